//! Looping by a fade in which neither the level nor the contrast pulses.
//!
//! The library's `cross_fade` weighs two samples so that their squared weights sum to 1. That is steady only about the
//! true mean, and if the two are unrelated. With a third sample the weights themselves sum to 1 as well, which keeps any
//! level, and the contrast of samples that are unrelated or alike. It is taken where two would not do.

use std::array::from_fn;

use anyhow::Result;
use fractal_combinators::Real;
use fractal_combinators::prelude::*;
use noise_recipe::Recipe;
use noise_recipe::internals::{Bulk, build, checked};

use super::{Looping, Watchful};

/// A trial takes so many points for each of as many seeds, so its shares are good to about 0.02.
const TRIED: usize = 64;
/// Samples that are so correlated make the contrast pulse by a tenth.
const MOST_LIKENESS: f64 = 0.2;
/// A mean that is off by this share of the deviation makes the level pulse by 0.04 deviations.
const MOST_OFFSET: f64 = 0.1;

impl Looping {
    /// If it is `held`, the fade does not take the chain beyond its bounds.
    pub(super) fn fade<T: Real, const D: usize>(
        self,
        chain: &Recipe,
        held: bool,
    ) -> Result<Bulk<T, D>> {
        let source = build::<Watchful, T, D>(chain)?;
        let [min, max] = source.profile().bounds().map(T::to_f64);
        let of_two = checked(
            "--loop",
            Bulk::of(source.clone().cross_fade(D - 1, self.period).start(self.start)),
        )?;
        // A Lua function is not tried at points that the picture may never give it. The trial has a noise of its
        // own, so that no watch on this one sees those points.
        let is_steady =
            chain.check_is_data().is_ok() && self.two_suffice(&build::<Watchful, T, D>(chain)?);
        let faded = if is_steady { of_two } else { self.of_three(&source) };
        Ok(checked("--loop", if held { Bulk::of(faded.clamp(min, max)) } else { faded })?)
    }

    /// It depends on neither the seed nor the window, so windows of one animation still join.
    fn two_suffice<T: Real, const D: usize>(self, source: &Bulk<T, D>) -> bool {
        let mean = source.profile().mean().to_f64();
        let mut sums = [0.0; 3];
        for seed in 0..TRIED {
            let [early, late] = [0.25, 1.25].map(|periods| {
                let coordinate = |axis: usize, index: usize| match axis == D - 1 {
                    true => self.start + periods * self.period,
                    // Irrational strides scatter the points evenly.
                    false => {
                        200.0
                            * ((seed * TRIED + index) as f64 * [2.0, 3.0, 5.0_f64][axis].sqrt())
                                .fract()
                            - 100.0
                    }
                };
                let points: [[T; TRIED]; D] =
                    from_fn(|axis| from_fn(|index| T::from_f64(coordinate(axis, index))));
                let mut values = [T::ZERO; TRIED];
                let outcome =
                    source.sample_many(seed as u64, from_fn(|axis| &points[axis][..]), &mut values);
                values.map(|value| if outcome.is_ok() { value.to_f64() - mean } else { f64::NAN })
            });
            for (a, b) in early.into_iter().zip(late) {
                sums = [sums[0] + a + b, sums[1] + a * a + b * b, sums[2] + 2.0 * a * b];
            }
        }
        let [offset, variance, covariance] = sums.map(|sum| sum / (2 * TRIED * TRIED) as f64);
        offset.abs() <= MOST_OFFSET * variance.sqrt()
            && covariance.abs() <= MOST_LIKENESS * variance
    }

    fn of_three<T: Real, const D: usize>(self, source: &Bulk<T, D>) -> Bulk<T, D> {
        let phase = move |point: [T; D]| {
            ((point[D - 1].to_f64() - self.start) / self.period).rem_euclid(1.0)
        };
        let term = |periods: usize| {
            let later = source.clone().map_input(move |mut point: [T; D]| {
                point[D - 1] =
                    T::from_f64(self.start + (phase(point) + periods as f64) * self.period);
                point
            });
            let weight = move |_: u64, point: [T; D]| T::from_f64(weights(phase(point))[periods]);
            Bulk::of(Bulk::of(later).multiply(Bulk::of(weight)))
        };
        let sum = Bulk::of(Bulk::of(term(0).add(term(1))).add(term(2)));
        // A flow reads the range, which must be the source's and not that of the terms.
        let profile = source.profile();
        if profile.lacks_range() {
            sum
        } else {
            Bulk::of(sum.with_range(profile.min().to_f64(), profile.max().to_f64()))
        }
    }
}

/// Those of the source now, one period later and two periods later. They sum to 1, and so do their squares.
fn weights(phase: f64) -> [f64; 3] {
    let progress = (2.0 * phase).min(1.0);
    let share = progress * progress * (3.0 - 2.0 * progress);
    let overlap = share * (1.0 - share);
    [share, 1.0 - share, -overlap].map(|weight| weight / (1.0 - overlap))
}
