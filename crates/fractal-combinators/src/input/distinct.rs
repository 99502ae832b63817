//! Sampling a noise once at each distinct point of a list, in which equal points come in runs.

use noise_core::Real;
use noise_core::machinery::ArrayVec;
use noise_math::array::from_fn;
use noise_math::lanes::{self, Job, Lanes, Simd};

use crate::link::slices::view;

/// With more runs than this, or than a third of the points, all are sampled.
const MOST_RUNS: usize = 1400;
/// Places in the table of points that have been met. One that is displaced is only sampled again.
const PLACES: usize = 512;

/// Where each run begins, and the index of its point among the distinct ones.
type Runs = ArrayVec<[u16; 2], MOST_RUNS>;
type Sampler<'a, T, const D: usize> = dyn Fn([&[T]; D], &mut [T]) + 'a;

/// Writes the value at each of fewer than 2¹⁶ points, which it overwrites, as it does `spare`.
#[inline(never)]
pub(super) fn sample_distinct<T: Real, const D: usize>(
    points: &mut [&mut [T]; D],
    spare: [&mut [T]; D],
    out: &mut [T],
    sample: &Sampler<'_, T, D>,
) {
    let runs = &mut Runs::new();
    if out.len() < 64 || !lanes::run(FindRuns { points: &view(points), runs }) {
        return sample(view(points), out);
    }
    let (mut table, mut count) = ([u16::MAX; PLACES], 0);
    for [first, index] in runs.iter_mut() {
        let point: [T; D] = from_fn(|axis| points[axis][usize::from(*first)]);
        let mixed =
            |hash: u32, at: &T| (hash ^ (at.to_f64() as f32).to_bits()).wrapping_mul(0x9E37_79B9);
        let known = &mut table[(point.iter().fold(0, mixed) >> (32 - PLACES.ilog2())) as usize];
        if usize::from(*known) >= count
            || (0..D).any(|axis| spare[axis][usize::from(*known)] != point[axis])
        {
            (0..D).for_each(|axis| spare[axis][count] = point[axis]);
            (*known, count) = (count as u16, count + 1);
        }
        *index = *known;
    }
    let values = &mut points[0][..count];
    sample(from_fn(|axis| &spare[axis][..count]), values);
    lanes::run(FillRuns { runs, values, out });
}

/// Lists the runs of a list that is longer than a vector, and says whether they are few.
struct FindRuns<'a, T> {
    points: &'a [&'a [T]],
    runs: &'a mut Runs,
}

impl<T: Real> Job<T> for FindRuns<'_, T> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) -> bool {
        let (Self { points, runs }, mut done) = (self, 1);
        let len = points[0].len();
        runs.push([0; 2]);
        while done < len {
            let (first, mut starts) = (done.min(len - S::LEN), 0);
            for axis in points {
                starts |=
                    (!Lanes::<S>::load(&axis[first..]).eq(Lanes::load(&axis[first - 1..]))).bits();
            }
            starts >>= done - first;
            if runs.len() + S::LEN > MOST_RUNS.min(2 * S::LEN + done / 3) {
                return false;
            }
            while starts != 0 {
                runs.push([done as u16 + starts.trailing_zeros() as u16, 0]);
                starts &= starts - 1;
            }
            done += S::LEN;
        }
        true
    }
}

struct FillRuns<'a, T> {
    runs: &'a [[u16; 2]],
    values: &'a [T],
    out: &'a mut [T],
}

impl<T: Real> Job<T> for FillRuns<'_, T> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) {
        for (run, &[first, index]) in self.runs.iter().enumerate() {
            let end = self.runs.get(run + 1).map_or(self.out.len(), |next| next[0].into());
            let (value, mut place) =
                (Lanes::<S>::splat(self.values[usize::from(index)]), usize::from(first));
            // What goes past its end is overwritten by the next run.
            while place < end {
                value.store_some(&mut self.out[place..]);
                place += S::LEN;
            }
        }
    }
}
