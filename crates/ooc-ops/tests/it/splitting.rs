use noise_math::Level;
use noise_spectra::strategies::config;
use ooc_ops::*;
use proptest::prelude::*;

use crate::support::*;

/// Three steps of a window, the last of them shorter.
fn run<T: Real, V: FieldValue<T>>(
    options: &Options,
    window: Window,
    fill: V,
    apply: impl Fn(&mut Operator<T, V>, &Clock, &mut [V]) -> Result<(), Error>,
) -> Vec<V> {
    let mut operator = Operator::new(options.clone(), window).unwrap();
    let (mut clock, mut values) = (Clock::default(), vec![fill; window.size().iter().product()]);
    for dt in [0.1, 0.1, 0.02] {
        clock.set_timestep(dt).unwrap();
        apply(&mut operator, &clock, &mut values).unwrap();
        clock.advance();
    }
    values
}

fn assert_part_of_whole<T: Real, V: FieldValue<T> + PartialEq>(part: Window, fill: V) {
    let field = Window::new(part.field_shape()).unwrap();
    for options in every_path() {
        let whole = run(&options, field, fill, Operator::apply);
        for (index, value) in run(&options, part, fill, Operator::apply).into_iter().enumerate() {
            let (mut rest, mut place, mut stride) = (index, 0, 1);
            for axis in (0..part.size().len()).rev() {
                place += (part.start()[axis] + rest % part.size()[axis]) * stride;
                (rest, stride) = (rest / part.size()[axis], stride * field.size()[axis]);
            }
            assert!(value == whole[place], "{options:?}, sample {index} of {part:?}");
        }
    }
}

fn windows() -> impl Strategy<Value = Window> {
    let axis = (0..4_usize, 1..9_usize, 0..3_usize);
    prop::collection::vec(axis, 1..=3).prop_map(|axes| {
        let along =
            |pick: fn(&(usize, usize, usize)) -> usize| axes.iter().map(pick).collect::<Vec<_>>();
        let field = Window::new(&along(|(before, size, after)| before + size + after)).unwrap();
        field.part(&along(|axis| axis.0), &along(|axis| axis.1)).unwrap()
    })
}

proptest! {
    #![proptest_config(config(32))]

    #[test]
    fn a_window_has_the_bits_of_the_whole(part in windows()) {
        assert_part_of_whole::<f64, _>(part, 1.0);
        assert_part_of_whole::<f64, _>(part, C::new(1.0, 2.0));
        assert_part_of_whole::<f32, _>(part, 1.0);
    }
}

#[test]
fn windows_agree_across_tiles_and_jobs() {
    let part = Window::new(&[67, 1100]).unwrap().part(&[2, 30], &[63, 1061]).unwrap();
    assert_part_of_whole::<f64, _>(part, 1.0);
    let rows = Window::new(&[3, 5, 6]).unwrap().part(&[1, 1, 0], &[2, 3, 6]).unwrap();
    assert_part_of_whole::<f64, _>(rows, 1.0);
}

#[test]
fn every_simd_level_gives_the_same_bits() {
    let field = Window::new(&[5, 300]).unwrap();
    for options in every_path() {
        let result = || run::<f64, _>(&options, field, 1.0, Operator::apply);
        assert!(
            Level::available().all(|level| level.force(result) == Some(result())),
            "{options:?}"
        );
    }
}

#[cfg(feature = "rayon")]
#[test]
fn threads_give_the_same_bits() {
    for shape in [&[140_001][..], &[2, 259, 521]] {
        let field = Window::new(shape).unwrap();
        for options in every_path() {
            let [one, all] = [Operator::apply, Operator::par_apply]
                .map(|apply| run::<f32, _>(&options, field, 1.0, apply));
            assert!(one == all, "{options:?}");
        }
    }
}

fn context_of(operators: Vec<Options>) -> (Context<f64>, Vec<FieldId<C>>) {
    let mut context = Context::new(0);
    let add = |options| {
        let field = context.add_field(&[6, 7], C::new(1.0, 2.0)).unwrap();
        context.add(field, options).map(|_| field).unwrap()
    };
    let fields = operators.into_iter().map(add).collect();
    (context, fields)
}

#[test]
fn a_clone_continues_identically() {
    let (mut context, fields) = context_of(every_path());
    context.step().unwrap();
    let mut twin = context.clone();
    (0..3).for_each(|_| context.step().unwrap());
    (0..3).for_each(|_| twin.step().unwrap());
    assert!(fields.into_iter().all(|field| context[field] == twin[field]));
}

#[test]
fn an_operator_alone_matches_the_first_in_a_context() {
    let (mut context, fields) = context_of(every_path());
    for dt in [0.1, 0.1, 0.02] {
        context.set_timestep(dt).unwrap();
        context.step().unwrap();
    }
    let alone = run::<f64, _>(
        &every_path()[0],
        Window::new(&[6, 7]).unwrap(),
        C::new(1.0, 2.0),
        Operator::apply,
    );
    assert_eq!(context[fields[0]], alone);
}

#[test]
fn stepping_allocates_nothing_but_for_a_random_field() {
    let mut operators = every_path();
    operators.retain(|options| !matches!(options, Options::RandomField(_)));
    let (mut context, _) = context_of(operators);
    let allocations = allocation_counter::measure(|| {
        for dt in [0.1, 1e-6, 0.5] {
            context.set_timestep(dt).unwrap();
            context.step().unwrap();
        }
    });
    assert_eq!(allocations.count_total, 0);
}
