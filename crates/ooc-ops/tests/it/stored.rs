//! `stored.json` is a promise: every release must read it as these options. Add to it, but change nothing.

use ooc_ops::*;
use serde_json::{Value, from_str, json};

use crate::support::*;

const STORED: &str = include_str!("stored.json");

fn meant() -> Vec<Options> {
    let waves = RandomFourier::new(0.5).feature_count(3).k_min(0.2).k_max(0.7).isotropic(true);
    let shells =
        SpectralShells::new(0.5, 0.2, 0.7).shell_count(2).modes_per_shell(3).shell_width(0.1);
    let cells =
        WorleyNoise::new().amplitude(2.0).feature_frequency(3.0).jitter(0.5).distance_exponent(3.0);
    let placed = cells
        .coord_mode(CoordMode::Spiral)
        .coord_axis(CoordAxis::Y)
        .coord_combine(CoordCombine::Add)
        .coord_angle(0.1)
        .origin_x(0.2)
        .origin_y(0.3)
        .spacing_x(0.4)
        .coord_center_x(0.5)
        .coord_center_y(0.6)
        .coord_velocity_x(0.7)
        .coord_velocity_y(0.8)
        .coord_ellipse_u(0.9)
        .coord_ellipse_v(1.1)
        .coord_spiral_arms(1.2)
        .coord_spiral_pitch(1.3)
        .coord_spiral_phase(1.4)
        .coord_spiral_angular_velocity(1.5);
    let noise = StochasticNoise::new(0.1).tau(0.2).alpha(1.0).f_min(0.3).seed(u64::MAX);
    vec![
        ZeroField::new().into(),
        noise.law(Law::Stratonovich).coupling(Coupling::Multiplicative).into(),
        OrnsteinUhlenbeck::new()
            .mean(1.0)
            .sigma(2.0)
            .tau(3.0)
            .complex_mode(ComplexMode::Polar)
            .into(),
        WhiteNoise::new(1.0).mean(2.0).scale_by_dt(false).fixed_clock(true).nominal_dt(0.5).into(),
        waves.kx(1.0).ky(2.0).spectral_slope(3.0).omega(4.0).time_offset(5.0).into(),
        shells.spacing_y(2.0).into(),
        Fbm::new(2.0).hurst(0.7).lacunarity(3.0).octaves(6).basis(Basis::Simplex).into(),
        Turbulence::new().into(),
        Multifractal::new().into(),
        HybridFbm::new().into(),
        RidgedNoise::new().into(),
        placed.distance_metric(DistanceMetric::Minkowski).output_mode(OutputMode::F2).into(),
    ]
}

#[test]
fn the_stored_sample_still_opens() {
    assert_eq!(from_str::<Vec<Options>>(STORED).unwrap(), meant());
}

#[test]
fn options_are_written_as_they_are_stored_and_come_back_equal() {
    for (options, stored) in meant().iter().zip(from_str::<Vec<Value>>(STORED).unwrap()) {
        let written = json!(options);
        assert!(
            stored.as_object().unwrap().iter().all(|(key, value)| written[key] == *value),
            "{written}"
        );
    }
    for options in meant().into_iter().chain(every_path()) {
        assert_eq!(from_str::<Options>(&json!(options).to_string()).unwrap(), options);
    }
}

#[test]
fn words_keep_their_spelling() {
    let words = json!([
        MODES,
        [Basis::Cosine, Basis::Perlin, Basis::Value, Basis::Worley],
        [DistanceMetric::Euclidean, DistanceMetric::Manhattan, DistanceMetric::Chebyshev],
        [OutputMode::F1, OutputMode::F2MinusF1],
    ]);
    let spelt = json!([
        ["axis", "angle", "radial", "polar", "azimuth", "elliptic", "spiral", "separable"],
        ["cosine", "perlin", "value", "worley"],
        ["euclidean", "manhattan", "chebyshev"],
        ["f1", "f2_minus_f1"],
    ]);
    assert_eq!(words, spelt);
}

#[test]
fn an_option_that_is_left_out_keeps_its_default() {
    let waves = json!({"seed": 1, "spectral_slope": 0.0, "omega": 0.0, "time_offset": 0.0, "nominal_dt": 0.0, "fixed_clock": false});
    let fractal = json!({"hurst": 0.5, "lacunarity": 2.0, "octaves": 4});
    let plain = json!({"amplitude": 1.0, "seed": 0, "scale_by_dt": false});
    let coordinates = json!({
        "coord_mode": "axis", "coord_axis": "x", "coord_combine": "multiply", "coord_angle": 0.0,
        "origin_x": 0.0, "origin_y": 0.0, "spacing_x": null, "spacing_y": null,
        "coord_center_x": 0.0, "coord_center_y": 0.0, "coord_velocity_x": 0.0, "coord_velocity_y": 0.0,
        "coord_ellipse_u": 1.0, "coord_ellipse_v": 1.0, "coord_spiral_arms": 1.0, "coord_spiral_pitch": 1.0,
        "coord_spiral_phase": 0.0, "coord_spiral_angular_velocity": 0.0,
    });
    let cases = [
        (
            json!({"type": "stochastic_noise", "sigma": 1}),
            json!([{"tau": 0.0, "alpha": 0.0, "seed": 0, "law": "ito", "coupling": "additive", "f_min": 0.001}]),
        ),
        (
            json!({"type": "ornstein_uhlenbeck"}),
            json!([{"mean": 0.0, "sigma": 1.0, "tau": 1.0, "complex_mode": "component", "seed": 0}]),
        ),
        (
            json!({"type": "stimulus_white_noise", "sigma": 1}),
            json!([{"mean": 0.0, "seed": 1, "scale_by_dt": true, "nominal_dt": 0.0, "fixed_clock": false}]),
        ),
        (
            json!({"type": "stimulus_random_fourier", "amplitude": 1}),
            json!([waves, coordinates, {"feature_count": 16, "k_min": 0.1, "k_max": 1.0, "isotropic": false, "scale_by_dt": true}]),
        ),
        (
            json!({"type": "stimulus_spectral_shells", "amplitude": 1, "k_min": 1, "k_max": 2}),
            json!([waves, {"shell_count": 4, "modes_per_shell": 8, "shell_width": 0.0, "scale_by_dt": false, "spacing_x": 1.0}]),
        ),
        (
            json!({"type": "stimulus_fbm", "amplitude": 1}),
            json!([fractal, {"basis": "value", "seed": 1, "scale_by_dt": true}]),
        ),
        (json!({"type": "stimulus_ridged_noise"}), json!([fractal, plain, {"basis": "cosine"}])),
        (
            json!({"type": "stimulus_worley_noise"}),
            json!([plain, {"feature_frequency": 4.0, "jitter": 1.0, "distance_metric": "euclidean", "distance_exponent": 2.0, "output_mode": "f2_minus_f1"}]),
        ),
    ];
    for (given, defaults) in cases {
        let full = json!(from_str::<Options>(&given.to_string()).unwrap());
        for (key, value) in
            defaults.as_array().unwrap().iter().flat_map(|group| group.as_object().unwrap())
        {
            assert_eq!(full.get(key), Some(value), "{key} of {given}");
        }
    }
}

#[test]
fn unknown_and_missing_options_are_errors() {
    for (text, cause) in [
        (r#"{"type": "stimulus_fbm"}"#, "missing field `amplitude`"),
        (r#"{"type": "stimulus_turbulence", "octave": 3}"#, "unknown field `octave`"),
        (r#"{"type": "zero_field", "seed": 3}"#, "unknown field `seed`"),
    ] {
        assert!(from_str::<Options>(text).unwrap_err().to_string().contains(cause), "{text}");
    }
}
