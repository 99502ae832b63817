//! A two-sided density that is straight between the rows of a table.

use alloc::vec::Vec;

use noise_math::check::Checked;

use crate::GaussianField;

/// Each row is a frequency and the density there.
#[derive(Clone)]
pub(super) struct Table(pub(super) Vec<[f64; 2]>);

impl Table {
    pub(super) fn new(frequencies: &[f64], densities: &[f64]) -> Checked<Self> {
        // A field along a line takes the same tables.
        GaussianField::<1>::from_table(frequencies, densities)?;
        Ok(Self(frequencies.iter().zip(densities).map(|(&at, &density)| [at, density]).collect()))
    }

    /// The integral between two frequencies.
    pub(super) fn integral(&self, [low, high]: [f64; 2]) -> f64 {
        let first = self.0.partition_point(|row| row[0] <= low).saturating_sub(1);
        let pairs = self.0[first..].array_windows().take_while(|[start, _]| start[0] < high);
        let area = |&[[start, before], [end, after]]: &[[f64; 2]; 2]| {
            let (from, to) = (start.max(low), end.min(high));
            let share = (0.5 * (from + to) - start) / (end - start);
            if to > from { (to - from) * ((1.0 - share) * before + share * after) } else { 0.0 }
        };
        pairs.map(area).sum()
    }

    /// The least density above 0 in a row below `top`.
    pub(super) fn faintest(&self, top: f64) -> f64 {
        let rows = self.0.iter().filter(|&&[at, density]| at <= top && density > 0.0);
        rows.fold(f64::INFINITY, |least, row| least.min(row[1]))
    }

    /// The width of the narrowest feature below `top`: a span over which the density changes by its own size, or
    /// the gap between two jumps.
    pub(super) fn narrowest(&self, top: f64) -> f64 {
        let [first, last] = [0, self.0.len() - 1].map(|row| [self.0[row][0], 0.0]);
        let rows: Vec<[f64; 2]> = [first].iter().chain(&self.0).chain(&[last]).copied().collect();
        let (mut narrowest, mut last_jump) = (top, 0.0);
        for &[[start, before], [end, after]] in rows.array_windows() {
            if before == after || start >= top {
                continue;
            }
            if end > start {
                narrowest =
                    narrowest.min((end - start) * (before.max(after) / (after - before).abs()));
            } else if start > last_jump {
                (narrowest, last_jump) = (narrowest.min(start - last_jump), start);
            }
        }
        narrowest
    }
}
