use noise_math::Real;

/// The range and spread of a noise's values, over all seeds and points.
///
/// Fractals read it to normalise and to centre. The range is a true bound. The other figures are
/// measured for the built-in bases, to within 0.002 (0.01 for Worley noise), and estimated for chains.
///
/// ```
/// use noise_basis::{Noise, Perlin};
///
/// let profile = Noise::<f64, 2>::profile(&Perlin);
/// assert_eq!((profile.min(), profile.max()), (-1.0, 1.0));
/// assert!((profile.deviation() - 0.32).abs() < 0.01);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Profile<T> {
    min: T,
    max: T,
    mean: T,
    deviation: T,
    mean_deviation: T,
}

impl<T: Real> Profile<T> {
    pub(crate) const BLANK: Self = Self {
        min: T::ZERO,
        max: T::ZERO,
        mean: T::ZERO,
        deviation: T::ZERO,
        mean_deviation: T::ZERO,
    };

    /// Values spread evenly from `min` to `max`.
    #[inline]
    pub fn uniform(min: T, max: T) -> Self {
        let half_width = max * T::HALF - min * T::HALF;
        Self {
            min,
            max,
            mean: min * T::HALF + max * T::HALF,
            deviation: half_width * T::from_f64(0.577_350_269_189_625_8),
            mean_deviation: half_width * T::HALF,
        }
    }

    /// The same range with another mean, standard deviation and mean absolute deviation.
    #[inline]
    #[must_use]
    pub fn with_moments(self, mean: T, deviation: T, mean_deviation: T) -> Self {
        Self { mean, deviation, mean_deviation, ..self }
    }

    /// No value is smaller.
    #[inline]
    pub const fn min(&self) -> T {
        self.min
    }

    /// No value is larger.
    #[inline]
    pub const fn max(&self) -> T {
        self.max
    }

    /// The mean.
    #[inline]
    pub const fn mean(&self) -> T {
        self.mean
    }

    /// The standard deviation.
    #[inline]
    pub const fn deviation(&self) -> T {
        self.deviation
    }

    /// The mean of |value − mean|.
    #[inline]
    pub const fn mean_deviation(&self) -> T {
        self.mean_deviation
    }

    /// A noise in [−1, 1] with zero mean, from its standard and mean absolute deviation.
    #[inline]
    pub(crate) fn signed([deviation, mean_deviation]: [f32; 2]) -> Self {
        Self::default().with_moments(T::ZERO, T::from_f32(deviation), T::from_f32(mean_deviation))
    }
}

impl<T: Real> Default for Profile<T> {
    /// What a closure is taken to be: uniform on [−1, 1].
    #[inline]
    fn default() -> Self {
        Self::uniform(-T::ONE, T::ONE)
    }
}
