//! Octaves laid out for loading into vectors.

use noise_math::Real;
use noise_math::lanes::{self, Job, Lanes, One, Simd, Words, unrolled};

use super::ArrayVec;

/// One layer of a basis, with all that depends only on the layer worked out.
#[derive(Clone, Copy, Debug, Default)]
pub struct Octave<T> {
    /// Cells per unit of the caller's coordinates.
    pub frequency: [T; 4],
    /// The hash's key on each axis.
    pub keys: [u32; 4],
    /// The factor on the formula's value.
    pub height: T,
    /// Its factor in a fold that is not plain.
    pub share: T,
    /// For an [`Engine`](super::Engine): its period in cells on each axis, or 0.
    pub cells: [T; 4],
}

/// Octaves in a [`Quad`].
pub const QUAD: usize = 4;

/// Four octaves. So many fill a vector that every caller can write in one step: a wide load would
/// wait for several narrow stores.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(not(target_os = "none"), repr(align(16)))]
pub struct Quad<T> {
    /// By axis.
    pub frequency: [[T; QUAD]; 4],
    /// Words, carried as floats.
    pub keys: [[T; QUAD]; 4],
    /// Each one's [`Octave::height`].
    pub heights: [T; QUAD],
    /// Each one's [`Octave::share`].
    pub shares: [T; QUAD],
}

impl<T: Real> Quad<T> {
    /// Lays out octaves, and says whether any has a period. If so, as many quads again follow, whose
    /// frequencies are the periods. Spare places repeat the last.
    #[inline(always)]
    pub(super) fn extend<const D: usize, const N: usize>(
        quads: &mut ArrayVec<Self, N>,
        octaves: &[Octave<T>],
    ) -> bool {
        let has_periods = octaves.iter().any(|octave| octave.cells != [T::ZERO; 4]);
        let carried = |key: u32| Words::<One<T>>::splat(key).carried().get();
        for is_of_periods in [false, true].into_iter().take(1 + usize::from(has_periods)) {
            for some in octaves.chunks(QUAD) {
                let (mut quad, four) =
                    (Self::default(), [0, 1, 2, 3].map(|index| &some[index.min(some.len() - 1)]));
                unrolled!(axis < D => {
                    write_wide(&mut quad.frequency[axis], four.map(|it| if is_of_periods { it.cells[axis] } else { it.frequency[axis] }));
                });
                unrolled!(axis < if D > 1 { D } else { 2 } => { write_wide(&mut quad.keys[axis], four.map(|it| carried(it.keys[axis]))); });
                write_wide(&mut quad.heights, four.map(|it| it.height));
                write_wide(&mut quad.shares, four.map(|it| it.share));
                quads.push(quad);
            }
        }
        has_periods
    }
}

/// Stores values as the narrowest vectors, which need no dispatch.
#[inline(always)]
fn write_wide<T: Real>(to: &mut [T; QUAD], values: [T; QUAD]) {
    lanes::run(Write(to, values));
}

struct Write<'a, T>(&'a mut [T; QUAD], [T; QUAD]);

impl<T: Real> Job<T> for Write<'_, T> {
    type Output = ();
    const COMPUTES: bool = false;
    const DISPATCHES: bool = false;
    const AVX512: bool = false;

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) {
        if const { S::LEN * size_of::<T>() == 16 } {
            unrolled!(part < QUAD / S::LEN => {
                Lanes::<S>::load(&self.1[part * S::LEN..]).store(&mut self.0[part * S::LEN..]);
            });
        } else {
            *self.0 = self.1;
        }
    }
}
