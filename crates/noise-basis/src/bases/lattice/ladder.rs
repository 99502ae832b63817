//! Going down a band of rows, from one lattice row to the next.
//!
//! First come many lattice rows, the rungs, which do not wait for each other, and then the samples
//! between them. Where registers allow, a layer with few rungs waits to be summed with the next ones,
//! which saves storing the sums in between.

use core::ops::Range;

use noise_math::Real;
use noise_math::lanes::{Lanes, Simd, Words};

use super::blend::{Row, between_rows, row_coefficients};
use super::survey::Survey;
use crate::machinery::ArrayVec;
use crate::machinery::formula::unrolled;
use crate::machinery::sweep::{KEPT, Run, Runs, Sums};
use crate::machinery::widths::is_widest_pair;

/// Rungs held at a time.
const RUNGS: usize = 32;
/// The most layers whose coefficients fit in 32 registers.
const TOGETHER: usize = 3;

pub(super) struct Ladder<'a, S: Simd> {
    pub(super) survey: Survey<'a, S::Real>,
    rungs: &'a mut ArrayVec<Row<S>, RUNGS>,
    /// The layers that wait, which are those just before the current one, and the rungs that they hold.
    waiting: usize,
    held: usize,
}

impl<'a, T: Real, S: Simd<Real = T>> Ladder<'a, S> {
    /// Whether layers are summed together: only where there are 32 registers.
    const GROUPS: bool = is_widest_pair::<S>();

    #[inline(always)]
    pub(super) fn new(survey: Survey<'a, T>, rungs: &'a mut ArrayVec<Row<S>, RUNGS>) -> Self {
        Self { survey, rungs, waiting: 0, held: 0 }
    }

    /// Goes down the band of the layer in some place, some times. It is given what each repeat starts
    /// with, and from that the rung that has each hash.
    #[inline(always)]
    pub(super) fn descend<const SLOPED: bool, Z>(
        &mut self,
        (place, repeats): (usize, usize),
        sums: &mut Sums<'_, S>,
        start: impl Fn(usize) -> Z,
        rung_for: impl Fn(&Z, Words<S>) -> Row<S>,
    ) {
        let (mut joins, mut ends_group) = (false, false);
        if Self::GROUPS
            && let Some(later) = sums.later_terms()
        {
            // The last place is shared, so its lists do not last.
            let wanted = repeats * self.survey.band(place).hashes.len();
            let room = if place + 1 < KEPT { RUNGS } else { 0 };
            if self.waiting > 0 && self.held + wanted > room {
                self.sum_waiting::<SLOPED>(place, (repeats, 1), sums);
            }
            // Groups are counted from the end, since the last one has the output to wait for.
            ends_group = later % TOGETHER == 0;
            joins = wanted <= room && (self.waiting > 0 || !ends_group);
        }
        let (band, rungs) = (self.survey.band(place), &mut *self.rungs);
        let (mut rest, mut first_row) = (band.runs.list, 0);
        while !rest.is_empty() {
            let list;
            (list, rest) = rest.split_at(runs_that_fit(rest));
            let (hashes, mut done) = (&band.hashes[rungs_of(list)], 0);
            while done < repeats {
                let (first_repeat, mut held) = (done, self.held);
                while done < repeats && held + hashes.len() <= RUNGS {
                    let z = start(done);
                    for (place, &hash) in (held..).zip(hashes) {
                        let rung = rung_for(&z, Words::splat(hash));
                        // Room is taken as it is first filled, since clearing it would show on a small chunk.
                        match rungs.get_mut(place) {
                            Some(room) => *room = rung,
                            None => rungs.push(rung),
                        }
                    }
                    (done, held) = (done + 1, held + hashes.len());
                }
                if Self::GROUPS && joins {
                    (self.waiting, self.held) = (self.waiting + 1, held);
                    if ends_group {
                        self.sum_waiting::<SLOPED>(place + 1, (repeats, 0), sums);
                    }
                    return;
                }
                let runs = Runs { list, ..band.runs };
                sum_alone::<S, SLOPED>(
                    &runs,
                    (first_row, first_repeat..done),
                    (rungs, hashes.len()),
                    sums,
                );
            }
            first_row = list[list.len() - 1].end.into();
        }
    }

    /// Sums the layers that wait. Their places end at `end`, and the last is `back` layers ago.
    #[inline(always)]
    fn sum_waiting<const SLOPED: bool>(
        &mut self,
        end: usize,
        (repeats, back): (usize, usize),
        sums: &mut Sums<'_, S>,
    ) {
        if Self::GROUPS {
            match self.waiting {
                1 => self.sum_together::<SLOPED, 1>(end - 1, (repeats, back), sums),
                2 => self.sum_together::<SLOPED, 2>(end - 2, (repeats, back), sums),
                _ => self.sum_together::<SLOPED, TOGETHER>(end - TOGETHER, (repeats, back), sums),
            }
            (self.waiting, self.held) = (0, 0);
        }
    }

    #[inline(always)]
    fn sum_together<const SLOPED: bool, const N: usize>(
        &self,
        first: usize,
        (repeats, back): (usize, usize),
        sums: &mut Sums<'_, S>,
    ) {
        let (survey, rungs) = (&self.survey, &**self.rungs);
        S::apart(
            #[inline(always)]
            move || {
                let mut bands = [survey.band(first); N];
                let (mut layers, mut firsts) = ([bands[0].runs; N], [0; N]);
                unrolled!(layer < N - 1 => {
                    bands[layer + 1] = survey.band(first + layer + 1);
                    layers[layer + 1] = bands[layer + 1].runs;
                    firsts[layer + 1] = firsts[layer] + repeats * bands[layer].hashes.len();
                });
                sums.take_together(
                    layers,
                    (repeats, back),
                    #[inline(always)]
                    move |layer, repeat, key| {
                        let first = firsts[layer] + repeat * bands[layer].hashes.len();
                        between::<S, SLOPED>(rungs, first + usize::from(key))
                    },
                );
            },
        );
    }
}

/// The rungs around some runs.
#[inline(always)]
fn rungs_of(runs: &[Run]) -> Range<usize> {
    runs[0].key.into()..usize::from(runs[runs.len() - 1].key) + 2
}

/// How many of these runs to take next. Each needs one more rung, or two if it skips a cell.
#[inline(always)]
fn runs_that_fit(runs: &[Run]) -> usize {
    let most = runs.len().min(RUNGS - 1);
    if rungs_of(&runs[..most]).len() <= RUNGS { most } else { RUNGS / 2 }
}

/// What gives a row between this rung and the next, from its t and the fade of that.
#[inline(always)]
fn between<S: Simd, const SLOPED: bool>(
    rungs: &[Row<S>],
    near: usize,
) -> impl Copy + Fn(S::Real, S::Real) -> Lanes<S> {
    let sides = &rungs[near..near + 2];
    let coefficients = row_coefficients::<S, SLOPED>(sides[0], sides[1]);
    #[inline(always)]
    move |t, faded| between_rows::<S, SLOPED>(coefficients, Lanes::splat(t), Lanes::splat(faded))
}

/// Sums one layer between its rungs, of which each repeat has so many. One copy serves every dimension.
#[inline(always)]
fn sum_alone<S: Simd, const SLOPED: bool>(
    runs: &Runs<'_, S::Real>,
    from: (usize, Range<usize>),
    (rungs, per_repeat): (&[Row<S>], usize),
    sums: &mut Sums<'_, S>,
) {
    S::apart(
        #[inline(always)]
        move || {
            let first_key = runs.list[0].key;
            sums.take_runs(
                runs,
                from,
                #[inline(always)]
                move |repeat, key| {
                    let near = repeat * per_repeat + usize::from(key.wrapping_sub(first_key));
                    between::<S, SLOPED>(rungs, near)
                },
            );
        },
    );
}
