use fractal_combinators::prelude::*;
use ooc_ops::*;

use crate::support::*;

fn operator(options: impl Into<Options>) -> Result<Operator<f64>, Error> {
    Operator::new(options, Window::new(&[64, 64]).unwrap())
}

/// Checks that each value, and any that is not finite, is refused under the option's own name.
macro_rules! refuses {
    ($base:expr; $($option:ident: $($bad:expr),*;)*) => {$(
        for value in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, $($bad),*] {
            assert_refused($base.$option(value).into(), stringify!($option), value);
        }
    )*};
}

#[track_caller]
fn assert_refused(options: Options, option: &str, value: f64) {
    let Err(Error::Option { operator: name, fault, .. }) = operator(options.clone()) else {
        panic!("{option} = {value} is not refused");
    };
    assert_eq!((name, fault.name()), (options.name(), option));
    assert_eq!(fault.value().to_string(), value.to_string());
}

#[test]
fn every_number_out_of_range_is_refused_by_name() {
    refuses!(StochasticNoise::new(1.0); sigma: -1.0; tau: -1.0; alpha: -0.1, 2.6; f_min: 0.0;);
    refuses!(OrnsteinUhlenbeck::new(); mean:; sigma: -1.0; tau: 0.0, -1.0;);
    refuses!(WhiteNoise::new(1.0); mean:; sigma: -1.0; nominal_dt: -1.0;);
    refuses!(RandomFourier::new(1.0);
        amplitude:; k_min: -0.1; k_max: 0.1, 0.05; spectral_slope:; omega:; time_offset:;
        nominal_dt: -1.0; kx:; ky:; spacing_x: 0.0;);
    refuses!(SpectralShells::new(1.0, 0.5, 1.0);
        amplitude:; k_min: -0.1; k_max: 0.4; shell_width: -1.0; spectral_slope:; omega:; time_offset:;
        nominal_dt: -1.0; origin_x:; origin_y:; spacing_x: 0.0, -1.0; spacing_y: 0.0, -1.0;);
    refuses!(RandomField::new(1.0);
        length: 0.0; nu: 0.0; variance: -1.0; nugget: -1.0; stretch_x: 0.0; stretch_z: 0.0; angle:; amplitude:;
        tau: -1.0; spacing_x: 0.0; spacing_z: -1.0;);
    refuses!(Fbm::new(1.0); amplitude:; hurst: 0.0, 1.0; lacunarity: 1.0, 0.5, 1e30;);
    refuses!(WorleyNoise::new();
        feature_frequency: 0.0, -4.0; jitter: -0.1, 1.1; distance_exponent: 0.9, 16.5;
        coord_angle:; origin_x:; origin_y:; spacing_x: 0.0; spacing_y: 0.0;
        coord_center_x:; coord_center_y:; coord_velocity_x:; coord_velocity_y:;
        coord_ellipse_u: 0.0, -1.0; coord_ellipse_v: 0.0, -1.0; coord_spiral_pitch:;
        coord_spiral_phase:; coord_spiral_angular_velocity:;);
    refuses!(RidgedNoise::new().coord_spiral_pitch(0.0); coord_spiral_arms: 0.0;);
}

#[test]
fn counts_have_limits() {
    let shells = SpectralShells::new(1.0, 0.5, 1.0);
    for count in [0, 65_537] {
        assert_refused(
            Turbulence::new().octaves(count.min(17)).into(),
            "octaves",
            count.min(17).into(),
        );
        assert_refused(
            RandomFourier::new(1.0).feature_count(count).into(),
            "feature_count",
            count.into(),
        );
        assert_refused(shells.clone().shell_count(count).into(), "shell_count", count.into());
        assert_refused(
            shells.clone().modes_per_shell(count).into(),
            "modes_per_shell",
            count.into(),
        );
    }
    let most = shells.shell_count(65_536);
    assert_refused(
        most.clone().modes_per_shell(65_536).into(),
        "shell_count × modes_per_shell",
        2.0_f64.powi(32),
    );
    operator(most.modes_per_shell(1)).unwrap();
    operator(Turbulence::new().octaves(16)).unwrap();
}

#[test]
fn bad_shapes_windows_and_slices_are_refused() {
    for shape in [&[][..], &[0], &[3, 0], &[1; 4], &[usize::MAX; 3]] {
        assert!(Window::new(shape).is_err(), "{shape:?}");
    }
    let field = Window::new(&[4, 6]).unwrap();
    for (offset, size) in
        [([0, 3], [4, 4]), ([4, 0], [1, 1]), ([0, 0], [0, 1]), ([usize::MAX, 0], [2, 1])]
    {
        assert!(field.part(&offset, &size).is_err(), "{offset:?} {size:?}");
    }
    assert!(field.part(&[0], &[1]).is_err());
    let error = operator(ZeroField::new()).unwrap().apply(&Clock::default(), &mut [1.0; 3]);
    assert!(error.unwrap_err().to_string().starts_with("the number of values is 3"));
}

#[test]
fn a_field_too_large_for_memory_is_an_error() {
    let vast = [1 << 16; 3];
    assert!(matches!(
        Context::new(0).add_field(&vast, ZERO),
        Err(Error::Memory { over_limit: false, .. })
    ));
    let noise =
        Operator::<f64>::new(StochasticNoise::new(1.0).alpha(1.0), Window::new(&vast).unwrap());
    assert!(matches!(noise, Err(Error::Memory { .. })));
}

#[test]
fn a_refusal_leaves_the_context_as_it_was() {
    let mut other = Context::new(0);
    let foreign = [(); 2].map(|()| other.add_field(&[1], 0.0).unwrap())[1];
    let mut context = Context::new(0);
    let field = context.add_field(&[1000], 0.0).unwrap();
    context.add(field, WhiteNoise::new(1.0).fixed_clock(true)).unwrap();
    context.add(field, StochasticNoise::new(1.0).alpha(1.0).f_min(1.0)).unwrap();
    context.set_memory_limit(context.memory_used() + 4000);
    let mut twin = context.clone();

    assert!(context.add(field, Fbm::new(1.0).octaves(0)).is_err());
    assert!(matches!(
        context.add(field, Fbm::new(1.0)),
        Err(Error::Memory { over_limit: true, .. })
    ));
    assert!(context.add_field(&[1000], 0.0).is_err());
    assert_eq!(context.add(foreign, ZeroField::new()).unwrap_err(), Error::UnknownField);
    assert!(context.add_noise(field, Perlin.fbm().octaves(0), Stimulus::new()).is_err());
    assert!(context.set_timestep(0.0).is_err() && context.set_timestep(f64::NAN).is_err());
    context.set_timestep(2.0).unwrap();
    assert!(context.step().unwrap_err().to_string().starts_with("stochastic_noise: f_min is 1"));

    for context in [&mut context, &mut twin] {
        context.set_timestep(0.1).unwrap();
        context.add(field, OrnsteinUhlenbeck::new()).unwrap();
        context.step().unwrap();
    }
    assert_eq!(context[field], twin[field]);
    assert_eq!((context.clock(), context.memory_used()), (twin.clock(), twin.memory_used()));
}

#[test]
fn overflow_is_an_error_and_not_nan() {
    let mut clock = Clock::new(1e10).unwrap();
    clock.advance();
    for options in [
        Options::from(Turbulence::new().spacing_x(1e308)),
        WorleyNoise::new().coord_velocity_y(1e300).into(),
        WorleyNoise::new().coord_mode(CoordMode::Elliptic).coord_ellipse_u(1e-320).into(),
        RandomFourier::new(1.0).omega(1e300).into(),
        RandomFourier::new(1e300).into(),
        RandomFourier::new(1.0).k_max(1e308).into(),
    ] {
        let outcome = operator(options.clone()).unwrap().apply(&clock, &mut [0.0; 4096]);
        assert!(matches!(outcome, Err(Error::Option { .. })), "{options:?}");
    }
    assert!(Operator::<f32>::new(Fbm::new(1e39), Window::new(&[1]).unwrap()).is_err());
}

#[test]
fn only_a_pattern_too_fine_for_its_grid_draws_a_warning() {
    let warning =
        |options: Options| operator(options).unwrap().undersampled().map(|w| w.to_string());
    assert_eq!(every_path().into_iter().find_map(warning), None);
    // Y is not used along x, nor is the spacing by an angle.
    assert_eq!(warning(Turbulence::new().spacing_x(0.01).into()), None);
    assert_eq!(
        warning(Turbulence::new().spacing_x(1.0).coord_mode(CoordMode::Azimuth).into()),
        None
    );
    for (options, advice) in [
        (Options::from(Turbulence::new().spacing_x(1.0)), "set spacing_x = 3.1e-2 or less"),
        (Fbm::new(1.0).spacing_x(0.01).into(), "spacing_y = 3.1e-2"),
        (
            WorleyNoise::new().feature_frequency(40.0).into(),
            "7.8e-4 or less, or lower feature_frequency",
        ),
        (SpectralShells::new(1.0, 4.0, 5.0).into(), "spacing_x"),
    ] {
        assert!(warning(options).unwrap().contains(advice), "{advice}");
    }
}

#[test]
fn a_chain_that_overflows_the_float_leaves_the_field_untouched() {
    let window = Window::new(&[2, 2]).unwrap();
    let wild = Perlin.multifractal().octaves(20).gain(2);
    assert!(Operator::<f32>::from_noise(wild, Stimulus::new(), window).is_err());

    let far = Stimulus::new().origin_x(1e15);
    let mut operator = Operator::<f32>::from_noise(Perlin.scale(1e30), far, window).unwrap();
    let mut values = [7.0; 4];
    let fault = operator.apply(&Clock::new(1.0).unwrap(), &mut values).unwrap_err();
    assert!(fault.to_string().contains("use f64") && values == [7.0; 4], "{fault}");

    let (huge, fine) = (Perlin.multiply(1e30).multiply(1e30), Stimulus::new().spacing_x(0.3));
    let mut operator = Operator::<f32>::from_noise(huge, fine.clone(), window).unwrap();
    let fault = operator.apply(&Clock::new(1.0).unwrap(), &mut values).unwrap_err();
    assert!(fault.to_string().contains("use f64") && values == [7.0; 4], "{fault}");

    // Its slopes have no range, and overflow where its values do not.
    let steep = Perlin.multiply(1e30).scale(1e12).derivative(0);
    let mut operator = Operator::<f32>::from_noise(steep, fine.clone(), window).unwrap();
    let fault = operator.apply(&Clock::new(1.0).unwrap(), &mut values).unwrap_err();
    assert!(fault.to_string().contains("a value in the chain") && values == [7.0; 4], "{fault}");

    let mut operator = Operator::<f32>::from_noise(huge.clamp(-1, 1), fine, window).unwrap();
    operator.apply(&Clock::new(1.0).unwrap(), &mut values).unwrap();
    assert_eq!((values[1] - 7.0).abs(), 1.0);
}

#[test]
fn a_step_that_would_overflow_leaves_the_field_untouched() {
    let (window, loud) = (Window::new(&[2, 2]).unwrap(), Stimulus::new().amplitude(1e30));
    let operators: [Result<Operator<f32>, _>; 4] = [
        Operator::from_noise(Perlin.multiply(1e30), loud, window),
        Operator::new(ooc_ops::Fbm::new(3e38), window),
        Operator::new(ooc_ops::WhiteNoise::new(3e38), window),
        Operator::new(ooc_ops::StochasticNoise::new(3e38), window),
    ];
    for operator in operators {
        let mut values = [7.0; 4];
        let fault = operator.unwrap().apply(&Clock::new(1.0).unwrap(), &mut values).unwrap_err();
        assert!(fault.to_string().contains("use f64") && values == [7.0; 4], "{fault}");
    }
}
