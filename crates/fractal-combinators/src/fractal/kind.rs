//! The ways of joining octaves.
//!
//! Every fractal is Σ aₖ·wₖ·f(bₖ), with w₀ = 1 and wₖ₊₁ = wₖ·g(bₖ). Here bₖ is the octave's value
//! less the source's mean, scaled to lie in [−1, 1]; fBm alone takes the value as it is.

use noise_basis::Real;

/// How a [`Fractal`](crate::Fractal) joins its octaves. The trait is sealed.
pub trait Kind: Formula {}

impl<K: Formula> Kind for K {}

pub(super) use sealed::Formula;

mod sealed {
    use super::Real;

    pub trait Formula {
        /// Whether f(b) = b and g = 1, so that the source can sum the octaves itself.
        const LINEAR: bool = false;
        /// Whether f(b) = (1 − |b|)² and g = 1, which some sources can sum on a grid.
        const RIDGED: bool = false;
        /// Whether g is not 1.
        const CASCADES: bool = false;
        /// The least and most that f can be.
        const SHAPE_RANGE: [f32; 2] = [0.0, 1.0];

        /// f(b) and its derivative.
        fn shape<T: Real>(b: T) -> [T; 2];

        /// The mean and standard deviation of f, from the mean of |b| and of b². The mean is exact.
        fn shape_moments<T: Real>(absolute: T, square: T) -> [T; 2];

        /// g(b) and its derivative, in an octave of weight `a`.
        #[inline(always)]
        fn carry<T: Real>(_b: T, _a: T) -> [T; 2] {
            [T::ONE, T::ZERO]
        }

        /// The mean of g, and the most it can be.
        #[inline(always)]
        fn carry_mean_and_max<T: Real>(_absolute: T, _square: T, _a: T) -> [T; 2] {
            [T::ONE; 2]
        }
    }
}

/// The standard deviation of |b|.
#[inline(always)]
fn folded_deviation<T: Real>(absolute: T, square: T) -> T {
    (square - absolute * absolute).greater(T::ZERO).sqrt()
}

/// The kind of [`fbm`](crate::Compose::fbm).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Additive {}

impl Formula for Additive {
    const LINEAR: bool = true;
    const SHAPE_RANGE: [f32; 2] = [-1.0, 1.0];

    #[inline(always)]
    fn shape<T: Real>(b: T) -> [T; 2] {
        [b, T::ONE]
    }

    #[inline(always)]
    fn shape_moments<T: Real>(_absolute: T, square: T) -> [T; 2] {
        [T::ZERO, square.sqrt()]
    }
}

/// The kind of [`turbulence`](crate::Compose::turbulence).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turbulence {}

impl Formula for Turbulence {
    #[inline(always)]
    fn shape<T: Real>(b: T) -> [T; 2] {
        [b.abs(), T::ONE.copysign(b)]
    }

    #[inline(always)]
    fn shape_moments<T: Real>(absolute: T, square: T) -> [T; 2] {
        [absolute, folded_deviation(absolute, square)]
    }
}

/// The kind of [`ridged`](crate::Compose::ridged).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ridged {}

impl Formula for Ridged {
    const RIDGED: bool = true;

    #[inline(always)]
    fn shape<T: Real>(b: T) -> [T; 2] {
        let ridge = T::ONE - b.abs();
        [ridge * ridge, -(ridge + ridge) * T::ONE.copysign(b)]
    }

    #[inline(always)]
    fn shape_moments<T: Real>(absolute: T, square: T) -> [T; 2] {
        let ridge = T::ONE - absolute;
        [(ridge - absolute) + square, (ridge + ridge) * folded_deviation(absolute, square)]
    }
}

/// The kind of [`ridged_cascade`](crate::Compose::ridged_cascade).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RidgedCascade {}

impl Formula for RidgedCascade {
    const CASCADES: bool = true;

    #[inline(always)]
    fn shape<T: Real>(b: T) -> [T; 2] {
        Ridged::shape(b)
    }

    #[inline(always)]
    fn shape_moments<T: Real>(absolute: T, square: T) -> [T; 2] {
        Ridged::shape_moments(absolute, square)
    }

    /// Only a source that breaks its declared range can meet the limit of 1.
    #[inline(always)]
    fn carry<T: Real>(b: T, _a: T) -> [T; 2] {
        let [ridge, slope] = Ridged::shape(b);
        if ridge > T::ONE { [T::ONE, T::ZERO] } else { [ridge, slope] }
    }

    #[inline(always)]
    fn carry_mean_and_max<T: Real>(absolute: T, square: T, _a: T) -> [T; 2] {
        [Ridged::shape_moments(absolute, square)[0], T::ONE]
    }
}

/// The kind of [`hybrid`](crate::Compose::hybrid).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hybrid {}

impl Formula for Hybrid {
    const CASCADES: bool = true;
    const SHAPE_RANGE: [f32; 2] = Additive::SHAPE_RANGE;

    #[inline(always)]
    fn shape<T: Real>(b: T) -> [T; 2] {
        Additive::shape(b)
    }

    #[inline(always)]
    fn shape_moments<T: Real>(absolute: T, square: T) -> [T; 2] {
        Additive::shape_moments(absolute, square)
    }

    #[inline(always)]
    fn carry<T: Real>(b: T, _a: T) -> [T; 2] {
        [(T::ONE + b.abs()) * T::HALF, T::HALF.copysign(b)]
    }

    #[inline(always)]
    fn carry_mean_and_max<T: Real>(absolute: T, _square: T, _a: T) -> [T; 2] {
        [(T::ONE + absolute) * T::HALF, T::ONE]
    }
}

/// The kind of [`multifractal`](crate::Compose::multifractal).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Multifractal {}

/// The product Π(1 + aₖbₖ/2) − 1, as the sum of what each factor adds to it.
impl Formula for Multifractal {
    const CASCADES: bool = true;
    const SHAPE_RANGE: [f32; 2] = [-0.5, 0.5];

    #[inline(always)]
    fn shape<T: Real>(b: T) -> [T; 2] {
        [b * T::HALF, T::HALF]
    }

    #[inline(always)]
    fn shape_moments<T: Real>(_absolute: T, square: T) -> [T; 2] {
        [T::ZERO, square.sqrt() * T::HALF]
    }

    #[inline(always)]
    fn carry<T: Real>(b: T, a: T) -> [T; 2] {
        [T::ONE + a * T::HALF * b, a * T::HALF]
    }

    #[inline(always)]
    fn carry_mean_and_max<T: Real>(_absolute: T, _square: T, a: T) -> [T; 2] {
        [T::ONE, T::ONE + a * T::HALF]
    }
}
