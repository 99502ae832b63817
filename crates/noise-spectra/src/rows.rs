//! Finding rows that resemble themselves or each other.

use std::ops::RangeInclusive;

use crate::Error;
use crate::contours::checked_size;
use crate::error::{checked_mean, checked_power, require};

/// The two stretches of rows that are most alike, or most opposed. Made by [`likest_rows`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Likeness {
    /// The two rows, which may be the same.
    pub rows: [usize; 2],
    /// Sample i of the first was set beside sample i + `lag` of the second.
    pub lag: usize,
    /// The share of those pairs that lie on the same side of the median, less the share that do not.
    pub agreement: f64,
    /// How many standard errors that lies from what independent samples give.
    pub sigmas: f64,
    /// How many stretches were compared.
    pub comparisons: usize,
}

/// Compares every row with itself and with every other row, at each of some lags.
///
/// It finds the faults of a hash that an average over all rows hides. Give it samples that should be
/// independent, such as the values at lattice points, in rows of `size[0]`. To test columns, or two
/// whole fields, lay them out as rows. Only the side of the median counts, so any distribution will do.
///
/// The work is about rows² · lags · width / 64. So take all lags for a few long rows, and `0..=0` for
/// thousands of short ones. At lag 0 a row is not compared with itself.
///
/// ```
/// let row = (0..500_u32).map(|i| (i * i * i % 1009) as f32);
/// let rows: Vec<f32> = row.clone().chain(row.map(|value| 1008.0 - value)).collect();
/// let likeness = noise_spectra::likest_rows(&rows, [500, 2], 0..=3)?;
/// assert!(likeness.rows == [0, 1] && likeness.lag == 0 && likeness.agreement < -0.99);
/// # Ok::<(), noise_spectra::Error>(())
/// ```
///
/// # Errors
/// If the size is wrong, a lag is not under the width, nothing is left to compare, a sample is not
/// finite, or over a tenth of them equal the median and no split comes near halving them.
pub fn likest_rows<T: Copy + Into<f64>>(
    samples: &[T],
    size: [usize; 2],
    lags: RangeInclusive<usize>,
) -> Result<Likeness, Error> {
    let [width, height] = checked_size(samples.len(), size, [2, 1])?;
    let (first, last) = (*lags.start(), *lags.end());
    require(last < width, "the last lag", last as f64, "less than the width")?;
    require(first <= last, "the first lag", first as f64, "at most the last")?;
    require(last > 0 || height > 1, "the last lag", 0.0, "above 0 for a single row")?;
    checked_mean(samples)?;
    let (above, share) = above_median(samples.iter().map(|&sample| sample.into()).collect());
    checked_power(share * (1.0 - share))?;
    let allowed = "from 0.45 to 0.55, but too many are equal";
    require((share - 0.5).abs() <= 0.05, "the share of samples above the median", share, allowed)?;
    Ok(compare(&above, width, lags, (2.0 * share - 1.0).powi(2)))
}

/// Which samples lie above the median, and their share. Those equal to it go to the smaller side.
fn above_median(samples: Vec<f64>) -> (Vec<bool>, f64) {
    let median = *samples.clone().select_nth_unstable_by(samples.len() / 2, f64::total_cmp).1;
    let count = |test: fn(&f64, &f64) -> bool| {
        samples.iter().filter(|sample| test(sample, &median)).count()
    };
    let with_equals = count(f64::gt) <= count(f64::lt);
    let above: Vec<bool> = samples
        .iter()
        .map(|&sample| sample > median || (with_equals && sample == median))
        .collect();
    let share = above.iter().filter(|&&is_above| is_above).count() as f64 / above.len() as f64;
    (above, share)
}

/// Rows of bits, each padded to whole words.
struct Bits {
    words: Vec<u64>,
    per_row: usize,
}

impl Bits {
    fn of(above: &[bool], width: usize) -> Self {
        let word =
            |bits: &[bool]| bits.iter().rev().fold(0, |word, &bit| word << 1 | u64::from(bit));
        Self {
            words: above.chunks(width).flat_map(|row| row.chunks(64).map(word)).collect(),
            per_row: width.div_ceil(64),
        }
    }

    /// `len` bits of each row, from `first` on.
    fn cut(&self, first: usize, len: usize) -> Self {
        let (per_row, mut words) = (len.div_ceil(64), Vec::new());
        for row in self.words.chunks(self.per_row) {
            for index in first / 64..first / 64 + per_row {
                let next = row.get(index + 1).copied().unwrap_or(0);
                words.push(
                    ((u128::from(next) << 64 | u128::from(row[index])) >> (first % 64)) as u64,
                );
            }
            *words.last_mut().expect("a stretch is not empty") &= u64::MAX >> (64 * per_row - len);
        }
        Self { words, per_row }
    }
}

/// `expected` is the agreement of independent samples.
fn compare(above: &[bool], width: usize, lags: RangeInclusive<usize>, expected: f64) -> Likeness {
    let bits = Bits::of(above, width);
    let mut likest =
        Likeness { rows: [0; 2], lag: 0, agreement: 0.0, sigmas: -1.0, comparisons: 0 };
    for lag in lags {
        let len = width - lag;
        let (early, late) = (bits.cut(0, len), bits.cut(lag, len));
        // The fewest and the most differences, with their rows.
        let (mut fewest, mut most) = ((u32::MAX, [0; 2]), (0, [0; 2]));
        let before = likest.comparisons;
        for (index, row) in early.words.chunks_exact(early.per_row).enumerate() {
            let others = late.words.chunks_exact(late.per_row).enumerate();
            for (other, words) in others.skip(if lag == 0 { index + 1 } else { 0 }) {
                // Without link-time optimisation, `zip` stays a call here.
                let differences = (0..row.len()).map(|at| (row[at] ^ words[at]).count_ones()).sum();
                if differences < fewest.0 {
                    fewest = (differences, [index, other]);
                }
                if differences >= most.0 {
                    most = (differences, [index, other]);
                }
                likest.comparisons += 1;
            }
        }
        for (differences, rows) in [fewest, most] {
            let agreement = 1.0 - 2.0 * f64::from(differences) / len as f64;
            let sigmas = (agreement - expected).abs() * (len as f64).sqrt();
            if likest.comparisons > before && sigmas > likest.sigmas {
                likest = Likeness { rows, lag, agreement, sigmas, ..likest };
            }
        }
    }
    likest
}
