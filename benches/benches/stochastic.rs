//! Normals, processes and random fields, on one thread.

use std::hint::black_box;

use noise_math::{Level, Real};
use ooc_benches::Suite;
use stochastic::{
    BlurredTurbulence, ColouredNoise, Complex, Draws, Element, Ito, Law, OrnsteinUhlenbeck,
    PlaneWaves, RandomFourier, SpectralShells, WhiteNoise,
};

const SIDE: usize = 1024;
const SAMPLES: usize = SIDE * SIDE;
const DT: f64 = 1.0 / 60.0;

fn main() {
    let mut suite = Suite::from_args();
    processes::<f64>(&mut suite, "f64", 1.2);
    processes::<f32>(&mut suite, "f32", 2.3);
    waves(&mut suite);
    turbulence(&mut suite);
}

/// Times steps of a field with [`SAMPLES`] real parts, each step on fresh draws.
fn time_steps<T: Real, E: Element<T>>(
    suite: &mut Suite,
    name: &str,
    start: E,
    mut advance: impl FnMut(Draws, &mut [E]),
) {
    suite.time(name, SAMPLES, || {
        let (mut field, mut step) = (vec![start; SAMPLES * size_of::<T>() / size_of::<E>()], 0);
        move || {
            step += 1;
            advance(Draws::new(7, step), black_box(&mut field));
        }
    });
}

fn processes<T: Real>(suite: &mut Suite, float: &str, goal: f64) {
    let (dt, one, sigma) = (T::from_f64(DT), T::ONE, T::from_f64(0.05));
    let normals = format!("Normals, {float}");
    let peer = format!("{normals}:");
    time_steps::<T, T>(suite, &normals, one, Draws::fill_normal);
    suite.faster(&normals, &peer, Some(goal));
    suite.faster(&normals, &format!("{normals}: rand_distr on ChaCha8"), None);
    if Level::Avx2.force(|| ()).is_some() {
        let name = format!("{normals}, AVX2");
        time_steps::<T, T>(suite, &name, one, |draws, field| {
            Level::Avx2.force(|| draws.fill_normal::<T, T>(field));
        });
        suite.faster(&name, &peer, None);
    }

    let named = |suite: &mut Suite, work: &str, limit: Option<f64>| {
        let name = format!("{work}, {float}");
        match limit {
            Some(limit) => suite.within(&name, &normals, limit),
            None => suite.faster(&name, &normals, None),
        }
        name
    };

    let ou = OrnsteinUhlenbeck::new(one, sigma, one).unwrap().transition(dt).unwrap();
    let name = named(suite, "OU step", Some(1.2));
    time_steps(suite, &name, one, |draws, field| ou.advance::<T>(draws, field));
    let name = named(suite, "OU step, complex", Some(1.2));
    time_steps::<T, _>(suite, &name, Complex::new(one, one), |draws, field| {
        ou.advance(draws, field)
    });
    let name = named(suite, "OU step, polar", None);
    time_steps::<T, _>(suite, &name, Complex::new(one, one), |draws, field| {
        ou.advance_polar(draws, field);
    });

    let wiener = WhiteNoise::wiener(dt).unwrap();
    let name = named(suite, "White noise added", Some(1.2));
    time_steps(suite, &name, one, |draws, field| wiener.add::<T>(draws, field));
    let growth = Ito::new(move |x: T, _: T| sigma * x, move |x, _| sigma * x);
    let name = named(suite, "Milstein step", None);
    time_steps::<T, T>(suite, &name, one, |draws, field| {
        wiener.drive(draws, field, move |x, dw| growth.milstein(x, T::ZERO, dt, dw));
    });

    let white = ColouredNoise::new(sigma, T::ZERO).unwrap();
    let step = white.transition(dt).unwrap();
    let name = named(suite, "White noise multiplied", None);
    time_steps(suite, &name, one, |draws, field| {
        step.multiply::<T>(Law::Ito, draws, &mut [], field).unwrap();
    });
    for (work, noise) in [
        ("Lorentzian noise added", white.tau(one).unwrap()),
        ("Pink noise added", ColouredNoise::new(sigma, one).unwrap()),
    ] {
        let (step, mut state) = (noise.transition(dt).unwrap(), Vec::new());
        let name = named(suite, work, None);
        time_steps(suite, &name, one, |draws, field| {
            state.resize(SAMPLES * step.state_len(), T::ZERO);
            step.add::<T>(draws, &mut state, field).unwrap();
        });
    }
}

fn waves(suite: &mut Suite) {
    let axis: Vec<f64> = (0..SIDE).map(|index| index as f64).collect();
    let shells = SpectralShells::new(0.2, 2.5).shells(6).modes_per_shell(12);
    let shells: PlaneWaves<f64, 2> = shells.isotropic(7).unwrap();
    let name = "Shells, 6×12 modes";
    time_steps::<f64, f64>(suite, name, 0.0, |_, field| {
        shells.fill([&axis, &axis], 0.0, field).unwrap();
    });
    suite.faster(name, &format!("{name}: direct sum"), Some(100.0));

    let profile: PlaneWaves<f64, 1> = RandomFourier::new(0.1, 1.0).features(64).profile(7).unwrap();
    let name = "Random Fourier, 64 features";
    time_steps::<f64, f64>(suite, name, 0.0, |_, field| {
        for row in field.chunks_mut(SIDE) {
            profile.sample_many([black_box(&axis)], 0.0, row).unwrap();
        }
    });
    suite.faster(name, &format!("{name}: direct sum"), Some(8.0));
}

fn turbulence(suite: &mut Suite) {
    let layers = "Ten layers of normals";
    time_steps::<f32, f32>(suite, layers, 0.0, |draws, field| {
        (0..10).for_each(|layer| draws.offset(layer * SAMPLES as u64).fill_normal(field));
    });
    let name = |radius: f64| format!("Turbulence {radius},10,2.25,0,0");
    for radius in [128.0, 2048.0] {
        let turbulence = BlurredTurbulence::new().radius(radius).octaves(10).decay(2.25);
        let mut scratch = vec![0.0_f32; SAMPLES];
        time_steps::<f32, f32>(suite, &name(radius), 0.0, |_, image| {
            turbulence.fill(7, [SIDE, SIDE], image, &mut scratch).unwrap();
        });
    }
    suite.within(&name(128.0), layers, 4.0);
    suite.within(&name(2048.0), &name(128.0), 1.1);
}
