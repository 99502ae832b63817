//! Where the rows of a band lie in each layer's lattice. Every block of the band uses the same lists.

use noise_core::machinery::{ArrayVec, Step, Steps, append};
use noise_math::Real;
use noise_math::lanes::{Lanes, MOST_LANES, Simd, one};

use super::{KEPT, KEPT_ROWS, LATTICE_ROWS, Lattices};
use crate::bases::hash::Hash;

/// A row needs two lattice rows at most, and only a layer's last segment has room for two more.
const SEGMENTS: usize = 2 * KEPT_ROWS / (LATTICE_ROWS - 1) + KEPT;

/// The lists of all layers.
pub(super) struct BandPlan<'a, T> {
    /// Each row's place t in its cell, and the fade of that.
    pub(super) places: [&'a mut ArrayVec<T, KEPT_ROWS>; 2],
    pub(super) runs: &'a mut ArrayVec<Run, KEPT_ROWS>,
    /// The hash of each lattice row.
    pub(super) hashes: &'a mut ArrayVec<u32, { 2 * KEPT_ROWS }>,
    pub(super) segments: &'a mut ArrayVec<Segment<T>, SEGMENTS>,
}

/// The rows in one cell. They begin where the run before ends.
#[derive(Clone, Copy)]
pub(super) struct Run {
    /// Which of its segment's lattice rows lies before it.
    pub(super) lattice_row: u16,
    pub(super) end: u16,
}

/// The runs of a layer, or as many of them as a full block has room for the lattice rows of.
#[derive(Clone, Copy)]
pub(super) struct Segment<T> {
    pub(super) step: Step<T>,
    pub(super) layer: u8,
    pub(super) first_row: u16,
    /// Where its layer's places begin.
    pub(super) places: u16,
    /// Where its runs and its hashes begin, and how many there are.
    runs: [u16; 2],
    hashes: [u16; 2],
    /// Whether it has all of its layer's rows, in runs so long that it gains by being summed with others.
    pub(super) may_group: bool,
    /// Whether its layer begins the sum, or ends it.
    pub(super) is_first: bool,
    pub(super) is_last: bool,
}

impl<T> Segment<T> {
    #[inline(always)]
    pub(super) fn runs<'a>(&self, all: &'a [Run]) -> &'a [Run] {
        &all[self.runs[0].into()..usize::from(self.runs[0]) + usize::from(self.runs[1])]
    }

    #[inline(always)]
    pub(super) fn hashes<'a>(&self, all: &'a [u32]) -> &'a [u32] {
        &all[self.hashes[0].into()..usize::from(self.hashes[0]) + self.lattice_rows()]
    }

    #[inline(always)]
    pub(super) fn lattice_rows(&self) -> usize {
        self.hashes[1].into()
    }

    /// The next segment of its layer, with no runs yet.
    #[inline(always)]
    fn following(self, first_row: u16) -> Self {
        let after = |[first, count]: [u16; 2]| [first + count, 0];
        Self { first_row, runs: after(self.runs), hashes: after(self.hashes), ..self }
    }
}

/// How many of these segments there is room for the lattice rows of, in a block of so many column vectors.
#[inline(always)]
pub(super) fn that_fit<T>(segments: &[Segment<T>], vectors: usize, room: usize) -> usize {
    let mut wanted = 0;
    let overflows = |segment: &Segment<T>| {
        wanted += segment.lattice_rows() * vectors;
        wanted > room
    };
    segments.iter().position(overflows).unwrap_or(segments.len())
}

impl<T: Real> BandPlan<'_, T> {
    /// Lists the rows at these y for some layers, which follow `earlier` others of `all`.
    #[inline(always)]
    pub(super) fn list<S: Simd<Real = T>, const D: usize, const SLOPED: bool, H: Hash>(
        &mut self,
        lattices: &Lattices<'_, S, D, SLOPED, H>,
        band: &[T],
        (earlier, all): (usize, usize),
        steps: &mut Steps<T>,
    ) {
        let Self { places: [ts, fades], runs, hashes, segments } = self;
        ts.clear();
        fades.clear();
        runs.clear();
        hashes.clear();
        segments.clear();
        // NaN lies in no cell, so it ends the last run.
        let (mut tail, last) = ([T::NAN; MOST_LANES + 1], (band.len() - 1) / S::LEN * S::LEN);
        tail[..band.len() - last].copy_from_slice(&band[last..]);
        for (layer, setup) in lattices.setups.iter().enumerate() {
            let mut segment = Segment {
                step: steps.next(setup.octave.share),
                layer: layer as u8,
                first_row: 0,
                places: ts.len() as u16,
                runs: [runs.len() as u16, 0],
                hashes: [hashes.len() as u16, 0],
                may_group: false,
                is_first: earlier + layer == 0,
                is_last: earlier + layer + 1 == all,
            };
            let (cell, mut row, mut end, mut last_hash) = (lattices.cell(layer), 0, 0, u64::MAX);
            while row < band.len() {
                let ys = if row < last { &band[row..] } else { &tail };
                let span = cell.span(1, Lanes::load(ys));
                append(ts, &span.t.to_array()[..S::LEN]);
                append(fades, &span.mix.weights[1].to_array()[..S::LEN]);
                let (next, _) = cell.locate(1, Lanes::load(&ys[1..]));
                let in_band = !(!0 << (band.len() - row).min(S::LEN));
                let mut ends = (!span.cell.eq(next)).bits() & in_band;
                let sides =
                    [span.lines[0].carried().to_array(), span.lines[1].carried().to_array()];
                while ends != 0 {
                    if segment.lattice_rows() + 2 > LATTICE_ROWS {
                        segments.push(segment);
                        (segment, last_hash) = (segment.following(end), u64::MAX);
                    }
                    let lane = ends.trailing_zeros() as usize % S::LEN;
                    let hash = |side: usize| one(sides[side][lane]).to_words().get();
                    // The far side of one cell is most often the near side of the next.
                    if u64::from(hash(0)) != last_hash {
                        hashes.push(hash(0));
                        segment.hashes[1] += 1;
                    }
                    hashes.push(hash(1));
                    (end, last_hash) = ((row + lane + 1) as u16, hash(1).into());
                    runs.push(Run { lattice_row: segment.hashes[1] - 1, end });
                    (segment.hashes[1], segment.runs[1]) =
                        (segment.hashes[1] + 1, segment.runs[1] + 1);
                    ends &= ends - 1;
                }
                row += S::LEN;
            }
            let may_group = segment.first_row == 0 && segment.runs[1] <= 2 + end / 8;
            segments.push(Segment { may_group, ..segment });
        }
    }
}
