use noise_math::lanes::{Lanes, Simd, unit, unrolled};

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
    /// Each height times the curve at its `t`.
    #[inline(always)]
    pub(super) fn at<S: Simd, const N: usize>(
        self,
        ts: [Lanes<S>; N],
        mut heights: [Lanes<S>; N],
    ) -> [Lanes<S>; N] {
        match self {
            Self::Quintic => {
                unrolled!(axis < N => { heights[axis] = quintic(ts[axis], heights[axis]); })
            }
            Self::Cubic => {
                unrolled!(axis < N => { heights[axis] = cubic(ts[axis], heights[axis]); })
            }
            Self::Linear => unrolled!(axis < N => { heights[axis] = ts[axis] * heights[axis]; }),
        }
        heights
    }

    /// The derivative of [`at`](Self::at).
    #[inline(always)]
    pub(super) fn slope_at<S: Simd>(self, t: Lanes<S>, height: Lanes<S>) -> Lanes<S> {
        unit!(S, {
            let arch = t - t * t;
            match self {
                // The product with 0 keeps a NaN.
                Self::Linear => height + t * Lanes::number(0.0),
                Self::Cubic => arch * (height * Lanes::number(6.0)),
                Self::Quintic => arch * arch * (height * Lanes::number(30.0)),
            }
        })
    }
}

#[inline(always)]
fn quintic<S: Simd>(t: Lanes<S>, height: Lanes<S>) -> Lanes<S> {
    unit!(S, {
        let inner = t * (height * Lanes::number(6.0)) - height * Lanes::number(15.0);
        t * t * t * (height * Lanes::number(10.0) + t * inner)
    })
}

#[inline(always)]
fn cubic<S: Simd>(t: Lanes<S>, height: Lanes<S>) -> Lanes<S> {
    unit!(S, { t * t * (height * Lanes::number(3.0) - t * (height * Lanes::number(2.0))) })
}
