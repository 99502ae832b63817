//! Fractional noise, bridges, the Wiener path, systems of equations and sound.

use alloc::format;

use noise_math::Real;
use stochastic::{
    Bridge, ColouredNoise, Draws, FractionalNoise, ItoSystem, Law, OrnsteinUhlenbeck, Paths,
    Process, Stepping, Stream, SystemEnsemble, WienerPath,
};

use crate::Results;
use crate::processes::{Checked, evolve};
use crate::routes::{ROW, SEED};

pub(crate) fn cases<T: Real>(results: &mut Results) -> Checked {
    let (mut values, third) = ([T::ZERO; ROW], T::from_f64(0.3));
    FractionalNoise::new(0.8, ROW)?.fill(SEED, 1 << 40, &mut values)?;
    results.record("FractionalNoise", "grid", &values);
    FractionalNoise::new(0.1, ROW - 1)?.step(third)?.fill_motion(SEED, 0, &mut values)?;
    results.record("FractionalNoise motion", "grid", &values);

    let (ends, process) = ([T::ONE, -third], OrnsteinUhlenbeck::new(T::HALF, T::ONE, third)?);
    Bridge::brownian(third, T::ONE, ends)?.fill(SEED, 1, &mut values)?;
    results.record("Bridge Brownian", "grid", &values);
    Bridge::ornstein_uhlenbeck(process, T::ONE, ends)?.fill(SEED, 1, &mut values)?;
    results.record("Bridge Ornstein-Uhlenbeck", "grid", &values);

    let mut pairs = [[T::ZERO; 2]; 3];
    WienerPath::new(SEED).component(1 << 40).fill_integrals(third, T::from_f64(5.1), &mut pairs)?;
    results.record("WienerPath", "point", pairs.as_flattened());
    Draws::new(SEED, 0).fill_wiener_integrals(third, &mut pairs)?;
    results.record("fill_wiener_integrals", "grid", pairs.as_flattened());
    systems(results, &pairs)?;
    solutions::<T>(results)?;
    sound::<T>(results)?;
    streams::<T>(results)?;
    whole_paths::<T>(results)
}

/// What `ooc process` and the Python package draw.
fn whole_paths<T: Real>(results: &mut Results) -> Checked {
    let coloured = |alpha, f_min| Process::Coloured { alpha, rms: 0.7, f_min };
    let (sigma, ends) = (1.3, [1.0, -0.3]);
    for (name, process) in [
        ("white", coloured(0.0, None)),
        ("pink", coloured(1.0, None)),
        ("brown", coloured(2.0, None)),
        ("blue", coloured(-1.0, None)),
        ("violet", coloured(-2.0, None)),
        ("coloured", coloured(1.7, Some(0.002))),
        ("power law", Process::PowerLaw { alpha: 0.6, density: 1e-3, f_min: None }),
        ("ou", Process::OrnsteinUhlenbeck { mean: -1.1, sigma, tau: 2.9 }),
        ("wiener", Process::Wiener { sigma }),
        ("walk", Process::RandomWalk { sigma }),
        ("fgn", Process::FractionalNoise { hurst: 0.8, sigma }),
        ("fbm", Process::FractionalMotion { hurst: 0.3, sigma }),
        ("bridge", Process::Bridge { ends, sigma, reversion: None }),
        ("ou bridge", Process::Bridge { ends, sigma, reversion: Some((-1.1, 2.9)) }),
    ] {
        let (plan, mut paths) = (Paths::new(process, ROW, 0.3)?, [[T::ZERO; ROW]; 2]);
        (0..).zip(&mut paths).try_for_each(|(path, values)| plan.fill(SEED, path, values))?;
        results.record(&format!("Paths {name}"), "grid", paths.as_flattened());
    }
    Ok(())
}

fn streams<T: Real>(results: &mut Results) -> Checked {
    let (mut values, noise) = ([T::ZERO; ROW], ColouredNoise::new(T::HALF, T::ONE)?.tau(T::ONE)?);
    Stream::coloured(noise, T::HALF, SEED)?.fill(&mut values)?;
    results.record("Stream coloured", "grid", &values);
    Stream::tabulated(&[0.0, 0.2, 0.9], &[1.0, 3.0, 0.1], 0.7, SEED)?.fill(&mut values)?;
    results.record("Stream tabulated", "grid", &values);
    Ok(())
}

fn systems<T: Real>(results: &mut Results, pairs: &[[T; 2]; 3]) -> Checked {
    let (t, dt, dw) = (T::ONE, T::from_f64(0.3), pairs.map(|[dw, _]| dw));
    let correlations = [1.0, 0.6, -0.2, 0.6, 1.0, 0.1, -0.2, 0.1, 1.0].map(T::from_f64);
    let system = |coupling: T| {
        let drift = |x: &[T], t: T, a: &mut [T]| a.copy_from_slice(&[x[1] * t, -x[0] * x[0]]);
        let diffusion = move |x: &[T], t: T, b: &mut [T]| {
            (0..6).for_each(|i| b[i] = t / T::from_i32(2 + i as i32) + coupling * x[i % 2] * x[0]);
        };
        ItoSystem::new(2, 3, drift, diffusion)?.correlated(&correlations)
    };
    let mut states = [[T::ONE, -T::HALF]; 5];
    system(T::HALF)?.euler_maruyama(&mut states[0], t, dt, &dw)?;
    system(T::HALF)?.milstein(&mut states[1], t, dt, &dw)?;
    system(T::HALF)?.into_stratonovich().heun(&mut states[2], t, dt, &dw)?;
    system(T::ZERO)?.additive(&mut states[3], t, dt, pairs)?;
    system(T::HALF)?.platen(&mut states[4], t, dt, &dw)?;
    for (step, state) in
        ["euler_maruyama", "milstein", "heun", "additive", "platen"].into_iter().zip(states)
    {
        results.record(&format!("system {step}"), "point", &state);
    }
    Ok(())
}

/// The solver works in `f64`, so the other pin is of its results rounded.
fn solutions<T: Real>(results: &mut Results) -> Checked {
    let drift = |x: &[f64], t: f64, a: &mut [f64]| a[0] = t - x[0] * x[0] * x[0];
    let mut system = ItoSystem::new(1, 1, drift, |x: &[f64], _, b| b[0] = 1.0 + 0.3 * x[0])?;
    for (steps, stepping) in [("chosen", Stepping::within(0.1)?), ("fixed", Stepping::fixed(0.3)?)]
    {
        let mut states = [0.0; 3];
        let solved =
            system.solve(stepping, WienerPath::new(SEED), &[1.0], &[0.0, 0.7, 1.1], &mut states);
        solved.map_err(|error| error.cause())?;
        results.record(&format!("system solve {steps}"), "point", &states.map(T::from_f64));

        let each = |rule: fn(f64) -> f64| {
            move |x: &[f64], _, out: &mut [f64]| {
                out.iter_mut().zip(x).for_each(|(y, &x)| *y = rule(x))
            }
        };
        let (mut states, paths) = ([0.0; 2 * 2 * 7], (1 << 40..).take(7));
        SystemEnsemble::diagonal(Law::Ito, 2, each(|x| -x), each(|x| 1.0 + 0.1 * x))?
            .correlated(&[1.0, 0.6, 0.6, 1.0])?
            .solve(stepping, SEED, paths, &[1.0, -0.5], &[0.0, 0.5], &mut states)
            .map_err(|error| error.cause())?;
        results.record(&format!("SystemEnsemble {steps}"), "batch", &states.map(T::from_f64));
    }
    Ok(())
}

fn sound<T: Real>(results: &mut Results) -> Checked {
    let rate = T::from_f64(200.0);
    for (colour, noise) in [
        ("blue", ColouredNoise::new(T::HALF, -T::ONE)?.f_min(T::ONE)?.narrow_band()),
        ("pink audio", ColouredNoise::audio(T::ONE, T::HALF, rate)?),
        (
            "violet audio",
            ColouredNoise::audio(T::from_f64(-2.0), T::HALF, rate)?.tau(T::ONE / rate)?,
        ),
    ] {
        let step = noise.at_rest().transition(T::ONE / rate)?;
        evolve(
            results,
            &format!("ColouredNoise {colour}"),
            step.state_len(),
            &|draws, state, values| step.fill(draws, state, values),
        )?;
    }
    Ok(())
}
