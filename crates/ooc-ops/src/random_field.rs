//! The operator that adds a Gaussian random field with a memory in time.
//!
//! Each sample's η is an Ornstein-Uhlenbeck process, and all are driven by one fresh field at each step. That
//! field is a sum of waves, so any window of it stands alone.

mod law;
mod weights;

use alloc::vec::Vec;

use noise_math::check::{finite_as, non_negative, positive, require};
use noise_math::{Real, derive_seed};
use stochastic::Increment;

use self::law::Draw;
pub(crate) use self::law::Law;
use self::weights::Weights;
use crate::error::Checked;
use crate::memory::Memory;
use crate::split::{JOB, Threads};
use crate::{Clock, FieldStimulus, FieldValue, Window};

/// Its place among the kinds of operator, which are independent even when they are given one seed.
const KIND: u64 = 3;
/// No value of η is taken to pass this many standard deviations.
const REACH: f64 = 10.0;

#[derive(Clone, Debug)]
pub(crate) struct DrivenField {
    /// The law of η, apart from its mean.
    law: Law,
    options: FieldStimulus,
    seed: u64,
    waves: usize,
    mean: f64,
    deviation: f64,
    /// The x of the window's columns, the y of its rows and the z of its planes.
    axes: [Vec<f64>; 3],
    /// η at the real part of each sample, and then at the imaginary. It is empty if τ is 0.
    eta: Vec<f64>,
    /// Room for ξ, and for ζ if that is used.
    samples: [Vec<f64>; 2],
    weights: Weights,
    /// What the mean adds in the prepared step.
    drift: f64,
    /// For each part, those of η at the first step, ξ and ζ that the prepared step needs.
    draws: Vec<[Option<Draw>; 3]>,
}

impl DrivenField {
    /// `derived` stands in for seed 0.
    pub(crate) fn new(
        mut law: Law,
        options: FieldStimulus,
        (window, components): (Window, usize),
        derived: u64,
        memory: &mut Memory,
    ) -> Checked<Self> {
        finite_as::<f64>("amplitude", options.amplitude)?;
        let remembers = non_negative("tau", options.tau)? > 0.0;
        let spacings = [
            positive("spacing_x", options.spacing_x)?,
            positive("spacing_y", options.spacing_y)?,
            positive("spacing_z", options.spacing_z)?,
        ];
        let waves = match options.waves {
            Some(waves) => waves as usize,
            None => law.waves_needed(window, spacings)?,
        };
        let [mean, deviation] = law.centre()?;
        // What cannot be drawn is refused here, and not at the first step.
        law.draw(waves, 0)?;
        memory.charge::<[f64; 5]>((3 * components * waves) as u64)?;

        let mut axes = [const { Vec::new() }; 3];
        for (axis, coordinates) in axes.iter_mut().enumerate() {
            let extent = window.field[2 - axis] as f64 * spacings[axis];
            require("a side times its spacing", extent, extent <= 1e100, "at most 1e100")?;
            let count = memory.reserve(coordinates, window.size[2 - axis] as u64)?;
            let indices = (window.start[2 - axis]..).take(count);
            coordinates.extend(indices.map(|index| index as f64 * spacings[axis]));
        }
        let mut planes = |count: usize| memory.filled(count as u64 * window.samples(), 0.0);
        Ok(Self {
            law,
            seed: derive_seed(if options.seed == 0 { derived } else { options.seed }, KIND),
            waves,
            mean,
            deviation,
            axes,
            eta: planes(if remembers { components } else { 0 })?,
            samples: [planes(1)?, planes(usize::from(remembers && options.scale_by_dt))?],
            weights: Weights::default(),
            drift: 0.0,
            draws: alloc::vec![[const { None }; 3]; components],
            options,
        })
    }

    pub(crate) fn prepare<T: Real>(&mut self, clock: &Clock, is_first: bool) -> Checked {
        let FieldStimulus { amplitude, tau, scale_by_dt, .. } = self.options;
        self.weights = Weights::new(amplitude, tau, clock.timestep(), scale_by_dt);
        self.drift = amplitude * self.mean * if scale_by_dt { clock.timestep() } else { 1.0 };
        finite_as::<T>("the largest change in a step", self.drift.abs() + REACH * self.size())?;
        let needed = [is_first && !self.eta.is_empty(), true, !self.samples[1].is_empty()];
        let seed = derive_seed(self.seed, clock.step_index());
        for (index, draw) in self.draws.as_flattened_mut().iter_mut().enumerate() {
            let drawn = || self.law.draw(self.waves, derive_seed(seed, index as u64));
            *draw = needed[index % 3].then(drawn).transpose()?;
        }
        Ok(())
    }

    pub(crate) fn increment(&self) -> Increment {
        match self.size() {
            0.0 => Increment::Steady(self.drift.abs()),
            size => Increment::Noise(size),
        }
    }

    /// Takes the step that was last prepared.
    pub(crate) fn run<T: Real, V: FieldValue<T>>(&mut self, threads: Threads, values: &mut [V]) {
        let Self { axes, eta, samples: [xi, zeta], weights, drift, draws, .. } = self;
        let mut etas = eta.chunks_mut(values.len());
        for (part, draws) in draws.iter().enumerate() {
            let eta = etas.next().unwrap_or_default();
            let drift = if part == 0 { *drift } else { 0.0 };
            for (draw, out) in draws.iter().zip([&mut *eta, xi, zeta]) {
                if let Some(draw) = draw {
                    fill(threads, draw, axes, out);
                }
            }
            for (index, (value, &xi)) in values.iter_mut().zip(&*xi).enumerate() {
                let mut change = drift + weights.fresh * xi;
                if let Some(eta) = eta.get_mut(index) {
                    change +=
                        weights.held * *eta + weights.within * zeta.get(index).unwrap_or(&0.0);
                    *eta += weights.renewed * xi - weights.forgotten * *eta;
                }
                let sum = value.part(part) + T::from_f64(change);
                *value = V::from_parts(|at| if at == part { sum } else { value.part(at) });
            }
        }
    }

    /// The standard deviation of what the prepared step adds.
    fn size(&self) -> f64 {
        self.deviation * self.weights.size()
    }

    /// Its key, and η.
    #[cfg(feature = "serde")]
    pub(crate) fn save(&self) -> (u64, crate::stored::Numbers) {
        (self.seed, crate::stored::Numbers::of(self.eta.iter().copied()))
    }

    #[cfg(feature = "serde")]
    pub(crate) fn restore(&mut self, key: u64, state: &crate::stored::Numbers) -> Checked {
        let read = state.reader(self.eta.len() as u64)?;
        self.eta.iter_mut().enumerate().for_each(|(index, eta)| *eta = read(index));
        self.seed = key;
        Ok(())
    }
}

fn fill(threads: Threads, draw: &Draw, axes: &[Vec<f64>; 3], out: &mut [f64]) {
    let size = [2, 1, 0].map(|axis| axes[axis].len());
    // A sample takes a thousand waves, so small jobs repay their handing over.
    threads.split(JOB / 8, size, out, |piece, out| {
        let along = |axis: usize| &axes[axis][piece.start[2 - axis]..][..piece.size[2 - axis]];
        draw.fill([0, 1, 2].map(along), out);
    });
}
