use noise_spectra::{FalseAlarm, assert_within};
use ooc_ops::*;

pub(crate) type C = Complex<f64>;

pub(crate) const ZERO: C = C::new(0.0, 0.0);
/// One chance in a million, shared by all the statistical checks here.
pub(crate) const ALARM: FalseAlarm = FalseAlarm::new(1e-6).shared_by(100);
pub(crate) const MODES: [CoordMode; 8] = {
    use CoordMode::*;
    [Axis, Angle, Radial, Polar, Azimuth, Elliptic, Spiral, Separable]
};

/// A field that began as `fill`, after steps of these lengths.
pub(crate) fn stepped<V: FieldValue<f64>>(
    options: impl Into<Options>,
    shape: &[usize],
    fill: V,
    steps: &[f64],
) -> Vec<V> {
    let mut context = Context::new(1);
    let field = context.add_field(shape, fill).unwrap();
    context.add(field, options).unwrap();
    for &dt in steps {
        context.set_timestep(dt).unwrap();
        context.step().unwrap();
    }
    context[field].to_vec()
}

/// What the first step adds, with dt = 1.
pub(crate) fn pattern(options: impl Into<Options>, shape: &[usize]) -> Vec<C> {
    stepped(options, shape, ZERO, &[1.0])
}

pub(crate) fn real_pattern(options: impl Into<Options>, shape: &[usize]) -> Vec<f64> {
    stepped(options, shape, 0.0, &[1.0])
}

pub(crate) fn parts(values: &[C]) -> [Vec<f64>; 2] {
    [values.iter().map(|z| z.re).collect(), values.iter().map(|z| z.im).collect()]
}

pub(crate) fn turn(angle: f64) -> C {
    C::new(angle.cos(), angle.sin())
}

#[track_caller]
pub(crate) fn assert_close<V: Copy + Into<C>>(found: &[V], expected: impl Fn(usize) -> C) {
    for (index, &value) in found.iter().enumerate() {
        let (value, expected): (C, C) = (value.into(), expected(index));
        assert!((value - expected).norm_sqr() < 1e-20, "sample {index}: {value}, not {expected}");
    }
}

#[track_caller]
pub(crate) fn assert_normal(values: &[f64], mean: f64, deviation: f64) {
    let count = values.len();
    let measured = values.iter().sum::<f64>() / count as f64;
    assert_within("the mean", measured, mean, ALARM.mean_tolerance(deviation, count));
    let squares: f64 = values.iter().map(|x| ((x - mean) / deviation).powi(2)).sum();
    assert_within("the variance", squares / count as f64, 1.0, ALARM.variance_tolerance(count));
}

/// Every operator, with options that reach each of its paths.
pub(crate) fn every_path() -> Vec<Options> {
    let (waves, shells) =
        (RandomFourier::new(0.7).feature_count(5), SpectralShells::new(0.7, 0.2, 0.9));
    let shells = shells.shell_count(2).modes_per_shell(3);
    vec![
        StochasticNoise::new(0.3).into(),
        StochasticNoise::new(0.3).tau(0.2).alpha(1.0).f_min(0.5).into(),
        StochasticNoise::new(0.3).coupling(Coupling::Multiplicative).into(),
        OrnsteinUhlenbeck::new().into(),
        OrnsteinUhlenbeck::new().complex_mode(ComplexMode::Polar).into(),
        WhiteNoise::new(0.3).mean(0.1).into(),
        shells.clone().into(),
        shells.omega(2.0).into(),
        waves.clone().omega(2.0).into(),
        waves.clone().omega(2.0).coord_mode(CoordMode::Separable).into(),
        waves.clone().omega(2.0).coord_mode(CoordMode::Radial).into(),
        waves.clone().omega(2.0).coord_mode(CoordMode::Spiral).coord_velocity_y(3.0).into(),
        waves.isotropic(true).coord_velocity_x(3.0).into(),
        Fbm::new(0.7).octaves(2).coord_velocity_x(3.0).into(),
        Turbulence::new().coord_axis(CoordAxis::Y).coord_velocity_y(3.0).into(),
        Multifractal::new().octaves(2).basis(Basis::Perlin).into(),
        HybridFbm::new().coord_mode(CoordMode::Separable).coord_combine(CoordCombine::Add).into(),
        RidgedNoise::new().octaves(2).coord_mode(CoordMode::Elliptic).coord_velocity_x(3.0).into(),
        WorleyNoise::new().coord_velocity_x(3.0).into(),
        WorleyNoise::new().output_mode(OutputMode::F1).coord_mode(CoordMode::Angle).into(),
        RandomField::new(3.0).tau(0.2).nugget(0.1).waves(5).into(),
        ZeroField::new().into(),
    ]
}
