//! Every operator, on real and complex fields.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use fractal_combinators::prelude::Simplex;
use ooc_ops::*;

use crate::Results;
use crate::processes::parts;
use crate::routes::{CUTS, ROW, SEED};

const ROWS: usize = 2;
const STEPS: usize = 2;
const TIMESTEP: f64 = 0.03;

pub(crate) fn cases<T: Real>(results: &mut Results) {
    let complex = Complex::new(T::ONE, -T::HALF);
    for (name, options) in processes().into_iter().chain(patterns()) {
        on_windows(results, &name, T::ONE, <[T]>::to_vec, &|window| {
            Operator::new(options.clone(), window)
        });
        on_windows(results, &format!("{name} complex"), complex, parts, &|window| {
            Operator::new(options.clone(), window)
        });
    }
    let stimulus = Stimulus::new().seed(SEED).coord_velocity_x(12.0);
    on_windows(results, "Stimulus complex", complex, parts, &|window| {
        Operator::from_noise(Simplex.plain(), stimulus.clone(), window)
    });
    in_context::<T>(results).expect("valid options");
}

fn processes() -> Vec<(String, Options)> {
    let noise = || StochasticNoise::new(0.4).seed(SEED);
    let multiplying = || noise().coupling(Coupling::Multiplicative);
    let drift = || OrnsteinUhlenbeck::new().mean(0.3).tau(0.2).seed(SEED);
    named([
        ("StochasticNoise", noise().into()),
        ("StochasticNoise coloured", noise().alpha(1.2).tau(0.1).f_min(0.2).into()),
        ("StochasticNoise Ito", multiplying().into()),
        ("StochasticNoise Stratonovich", multiplying().law(Law::Stratonovich).into()),
        ("OrnsteinUhlenbeck", drift().into()),
        ("OrnsteinUhlenbeck Polar", drift().complex_mode(ComplexMode::Polar).into()),
        (
            "RandomField",
            RandomField::new(4.0).tau(0.1).angle(0.4).stretch_x(2.0).waves(9).seed(SEED).into(),
        ),
        ("WhiteNoise", WhiteNoise::new(0.4).mean(0.2).seed(SEED).into()),
    ])
}

fn patterns() -> Vec<(String, Options)> {
    let waves = || RandomFourier::new(0.7).feature_count(5).spectral_slope(1.1).omega(2.0);
    let shells = SpectralShells::new(0.7, 0.1, 0.9).shell_count(2).modes_per_shell(3).omega(2.0);
    let minkowski = WorleyNoise::new().distance_metric(DistanceMetric::Minkowski);
    let mut cases = named([
        ("RandomFourier", waves().into()),
        ("RandomFourier isotropic", waves().isotropic(true).coord_velocity_y(3.0).into()),
        ("SpectralShells", shells.into()),
        ("Turbulence", Turbulence::new().into()),
        ("Multifractal", Multifractal::new().into()),
        ("HybridFbm", HybridFbm::new().into()),
        ("RidgedNoise", RidgedNoise::new().hurst(0.8).lacunarity(2.3).into()),
        ("WorleyNoise", WorleyNoise::new().coord_velocity_x(9.0).into()),
        ("WorleyNoise Minkowski", minkowski.distance_exponent(3.0).into()),
    ]);
    let fbm = || Fbm::new(0.7).octaves(2).seed(SEED);
    for basis in [Basis::Cosine, Basis::Perlin, Basis::Value, Basis::Simplex, Basis::Worley] {
        cases.push((format!("operator Fbm {basis:?}"), fbm().basis(basis).into()));
    }
    let moving = fbm().basis(Basis::Cosine).coord_center_x(20.0).coord_velocity_y(7.0);
    let shaped = moving.coord_angle(0.4).coord_ellipse_u(1.5).coord_spiral_angular_velocity(2.0);
    use CoordMode::{Angle, Axis, Azimuth, Elliptic, Polar, Radial, Separable, Spiral};
    for mode in [Axis, Angle, Radial, Polar, Azimuth, Elliptic, Spiral, Separable] {
        cases.push((format!("operator Fbm {mode:?}"), shaped.clone().coord_mode(mode).into()));
    }
    cases
}

fn named<const N: usize>(cases: [(&str, Options); N]) -> Vec<(String, Options)> {
    cases.into_iter().map(|(name, options)| (format!("operator {name}"), options)).collect()
}

/// Steps a field in windows, cut as each route says.
fn on_windows<T: Real, V: FieldValue<T>>(
    results: &mut Results,
    name: &str,
    start: V,
    flatten: fn(&[V]) -> Vec<T>,
    make: &dyn Fn(Window) -> Result<Operator<T, V>, Error>,
) {
    let step = |offset: [usize; 2], size: [usize; 2]| -> Result<Vec<V>, Error> {
        let mut operator = make(Window::new(&[ROWS, ROW])?.part(&offset, &size)?)?;
        let (mut clock, mut values) = (Clock::new(TIMESTEP)?, vec![start; size[0] * size[1]]);
        for _ in 0..STEPS {
            operator.apply(&clock, &mut values)?;
            clock.advance();
        }
        Ok(values)
    };
    for (route, cuts) in CUTS {
        let (rows, mut field) = (if cuts == [0, ROW] { ROWS } else { 1 }, Vec::new());
        for top in (0..ROWS).step_by(rows) {
            for ends in cuts.windows(2) {
                field.extend(step([top, ends[0]], [rows, ends[1] - ends[0]]).expect(name));
            }
        }
        results.record(name, route, &flatten(&field));
    }
}

/// Seeds that a context derives, the other two ranks, and clearing.
fn in_context<T: Real>(results: &mut Results) -> Result<(), Error> {
    let mut context = Context::<T>::new(SEED);
    let fields = [context.add_field(&[ROW], T::ONE)?, context.add_field(&[2, 3, 19], T::ONE)?];
    for field in fields {
        context.add(field, ZeroField::new())?;
        context.add(field, RidgedNoise::new().basis(Basis::Perlin))?;
        context.add(field, StochasticNoise::new(0.4).tau(0.1))?;
        context.add(field, OrnsteinUhlenbeck::new())?;
    }
    for timestep in [TIMESTEP, TIMESTEP / 4.0] {
        context.set_timestep(timestep)?;
        context.step()?;
    }
    results.record("Context with ZeroField 1-D", "grid", &context[fields[0]]);
    results.record("Context with ZeroField 3-D", "grid", &context[fields[1]]);
    Ok(())
}
