//! Point, batch and grid agree to the bit at every SIMD level, and no input makes them panic.

use noise_basis::prelude::*;
use noise_basis::{Error, Layer, Real, Tile};
use noise_math::Level;
use noise_spectra::strategies::{config, seeds};
use proptest::prelude::*;

use crate::{bases, in_every_form};

fn same<T: Real>(a: T, b: T) -> bool {
    a.to_f64().to_bits() == b.to_f64().to_bits() || (a.is_nan() && b.is_nan())
}

pub(crate) fn points_of<T: Real, const D: usize>(grid: &Grid<T, D>) -> Vec<[T; D]> {
    let size = grid.size();
    let place = |index: usize| {
        std::array::from_fn(|axis| index / size[..axis].iter().product::<usize>() % size[axis])
    };
    (0..grid.sample_count().unwrap()).map(|index| grid.point(place(index))).collect()
}

pub(crate) fn assert_same<T: Real>(what: &str, got: &[T], wanted: &[T]) {
    if let Some(index) = (0..wanted.len()).find(|&index| !same(got[index], wanted[index])) {
        panic!("{what}: sample {index} is {:?}, not {:?}", got[index], wanted[index]);
    }
}

fn check_paths<T: Real, const D: usize>(
    seed: u64,
    size: [usize; 4],
    origin: [f64; 4],
    step: [f64; 4],
    start: i64,
) {
    let grid = Grid::new(std::array::from_fn::<_, D, _>(|axis| size[axis]))
        .origin(std::array::from_fn(|axis| T::from_f64(origin[axis])))
        .steps(std::array::from_fn(|axis| T::from_f64(step[axis])))
        .start([start; D]);
    let points = points_of(&grid);
    let axes: [Vec<T>; D] =
        std::array::from_fn(|axis| points.iter().map(|point| point[axis]).collect());
    let axes = axes.each_ref().map(Vec::as_slice);
    for basis in bases::<T, D>() {
        let (wanted, gradients): (Vec<T>, Vec<[T; D]>) =
            points.iter().map(|&point| basis.noise.sample_with_gradient(seed, point)).unzip();
        let profile = basis.noise.profile();
        for (&point, &value) in points.iter().zip(&wanted) {
            assert!(same(basis.noise.sample(seed, point), value), "{} at {point:?}", basis.name);
            if !point.iter().all(|x| x.is_finite()) {
                assert!(value.is_nan(), "{} is {value} at {point:?}", basis.name);
            } else if point.iter().all(|x| x.to_f64().abs() < 1e37) {
                assert!(
                    profile.min() <= value && value <= profile.max(),
                    "{} is {value} at {point:?}",
                    basis.name
                );
            }
        }
        for level in Level::available() {
            let what = |path: &str| format!("{} by {path} on {level:?}", basis.name);
            let mut outs = [(); 3].map(|()| vec![T::INFINITY; points.len()]);
            let mut slopes = [(); D].map(|()| outs[0].clone());
            level.force(|| {
                let ready = basis.noise.prepare(seed).unwrap();
                for (&point, &value) in points.iter().zip(&wanted) {
                    assert!(same(ready.sample(point), value), "{} at {point:?}", what("plan"));
                }
                let is_finite = points.as_flattened().iter().all(|x| x.is_finite());
                let is_filled = basis.noise.fill(seed, &grid, &mut outs[0]).is_ok();
                assert!(is_filled == is_finite || points.is_empty());
                if !is_filled {
                    // A link can still hand such a grid down.
                    let (layers, out) = ([noise_basis::Layer::new(seed)], &mut outs[0]);
                    grid.for_each_slab(|first, slab| {
                        basis.noise.slab_values(&layers, slab, &mut out[first..])
                    });
                }
                basis.noise.sample_many(seed, axes, &mut outs[1]).unwrap();
                basis
                    .noise
                    .sample_many_with_gradient(
                        seed,
                        axes,
                        &mut outs[2],
                        slopes.each_mut().map(Vec::as_mut_slice),
                    )
                    .unwrap();
            });
            for (path, out) in ["grid", "batch", "batch with gradients"].iter().zip(&outs) {
                assert_same(&what(path), out, &wanted);
            }
            for axis in 0..D {
                assert_same(
                    &what("gradient"),
                    &slopes[axis],
                    &gradients.iter().map(|gradient| gradient[axis]).collect::<Vec<T>>(),
                );
            }
        }
    }
}

fn odd_numbers() -> impl Strategy<Value = f64> {
    let edges = [
        0.0,
        -0.0,
        0.5,
        4_194_303.5,
        -8_388_608.0,
        2f64.powi(31),
        2f64.powi(52),
        3e38,
        f64::MAX,
        f64::INFINITY,
        f64::NAN,
    ];
    prop_oneof![2 => -4.0..4.0, 2 => (-1.0..1.0, 0.0..60.0).prop_map(|(x, e): (f64, f64)| x * e.exp2()), 1 => prop::sample::select(edges.to_vec())]
}

proptest! {
    #![proptest_config(config(8))]

    #[test]
    fn all_paths_and_levels_agree(
        seed in seeds(),
        (width, height) in (0..70_usize, 0..7_usize),
        origin in prop::array::uniform4(-9.0..9.0),
        step in prop::array::uniform4(prop_oneof![-0.4..0.4, -2.0..2.0, Just(0.25), Just(0.0)]),
        start in -1000..1000_i64,
    ) {
        in_every_form!(check_paths(seed, [width, height, 2, 1], origin, step, start));
    }
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn odd_coordinates_give_nan_or_stay_in_range(
        seed in seeds(),
        origin in prop::array::uniform4(odd_numbers()),
        step in prop_oneof![3 => 0.0..1.0, 1 => odd_numbers()],
        start in prop_oneof![4 => Just(0), 1 => Just(i64::MAX), 1 => Just(i64::MIN)],
    ) {
        in_every_form!(check_paths(seed, [4, 3, 1, 1], origin, [step; 4], start));
    }
}

#[test]
fn grids_larger_than_a_tile_agree() {
    check_paths::<f32, 1>(3, [2100, 1, 1, 1], [0.0; 4], [0.07; 4], -900);
    check_paths::<f32, 2>(3, [1030, 4, 1, 1], [0.0; 4], [0.07; 4], -100);
    check_paths::<f64, 2>(3, [17, 270, 1, 1], [0.0; 4], [0.11; 4], -100);
    check_paths::<f32, 4>(3, [5, 3, 2, 3], [0.0; 4], [0.4; 4], -1);
}

fn check_layers<T: Real, const D: usize>() {
    let number = T::from_f64;
    let xs: Vec<T> = (0..21).map(|i| number(f64::from(i) * 0.09 - 1.0)).collect();
    let tile = Tile::new(&xs, &xs[..if D > 1 { 9 } else { 1 }], [number(0.3); D]);
    let mut axes = [(); D].map(|()| vec![T::ZERO; xs.len() * tile.ys().len()]);
    axes.iter_mut().enumerate().for_each(|(axis, out)| tile.write_axis(axis, out));
    let points: Vec<[T; D]> =
        (0..axes[0].len()).map(|index| axes.each_ref().map(|axis| axis[index])).collect();
    for (count, period) in [(2, 0.0), (3, 0.0), (4, 0.0), (9, 0.0), (3, 1.7), (35, 0.0)] {
        let layer = |k: i32| {
            Layer::new(k as u64)
                .with_period([number(period); D])
                .scaled([number(1.2_f64.powi(k)); D])
                .with_amplitude(number(0.7_f64.powi(k)))
        };
        let layers: Vec<Layer<T, D>> = (0..count).map(layer).collect();
        // More layers than any fractal makes are slow, and take the same route in every basis.
        for basis in bases::<T, D>().iter().take(if count > 32 { 3 } else { usize::MAX }) {
            let (name, noise) = (&*basis.name, &basis.noise);
            let one_by_one = |&point| {
                layers.iter().fold(-T::ZERO, |sum, layer| sum + noise.point_value(layer, point))
            };
            let (wanted, mut out): (Vec<T>, _) =
                (points.iter().map(one_by_one).collect(), axes[0].clone());
            assert_same(
                name,
                &points
                    .iter()
                    .map(|&point| noise.point_sum(&layers, point, -T::ZERO))
                    .collect::<Vec<T>>(),
                &wanted,
            );
            let none = (-T::ZERO, [-T::ZERO; D]);
            let (value, gradient) = noise.point_gradient_sum(&layers, points[5], none);
            let slope = |axis: usize| {
                layers.iter().fold(-T::ZERO, |sum, layer| {
                    sum + noise.point_gradient(layer, points[5]).1[axis]
                })
            };
            assert_same(
                name,
                &[value, gradient[0], gradient[D - 1]],
                &[wanted[5], slope(0), slope(D - 1)],
            );
            noise.block_values(&layers, axes.each_ref().map(Vec::as_slice), &mut out);
            assert_same(name, &out, &wanted);
            out.fill(T::NAN);
            noise.tile_values(&layers, &tile, &mut out, xs.len());
            assert_same(name, &out, &wanted);
        }
    }
}

#[test]
fn layers_sum_in_order_on_every_path() {
    in_every_form!(check_layers());
}

#[test]
fn a_window_equals_that_part_of_the_whole() {
    let whole =
        Grid::new([40, 30, 3]).step(0.173_f32).origin([0.1, -7.3, 2.0]).start([-20, 1 << 16, 0]);
    let (mut all, mut part) = (vec![0.0; 3600], vec![0.0; 7 * 5]);
    Perlin.fill(5, &whole, &mut all).unwrap();
    Perlin.fill(5, &whole.window([19, 11, 2], [7, 5, 1]), &mut part).unwrap();
    for (index, &value) in part.iter().enumerate() {
        assert_eq!(value, all[2400 + (11 + index / 7) * 40 + 19 + index % 7]);
    }
    assert_eq!(whole.point([21, 0, 2])[0], 0.1 + 0.173);
}

#[cfg(feature = "rayon")]
#[test]
fn all_cores_give_the_bits_of_one() {
    let grid = Grid::new([301, 703, 1]).step(0.03_f32);
    let axes: [Vec<f32>; 3] =
        std::array::from_fn(|axis| points_of(&grid).iter().map(|point| point[axis]).collect());
    let mut outs = [(); 3].map(|()| vec![0.0; axes[0].len()]);
    Perlin.fill(5, &grid, &mut outs[0]).unwrap();
    Perlin.par_fill(5, &grid, &mut outs[1]).unwrap();
    Perlin.par_sample_many(5, axes.each_ref().map(Vec::as_slice), &mut outs[2]).unwrap();
    assert!(outs[0] == outs[1] && outs[0] == outs[2]);
}

#[test]
fn errors_name_their_cause_and_leave_the_output_alone() {
    let mut out = [9.0_f32; 4];
    let message = |result: Result<(), Error>| result.unwrap_err().to_string();
    assert_eq!(
        message(Perlin.fill(0, &Grid::new([2, 3]), &mut out)),
        "the output has length 4, but must have length 6"
    );
    assert!(
        message(Perlin.fill(0, &Grid::new([usize::MAX, 2]), &mut out))
            .contains("more samples than a slice can hold")
    );
    assert_eq!(
        message(Perlin.sample_many(0, [&[0.0; 4], &[0.0; 3]], &mut out)),
        "a coordinate slice has length 3, but must have length 4"
    );
    for (worley, cause) in [
        (Worley::new().jitter(f64::NAN), "jitter is NaN"),
        (Worley::new().metric(Metric::Minkowski(0.5)), "exponent is 0.5"),
    ] {
        assert!(message(worley.fill(0, &Grid::new([2, 2]), &mut out)).contains(cause));
        assert!(worley.sample(0, [0.5_f32, 0.5]).is_nan());
    }
    assert_eq!(out, [9.0; 4]);
    assert_eq!(Perlin.fill(0, &Grid::<f32, 3>::new([usize::MAX, usize::MAX, 0]), &mut []), Ok(()));
}

#[test]
fn closures_and_boxes_are_noises() {
    let saddle = |seed: u64, [x, y]: [f64; 2]| x * y + seed as f64;
    let boxed: Box<dyn Noise<f64, 2>> = Box::new(saddle);
    let mut out = [0.0; 4];
    boxed.fill(10, &Grid::new([2, 2]).origin([1.0, 3.0]), &mut out).unwrap();
    assert_eq!(out, [13.0, 16.0, 14.0, 18.0]);
    assert_eq!(boxed.sample_with_gradient(0, [2.0, 5.0]), (10.0, [5.0, 2.0]));
    assert!((|_: u64, _: [f32; 1]| 1.0).sample(0, [f32::INFINITY]).is_nan());
    assert_eq!(Perlin.into_fn()(7, [0.3_f32]), Perlin.sample(7, [0.3_f32]));
}
