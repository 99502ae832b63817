//! Each kind of fractal against its formula, and what the settings promise.

use std::collections::HashSet;
use std::f64::consts::{FRAC_2_PI, PI, TAU};
use std::sync::Mutex;

use fractal_combinators::prelude::*;
use noise_math::derive_seed;
use noise_spectra::{FalseAlarm, assert_within, moments};

use crate::{Plane, SEED, assert_formula, scatter, values_at};

/// All six kinds over one source, with the same settings.
macro_rules! kinds {
    ($source:expr $(, $setter:ident($value:expr))*) => {{
        let source = || $source.clone();
        [
            source().fbm()$(.$setter($value))*.boxed(),
            source().turbulence()$(.$setter($value))*.boxed(),
            source().ridged()$(.$setter($value))*.boxed(),
            source().hybrid()$(.$setter($value))*.boxed(),
            source().multifractal()$(.$setter($value))*.boxed(),
            source().ridged_cascade()$(.$setter($value))*.boxed(),
        ]
    }};
}

#[test]
fn over_the_cosine_they_are_the_octave_formulas() {
    let (hurst, lacunarity) = (0.6, 1.87_f64);
    let octaves = |x: f64| {
        (0..5).map(move |k| {
            let seed = derive_seed(SEED, k);
            let phase =
                f64::atan2(Cosine.quadrature().sample(seed, [0.0]), Cosine.sample(seed, [0.0]));
            (
                lacunarity.powf(-hurst * k as f64),
                (TAU * lacunarity.powf(k as f64) * x + phase).cos(),
            )
        })
    };
    let cosine: BoxedNoise<f64, 1> = Cosine.boxed();
    let [fbm, turbulence, ridged, hybrid, multifractal, _] =
        kinds!(cosine, hurst(hurst), lacunarity(lacunarity), octaves(5), normalised(false));
    assert_formula(fbm, |[x]| octaves(x).map(|(a, b)| a * b).sum());
    assert_formula(turbulence, |[x]| octaves(x).map(|(a, b)| a * (b.abs() - FRAC_2_PI)).sum());
    assert_formula(ridged, |[x]| {
        octaves(x).map(|(a, b)| a * ((1.0 - b.abs()).powi(2) - (1.5 - 4.0 / PI))).sum()
    });
    assert_formula(hybrid, |[x]| {
        octaves(x)
            .fold((0.0, 1.0), |(sum, w), (a, b)| (sum + a * w * b, w * (1.0 + b.abs()) / 2.0))
            .0
    });
    assert_formula(multifractal, |[x]| {
        octaves(x).map(|(a, b)| 1.0 + a * b / 2.0).product::<f64>() - 1.0
    });
    let cascade = cosine
        .ridged_cascade()
        .lacunarity(lacunarity)
        .hurst(hurst)
        .octaves(5)
        .normalised(false)
        .centred(false);
    assert_formula(cascade, |[x]| {
        let ridges = octaves(x).map(|(a, b)| (a, (1.0 - b.abs()).powi(2)));
        ridges.fold((0.0, 1.0), |(sum, m), (a, ridge)| (sum + a * m * ridge, m * ridge)).0
    });
}

#[test]
fn fbm_is_the_weighted_mean_of_its_octaves() {
    let worley: Plane = Worley::new().boxed();
    let octave = |k: u64, point: [f64; 2]| {
        worley.sample(derive_seed(SEED, k), point.map(|x| x * 0.7 * 2.5_f64.powf(k as f64)))
    };
    let fbm = worley.clone().fbm().frequency(0.7).octaves(3).variant(Variant::Billowy);
    assert_eq!(fbm.profile().max(), worley.profile().max());
    assert_formula(fbm, |point| {
        (octave(0, point) + 0.5 * octave(1, point) + 0.25 * octave(2, point)) / 1.75
    });
}

#[test]
fn neighbouring_seeds_and_nested_fractals_share_no_layer() {
    let seen = Mutex::new(HashSet::new());
    let recorder = |seed: u64, _: [f32; 1]| f32::from(u8::from(seen.lock().unwrap().insert(seed)));
    for seed in (0..20).chain([1 << 32, u64::MAX]) {
        recorder.fbm().fbm().sample(seed, [0.0]);
        recorder.fbm().sample(seed, [0.0]);
    }
    assert_eq!(seen.lock().unwrap().len(), 22 * (16 + 4));
}

#[test]
fn centred_forms_have_zero_mean_and_stay_in_range() {
    let alarm = FalseAlarm::new(1e-6).shared_by(60);
    let worley = Worley::new();
    let smooth: [Plane; 5] = [
        Perlin.boxed(),
        Value.fade(Fade::Linear).boxed(),
        CubicValue.boxed(),
        Simplex.boxed(),
        Cosine.boxed(),
    ];
    let cells = [
        worley,
        worley.output(WorleyOutput::F2MinusF1).jitter(0.63),
        worley.output(WorleyOutput::F2).metric(Metric::Manhattan),
        worley.metric(Metric::Minkowski(3.0)).jitter(0.1),
        worley.output(WorleyOutput::Cell),
    ];
    for (source, stated) in smooth
        .map(|basis| (basis, 0.005))
        .into_iter()
        .chain(cells.map(|cells| (cells.boxed(), 0.02)))
    {
        for (kind, fractal) in kinds!(source, octaves(3), centred(true)).iter().enumerate() {
            let values: Vec<f64> = (0..16)
                .flat_map(|seed| values_at(fractal, seed, scatter(seed << 8, 2048, 1e4)))
                .collect();
            let (found, profile) = (moments(&values).unwrap(), fractal.profile());
            let chance = alarm.mean_tolerance(found.standard_deviation, values.len());
            assert_within(&format!("the mean of kind {kind}"), found.mean, 0.0, stated + chance);
            assert_within(
                &format!("the spread of kind {kind}"),
                found.standard_deviation / profile.deviation(),
                1.0,
                0.5,
            );
            assert!(values.iter().all(|value| (profile.min()..=profile.max()).contains(value)));
            assert!(kind == 0 || (profile.max().max(-profile.min()) - 1.0).abs() < 1e-12);
        }
    }
}

#[test]
fn single_octaves_sum_to_the_whole() {
    let worley: Plane = Worley::new().boxed();
    let parts = [0, 1, 2, 3].map(|k| kinds!(worley, octave(k)));
    for (kind, whole) in kinds!(worley).into_iter().enumerate() {
        assert_formula(whole, |point| {
            parts.iter().map(|part| part[kind].sample(SEED, point)).sum()
        });
    }
    let third = |point: [f64; 2]| {
        0.25 / 1.875 * worley.sample(derive_seed(SEED, 2), point.map(|x| 4.0 * x))
    };
    assert_formula(parts[2][0].clone(), third);
}

#[test]
fn octaves_too_fine_for_the_spacing_become_their_mean() {
    let worley: Plane = Worley::new().boxed();
    // Octaves 0 and 1 have 16/3 and 8/3 samples a cell, so the second is half there. The rest are gone.
    let parts = [0, 1, 2, 3].map(|k| kinds!(worley, octave(k), centred(false)));
    for (kind, faded) in kinds!(worley, antialias(0.1875), centred(false)).into_iter().enumerate() {
        assert_formula(faded, |point| {
            let term = |(part, presence): (&[Plane; 6], f64)| {
                presence * part[kind].sample(SEED, point)
                    + (1.0 - presence) * part[kind].profile().mean()
            };
            parts.iter().zip([1.0, 0.5, 0.0, 0.0]).map(term).sum()
        });
    }
    let gone = worley.clone().fbm().antialias(10);
    assert!(gone.sample(1, [f64::NAN, 0.0]).is_nan());
    assert_formula(gone, |_| worley.profile().mean());
}

#[test]
fn presets_have_their_scales_per_pixel() {
    let recipes = [
        (presets::clouds(), 0.005, 6, 2.0, 0.5),
        (presets::terrain(), 0.01, 4, 2.2, 0.45),
        (presets::marble(), 0.02, 3, 2.0, 0.65),
        (presets::water_ripples(), 0.05, 2, 3.0, 0.3),
        (presets::smoke(), 0.003, 8, 2.0, 0.6),
    ];
    for (preset, scale, octaves, lacunarity, gain) in recipes {
        let spelt_out = Perlin.fbm().octaves(octaves).lacunarity(lacunarity).gain(gain);
        assert_formula(preset, |point: [f64; 2]| {
            spelt_out.sample(SEED, point.map(|x| x / 0.01 * scale))
        });
    }
    assert_formula(presets::wood_grain(), |[x, y]| {
        Perlin.fbm().octaves(2).sample(SEED, [10.0 * x, y])
    });
}
