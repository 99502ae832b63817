//! Octaves laid out for loading into vectors.

use noise_math::Real;
use noise_math::lanes::{self, Job, Lanes, One, Simd, Words, unit};

use super::formula::{OctaveLanes, Period, Sided, unrolled};
use super::{ArrayVec, Octave};
use crate::bases::hash::sides::each;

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

    /// Lays a lone octave's axes side by side, and over again to fill the places. They take the room of w.
    pub(super) fn set_lone<const D: usize>(&mut self) {
        for place in 0..QUAD {
            self.frequency[3][place] = self.frequency[place % D][0];
            self.keys[3][place] = self.keys[place % D][0];
        }
    }

    /// Its first octave at a point, once [`set_lone`](Self::set_lone) has laid that out.
    #[inline(always)]
    pub(super) fn lone<S: Simd<Real = T>, const D: usize>(&self, point: [T; 3]) -> Sided<S> {
        Sided {
            point: each(|lane| point[lane % QUAD % D]),
            frequency: each(|lane| self.frequency[3][lane % QUAD]),
            keys: each(|lane| self.keys[3][lane % QUAD]).to_words(),
            height: Lanes::splat(self.heights[0]),
        }
    }

    /// Its first two octaves at a point of the plane.
    #[inline(always)]
    pub(super) fn two<S: Simd<Real = T>>(&self, point: [T; 3]) -> Sided<S> {
        Sided {
            point: each(|lane| point[lane % 2]),
            frequency: each(|lane| self.frequency[lane % 2][lane / QUAD]),
            keys: each(|lane| self.keys[lane % 2][lane / QUAD]).to_words(),
            height: each(|lane| self.heights[lane / QUAD]),
        }
    }

    /// Lays out any number of octaves, if there is room. Spare places repeat the last.
    ///
    /// If any octave has a period, as many quads again follow, whose frequencies are the periods.
    #[inline(always)]
    pub(super) fn extend<const D: usize, const N: usize>(
        quads: &mut ArrayVec<Self, N>,
        octaves: &[Octave<T>],
    ) -> bool {
        let wraps = octaves.iter().any(Octave::wraps);
        let fits = octaves.len().div_ceil(QUAD) << usize::from(wraps) <= quads.remaining_capacity();
        let fours = octaves.chunks(QUAD).take(if fits { N } else { 0 }).map(|some| {
            let nth = |index: usize| &some[index.min(some.len() - 1)];
            [nth(0), nth(1), nth(2), nth(3)]
        });
        for four in fours.clone() {
            quads.push(Self::new::<D>(four));
        }
        for four in fours.take(if wraps { N } else { 0 }) {
            let mut periods = Self::default();
            unrolled!(axis < D => { write_wide(&mut periods.frequency[axis], four.map(|octave| octave.cells[axis])); });
            quads.push(periods);
        }
        fits
    }
}

/// A vector's worth of octaves.
#[derive(Clone, Copy)]
pub(super) struct Bank<'a, S: Simd> {
    quads: [&'a Quad<S::Real>; 4],
    first: usize,
}

macro_rules! load {
    ($bank:ident.$($field:tt)*) => {{
        let [a, b, c, d] = $bank.quads;
        if const { S::LEN > 2 * QUAD } {
            Lanes::<S>::load([a.$($field)*, b.$($field)*, c.$($field)*, d.$($field)*].as_flattened())
        } else {
            Lanes::<S>::load(&[a.$($field)*, b.$($field)*].as_flattened()[$bank.first..])
        }
    }};
}

impl<'a, S: Simd> Bank<'a, S> {
    /// Takes the octaves from the one with the index `first` on.
    #[inline(always)]
    pub(super) fn new(quads: &'a [Quad<S::Real>], first: usize) -> Self {
        let low = &quads[first / QUAD];
        if const { S::LEN > QUAD } {
            let later = |by: usize| quads.get(first / QUAD + by).unwrap_or(low);
            Self { quads: [low, later(1), later(2), later(3)], first: 0 }
        } else {
            Self { quads: [low; 4], first: first % QUAD / S::LEN * S::LEN }
        }
    }

    /// The octaves, without their periods.
    #[inline(always)]
    pub(super) fn lanes<'b, const D: usize>(self) -> OctaveLanes<'b, S, D> {
        unit!(S, {
            let mut all = OctaveLanes { height: load!(self.heights), ..Octave::default().lanes() };
            unrolled!(axis < D => { all.frequency[axis] = load!(self.frequency[axis]); });
            unrolled!(axis < if D > 1 { D } else { 2 } => { all.keys[axis] = load!(self.keys[axis]).to_words(); });
            all
        })
    }

    /// Their factors in a fold.
    #[inline(always)]
    pub(super) fn shares(self) -> Lanes<S> {
        load!(self.shares)
    }

    /// The periods, if these are [their quads](Quad::extend).
    #[inline(always)]
    pub(super) fn periods<const D: usize>(self) -> Period<Lanes<S>, D> {
        unit!(S, {
            let (zero, one) = (Lanes::number(0.0), Lanes::number(1.0));
            let mut periods = [[zero; 2]; D];
            unrolled!(axis < D => {
                let cells = load!(self.frequency[axis]);
                periods[axis] = [cells, cells.eq(zero).select(zero, one / cells)];
            });
            periods
        })
    }
}

/// Stores values as the narrowest vectors, which need no dispatch.
#[inline(always)]
fn write_wide<T: Real>(to: &mut [T; QUAD], values: [T; QUAD]) {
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
