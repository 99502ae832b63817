//! The spherical model: the share of a ball of diameter 1 that overlaps its copy at a distance.

use core::f64::consts::{PI, TAU};

use libm::{cos, j0, j1, sin, sqrt};

use super::table::sphere;

pub(super) fn correlation(square: f64) -> f64 {
    let distance = sqrt(square);
    if distance >= 1.0 { 0.0 } else { (1.0 - distance) * (1.0 - distance) * (1.0 + 0.5 * distance) }
}

/// The correlation's Fourier transform, at a frequency of this size in cycles.
pub(super) fn density(dimensions: usize, frequency: f64) -> f64 {
    let k = TAU * frequency;
    match dimensions {
        _ if k < 4.0 => series(dimensions, k),
        _ if k > 1e60 => 0.0,
        1 => (3.0 - 6.0 * sin(k) / k + 6.0 * (1.0 - cos(k)) / (k * k)) / (k * k),
        2 => {
            let integral = integral_of_j0(k);
            TAU * (1.5 * integral - 4.5 * (j1(k) + (j0(k) - integral / k) / k)) / (k * k * k)
        }
        _ => {
            let u = 0.5 * k;
            let ball = 3.0 * (sin(u) - u * cos(u)) / (u * u * u);
            PI / 6.0 * ball * ball
        }
    }
}

/// Near 0 the closed forms cancel, so this sums the correlation's moments.
fn series(dimensions: usize, k: f64) -> f64 {
    let (mut sum, mut factor) = (0.0, sphere(dimensions));
    for order in 0..20 {
        let power = (2 * order + dimensions) as f64;
        sum += factor * (1.0 / power - 1.5 / (power + 1.0) + 0.5 / (power + 3.0));
        factor *= -k * k / ((2 * order + 2) as f64 * power);
    }
    sum
}

/// From 0 to `end`, within 10⁻⁹: by the midpoint rule on Bessel's integral, or by its asymptotic series.
fn integral_of_j0(end: f64) -> f64 {
    const NODES: i32 = 32;
    if end < 64.0 {
        let sines = (0..NODES).map(|node| sin(PI * f64::from(2 * node + 1) / f64::from(4 * NODES)));
        return sines.map(|sine| sin(end * sine) / sine).sum::<f64>() / f64::from(NODES);
    }
    let x = 1.0 / (end * end);
    1.0 + j1(end) * (1.0 - x * (1.0 - 9.0 * x)) - j0(end) / end * (1.0 - x * (3.0 - 45.0 * x))
}
