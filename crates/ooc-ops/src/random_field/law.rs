//! A field's law and its draws, in the dimensions of the field that is driven. Lists are x first.

use core::any::Any;
use core::array::from_fn;

use noise_math::check::{finite, require};
use stochastic::{GaussianField, PlaneWaves};

use crate::error::Checked;
use crate::{Model, RandomField, Window};

const USUAL_WAVES: usize = 1000;
/// Up to 64 000 waves.
const MOST_DOUBLINGS: u32 = 6;

#[derive(Clone, Debug)]
pub(crate) enum Law {
    Line(GaussianField<1>),
    Plane(GaussianField<2>),
    Volume(GaussianField<3>),
}

/// Waves are summed in `f64` for any field, so that they hold however far it reaches.
#[derive(Clone, Debug)]
pub(super) enum Draw {
    Line(PlaneWaves<f64, 1>),
    Plane(PlaneWaves<f64, 2>),
    Volume(PlaneWaves<f64, 3>),
}

impl Law {
    pub(crate) fn of_model(options: &RandomField, rank: usize) -> Checked<Self> {
        let RandomField { nu, stretch_x, stretch_y, stretch_z, angle, .. } = *options;
        require("nu", nu, (0.01..=1000.0).contains(&nu), "from 0.01 to 1000")?;
        for (name, factor) in
            [("stretch_x", stretch_x), ("stretch_y", stretch_y), ("stretch_z", stretch_z)]
        {
            require(name, factor, (1e-15..=1e15).contains(&factor), "from 1e-15 to 1e15")?;
        }
        finite("angle", angle)?;
        Ok(match rank {
            1 => Self::Line(model(options)?),
            2 => Self::Plane(model(options)?.rotate(angle)?),
            _ => Self::Volume(model(options)?.rotate(angle)?),
        })
    }

    pub(crate) fn own<const D: usize>(law: GaussianField<D>, rank: usize) -> Checked<Self> {
        fn cast<const D: usize>(law: &dyn Any) -> GaussianField<D> {
            law.downcast_ref().cloned().expect("the dimensions were checked")
        }
        require(
            "the law's number of dimensions",
            D as f64,
            D == rank,
            "the field's number of axes",
        )?;
        Ok(match D {
            1 => Self::Line(cast(&law)),
            2 => Self::Plane(cast(&law)),
            _ => Self::Volume(cast(&law)),
        })
    }

    /// Sets the mean to 0, and gives what it was, and the standard deviation.
    pub(super) fn centre(&mut self) -> Checked<[f64; 2]> {
        fn centre<const D: usize>(law: &mut GaussianField<D>) -> Checked<[f64; 2]> {
            let flat = law.clone().variance(0.0)?.nugget(0.0)?;
            let mean = flat.waves_of(USUAL_WAVES, 0)?.sample([0.0; D], 0.0);
            *law = law.clone().mean(0.0)?;
            Ok([mean, libm::sqrt(law.sill())])
        }
        match self {
            Self::Line(law) => centre(law),
            Self::Plane(law) => centre(law),
            Self::Volume(law) => centre(law),
        }
    }

    /// The fewest waves that can stand for it on the whole field. Twice as many serve twice the length.
    pub(super) fn waves_needed(&self, window: Window, spacings: [f64; 3]) -> Checked<usize> {
        let suit = |doublings: &u32| {
            let side = |axis: usize| {
                let side = window.field[2 - axis];
                (side >> doublings).max(side.min(2))
            };
            let spacing = |axis: usize| spacings[axis];
            match self {
                Self::Line(law) => law.waves_suit(from_fn(side), from_fn(spacing)),
                Self::Plane(law) => law.waves_suit(from_fn(side), from_fn(spacing)),
                Self::Volume(law) => law.waves_suit(from_fn(side), from_fn(spacing)),
            }
        };
        let doublings = (0..=MOST_DOUBLINGS).find(suit);
        let longest = window.field.into_iter().fold(0, usize::max) as f64;
        let allowed =
            "short and coarse enough for waves to hold its spectrum; set `waves` to accept them";
        require("a side of the field", longest, doublings.is_some(), allowed)?;
        Ok(USUAL_WAVES << doublings.unwrap_or_default())
    }

    pub(super) fn draw(&self, waves: usize, seed: u64) -> Checked<Draw> {
        Ok(match self {
            Self::Line(law) => Draw::Line(law.waves_of(waves, seed)?),
            Self::Plane(law) => Draw::Plane(law.waves_of(waves, seed)?),
            Self::Volume(law) => Draw::Volume(law.waves_of(waves, seed)?),
        })
    }
}

fn model<const D: usize>(options: &RandomField) -> Checked<GaussianField<D>> {
    let RandomField { length, nu, variance, nugget, stretch_x, stretch_y, stretch_z, .. } =
        *options;
    let law = match options.model {
        Model::Matern => GaussianField::matern(length, nu),
        Model::Exponential => GaussianField::exponential(length),
        Model::Gaussian => GaussianField::gaussian(length),
        Model::Spherical => GaussianField::spherical(length),
    };
    Ok(law?
        .variance(variance)?
        .nugget(nugget)?
        .stretch(from_fn(|axis| [stretch_x, stretch_y, stretch_z][axis]))?)
}

impl Draw {
    pub(super) fn fill(&self, [xs, ys, zs]: [&[f64]; 3], out: &mut [f64]) {
        let filled = match self {
            Self::Line(waves) => waves.fill([xs], 0.0, out),
            Self::Plane(waves) => waves.fill([xs, ys], 0.0, out),
            Self::Volume(waves) => waves.fill([xs, ys, zs], 0.0, out),
        };
        filled.expect("the lengths agree, and the number of waves was chosen");
    }
}
