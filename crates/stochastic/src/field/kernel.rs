//! A model's correlation at many distances, on vectors.

use noise_math::lanes::{self, Job, Lanes, Simd, one};

use super::matern::Pieces;
use super::shape::Shape;

/// A function of the squared distance.
#[derive(Clone)]
pub(super) enum Kernel {
    Closed(ClosedForm),
    Fitted(Pieces),
}

#[derive(Clone, Copy)]
pub(super) enum ClosedForm {
    Gaussian,
    Spherical,
    /// With ν = ½, 3/2 or 5/2, it is (1 + a·r + b·r²)·exp(−r), where r = √(2ν)·h.
    Matern {
        twice_nu: f64,
        a: f64,
        b: f64,
    },
}

impl Kernel {
    /// A spectrum has none.
    pub(super) fn of(shape: &Shape) -> Option<Self> {
        let matern = |twice_nu, a, b| Self::Closed(ClosedForm::Matern { twice_nu, a, b });
        Some(match *shape {
            Shape::Gaussian => Self::Closed(ClosedForm::Gaussian),
            Shape::Spherical => Self::Closed(ClosedForm::Spherical),
            Shape::Matern(0.5) => matern(1.0, 0.0, 0.0),
            Shape::Matern(1.5) => matern(3.0, 1.0, 0.0),
            Shape::Matern(2.5) => matern(5.0, 1.0, 1.0 / 3.0),
            Shape::Matern(nu) => Self::Fitted(Pieces::new(nu)),
            Shape::Own(_) => return None,
        })
    }

    /// For one distance, which would not repay the fitting of a piece.
    pub(super) fn at(&self, square: f64) -> f64 {
        match self {
            Self::Closed(form) => form.at(one(square)).get(),
            Self::Fitted(pieces) => pieces.matern.at(square),
        }
    }

    /// Makes [`add`](Self::add) quick for these squares. It changes no result.
    pub(super) fn prepare(&mut self, squares: &[f64]) {
        if let Self::Fitted(pieces) = self {
            squares.iter().for_each(|&square| pieces.prepare(square));
        }
    }

    /// Adds `weight` times the correlation at each square to its sum.
    pub(super) fn add(&self, squares: &[f64], weight: f64, sums: &mut [f64]) {
        lanes::run(Add { kernel: self, squares, weight, sums });
    }
}

impl ClosedForm {
    #[inline(always)]
    fn at<S: Simd<Real = f64>>(self, square: Lanes<S>) -> Lanes<S> {
        /// Nothing is left at such an exponent, and beyond it subnormal numbers would be slow.
        const FADED: f64 = 600.0;
        let (zero, unit) = (Lanes::number(0.0), Lanes::number(1.0));
        let (factor, exponent) = match self {
            Self::Spherical => {
                let distance = unit.lesser(square.sqrt());
                return (unit - distance)
                    * (unit - distance)
                    * (unit + Lanes::number(0.5) * distance);
            }
            Self::Gaussian => (unit, Lanes::number(0.5) * square),
            Self::Matern { twice_nu, a, b } => {
                let r = (Lanes::number(twice_nu) * square).sqrt();
                (unit + r * (Lanes::number(a) + r * Lanes::number(b)), r)
            }
        };
        let faded = Lanes::number(FADED);
        faded.lt(exponent).select(zero, factor * (-faded.lesser(exponent)).exp())
    }
}

struct Add<'a> {
    kernel: &'a Kernel,
    squares: &'a [f64],
    weight: f64,
    sums: &'a mut [f64],
}

impl Job<f64> for Add<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd<Real = f64, Part = S>>(self) {
        let Self { kernel, squares, weight, sums } = self;
        let width = lanes::Pair::<S>::LEN;
        for (squares, sums) in squares.chunks(width).zip(sums.chunks_mut(width)) {
            let square = Lanes::<lanes::Pair<S>>::load_some(squares);
            let correlation = match kernel {
                Kernel::Closed(form) => form.at(square),
                Kernel::Fitted(pieces) => pieces.at_lanes(square, squares),
            };
            (Lanes::load_some(sums) + Lanes::splat(weight) * correlation).store_some(sums);
        }
    }
}
