//! The random field against its covariance in space and in time.

use noise_spectra::assert_within;
use ooc_ops::*;
use stochastic::GaussianField;

use crate::support::*;

const RUNS: usize = 1500;

/// Checks the mean product of pairs that are each normal, with these variances and this covariance.
#[track_caller]
fn assert_covariance(pairs: impl Iterator<Item = [f64; 2]>, variances: [f64; 2], expected: f64) {
    let products: Vec<f64> = pairs.map(|[a, b]| a * b).collect();
    let deviation = (variances[0] * variances[1] + expected * expected).sqrt();
    let mean = products.iter().sum::<f64>() / products.len() as f64;
    assert_within(
        "the covariance",
        mean,
        expected,
        ALARM.mean_tolerance(deviation, products.len()),
    );
}

/// What each step adds to a field of zeros.
fn added<V: FieldValue<f64> + Default>(
    mut operator: Operator<f64, V>,
    count: usize,
    steps: impl IntoIterator<Item = f64>,
) -> Vec<Vec<V>> {
    let mut clock = Clock::default();
    let step = |dt| {
        let mut values = vec![V::default(); count];
        clock.set_timestep(dt).unwrap();
        operator.apply(&clock, &mut values).unwrap();
        clock.advance();
        values
    };
    steps.into_iter().map(step).collect()
}

#[test]
fn each_model_has_its_covariance_in_space() {
    let rough: fn(f64) -> f64 = |h| (-h).exp();
    let smooth: fn(f64) -> f64 = |h| (-h * h / 2.0).exp();
    let matern: fn(f64) -> f64 = |h| (1.0 + 3_f64.sqrt() * h) * (-(3_f64.sqrt()) * h).exp();
    let spherical: fn(f64) -> f64 = |h| 1.0 - 1.5 * h.min(1.0) + 0.5 * h.min(1.0).powi(3);
    for (model, correlation, shape) in [
        (Model::Exponential, rough, &[3][..]),
        (Model::Gaussian, smooth, &[2, 3]),
        (Model::Spherical, spherical, &[2, 3]),
        (Model::Matern, matern, &[2, 2, 3]),
    ] {
        let law = RandomField::new(2.0).model(model).variance(4.0).stretch_x(3.0).stretch_z(0.5);
        let options = law.angle(0.6).spacing_x(1.5).spacing_y(2.0).amplitude(3.0).waves(200);
        let operator = Operator::new(options, Window::new(shape).unwrap()).unwrap();
        let count = shape.iter().product();
        // White in time: 3·√dt is 1.5.
        let steps: Vec<Vec<f64>> = added(operator, count, [0.25; RUNS]);
        for at in 0..count {
            let (x, y, z) = (1.5 * (at % 3) as f64, 2.0 * (at / 3 % 2) as f64, (at / 6) as f64);
            let (sine, cosine) = if shape.len() > 1 { 0.6_f64.sin_cos() } else { (0.0, 1.0) };
            let distance =
                ((x * cosine + y * sine) / 3.0).hypot(y * cosine - x * sine).hypot(z / 0.5);
            let pairs = steps.iter().map(|step| [step[0], step[at]]);
            assert_covariance(pairs, [9.0; 2], 9.0 * correlation(distance / 2.0));
        }
        assert_covariance(steps.chunks(2).map(|pair| [pair[0][0], pair[1][0]]), [9.0; 2], 0.0);
    }
}

/// Independent histories, from samples that lie far apart and from several seeds.
fn histories(options: RandomField, steps: [f64; 3]) -> Vec<[C; 3]> {
    let of_seed = |seed| {
        let options = options.clone().spacing_x(1000.0).waves(1000).seed(seed);
        let added =
            added(Operator::new(options, Window::new(&[100]).unwrap()).unwrap(), 100, steps);
        (0..100).map(move |at| [0, 1, 2].map(|step| added[step][at]))
    };
    (1..=60).flat_map(of_seed).collect()
}

#[test]
fn it_is_stationary_and_forgets_exponentially_for_any_steps() {
    let runs = histories(RandomField::new(1.0).tau(2.0).scale_by_dt(false), [0.3, 3.0, 1.0]);
    for (from, to, apart) in [(0, 0, 0.0), (2, 2, 0.0), (0, 1, 0.3), (1, 2, 3.0), (0, 2, 3.3_f64)] {
        let pairs =
            runs.iter().flat_map(|run| [[run[from].re, run[to].re], [run[from].im, run[to].im]]);
        assert_covariance(pairs, [1.0; 2], (-apart / 2.0).exp());
    }
    assert_covariance(runs.iter().map(|run| [run[1].re, run[1].im]), [1.0; 2], 0.0);
}

#[test]
fn its_integral_does_not_depend_on_the_steps() {
    let tau = 0.5_f64;
    for steps in [[0.01, 0.02, 0.01], [0.2, 1.0, 0.3], [0.1, 20.0, 5.0]] {
        let runs = histories(RandomField::new(1.0).tau(tau), steps);
        let sums: Vec<f64> = runs.iter().map(|run| run.iter().sum::<C>().re).collect();
        let span = steps.iter().sum::<f64>() / tau;
        assert_normal(&sums, 0.0, tau * (2.0 * (span - 1.0 + (-span).exp())).sqrt());
    }
}

#[test]
fn a_law_of_your_own_has_the_bits_of_the_same_model() {
    let (window, law) = (Window::new(&[4, 5]).unwrap(), GaussianField::<2>::gaussian(3.0).unwrap());
    let own = Operator::from_random_field(law.clone(), FieldStimulus::new().tau(1.0), window);
    let built_in = Operator::new(RandomField::new(3.0).model(Model::Gaussian).tau(1.0), window);
    assert_eq!(
        added::<f64>(own.unwrap(), 20, [0.1; 2]),
        added::<f64>(built_in.unwrap(), 20, [0.1; 2])
    );

    let line = Window::new(&[20]).unwrap();
    let fault = Operator::<f64>::from_random_field(law, FieldStimulus::new(), line).unwrap_err();
    assert!(fault.to_string().contains("number of dimensions is 2"), "{fault}");
}

#[test]
fn a_sum_with_a_nugget_and_a_mean_keeps_its_law() {
    let soil = GaussianField::exponential(1.0).unwrap() + GaussianField::gaussian(4.0).unwrap();
    let soil: GaussianField<1> = soil.nugget(1.0).unwrap().mean(5.0).unwrap();
    let options = FieldStimulus::new().tau(1.0).scale_by_dt(false).waves(100);
    let window = Window::new(&[2]).unwrap();
    let operator = Operator::from_random_field(soil.clone(), options.clone(), window).unwrap();
    // Pairs of steps that lie 0.5 apart, and far from the next pair.
    let steps: Vec<Vec<f64>> = added(operator, 2, [0.5, 50.0].repeat(RUNS));
    let (across, decay) = ((-1.0_f64).exp() + (-1.0_f64 / 32.0).exp(), (-0.5_f64).exp());
    for (later, at, expected) in
        [(0, 0, 3.0), (0, 1, across), (1, 0, 3.0 * decay), (1, 1, across * decay)]
    {
        let pairs = steps.chunks(2).map(|pair| [pair[0][0] - 5.0, pair[later][at] - 5.0]);
        assert_covariance(pairs, [3.0; 2], expected);
    }

    let flat = soil.variance(0.0).unwrap().nugget(0.0).unwrap();
    let operator = Operator::from_random_field(flat, options.scale_by_dt(true), window).unwrap();
    assert_eq!(added::<C>(operator, 2, [0.25]), [[C::new(1.25, 0.0); 2]]);
}

#[test]
fn two_with_no_seed_are_independent() {
    let mut context = Context::new(3);
    let field = context.add_field(&[3000], 0.0).unwrap();
    for _ in 0..2 {
        context.add(field, RandomField::new(0.01).scale_by_dt(false)).unwrap();
    }
    context.step().unwrap();
    assert_normal(&context[field], 0.0, 2_f64.sqrt());
}

#[test]
fn a_long_record_takes_more_waves_or_is_refused() {
    let first = |options: RandomField, length: usize| {
        let start = Window::new(&[length]).unwrap().part(&[0], &[1]).unwrap();
        Operator::new(options, start).map(|operator| added::<f64>(operator, 1, [1.0]))
    };
    let (law, few) = (RandomField::new(10.0), RandomField::new(10.0).waves(1000));
    assert_eq!(first(law.clone(), 100), first(few.clone(), 100));
    assert_ne!(first(law.clone(), 20_000).unwrap(), first(few.clone(), 20_000).unwrap());
    assert!(first(law, 1 << 30).unwrap_err().to_string().contains("set `waves`"));
    first(few, 1 << 30).unwrap();
}
