use std::f64::consts::TAU;

use noise_scatter::Scatter;
use noise_spectra::{
    PlaneSpectrum, Welch, assert_distribution, assert_isotropic, assert_no_plane_spurs,
    assert_within, correlation,
};

use crate::ALARM;

const SIDE: usize = 256;
const PIXELS_PER_SPACING: usize = 4;

fn spectrum(places: impl Iterator<Item = [f64; 2]>) -> PlaneSpectrum {
    let width = SIDE * PIXELS_PER_SPACING;
    let mut counts = vec![0_u8; width * width];
    for place in places {
        let [x, y] = place.map(|at| (at * PIXELS_PER_SPACING as f64) as usize);
        counts[y * width + x] += 1;
    }
    Welch::new(1.0 / PIXELS_PER_SPACING as f64).segment(256).plane(&counts, [width; 2]).unwrap()
}

fn check_spectrum(plane: &PlaneSpectrum) {
    assert_no_plane_spurs(plane, 0.0..=f64::INFINITY, ALARM);
    for band in [0.1..=0.8, 0.8..=1.2, 1.2..=2.0] {
        assert_isotropic(plane, band.clone(), ALARM.isotropy_tolerance(plane, band).unwrap());
    }
}

#[test]
fn the_plane_is_well_filled_with_blue_noise_that_shows_no_grid() {
    let points = Scatter::new(1.0).points(7, [0.0; 2], [SIDE as f64; 2]).unwrap();
    assert_within("the density", points.len() as f64 / (SIDE * SIDE) as f64, 0.494, 0.005);
    let plane = spectrum(points.iter().map(|point| point.position()));
    check_spectrum(&plane);
    let mean = |low: f64, high: f64| plane.rings().power(low..=high) / (high * high - low * low);
    assert!(mean(0.05, 0.3) < 0.2 * mean(1.5, 2.0));

    // One point anywhere in the middle nine tenths of each cell is a pattern, and this test sees it.
    let jittered = points.iter().take(180 * 180).enumerate().map(|(index, point)| {
        let cell = [index % 180, index / 180];
        [0, 1].map(|axis| (cell[axis] as f64 + 0.9 * point.draw(axis as u32)) * 256.0 / 180.0)
    });
    assert!(!spectrum(jittered).spurs(0.0..=2.0, ALARM).unwrap().is_empty());
}

#[test]
fn a_slab_of_space_shows_no_grid_from_any_side() {
    for thin in 0..3 {
        let mut high = [SIDE as f64; 3];
        high[thin] = 1.0;
        let points = Scatter::new(1.0).points(thin as u64, [0.0; 3], high).unwrap();
        assert_within("the density", points.len() as f64 / (SIDE * SIDE) as f64, 0.427, 0.01);
        let seen = points.iter().map(|it| [1, 2].map(|turn| it.position()[(thin + turn) % 3]));
        check_spectrum(&spectrum(seen));
    }
}

/// A whole record at one frequency shows a far weaker trace than a search does: here, of 1%.
#[test]
fn no_place_within_a_cell_is_favoured() {
    const CELL: f64 = 65.0 / 64.0;
    let points = Scatter::new(1.0).points(7, [-500.0; 2], [500.0; 2]).unwrap();
    for [i, j] in [[1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, -1.0], [2.0, 0.0]] {
        for wave in [f64::sin, f64::cos] {
            let at = |[x, y]: [f64; 2]| wave(TAU * (i * x + j * y) / CELL);
            let mean = points.iter().map(|it| at(it.position())).sum::<f64>() / points.len() as f64;
            // The spectrum stays under 2, so a wave's variance does under 1.
            let tolerance = ALARM.shared_by(10).mean_tolerance(1.0, points.len());
            assert_within("a wave's mean", mean, 0.0, tolerance);
        }
    }
}

#[test]
fn ids_differ_and_their_draws_are_uniform_and_independent() {
    let points = Scatter::new(1.0).points(7, [-150.0; 2], [150.0; 2]).unwrap();
    let mut ids: Vec<u64> = points.iter().map(|point| point.id()).collect();
    ids.sort_unstable();
    ids.dedup();
    assert_eq!(ids.len(), points.len());

    let draws: [Vec<f64>; 6] = std::array::from_fn(|which| {
        let draw = |it: &noise_scatter::Point<f64, 2>| {
            let (whole, low) =
                (it.id() as f64 / u64::MAX as f64, f64::from(it.id() as u16) / 65536.0);
            [it.draw(0), it.draw(1), it.draw(u32::MAX), it.threshold(), whole, low][which]
        };
        points.iter().map(draw).collect()
    });
    let alarm = ALARM.shared_by(27);
    let tolerance = alarm.correlation_tolerance(points.len());
    for (index, draw) in draws.iter().enumerate() {
        assert_distribution(draw, |x| x, alarm);
        let next = correlation(&draw[1..], &draw[..draw.len() - 1]).unwrap();
        assert_within("the correlation with the next point", next, 0.0, tolerance);
        for other in &draws[..index] {
            assert_within("the correlation", correlation(draw, other).unwrap(), 0.0, tolerance);
        }
    }
}
