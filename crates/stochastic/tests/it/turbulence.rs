use noise_spectra::{assert_within, correlation, moments};
use stochastic::{BlurredTurbulence, Real, TurbulenceMode};

use crate::{ALARM, refused};

fn image<T: Real>(
    turbulence: BlurredTurbulence,
    seed: u64,
    size: [usize; 2],
    channels: usize,
) -> Vec<T> {
    let [mut image, mut scratch] = [(); 2].map(|()| vec![T::NAN; size[0] * size[1] * channels]);
    turbulence.channels(channels).fill(seed, size, &mut image, &mut scratch).unwrap();
    image
}

fn stretched(values: impl Iterator<Item = f64> + Clone) -> Vec<f64> {
    let (low, high) =
        (values.clone().fold(f64::MAX, f64::min), values.clone().fold(f64::MIN, f64::max));
    values.map(|value| 255.0 * (value - low) / (high - low)).collect()
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    for (&found, &expected) in found.iter().zip(expected) {
        assert_within("a sample", found, expected, tolerance);
    }
}

/// Unblurred octaves of deviation 10 make the skewness of each mode a closed form.
#[test]
fn modes_shape_and_weigh_the_octaves() {
    use std::f64::consts::FRAC_2_PI;
    // The variance and third central moment of each shape.
    let folded = (100.0 * (1.0 - FRAC_2_PI), 1e3 * FRAC_2_PI.sqrt() * (2.0 * FRAC_2_PI - 1.0));
    let (plain, squared, cubed) = ((100.0, 0.0), (2e4, 8e6), (15e6, 0.0));
    for (mode, decay, first, second) in [
        (0, 1.5, folded, folded),
        (0, -1.5, folded, folded),
        (1, 2.0, folded, plain),
        (2, 3.0, plain, plain),
        (3, 0.08, squared, plain),
        (4, 1.0, squared, squared),
        (5, 1.0, cubed, cubed),
    ] {
        let turbulence = BlurredTurbulence::new().radius(0.01).octaves(2).decay(decay);
        let turbulence = turbulence.mode(TurbulenceMode::try_from(mode).unwrap());
        let runs: Vec<_> = (0..64)
            .map(|seed| moments(&image::<f32>(turbulence, seed, [128, 128], 1)).unwrap())
            .collect();
        let variance: f64 = decay * decay * first.0 + second.0;
        let expected = (f64::powi(decay, 3) * first.1 + second.1) / variance.powf(1.5);
        let found = moments(&runs.iter().map(|run| run.skewness).collect::<Vec<_>>()).unwrap();
        let tolerance = ALARM.mean_tolerance(found.variance.sqrt(), 64);
        assert_within("the skewness", found.mean, expected, tolerance);
        assert_eq!(runs.iter().all(|run| run.excess_kurtosis > 12.0), mode == 5);
    }
}

/// With decay 0 only the last octave is left.
#[test]
fn the_radius_halves_from_the_third_octave() {
    for (octaves, radius) in [(1, 4.0), (2, 4.0), (3, 2.0), (4, 1.0)] {
        let plain = BlurredTurbulence::new().mode(TurbulenceMode::Plain).decay(0.0);
        let [last, alone] = [plain.radius(4.0).octaves(octaves), plain.radius(radius).octaves(1)]
            .map(|turbulence| image::<f64>(turbulence, 1, [512, 512], 1))
            .map(|image| 1.0 - correlation(&image[1..], &image[..image.len() - 1]).unwrap());
        // Halving the radius makes this roughness three or four times as large.
        assert_within("the ratio of roughness", last / alone, 1.0, 0.2);
    }
}

#[test]
fn channels_are_unrelated_and_share_one_range() {
    let values = image::<f64>(BlurredTurbulence::new().radius(0.3), 1, [100, 80], 3);
    assert_close(&values, &stretched(values.iter().copied()), 1e-12);
    assert_eq!(values.iter().filter(|&&value| value == 0.0 || value == 255.0).count(), 2);
    let found = correlation(&values[..8000], &values[8000..16_000]).unwrap();
    assert_within("the correlation", found, 0.0, ALARM.correlation_tolerance(8000));
}

#[test]
fn difference_subtracts_the_input_from_the_scaled_turbulence() {
    let turbulence = BlurredTurbulence::new().radius(5.0);
    let plain = image::<f64>(turbulence, 1, [30, 20], 1);
    let input: Vec<f64> = (0..600).map(|index| f64::from(index % 256)).collect();
    let (mut found, mut scratch) = (vec![0.0; 600], vec![0.0; 600]);
    for d in [0.0, 0.4, -2.0] {
        turbulence.difference(d).fill_over(1, [30, 20], &input, &mut found, &mut scratch).unwrap();
        let mixed = plain.iter().zip(&input).map(|(t, i)| if d == 0.0 { *t } else { d * t - i });
        assert_close(&found, &stretched(mixed), 1e-11);
    }
}

#[test]
fn extreme_settings_span_the_range() {
    let base = BlurredTurbulence::new();
    for turbulence in [
        base.octaves(64).decay(1e300),
        base.octaves(64).decay(-1e-300),
        base.radius(1e5).mode(TurbulenceMode::Cubed),
        base.radius(1e-300).difference(-1e6),
        base.difference(1e-60),
    ] {
        let values = image::<f32>(turbulence, 1, [40, 30], 1);
        assert!(values.contains(&0.0) && values.contains(&255.0), "{turbulence:?}");
        assert!(values.iter().all(|value| (0.0..=255.0).contains(value)));
    }
    assert_eq!(image::<f32>(base, 1, [1, 1], 1), [0.0]);
    assert_eq!(image::<f32>(base, 1, [0, 7], 1), []);
}

#[test]
fn bad_parameters_are_named() {
    let base = BlurredTurbulence::new();
    assert_eq!(refused(base.radius(0.0).validate()), "radius");
    assert_eq!(refused(base.octaves(65).validate()), "octaves");
    assert_eq!(refused(base.decay(f64::NAN).validate()), "decay");
    assert_eq!(refused(base.difference(f64::NAN).validate()), "difference");
    assert_eq!(refused(base.channels(0).validate()), "channels");
    assert_eq!(refused(TurbulenceMode::try_from(6)), "mode");
    let (mut image, mut scratch) = ([1.0; 4], [0.0; 4]);
    assert_eq!(
        refused(base.fill(1, [usize::MAX, 2], &mut image, &mut scratch)),
        "the length of image"
    );
    assert_eq!(refused(base.fill(1, [4], &mut image, &mut scratch[1..])), "the length of scratch");
    let result = base.fill_over(1, [4], &[f64::NAN; 4], &mut image, &mut scratch);
    assert_eq!((refused(result), image), ("a value of input", [1.0; 4]));
}
