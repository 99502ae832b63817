use noise_math::lanes::{Lanes, Simd};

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
    /// `height` times the curve at `t`.
    #[inline(always)]
    pub(super) fn at<S: Simd>(self, t: Lanes<S>, height: Lanes<S>) -> Lanes<S> {
        let number = Lanes::number;
        match self {
            Self::Linear => t * height,
            Self::Cubic => t * t * (height * number(3.0) - t * (height * number(2.0))),
            Self::Quintic => {
                let inner = t * (height * number(6.0)) - height * number(15.0);
                t * t * t * (height * number(10.0) + t * inner)
            }
        }
    }

    /// The derivative of [`at`](Self::at).
    #[inline(always)]
    pub(super) fn slope_at<S: Simd>(self, t: Lanes<S>, height: Lanes<S>) -> Lanes<S> {
        let arch = t - t * t;
        match self {
            // The product with 0 keeps a NaN.
            Self::Linear => height + t * Lanes::number(0.0),
            Self::Cubic => arch * (height * Lanes::number(6.0)),
            Self::Quintic => arch * arch * (height * Lanes::number(30.0)),
        }
    }
}
