//! Equal steps are computed once, with the bits of the same chain written out.

use std::array::from_fn;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use noise_recipe::chains::prelude::*;
use noise_recipe::chains::{Constant, Coordinate, Real};
use noise_recipe::internals::{
    Builder, Bulk, CLOSURE, Grids, Held, Node, Settings, Shareable, build,
};
use noise_recipe::{Argument, Error, Recipe};
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use crate::chain;

/// A recipe, and the plain chain that it stands for.
type Both = (Recipe, BoxedNoise<f32, 3>);

fn leaves() -> Vec<Both> {
    let fbm = r#""perlin", {"use": "fbm", "octaves": 2}"#;
    let scaled = |factors: [f64; 3]| {
        let recipe = chain(&format!(r#"{fbm}, {{"use": "scale_axes", "factors": {factors:?}}}"#));
        (recipe, Perlin.boxed().fbm().octaves(2).boxed().scale_axes(factors).boxed())
    };
    let all = [
        scaled([0.02, 0.0, 0.03]),
        scaled([0.05, 0.04, 0.0]),
        scaled([0.0, 0.1, 0.0]),
        scaled([0.07; 3]),
        (
            chain(r#""simplex", {"use": "scale", "factor": 0.04}, {"use": "extrude", "axis": 1}"#),
            Simplex.boxed().scale(0.04).boxed().extrude(1).boxed(),
        ),
        (
            chain(r#"{"use": "coordinate", "axis": 1}, {"use": "scale", "factor": -0.1}"#),
            Coordinate::new(1).boxed().scale(-0.1).boxed(),
        ),
        (chain("0.25"), Constant::new(0.25).boxed()),
    ];
    all.map(|(recipe, noise)| (recipe.unwrap(), noise)).into()
}

/// Each step takes earlier ones, most often the latest.
pub(crate) fn random_graph(seed: u64) -> Both {
    let (mut rng, mut all) = (ChaCha8Rng::seed_from_u64(seed), leaves());
    for _ in 0..9 {
        let mut below = |count: usize| rng.next_u32() as usize % count;
        let [(recipe, a), (other, b), (mask, m)] =
            [2, all.len(), all.len()].map(|back| all[all.len() - 1 - below(back)].clone());
        let then = |link: &str, settings: &[(&str, Argument)]| {
            recipe.then(link, settings.iter().cloned()).unwrap()
        };
        let (other, knots) = (("other", Argument::from(&other)), [[-0.1, 0.0], [0.2, 1.0]]);
        let points = [("points", knots.map(Vec::from).to_vec().into())];
        all.push(match below(17) {
            0 => (then("add", &[other]), a.add(b).boxed()),
            1 => (then("multiply", &[other]), a.multiply(b).boxed()),
            2 => (then("min", &[other]), a.min(b).boxed()),
            3 => (then("max", &[other]), a.max(b).boxed()),
            4 => (
                then("clamp", &[("min", (-0.5).into()), ("max", 0.4.into())]),
                a.clamp(-0.5, 0.4).boxed(),
            ),
            5 => (
                then("with_range", &[("min", 0.into()), ("max", 1.into())]),
                a.with_range(0, 1).boxed(),
            ),
            6 => (then("fbm", &[("octaves", 2.into())]), a.fbm().octaves(2).boxed()),
            7 | 8 => (
                then(
                    "select",
                    &[
                        other,
                        ("mask", mask.into()),
                        ("threshold", 0.1.into()),
                        ("falloff", 0.05.into()),
                    ],
                ),
                a.select(b, m, 0.1).falloff(0.05).boxed(),
            ),
            11..=13 => {
                let knot = |at: f64, value: Argument| Argument::from([at.into(), value]);
                let knots = [knot(-0.2, other.1), knot(0.05, 0.5.into()), knot(0.2, mask.into())];
                let same = vec![(-0.2, b), (0.05, Constant::new(0.5).boxed()), (0.2, m)];
                (then("spline", &[("knots", knots.into())]), a.spline(same).boxed())
            }
            14 | 15 => {
                let others = [[other.1.clone(), (&mask).into()], [mask.into(), other.1]];
                let same = vec![(b.clone(), m.clone()), (m, b)];
                (then("blend_many", &[("others", others.into())]), a.blend_many(same).boxed())
            }
            16 => {
                (then("smooth_min", &[other, ("width", 0.3.into())]), a.smooth_min(b, 0.3).boxed())
            }
            _ => (
                then("blend_by", &[other, ("mask", mask.then("curve", points).unwrap().into())]),
                a.blend_by(b, m.curve(knots.to_vec()).boxed()).boxed(),
            ),
        });
    }
    all.pop().unwrap()
}

#[test]
fn random_graphs_have_the_bits_of_plain_chains() {
    let bits = |(value, gradient): (f32, [f32; 3])| (value.to_bits(), gradient.map(f32::to_bits));
    for seed in 0..60 {
        let (recipe, plain) = random_graph(seed);
        let size =
            [[16, 70, 19], [70, 9, 37], [90, 1, 40], [3, 2, 2], [16, 16, 16]][seed as usize % 5];
        let (built, grid) =
            (recipe.build::<f32, 3>().unwrap(), Grid::new(size).start([-20, seed as i64 - 40, 5]));
        let mut filled = vec![f32::NAN; size.iter().product()];
        built.fill(seed, &grid, &mut filled).unwrap();
        let [least, most] =
            built.bounds(seed, grid.point([0; 3]), grid.point(size.map(|side| side - 1))).unwrap();
        assert!(filled.iter().all(|value| (least..=most).contains(value)), "{recipe:?}");

        let places: Vec<usize> = (0..filled.len()).step_by(1 + filled.len() / 137).collect();
        let point = |place: usize| {
            grid.point([place % size[0], place / size[0] % size[1], place / size[0] / size[1]])
        };
        let axes: [Vec<f32>; 3] =
            from_fn(|axis| places.iter().map(|&place| point(place)[axis]).collect());
        let (lists, [mut listed, mut values], mut slopes) =
            (axes.each_ref().map(Vec::as_slice), from_fn(|_| axes[0].clone()), axes.clone());
        built.sample_many(seed, lists, &mut listed).unwrap();
        built
            .sample_many_with_gradient(
                seed,
                lists,
                &mut values,
                slopes.each_mut().map(Vec::as_mut_slice),
            )
            .unwrap();
        let ready = built.prepare(seed).unwrap();
        for (index, &place) in places.iter().enumerate() {
            let (point, in_list) =
                (point(place), (values[index], from_fn(|axis| slopes[axis][index])));
            let wanted = bits(plain.sample_with_gradient(seed, point));
            let found =
                [filled[place], listed[index], built.sample(seed, point), ready.sample(point)];
            assert_eq!(found.map(f32::to_bits), [wanted.0; 4], "{recipe:?} at {point:?}");
            let found = [
                in_list,
                built.sample_with_gradient(seed, point),
                ready.sample_with_gradient(point),
            ];
            assert_eq!(found.map(bits), [wanted; 3], "{recipe:?} at {point:?}");
        }
    }
}

/// Builds a closure as Perlin noise that counts its samples.
pub(crate) enum Counting {}

impl Builder for Counting {
    type Noise<T: Real, const D: usize> = Bulk<T, D>;

    fn keep<T: Real, const D: usize>(noise: impl Noise<T, D> + Shareable) -> Bulk<T, D> {
        Grids::keep(noise)
    }

    fn with_function<T: Real, const D: usize>(node: &Node) -> Result<Bulk<T, D>, Error> {
        let Some(Held::Function(count)) = node.settings.get("f") else {
            panic!("it has no counter")
        };
        let count = Arc::clone(count).downcast::<AtomicUsize>().unwrap();
        Ok(Bulk::of(move |seed: u64, point: [T; D]| {
            count.fetch_add(1, Relaxed);
            Perlin.sample(seed, point)
        }))
    }
}

/// Such a closure.
pub(crate) fn counted(count: &Arc<AtomicUsize>) -> Recipe {
    let mut settings = Settings::default();
    settings.set(&CLOSURE, "f", Held::Function(count.clone()));
    Recipe::of(&CLOSURE, None, settings)
}

#[test]
fn equal_steps_are_computed_once_whether_or_not_they_are_one() -> Result<(), Error> {
    let count = Arc::new(AtomicUsize::new(0));
    let part = || counted(&count).then("scale_axes", [("factors", vec![0.1, 0.0].into())]);
    let with_mask = [
        ("other", "value".into()),
        ("mask", part()?.then("abs", [])?.into()),
        ("threshold", 0.2.into()),
    ];
    let land = part()?.then("multiply", [("other", part()?.into())])?.then("select", with_mask)?;
    let (noise, mut out) = (build::<Counting, f32, 2>(&land)?, vec![0.0; 50 * 900]);
    noise.fill(7, &Grid::new([50, 200]), &mut out[..50 * 200]).unwrap();
    assert_eq!(count.swap(0, Relaxed), 50);
    noise.sample_many(7, [&[0.3; 40], &[0.4; 40]], &mut out[..40]).unwrap();
    assert_eq!(count.swap(0, Relaxed), 40);
    Ok(())
}

#[test]
fn the_limit_on_octaves_counts_the_work_that_is_done() {
    let sum = |offset: fn(usize) -> usize| {
        let term = |index: usize| {
            format!(
                r#"{{"use": "add", "other": ["value", "fbm", "fbm", "fbm", {{"use": "offset_seed", "offset": {}}}]}}"#,
                offset(index)
            )
        };
        chain(&format!("0, {}", (0..20).map(term).collect::<Vec<_>>().join(", ")))?
            .build::<f32, 2>()
    };
    assert!(sum(|index| index % 15).is_ok());
    assert!(sum(|index| index).unwrap_err().to_string().contains("1281 octaves"));
}

#[test]
fn splines_of_splines_share_their_parts_and_compute_only_the_knots_in_reach() -> Result<(), Error> {
    let counts: [Arc<AtomicUsize>; 6] = from_fn(|_| Arc::default());
    let [erosion, knots @ ..] = counts
        .each_ref()
        .map(|count| move || counted(count).then("scale", [("factor", 0.05.into())]));
    let spline = |source: Recipe, knots: &[(f64, Recipe)]| {
        let pairs = knots.iter().map(|(at, value)| [Argument::from(*at), value.into()]);
        source.then("spline", [("knots", pairs.collect::<Vec<_>>().into())])
    };
    let inner =
        |first: usize| spline(erosion()?, &[(-0.1, knots[first]()?), (0.0, knots[first + 1]()?)]);
    let (coast, inland) = (inner(0)?, inner(2)?.then("multiply", [("other", 9.into())])?);
    let y = Recipe::new("coordinate", [("axis", 1.into())])?;
    let ridge = spline(
        erosion()?,
        &[(0.0, 1.0), (0.5, 2.0)]
            .map(|(at, value)| (at, Recipe::new("constant", [("value", value.into())]).unwrap())),
    )?;
    let land = spline(y, &[(10.0, coast), (20.0, inland), (300.0, ridge), (400.0, knots[4]()?)])?;
    let noise = build::<Counting, f32, 2>(&land)?;
    let taken = || counts.each_ref().map(|count| count.swap(0, Relaxed));

    let grid = Grid::new([64, 32]);
    let points: Vec<[f32; 2]> =
        (0..2048).map(|place| grid.point([place % 64, place / 64])).collect();
    let mut wanted = [2048, 0, 0, 0, 0, 0];
    for &[x, y] in &points {
        let erosion = Perlin.sample(7, [x * 0.05, y * 0.05]);
        for (first, is_near) in [(1, y < 20.0), (3, y > 10.0)] {
            wanted[first] += usize::from(is_near && erosion < 0.0);
            wanted[first + 1] += usize::from(is_near && erosion > -0.1);
        }
    }
    let (mut out, axes) =
        (vec![0.0; 2048], [0, 1].map(|axis| Vec::from_iter(points.iter().map(|it| it[axis]))));
    noise.sample_many(7, [&axes[0], &axes[1]], &mut out).unwrap();
    assert_eq!(taken(), wanted);
    // On a grid it may be quicker to take whole rows.
    noise.fill(7, &grid, &mut out).unwrap();
    let on_grid = taken();
    assert!((0..6).all(|part| on_grid[part] <= (2 * wanted[part]).min(2048)), "{on_grid:?}");
    Ok(())
}
