use noise_math::Real;
use noise_math::check::{Checked, count, finite, non_negative, positive, require};

use crate::OrnsteinUhlenbeck;
use crate::draws::{Draws, Purpose};
use crate::rounding::{require_held, survives};

/// A Brownian or Ornstein-Uhlenbeck process that is tied to a value at each end of a time span.
///
/// Paths are exact at any number of steps, and need no allocator. Times run from 0 to the duration T. For s ≤ t:
///
/// | Bridge | Covariance |
/// |---|---|
/// | Brownian | σ²·s·(T − t)/T |
/// | Ornstein-Uhlenbeck | 2σ²·sinh(s/τ)·sinh((T − t)/τ)/sinh(T/τ) |
///
/// It computes in `f64` for either float, so that rounding does not build up along a path.
///
/// ```
/// use stochastic::Bridge;
///
/// let (sigma, duration) = (0.5, 10.0);
/// let bridge = Bridge::brownian(sigma, duration, [2.0, 3.0])?;
/// let mut path = [0.0_f32; 101];
/// bridge.fill(7, 0, &mut path)?;
/// assert_eq!([path[0], path[100]], [2.0, 3.0]);
/// assert_eq!((bridge.mean(5.0), bridge.covariance(5.0, 5.0)), (2.5, 0.625));
/// # Ok::<(), stochastic::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bridge<T> {
    ends: [T; 2],
    duration: f64,
    sigma: f64,
    /// The mean that it reverts to, and the relaxation time.
    reversion: Option<(f64, f64)>,
}

impl<T: Real> Bridge<T> {
    /// The bridge of a Brownian motion whose standard deviation is `sigma` after one unit of time.
    ///
    /// # Errors
    /// Unless all are finite, `sigma` is at least 0 and `duration` is above 0.
    pub fn brownian(sigma: T, duration: T, ends: [T; 2]) -> Checked<Self> {
        Self::new(non_negative("sigma", sigma)?, duration, ends, None)
    }

    /// The bridge of an Ornstein-Uhlenbeck process.
    ///
    /// # Errors
    /// Unless the ends are finite, and `duration` is finite and above 0.
    pub fn ornstein_uhlenbeck(
        process: OrnsteinUhlenbeck<T>,
        duration: T,
        ends: [T; 2],
    ) -> Checked<Self> {
        let [mean, sigma, tau] = process.parameters();
        Self::new(sigma, duration, ends, Some((mean.to_f64(), tau.to_f64())))
    }

    fn new(sigma: T, duration: T, ends: [T; 2], reversion: Option<(f64, f64)>) -> Checked<Self> {
        let bridge = Self {
            ends: [finite("start", ends[0])?, finite("end", ends[1])?],
            duration: positive("duration", duration)?.to_f64(),
            sigma: sigma.to_f64(),
            reversion,
        };
        let growth = bridge.growth(bridge.duration);
        require("duration", duration, growth >= 1e-280, "long enough for the process to move")?;
        let fits = T::from_f64(16.0 * bridge.sigma * libm::sqrt(growth)).is_finite();
        require("sigma", sigma, fits, "small enough that the path does not overflow")
            .map(|_| bridge)
    }

    /// The mean at a time, or NaN outside the span.
    pub fn mean(&self, time: T) -> T {
        let time = self.within(time);
        T::from_f64(self.between(self.ends[0].to_f64(), time, self.duration - time).0)
    }

    /// The covariance of the values at two times, or NaN if one is outside the span.
    pub fn covariance(&self, first: T, second: T) -> T {
        let (first, second) = (self.within(first), self.within(second));
        let (early, late) = if first < second { (first, second) } else { (second, first) };
        let share = self.growth(self.duration - late) / self.growth(self.duration);
        T::from_f64(self.sigma * self.sigma * self.decay(late - early) * self.growth(early) * share)
    }

    /// Overwrites `values` with one of a seed's paths, at evenly spaced times that include both ends.
    ///
    /// # Errors
    /// If there are fewer than two values, or the noise in a step spans under two of the gaps between the
    /// floats along the path. They are then unchanged.
    pub fn fill(&self, seed: u64, path: u64, values: &mut [T]) -> Checked<()> {
        let steps =
            count("the number of values", values.len(), values.len() >= 2, "at least 2")? - 1;
        let spread =
            T::from_f64(self.sigma * libm::sqrt(self.growth(self.duration / steps as f64)));
        let levels = [self.ends[0], self.mean(T::from_f64(0.5 * self.duration)), self.ends[1]];
        let is_still = self.sigma == 0.0 || steps == 1;
        require_held(spread, is_still || levels.into_iter().all(|level| survives(spread, level)))?;
        self.fill_rounded(seed, path, values);
        Ok(())
    }

    /// The same for two values or more, whatever rounding does to them.
    pub(crate) fn fill_rounded(&self, seed: u64, path: u64, values: &mut [T]) {
        let steps = values.len() - 1;
        Draws::new(seed, path).purpose(Purpose::Bridge).fill_normal::<T, T>(&mut values[1..steps]);
        [values[0], values[steps]] = self.ends;
        let (dt, mut last) = (self.duration / steps as f64, self.ends[0].to_f64());
        for index in 1..steps {
            let (mean, deviation) = self.between(last, dt, (steps - index) as f64 * dt);
            last = mean + deviation * values[index].to_f64();
            values[index] = T::from_f64(last);
        }
    }

    /// The mean and deviation at a time that is `since` after the value `last`, and `until` before the end.
    fn between(&self, last: f64, since: f64, until: f64) -> (f64, f64) {
        let (whole, level) =
            (self.growth(since + until), self.reversion.map_or(0.0, |(mean, _)| mean));
        let (before, after) = (self.growth(since), self.growth(until) / whole);
        let mean = level
            + (last - level) * self.decay(since) * after
            + (self.ends[1].to_f64() - level) * self.decay(until) * (before / whole);
        (mean, self.sigma * libm::sqrt(before * after))
    }

    /// The variance that the free process gains in a time, over σ².
    fn growth(&self, time: f64) -> f64 {
        self.reversion.map_or(time, |(_, tau)| -libm::expm1(-2.0 * (time / tau)))
    }

    /// The share of a departure from the mean that is left after a time.
    fn decay(&self, time: f64) -> f64 {
        self.reversion.map_or(1.0, |(_, tau)| libm::exp(-time / tau))
    }

    fn within(&self, time: T) -> f64 {
        Some(time.to_f64()).filter(|time| (0.0..=self.duration).contains(time)).unwrap_or(f64::NAN)
    }
}
