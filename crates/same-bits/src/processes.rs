//! The processes that go a step at a time, band-limited waves and blurred turbulence.

use alloc::vec::Vec;
use alloc::{format, vec};

use noise_math::Real;
use rand_chacha::ChaCha8Rng;
use stochastic::rand_core::SeedableRng;
use stochastic::{
    BlurredTurbulence, ColouredNoise, Complex, Draws, Ito, Law, OrnsteinUhlenbeck, ParameterError,
    PlaneWaves, RandomFourier, SpectralShells, TurbulenceMode, WhiteNoise, normal,
};

use crate::Results;
use crate::routes::{CUTS, ROW, SEED};

pub(crate) type Checked = Result<(), ParameterError>;

pub(crate) fn cases<T: Real>(results: &mut Results) {
    for group in [slices::<T>, channels::<T>, waves::<T>, turbulence::<T>] {
        group(results).expect("valid settings");
    }
}

pub(crate) fn parts<T: Real>(values: &[Complex<T>]) -> Vec<T> {
    values.iter().flat_map(|value| [value.re, value.im]).collect()
}

type Step<'a, T> = dyn Fn(Draws, &mut [T], &mut [Complex<T>]) -> Checked + 'a;

/// Takes two steps on a field, cut as each route says.
pub(crate) fn evolve<T: Real>(
    results: &mut Results,
    name: &str,
    state_len: usize,
    step: &Step<'_, T>,
) -> Checked {
    for (route, cuts) in CUTS {
        let mut field = vec![Complex::new(T::ONE, -T::HALF); ROW];
        for ends in cuts.windows(2) {
            // Elements and steps are counted past 32 bits.
            let (first, values) = ((1 << 33) - 40 + ends[0] as u64, &mut field[ends[0]..ends[1]]);
            let mut state = vec![T::ZERO; 2 * values.len() * state_len];
            for index in [0, 1 << 40] {
                step(Draws::new(SEED, index).offset(first), &mut state, values)?;
            }
        }
        results.record(name, route, &parts(&field));
    }
    Ok(())
}

fn colours<T: Real>() -> Result<[(&'static str, ColouredNoise<T>); 4], ParameterError> {
    let noise = |alpha| {
        ColouredNoise::new(T::HALF, T::from_f64(alpha)).map(|noise| noise.narrow_band().at_rest())
    };
    Ok([
        ("white", noise(0.0)?),
        ("relaxed", noise(0.0)?.tau(T::HALF)?),
        ("pink", noise(1.0)?),
        ("steep", noise(2.3)?.tau(T::from_f64(0.03))?.f_min(T::HALF)?),
    ])
}

fn slices<T: Real>(results: &mut Results) -> Checked {
    let dt = T::from_f64(0.01);
    let white = WhiteNoise::new(T::HALF, T::from_f64(1.3))?.increments(dt)?;
    let drift = OrnsteinUhlenbeck::new(T::HALF, T::ONE, T::from_f64(0.3))?.transition(dt)?;
    let mut stateless = |name, step: &dyn Fn(Draws, &mut [Complex<T>])| {
        evolve(results, name, 0, &|draws, _, values| {
            step(draws, values);
            Ok(())
        })
    };
    stateless("fill_normal", &|draws, values| draws.fill_normal::<T, _>(values))?;
    stateless("WhiteNoise fill", &|draws, values| white.fill(draws, values))?;
    stateless("WhiteNoise add", &|draws, values| white.add(draws, values))?;
    stateless("OrnsteinUhlenbeck advance", &|draws, values| drift.advance(draws, values))?;
    stateless("OrnsteinUhlenbeck polar", &|draws, values| drift.advance_polar(draws, values))?;

    let pink = ColouredNoise::new(T::HALF, T::ONE)?.f_min(T::ONE)?;
    evolve(
        results,
        "ColouredNoise settled, uneven steps",
        pink.state_len(),
        &|draws, state, values| {
            pink.transition(dt)?.add(draws, state, values)?;
            pink.transition(dt + dt)?.add(draws, state, values)
        },
    )?;
    for (colour, noise) in colours::<T>()? {
        let noise = noise.transition(dt)?;
        let mut case = |action, step: &Step<'_, T>| {
            evolve(results, &format!("ColouredNoise {colour} {action}"), noise.state_len(), step)
        };
        case("add", &|draws, state, values| noise.add(draws, state, values))?;
        case("multiply", &|draws, state, values| noise.multiply(Law::Ito, draws, state, values))?;
        case("settle and fill", &|draws, state, values| {
            noise.settle(draws, state, values)?;
            noise.fill(draws, state, values)
        })?;
    }
    Ok(())
}

/// What draws from a generator, one value at a time.
fn channels<T: Real>(results: &mut Results) -> Checked {
    let mut path = |name: &str, next: &mut dyn FnMut(T, &mut ChaCha8Rng) -> T| {
        let (mut rng, mut values) = (ChaCha8Rng::seed_from_u64(SEED), [T::ONE; ROW]);
        for index in 1..ROW {
            values[index] = next(values[index - 1], &mut rng);
        }
        results.record(name, "point", &values);
    };
    let dt = T::from_f64(0.01);
    let wiener = WhiteNoise::wiener(dt)?;
    let drift = OrnsteinUhlenbeck::new(T::HALF, T::ONE, T::from_f64(0.3))?.transition(dt)?;
    path("normal", &mut |_, rng| normal(rng));
    path("WhiteNoise sample", &mut |_, rng| wiener.sample(rng));
    path("OrnsteinUhlenbeck step", &mut |x, rng| drift.step(x, rng));
    path("OrnsteinUhlenbeck step_polar", &mut |x, rng| {
        drift.step_polar(Complex::new(x, T::HALF), rng).re
    });
    for (colour, noise) in colours::<T>()? {
        let mut channel = noise.channel(dt)?;
        channel.settle(&mut ChaCha8Rng::seed_from_u64(1));
        path(&format!("ColouredNoise {colour} channel"), &mut |_, rng| channel.sample(rng));
    }

    let equation = || Ito::new(|x: T, t: T| t - x, |x: T, _: T| T::HALF * x);
    let (ito, stratonovich) = (equation(), equation().into_stratonovich(|_: T, _: T| T::HALF));
    path("euler_maruyama", &mut |x, rng| ito.euler_maruyama(x, T::ONE, dt, wiener.sample(rng)));
    path("milstein", &mut |x, rng| ito.milstein(x, T::ONE, dt, wiener.sample(rng)));
    path("heun", &mut |x, rng| stratonovich.heun(x, T::ONE, dt, wiener.sample(rng)));
    Ok(())
}

fn waves<T: Real>(results: &mut Results) -> Checked {
    let features = RandomFourier::new(0.1, 2.0).features(7).slope(1.3);
    let shells = SpectralShells::new(0.1, 2.0).shells(2).modes_per_shell(3).slope(1.7);
    wave_routes::<T, 1>(results, "RandomFourier profile", &features.profile(SEED)?)?;
    wave_routes::<T, 2>(results, "RandomFourier 2-D", &features.isotropic(SEED)?)?;
    wave_routes::<T, 2>(results, "SpectralShells 2-D", &shells.isotropic(SEED)?)?;
    wave_routes::<T, 3>(results, "SpectralShells 3-D", &shells.width(0.2).isotropic(SEED)?)
}

pub(crate) fn wave_routes<T: Real, const D: usize>(
    results: &mut Results,
    name: &str,
    waves: &PlaneWaves<T, D>,
) -> Checked {
    let line: Vec<T> = (0..ROW as i32).map(|i| T::from_i32(i - 9) * T::from_f64(0.7)).collect();
    let axes: [&[T]; D] = core::array::from_fn(|axis| if axis == 0 { &line } else { &line[..2] });
    let count = ROW << (D - 1);
    let along = |axis: usize, index: usize| match axis {
        0 => line[index % ROW],
        _ => line[((index / ROW) >> (axis - 1)) % 2],
    };
    let point = |index| core::array::from_fn(|axis| along(axis, index));
    let mut values: Vec<_> = (0..count).map(|i| waves.sample_complex(point(i), T::ONE)).collect();
    results.record(name, "point", &parts(&values));

    let points: [Vec<T>; D] =
        core::array::from_fn(|axis| (0..count).map(|index| along(axis, index)).collect());
    values.fill(Complex::new(T::ZERO, T::ZERO));
    waves.sample_many(points.each_ref().map(|axis| &axis[..]), T::ONE, &mut values)?;
    results.record(name, "batch", &parts(&values));

    values.fill(Complex::new(T::ZERO, T::ZERO));
    waves.fill(axes, T::ONE, &mut values)?;
    results.record(name, "grid", &parts(&values));
    Ok(())
}

fn turbulence<T: Real>(results: &mut Results) -> Checked {
    let size = [ROW, 19];
    let [mut image, mut scratch] = [(); 2].map(|()| vec![T::ZERO; size[0] * size[1]]);
    let turbulence = BlurredTurbulence::new().radius(5.0).octaves(3).decay(2.25);
    for number in 0..6 {
        let mode = TurbulenceMode::try_from(number)?;
        turbulence.mode(mode).fill(SEED, size, &mut image, &mut scratch)?;
        results.record(&format!("BlurredTurbulence {mode:?}"), "grid", &image);
    }
    let input = image.clone();
    turbulence.difference(2.0).fill_over(1, size, &input, &mut image, &mut scratch)?;
    results.record("BlurredTurbulence difference", "grid", &image);
    Ok(())
}
