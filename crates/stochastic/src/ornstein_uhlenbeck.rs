use core::f64::consts::TAU;

use noise_math::check::{Checked, finite, non_negative, positive, require};
use noise_math::{Real, atan2, exp, sin_cos_turns, vectorize};
use num_complex::Complex;
use rand_core::Rng;

use crate::element::by_parts;
use crate::relaxation::covered;
use crate::rounding::{require_held, survives};
use crate::{Draws, Element, Increment, RoundingWatch, normal};

/// The Ornstein-Uhlenbeck process: a random drift that returns to its mean.
///
/// It settles to a normal distribution with mean μ and standard deviation σ, autocorrelation
/// exp(−|t|/τ), and two-sided density 2σ²τ / (1 + (2πfτ)²).
///
/// ```
/// use stochastic::{ChaCha8Rng, OrnsteinUhlenbeck, rand_core::SeedableRng};
///
/// let mut rng = ChaCha8Rng::seed_from_u64(7);
/// let (mean, sigma, tau) = (20.0, 0.5, 3.0);
/// let transition = OrnsteinUhlenbeck::new(mean, sigma, tau)?.transition(0.1)?;
///
/// let mut temperature = 0.0_f32;
/// for _ in 0..1000 {
///     temperature = transition.step(temperature, &mut rng);
/// }
/// assert!((temperature - mean).abs() < 5.0 * sigma);
/// # Ok::<(), stochastic::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OrnsteinUhlenbeck<T> {
    mean: T,
    sigma: T,
    tau: T,
}

impl<T: Real> OrnsteinUhlenbeck<T> {
    /// A process with this mean, stationary standard deviation and relaxation time.
    ///
    /// # Errors
    /// Unless all are finite, `sigma` is at least 0 and `tau` is above 0.
    pub fn new(mean: T, sigma: T, tau: T) -> Checked<Self> {
        Ok(Self {
            mean: finite("mean", mean)?,
            sigma: non_negative("sigma", sigma)?,
            tau: positive("tau", tau)?,
        })
    }

    /// The exact transition over `dt`. It is cheap to make, so `dt` may differ at every step.
    ///
    /// An infinite `dt` forgets any finite value, and so starts a process in its stationary state.
    ///
    /// Each term is right to 4 times the float's epsilon, for dt/τ from 10⁻²⁰ to 10⁶.
    ///
    /// # Errors
    /// If `dt` is negative or NaN. Also if the noise in a step spans under two of the gaps between the floats
    /// near the mean, so that rounding would swell it by over 2%, or lose it.
    pub fn transition(&self, dt: T) -> Checked<OuTransition<T>> {
        let transition = self.rounded_transition(dt)?;
        let is_still = self.sigma == T::ZERO || dt == T::ZERO;
        require_held(transition.spread, is_still || survives(transition.spread, self.mean))?;
        Ok(transition)
    }

    /// The same, whatever rounding does to it.
    pub(crate) fn rounded_transition(&self, dt: T) -> Checked<OuTransition<T>> {
        let span = require("dt", dt, dt >= T::ZERO, "at least 0")? / self.tau;
        let short = span < T::HALF;
        Ok(OuTransition {
            mean: self.mean,
            short,
            pull: if short { -covered(span) } else { exp(-span) },
            spread: self.sigma * covered(span + span).sqrt(),
        })
    }

    pub(crate) const fn parameters(&self) -> [T; 3] {
        [self.mean, self.sigma, self.tau]
    }
}

/// One step of an [`OrnsteinUhlenbeck`] process: x ← μ + d·(x − μ) + σ·√(1 − d²)·N, with d = exp(−dt/τ).
///
/// The values are the whole state. If they start far from the mean, or σ is 0, see
/// [`check_rounding`](Self::check_rounding).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OuTransition<T> {
    mean: T,
    /// A short step is a small change to the value, and a long one a small change to the mean.
    short: bool,
    /// d − 1 for a short step, and d for a long one.
    pull: T,
    spread: T,
}

impl<T: Real> OuTransition<T> {
    /// The next value of one channel. Each part of a complex value or array reverts to μ by itself.
    #[must_use]
    pub fn step<E: Element<T>>(&self, value: E, rng: &mut (impl Rng + ?Sized)) -> E {
        E::from_parts(|index| self.next(value.part(index), normal(rng)))
    }

    /// [`step`](Self::step) for a whole slice.
    pub fn advance<E: Element<T>>(&self, draws: Draws, values: &mut [E]) {
        let transition = *self;
        draws.update(
            values,
            #[inline(always)]
            move |value, normals| by_parts(value, normals, |x, normal| transition.next(x, normal)),
        );
    }

    /// The next value of one channel whose modulus and principal argument each revert to μ.
    ///
    /// Both are read afresh from the value, and the argument of zero is 0. A modulus that turns
    /// negative carries the value through the origin.
    #[must_use]
    pub fn step_polar(&self, value: Complex<T>, rng: &mut (impl Rng + ?Sized)) -> Complex<T> {
        from_polar(self.step(to_polar(value), rng))
    }

    /// [`step_polar`](Self::step_polar) for a whole slice.
    pub fn advance_polar(&self, draws: Draws, values: &mut [Complex<T>]) {
        let transition = *self;
        draws.for_each_block(values, |values, normals: &mut [T]| {
            // As one loop, the chain of dependent operations is too long to overlap.
            vectorize(
                #[inline(always)]
                move || {
                    for value in values.iter_mut() {
                        *value = to_polar(*value);
                    }
                    for (polar, &[first, second]) in values.iter_mut().zip(normals.as_chunks().0) {
                        polar.re = transition.next(polar.re, first);
                        polar.im = transition.next(polar.im, second);
                    }
                    for polar in values {
                        *polar = from_polar(*polar);
                    }
                },
            );
        });
    }

    /// Checks that a run can start from `values`, which a step cannot tell you.
    ///
    /// ```
    /// let leak = stochastic::OrnsteinUhlenbeck::new(0.0, 1.0, 1e9_f32)?.transition(1.0)?;
    /// assert!(leak.check_rounding(&[20.0]).is_ok() && leak.check_rounding(&[101_325.0]).is_err());
    /// # Ok::<(), stochastic::ParameterError>(())
    /// ```
    ///
    /// # Errors
    /// If the noise spans under two of the gaps between floats at over a tenth of the values, and they
    /// will be slow to leave that level. With σ = 0, if rounding would stop the farthest value over 3% of its
    /// way short of the mean.
    pub fn check_rounding<E: Element<T>>(&self, values: &[E]) -> Checked<()> {
        RoundingWatch::check(self.increment(), values)
    }

    /// The watch after a step of [`advance_polar`](Self::advance_polar).
    #[doc(hidden)]
    pub fn watch_polar(
        &self,
        before: Option<RoundingWatch>,
        values: &[Complex<T>],
    ) -> Checked<RoundingWatch> {
        let polar = |index: usize| to_polar(values[index]);
        RoundingWatch::after_reading::<T, _>(before, self.increment(), values.len(), polar)
    }

    #[doc(hidden)]
    pub fn increment(&self) -> Increment {
        let [mean, pull, spread] = [self.mean, self.pull, self.spread].map(T::to_f64);
        Increment::Reverting { mean, share: if self.short { -pull } else { 1.0 - pull }, spread }
    }

    #[inline(always)]
    fn next(&self, value: T, normal: T) -> T {
        let anchor = if self.short { value } else { self.mean };
        anchor + (self.pull * (value - self.mean) + self.spread * normal)
    }
}

/// The modulus as the real part, and the argument as the imaginary part.
#[inline(always)]
fn to_polar<T: Real>(value: Complex<T>) -> Complex<T> {
    // Adding zero turns −0 into 0, so the argument is never −π.
    let (re, im) = (value.re + T::ZERO, value.im + T::ZERO);
    // Scaling by a power of two is exact, and keeps the squares in range.
    let large =
        if T::IS_DOUBLE { f64::from_bits((1023 + 600) << 52) } else { (1_u128 << 90) as f64 };
    let (large, small) = (T::from_f64(large), T::from_f64(1.0 / large));
    let square = re * re + im * im;
    let (scale, unscale) = if square > large { (small, large) } else { (T::ONE, T::ONE) };
    let (scale, unscale) = if square < small { (large, small) } else { (scale, unscale) };
    let (x, y) = (re * scale, im * scale);
    Complex::new((x * x + y * y).sqrt() * unscale, atan2(im, re))
}

#[inline(always)]
fn from_polar<T: Real>(polar: Complex<T>) -> Complex<T> {
    let (sine, cosine) = sin_cos_turns(polar.im * T::from_f64(1.0 / TAU));
    Complex::new(polar.re * cosine, polar.re * sine)
}
