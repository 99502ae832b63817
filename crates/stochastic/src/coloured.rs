mod cascade;
mod channel;
mod transition;

use core::f64::consts::TAU;

use noise_math::check::{Checked, non_negative, positive, require};
use noise_math::{Real, exp, ln};

pub use channel::ColouredChannel;
pub use transition::ColouredTransition;

/// Gaussian noise η with the two-sided density S(f) = σ²·|2πf|^(−α) / (1 + (2πfτ)²).
///
/// α = 0 is white, 1 pink and 2 brown. The density levels off below `f_min`, so the process is
/// stationary. Samples, each the mean of η over its step, follow S within 0.5 dB from 10·`f_min`
/// to a tenth of the sample rate, whatever the step. Each takes one draw.
///
/// Use [`channel`](Self::channel) for one stream, and [`transition`](Self::transition) for slices.
///
/// ```
/// use stochastic::{ChaCha8Rng, ColouredNoise, rand_core::SeedableRng};
///
/// let mut rng = ChaCha8Rng::seed_from_u64(7);
/// let (sigma, alpha) = (0.1_f32, 1.0);
/// let mut pink = ColouredNoise::new(sigma, alpha)?.f_min(2.0)?.channel(1.0 / 48_000.0)?;
/// pink.settle(&mut rng);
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
}

impl<T: Real> ColouredNoise<T> {
    /// Noise of intensity `sigma` and exponent `alpha`, with τ = 0 and `f_min` = 10⁻³.
    ///
    /// # Errors
    /// Unless `sigma` is finite and at least 0, and `alpha` is from 0 to 2.5.
    pub fn new(sigma: T, alpha: T) -> Checked<Self> {
        let known = alpha >= T::ZERO && alpha <= T::from_f64(2.5);
        Ok(Self {
            sigma: non_negative("sigma", sigma)?,
            alpha: require("alpha", alpha, known, "from 0 to 2.5")?,
            tau: T::ZERO,
            f_min: T::from_f64(1e-3),
        })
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

    /// The numbers of state per real part that serve for every `dt`: 0 for white noise, 16 at most.
    pub fn state_len(&self) -> usize {
        cascade::most_stages(self)
    }

    /// One stream of samples `dt` apart, with its state at zero.
    ///
    /// # Errors
    /// As for [`transition`](Self::transition).
    pub fn channel(&self, dt: T) -> Checked<ColouredChannel<T>> {
        self.transition(dt).map(ColouredChannel::new)
    }

    /// The step over `dt` for whole slices. Steps of any lengths may follow each other on one state.
    ///
    /// # Errors
    /// If `dt` is not finite and above 0. When α > 0, also if the density cannot be met:
    /// `f_min`·`dt` is below 10⁻¹¹ or is not below ½, or the spectrum falls so far between `f_min`
    /// and the sample rate that rounding in `T` would bury its upper end.
    pub fn transition(&self, dt: T) -> Checked<ColouredTransition<T>> {
        positive("dt", dt)?;
        require("dt", dt, dt >= T::MIN_POSITIVE, "a normal number, not a subnormal one")?;
        if self.alpha > T::ZERO {
            let cycles = self.f_min * dt;
            for (valid, allowed) in [
                (cycles < T::HALF, "below half the sample rate, 0.5/dt"),
                (
                    cycles >= T::from_f64(0.999e-11),
                    "at least 1e-11/dt, since the filter spans eleven decades",
                ),
                (
                    self.clears_rounding(dt),
                    "higher for this alpha, tau and dt, or rounding would bury the top of the spectrum",
                ),
            ] {
                require("f_min", self.f_min, valid, allowed)?;
            }
        }
        let transition = ColouredTransition::new(*self, dt);
        let in_range = transition.is_finite();
        require("sigma", self.sigma, in_range, "small enough that the noise does not overflow")?;
        Ok(transition)
    }

    fn is_white(&self) -> bool {
        self.alpha == T::ZERO && self.tau == T::ZERO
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
    /// density at a tenth of the sample rate.
    fn clears_rounding(&self, dt: T) -> bool {
        let top = T::from_f64(0.1 * TAU) / dt;
        // Most of the variance lies about one of the two corners.
        let log_variance = [self.corner(), (T::ONE / self.tau.abs()).lesser(top)]
            .map(|omega| self.log_shape(omega) + ln(omega * dt));
        let allowed = ln(T::from_f64(0.1) / (T::EPSILON * T::EPSILON));
        log_variance[0].greater(log_variance[1]) - self.log_shape(top) <= allowed
    }
}

/// ln √(a² + b²), without overflow.
fn log_hypot<T: Real>(a: T, b: T) -> T {
    let large = a.abs().greater(b.abs());
    let ratio = a.abs().lesser(b.abs()) / large;
    ln(large) + T::HALF * ln(T::ONE + ratio * ratio)
}
