mod cascade;
mod channel;
mod transition;

use core::f64::consts::TAU;

use noise_math::check::{Checked, non_negative, positive, require};
use noise_math::{Real, exp, ln};

use cascade::FullBand;
pub use channel::ColouredChannel;
pub use transition::ColouredTransition;

/// Gaussian noise η with the two-sided density S(f) = σ²·|2πf|^(−α) / (1 + (2πfτ)²).
///
/// α = 0 is white, 1 pink, 2 brown, −1 blue and −2 violet. The density levels off below `f_min`, so the
/// process is stationary, and it starts in its stationary state. Samples, each the mean of η over its step,
/// follow S within 0.5 dB from 10·`f_min` to 0.45 of the sample rate. Each takes one draw. The step may change
/// at any time; if it changes at every sample, the band ends at a tenth of the rate.
///
/// Use [`channel`](Self::channel) for one stream, and [`transition`](Self::transition) for slices. σ is not
/// the level of the samples: [`rms`](Self::rms) reads that, and [`with_rms`](Self::with_rms) or
/// [`with_density`](Self::with_density) sets it. For sound, [`audio`](Self::audio) sets everything.
///
/// The filter is a chain of poles and zeros in geometric progression, after Oustaloup and others (2000). Its
/// own error is under 0.45 dB.
///
/// ```
/// use stochastic::{ChaCha8Rng, ColouredNoise, rand_core::SeedableRng};
///
/// let mut rng = ChaCha8Rng::seed_from_u64(7);
/// let (sigma, alpha) = (0.1_f32, 1.0);
/// let mut pink = ColouredNoise::new(sigma, alpha)?.f_min(2.0)?.channel(1.0 / 48_000.0)?;
/// let audio: [f32; 480] = core::array::from_fn(|_| pink.sample(&mut rng));
/// assert!(audio.iter().all(|sample| sample.abs() < 1.0));
/// # Ok::<(), stochastic::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ColouredNoise<T> {
    sigma: T,
    alpha: T,
    tau: T,
    f_min: T,
    full_band: Option<FullBand<T>>,
    is_at_rest: bool,
}

impl<T: Real> ColouredNoise<T> {
    /// Noise of intensity `sigma` and exponent `alpha`, with τ = 0 and `f_min` = 10⁻³.
    ///
    /// # Errors
    /// Unless `sigma` is finite and at least 0, and `alpha` is from −2 to 2.5.
    pub fn new(sigma: T, alpha: T) -> Checked<Self> {
        let known = alpha >= T::from_f64(-2.0) && alpha <= T::from_f64(2.5);
        Ok(Self {
            sigma: non_negative("sigma", sigma)?,
            alpha: require("alpha", alpha, known, "from -2 to 2.5")?,
            tau: T::ZERO,
            f_min: T::from_f64(1e-3),
            full_band: Some(FullBand::new()),
            is_at_rest: false,
        })
    }

    /// Noise for sound: at an rms `level`, and within 0.5 dB of f^(−α) from 20 Hz to 0.45 of the sample rate.
    ///
    /// That is past 20 kHz at 48 kHz. The density levels off below 4 Hz, and the level counts that part too.
    /// Samples are Gaussian, so at a level of 0.2 about one in two million passes ±1.
    ///
    /// ```
    /// use stochastic::{ChaCha8Rng, ColouredNoise, rand_core::SeedableRng};
    ///
    /// let (alpha, level, rate) = (1.0, 0.1_f32, 48_000.0);
    /// let mut pink = ColouredNoise::audio(alpha, level, rate)?.channel(1.0 / rate)?;
    /// let mut rng = ChaCha8Rng::seed_from_u64(7);
    /// let power: f32 = (0..96_000).map(|_| pink.sample(&mut rng).powi(2)).sum();
    /// assert!(((power / 96_000.0).sqrt() - level).abs() < 0.01);
    /// # Ok::<(), stochastic::ParameterError>(())
    /// ```
    ///
    /// # Errors
    /// Unless `alpha` is from −2 to 2.5, `level` is finite and at least 0, and the rate is from 100 to 10⁷ Hz.
    pub fn audio(alpha: T, level: T, sample_rate: T) -> Checked<Self> {
        let known = sample_rate >= T::from_f64(100.0) && sample_rate <= T::from_f64(1e7);
        require("sample_rate", sample_rate, known, "from 100 to 1e7 hertz")?;
        let noise = Self::new(T::ONE, alpha)?.f_min(T::from_f64(4.0))?;
        noise.with_rms(level, T::ONE / sample_rate)
    }

    /// Follows the density only up to a tenth of the sample rate, which saves one stage of the filter.
    ///
    /// Samples then read about 1.3·α dB high at 0.42 of the rate.
    #[must_use]
    pub fn narrow_band(self) -> Self {
        Self { full_band: None, ..self }
    }

    /// Follows the density up to 0.45 of the sample rate, which is the default.
    #[must_use]
    pub fn full_band(self) -> Self {
        Self { full_band: Some(FullBand::new()), ..self }
    }

    /// Starts from η = 0, as noise that is switched on does.
    ///
    /// The level then takes about 3τ to settle, or 1/(2π·`f_min`) unless α = 0.
    #[must_use]
    pub fn at_rest(self) -> Self {
        Self { is_at_rest: true, ..self }
    }

    /// The standard deviation of samples `dt` apart, once they have settled.
    ///
    /// # Errors
    /// As for [`transition`](Self::transition).
    pub fn rms(&self, dt: T) -> Checked<T> {
        self.transition(dt).map(|transition| transition.rms())
    }

    /// Sets σ so that samples `dt` apart have this standard deviation. Call it after the other setters.
    ///
    /// # Errors
    /// If `level` is negative or not finite, and as for [`transition`](Self::transition).
    pub fn with_rms(self, level: T, dt: T) -> Checked<Self> {
        let sigma =
            non_negative("the rms level", level)? / Self { sigma: T::ONE, ..self }.rms(dt)?;
        require(
            "the rms level",
            level,
            sigma.is_finite(),
            "small enough that σ does not overflow",
        )?;
        let is_held = level == T::ZERO || sigma >= T::MIN_POSITIVE;
        require("the rms level", level, is_held, no_underflow::<T>())?;
        Ok(Self { sigma, ..self })
    }

    /// Sets σ so that the two-sided density is `density`·|f|^(−α), between `f_min` and 1/(2πτ).
    ///
    /// # Errors
    /// If `density` is negative or not finite, or `T` cannot hold that σ.
    pub fn with_density(self, density: f64) -> Checked<Self> {
        let root = Real::sqrt(non_negative("density", density)?);
        let sigma = T::from_f64(root * libm::pow(TAU, 0.5 * self.alpha.to_f64()));
        let is_held = density == 0.0 || (sigma >= T::MIN_POSITIVE && sigma.is_finite());
        require("density", density, is_held, "within the range of f32: use f64")?;
        Ok(Self { sigma, ..self })
    }

    /// Sets the correlation time τ. Above f = 1/(2πτ) the density falls by a further f⁻².
    ///
    /// # Errors
    /// If it is negative or not finite.
    pub fn tau(self, tau: T) -> Checked<Self> {
        Ok(Self { tau: non_negative("tau", tau)?, ..self })
    }

    /// Sets where the density levels off, in cycles per unit time. It has no effect when α = 0.
    ///
    /// # Errors
    /// Unless it is finite and above 0.
    pub fn f_min(self, f_min: T) -> Checked<Self> {
        Ok(Self { f_min: positive("f_min", f_min)?, ..self })
    }

    /// The stated two-sided density, with √(f² + `f_min`²) for |f| in the power law.
    pub fn density(&self, frequency: T) -> T {
        self.sigma * self.sigma * exp(self.log_shape(T::from_f64(TAU) * frequency))
    }

    /// The numbers of state per real part that serve for every `dt`: 0 for white noise, 17 at most.
    ///
    /// α = 2 takes one. Any other power law takes one for each factor of 6 between `f_min` and the sample rate,
    /// and at most 15. τ > 0, the full band and the note of the last step take one more each.
    pub fn state_len(&self) -> usize {
        usize::from(self.notes_its_step()) + cascade::most_stages(self)
    }

    /// One stream of samples `dt` apart.
    ///
    /// # Errors
    /// As for [`transition`](Self::transition).
    pub fn channel(&self, dt: T) -> Checked<ColouredChannel<T>> {
        self.transition(dt).map(ColouredChannel::new)
    }

    /// The step over `dt` for whole slices. Steps of any lengths may follow each other on one state.
    ///
    /// # Errors
    /// If `dt` is not finite and above 0, or the noise would overflow or underflow. Unless α = 0, also if the density cannot be met:
    /// `f_min`·`dt` is below 10⁻¹⁰ (10⁻¹¹ with the narrow band) or is not below ½, or the spectrum changes so
    /// much between `f_min` and the sample rate that rounding in `T` would bury its fainter end.
    pub fn transition(&self, dt: T) -> Checked<ColouredTransition<T>> {
        positive("dt", dt)?;
        require("dt", dt, dt >= T::MIN_POSITIVE, "a normal number, not a subnormal one")?;
        if self.alpha != T::ZERO {
            let cycles = self.f_min * dt;
            for (valid, allowed) in [
                (cycles < T::HALF, "below half the sample rate, 0.5/dt"),
                (
                    cycles >= T::from_f64(0.999e-11),
                    "at least 1e-11/dt, since the filter spans eleven decades",
                ),
                (
                    self.full_band.is_none() || cycles >= T::from_f64(0.999e-10),
                    "at least 1e-10/dt, since with the full band the filter spans ten decades",
                ),
                (
                    self.clears_rounding(dt),
                    "higher for this alpha, tau and dt, or rounding would bury an end of the spectrum",
                ),
            ] {
                require("f_min", self.f_min, valid, allowed)?;
            }
        }
        let transition = ColouredTransition::new(*self, dt);
        let in_range = transition.is_finite();
        require("sigma", self.sigma, in_range, "small enough that the noise does not overflow")?;
        let is_held = self.sigma == T::ZERO || transition.faintest() >= T::MIN_POSITIVE;
        require("sigma", self.sigma, is_held, no_underflow::<T>())?;
        Ok(transition)
    }

    /// σ, α, τ and `f_min`, and whether it has the full band.
    #[cfg(feature = "serde")]
    pub(crate) const fn parameters(&self) -> ([T; 4], bool) {
        ([self.sigma, self.alpha, self.tau, self.f_min], self.full_band.is_some())
    }

    pub(crate) const fn is_at_rest(&self) -> bool {
        self.is_at_rest
    }

    fn is_white(&self) -> bool {
        self.alpha == T::ZERO && self.tau == T::ZERO
    }

    /// White noise has no state to settle.
    fn starts_settled(&self) -> bool {
        !self.is_at_rest() && !self.is_white()
    }

    /// Whether a slice's state begins with the length of the last step, which is 0 before the first.
    fn notes_its_step(&self) -> bool {
        self.starts_settled() || self.top_stage().is_some()
    }

    /// White noise is flat already.
    fn top_stage(&self) -> Option<FullBand<T>> {
        self.full_band.filter(|_| !self.is_white())
    }

    /// The angular frequency at which the density levels off.
    fn corner(&self) -> T {
        T::from_f64(TAU) * self.f_min
    }

    /// ln(S/σ²) at an angular frequency.
    fn log_shape(&self, omega: T) -> T {
        -self.alpha * log_hypot(omega, self.corner())
            - T::from_f64(2.0) * log_hypot(T::ONE, omega * self.tau)
    }

    /// Whether rounding, which is in proportion to the whole variance, adds under about 3% to the
    /// density at either end of the stated band.
    fn clears_rounding(&self, dt: T) -> bool {
        let top = T::from_f64(if self.full_band.is_some() { 0.45 * TAU } else { 0.1 * TAU }) / dt;
        // Most of the variance lies about one of the two corners.
        let log_variance = [self.corner(), (T::ONE / self.tau.abs()).lesser(top)]
            .map(|omega| self.log_shape(omega) + ln(omega * dt));
        let allowed = ln(T::from_f64(0.1) / (T::EPSILON * T::EPSILON));
        let mut faintest = self.log_shape(top);
        if self.alpha < T::ZERO {
            faintest = faintest.lesser(self.log_shape(T::from_f64(10.0) * self.corner()));
        }
        log_variance[0].greater(log_variance[1]) - faintest <= allowed
    }
}

const fn no_underflow<T: Real>() -> &'static str {
    if T::IS_DOUBLE {
        "large enough for this tau and dt that the noise does not underflow"
    } else {
        "large enough for this tau and dt that the noise does not underflow f32: use f64"
    }
}

/// ln √(a² + b²), without overflow.
fn log_hypot<T: Real>(a: T, b: T) -> T {
    let large = a.abs().greater(b.abs());
    let ratio = a.abs().lesser(b.abs()) / large;
    ln(large) + T::HALF * ln(T::ONE + ratio * ratio)
}
