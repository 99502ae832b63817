//! Joining layers whose values cost so little that the choices in [`Sums::take`] would show.

use core::ops::Range;

use noise_math::Real;
use noise_math::lanes::{Lanes, Simd};

use super::sums::{Stage, Sums, prefetch, write_out};
use crate::machinery::formula::unrolled;
use crate::machinery::widths::pairs;
use crate::machinery::{Fold, Shape, Tally};

/// Rows that share their work. They begin where the run before ends.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    /// What the descent knows it by.
    pub(crate) key: u8,
    pub(crate) end: u8,
}

/// Some runs of one layer.
#[derive(Clone, Copy)]
pub(crate) struct Runs<'a, T> {
    pub(crate) list: &'a [Run],
    /// Two numbers for each row of the band, from which its value follows.
    pub(crate) places: [&'a [T]; 2],
}

impl<T> Runs<'_, T> {
    /// With as many places as a loop has rows, it needs no bounds checks.
    #[inline(always)]
    fn cut(self, rows: usize) -> Self {
        Self { places: [&self.places[0][..rows], &self.places[1][..rows]], ..self }
    }
}

impl<T: Real, S: Simd<Real = T>> Sums<'_, S> {
    /// Takes in runs from some row on, in some repeats. `begin` is given a repeat, counted from
    /// the first of these, and a run's key. It returns what gives the value at each row's places.
    #[inline(always)]
    pub(crate) fn take_runs<V: Fn(T, T) -> Lanes<S>>(
        &mut self,
        runs: &Runs<'_, T>,
        from: (usize, Range<usize>),
        begin: impl Fn(usize, u8) -> V,
    ) {
        let (fold, stage) = (self.fold, self.stage);
        macro_rules! by_stage {
            ($fold:expr) => {
                self.take_by_stage($fold, runs, from, &begin)
            };
        }
        let unscaled = |shape| Fold { shape, rescale: None, ..fold };
        if const { !pairs::<S::Part>() || S::Real::IS_DOUBLE || S::LEN == S::Part::LEN } {
            if fold.shape == Shape::Plain {
                self.take_as((Fold::plain(), stage), runs, from, &begin);
            } else {
                self.take_as((fold, stage), runs, from, &begin);
            }
        } else {
            match (fold.shape, fold.rescale) {
                (Shape::Plain, _) => by_stage!(Fold::plain()),
                (Shape::Turbulence, None) => by_stage!(unscaled(Shape::Turbulence)),
                (Shape::Ridged, None) => by_stage!(unscaled(Shape::Ridged)),
                (Shape::RidgedCascade, None) => by_stage!(unscaled(Shape::RidgedCascade)),
                (Shape::Hybrid, None) => by_stage!(unscaled(Shape::Hybrid)),
                _ => self.take_as((fold, stage), runs, from, &begin),
            }
        }
    }

    #[inline(always)]
    fn take_by_stage<V: Fn(T, T) -> Lanes<S>>(
        &mut self,
        fold: Fold<T>,
        runs: &Runs<'_, T>,
        from: (usize, Range<usize>),
        begin: &impl Fn(usize, u8) -> V,
    ) {
        let stage = |is_first, writes_out| (fold, Stage { is_first, writes_out });
        match (self.stage.is_first, self.stage.writes_out) {
            (false, false) => self.take_as(stage(false, false), runs, from, begin),
            (false, true) => self.take_as(stage(false, true), runs, from, begin),
            (true, writes_out) => self.take_as(stage(true, writes_out), runs, from, begin),
        }
    }

    /// Each call becomes a loop of its own, with no choice about what is constant in its fold and stage.
    #[inline(always)]
    fn take_as<V: Fn(T, T) -> Lanes<S>>(
        &mut self,
        (fold, stage): (Fold<T>, Stage),
        runs: &Runs<'_, T>,
        (first_row, repeats): (usize, Range<usize>),
        begin: &impl Fn(usize, u8) -> V,
    ) {
        // No store can change a local copy, so these stay in registers.
        let Self { step, size: [_, height, depth], strides, gap, ahead, .. } = *self;
        let (totals, carried, out) = (&mut *self.totals, &mut *self.carried, &mut *self.out);
        let Runs { list, places: [firsts, seconds] } = runs.cut(height);
        let (per_repeat, cascades) = (depth.wrapping_mul(strides[1]), fold.shape.cascades());
        for repeat in repeats.clone() {
            let totals = &mut totals[repeat * height..][..height];
            let carried =
                if cascades { &mut carried[repeat * height..][..height] } else { &mut [] };
            let mut row = first_row;
            let mut first = repeat * per_repeat + row * strides[0];
            for run in list {
                let (value, end) =
                    (begin(repeat - repeats.start, run.key), height.min(run.end.into()));
                while row < end {
                    let mut tally: Tally<S> = fold.begin();
                    if stage.is_first {
                        prefetch::<S>(out, first.wrapping_add(ahead), gap);
                    } else {
                        tally.sum = totals[row];
                        if cascades {
                            tally.carried = carried[row];
                        }
                    }
                    fold.add(step, value(firsts[row], seconds[row]), &mut tally);
                    if stage.writes_out {
                        write_out(tally.sum, out, first, gap);
                    } else {
                        totals[row] = tally.sum;
                        if cascades {
                            carried[row] = tally.carried;
                        }
                    }
                    (row, first) = (row + 1, first.wrapping_add(strides[0]));
                }
            }
        }
    }

    /// How many layers follow this one, if the fold is a plain sum.
    #[inline(always)]
    pub(crate) fn later_terms(&self) -> Option<usize> {
        (self.fold.shape == Shape::Plain).then_some(self.later_layers)
    }

    /// As [`take_runs`](Self::take_runs), for all the runs of `N` layers of a plain sum, the last of
    /// which is `back` layers ago. `begin` is first given a layer's index among them.
    #[inline(always)]
    pub(crate) fn take_together<V: Copy + Fn(T, T) -> Lanes<S>, const N: usize>(
        &mut self,
        mut layers: [Runs<'_, T>; N],
        (repeats, back): (usize, usize),
        begin: impl Fn(usize, usize, u8) -> V,
    ) {
        let Self { size: [_, height, depth], strides, gap, ahead, stage, earlier_layers, .. } =
            *self;
        let (is_first, writes_out) =
            (earlier_layers + 1 == back + N, back == 0 && stage.writes_out);
        let (totals, out) = (&mut *self.totals, &mut *self.out);
        unrolled!(layer < N => { layers[layer] = layers[layer].cut(height); });
        for repeat in 0..repeats {
            let totals = &mut totals[repeat * height..][..height];
            let (mut row, mut first) = (0, repeat * depth.wrapping_mul(strides[1]));
            let (mut values, mut runs, mut ends) = ([begin(0, repeat, 0); N], [0; N], [0; N]);
            while row < height {
                let mut end = height;
                unrolled!(layer < N => {
                    if ends[layer] <= row {
                        let run = layers[layer].list[runs[layer]];
                        values[layer] = begin(layer, repeat, run.key);
                        (runs[layer], ends[layer]) = (runs[layer] + 1, run.end.into());
                    }
                    end = end.min(ends[layer]);
                });
                while row < end {
                    let mut sum = values[0](layers[0].places[0][row], layers[0].places[1][row]);
                    if is_first {
                        prefetch::<S>(out, first.wrapping_add(ahead), gap);
                    } else {
                        sum = totals[row] + sum;
                    }
                    unrolled!(layer < N - 1 => {
                        let [firsts, seconds] = layers[layer + 1].places;
                        sum = sum + values[layer + 1](firsts[row], seconds[row]);
                    });
                    if writes_out {
                        write_out(sum, out, first, gap);
                    } else {
                        totals[row] = sum;
                    }
                    (row, first) = (row + 1, first.wrapping_add(strides[0]));
                }
            }
        }
    }
}
