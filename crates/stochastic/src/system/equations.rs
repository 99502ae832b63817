//! The arithmetic of the steps, after Kloeden and Platen (1992).

mod blockwise;

use alloc::vec::Vec;

use noise_math::Real;
use noise_math::check::{Checked, count, non_negative, require};

use super::correlation::cholesky;
use super::driven::{Batch, Sources};
use super::shape::Shape;
use super::solver::solve;
use super::stall::Stalls;
use super::stepping::{SolveError, Stepping};
use crate::memory::filled;
use crate::{Law, WienerPath};

/// How far a difference looks along a move, as a share of it.
const PROBE: f64 = 0.125;
/// What is named when a step leads to no finite state.
pub(super) const NEW_STATE: &str = "a part of the new state";

/// For one path, or for `MANY`, whose numbers lie as their [`Shape`] says.
#[derive(Clone)]
pub(super) struct Equations<T, A, B, const MANY: bool = false> {
    drift: A,
    diffusion: Diffusion<T, B, MANY>,
    /// How many times ½·Σ (bⱼ·∇)bⱼ is added to the drift: 0, or ±1 after a conversion.
    correction: i32,
    /// The change in a step, its later part, and the point at which that is found.
    scratch: [Vec<T>; 3],
    stalls: Stalls,
}

#[derive(Clone)]
struct Diffusion<T, B, const MANY: bool> {
    function: B,
    shape: Shape<MANY>,
    /// The Cholesky factor of the correlations.
    mixing: Option<Vec<T>>,
    /// b at the point that was last [`set`](Self::set), and at a probe.
    matrices: [Vec<T>; 2],
    /// A weight for each noise, once mixed.
    weights: Vec<T>,
    probe: Vec<T>,
}

impl<T: Real, B: FnMut(&[T], T, &mut [T]), const MANY: bool> Diffusion<T, B, MANY> {
    fn set(&mut self, x: &[T], t: T) {
        evaluate::<T, MANY>(&mut self.function, x, t, &mut self.matrices[0]);
    }

    /// Chooses the direction g = b·L·w, for a `weight(noise, path)` of each independent noise.
    fn weigh(&mut self, weight: impl Fn(usize, usize) -> T) {
        let weight = &weight;
        mix(self.mixing.as_deref(), self.shape.paths(), &mut self.weights, |noise| {
            move |path| weight(noise, path)
        });
    }

    /// The same, for weights that lie in rows.
    fn weigh_by(&mut self, rows: &[T]) {
        let paths = self.shape.paths();
        self.weigh(move |noise, path| rows[noise * paths + path]);
    }

    /// Adds g to `sums`.
    fn add(&self, sums: &mut [T]) {
        self.shape.add_product(&self.matrices[0], &self.weights, T::ONE, sums);
    }

    /// Adds `factor`·(g·∇)g to `sums`, where `x` is the point that was set.
    fn add_bend(&mut self, x: &[T], t: T, factor: T, sums: &mut [T]) {
        let [here, there] = &mut self.matrices;
        for reach in [PROBE, -PROBE] {
            self.probe.copy_from_slice(x);
            self.shape.add_product(here, &self.weights, T::from_f64(reach), &mut self.probe);
            evaluate::<T, MANY>(&mut self.function, &self.probe, t, there);
            self.shape.add_product(there, &self.weights, factor * T::from_f64(0.5 / reach), sums);
        }
    }

    /// Adds `times`·½·Σ (bⱼ·∇)bⱼ·dt to `sums`.
    fn add_correction(&mut self, x: &[T], t: T, dt: T, times: i32, sums: &mut [T]) {
        for noise in 0..if times == 0 { 0 } else { self.shape.noises } {
            self.weigh(|j, _| if j == noise { dt.sqrt() } else { T::ZERO });
            self.add_bend(x, t, T::HALF * T::from_i32(times), sums);
        }
    }

    /// Adds what b's change with the state makes of `dw`, from its values a standard deviation along each noise.
    fn add_spread_terms(&mut self, x: &[T], t: T, dt: T, dw: &[T], sums: &mut [T]) {
        let root = dt.sqrt().greater(T::MIN_POSITIVE);
        let paths = self.shape.paths();
        let dw = |noise: usize, path: usize| dw[noise * paths + path];
        for (noise, reach) in
            (0..self.shape.noises).flat_map(|noise| [(noise, root), (noise, -root)])
        {
            let only = |j: usize, value: T| if j == noise { value } else { T::ZERO };
            self.weigh(|j, _| only(j, reach));
            self.probe.copy_from_slice(x);
            self.shape.add_product(&self.matrices[0], &self.weights, T::ONE, &mut self.probe);
            self.weigh(|j, path| {
                dw(j, path) + (dw(noise, path) * dw(j, path) - only(j, dt)) / reach
            });
            let [here, there] = &mut self.matrices;
            evaluate::<T, MANY>(&mut self.function, &self.probe, t, there);
            add_scaled(there, -T::ONE, here);
            self.shape.add_product(there, &self.weights, T::from_f64(0.25), sums);
        }
    }
}

/// Overwrites the rows of `mixed` with L·w, where `weights(noise)` gives that noise's w for each path.
#[inline(always)]
fn mix<T: Real, W: Fn(usize) -> T>(
    lower: Option<&[T]>,
    paths: usize,
    mixed: &mut [T],
    weights: impl Fn(usize) -> W,
) {
    let noises = mixed.len() / paths;
    for row in 0..noises {
        let mixed = &mut mixed[row * paths..][..paths];
        let Some(lower) = lower else {
            let weight = weights(row);
            for path in 0..paths {
                mixed[path] = weight(path);
            }
            continue;
        };
        mixed.fill(T::ZERO);
        for noise in 0..=row {
            let (share, weight) = (lower[row * noises + noise], weights(noise));
            for path in 0..paths {
                mixed[path] += share * weight(path);
            }
        }
    }
}

/// One path's function need only write what is not zero. For many, clearing would cost a pass over them all.
fn evaluate<T: Real, const MANY: bool>(
    function: &mut impl FnMut(&[T], T, &mut [T]),
    x: &[T],
    t: T,
    out: &mut [T],
) {
    if !MANY {
        out.fill(T::ZERO);
    }
    function(x, t, out);
}

pub(super) fn require_finite<T: Real>(mut state: impl Iterator<Item = T>) -> Checked<()> {
    let allowed = "finite: the drift or diffusion overflowed, or is undefined near the state";
    state.try_for_each(|part| require(NEW_STATE, part, part.is_finite(), allowed).map(drop))
}

fn add_scaled<T: Real>(sums: &mut [T], factor: T, values: &[T]) {
    sums.iter_mut().zip(values).for_each(|(sum, &value)| *sum += factor * value);
}

impl<A, B> Equations<f64, A, B>
where
    A: FnMut(&[f64], f64, &mut [f64]),
    B: FnMut(&[f64], f64, &mut [f64]),
{
    /// Solves an ensemble of one path.
    pub(super) fn solve(
        &mut self,
        law: Law,
        stepping: Stepping,
        wiener: WienerPath,
        (initial, times): (&[f64], &[f64]),
        states: &mut [f64],
    ) -> Result<(), SolveError> {
        let Diffusion { function, shape, mixing, .. } = &mut self.diffusion;
        let mut drift =
            |x: &[f64], t, a: &mut [f64]| evaluate::<f64, false>(&mut self.drift, x, t, a);
        let mut diffusion = |x: &[f64], t, b: &mut [f64]| evaluate::<f64, false>(function, x, t, b);
        let system = Shape::new(shape.parts, shape.noises)
            .and_then(|shape| Batch::of_shape(shape, &mut drift, &mut diffusion, mixing.clone()))
            .map_err(SolveError::at(times.first().copied().unwrap_or(0.0)))?;
        let sources = Sources { wiener, plain: None, numbers: &[0] };
        solve(system.converted(self.correction), law, stepping, sources, (initial, times), states)
    }
}

impl<T: Real, A, B, const MANY: bool> Equations<T, A, B, MANY>
where
    A: FnMut(&[T], T, &mut [T]),
    B: FnMut(&[T], T, &mut [T]),
{
    pub(super) fn new(parts: usize, noises: usize, drift: A, diffusion: B) -> Checked<Self> {
        Self::of_shape(Shape::new(parts, noises)?, drift, diffusion, None)
    }

    pub(super) fn of_shape(
        shape: Shape<MANY>,
        drift: A,
        function: B,
        mixing: Option<Vec<T>>,
    ) -> Checked<Self> {
        let (zeros, [state, entries, increments]) =
            (|count| filled(count, T::ZERO), shape.lengths());
        let diffusion = Diffusion {
            function,
            shape,
            mixing,
            matrices: [zeros(entries)?, zeros(entries)?],
            weights: zeros(increments)?,
            probe: zeros(state)?,
        };
        let scratch = [zeros(state)?, zeros(state)?, zeros(state)?];
        Ok(Self { drift, diffusion, correction: 0, scratch, stalls: Stalls::new::<T>(state)? })
    }

    /// Prepares for steps of as many paths as `x` has, which are no more than it was made for.
    pub(super) fn fit(&mut self, x: &[T]) -> Shape<MANY> {
        let Diffusion { shape, matrices, weights, probe, .. } = &mut self.diffusion;
        shape.paths = x.len() / shape.parts;
        let [state, entries, increments] = shape.lengths();
        self.scratch.iter_mut().chain([probe]).for_each(|rows| rows.resize(state, T::ZERO));
        matrices.iter_mut().for_each(|rows| rows.resize(entries, T::ZERO));
        weights.resize(increments, T::ZERO);
        *shape
    }

    pub(super) fn correlate(&mut self, matrix: &[T]) -> Checked<()> {
        self.diffusion.mixing = Some(cholesky(matrix, self.shape().noises)?);
        Ok(())
    }

    pub(super) fn converted(self, sign: i32) -> Self {
        Self { correction: self.correction + sign, ..self }
    }

    /// Does `work` on these equations, converted from the first law to the second.
    pub(super) fn under<V>(&mut self, laws: [Law; 2], work: impl FnOnce(&mut Self) -> V) -> V {
        let [from, to] = laws.map(|law| i32::from(law == Law::Ito));
        self.correction += to - from;
        let outcome = work(self);
        self.correction -= to - from;
        outcome
    }

    pub(super) const fn shape(&self) -> Shape<MANY> {
        self.diffusion.shape
    }

    /// As it was given, before any conversion.
    pub(super) fn drift_at(&mut self, x: &[T], t: T, out: &mut [T]) {
        evaluate::<T, MANY>(&mut self.drift, x, t, out);
    }

    pub(super) fn diffusion_at(&mut self, x: &[T], t: T, out: &mut [T]) {
        evaluate::<T, MANY>(&mut self.diffusion.function, x, t, out);
    }

    pub(super) fn euler_maruyama(&mut self, x: &mut [T], t: T, dt: T, dw: &[T]) -> Checked<()> {
        self.check(x, dt, dw.len())?;
        self.find_change(x, t, dt, dw, self.correction);
        self.advance(x, dt)
    }

    /// With g = b·dW, the term ½·Σ (bⱼ·∇)bₖ·(dWⱼ·dWₖ − δⱼₖ·dt) is ½·(g·∇)g less the correction.
    pub(super) fn milstein(&mut self, x: &mut [T], t: T, dt: T, dw: &[T]) -> Checked<()> {
        self.check(x, dt, dw.len())?;
        self.find_change(x, t, dt, dw, self.correction - 1);
        self.diffusion.add_bend(x, t, T::HALF, &mut self.scratch[0]);
        self.advance(x, dt)
    }

    pub(super) fn heun(&mut self, x: &mut [T], t: T, dt: T, dw: &[T]) -> Checked<()> {
        self.check(x, dt, dw.len())?;
        self.find_change(x, t, dt, dw, self.correction);
        self.scratch.swap(0, 1);
        let [_, first, start] = &mut self.scratch;
        start.copy_from_slice(x);
        add_scaled(x, T::ONE, first);
        self.find_change(x, t + dt, dt, dw, self.correction);
        let [change, first, start] = &mut self.scratch;
        change.iter_mut().zip(first).for_each(|(part, first)| *part = T::HALF * (*first + *part));
        x.copy_from_slice(start);
        self.advance(x, dt)
    }

    /// Every term in `dw` has a mean of zero, however rough b is. If it `is_additive`, some are left out.
    pub(super) fn platen(
        &mut self,
        x: &mut [T],
        t: T,
        dt: T,
        dw: &[T],
        is_additive: bool,
    ) -> Checked<()> {
        self.check(x, dt, dw.len())?;
        let Self { drift, diffusion, correction, scratch: [change, later, stage], .. } = self;
        evaluate::<T, MANY>(drift, x, t, change);
        change.iter_mut().for_each(|rate| *rate *= dt);
        diffusion.set(x, t);
        diffusion.add_correction(x, t, dt, *correction, change);
        stage.copy_from_slice(x);
        add_scaled(stage, T::ONE, change);
        change.iter_mut().for_each(|part| *part *= T::HALF);
        if !is_additive {
            diffusion.add_spread_terms(x, t, dt, dw, change);
        }

        diffusion.weigh_by(dw);
        evaluate::<T, MANY>(&mut diffusion.function, stage, t + dt, &mut diffusion.matrices[1]);
        for matrix in &diffusion.matrices {
            diffusion.shape.add_product(matrix, &diffusion.weights, T::HALF, change);
        }
        diffusion.add(stage);

        evaluate::<T, MANY>(drift, stage, t + dt, later);
        later.iter_mut().for_each(|rate| *rate *= dt);
        if *correction != 0 {
            diffusion.set(stage, t + dt);
            diffusion.add_correction(stage, t + dt, dt, *correction, later);
        }
        add_scaled(change, T::HALF, later);
        self.advance(x, dt)
    }

    pub(super) fn additive(&mut self, x: &mut [T], t: T, dt: T, pairs: &[[T; 2]]) -> Checked<()> {
        self.check(x, dt, pairs.len())?;
        let Self { drift, diffusion, scratch: [change, later, stage], .. } = self;
        let paths = diffusion.shape.paths();
        let pair = |noise: usize, path: usize| pairs[noise * paths + path];
        let mean = |noise: usize, path: usize| pair(noise, path)[1] / dt.greater(T::MIN_POSITIVE);
        let three_quarters = T::from_f64(0.75) * dt;

        evaluate::<T, MANY>(drift, x, t, change);
        stage.copy_from_slice(x);
        add_scaled(stage, three_quarters, change);
        diffusion.set(x, t + dt);
        diffusion.weigh(|noise, path| T::from_f64(1.5) * mean(noise, path));
        diffusion.add(stage);

        let [here, there] = &mut diffusion.matrices;
        evaluate::<T, MANY>(&mut diffusion.function, stage, t + dt, there);
        let gap = here.iter().zip(there).fold(T::ZERO, |gap, (&a, b)| (a - *b).abs().greater(gap));
        let allowed = "0 for a step that takes the noise to be additive";
        require("the diffusion's change with the state", gap, gap == T::ZERO, allowed)?;

        evaluate::<T, MANY>(drift, stage, t + three_quarters, later);
        for (change, &later) in change.iter_mut().zip(&*later) {
            *change = (*change + (later + later)) * (dt / T::from_f64(3.0));
        }
        diffusion.weigh(|noise, path| pair(noise, path)[0] - mean(noise, path));
        diffusion.add(change);
        diffusion.set(x, t);
        diffusion.weigh(mean);
        diffusion.add(change);
        self.advance(x, dt)
    }

    /// Leaves Euler's change in the first scratch vector, and the diffusion set at `x` and weighed by `dw`.
    fn find_change(&mut self, x: &[T], t: T, dt: T, dw: &[T], correction: i32) {
        let change = &mut self.scratch[0];
        evaluate::<T, MANY>(&mut self.drift, x, t, change);
        change.iter_mut().for_each(|rate| *rate *= dt);
        self.diffusion.set(x, t);
        self.diffusion.add_correction(x, t, dt, correction, change);
        self.diffusion.weigh_by(dw);
        self.diffusion.add(change);
    }

    /// Adds the first scratch vector to the state. One path is left as it was, if that would lose either.
    fn advance(&mut self, x: &mut [T], dt: T) -> Checked<()> {
        let change = &self.scratch[0];
        if MANY {
            let mut is_finite = true;
            for (part, &change) in x.iter_mut().zip(change) {
                *part += change;
                is_finite &= part.is_finite();
            }
            return if is_finite { Ok(()) } else { require_finite(x.iter().copied()) };
        }
        require_finite(x.iter().zip(change).map(|(&part, &change)| part + change))?;
        self.stalls.check(x, change, &self.diffusion.matrices[0], dt)?;
        add_scaled(x, T::ONE, change);
        Ok(())
    }

    fn check(&self, x: &[T], dt: T, noises: usize) -> Checked<()> {
        let [parts, _, expected] = self.shape().lengths();
        count("the length of the state", x.len(), x.len() == parts, "the number of parts")?;
        count("the number of increments", noises, noises == expected, "the number of noises")?;
        non_negative("dt", dt).map(drop)
    }
}
