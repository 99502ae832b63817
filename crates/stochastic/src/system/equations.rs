//! The arithmetic of the steps, after Kloeden and Platen (1992).

use alloc::vec::Vec;

use noise_math::Real;
use noise_math::check::{Checked, count, non_negative, require};

use super::correlation::cholesky;
use super::stall::Stalls;
use crate::Law;
use crate::memory::filled;

/// How far a difference looks along a move, as a share of it.
const PROBE: f64 = 0.125;
/// What is named when a step leads to no finite state.
pub(super) const NEW_STATE: &str = "a part of the new state";

#[derive(Clone)]
pub(super) struct Equations<T, A, B> {
    drift: A,
    diffusion: Diffusion<T, B>,
    /// How many times ½·Σ (bⱼ·∇)bⱼ is added to the drift: 0, or ±1 after a conversion.
    correction: i32,
    /// The change in a step, its later part, and the point at which that is found.
    scratch: [Vec<T>; 3],
    stalls: Stalls,
}

#[derive(Clone)]
struct Diffusion<T, B> {
    function: B,
    /// The Cholesky factor of the correlations.
    mixing: Option<Vec<T>>,
    /// b at the point that was last [`set`](Self::set), and at a probe.
    matrices: [Vec<T>; 2],
    /// A weight for each noise, once mixed.
    weights: Vec<T>,
    probe: Vec<T>,
}

impl<T: Real, B: FnMut(&[T], T, &mut [T])> Diffusion<T, B> {
    fn set(&mut self, x: &[T], t: T) {
        evaluate(&mut self.function, x, t, &mut self.matrices[0]);
    }

    /// Chooses the direction g = b·L·w, for a weight w of each independent noise.
    fn weigh(&mut self, weight: impl Fn(usize) -> T) {
        let noises = self.weights.len();
        for (row, mixed) in self.weights.iter_mut().enumerate() {
            *mixed = match &self.mixing {
                Some(lower) => {
                    (0..=row).fold(T::ZERO, |sum, j| sum + lower[row * noises + j] * weight(j))
                }
                None => weight(row),
            };
        }
    }

    /// Adds g to `sums`.
    fn add(&self, sums: &mut [T]) {
        add_product(&self.matrices[0], &self.weights, T::ONE, sums);
    }

    /// Adds `factor`·(g·∇)g to `sums`, where `x` is the point that was set.
    fn add_bend(&mut self, x: &[T], t: T, factor: T, sums: &mut [T]) {
        let [here, there] = &mut self.matrices;
        for reach in [PROBE, -PROBE] {
            self.probe.copy_from_slice(x);
            add_product(here, &self.weights, T::from_f64(reach), &mut self.probe);
            evaluate(&mut self.function, &self.probe, t, there);
            add_product(there, &self.weights, factor * T::from_f64(0.5 / reach), sums);
        }
    }

    /// Adds `times`·½·Σ (bⱼ·∇)bⱼ·dt to `sums`.
    fn add_correction(&mut self, x: &[T], t: T, dt: T, times: i32, sums: &mut [T]) {
        for noise in 0..if times == 0 { 0 } else { self.weights.len() } {
            self.weigh(|j| if j == noise { dt.sqrt() } else { T::ZERO });
            self.add_bend(x, t, T::HALF * T::from_i32(times), sums);
        }
    }

    /// Adds what b's change with the state makes of `dw`, from its values a standard deviation along each noise.
    fn add_spread_terms(&mut self, x: &[T], t: T, dt: T, dw: &[T], sums: &mut [T]) {
        let root = dt.sqrt().greater(T::MIN_POSITIVE);
        for (noise, reach) in (0..dw.len()).flat_map(|noise| [(noise, root), (noise, -root)]) {
            let only = |j: usize, value: T| if j == noise { value } else { T::ZERO };
            self.weigh(|j| only(j, reach));
            self.probe.copy_from_slice(x);
            add_product(&self.matrices[0], &self.weights, T::ONE, &mut self.probe);
            self.weigh(|j| dw[j] + (dw[noise] * dw[j] - only(j, dt)) / reach);
            let [here, there] = &mut self.matrices;
            evaluate(&mut self.function, &self.probe, t, there);
            add_scaled(there, -T::ONE, here);
            add_product(there, &self.weights, T::from_f64(0.25), sums);
        }
    }
}

fn evaluate<T: Real>(function: &mut impl FnMut(&[T], T, &mut [T]), x: &[T], t: T, out: &mut [T]) {
    out.fill(T::ZERO);
    function(x, t, out);
}

fn add_product<T: Real>(matrix: &[T], vector: &[T], factor: T, sums: &mut [T]) {
    for (sum, row) in sums.iter_mut().zip(matrix.chunks_exact(vector.len())) {
        *sum += factor * row.iter().zip(vector).fold(T::ZERO, |dot, (&a, &b)| dot + a * b);
    }
}

fn add_scaled<T: Real>(sums: &mut [T], factor: T, values: &[T]) {
    sums.iter_mut().zip(values).for_each(|(sum, &value)| *sum += factor * value);
}

impl<T: Real, A, B> Equations<T, A, B>
where
    A: FnMut(&[T], T, &mut [T]),
    B: FnMut(&[T], T, &mut [T]),
{
    pub(super) fn new(parts: usize, noises: usize, drift: A, function: B) -> Checked<Self> {
        count("parts", parts, parts >= 1, "at least 1")?;
        count("noises", noises, noises >= 1, "at least 1")?;
        let (zeros, entries) =
            (|count: usize| filled(count, T::ZERO), parts.saturating_mul(noises));
        let diffusion = Diffusion {
            function,
            mixing: None,
            matrices: [zeros(entries)?, zeros(entries)?],
            weights: zeros(noises)?,
            probe: zeros(parts)?,
        };
        let scratch = [zeros(parts)?, zeros(parts)?, zeros(parts)?];
        Ok(Self { drift, diffusion, correction: 0, scratch, stalls: Stalls::new::<T>(parts)? })
    }

    pub(super) fn correlate(&mut self, matrix: &[T]) -> Checked<()> {
        self.diffusion.mixing = Some(cholesky(matrix, self.diffusion.weights.len())?);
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

    /// The numbers of parts and of noises.
    pub(super) fn shape(&self) -> [usize; 2] {
        [self.diffusion.probe.len(), self.diffusion.weights.len()]
    }

    /// As it was given, before any conversion.
    pub(super) fn drift_at(&mut self, x: &[T], t: T, out: &mut [T]) {
        evaluate(&mut self.drift, x, t, out);
    }

    pub(super) fn diffusion_at(&mut self, x: &[T], t: T, out: &mut [T]) {
        evaluate(&mut self.diffusion.function, x, t, out);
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
        evaluate(drift, x, t, change);
        change.iter_mut().for_each(|rate| *rate *= dt);
        diffusion.set(x, t);
        diffusion.add_correction(x, t, dt, *correction, change);
        stage.copy_from_slice(x);
        add_scaled(stage, T::ONE, change);
        change.iter_mut().for_each(|part| *part *= T::HALF);
        if !is_additive {
            diffusion.add_spread_terms(x, t, dt, dw, change);
        }

        diffusion.weigh(|noise| dw[noise]);
        evaluate(&mut diffusion.function, stage, t + dt, &mut diffusion.matrices[1]);
        for matrix in &diffusion.matrices {
            add_product(matrix, &diffusion.weights, T::HALF, change);
        }
        diffusion.add(stage);

        evaluate(drift, stage, t + dt, later);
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
        let mean = |noise: usize| pairs[noise][1] / dt.greater(T::MIN_POSITIVE);
        let three_quarters = T::from_f64(0.75) * dt;

        evaluate(drift, x, t, change);
        stage.copy_from_slice(x);
        add_scaled(stage, three_quarters, change);
        diffusion.set(x, t + dt);
        diffusion.weigh(|noise| T::from_f64(1.5) * mean(noise));
        diffusion.add(stage);

        let [here, there] = &mut diffusion.matrices;
        evaluate(&mut diffusion.function, stage, t + dt, there);
        let gap = here.iter().zip(there).fold(T::ZERO, |gap, (&a, b)| (a - *b).abs().greater(gap));
        let allowed = "0 for a step that takes the noise to be additive";
        require("the diffusion's change with the state", gap, gap == T::ZERO, allowed)?;

        evaluate(drift, stage, t + three_quarters, later);
        for (change, &later) in change.iter_mut().zip(&*later) {
            *change = (*change + (later + later)) * (dt / T::from_f64(3.0));
        }
        diffusion.weigh(|noise| pairs[noise][0] - mean(noise));
        diffusion.add(change);
        diffusion.set(x, t);
        diffusion.weigh(mean);
        diffusion.add(change);
        self.advance(x, dt)
    }

    /// Leaves Euler's change in the first scratch vector, and the diffusion set at `x` and weighed by `dw`.
    fn find_change(&mut self, x: &[T], t: T, dt: T, dw: &[T], correction: i32) {
        let change = &mut self.scratch[0];
        evaluate(&mut self.drift, x, t, change);
        change.iter_mut().for_each(|rate| *rate *= dt);
        self.diffusion.set(x, t);
        self.diffusion.add_correction(x, t, dt, correction, change);
        self.diffusion.weigh(|noise| dw[noise]);
        self.diffusion.add(change);
    }

    /// Adds the first scratch vector to the state, unless that would lose either.
    fn advance(&mut self, x: &mut [T], dt: T) -> Checked<()> {
        let change = &self.scratch[0];
        for next in x.iter().zip(change).map(|(&part, &change)| part + change) {
            let allowed =
                "finite: the drift or diffusion overflowed, or is undefined near the state";
            require(NEW_STATE, next, next.is_finite(), allowed)?;
        }
        self.stalls.check(x, change, &self.diffusion.matrices[0], dt)?;
        add_scaled(x, T::ONE, change);
        Ok(())
    }

    fn check(&self, x: &[T], dt: T, noises: usize) -> Checked<()> {
        let [parts, expected] = self.shape();
        count("the length of the state", x.len(), x.len() == parts, "the number of parts")?;
        count("the number of increments", noises, noises == expected, "the number of noises")?;
        non_negative("dt", dt).map(drop)
    }
}
