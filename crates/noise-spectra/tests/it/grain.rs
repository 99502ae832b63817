//! Contours and rows, on fields with known answers.

use noise_spectra::{Error, assert_axis_share, assert_independent_rows, axis_share, likest_rows};

use crate::assertions::assert_fails;
use crate::signals::{ALARM, white};

fn field(value: impl Fn(f64, f64) -> f64) -> Vec<f64> {
    (0..200 * 200)
        .map(|index| value(f64::from(index % 200) - 99.5, f64::from(index / 200) - 99.5))
        .collect()
}

#[test]
fn stripes_count_by_their_angle_and_circles_are_neutral() {
    for (degrees, share) in [(0.0_f64, 1.0), (13.0, 1.0), (17.0, 0.0), (45.0, 0.0), (103.0, 1.0)] {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        let found = axis_share(&field(|x, y| (0.1 * (x * cosine + y * sine)).sin()), [200; 2], 0.0)
            .unwrap();
        assert!((found - share).abs() < 1e-9, "{degrees}°: {found}");
    }
    assert_axis_share(
        &field(|x, y| (-(x * x + y * y) / 900.0).exp()),
        [200; 2],
        0.01,
        0.325..=0.342,
    );
    let squares = field(|x, y| x.abs().max(y.abs()));
    assert_fails(
        || assert_axis_share(&squares, [200; 2], 70.0, 0.29..=0.38),
        &["is 0.99", "0.290..=0.380"],
    );
}

#[test]
fn the_likest_rows_are_those_of_a_plain_search() {
    let (width, samples) = (150, white(1, 150 * 6));
    let mut sorted = samples.clone();
    sorted.sort_by(f64::total_cmp);
    let side = |row: usize, index: usize| samples[row * width + index] >= sorted[450];
    let mut best = (0.0, 0);
    for (lag, first, second) in
        (0..=140).flat_map(|lag| (0..36).map(move |pair| (lag, pair / 6, pair % 6)))
    {
        if lag > 0 || first < second {
            let agree =
                (0..width - lag).filter(|&index| side(first, index) == side(second, index + lag));
            let len = (width - lag) as f64;
            best =
                (((2.0 * agree.count() as f64 - len).abs() / len.sqrt()).max(best.0), best.1 + 1);
        }
    }
    let found = likest_rows(&samples, [width, 6], 0..=140).unwrap();
    assert!((found.sigmas - best.0).abs() < 1e-12 && found.comparisons == best.1, "{found:?}");
}

#[test]
fn one_echo_among_many_rows_is_found() {
    let mut samples = white(2, 400 * 50);
    assert_independent_rows(&samples, [400, 50], 0..=100, ALARM);
    for index in 0..330 {
        samples[9 * 400 + 70 + index] -= 2.0 * samples[31 * 400 + index];
    }
    let assertion = || assert_independent_rows(&samples, [400, 50], 0..=100, ALARM);
    assert_fails(assertion, &["row 31 and row 9 at lag 70", "of -0."]);
}

#[test]
fn what_cannot_be_measured_is_refused() {
    let samples = white(3, 60);
    assert_eq!(axis_share(&samples, [7, 9], 0.0), Err(Error::Length { found: 60, expected: 63 }));
    assert_eq!(axis_share(&samples, [60, 1], 0.0), Err(Error::TooShort { found: 1, needed: 2 }));
    assert!(matches!(
        axis_share(&[1.0; 4], [2, 2], 0.0),
        Err(Error::Parameter { name: "the level", .. })
    ));
    for (size, lags) in [([20, 3], 0..=20), ([60, 1], 0..=0)] {
        assert!(matches!(likest_rows(&samples, size, lags), Err(Error::Parameter { .. })));
    }
    assert!(likest_rows(&[1.0; 60], [20, 3], 0..=0).is_err());
    assert_fails(|| assert_independent_rows(&samples, [20, 3], 0..=0, ALARM), &["even equal ones"]);
}
