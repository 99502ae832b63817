use std::f64::consts::TAU;

use noise_spectra::strategies::{alphas, config, log_uniform, seeds, taus};
use noise_spectra::{Welch, assert_density, assert_within, moments};
use proptest::proptest;
use stochastic::{ColouredNoise, Draws, Law, Real};

use crate::{ALARM, assert_moments, normals, refused, rng};

fn noise<T: Real>(alpha: f64, tau: f64, f_min: f64) -> ColouredNoise<T> {
    let [sigma, alpha, tau, f_min] = [0.5, alpha, tau, f_min].map(T::from_f64);
    ColouredNoise::new(sigma, alpha).unwrap().tau(tau).unwrap().f_min(f_min).unwrap()
}

fn stated(alpha: f64, tau: f64, f: f64) -> f64 {
    0.25 * (TAU * f).powf(-alpha) / (1.0 + (TAU * f * tau).powi(2))
}

/// Checks samples from `lowest` cycles a step to a tenth. Two differences flatten the spectrum
/// first, so that the window's leakage does not hide its upper end.
#[track_caller]
fn assert_stated<T: Real>(samples: &[T], alpha: f64, tau: f64, dt: f64, lowest: f64) {
    let bends: Vec<f64> =
        samples.windows(3).map(|x| x[0].to_f64() - 2.0 * x[1].to_f64() + x[2].to_f64()).collect();
    let spectrum = Welch::new(dt).segment((16.0 / lowest) as usize).line(&bends).unwrap();
    let band = lowest / dt..=0.1 / dt;
    let density = |f: f64| stated(alpha, tau, f) * (2.0 * (0.5 * TAU * f * dt).sin()).powi(4);
    let tolerance = 0.5 + ALARM.density_tolerance(&spectrum, band.clone()).unwrap();
    assert_density(&spectrum, band, density, tolerance);
}

fn stream<T: Real>(noise: ColouredNoise<T>, dt: f64, seed: u64, count: usize) -> Vec<T> {
    let (mut channel, mut rng) = (noise.channel(T::from_f64(dt)).unwrap(), rng(seed));
    (0..count).map(|_| channel.sample(&mut rng)).collect()
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn samples_have_the_stated_density(
        seed in seeds(),
        alpha in alphas(),
        tau in taus(),
        dt in log_uniform(1e-4..=1.0),
    ) {
        let samples = stream(noise::<f64>(alpha, tau, 1e-3), dt, seed, 1 << 18);
        assert_stated(&samples, alpha, tau, dt, 0.01);
    }

    /// The impulse response has no sampling error, so this holds the bound itself.
    #[test]
    fn the_impulse_response_is_within_half_a_decibel(
        alpha in alphas(),
        tau in taus(),
        dt in log_uniform(0.1..=10.0),
    ) {
        let noise = noise::<f64>(alpha, tau, 1e-3);
        let mut channel = noise.channel(dt).unwrap();
        let length = (30.0 * tau.max(200.0) / dt) as usize;
        let response: Vec<f64> = (0..length).map(|n| channel.filter(f64::from(n == 0))).collect();
        for f in (0..=8).map(|i| 0.01 * (10.0 / dt).powf(f64::from(i) / 8.0)) {
            let (sine, cosine) = (TAU * f * dt).sin_cos();
            let turn = stochastic::Complex::new(cosine, sine);
            let sum = response.iter().rev().fold(0.0 * turn, |sum, value| sum * turn + value);
            let decibels = |density: f64| 10.0 * (density / stated(alpha, tau, f)).log10();
            assert_within("the error in dB", decibels(sum.norm_sqr() * dt), 0.0, 0.5);
            assert_within("the error of density() in dB", decibels(noise.density(f)), 0.0, 0.06);
        }
    }
}

#[test]
fn f32_meets_the_density_wherever_it_is_accepted() {
    for (alpha, tau) in [(1.0, 0.0), (2.5, 0.0), (1.0, 100.0), (2.0, 0.5), (2.5, 0.01), (2.5, 1e3)]
    {
        let noise = noise::<f32>(alpha, tau, 1e-3);
        let steps = (0..).map(|index| 0.8_f32.powi(index));
        let shortest = steps.take_while(|&dt| noise.transition(dt).is_ok()).last().unwrap().into();
        assert_stated(&stream(noise, shortest, 1, 1 << 19), alpha, tau, shortest, 0.02);
    }
}

#[test]
fn f32_is_stable_over_a_hundred_million_steps() {
    let (alpha, tau, dt, noise) = (2.5, 0.1, 0.01, noise::<f32>(2.5, 0.1, 1e-3));
    let (mut channel, mut samples) = (noise.channel(dt as f32).unwrap(), vec![0.0_f32; 1_000_000]);
    let mut spaced = Vec::new();
    for step in 0..100 {
        Draws::new(1, step).fill_normal(&mut samples);
        samples.iter_mut().for_each(|sample| *sample = channel.filter(*sample));
        // Six times the longest memory apart, so as good as independent.
        spaced.extend(samples.iter().skip(99_999).step_by(100_000).copied());
    }
    assert_stated(&samples, alpha, tau, dt, 0.01);
    assert_moments(&spaced, 0.0, variance(&self::noise(alpha, tau, 1e-3), dt), 0.0);
}

/// The settled variance of a sample: the energy of the impulse response.
fn variance(noise: &ColouredNoise<f64>, dt: f64) -> f64 {
    let mut channel = noise.channel(dt).unwrap();
    (0..300_000).map(|n| channel.filter(f64::from(n == 0)).powi(2)).sum()
}

#[test]
fn settling_gives_the_stationary_variance() {
    for (alpha, tau) in [(0.0, 0.0), (0.0, 5.0), (1.0, 0.0), (2.0, 30.0), (2.5, 0.1)] {
        let noise = noise::<f64>(alpha, tau, 0.01);
        let (step, mut values) = (noise.transition(0.1).unwrap(), vec![0.0; 1 << 15]);
        let mut state = vec![f64::NAN; values.len() * step.state_len()];
        step.settle(Draws::new(1, 0), &mut state, &mut values).unwrap();
        assert_moments(&values, 0.0, variance(&noise, 0.1), 0.02);
        // A state of zeros needs no such call, and the values that are added to are kept.
        state.fill(0.0);
        values.fill(5.0);
        step.add(Draws::new(2, 0), &mut state, &mut values).unwrap();
        assert_moments(&values, 5.0, 0.01 * variance(&noise, 0.1), 0.02);
        let singles: Vec<f64> = (0..2000).map(|seed| stream(noise, 0.1, seed, 1)[0]).collect();
        assert_moments(&singles, 0.0, variance(&noise, 0.1), 0.02);
    }
}

/// The variance of ∫η dt over these steps, from a zero state: one impulse response for each step.
fn integral_variance(noise: &ColouredNoise<f64>, steps: &[f64]) -> f64 {
    let transitions = |kick: usize| {
        let mut channel = noise.channel(1.0).unwrap();
        let parts = steps[kick..].iter().enumerate().map(move |(n, &dt)| {
            channel.set_dt(dt).unwrap();
            dt * channel.filter(f64::from(n == 0))
        });
        parts.sum::<f64>().powi(2)
    };
    (0..steps.len()).map(transitions).sum()
}

#[test]
fn the_integral_depends_on_neither_the_step_nor_its_changes() {
    let uneven = [0.03, 1e-7, 0.002, 0.0079999].repeat(100);
    for (alpha, tau) in [(0.0, 0.5), (0.5, 0.0), (1.0, 0.0), (1.0, 0.5), (2.0, 0.0), (2.5, 0.2)] {
        let noise = noise(alpha, tau, 0.01);
        for (noise, share) in [(noise, 0.03), (noise.narrow_band(), 0.02)] {
            let fine = integral_variance(&noise, &[0.005; 800]);
            for steps in [&[0.02; 200][..], &uneven] {
                assert_within("the variance", integral_variance(&noise, steps), fine, share * fine);
            }
        }
    }
    // The closed form for an Ornstein-Uhlenbeck velocity that starts at rest, at t = τ = 1.
    let exact = 0.25 * (1.0 - 2.0 * (1.0 - f64::exp(-1.0)) + 0.5 * (1.0 - f64::exp(-2.0)));
    let found = integral_variance(&noise(0.0, 1.0, 1e-3).narrow_band(), &[0.1; 10]);
    assert_within("the variance", found, exact, 0.005 * exact);
    // And for one that is stationary, whose past is here ten relaxation times.
    let (exact, mut found) = (0.25 * f64::exp(-1.0), 0.0);
    let mut channel = noise(0.0, 1.0, 1e-3).channel(0.1).unwrap();
    let response: Vec<f64> = (-9..110).map(|n| channel.filter(f64::from(n == 0))).collect();
    response.windows(10).for_each(|steps| found += (0.1 * steps.iter().sum::<f64>()).powi(2));
    assert_within("the stationary variance", found, exact, 0.005 * exact);
}

#[test]
fn a_change_of_step_leaves_no_spike() {
    for (alpha, tau, steps) in
        [(1.0, 0.0, [0.1, 1e-6]), (2.0, 0.0, [0.1, 1e-4]), (0.0, 1.0, [1e-4, 0.1])]
    {
        let noise = noise::<f64>(alpha, tau, 0.01);
        let (mut values, mut state) = (vec![0.0; 4096], vec![0.0; 4096 * noise.state_len()]);
        for (step, dt) in (0..).zip([steps[0], steps[1], steps[1]]) {
            noise
                .transition(dt)
                .unwrap()
                .fill(Draws::new(1, step), &mut state, &mut values)
                .unwrap();
            // The stages that a shorter step wakes take a few steps to fill.
            let ratio = moments(&values).unwrap().variance.sqrt() / noise.rms(dt).unwrap();
            assert!((0.5..1.1).contains(&ratio), "{alpha} at step {step}: {ratio}");
        }
    }
}

#[test]
fn slices_equal_channels_to_the_bit() {
    let noise = noise::<f32>(1.3, 0.2, 1e-3).at_rest();
    let mut channels = vec![noise.channel(1.0).unwrap(); 300];
    let (mut values, mut state) = (vec![0.0_f32; 300], Vec::new());
    for (step, dt) in (0..).zip([0.1, 0.1, 0.001, 0.5, 0.01]) {
        let (draws, transition) = (Draws::new(1, step), noise.transition(dt).unwrap());
        assert!(transition.state_len() <= noise.state_len());
        state.resize(state.len().max(300 * transition.state_len()), 0.0);
        transition.fill(draws, &mut state, &mut values).unwrap();
        for ((channel, normal), value) in channels.iter_mut().zip(normals(draws, 300)).zip(&values)
        {
            channel.set_dt(dt).unwrap();
            assert_eq!(channel.filter(normal), *value);
        }
    }
}

#[test]
fn white_noise_adds_exactly_sigma_root_dt_at_any_step() {
    for dt in [1e-20, 0.0166667, 1e9] {
        let (draws, mut values) = (Draws::new(1, 0), vec![0.0; 200]);
        let step = ColouredNoise::new(0.3, 0.0).unwrap().transition(dt).unwrap();
        step.add(draws, &mut [], &mut values).unwrap();
        let expected = normals(draws, 200).into_iter().map(|n: f64| 0.3 * f64::sqrt(dt) * n);
        assert!(values.into_iter().eq(expected));
    }
}

#[test]
fn multiplicative_means_follow_the_law() {
    let grow = |tau: f64, law: Law| {
        let step = noise::<f64>(0.0, tau, 1e-3).transition(0.1).unwrap();
        let (mut values, mut state) = (vec![2.0; 1 << 15], vec![0.0; step.state_len() << 15]);
        for index in 0..10 {
            step.multiply(law, Draws::new(1, index), &mut state, &mut values).unwrap();
        }
        moments(&values).unwrap()
    };
    let growth = 2.0 * f64::exp(0.125);
    for (tau, law, mean) in
        [(0.0, Law::Ito, 2.0), (0.0, Law::Stratonovich, growth), (1e-4, Law::Ito, growth)]
    {
        let found = grow(tau, law);
        let tolerance = ALARM.mean_tolerance(found.variance.sqrt(), 1 << 15);
        assert_within("the mean", found.mean, mean, tolerance);
    }
    assert_eq!(grow(0.3, Law::Ito).mean, grow(0.3, Law::Stratonovich).mean);
}

#[test]
fn ordinary_settings_are_accepted_in_both_floats() {
    for (alpha, tau) in [(0.0, 0.0), (0.0, 0.1), (1.0, 0.1), (2.0, 0.5), (2.5, 0.01), (0.0, 1e30)] {
        for dt in [1e-3, 0.0166667, 1.0] {
            assert!(stream(noise::<f32>(alpha, tau, 1e-3), dt, 1, 1)[0].is_finite());
            assert!(stream(noise::<f64>(alpha, tau, 1e-3), dt, 1, 1)[0].is_finite());
        }
    }
}

#[test]
fn refusals_say_why_and_change_nothing() {
    assert_eq!(refused(ColouredNoise::new(-1.0, 1.0)), "sigma");
    assert_eq!(refused(ColouredNoise::new(1.0, 2.6)), "alpha");
    assert_eq!(refused(ColouredNoise::new(1e38_f32, 2.0).unwrap().transition(1.0)), "sigma");
    let steep = noise::<f32>(2.5, 1.0, 1e-3);
    assert_eq!(refused(steep.tau(f32::NAN)), "tau");
    assert_eq!(refused(steep.f_min(0.0)), "f_min");
    let mut channel = steep.channel(0.1).unwrap();
    for (dt, cause) in
        [(0.0, "dt is 0"), (600.0, "sample rate"), (1e-9, "decades"), (1e-6, "rounding")]
    {
        let message = channel.set_dt(dt).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
        assert_eq!(channel, steep.channel(0.1).unwrap());
    }
    let (mut state, mut values) = ([1.0; 4], [1.0; 4]);
    let result = steep.transition(0.1).unwrap().settle(Draws::new(1, 0), &mut state, &mut values);
    assert_eq!((refused(result), state, values), ("the length of state", [1.0; 4], [1.0; 4]));
}
