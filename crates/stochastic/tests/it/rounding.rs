//! Steps that a float cannot hold are refused, and those just beside them are right.

use stochastic::{
    Bridge, ColouredNoise, Draws, Ito, Law, OrnsteinUhlenbeck, ParameterError, Stratonovich,
};
#[cfg(feature = "alloc")]
use stochastic::{FractionalNoise, ItoSystem, Paths, Process, WienerPath};

use crate::{assert_moments, rng};

const PRESSURE: f32 = 101_325.0;

#[track_caller]
fn assert_remedy<V>(outcome: Result<V, ParameterError>) {
    let message = outcome.err().expect("it should be refused").to_string();
    assert!(message.contains("use f64"), "{message}");
}

#[test]
fn a_drift_is_refused_or_has_its_variance() {
    let pressure = OrnsteinUhlenbeck::new(PRESSURE, 1.0, 3600.0).unwrap();
    assert_remedy(pressure.transition(0.001));
    assert_remedy(pressure.transition(0.4));
    let mut values = vec![PRESSURE; 1 << 16];
    pressure.transition(0.5).unwrap().advance(Draws::new(1, 0), &mut values);
    assert_moments(&values, PRESSURE.into(), 1.0 / 3600.0, 0.02);

    assert!(OrnsteinUhlenbeck::new(101_325.0_f64, 1.0, 3600.0).unwrap().transition(0.001).is_ok());
    assert!(OrnsteinUhlenbeck::new(1e20_f64, 1.0, 1.0).unwrap().transition(1.0).is_err());
}

#[test]
fn coloured_noise_that_the_values_cannot_hold_changes_nothing() {
    for (alpha, tau) in [(0.0, 0.0), (0.0, 5.0), (0.3, 0.0), (1.0, 0.0), (2.0, 5.0)] {
        let noise = ColouredNoise::new(1.0_f32, alpha).unwrap().tau(tau).unwrap();
        // With dt = 1 the rms is that of a step, and the floats there are 1/128 apart.
        let step = |gaps: f32| noise.with_rms(gaps / 128.0, 1.0).unwrap().transition(1.0).unwrap();
        let (mut values, mut state, draws) = ([PRESSURE; 64], [0.0; 1024], Draws::new(1, 0));
        assert_remedy(step(1.9).add(draws, &mut state, &mut values));
        assert_remedy(step(1e-5).multiply(Law::Ito, draws, &mut state, &mut values));
        assert!(values == [PRESSURE; 64] && state == [0.0; 1024]);
        step(2.1).add(draws, &mut state, &mut values).unwrap();
        step(1e-3).multiply(Law::Ito, draws, &mut state, &mut values).unwrap();
        step(0.1).rounded().add(draws, &mut state, &mut values).unwrap();
    }
}

#[test]
fn an_equation_is_checked_part_by_part() {
    let shaken = Ito::new(|_: [f32; 2], _| [1.0, 0.0], |_, _| [0.0, -0.01]);
    shaken.check_rounding([1.0, 1.0], 0.0, 0.01).unwrap();
    assert_remedy(shaken.check_rounding([PRESSURE, 1.0], 0.0, 0.01));
    assert_remedy(shaken.check_rounding([1.0, PRESSURE], 0.0, 0.01));
    let still = Stratonovich::new(|_: f32, _| 0.0, |_, t| t);
    still.check_rounding(PRESSURE, 0.0, 0.01).unwrap();
    assert_remedy(still.check_rounding(PRESSURE, 0.01, 0.01));
}

#[test]
fn a_bridge_is_refused_at_any_level_that_it_reaches() {
    let drawn_to = OrnsteinUhlenbeck::new(PRESSURE, 0.01, 0.1).unwrap();
    for bridge in [
        Bridge::brownian(0.01, 1.0, [0.0, PRESSURE]),
        Bridge::ornstein_uhlenbeck(drawn_to, 1.0, [0.0; 2]),
    ] {
        let mut values = [7.0; 100];
        assert_remedy(bridge.unwrap().fill(1, 0, &mut values));
        assert_eq!(values, [7.0; 100]);
    }
}

#[test]
fn coloured_noise_with_a_tiny_pole_moves_or_is_refused() {
    let slow = ColouredNoise::new(1.0_f32, 0.0).unwrap().tau(1e10).unwrap();
    let (mut channel, mut rng) = (slow.with_rms(1.0, 1.0).unwrap().channel(1.0).unwrap(), rng(1));
    channel.settle(&mut rng);
    let samples: Vec<f32> = (0..1 << 20).map(|_| channel.sample(&mut rng)).step_by(256).collect();
    let changes: Vec<f32> = samples.windows(2).map(|pair| pair[1] - pair[0]).collect();
    assert_moments(&changes, 0.0, 2.0 * 256.0 / 1e10, 0.01);

    assert_remedy(slow.tau(1e38).unwrap().transition(1e-9));
    assert_remedy(ColouredNoise::new(1e-30_f32, 0.0).unwrap().transition(1e-30));
    assert_remedy(ColouredNoise::new(1.0_f32, 0.0).unwrap().with_rms(1e-35, 1e-30));
}

#[cfg(feature = "alloc")]
#[test]
fn fractional_noise_that_underflows_or_outgrows_its_steps_is_refused() {
    let faint = FractionalNoise::<f32>::new(0.9, 8).unwrap().sigma(1e-30).unwrap();
    assert_remedy(faint.step(1e-30).unwrap().fill(1, 0, &mut [0.0; 8]));
    let long = FractionalNoise::<f32>::new(0.999, 1 << 22).unwrap();
    assert_remedy(long.fill_motion(1, 0, &mut vec![0.0; (1 << 22) + 1]));
}

#[cfg(feature = "alloc")]
#[test]
fn a_system_is_refused_if_a_part_never_moves_but_not_if_its_noise_dies_away() {
    let run = |initial: f32, strength: fn(f32) -> f32| {
        let diffusion = |_: &[f32], t, b: &mut [f32]| b.copy_from_slice(&[1.0, strength(t)]);
        let (mut system, mut x) = (ItoSystem::new(2, 1, |_, _, _| {}, diffusion)?, [0.0, initial]);
        (0..200_u8).map(|step| f32::from(step) / 4.0).try_for_each(|t| {
            system.euler_maruyama(&mut x, t, 0.25, &[WienerPath::new(1).increment(t, t + 0.25)?])
        })
    };
    assert_remedy(run(PRESSURE, |_| 0.001));
    assert_eq!([run(1.0, |t| f32::exp(-t)), run(PRESSURE, |_| 0.0)], [Ok(()); 2]);
}

#[cfg(feature = "alloc")]
#[test]
fn whole_paths_that_f32_cannot_hold_are_drawn_in_f64() {
    let bridge = |ends, reversion| Process::Bridge { ends, sigma: 1.0, reversion };
    for (process, dt) in [
        (Process::OrnsteinUhlenbeck { mean: 101_325.0, sigma: 1.0, tau: 1e6 }, 1.0),
        (Process::OrnsteinUhlenbeck { mean: 0.0, sigma: 1.0, tau: 1e14 }, 1.0),
        (Process::Wiener { sigma: 1e-30 }, 1e-30),
        (Process::Wiener { sigma: 1e38 }, 1.0),
        (Process::FractionalNoise { hurst: 0.1, sigma: 1e-50 }, 1.0),
        (Process::FractionalMotion { hurst: 0.1, sigma: 1.0 }, 1e-43),
        (Process::Coloured { alpha: 1.0, rms: 1e-50, f_min: None }, 1.0),
        (bridge([0.0, 1e7], None), 1.0),
        (bridge([0.0; 2], Some((1e7, 5.0))), 1.0),
    ] {
        assert_remedy(Paths::<f32>::new(process, 100, dt));
        let mut values = [0.0_f64; 100];
        Paths::new(process, 100, dt).unwrap().fill(1, 0, &mut values).unwrap();
        assert!(values.windows(2).all(|pair| pair[0] != pair[1]), "{process:?}");
    }
}
