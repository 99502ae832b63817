//! Octaves laid out for loading into vectors.

use noise_math::Real;
use noise_math::lanes::{self, Job, Lanes, One, Simd, Words, unit};

use super::formula::{OctaveLanes, Period, unrolled};
use super::{ArrayVec, Octave};

/// Octaves in a [`Quad`].
pub(super) const QUAD: usize = 4;

/// Four octaves. So many fill a vector that every caller can write in one step: a wide load would
/// wait for several narrow stores.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(not(target_os = "none"), repr(align(16)))]
pub(super) struct Quad<T> {
    frequency: [[T; QUAD]; 4],
    /// Words, carried as floats.
    keys: [[T; QUAD]; 4],
    heights: [T; QUAD],
    shares: [T; QUAD],
}

/// One field of a vector's worth of octaves, from the one with the index `$first` on.
macro_rules! load {
    ($quads:ident, $first:ident, $($field:tt)*) => {{
        let low = &$quads[$first / QUAD];
        let nth = |later: usize| $quads.get($first / QUAD + later).unwrap_or(low).$($field)*;
        if const { S::LEN > 2 * QUAD } {
            Lanes::<S>::load([nth(0), nth(1), nth(2), nth(3)].as_flattened())
        } else if const { S::LEN > QUAD } {
            Lanes::<S>::load([nth(0), nth(1)].as_flattened())
        } else {
            Lanes::<S>::load(&low.$($field)*[$first % QUAD / S::LEN * S::LEN..])
        }
    }};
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

    /// The octaves from the one with the index `first` on, without their periods, and their shares.
    #[inline(always)]
    pub(super) fn load<'a, S: Simd<Real = T>, const D: usize>(
        quads: &[Self],
        first: usize,
    ) -> (OctaveLanes<'a, S, D>, Lanes<S>) {
        let mut all =
            OctaveLanes { height: load!(quads, first, heights), ..Octave::default().lanes() };
        unrolled!(axis < D => { all.frequency[axis] = load!(quads, first, frequency[axis]); });
        unrolled!(axis < if D > 1 { D } else { 2 } => { all.keys[axis] = load!(quads, first, keys[axis]).to_words(); });
        (all, load!(quads, first, shares))
    }

    /// Their periods, from the quads of those.
    #[inline(always)]
    pub(super) fn load_periods<S: Simd<Real = T>, const D: usize>(
        quads: &[Self],
        first: usize,
    ) -> Period<Lanes<S>, D> {
        unit!(S, {
            let (zero, one) = (Lanes::number(0.0), Lanes::number(1.0));
            let mut periods = [[zero; 2]; D];
            unrolled!(axis < D => {
                let cells = load!(quads, first, frequency[axis]);
                periods[axis] = [cells, cells.eq(zero).select(zero, one / cells)];
            });
            periods
        })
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
