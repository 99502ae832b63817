//! Octaves laid out for loading into vectors.

use noise_math::Real;
use noise_math::lanes::{self, Job, Lanes, One, Simd, Words, unit};

use super::formula::{OctaveLanes, unrolled};
use super::{ArrayVec, Octave};

/// Octaves in a [`Quad`].
pub const QUAD: usize = 4;

/// Four octaves. So many fill a vector that every caller can write in one step: a wide load would
/// wait for several narrow stores.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(not(target_os = "none"), repr(align(16)))]
pub struct Quad<T> {
    frequency: [[T; QUAD]; 4],
    /// Words, carried as floats.
    keys: [[T; QUAD]; 4],
    heights: [T; QUAD],
    pub(super) shares: [T; QUAD],
}

impl<T: Real> Quad<T> {
    /// Lays out octaves that have `D` dimensions.
    #[inline(always)]
    pub fn new<const D: usize>([a, b, c, d]: [&Octave<T>; QUAD]) -> Self {
        let mut quad = Self::default();
        let carried = |key: u32| Words::<One<T>>::splat(key).carried().get();
        unrolled!(axis < D => {
            write_wide(&mut quad.frequency[axis], [a.frequency[axis], b.frequency[axis], c.frequency[axis], d.frequency[axis]]);
        });
        unrolled!(axis < if D > 1 { D } else { 2 } => {
            write_wide(&mut quad.keys[axis], [carried(a.keys[axis]), carried(b.keys[axis]), carried(c.keys[axis]), carried(d.keys[axis])]);
        });
        write_wide(&mut quad.heights, [a.height, b.height, c.height, d.height]);
        quad.shares = [a.share, b.share, c.share, d.share];
        quad
    }

    /// Lays out any number of octaves, if there is room. Spare places repeat the last.
    #[inline(always)]
    pub(super) fn extend<const D: usize, const N: usize>(
        quads: &mut ArrayVec<Self, N>,
        octaves: &[Octave<T>],
    ) -> bool {
        let fits = octaves.len() <= QUAD * quads.remaining_capacity();
        for some in octaves.chunks(QUAD).take(if fits { N } else { 0 }) {
            let nth = |index: usize| &some[index.min(some.len() - 1)];
            quads.push(Self::new::<D>([nth(0), nth(1), nth(2), nth(3)]));
        }
        fits
    }

    /// A vector of at most eight octaves, from the one with the index `first` on.
    #[inline(always)]
    pub(super) fn lanes<'a, S: Simd<Real = T>, const D: usize>(
        quads: &[Self],
        first: usize,
    ) -> OctaveLanes<'a, S, D> {
        #[inline(always)]
        fn joined<'a, S: Simd, const D: usize>(
            [low, high]: [&Quad<S::Real>; 2],
            lane: usize,
        ) -> OctaveLanes<'a, S, D> {
            unit!(S, {
                macro_rules! load {
                ($($field:tt)*) => { Lanes::<S>::load(&[low.$($field)*, high.$($field)*].as_flattened()[lane..]) };
            }
                let mut all = OctaveLanes { height: load!(heights), ..Octave::default().lanes() };
                unrolled!(axis < D => { all.frequency[axis] = load!(frequency[axis]); });
                unrolled!(axis < if D > 1 { D } else { 2 } => { all.keys[axis] = load!(keys[axis]).to_words(); });
                all
            })
        }
        let low = &quads[first / QUAD];
        match quads.get(first / QUAD + 1) {
            Some(high) if const { S::LEN > QUAD } => joined([low, high], 0),
            _ => joined([low, low], first % QUAD / S::LEN * S::LEN),
        }
    }
}

/// Stores values as the narrowest vectors, which need no dispatch.
#[inline(always)]
pub(super) fn write_wide<T: Real>(to: &mut [T; QUAD], values: [T; QUAD]) {
    lanes::run_fusing_if(false, Write(to, values));
}

struct Write<'a, T>(&'a mut [T; QUAD], [T; QUAD]);

impl<T: Real> Job<T> for Write<'_, T> {
    type Output = ();
    const COMPUTES: bool = false;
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
