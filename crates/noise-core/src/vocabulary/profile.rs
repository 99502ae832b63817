use noise_math::Real;

/// The range and spread of a noise's values, over all seeds and points.
///
/// Fractals read it to normalise and to centre. The range is a true bound, but for that of a closure,
/// which is taken to be [−1, 1] until one is declared. The other figures are measured for the built-in
/// bases, to within 0.002 (0.01 for Worley noise), and estimated for chains.
///
/// A derivative, a curl, a coordinate and a pole have no range. Their ends are infinite, and their other
/// figures only those of an even spread over [−1, 1].
///
/// ```
/// use noise_basis::prelude::*;
///
/// let profile = Perlin.profile_in::<f64, 2>();
/// assert_eq!((profile.min(), profile.max()), (-1.0, 1.0));
/// assert!((profile.deviation() - 0.31).abs() < 0.01);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Profile<T> {
    min: T,
    max: T,
    mean: T,
    deviation: T,
    mean_deviation: T,
    doubt: Option<Doubt<T>>,
    /// Whether the range of this noise, or of one that it is made from, nears the largest float.
    may_overflow: bool,
    /// Whether a pole or a closure in it may rightly give infinity.
    has_poles: bool,
}

/// What is known of values whose range is only assumed.
#[derive(Clone, Copy, Debug)]
struct Doubt<T> {
    /// No value lies outside these, which may be infinite.
    bounds: [T; 2],
    /// Whether the range is a mere guess, as after a derivative, and not the one promised for closures.
    is_guessed: bool,
    /// Whether nobody has accepted that guess, so that the bounds stand in for it.
    is_lacking: bool,
}

impl<T> Profile<T> {
    #[inline(always)]
    const fn ends(&self) -> [&T; 2] {
        match &self.doubt {
            Some(Doubt { bounds: [min, max], is_lacking: true, .. }) => [min, max],
            _ => [&self.min, &self.max],
        }
    }
}

/// Profiles are equal if their five figures are.
impl<T: PartialEq> PartialEq for Profile<T> {
    fn eq(&self, other: &Self) -> bool {
        self.ends() == other.ends()
            && [&self.mean, &self.deviation, &self.mean_deviation]
                == [&other.mean, &other.deviation, &other.mean_deviation]
    }
}

impl<T: Real> Profile<T> {
    pub(crate) const BLANK: Self = Self {
        min: T::ZERO,
        max: T::ZERO,
        mean: T::ZERO,
        deviation: T::ZERO,
        mean_deviation: T::ZERO,
        doubt: None,
        may_overflow: false,
        has_poles: false,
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
            doubt: None,
            may_overflow: false,
            has_poles: false,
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
        *self.ends()[0]
    }

    /// No value is larger.
    #[inline]
    pub const fn max(&self) -> T {
        *self.ends()[1]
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
}

/// For this project's own crates.
#[doc(hidden)]
impl<T: Real> Profile<T> {
    /// Whether the range is a true bound.
    #[inline(always)]
    pub const fn is_known(&self) -> bool {
        self.doubt.is_none()
    }

    /// The true bounds, which may be infinite.
    #[inline(always)]
    pub fn bounds(&self) -> [T; 2] {
        self.doubt.map_or([self.min, self.max], |doubt| doubt.bounds)
    }

    /// Whether the range is a mere guess, which a clamp's ends replace.
    #[inline(always)]
    pub fn is_guessed(&self) -> bool {
        self.doubt.is_some_and(|doubt| doubt.is_guessed)
    }

    /// The same figures, for values of which only these bounds are certain. NaN stands for no bound.
    #[inline]
    #[must_use]
    pub fn with_bounds(self, [min, max]: [T; 2], is_guessed: bool) -> Self {
        let bounds = if min <= max { [min, max] } else { [-T::INFINITY, T::INFINITY] };
        let is_known = self.min <= bounds[0] && bounds[1] <= self.max;
        Self {
            doubt: (!is_known).then_some(Doubt { bounds, is_guessed, is_lacking: false }),
            ..self
        }
    }

    /// Whether there is no range for a link to rely on.
    #[inline(always)]
    pub fn lacks_range(&self) -> bool {
        self.doubt.is_some_and(|doubt| doubt.is_lacking)
    }

    /// The same profile, with or without leave to rely on a range that is not known.
    #[inline(always)]
    #[must_use]
    pub fn lacking_range(self, is_lacking: bool) -> Self {
        Self { doubt: self.doubt.map(|doubt| Doubt { is_lacking, ..doubt }), ..self }
    }

    /// Whether some range in the chain nears the largest float, so that even NaN may come from overflow.
    #[inline(always)]
    pub const fn may_overflow(&self) -> bool {
        self.may_overflow
    }

    /// Whether a pole or a closure in the chain may rightly give infinity.
    #[inline(always)]
    pub const fn has_poles(&self) -> bool {
        self.has_poles
    }

    /// The same figures, for values that may overflow if this says so.
    #[inline(always)]
    #[must_use]
    pub fn overflowing_if(self, may_overflow: bool) -> Self {
        Self { may_overflow: self.may_overflow || may_overflow, ..self }
    }

    /// The same figures, with or without poles.
    #[inline(always)]
    #[must_use]
    pub fn with_poles(self, has_poles: bool) -> Self {
        Self { has_poles, ..self }
    }

    /// The same figures, for values that are worked out from those of `sources`.
    #[inline(always)]
    #[must_use]
    pub fn after(self, sources: &[Self]) -> Self {
        // A link's sums and differences can be some times as large as its values.
        let room = T::from_f32(1024.0);
        let fits = (self.min * room).is_finite() && (self.max * room).is_finite();
        self.overflowing_if(!fits || sources.iter().any(Self::may_overflow))
            .with_poles(self.has_poles || sources.iter().any(Self::has_poles))
    }

    /// The same profile, whose ends are those that are guessed if it has none.
    #[inline(always)]
    #[must_use]
    pub fn assumed(self) -> Self {
        self.lacking_range(false)
    }
}

impl<T: Real> Default for Profile<T> {
    /// What a closure is taken to be: uniform on [−1, 1].
    #[inline]
    fn default() -> Self {
        let doubt =
            Doubt { bounds: [-T::INFINITY, T::INFINITY], is_guessed: false, is_lacking: false };
        Self { doubt: Some(doubt), has_poles: true, ..Self::uniform(-T::ONE, T::ONE) }
    }
}
