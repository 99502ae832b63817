//! `equalise`, on chains of every shape and scale.

use fractal_combinators::Real;
use fractal_combinators::prelude::*;

use crate::{Plane, SEED, scatter, values_at};

/// A tenth's share of so many has a standard error of 0.12%, and that of the link's own samples is
/// 0.17%. The limit of 1% is 4.8 of both, which all 200 tenths here pass 3000 times in 3001.
const COUNT: usize = 60_000;

#[track_caller]
fn assert_even<T: Real, const D: usize>(name: &str, noise: BoxedNoise<T, D>, cell: f64) {
    let even = noise.clone().equalise();
    let (min, max) = (noise.profile().min(), noise.profile().max());
    assert!((even.profile().min(), even.profile().max()) == (min, max));
    let points: Vec<[f64; D]> = scatter(9, COUNT, 2000.0 * cell).collect();
    let axes: [Vec<T>; D] =
        std::array::from_fn(|axis| points.iter().map(|point| T::from_f64(point[axis])).collect());
    let (mut values, mut tenths) = (vec![T::ZERO; COUNT], [0.0_f64; 10]);
    even.sample_many(SEED, axes.each_ref().map(Vec::as_slice), &mut values).unwrap();
    for value in values {
        assert!(min <= value && value <= max);
        tenths[((10.0 * ((value - min) / (max - min)).to_f64()) as usize).min(9)] +=
            1.0 / COUNT as f64;
    }
    assert!(tenths.iter().all(|share| (share - 0.1).abs() < 0.01), "{name}: {tenths:.3?}");
}

#[test]
fn each_tenth_holds_a_tenth_of_any_chain() {
    let fbm = || -> Plane { Perlin.boxed().fbm().boxed() };
    let chains = [
        ("fBm", fbm(), 1.0),
        ("Perlin", Perlin.boxed(), 1.0),
        ("a wave", Cosine.boxed(), 1.0),
        ("cracks", Worley::new().output(WorleyOutput::F2MinusF1).boxed(), 1.0),
        ("cell values", Worley::new().output(WorleyOutput::Cell).boxed(), 1.0),
        ("a cascade", Perlin.boxed().ridged_cascade().boxed(), 1.0),
        ("a high power", fbm().power(9).boxed(), 1.0),
        ("two heaps", fbm().select(fbm().add(1000).boxed(), Simplex.boxed(), 0.3).boxed(), 1.0),
        ("a slope", fbm().derivative(0).boxed().with_range(-4, 4).boxed(), 1.0),
        ("a closure", fbm().map(|value: f64| 3000.0 + value.exp()).boxed(), 1.0),
        ("rings", Perlin.boxed().radial().boxed(), 1.0),
        ("streaks", Value.boxed().scale_axes([1.0, 1e-5]).boxed(), 1e5),
        ("one seed", fbm().fixed_seed(3).boxed(), 1.0),
        ("twice over", fbm().equalise().boxed(), 1.0),
    ];
    for (name, chain, cell) in chains {
        assert_even(name, chain, cell);
    }
    for cell in [1e-4, 1.0, 1e6] {
        assert_even::<f32, 2>("a scale in f32", Perlin.boxed().scale(1.0 / cell).boxed(), cell);
    }
    assert_even::<f32, 1>("a line", Perlin.boxed(), 1.0);
    assert_even::<f32, 3>("a volume", Simplex.boxed(), 1.0);
    assert_even::<f32, 4>("4-D", Simplex.boxed(), 1.0);
}

#[test]
fn bands_are_equal_and_a_flow_has_no_drift() {
    let even: Plane = Perlin.boxed().fbm().boxed().equalise().boxed();
    let mean = |noise: Plane| {
        values_at(&noise, SEED, scatter(4, COUNT, 2000.0)).iter().sum::<f64>() / COUNT as f64
    };
    // Five standard errors of both sets of samples.
    assert!(mean(even.clone().flow().component(0).boxed()).abs() < 0.025);
    let bands = values_at(&even.posterise(5).boxed(), SEED, scatter(4, COUNT, 2000.0));
    for level in [-1.0, -0.5, 0.0, 0.5, 1.0] {
        let share = bands.iter().filter(|&&band| band == level).count() as f64 / COUNT as f64;
        assert!((share - 0.2).abs() < 0.014, "{level}: {share}");
    }
}

#[test]
fn order_is_kept_slopes_are_exact_and_nothing_is_allocated() {
    let (source, mut even) = (Perlin, None);
    assert_eq!(
        allocation_counter::measure(|| even = Some(source.equalise::<f64, 2>())).count_total,
        0
    );
    let even = even.unwrap();
    let mut pairs: Vec<[f64; 2]> =
        scatter(2, 3000, 50.0).map(|at| [source.sample(SEED, at), even.sample(SEED, at)]).collect();
    pairs.sort_by(|a, b| a[0].total_cmp(&b[0]));
    assert!(pairs.is_sorted_by_key(|pair| pair[1]));
    for [x, y] in scatter(3, 100, 50.0) {
        let slope = (even.sample(SEED, [x + 1e-7, y]) - even.sample(SEED, [x - 1e-7, y])) / 2e-7;
        assert!((even.sample_with_gradient(SEED, [x, y]).1[0] - slope).abs() < 1e-5);
    }
}

#[test]
fn a_common_value_takes_the_middle_of_its_share_and_a_bad_chain_stays_bad() {
    let land: Plane = Perlin.boxed().clamp(0, 1).boxed();
    let values = values_at(&land.clone().equalise().boxed(), SEED, scatter(2, 1000, 90.0));
    let [sea, rest] = [0.0..0.3, 0.45..1.1]
        .map(|part| values.iter().filter(|value| part.contains(*value)).count());
    assert!(
        sea > 400 && sea + rest > 975 && values.iter().all(|&value| value > 0.2),
        "{sea} and {rest}"
    );

    assert_eq!(land.clone().multiply(0).boxed().equalise().sample(SEED, [0.3, 1.2]), 0.0);
    let rising = land.clone().add(fractal_combinators::Coordinate::new(1)).boxed().equalise();
    assert!(rising.validate().unwrap_err().to_string().contains("must be bounded"));
    let broken = land.fbm().octaves(0).boxed().equalise();
    assert!(broken.validate().is_err() && broken.sample(SEED, [0.3, 1.2]).is_nan());
}
