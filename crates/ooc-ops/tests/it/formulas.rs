use std::f64::consts::{FRAC_2_PI, PI, TAU};

use fractal_combinators::prelude::*;
use noise_spectra::assert_within;
use ooc_ops::*;

use crate::support::*;

/// The five fractals with the same settings, each with amplitude 1.
macro_rules! fractals {
    ($($setting:tt)*) => {[
        Options::from(Fbm::new(1.0).basis(Basis::Cosine)$($setting)*),
        Turbulence::new()$($setting)*.into(),
        Multifractal::new()$($setting)*.into(),
        HybridFbm::new()$($setting)*.into(),
        RidgedNoise::new()$($setting)*.into(),
    ]};
}

#[test]
fn the_five_fractals_follow_their_formulas_with_shared_phases() {
    let (hurst, lacunarity, spacing) = (0.35, 1.9_f64, 0.013);
    let weight = |octave: usize| lacunarity.powf(-hurst * octave as f64);
    // At u = 0, each further octave of complex fBm adds its weight times exp(iφ).
    let fbm = Fbm::new(1.0).basis(Basis::Cosine).hurst(hurst).lacunarity(lacunarity).seed(4);
    let sum =
        |count| if count == 0 { ZERO } else { pattern(fbm.clone().octaves(count as u32), &[1])[0] };
    let phasors: Vec<C> =
        (0..5).map(|octave| (sum(octave + 1) - sum(octave)) / weight(octave)).collect();
    assert_close(&phasors, |octave| phasors[octave] / phasors[octave].norm_sqr());

    type Formula = fn(&mut dyn Iterator<Item = (f64, f64)>) -> f64;
    let formulas: [Formula; 5] = [
        |octaves| octaves.map(|(a, b)| a * b).sum(),
        |octaves| octaves.map(|(a, b)| a * (b.abs() - FRAC_2_PI)).sum(),
        |octaves| octaves.map(|(a, b)| 1.0 + a * b / 2.0).product::<f64>() - 1.0,
        |octaves| {
            octaves
                .fold((0.0, 1.0), |(sum, w), (a, b)| (sum + a * w * b, w * (1.0 + b.abs()) / 2.0))
                .0
        },
        |octaves| octaves.map(|(a, b)| a * ((1.0 - b.abs()).powi(2) - (1.5 - 4.0 / PI))).sum(),
    ];
    let all = fractals!(.hurst(hurst).lacunarity(lacunarity).octaves(5).seed(4).spacing_x(spacing).amplitude(-1.5));
    for (options, formula) in all.into_iter().zip(formulas) {
        let part = |index: usize, part: fn(C) -> f64| {
            let angle =
                |octave: usize| TAU * lacunarity.powi(octave as i32) * spacing * index as f64;
            let octave = |octave| (weight(octave), part(phasors[octave] * turn(angle(octave))));
            -1.5 * formula(&mut (0..5).map(octave))
        };
        assert_close(&pattern(options.clone(), &[200]), |i| {
            C::new(part(i, |z| z.re), part(i, |z| z.im))
        });
        assert_close(&real_pattern(options, &[200]), |i| part(i, |z| z.re).into());
    }
}

#[test]
fn planar_fractals_are_centred() {
    for basis in [Basis::Perlin, Basis::Value, Basis::Simplex, Basis::Worley] {
        // Samples this far apart are independent.
        for options in fractals!(.basis(basis).octaves(2).spacing_x(7.137).spacing_y(5.613)) {
            let values = real_pattern(options.clone(), &[128, 128]);
            let [mean, square] = [1, 2].map(|power| {
                values.iter().map(|value| value.powi(power)).sum::<f64>() / values.len() as f64
            });
            // A basis's own mean is known to 0.01.
            let tolerance = ALARM.mean_tolerance(square.sqrt(), values.len()) + 0.01;
            assert_within(&format!("{basis:?} {}", options.name()), mean, 0.0, tolerance);
            assert!(square > 1e-3);
        }
    }
}

#[test]
fn fbm_is_value_noise_by_default_and_scales_by_dt() {
    let chain = Value.plain().fbm().hurst(0.5).normalised(false);
    let found = stepped(Fbm::new(3.0), &[8, 16], 1.0, &[0.1, 0.4]);
    assert_close(&found, |index| {
        (1.0 + 1.5 * chain.sample(1, [(index % 16) as f64 / 16.0, (index / 16) as f64 / 16.0]))
            .into()
    });
}

#[test]
fn worley_without_jitter_measures_to_the_centres_of_cells() {
    type Distance = fn(f64, f64) -> f64;
    let metrics: [(_, Distance); 4] = [
        (DistanceMetric::Euclidean, f64::hypot),
        (DistanceMetric::Manhattan, |x, y| x + y),
        (DistanceMetric::Chebyshev, f64::max),
        (DistanceMetric::Minkowski, |x, y| (x.powi(3) + y.powi(3)).cbrt()),
    ];
    let cells = WorleyNoise::new().jitter(0.0).feature_frequency(2.5).distance_exponent(3.0);
    let cells = cells.amplitude(2.0).spacing_x(0.011).spacing_y(0.17).origin_x(-0.4);
    for (metric, distance) in metrics {
        let nearest = |index: usize| {
            let (x, y) =
                (2.5 * (0.011 * (index % 70) as f64 - 0.4), 2.5 * 0.17 * (index / 70) as f64);
            let to = |cell: i32| {
                distance(
                    (f64::from(cell % 9) - 3.5 - x).abs(),
                    (f64::from(cell / 9) - 3.5 - y).abs(),
                )
            };
            let mut all: Vec<f64> = (0..81).map(to).collect();
            all.sort_by(f64::total_cmp);
            [all[0], all[1], all[1] - all[0]]
        };
        for (which, mode) in
            [OutputMode::F1, OutputMode::F2, OutputMode::F2MinusF1].into_iter().enumerate()
        {
            let found = pattern(cells.clone().distance_metric(metric).output_mode(mode), &[5, 70]);
            assert_close(&found, |index| C::new(2.0, 2.0) * nearest(index)[which]);
        }
    }
}

#[test]
fn worley_has_the_bits_of_its_basis() {
    for (jitter, spacing) in [(1.0, 1.0 / 256.0), (1.0, 1.0 / 128.0), (0.3, 1.0 / 1024.0)] {
        let cells = Worley::new().plain().output(WorleyOutput::F2MinusF1).jitter(jitter).scale(4.0);
        let options = WorleyNoise::new().jitter(jitter).spacing_x(spacing).spacing_y(0.0625);
        let found = real_pattern(options.origin_x(-1.0).seed(3), &[200, 512]);
        for (index, value) in found.into_iter().enumerate() {
            let point = [(index % 512) as f64 * spacing - 1.0, (index / 512) as f64 * 0.0625];
            assert_eq!(value, cells.sample(3, point));
        }
    }
}

#[test]
fn waves_are_sums_of_their_modes_with_the_phase_plus_omega_t() {
    let (omega, time) = (1.3, 0.6);
    let profile = stochastic::RandomFourier::new(0.1, 1.0).slope(2.0).profile::<f64>(1).unwrap();
    let options = RandomFourier::new(2.0).spectral_slope(2.0).omega(omega).time_offset(time);
    let expected = |x: usize| {
        let waves = profile.waves();
        waves
            .map(|w| 2.0 * w.weight * turn(w.wavevector[0] * x as f64 + w.phase + omega * time))
            .sum()
    };
    assert_close(&pattern(options.clone(), &[50]), expected);
    assert_close(&pattern(options.clone().coord_velocity_y(1.0), &[50]), expected);
    assert_close(&real_pattern(options, &[3, 50]), |index| expected(index % 50).re.into());

    let shells = stochastic::SpectralShells::new(0.5, 2.0).shells(3).width(0.1).slope(1.0);
    let field = shells.isotropic::<f64, 2>(6).unwrap();
    let options = SpectralShells::new(2.0, 0.5, 2.0).shell_count(3).shell_width(0.1).seed(6);
    let options = options.spectral_slope(1.0).spacing_y(0.5).origin_x(4.0);
    assert_close(&pattern(options.omega(omega).time_offset(time), &[6, 9]), |index| {
        let (x, y) = (4.0 + (index % 9) as f64, 0.5 * (index / 9) as f64);
        let angle = |[kx, ky]: [f64; 2]| kx * x + ky * y + omega * time;
        field.waves().map(|w| 2.0 * w.weight * turn(angle(w.wavevector) + w.phase)).sum()
    });
}

#[test]
fn f32_follows_f64() {
    for options in every_path().into_iter().skip(6) {
        let mut context = Context::<f32>::new(1);
        let field = context.add_field(&[9, 11], 0.0).unwrap();
        context.add(field, options.clone()).unwrap();
        context.set_timestep(0.5).unwrap();
        (0..2).for_each(|_| context.step().unwrap());
        for (&single, double) in
            context[field].iter().zip(stepped(options, &[9, 11], 0.0, &[0.5; 2]))
        {
            assert_within("a sample", single.into(), double, 1e-4);
        }
    }
}
