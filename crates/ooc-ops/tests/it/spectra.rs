use std::f64::consts::TAU;

use noise_spectra::{
    Spectrum, Welch, assert_band_limited, assert_density, assert_slope, assert_within,
};
use ooc_ops::*;

use crate::support::*;

const DT: f64 = 0.01;

/// The spectrum in time of each sample's value, or of its rate of change.
fn in_time(options: impl Into<Options>, rates: bool) -> Spectrum {
    let mut context = Context::new(3);
    let field = context.add_field(&[64], 0.0).unwrap();
    if rates {
        context.add(field, ZeroField::new()).unwrap();
    }
    context.add(field, options).unwrap();
    context.set_timestep(DT).unwrap();
    let mut records = vec![Vec::new(); 64];
    for _ in 0..512 + 8192 {
        context.step().unwrap();
        for (record, value) in records.iter_mut().zip(&context[field]) {
            record.push(if rates { value / DT } else { *value });
        }
    }
    let settled: Vec<&[f64]> = records.iter().map(|record| &record[512..]).collect();
    Welch::new(DT).segment(1024).mean(0.0).lines(&settled).unwrap()
}

/// Up to a tenth of the sample rate, where sampling adds `slack` decibels at most.
#[track_caller]
fn assert_stated(spectrum: &Spectrum, slack: f64, density: impl Fn(f64) -> f64) {
    let tolerance = ALARM.density_tolerance(spectrum, 1.0..=10.0).unwrap();
    assert_density(spectrum, 1.0..=10.0, density, tolerance + slack);
}

#[test]
fn stochastic_noise_has_its_stated_density() {
    for (alpha, tau) in [(0.0, 0.0), (0.0, 0.1), (1.0, 0.0), (1.0, 0.1), (2.0, 0.0)] {
        let spectrum = in_time(StochasticNoise::new(0.3).alpha(alpha).tau(tau).f_min(0.1), true);
        assert_stated(&spectrum, 0.5, |f| {
            0.09 * (TAU * f).powf(-alpha) / (1.0 + (TAU * f * tau).powi(2))
        });
    }
}

#[test]
fn ornstein_uhlenbeck_is_lorentzian() {
    let spectrum = in_time(OrnsteinUhlenbeck::new().sigma(0.5).tau(0.1), false);
    assert_stated(&spectrum, 0.15, |f| 2.0 * 0.25 * 0.1 / (1.0 + (TAU * f * 0.1).powi(2)));
}

#[test]
fn white_noise_is_flat_in_time_and_space() {
    assert_stated(&in_time(WhiteNoise::new(0.3), true), 0.0, |_| 0.09);
    let plane = Welch::new(1.0)
        .segment(32)
        .plane(&real_pattern(WhiteNoise::new(2.0), &[256, 256]), [256, 256]);
    let rings = plane.unwrap().rings();
    assert_density(&rings, 0.1..=0.5, |_| 4.0, ALARM.density_tolerance(&rings, 0.1..=0.5).unwrap());
}

/// The mean spectrum along x of real fields of one axis, over seeds.
fn along_line(
    seeds: u64,
    length: usize,
    spacing: f64,
    options: impl Fn(u64) -> Options,
) -> Spectrum {
    let records: Vec<_> = (0..seeds).map(|seed| real_pattern(options(seed), &[length])).collect();
    let records: Vec<&[f64]> = records.iter().map(Vec::as_slice).collect();
    Welch::new(spacing).segment(length.min(1024)).lines(&records).unwrap()
}

#[test]
fn waves_keep_to_their_band_and_slope() {
    let [low, high] = [0.3, 2.4].map(|k| k / TAU);
    for beta in [0.0, 2.0] {
        let fourier = RandomFourier::new(2.0).k_min(0.3).k_max(2.4).feature_count(512);
        let shells = SpectralShells::new(2.0, 0.3, 2.4).shell_count(64);
        let kinds: [&dyn Fn(u64) -> Options; 3] = [
            &|seed| fourier.clone().spectral_slope(beta).seed(seed).into(),
            &|seed| fourier.clone().isotropic(true).spectral_slope(beta).seed(seed).into(),
            &|seed| shells.clone().spectral_slope(beta).seed(seed).into(),
        ];
        for kind in kinds {
            let spectrum = along_line(32, 512, 1.0, kind);
            let spread = 2.0 * spectrum.resolution();
            assert_band_limited(&spectrum, low - spread..=high + spread, 1e-3);
            let inner = low + spread..=high - spread;
            // So few waves to a frequency have up to half as much spread again as Gaussian noise.
            let tolerance = 1.5 * ALARM.slope_tolerance(&spectrum, inner.clone()).unwrap();
            assert_slope(&spectrum, inner, -beta, tolerance);
        }
    }
}

#[test]
fn planar_waves_fill_a_ring_in_all_directions() {
    for options in [
        Options::from(
            RandomFourier::new(1.0).isotropic(true).k_min(1.0).k_max(2.0).feature_count(2048),
        ),
        SpectralShells::new(1.0, 1.0, 2.0).modes_per_shell(512).into(),
    ] {
        let values = real_pattern(options, &[128, 128]);
        let plane = Welch::new(1.0).segment(64).plane(&values, [128, 128]).unwrap();
        let band = 1.0 / TAU..=2.0 / TAU;
        assert_band_limited(&plane.rings(), band.start() - 0.03..=band.end() + 0.03, 1e-3);
        let tolerance = 1.5 * ALARM.isotropy_tolerance(&plane, band.clone()).unwrap();
        noise_spectra::assert_isotropic(&plane, band, tolerance);
    }
}

#[test]
fn each_cosine_octave_is_a_line_of_the_right_power() {
    // A folded cosine has a line at twice the frequency. At λ = 3 no other line falls on these.
    let folded = 4.0 / (3.0 * std::f64::consts::PI);
    macro_rules! tuned {
        ($options:expr) => {
            Options::from($options.lacunarity(3.0).hurst(0.4).octaves(2).spacing_x(1.0 / 128.0))
        };
    }
    let second = 3.0_f64.powf(-0.4);
    for (options, lines) in [
        (tuned!(Fbm::new(1.0).basis(Basis::Cosine)), vec![(1.0, 1.0), (3.0, second)]),
        (tuned!(Turbulence::new()), vec![(2.0, folded), (4.0, folded / 5.0)]),
        (tuned!(RidgedNoise::new()), vec![(2.0, 2.0 * folded - 0.5), (4.0, 0.4 * folded)]),
        (tuned!(Multifractal::new()), vec![(1.0, 0.5), (2.0, second / 8.0), (3.0, second / 2.0)]),
        (tuned!(HybridFbm::new()), vec![(3.0, second * (0.5 + 0.75 * folded))]),
    ] {
        let spectrum = along_line(1, 1024, 1.0 / 128.0, |_| options.clone());
        for (frequency, amplitude) in lines {
            let found = (2.0 * spectrum.power(frequency - 0.4..=frequency + 0.4)).sqrt();
            // Harmonics beyond the Nyquist frequency fold back, and hybrid's sidebands meet its line.
            assert_within(options.name(), found, amplitude, 0.02 * amplitude + 0.001);
        }
    }
}

#[test]
fn fbm_falls_as_frequency_to_the_minus_2h_plus_1() {
    for hurst in [0.3, 0.7] {
        let fbm = Fbm::new(1.0).hurst(hurst).octaves(12).spacing_x(1.0 / 4096.0);
        let spectrum = along_line(32, 4096, 1.0 / 4096.0, |seed| fbm.clone().seed(seed).into());
        // The coarser octaves' tails, and the end of the series, bend the slope by under 0.1.
        let tolerance = ALARM.slope_tolerance(&spectrum, 16.0..=256.0).unwrap() + 0.1;
        assert_slope(&spectrum, 16.0..=256.0, -(2.0 * hurst + 1.0), tolerance);
    }
}

#[test]
fn worley_has_the_tail_of_a_function_with_creases() {
    let cells = WorleyNoise::new().feature_frequency(1.0).spacing_x(1.0 / 128.0).origin_y(0.3);
    let spectrum = along_line(32, 16_384, 1.0 / 128.0, |seed| cells.clone().seed(seed).into());
    // Power comes in bursts at the creases, so the estimate spreads twice as far as a Gaussian's.
    let tolerance = 2.0 * ALARM.slope_tolerance(&spectrum, 4.0..=16.0).unwrap() + 0.1;
    assert_slope(&spectrum, 4.0..=16.0, -4.0, tolerance);
}
