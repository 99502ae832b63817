//! Whether a sum of waves can stand for a continuous spectrum on a grid.
//!
//! Each wave is a line in the spectrum. A record that is long enough tells them apart, and then has a comb.

use alloc::vec::Vec;
use core::f64::consts::LN_2;

use noise_math::Real;
use noise_math::check::{Checked, count};

/// Hann's window spreads a line over so many cycles per segment, so it hides a gap that is narrower.
const WIDEST_GAP: f64 = 4.0;

/// A density that is so far below the rest of what a grid sees has ended, and rounding would hide it.
const ENDED: f64 = 1e-13;

/// A narrow range of frequencies, in the model's units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bin {
    pub(crate) middle: f64,
    pub(crate) width: f64,
    /// In proportion to its variance.
    pub(crate) power: f64,
    /// The mean number of waves that fall in it.
    pub(crate) waves: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Comb<const D: usize> {
    pub(crate) bins: Vec<Bin>,
    /// The model's unit of length along each axis.
    pub(crate) extents: [f64; D],
    /// Gaps do not count where the power for each unit of frequency is below this.
    pub(crate) faint: f64,
    /// A step below this shows where the waves end.
    pub(crate) finest_step: f64,
}

impl<const D: usize> Comb<D> {
    /// Refuses a grid on which the waves would show. Scattered coordinates have no spectrum to spoil.
    pub(super) fn check<T: Real>(&self, axes: [&[T]; D]) -> Checked<()> {
        let (size, steps) = (axes.map(<[T]>::len), axes.map(even_step));
        if steps.contains(&None) {
            return Ok(());
        }
        self.check_even(size, steps.map(Option::unwrap_or_default))
    }

    /// The same, for a grid of this size and these steps.
    pub(super) fn check_even(&self, size: [usize; D], steps: [f64; D]) -> Checked<()> {
        let shows = self.shows(size, steps);
        let allowed = "short enough, at its step, for 1000 waves to hold its spectrum and not be a comb \
            of lines. Use `on_grid`, or choose their number with `waves_of`";
        count("a side of the grid", size.into_iter().fold(0, usize::max), !shows, allowed).map(drop)
    }

    pub(crate) fn shows(&self, size: [usize; D], step: [f64; D]) -> bool {
        let (mut sides, mut finest) = ([0.0; 3], f64::INFINITY);
        for axis in (0..D).filter(|&axis| size[axis] > 1 && step[axis] != 0.0) {
            let step = step[axis].abs() / self.extents[axis];
            (sides[axis], finest) = (size[axis] as f64 * step, finest.min(step));
        }
        sides.sort_unstable_by(f64::total_cmp);
        // The segments of Welch's estimate, as `noise-spectra` takes them along a line and in a plane.
        // A line has no rings to average over, so there half such a gap already bends the slope.
        let widest = WIDEST_GAP / (sides[2] / 4.0).max(sides[1] / 2.0);
        finest < self.finest_step || self.has_gaps(widest, 0.5 / finest)
    }

    /// Whether waves lie more than `widest` apart over an octave, or over half of the variance.
    fn has_gaps(&self, widest: f64, nyquist: f64) -> bool {
        let seen = || self.bins.iter().filter(|bin| (widest..nyquist).contains(&bin.middle));
        let faint = self.faint.max(ENDED * greatest_density(seen()));
        let gaps =
            seen().filter(|bin| bin.width > widest * bin.waves && bin.power > faint * bin.width);
        let [e_folds, power] = gaps
            .fold([0.0; 2], |sums, bin| [sums[0] + bin.width / bin.middle, sums[1] + bin.power]);
        let half = 0.5 * self.bins.iter().map(|bin| bin.power).sum::<f64>();
        let finer = self.bins.iter().filter(|bin| bin.middle >= nyquist);
        // Aliases fall into the gaps.
        finer.map(|bin| bin.power).sum::<f64>() < half && (e_folds > LN_2 || power > half)
    }
}

pub(crate) fn greatest_density<'a>(bins: impl Iterator<Item = &'a Bin>) -> f64 {
    bins.map(|bin| bin.power / bin.width).fold(0.0, f64::max)
}

/// The distance between coordinates, if they run one way and three quarters keep it, as in a record with gaps.
fn even_step<T: Real>(axis: &[T]) -> Option<f64> {
    if axis.len() < 2 {
        return Some(0.0);
    }
    let mut steps: Vec<f64> = axis.windows(2).map(|pair| (pair[1] - pair[0]).to_f64()).collect();
    let middle = steps.len() / 2;
    let step = *steps.select_nth_unstable_by(middle, f64::total_cmp).1;
    let even = steps.iter().filter(|&&other| (other - step).abs() <= 0.25 * step.abs()).count();
    (4 * even >= 3 * steps.len() && steps.iter().all(|other| other * step >= 0.0)).then_some(step)
}
