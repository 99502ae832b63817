use core::f64::consts::LN_2;
use core::fmt;

use noise_math::Real;
use noise_math::check::{Checked, count, non_negative, positive, require};

use crate::circulant::{Circulant, Period, Powers};
use crate::draws::{Draws, Purpose};
use crate::fourier::smooth_length;
use crate::rounding::{require_held, survives};

/// Fractional Gaussian noise, and its running sum, fractional Brownian motion (Mandelbrot and Van Ness, 1968).
///
/// The motion B has E(B(t) − B(s))² = σ²·|t − s|^(2H), and the noise is its change over each step. So values
/// k steps apart have the covariance ½·σ²·dt^(2H)·(|k + 1|^(2H) − 2|k|^(2H) + |k − 1|^(2H)). With H = ½
/// they are independent; with more, trends persist, and with less, they reverse.
///
/// That covariance is exact, by circulant embedding (Davies and Harte, 1987). Make this plan once, and draw
/// any number of paths from it, on any threads. A longer path does not begin with a shorter one's values.
///
/// ```
/// use stochastic::FractionalNoise;
///
/// let plan = FractionalNoise::new(0.8, 1000)?.step(0.001)?;
/// let (mut noise, mut motion) = (vec![0.0_f64; 1000], vec![0.0; 1001]);
/// for path in 0..10 {
///     plan.fill(7, path, &mut noise)?;
///     plan.fill_motion(7, path, &mut motion)?;
///     assert_eq!(motion[..3], [0.0, noise[0], noise[0] + noise[1]]);
/// }
/// # Ok::<(), stochastic::ParameterError>(())
/// ```
#[derive(Clone)]
pub struct FractionalNoise<T> {
    hurst: f64,
    length: usize,
    sigma: T,
    dt: T,
    circulant: Circulant<T>,
}

impl<T: Real> FractionalNoise<T> {
    /// Plans paths of `length` steps, with σ = 1 and dt = 1, so that the noise has a variance of 1.
    ///
    /// # Errors
    /// Unless `hurst` lies strictly between 0 and 1 and `length` is at least 1, or if memory is short.
    pub fn new(hurst: f64, length: usize) -> Checked<Self> {
        require("hurst", hurst, hurst > 0.0 && hurst < 1.0, "above 0 and below 1")?;
        count("length", length, length >= 1, "at least 1")?;
        // This embedding exists for every H (Craigmile, 2003), so only rounding makes a power negative.
        let period = Period::new([smooth_length(length).saturating_mul(2), 1, 1], false)?;
        let powers = Powers::of(period, |[lag, ..]| correlation(hurst, lag.abs()))?;
        let circulant = Circulant::of(&powers, [length, 1, 1])?;
        Ok(Self { hurst, length, sigma: T::ONE, dt: T::ONE, circulant })
    }

    /// Sets σ, the standard deviation of the motion after one unit of time.
    ///
    /// # Errors
    /// If it is negative, or so large that the motion could overflow.
    pub fn sigma(self, sigma: T) -> Checked<Self> {
        Self { sigma: non_negative("sigma", sigma)?, ..self }.in_range("sigma", sigma)
    }

    /// Sets dt, the time between samples.
    ///
    /// # Errors
    /// Unless it is above 0, and small enough that the motion cannot overflow.
    pub fn step(self, dt: T) -> Checked<Self> {
        Self { dt: positive("dt", dt)?, ..self }.in_range("dt", dt)
    }

    /// The stated covariance of two values of the noise that are `lag` steps apart.
    pub fn covariance(&self, lag: usize) -> f64 {
        self.deviation() * self.deviation() * correlation(self.hurst, lag as f64)
    }

    /// Overwrites `noise` with one of a seed's paths. All of those are independent.
    ///
    /// # Errors
    /// If its length is not the planned one, the values would underflow, or memory is short. It is then unchanged.
    pub fn fill(&self, seed: u64, path: u64, noise: &mut [T]) -> Checked<()> {
        self.check_step(T::MIN_POSITIVE.to_f64())?;
        self.fill_rounded(seed, path, noise)
    }

    /// The same, whatever rounding does to it.
    pub(crate) fn fill_rounded(&self, seed: u64, path: u64, noise: &mut [T]) -> Checked<()> {
        count(
            "the number of values",
            noise.len(),
            noise.len() == self.length,
            "the planned length",
        )?;
        let draws = Draws::new(seed, path).purpose(Purpose::Fractional);
        self.circulant.fill(draws, T::from_f64(self.deviation()), noise)
    }

    /// Overwrites `motion` with the running sum of that noise. It starts at 0, so it has one more value.
    ///
    /// # Errors
    /// If its length is not one more than the planned one, or memory is short. Also if the motion grows so
    /// far that rounding would spoil its steps, as in `f32` for millions of them with a large H. It is then unchanged.
    pub fn fill_motion(&self, seed: u64, path: u64, motion: &mut [T]) -> Checked<()> {
        self.check_step(self.farthest(3.0).max(T::MIN_POSITIVE.to_f64()))?;
        self.fill_motion_rounded(seed, path, motion)
    }

    /// The same, whatever rounding does to it.
    pub(crate) fn fill_motion_rounded(
        &self,
        seed: u64,
        path: u64,
        motion: &mut [T],
    ) -> Checked<()> {
        let allowed = "one more than the planned length, since the motion starts at 0";
        count("the number of values", motion.len(), motion.len() == self.length + 1, allowed)?;
        self.fill_rounded(seed, path, &mut motion[1..])?;
        motion[0] = T::ZERO;
        let mut sum = 0.0;
        for value in motion {
            sum += value.to_f64();
            *value = T::from_f64(sum);
        }
        Ok(())
    }

    fn deviation(&self) -> f64 {
        self.sigma.to_f64() * libm::pow(self.dt.to_f64(), self.hurst)
    }

    /// So many standard deviations of the motion's end.
    fn farthest(&self, deviations: f64) -> f64 {
        deviations * self.deviation() * libm::pow(self.length as f64, self.hurst)
    }

    fn check_step(&self, level: f64) -> Checked<()> {
        let spread = T::from_f64(self.deviation());
        require_held(spread, self.sigma == T::ZERO || survives(spread, T::from_f64(level)))
    }

    fn in_range(self, name: &'static str, value: T) -> Checked<Self> {
        let allowed = "small enough that the motion does not overflow";
        require(name, value, T::from_f64(self.farthest(16.0)).is_finite(), allowed).map(|_| self)
    }
}

impl<T: fmt::Debug> fmt::Debug for FractionalNoise<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FractionalNoise")
            .field("hurst", &self.hurst)
            .field("length", &self.length)
            .field("sigma", &self.sigma)
            .field("dt", &self.dt)
            .finish_non_exhaustive()
    }
}

/// The three powers of the definition cancel at long lags, so this sums their binomial series.
fn correlation(hurst: f64, lag: f64) -> f64 {
    let power = 2.0 * hurst;
    if lag < 2.0 {
        return if lag == 0.0 { 1.0 } else { libm::expm1((power - 1.0) * LN_2) };
    }
    let (mut sum, mut term, mut order) = (0.0, 0.5 * power * (power - 1.0), 2.0);
    while sum + term != sum {
        sum += term;
        term *=
            (power - order) * (power - order - 1.0) / ((order + 1.0) * (order + 2.0) * lag * lag);
        order += 2.0;
    }
    sum * libm::pow(lag, power - 2.0)
}

#[test]
fn every_two_samples_have_the_covariance_of_the_definition() {
    for hurst in [1e-9, 0.01, 0.3, 0.5, 0.75, 0.99, 1.0 - 1e-9] {
        for length in [1, 2, 3, 4, 7, 13, 16, 31, 97] {
            let plan = FractionalNoise::<f64>::new(hurst, length).unwrap();
            for (pair, found) in plan.circulant.covariances(length).into_iter().enumerate() {
                let lag = (pair / length).abs_diff(pair % length);
                let power = |shift: f64| libm::pow((lag as f64 + shift).abs(), 2.0 * hurst);
                let defined = 0.5 * (power(1.0) + power(-1.0)) - power(0.0);
                assert!((found - defined).abs() < 1e-11, "{hurst} {length} {lag}: {found}");
                assert!((found - plan.covariance(lag)).abs() < 1e-14, "{hurst} {length} {lag}");
            }
        }
    }
}

#[test]
fn long_paths_have_an_embedding_at_both_ends_of_the_range() {
    for hurst in [0.001, 0.01, 0.99, 0.999] {
        let powers = Powers::of(Period::new([1 << 18, 1, 1], false).unwrap(), |[lag, ..]| {
            correlation(hurst, lag.abs())
        });
        assert_eq!(powers.unwrap().excess(), 0.0, "{hurst}");
    }
}
