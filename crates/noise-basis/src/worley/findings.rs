//! What a search keeps of the cells that it has seen, for each of `L` points.

use noise_math::Real;

use super::WorleyOutput;
use super::measure::Measure;

pub(super) trait Findings<T: Real, const D: usize, const L: usize> {
    fn new() -> Self;
    /// Begins a point. `poison` is 0, or NaN if the point is not finite.
    fn begin(&mut self, lane: usize, poison: T);
    fn consider(&mut self, lane: usize, key: T, hash: u32, offset: [T; D]);
    /// No feature with a larger key matters.
    fn horizon(&self, lane: usize) -> T;
    fn values(&self, measure: &Measure<T, D>, output: WorleyOutput) -> [T; L];
}

/// The least key, and the second least if `SECOND`.
pub(super) struct Distances<T, const L: usize, const SECOND: bool> {
    keys: [[T; L]; 2],
}

impl<T: Real, const D: usize, const L: usize, const SECOND: bool> Findings<T, D, L>
    for Distances<T, L, SECOND>
{
    #[inline(always)]
    fn new() -> Self {
        Self { keys: [[T::ZERO; L]; 2] }
    }

    #[inline(always)]
    fn begin(&mut self, lane: usize, poison: T) {
        (self.keys[0][lane], self.keys[1][lane]) = (T::INFINITY + poison, T::INFINITY + poison);
    }

    #[inline(always)]
    fn consider(&mut self, lane: usize, key: T, _hash: u32, _offset: [T; D]) {
        if SECOND {
            self.keys[1][lane] = key.greater(self.keys[0][lane]).lesser(self.keys[1][lane]);
        }
        self.keys[0][lane] = key.lesser_size(self.keys[0][lane]);
    }

    #[inline(always)]
    fn horizon(&self, lane: usize) -> T {
        self.keys[usize::from(SECOND)][lane]
    }

    #[inline(always)]
    fn values(&self, measure: &Measure<T, D>, output: WorleyOutput) -> [T; L] {
        let mut values = self.keys[usize::from(SECOND && output != WorleyOutput::F1)];
        for value in &mut values {
            *value = measure.distance(*value);
        }
        if SECOND && output == WorleyOutput::F2MinusF1 {
            for lane in 0..L {
                values[lane] -= measure.distance(self.keys[0][lane]);
            }
        }
        values
    }
}

/// The two nearest features. Of two at the same distance, that with the lesser hash is the nearer.
pub(super) struct Features<T, const D: usize, const L: usize> {
    distances: Distances<T, L, true>,
    hashes: [[u32; L]; 2],
    offsets: [[[T; L]; D]; 2],
}

impl<T: Real, const D: usize, const L: usize> Findings<T, D, L> for Features<T, D, L> {
    #[inline(always)]
    fn new() -> Self {
        Self {
            distances: Findings::<T, D, L>::new(),
            hashes: [[0; L]; 2],
            offsets: [[[T::ZERO; L]; D]; 2],
        }
    }

    #[inline(always)]
    fn begin(&mut self, lane: usize, poison: T) {
        Findings::<T, D, L>::begin(&mut self.distances, lane, poison);
    }

    #[inline(always)]
    fn consider(&mut self, lane: usize, key: T, hash: u32, offset: [T; D]) {
        let mut beats = [false; 2];
        for place in 0..2 {
            let held = self.distances.keys[place][lane];
            beats[place] = (key < held) | ((key == held) & (hash < self.hashes[place][lane]));
        }
        [self.hashes[0][lane], self.hashes[1][lane]] =
            insert(beats, hash, [self.hashes[0][lane], self.hashes[1][lane]]);
        for axis in 0..D {
            let held = [self.offsets[0][axis][lane], self.offsets[1][axis][lane]];
            [self.offsets[0][axis][lane], self.offsets[1][axis][lane]] =
                insert(beats, offset[axis], held);
        }
        self.distances.consider(lane, key, hash, offset);
    }

    #[inline(always)]
    fn horizon(&self, lane: usize) -> T {
        self.distances.keys[1][lane]
    }

    #[inline(always)]
    fn values(&self, measure: &Measure<T, D>, output: WorleyOutput) -> [T; L] {
        if output != WorleyOutput::Cell {
            return self.distances.values(measure, output);
        }
        let mut values = [T::ZERO; L];
        for lane in 0..L {
            values[lane] = measure.cell_value(self.hashes[0][lane]) + self.poison(lane);
        }
        values
    }
}

/// The best two, after a newcomer that beats those marked.
#[inline(always)]
fn insert<V: Copy>(beats: [bool; 2], newcomer: V, [first, second]: [V; 2]) -> [V; 2] {
    use core::hint::select_unpredictable as select;
    [select(beats[0], newcomer, first), select(beats[0], first, select(beats[1], newcomer, second))]
}

impl<T: Real, const D: usize, const L: usize> Features<T, D, L> {
    /// 0, or NaN if the point is not finite.
    #[inline(always)]
    fn poison(&self, lane: usize) -> T {
        self.distances.keys[0][lane] * T::ZERO
    }

    pub(super) fn gradient(
        &self,
        measure: &Measure<T, D>,
        output: WorleyOutput,
        lane: usize,
    ) -> [T; D] {
        let [first, second] = [0, 1].map(|place| {
            measure.gradient(
                self.distances.keys[place][lane],
                core::array::from_fn(|axis| self.offsets[place][axis][lane]),
            )
        });
        core::array::from_fn(|axis| {
            let slope = match output {
                WorleyOutput::F1 => first[axis],
                WorleyOutput::F2 => second[axis],
                WorleyOutput::F2MinusF1 => second[axis] - first[axis],
                WorleyOutput::Cell => T::ZERO,
            };
            slope + self.poison(lane)
        })
    }
}
