//! The power that Hann's window carries from low frequencies to high ones, and the way round it.
//!
//! It hides any spectrum that falls faster. Second differences multiply a density by about f⁴, so theirs can
//! be measured, and then divided by that again.

use std::f64::consts::PI;

/// The slope of the leakage along an axis. On rings it is 1 steeper.
pub(crate) const SLOPE: f64 = -6.0;
/// The most rounds of [`second_differences`].
pub(crate) const ROUNDS: usize = 2;
/// Below this slope, second differences are the better measure of a power law.
pub(crate) const STEEP: f64 = -2.5;
/// The frequency, in cycles per segment, by which it is judged. Lower ones also hold each segment's mean,
/// which does not leak.
pub(crate) const SOURCE: usize = 2;

/// How much flatter so many rounds make a spectrum.
pub(crate) fn gain(rounds: usize) -> f64 {
    4.0 * rounds as f64
}

/// The slope of the leakage that is left after so many rounds. Trends longer than the record bend a
/// fit 2 above that. A further round mends such a fit, so after the last it must count as leakage.
pub(crate) fn floor(rounds: usize) -> f64 {
    SLOPE - gain(rounds) + if rounds == ROUNDS { 2.0 } else { 0.0 }
}

/// Whether a density, at so many times the source's frequency, is little above leakage of this slope.
pub(crate) fn may_be(density: f64, source: f64, ratio: f64, slope: f64) -> bool {
    density < 4.0 * source * libm::pow(ratio, slope)
}

/// Whether densities fall about so fast along x. They have `rows` frequencies of y for each of x.
pub(crate) fn falls_as(slope: f64, densities: &[f64], rows: usize) -> bool {
    let along_x = densities.iter().step_by(rows).enumerate().skip(4 * SOURCE);
    let is_low = |&(cycles, &density): &(usize, &f64)| {
        may_be(density, densities[SOURCE * rows], cycles as f64 / SOURCE as f64, slope)
    };
    // One or two are low by chance.
    along_x.filter(is_low).count() >= 3
}

/// Taken so many times over, and summed over the axes, whose neighbours lie `strides` apart.
pub(crate) fn second_differences<T: Copy + Into<f64>>(
    record: &[T],
    at: usize,
    strides: &[usize],
    rounds: usize,
) -> f64 {
    fn once(read: impl Fn(usize) -> f64, at: usize, strides: &[usize]) -> f64 {
        let rise = |to: usize| read(to) - read(at);
        strides.iter().map(|stride| rise(at - stride) + rise(at + stride)).sum()
    }
    match rounds {
        1 => once(|at| record[at].into(), at, strides),
        _ => once(|at| second_differences(record, at, strides, rounds - 1), at, strides),
    }
}

/// Turns the densities of second differences into those of the signal, except at frequency 0.
pub(crate) fn undo_differences(densities: &mut [f64], [segment, rows]: [usize; 2]) {
    let response = |cycles: usize| 4.0 * libm::sin(PI * cycles as f64 / segment as f64).powi(2);
    for (index, density) in densities.iter_mut().enumerate().skip(1) {
        *density /= (response(index / rows) + response(index % rows)).powi(2);
    }
}

/// Lowers each density to what the second differences imply, since leakage only adds.
pub(crate) fn remove(densities: &mut [f64], implied: &[f64], rows: usize) {
    for (index, (density, &implied)) in densities.iter_mut().zip(implied).enumerate() {
        let (x, y) = (index / rows, index % rows);
        // The lowest frequencies keep what the window spreads to them, and with it the variance.
        if x.max(y.min(rows - y)) > SOURCE {
            *density = density.min(implied);
        }
    }
}
