//! Splines, blends by weights, and the arithmetic that worlds are made with.

use std::array::from_fn;

use fractal_combinators::prelude::*;
use fractal_combinators::{ConstChain, Constant, Coordinate};

use crate::skipping::Counting;
use crate::{Plane, SEED, assert_formula, scatter};

fn bases(point: [f64; 2]) -> [f64; 3] {
    [Perlin.sample(SEED, point), Simplex.sample(SEED, point), Value.sample(SEED, point)]
}

#[test]
fn a_voxel_world_reads_as_it_is_written() {
    let land = Simplex.fbm().scale(0.002);
    let peaks = Perlin.ridged().scale(0.01).multiply(90);
    let height = land.spline(((-0.4, -30), (0.0, 2), (0.5, peaks)));
    let caves = Perlin.scale(0.03).abs().scale_bias(40, -3);
    let rock = height.extrude(1).subtract(Coordinate::new(1)).smooth_min(caves, 2);

    let [least, most] = rock.bounds(7, [0.0_f32, 200.0, 0.0], [16.0, 216.0, 16.0]).unwrap();
    assert!(least <= most && most < 0.0);
}

#[test]
fn arithmetic_follows_its_formulas() {
    let (a, b) = (|| -> Plane { Perlin.boxed() }, || -> Plane { Simplex.boxed() });
    let dip = |[a, b, _]: [f64; 3]| (0.6 - (a - b).abs()).max(0.0).powi(2) / 2.4;
    assert_formula(a().subtract(b()), |at| bases(at)[0] - bases(at)[1]);
    assert_formula(a().divide(b().add(2).boxed()), |at| bases(at)[0] / (bases(at)[1] + 2.0));
    assert_formula(a().smooth_min(b(), 0.6), |at| bases(at)[0].min(bases(at)[1]) - dip(bases(at)));
    assert_formula(a().smooth_max(b(), 0.6), |at| bases(at)[0].max(bases(at)[1]) + dip(bases(at)));
    assert_formula(a().smooth_min(b(), 0), |at| bases(at)[0].min(bases(at)[1]));

    let range = |noise: Plane| [noise.profile().min(), noise.profile().max()];
    assert_eq!(range(a().divide(b().add(-3).boxed()).boxed()), [-0.5, 0.5]);
    assert_eq!(range(a().smooth_min(b(), 1).boxed()), [-1.25, 0.75]);
    assert!(a().divide(b()).boxed().unipolar().boxed().prepare(SEED).is_err(), "it has a pole");
}

#[test]
fn a_spline_blends_the_two_knots_around_its_value() {
    let spline = Perlin.spline(((-0.3, -30), (0, Simplex), (0.2, 2.5), (0.4, Value)));
    assert_formula(spline, |point| {
        let [x, simplex, value] = bases(point);
        let knots = [(-0.3, -30.0), (0.0, simplex), (0.2, 2.5), (0.4, value)];
        let after = knots.iter().position(|knot| x < knot.0).unwrap_or(3).max(1);
        let [(left, from), (right, to)] = [knots[after - 1], knots[after]];
        let t = ((x - left) / (right - left)).clamp(0.0, 1.0);
        from + (to - from) * t * t * (3.0 - 2.0 * t)
    });
    let profile = spline.profile_in::<f64, 2>();
    assert_eq!((profile.min(), profile.max()), (-30.0, 2.5));
}

#[test]
fn a_spline_has_its_knots_bits_at_them_and_beyond() {
    const KNOTS: [(f64, Constant); 4] = {
        let [a, b, c] = [Constant::new(0.1), Constant::new(0.7), Constant::new(-0.3)];
        // Two of the inputs are one in `f32`.
        [(-1.0, a), (1.0, a), (1.000_000_001, b), (3.0, c)]
    };
    let spline = const { ConstChain::new(Coordinate::new(0)).spline(KNOTS).build() };
    let found = [-9.0, -1.0, 0.3, 1.0, 3.0, 1e30].map(|x: f32| spline.sample(SEED, [x]));
    assert_eq!(found, [0.1, 0.1, 0.1, 0.7, -0.3, -0.3]);
    assert!(spline.sample(SEED, [f32::NAN]).is_nan());
    assert_eq!(spline.bounds(SEED, [4.0], [9.0]).unwrap(), [-0.3_f32; 2]);
    let [least, most] = spline.bounds(SEED, [1.9_f32], [2.1]).unwrap();
    assert!(0.12 < least && most < 0.28, "{least} to {most}");
}

#[test]
fn a_blend_is_a_weighted_mean_in_which_the_source_has_the_rest() {
    let blend = Perlin.blend_many(((Simplex, Value), (3, Simplex), (Value, 0.2)));
    assert_formula(blend, |point| {
        let [perlin, simplex, value] = bases(point);
        let pairs = [(simplex, value.max(0.0)), (3.0, simplex.max(0.0)), (value, 0.2)];
        let total: f64 = pairs.iter().map(|pair| pair.1).sum();
        let sum: f64 = pairs.iter().map(|pair| pair.0 * pair.1).sum();
        (sum + perlin * (1.0 - total).max(0.0)) / total.max(1.0)
    });
}

#[test]
fn only_what_has_weight_is_computed() {
    let parts: [Counting; 4] = from_fn(|_| Counting::default());
    let [a, b, c, d] = parts.each_ref().map(|part| part.noise::<2>().scale(0.1).boxed());
    let y = || Coordinate::new(1).boxed();
    let spline =
        y().spline(vec![(0, a.clone()), (20, b.clone()), (40, c.clone()), (99, d.clone())]);
    let band = |low: i32| {
        let [none, all] = [0.0, 1.0].map(|weight| Constant::new(weight).boxed());
        let knots = vec![(low, none.clone()), (low + 20, all), (low + 40, none)];
        y().spline(knots).boxed()
    };
    let blend = d.blend_many(vec![(a, band(-20)), (b, band(0)), (c, band(20))]);
    for noise in [spline.boxed(), blend.boxed()] {
        // Rows 0 to 31, of which the first knot has 20, the second 31 and the third 11.
        let rows = parts.each_ref().map(|part| part.in_fill(&noise, [64, 32], [0; 2]) / 64);
        assert!(rows[..3] == [20, 31, 11] && rows[3] <= 2, "{rows:?}");

        let (ready, point) = (noise.prepare(SEED).unwrap(), [3.0, 25.0]);
        let at_point = |part: &Counting| {
            part.during(|| (noise.sample(SEED, point), ready.sample(point))) == 2
                && part.during(|| noise.sample_with_gradient(SEED, point)) > 0
        };
        assert_eq!(parts.each_ref().map(at_point), [false, true, true, false]);

        let ys: Vec<f32> = scatter::<1>(1, 500, 10.0).map(|[y]| y as f32 + 13.0).collect();
        let [mut values, mut east, mut north] = from_fn(|_| ys.clone());
        let wanted = ys.iter().filter(|&&y| y > 20.0).count();
        let in_list = parts[2].during(|| noise.sample_many(SEED, [&ys, &ys], &mut values));
        let with_slopes = parts[2].during(|| {
            noise.sample_many_with_gradient(SEED, [&ys, &ys], &mut values, [&mut east, &mut north])
        });
        // Its gradient takes four more samples.
        assert_eq!([in_list, with_slopes], [wanted, 5 * wanted]);
    }
}

#[test]
fn bad_settings_are_named() {
    let refusal = |noise: &dyn Source| noise.validate().unwrap_err().to_string();
    assert!(refusal(&Perlin.spline(((1, 0), (1, 2)))).contains("above the one before"));
    assert!(refusal(&Perlin.spline([(1, 0)])).contains("the number of knots is 1"));
    assert!(refusal(&Perlin.spline(((0, 0), (1, Perlin.fbm().octaves(0))))).contains("octaves"));
    assert!(refusal(&Perlin.smooth_min(0, -1)).contains("width is -1"));
    assert!(refusal(&Perlin.interpolated([4, -8])).contains("spacing is -8"));
    assert!(refusal(&Perlin.gullies().octaves(13)).contains("octaves is 13"));
    // A spline has a range if its knots do, whether or not its source has.
    assert!(Coordinate::new(0).spline(((0, 0), (1, Perlin))).unipolar().validate().is_ok());
    assert!(
        refusal(&Perlin.spline(((0, 0), (1, Coordinate::new(0)))).unipolar()).contains("range")
    );
}
