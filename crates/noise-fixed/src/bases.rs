//! Perlin and value noise.

use crate::Noise;
use crate::lattice::{self, Kernel, Patch, gradients, hash};
use crate::output::{high_half, stretched};
use crate::window::{Layout, Window};

/// Gradient noise (Ken Perlin, 1985), in 1 to 3 dimensions: even bumps about a cell wide.
///
/// Each lattice point has a slope in one of 64 evenly spread directions, and neighbours are blended by
/// 3t² − 2t³. The lattice lies between whole coordinates, where the noise would otherwise be 0.
///
/// The blend v is scaled so that its worst case is ±1, but it seldom comes near. So that the output uses
/// its range, it is v·(3 − v²)/2, with v first multiplied by ∛2 in 3-D. Its deviation is 0.40, 0.41 and
/// 0.37 in 1, 2 and 3 dimensions, and it lies within 16 steps of the same formula in `f64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Perlin {
    key: u32,
}

/// A random value at each lattice point, blended by 3t² − 2t³, in 1 to 3 dimensions.
///
/// It is cheaper than [`Perlin`] noise and drifts further, but in the plane its square cells show. Its
/// deviation is 0.50, 0.43 and 0.37 in 1, 2 and 3 dimensions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Value {
    key: u32,
}

impl Kernel for Perlin {
    #[inline(always)]
    fn recalled<const D: usize>(corner: Patch) -> Patch {
        if D < 3 { Patch { height: 0, ..corner } } else { corner }
    }

    #[inline(always)]
    fn corner<const D: usize>(hash: u32) -> Patch {
        Patch { height: 0, slopes: gradients::pick::<D>(hash) }
    }

    #[inline(always)]
    fn finish<const D: usize>(height: i32) -> i16 {
        if D < 3 {
            return stretched(height);
        }
        // 3/∛4, less the two steps that keep the peak under 2³¹.
        const SLOPE: i32 = 61_926;
        high_half(2 * height * (SLOPE - ((height * height) >> 15)))
    }
}

impl Kernel for Value {
    #[inline(always)]
    fn recalled<const D: usize>(corner: Patch) -> Patch {
        Patch { slopes: [0; 3], ..corner }
    }

    #[inline(always)]
    fn corner<const D: usize>(hash: u32) -> Patch {
        Patch { height: hash.cast_signed() >> 16, slopes: [0; 3] }
    }

    #[inline(always)]
    #[expect(clippy::cast_possible_truncation, reason = "a blend lies between its corners")]
    fn finish<const D: usize>(height: i32) -> i16 {
        height as i16
    }
}

macro_rules! bases {
    ($($basis:ident salted $salt:literal),*) => {$(
        impl $basis {
            /// The noise of a seed. Neighbouring seeds are unrelated.
            pub const fn new(seed: u32) -> Self {
                Self { key: hash::mix(seed.wrapping_add($salt)) }
            }
        }
        bases!($basis in 1, 2, 3);
    )*};
    ($basis:ident in $($dimensions:literal),*) => {$(
        impl Noise<$dimensions> for $basis {
            #[inline]
            fn sample(&self, point: [u32; $dimensions]) -> i16 {
                lattice::point::sample::<Self, _>(self.key, point)
            }

            #[inline]
            fn fill(&self, origin: [u32; $dimensions], step: u32, width: usize, out: &mut [i16]) {
                self.fill_window(Window::grid(origin, step, width, out));
            }

            #[inline]
            fn join_into(&self, window: Window<$dimensions, impl Layout>, join: impl Fn(i16, i16) -> i16) {
                Layout::join_lattice::<Self, _>(self.key, window, join);
            }
        }
    )*};
}
bases!(Perlin salted 0x243f_6a88, Value salted 0x85a3_08d3);
