//! Many paths of a system, and the noise that drives them.

use alloc::vec::Vec;

use noise_math::ParameterError;
use noise_math::check::{Checked, require};

use super::equations::{Equations, NEW_STATE, require_finite};
use super::shape::column;
use super::stepping::{Scheme, SolveError};
use crate::draws::{Draws, Purpose};
use crate::memory::filled;
use crate::{Law, WhiteNoise, WienerPath};

/// The most paths that draw together. It does not set the bits.
const BLOCK: u64 = 512;

/// A drift or a diffusion, which overwrites its rows for all the paths that it is given.
pub(super) type Function<'a> = &'a mut dyn FnMut(&[f64], f64, &mut [f64]);
pub(super) type Batch<'a> = Equations<f64, Function<'a>, Function<'a>, true>;

/// Where the noise of each path comes from.
#[derive(Clone, Copy)]
pub(super) struct Sources<'a> {
    /// Noise j of path p, among m noises, follows component p·m + j.
    pub(super) wiener: WienerPath,
    /// A seed for plain draws, which equal steps then take for every path but 0.
    pub(super) plain: Option<u64>,
    pub(super) numbers: &'a [u64],
}

pub(super) struct Driven<'a> {
    pub(super) system: Batch<'a>,
    law: Law,
    sources: Sources<'a>,
    increments: Vec<f64>,
    /// With their integrals, for the scheme that needs them.
    pairs: Vec<[f64; 2]>,
    /// The equal steps so far, which address the plain draws.
    steps: u64,
}

impl<'a> Driven<'a> {
    pub(super) fn new(
        system: Batch<'a>,
        law: Law,
        sources: Sources<'a>,
        scheme: Scheme,
    ) -> Checked<Self> {
        let [.., length] = system.shape().lengths();
        let pairs = filled(if scheme == Scheme::Additive { length } else { 0 }, [0.0; 2])?;
        Ok(Self { system, law, sources, increments: filled(length, 0.0)?, pairs, steps: 0 })
    }

    /// The path in this place stopped at this time.
    pub(super) fn stopped(&self, time: f64, place: usize, cause: ParameterError) -> SolveError {
        let path = Some(self.sources.numbers[place]);
        SolveError { time, path: path.filter(|_| self.sources.numbers != [0]), cause }
    }

    /// Takes all the paths over a span.
    pub(super) fn equal_steps(
        &mut self,
        scheme: Scheme,
        x: &mut [f64],
        [from, to]: [f64; 2],
        dt: f64,
    ) -> Result<(), SolveError> {
        // Times that are `dt` apart but for rounding get one step.
        let steps = libm::ceil((to - from) / dt * (1.0 - 1e-6)).max(1.0);
        let allowed = "at least 1e-15 of the gap between two times";
        require("dt", dt, steps <= 1e15, allowed).map_err(SolveError::at(from))?;
        let (length, last) = ((to - from) / steps, steps as u64);
        let time =
            |step: u64| if step == last { to } else { (from + step as f64 * length).min(to) };
        let (numbers, paths) = (self.sources.numbers, self.sources.numbers.len());
        // Paths with consecutive numbers draw together. Path 0 stands alone.
        let blocks: Vec<&[u64]> = match self.sources.plain {
            Some(_) => numbers
                .chunk_by(|&a, &b| a != 0 && a.wrapping_add(1) == b && b % BLOCK != 0)
                .collect(),
            None => numbers.chunks(BLOCK as usize).collect(),
        };
        for span in (0..last).map(|step| [time(step), time(step + 1)]) {
            self.step_all(scheme, x, &blocks, span).map_err(|cause| {
                let is_lost = |&place: &usize| !column(x, paths, place).all(f64::is_finite);
                match (0..paths).find(is_lost).filter(|_| cause.name() == NEW_STATE) {
                    Some(place) => self.stopped(span[0], place, cause),
                    None => SolveError::at(span[0])(cause),
                }
            })?;
            self.steps += u64::from(span[1] > span[0]);
        }
        Ok(())
    }

    fn step_all(
        &mut self,
        scheme: Scheme,
        x: &mut [f64],
        blocks: &[&[u64]],
        span: [f64; 2],
    ) -> Checked<()> {
        let mut first = 0;
        if scheme != Scheme::EulerMaruyama || self.law != Law::Ito || !self.system.is_unconverted()
        {
            for block in blocks {
                self.draw(scheme, span, block, [first, self.sources.numbers.len()])?;
                first += block.len();
            }
            return self.advance(scheme, x, span, false);
        }
        self.system.start_blocks(x, span[0]);
        for block in blocks {
            self.draw(scheme, span, block, [0, block.len()])?;
            if !self.system.end_block(
                x,
                first..first + block.len(),
                span[1] - span[0],
                &self.increments,
            ) {
                return require_finite(x.iter().copied());
            }
            first += block.len();
        }
        Ok(())
    }

    /// Takes one step along the Wiener paths, for the paths in these places, whose states are `x`.
    pub(super) fn step(
        &mut self,
        scheme: Scheme,
        x: &mut [f64],
        places: &[usize],
        span: [f64; 2],
        is_additive: bool,
    ) -> Checked<()> {
        let numbers: Vec<u64> = places.iter().map(|&place| self.sources.numbers[place]).collect();
        self.follow(scheme, span, &numbers, [0, places.len()]);
        self.advance(scheme, x, span, is_additive)
    }

    /// Reads the Wiener paths of these numbers. Their increments go from `first` on, in rows of so many `paths`.
    fn follow(
        &mut self,
        scheme: Scheme,
        span: [f64; 2],
        numbers: &[u64],
        [first, paths]: [usize; 2],
    ) {
        let Self { increments, pairs, sources, system, .. } = self;
        let (noises, count) = (system.shape().noises, numbers.len());
        let component = |index: usize| {
            numbers[index % count].wrapping_mul(noises as u64).wrapping_add((index / count) as u64)
        };
        sources.wiener.each_change(span, noises * count, &component, &mut |index, pair| {
            let at = index / count * paths + first + index % count;
            match scheme {
                Scheme::Additive => pairs[at] = pair,
                _ => increments[at] = pair[0],
            }
        });
    }

    /// The same for a block in an equal step, by plain draws if it takes those.
    fn draw(
        &mut self,
        scheme: Scheme,
        span: [f64; 2],
        numbers: &[u64],
        [first, paths]: [usize; 2],
    ) -> Checked<()> {
        let Some(seed) = self.sources.plain.filter(|_| numbers[0] != 0) else {
            self.follow(scheme, span, numbers, [first, paths]);
            return Ok(());
        };
        let (noises, dt) = (self.system.shape().noises, span[1] - span[0]);
        for noise in 0..noises {
            let step = self.steps.wrapping_mul(noises as u64).wrapping_add(noise as u64);
            let draws = Draws::new(seed, step).purpose(Purpose::Ensemble).offset(numbers[0]);
            let row = noise * paths + first..noise * paths + first + numbers.len();
            match scheme {
                Scheme::Additive => draws.fill_wiener_integrals(dt, &mut self.pairs[row])?,
                _ => WhiteNoise::wiener(dt)?.fill(draws, &mut self.increments[row]),
            }
        }
        Ok(())
    }

    fn advance(
        &mut self,
        scheme: Scheme,
        x: &mut [f64],
        [t, end]: [f64; 2],
        is_additive: bool,
    ) -> Checked<()> {
        let Self { system, law, increments, pairs, .. } = self;
        let [.., length] = system.fit(x).lengths();
        let (dt, dw) = (end - t, &increments[..length]);
        let own_law = if scheme == Scheme::Heun { Law::Stratonovich } else { Law::Ito };
        system.under([*law, own_law], |system| match scheme {
            Scheme::EulerMaruyama => system.euler_maruyama(x, t, dt, dw),
            Scheme::Milstein => system.milstein(x, t, dt, dw),
            Scheme::Heun => system.heun(x, t, dt, dw),
            Scheme::Platen => system.platen(x, t, dt, dw, is_additive),
            Scheme::Additive => system.additive(x, t, dt, &pairs[..length]),
        })
    }
}
