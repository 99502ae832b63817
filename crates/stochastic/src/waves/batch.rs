//! A sum of waves at scattered points, in two or more dimensions. It rounds as `Mode::add_to` does.

use noise_math::Real;
use noise_math::lanes::{self, Job, Lanes, Pair, Simd};

use super::{Phasor, PlaneWaves, Shift, WaveValue};

pub(super) fn sum<T: Real, V: WaveValue<T>, const D: usize>(
    waves: &PlaneWaves<T, D>,
    points: [&[T]; D],
    shift: Shift<T>,
    values: &mut [V],
) {
    lanes::run(Batch { waves, points, shift, values });
}

struct Batch<'a, T, V, const D: usize> {
    waves: &'a PlaneWaves<T, D>,
    points: [&'a [T]; D],
    shift: Shift<T>,
    values: &'a mut [V],
}

impl<T: Real, V: WaveValue<T>, const D: usize> Job<T> for Batch<'_, T, V, D> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) {
        let Self { waves, points, shift, values } = self;
        let width = Pair::<S>::LEN;
        for (run, values) in values.chunks_mut(width).enumerate() {
            let mut sums = [Lanes::<Pair<S>>::number(0.0); 2];
            let mut point = [sums[0]; D];
            for axis in 0..D {
                point[axis] = Lanes::load_some(&points[axis][run * width..][..values.len()]);
            }
            for (wave, mode) in waves.modes.iter().enumerate() {
                let mut turns = Lanes::splat(mode.turns + shift.of(wave));
                for axis in 1..D {
                    turns = turns + Lanes::splat(mode.frequency[axis]) * point[axis];
                }
                let along = Lanes::splat(mode.frequency[0]) * point[0];
                let [[column_re, column_im], [cosine, sine]] = match waves.phasor {
                    // Within one branch, the two overlap.
                    direct @ Phasor::Direct => [direct.of_lanes(along), direct.of_lanes(turns)],
                    doubled => [doubled.of_lanes(along), doubled.of_lanes(turns)],
                };
                let weight = Lanes::splat(mode.weight);
                let (row_re, row_im) = (weight * cosine, weight * sine);
                sums[0] = sums[0] + (column_re * row_re - column_im * row_im);
                if const { V::PARTS == 2 } {
                    sums[1] = sums[1] + (column_re * row_im + column_im * row_re);
                }
            }
            let parts = [sums[0].to_array(), sums[1].to_array()];
            for (lane, value) in values.iter_mut().enumerate() {
                *value = V::from_parts(|part| parts[part][lane]);
            }
        }
    }
}
