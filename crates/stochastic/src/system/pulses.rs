//! Finds where the coefficients change briefly in time, so that no step passes over a pulse unseen.

use alloc::vec::Vec;

use noise_math::Real;
use noise_math::check::Checked;

use super::chooser::power_of_two;
use super::driven::Batch;
use super::estimate::weight;
use crate::memory::filled;

/// The coefficients are read at least so many times between the first time and the last.
const READINGS: f64 = 2048.0;

/// Rising times, each with the longest step that may touch it.
pub(super) struct Pulses(Vec<[f64; 2]>);

impl Pulses {
    /// Reads them near the initial state. A step may cover a `share` of a change's time scale.
    pub(super) fn find(
        system: &mut Batch<'_>,
        initial: &[f64],
        [start, end]: [f64; 2],
        share: f64,
    ) -> Checked<Self> {
        let spacing = power_of_two(((end - start) / READINGS).max(4.0 * f64::EPSILON * end));
        let (parts, mut found) = (initial.len(), Vec::new());
        let entries = parts + parts * system.shape().columns();
        let mut read = |x: &[f64], t: f64, entries: &mut [f64]| {
            system.drift_at(x, t, &mut entries[..parts]);
            system.diffusion_at(x, t, &mut entries[parts..]);
        };
        let mut first = filled(entries, 0.0)?;
        // A pulse may multiply a part that starts at 0.
        let moved =
            |(part, &x): (usize, &f64)| if x == 0.0 { weight(part).abs() } else { x * 1.001 };
        let mut state: Vec<f64> = initial.iter().enumerate().map(moved).collect();
        read(&state, start, &mut first);
        if !first.iter().all(|value| value.is_finite()) {
            state.copy_from_slice(initial);
            read(&state, start, &mut first);
        }

        let mut readings = [first.clone(), first.clone(), first.clone()];
        // How far each entry has been from its first value.
        let mut reach = filled(entries, 0.0_f64)?;
        let mut time = (libm::floor(start / spacing) + 1.0) * spacing;
        while time <= end {
            readings.rotate_left(1);
            read(&state, time, &mut readings[2]);
            let [early, middle, late] = &readings;
            let mut sharpness = 0.0_f64;
            for at in 0..entries {
                let bend = ((late[at] - middle[at]) - (middle[at] - early[at])).abs();
                // The first two readings have no second difference.
                let is_real =
                    bend > 8.0 * f64::EPSILON * late[at].abs() && time >= start + 2.0 * spacing;
                if (late[at] - first[at]).is_finite() {
                    reach[at] = reach[at].max((late[at] - first[at]).abs());
                }
                if is_real && bend.is_finite() {
                    sharpness = sharpness.max(bend / reach[at]);
                }
            }
            // Over n spacings, a curve sags by n²/8 of its second difference.
            let spacings = share * Real::sqrt(8.0 / sharpness);
            if spacings < READINGS {
                found.push([time - spacing, power_of_two(spacing * spacings.max(1.0))]);
            }
            time += spacing;
        }
        Ok(Self(found))
    }

    /// The longest step that may go from one time to the other.
    pub(super) fn longest_step(&self, [from, to]: [f64; 2]) -> f64 {
        let ahead = &self.0[self.0.partition_point(|&[time, _]| time < from)..];
        let touched = ahead.iter().take_while(|&&[time, _]| time <= to);
        touched.fold(f64::INFINITY, |least, &[_, step]| least.min(step))
    }
}
