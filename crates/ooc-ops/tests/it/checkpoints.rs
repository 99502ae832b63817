//! `checkpoint.json` is a promise: every release must go on from it as this one does. Never change it.

use fractal_combinators::prelude::*;
use ooc_ops::*;
use serde_json::{Value, from_str, from_value, json, to_string};

use crate::support::*;

fn steps<T: Real, V: FieldValue<T>>(
    operator: &mut Operator<T, V>,
    clock: &mut Clock,
    values: &mut [V],
) {
    for dt in [0.1, 1.0 / 30.0] {
        clock.set_timestep(dt).unwrap();
        operator.apply(clock, values).unwrap();
        clock.advance();
    }
}

fn assert_resumes<T: Real, V: FieldValue<T> + PartialEq>(
    options: Options,
    window: Window,
    fill: V,
) {
    let mut operator = Operator::new(options.clone(), window).unwrap();
    let (mut clock, mut values) = (Clock::default(), vec![fill; window.size().iter().product()]);
    // Before the first step, and after some.
    for _ in 0..2 {
        let saved = to_string(&(&operator, clock)).unwrap();
        let (mut resumed, mut its_clock): (Operator<T, V>, Clock) = from_str(&saved).unwrap();
        let mut copy = values.clone();
        steps(&mut operator, &mut clock, &mut values);
        steps(&mut resumed, &mut its_clock, &mut copy);
        assert!(copy == values && resumed.checkpoint() == operator.checkpoint(), "{options:?}");
    }
}

fn on_fixed_clocks() -> [Options; 2] {
    let waves = RandomFourier::new(1.0).omega(2.0).fixed_clock(true).nominal_dt(0.7);
    [WhiteNoise::new(1.0).fixed_clock(true).into(), waves.into()]
}

#[test]
fn every_operator_goes_on_to_the_bit() {
    let part = Window::new(&[5, 7]).unwrap().part(&[1, 2], &[3, 4]).unwrap();
    for options in every_path().into_iter().chain(on_fixed_clocks()) {
        assert_resumes::<f32, _>(options.clone(), part, 1.0);
        assert_resumes::<f64, _>(options, part, C::new(1.0, 2.0));
    }
}

#[test]
fn the_saved_state_does_not_depend_on_how_the_work_is_cut() {
    let pink = StochasticNoise::new(1.0).alpha(2.0).tau(0.3).seed(4);
    let stages = |window: Window| {
        let count: usize = window.size().iter().product();
        let mut operator = Operator::new(pink.clone(), window).unwrap();
        steps(&mut operator, &mut Clock::default(), &mut vec![0.0_f32; count]);
        let state = json!(operator)["state"].as_str().unwrap().to_owned();
        state.as_bytes().chunks(8 * count).map(<[u8]>::to_vec).collect::<Vec<_>>()
    };
    let field = Window::new(&[3, 30_000]).unwrap();
    let (whole, last) = (stages(field), stages(field.part(&[2, 29_990], &[1, 10]).unwrap()));
    assert!(whole.len() == 2 && whole.iter().zip(last).all(|(all, end)| all.ends_with(&end)));
    assert_resumes::<f32, _>(pink.into(), field.part(&[0, 5], &[3, 29_000]).unwrap(), 0.0);
}

#[test]
fn a_parser_that_changes_a_last_bit_does_no_harm() {
    let operator =
        Operator::<f64>::new(WhiteNoise::new(1.0 / 3.0), Window::new(&[2]).unwrap()).unwrap();
    let mut saved = json!(operator);
    saved["options"]["sigma"] = json!((1.0_f64 / 3.0).next_up());
    assert_eq!(from_value::<Operator<f64>>(saved).unwrap().checkpoint(), operator.checkpoint());
}

#[test]
fn a_chain_is_made_again_and_restored() {
    let window = Window::new(&[9]).unwrap();
    let make = || Operator::<f64>::from_noise(Perlin, Stimulus::new(), window).unwrap();
    let mut operator = make();
    steps(&mut operator, &mut Clock::default(), &mut [0.0; 9]);
    let saved = to_string(&operator).unwrap();
    assert!(from_str::<Operator<f64>>(&saved).unwrap_err().to_string().contains("`restore`"));
    let mut again = make();
    again.restore(&from_str(&saved).unwrap()).unwrap();
    assert_eq!(again.checkpoint(), operator.checkpoint());

    let mut context = Context::<f64>::new(0);
    let field = context.add_field(&[9], 0.0).unwrap();
    context.add_noise(field, Perlin, Stimulus::new()).unwrap();
    assert!(to_string(&context).unwrap_err().to_string().contains("chain"));
}

#[test]
fn a_checkpoint_that_does_not_fit_is_refused_with_the_cause() {
    let make = |sigma, length| {
        let options = StochasticNoise::new(sigma).tau(0.5);
        Operator::<f64>::new(options, Window::new(&[length]).unwrap()).unwrap()
    };
    let mut operator = make(1.0, 2);
    steps(&mut operator, &mut Clock::default(), &mut [0.0; 2]);
    for (key, value, cause) in [
        ("version", json!(2), "has version 2"),
        ("values", json!("f32"), "for real values in f32"),
        ("state", json!("00"), "damaged"),
        ("state", json!("é".repeat(16)), "damaged"),
        ("size", json!([3]), "a side of the part"),
    ] {
        let mut saved = json!(operator);
        saved[key] = value;
        let fault = from_value::<Operator<f64>>(saved).unwrap_err().to_string();
        assert!(fault.contains(cause), "{fault}");
    }
    for (mut other, cause) in [(make(2.0, 2), "other options"), (make(1.0, 3), "another shape")] {
        assert!(other.restore(&operator.checkpoint()).unwrap_err().to_string().contains(cause));
    }
    let mut resumed: Operator<f64> = from_value(json!(operator)).unwrap();
    let fault = resumed.apply(&Clock::default(), &mut [0.0; 2]).unwrap_err();
    assert!(fault.to_string().contains("save the clock too"), "{fault}");
}

type Saved = (Context<f64>, FieldId<f64>, FieldId<C>);

/// What `checkpoint.json` was written from.
fn two_steps_in() -> Saved {
    let mut context = Context::new(7);
    let real = context.add_field(&[2, 2], 1.0).unwrap();
    let complex = context.add_field(&[2], C::new(1.0, -2.0)).unwrap();
    context.add(real, RandomField::new(2.0).tau(0.5)).unwrap();
    context.add(complex, StochasticNoise::new(1.0 / 3.0).alpha(2.0).tau(0.2)).unwrap();
    context.add(real, OrnsteinUhlenbeck::new()).unwrap();
    context.add(complex, WhiteNoise::new(1.0).fixed_clock(true)).unwrap();
    for dt in [0.1, 1.0 / 30.0] {
        context.set_timestep(dt).unwrap();
        context.step().unwrap();
    }
    (context, real, complex)
}

#[test]
fn the_stored_sample_goes_on_as_the_run_that_wrote_it() {
    let stored = include_str!("checkpoint.json");
    let (unbroken, ..) = two_steps_in();
    let fresh: Value = json!(two_steps_in());
    for (mut resumed, real, complex) in
        [from_value::<Saved>(fresh).unwrap(), from_str(stored).unwrap()]
    {
        let mut unbroken = unbroken.clone();
        for context in [&mut resumed, &mut unbroken] {
            context.add(real, StochasticNoise::new(1.0)).unwrap();
            (0..3).for_each(|_| context.step().unwrap());
        }
        assert_eq!((&resumed[real], &resumed[complex]), (&unbroken[real], &unbroken[complex]));
        assert_eq!(resumed.clock(), unbroken.clock());
    }
    assert!(
        from_str::<(Context<f32>, Value, Value)>(stored).unwrap_err().to_string().contains("f64")
    );
}
