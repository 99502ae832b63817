//! A run that the float cannot hold is refused, and ordinary work is not.

use fractal_combinators::Coordinate;
use fractal_combinators::prelude::*;
use ooc_ops::*;

use crate::support::*;

const PRESSURE: f32 = 101_325.0;
const COUNT: usize = 8192;

fn on_line<V: FieldValue<f32>>(options: impl Into<Options>, count: usize) -> Operator<f32, V> {
    Operator::new(options, Window::new(&[count]).unwrap()).unwrap()
}

fn run<T: Real, V: FieldValue<T>>(
    mut operator: Operator<T, V>,
    values: &mut [V],
    steps: impl IntoIterator<Item = f64>,
) -> Result<(), Error> {
    let mut clock = Clock::default();
    steps.into_iter().try_for_each(|dt| {
        clock.set_timestep(dt)?;
        operator.apply(&clock, values).map(|()| clock.advance())
    })
}

#[track_caller]
fn assert_remedy(outcome: Result<(), Error>) {
    let message = outcome.expect_err("it should be refused").to_string();
    assert!(message.contains("use f64"), "{message}");
}

/// Those that add a little at each step.
fn faint() -> Vec<Options> {
    vec![
        StochasticNoise::new(0.01).into(),
        StochasticNoise::new(0.1).tau(2.0).into(),
        StochasticNoise::new(0.01).alpha(1.0).into(),
        WhiteNoise::new(0.01).into(),
        WhiteNoise::new(0.0).mean(0.1).into(),
        RandomField::new(1.0).variance(0.01).tau(1.0).waves(4).into(),
        Fbm::new(0.1).into(),
        Fbm::new(-0.1).coord_velocity_x(3.0).into(),
        RandomFourier::new(0.1).omega(2.0).into(),
        SpectralShells::new(0.001, 0.2, 0.9).into(),
        RidgedNoise::new().amplitude(0.001).into(),
        WorleyNoise::new().amplitude(0.001).into(),
    ]
}

#[test]
fn steps_that_would_be_lost_are_refused_before_any_is_taken() {
    let reverting = [
        OrnsteinUhlenbeck::new().tau(1e9),
        OrnsteinUhlenbeck::new().mean(101_330.0).sigma(0.0).tau(3600.0),
        OrnsteinUhlenbeck::new().sigma(0.0).tau(1e9).complex_mode(ComplexMode::Polar),
    ];
    let multiplied = StochasticNoise::new(1e-7).coupling(Coupling::Multiplicative);
    let others = reverting.map(Options::from).into_iter().chain([multiplied.into()]);
    for options in faint().into_iter().chain(others) {
        let mut values = [PRESSURE; 100];
        assert_remedy(run(on_line(options.clone(), 100), &mut values, [0.01]));
        assert_eq!(values, [PRESSURE; 100]);
        let complex = &mut [Complex::new(PRESSURE, PRESSURE); 100];
        assert_remedy(run(on_line(options.clone(), 100), complex, [0.01]));

        let double = Operator::<f64>::new(options, Window::new(&[100]).unwrap()).unwrap();
        run(double, &mut [PRESSURE.into(); 100], [0.01; 3]).unwrap();
    }
    let noise = Operator::<f64>::new(WhiteNoise::new(1.0), Window::new(&[1]).unwrap()).unwrap();
    assert!(run(noise, &mut [1e17], [1.0]).is_err());
}

#[test]
fn steps_that_are_just_accepted_are_right() {
    let above =
        |values: &[f32]| values.iter().map(|&x| f64::from(x - PRESSURE)).collect::<Vec<_>>();
    let mut values = [PRESSURE; COUNT];
    run(on_line(WhiteNoise::new(0.016), COUNT), &mut values, [1.0; 4]).unwrap();
    assert_normal(&above(&values), 0.0, 0.032);

    let (mut values, hills) = ([PRESSURE; COUNT], Fbm::new(0.26));
    run(on_line(hills.clone(), COUNT), &mut values, [1.0; 20]).unwrap();
    let exact = stepped(hills, &[COUNT], 0.0, &[1.0; 20]);
    let errors = above(&values).into_iter().zip(&exact).map(|(x, exact)| (x - exact).powi(2));
    // Within 2% of half the amplitude, over the steps.
    assert!((errors.sum::<f64>() / COUNT as f64).sqrt() < 0.02 * 0.13 * 20.0);

    let mut value = [PRESSURE + 14.0];
    let calm = OrnsteinUhlenbeck::new().mean(PRESSURE.into()).sigma(0.0);
    run(on_line(calm, 1), &mut value, [0.01; 2000]).unwrap();
    assert!(value[0] - PRESSURE < 0.03 * 14.0);
}

#[test]
fn a_level_is_found_in_a_part_of_the_field_or_later_in_the_run() {
    for options in faint() {
        for is_high in [|at| at > 7000, |at| at % 4 == 3] as [fn(usize) -> bool; 2] {
            let mut values: [f32; COUNT] =
                core::array::from_fn(|at| if is_high(at) { PRESSURE } else { 0.0 });
            assert_remedy(run(on_line(options.clone(), COUNT), &mut values, [0.01]));
        }
        let mut context = Context::new(0);
        let [other, field] = [(); 2].map(|()| context.add_field(&[50], 0.0_f32).unwrap());
        context.add(other, WhiteNoise::new(1.0)).unwrap();
        context.add(field, options).unwrap();
        (0..20).for_each(|_| context.step().unwrap());
        context[field].fill(PRESSURE);
        let before = context.clone();
        assert_remedy(context.step());
        assert!(context[other] == before[other] && context.clock() == before.clock());
    }
}

#[test]
fn outliers_marks_and_very_short_steps_pass() {
    for options in faint() {
        let mut values = [1.0; 1000];
        values[..5].fill(1e9);
        values[100..400].fill(9.97e36);
        values[400..600].fill(f32::NAN);
        let steps = [0.1, 1e-7, 1e-8, 0.1, 1e-8, 0.05];
        run(on_line(options, 1000), &mut values, steps).unwrap();
    }
    let many_short = [0.01].into_iter().chain([1e-5; 1000]);
    assert_remedy(run(on_line(Fbm::new(0.1), 10), &mut [1.0; 10], many_short));

    let off = Fbm::new(core::f64::consts::FRAC_PI_2.cos());
    run(Operator::<f64>::new(off, Window::new(&[1]).unwrap()).unwrap(), &mut [1.0], [1.0]).unwrap();
}

#[test]
fn a_field_that_is_cleared_at_each_step_has_no_level() {
    let mut context = Context::new(0);
    let field = context.add_field(&[50], PRESSURE).unwrap();
    context.add(field, ZeroField::new()).unwrap();
    context.add(field, Fbm::new(1e-6)).unwrap();
    context.step().unwrap();
}

#[test]
fn relaxation_may_arrive_come_from_afar_or_follow_a_solver() {
    let calm = OrnsteinUhlenbeck::new().mean(20.0).sigma(0.0);
    for start in [0.0, 20.0, 21.0, 1e9] {
        let mut value = [start];
        let steps = [1e-3, 1e-12, 1e-12].into_iter().chain(core::iter::repeat_n(1e-3, 50_000));
        run(on_line(calm.clone(), 1), &mut value, steps).unwrap();
        assert!((value[0] - 20.0).abs() < 1e-3);
    }
    run(on_line(OrnsteinUhlenbeck::new(), 1), &mut [1e9], [0.01; 3000]).unwrap();

    let nudged = |tau: f64, warming: f32| {
        let mut nudging = on_line(OrnsteinUhlenbeck::new().mean(300.0).sigma(0.0).tau(tau), 1);
        let (clock, mut value) = (Clock::new(1.0).unwrap(), [300.0]);
        (0..30_000)
            .try_for_each(|_| nudging.apply(&clock, &mut value).map(|()| value[0] += warming))
    };
    nudged(5000.0, 1e-3).unwrap();
    assert_remedy(nudged(2e5, 3e-5));
}

#[test]
fn a_chain_is_judged_by_its_own_size_over_the_whole_field() {
    fn step(
        chain: impl Noise<f32, 2> + Send + Sync + 'static,
        amplitude: f64,
    ) -> Result<(), Error> {
        let corner = Window::new(&[64, 64]).unwrap().part(&[0, 0], &[1, 1]).unwrap();
        let operator = Operator::from_noise(chain, Stimulus::new().amplitude(amplitude), corner);
        run(operator.unwrap(), &mut [PRESSURE], [1.0])
    }
    assert_remedy(step(Perlin.scale_bias(1e-3, 0), 1.0));
    step(Perlin.scale_bias(1e3, 0), 1e-3).unwrap();
    step(Perlin.scale(1e-9), 1.0).unwrap();
    step(Coordinate::new(0).scale(1e4), 1e-3).unwrap();
}

#[test]
fn coordinates_that_rounding_would_spoil_are_refused() {
    let outcome = |options: Options| {
        let operator = Operator::<f32>::new(options, Window::new(&[8, 64]).unwrap()).unwrap();
        run(operator, &mut [0.0; 512], [1e6, 1.0])
    };
    let fine = Fbm::new(1.0).spacing_x(0.01).spacing_y(0.01);
    assert_remedy(outcome(fine.clone().origin_x(1e7).into()));
    assert_remedy(outcome(fine.clone().origin_y(-1e6).into()));
    assert_remedy(outcome(fine.clone().coord_velocity_x(3.0).into()));
    assert_remedy(outcome(SpectralShells::new(1.0, 0.2, 0.9).origin_x(1e7).into()));
    outcome(fine.clone().origin_x(1e4).into()).unwrap();
    outcome(fine.basis(Basis::Cosine).origin_y(1e9).into()).unwrap();
    outcome(Fbm::new(1.0).origin_x(1.6e7).into()).unwrap();

    let vast = Window::new(&[1 << 30]).unwrap().part(&[1 << 29], &[4]).unwrap();
    run(Operator::new(Fbm::new(1.0), vast).unwrap(), &mut [0.0_f32; 4], [1.0]).unwrap();
}
