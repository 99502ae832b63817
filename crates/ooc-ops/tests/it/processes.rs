use noise_spectra::{assert_within, correlation};
use ooc_ops::*;

use crate::support::*;

const SHAPE: [usize; 3] = [4, 64, 128];

#[test]
fn white_noise_adds_a_wiener_increment_and_a_real_drift() {
    let noise = WhiteNoise::new(0.5).mean(2.0);
    let [re, im] = parts(&stepped(noise.clone(), &SHAPE, ZERO, &[0.1, 0.06]));
    assert_normal(&re, 0.32, 0.2);
    assert_normal(&im, 0.0, 0.2);
    assert_normal(&stepped(noise.scale_by_dt(false), &SHAPE, 1.0, &[0.1; 4]), 9.0, 1.0);
}

#[test]
fn white_stochastic_noise_is_a_wiener_process_under_both_laws() {
    let ito = stepped(StochasticNoise::new(0.5), &SHAPE, 1.0, &[0.04; 4]);
    assert_normal(&ito, 1.0, 0.2);
    assert_eq!(
        ito,
        stepped(StochasticNoise::new(0.5).law(Law::Stratonovich), &SHAPE, 1.0, &[0.04; 4])
    );
}

#[test]
fn correlated_noise_starts_from_zero_whatever_the_step() {
    let (sigma, tau, time) = (0.8, 0.5_f64, 1.0);
    let decay = (-time / tau).exp();
    let variance = time - 2.0 * tau * (1.0 - decay) + tau * (1.0 - decay * decay) / 2.0;
    for steps in [40, 80] {
        let steps = vec![time / steps as f64; steps];
        let field = stepped(StochasticNoise::new(sigma).tau(tau), &[8192], 0.0, &steps);
        assert_normal(&field, 0.0, sigma * variance.sqrt());
    }
}

#[test]
fn multiplied_noise_drifts_only_under_stratonovich() {
    for (law, drift) in [(Law::Ito, -0.125), (Law::Stratonovich, 0.0)] {
        let noise = StochasticNoise::new(0.5).coupling(Coupling::Multiplicative).law(law);
        let growth = stepped(noise, &SHAPE, 2.0, &[0.25; 4]).into_iter().map(|u| (u / 2.0).ln());
        assert_normal(&growth.collect::<Vec<_>>(), drift, 0.5);
    }
}

#[test]
fn ornstein_uhlenbeck_is_exact_for_long_steps() {
    let process = OrnsteinUhlenbeck::new().mean(0.25).sigma(0.4).tau(2.0);
    let decay = (-1.5_f64 / 2.0).exp();
    let found = parts(&stepped(process, &SHAPE, C::new(3.0, -1.0), &[1.0, 0.5]));
    for (values, start) in found.iter().zip([3.0, -1.0]) {
        assert_normal(values, 0.25 + decay * (start - 0.25), 0.4 * (1.0 - decay * decay).sqrt());
    }
}

#[test]
fn polar_mode_relaxes_the_modulus_and_argument_of_complex_fields_only() {
    let process = OrnsteinUhlenbeck::new().mean(0.5).sigma(0.0).complex_mode(ComplexMode::Polar);
    let relaxed = |start: f64| 0.5 + (start - 0.5) * (-0.3_f64).exp();
    let found = stepped(process.clone(), &[2], 2.0 * turn(-2.5), &[0.3]);
    assert_close(&found, |_| relaxed(2.0) * turn(relaxed(-2.5)));
    assert_close(&stepped(process, &[2], -2.0, &[0.3]), |_| relaxed(-2.0).into());
}

/// The first step of the last of `position + 1` operators.
fn drawn(context_seed: u64, position: usize, options: impl Into<Options>) -> Vec<f64> {
    let mut context = Context::new(context_seed);
    let (other, field) =
        (context.add_field(&[1], ZERO).unwrap(), context.add_field(&[4096], 0.0).unwrap());
    for _ in 0..position {
        context.add(other, ZeroField::new()).unwrap();
    }
    context.add(field, options).unwrap();
    context.step().unwrap();
    context[field].to_vec()
}

#[test]
fn seed_0_derives_from_the_context_and_position_except_in_a_stimulus() {
    let (noise, drift, white) =
        (StochasticNoise::new(1.0), OrnsteinUhlenbeck::new(), WhiteNoise::new(1.0));
    let streams = [
        drawn(1, 0, noise.clone()),
        drawn(2, 0, noise.clone()),
        drawn(1, 1, noise.clone()),
        drawn(1, 0, drift.clone()),
        drawn(1, 1, drift.clone()),
        drawn(1, 0, noise.clone().seed(5)),
        drawn(1, 0, drift.clone().seed(5)),
        drawn(1, 0, white.clone().seed(5)),
    ];
    for (index, stream) in streams.iter().enumerate() {
        for other in &streams[..index] {
            let tolerance = ALARM.shared_by(28).correlation_tolerance(4096);
            assert_within("the correlation", correlation(stream, other).unwrap(), 0.0, tolerance);
        }
    }
    for fixed in [
        Options::from(noise.seed(5)),
        drift.seed(5).into(),
        white.seed(0).into(),
        Turbulence::new().into(),
    ] {
        assert_eq!(drawn(1, 0, fixed.clone()), drawn(2, 3, fixed));
    }
}

#[test]
fn operators_act_in_the_order_in_which_they_were_added() {
    let (mut context, five) = (Context::new(0), WhiteNoise::new(0.0).mean(5.0).scale_by_dt(false));
    let [cleared_first, cleared_last] = [(); 2].map(|()| context.add_field(&[3], 1.0).unwrap());
    context.add(cleared_first, ZeroField::new()).unwrap();
    context.add(cleared_first, five.clone()).unwrap();
    context.add(cleared_last, five).unwrap();
    context.add(cleared_last, ZeroField::new()).unwrap();
    (0..2).for_each(|_| context.step().unwrap());
    assert_eq!([&context[cleared_first], &context[cleared_last]], [[5.0; 3], [0.0; 3]]);
}
