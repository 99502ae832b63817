use noise_math::Real;

/// The curve by which a cell blends from one side to the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fade {
    /// t. The slope jumps at cell borders.
    Linear,
    /// 3t² − 2t³. The slope is continuous.
    Cubic,
    /// 6t⁵ − 15t⁴ + 10t³. The curvature is continuous too, so lighting shows no creases.
    Quintic,
}

impl Fade {
    /// The default of Perlin noise if `sloped`, and otherwise of value noise.
    #[inline(always)]
    pub(super) const fn usual(sloped: bool) -> Self {
        if sloped { Self::Quintic } else { Self::Cubic }
    }

    /// `height` times the curve at `t`. Selections rather than branches let one loop serve all fades.
    #[inline(always)]
    pub(super) fn at<T: Real>(self, t: T, height: T) -> T {
        let times = |factor: f32| height * T::from_f32(factor);
        let quintic = t * t * t * (times(10.0) + t * (t * times(6.0) - times(15.0)));
        let cubic = t * t * (times(3.0) - t * times(2.0));
        self.choose(t * height, cubic, quintic)
    }

    /// The derivative of [`at`](Self::at).
    #[inline(always)]
    pub(super) fn slope_at<T: Real>(self, t: T, height: T) -> T {
        let arch = t - t * t;
        // The product with 0 keeps a NaN.
        self.choose(
            height + t * T::ZERO,
            arch * (height * T::from_f32(6.0)),
            arch * arch * (height * T::from_f32(30.0)),
        )
    }

    #[inline(always)]
    fn choose<T>(self, linear: T, cubic: T, quintic: T) -> T {
        let curved = core::hint::select_unpredictable(self == Self::Cubic, cubic, quintic);
        core::hint::select_unpredictable(self == Self::Linear, linear, curved)
    }
}
