//! The grid paths against single points, on shapes and layers that reach each of their branches.

use noise_basis::prelude::*;
use noise_basis::{Layer, Real, Tile};
use noise_math::Level;
use noise_spectra::strategies::{config, seeds};
use proptest::prelude::*;

use crate::paths::{assert_same, points_of};

/// The bases that have a grid path.
fn gridded<T: Real, const D: usize>() -> [(&'static str, BoxedNoise<T, D>); 9] {
    [
        ("Perlin", Perlin.plain().boxed()),
        ("value", Value.plain().boxed()),
        ("refined Perlin", Perlin.boxed()),
        ("refined value", Value.boxed()),
        ("refined simplex", Simplex.boxed()),
        ("refined F2", Worley::new().output(WorleyOutput::F2).jitter(0.9).boxed()),
        ("simplex", Simplex.plain().boxed()),
        ("F1", Worley::new().plain().boxed()),
        ("F2 − F1", Worley::new().output(WorleyOutput::F2MinusF1).boxed()),
    ]
}

fn check_grid<T: Real, const D: usize>(seed: u64, size: [usize; D], steps: [f64; D], origin: f64) {
    let grid = Grid::new(size).steps(steps.map(T::from_f64)).origin([T::from_f64(origin); D]);
    let points = points_of(&grid);
    for (name, noise) in gridded::<T, D>() {
        let wanted: Vec<T> = points.iter().map(|&point| noise.sample(seed, point)).collect();
        for level in Level::available() {
            let mut out = vec![T::INFINITY; points.len()];
            level.force(|| noise.fill(seed, &grid, &mut out).unwrap());
            assert_same(&format!("{name} on {level:?}, {grid:?}"), &out, &wanted);
        }
    }
}

/// Layers come in any order of fineness, so that some are summed together and some alone.
fn check_layers<const D: usize>(seed: u64, size: [usize; D], frequencies: &[f32]) {
    let layer = |(index, &frequency): (u64, &f32)| {
        Layer::new(seed ^ index).scaled([frequency; D]).with_amplitude(1.0 / (index + 2) as f32)
    };
    let layers: Vec<_> = (0..).zip(frequencies).map(layer).collect();
    let grid = Grid::new(size).origin([-40.0; D]);
    for (name, noise) in &gridded::<f32, D>()[..4] {
        let sum = |&point| layers.iter().map(|layer| noise.point_value(layer, point)).sum();
        let wanted: Vec<f32> = points_of(&grid).iter().map(sum).collect();
        check_slabs(&format!("{name}, {size:?}"), noise, &layers, &grid, &wanted);
    }
}

fn check_slabs<T: Real, const D: usize>(
    case: &str,
    noise: &BoxedNoise<T, D>,
    layers: &[Layer<T, D>],
    grid: &Grid<T, D>,
    wanted: &[T],
) {
    for level in Level::available() {
        let mut out = vec![T::INFINITY; wanted.len()];
        level.force(|| {
            grid.for_each_slab(|first, slab| noise.slab_values(layers, slab, &mut out[first..]));
        });
        assert_same(&format!("{case} on {level:?}"), &out, wanted);
    }
}

/// Mostly at or beside a multiple of a vector's width.
fn widths() -> impl Strategy<Value = usize> {
    prop_oneof![1..70_usize, prop::sample::select(vec![1, 3, 4, 8, 15, 16, 17, 32, 33, 48, 64])]
}

fn steps() -> impl Strategy<Value = f64> {
    prop_oneof![4 => 0.002..0.1, 2 => 0.1..0.7, 1 => 0.7..2.5, 1 => -0.3..0.0]
}

/// Up to where `f32` no longer holds a cell's centre.
fn origins() -> impl Strategy<Value = f64> {
    prop_oneof![6 => -9.0..9.0, 1 => 2e6..9e6]
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn planes_of_any_shape_agree(
        seed in seeds(),
        size in (widths(), 1..80_usize),
        steps in prop::array::uniform2(steps()),
        origin in origins(),
    ) {
        check_grid::<f32, 2>(seed, size.into(), steps, origin);
        check_grid::<f64, 2>(seed, size.into(), steps, origin);
    }

    #[test]
    fn volumes_of_any_shape_agree(
        seed in seeds(),
        size in (widths(), 1..20_usize, 1..20_usize),
        steps in prop::array::uniform3(steps()),
        origin in origins(),
    ) {
        check_grid::<f32, 3>(seed, size.into(), steps, origin);
        check_grid::<f64, 3>(seed, [size.0, size.1.min(9), size.2.min(10)], steps, origin);
    }

    #[test]
    fn sums_of_any_layers_agree(
        seed in seeds(),
        (width, height, depth) in (widths(), 1..300_usize, 1..12_usize),
        frequencies in prop::collection::vec((-8.0..1.5_f32).prop_map(f32::exp2), 1..16),
    ) {
        check_layers(seed, [width, height], &frequencies);
        check_layers(seed, [width, 1 + height % 24, depth], &frequencies);
    }
}

#[test]
fn volumes_of_several_bands_and_slabs_agree() {
    check_grid::<f32, 3>(3, [4, 70, 67], [0.03; 3], -0.4);
    check_grid::<f32, 3>(3, [1030, 3, 2], [0.02; 3], -0.4);
    check_grid::<f32, 3>(3, [16, 16, 37], [0.3, 0.9, 0.05], -0.4);
    check_grid::<f32, 3>(3, [37, 131, 5], [0.04; 3], -0.4);
    check_grid::<f32, 4>(3, [16, 9, 3, 2], [0.06; 4], -0.4);
    // With no AVX2 this takes the path of a target that has no vectors.
    check_grid::<f64, 4>(3, [5, 37, 3, 2], [0.06, -0.3, 0.4, 0.1], -0.4);
}

/// Every number of registers side by side and behind each other, with and without spare columns.
#[test]
fn blocks_of_every_arrangement_agree() {
    for width in [7, 16, 18, 27, 32, 34, 48, 64, 65, 81, 129] {
        for frequencies in [&[0.03][..], &[0.03, 0.3], &[0.01, 0.06, 0.12, 0.9]] {
            check_layers(3, [width, 5], frequencies);
            check_layers(3, [width, 3, 7], frequencies);
        }
    }
}

/// A register of columns spans from one cell to five, in a volume that is many blocks deep.
#[test]
fn columns_over_any_number_of_cells_agree() {
    for width in [3, 8, 16, 29] {
        check_layers(3, [width, 4, 19], &[0.02, 0.13, 0.27, 0.31, 0.44, -0.1, 0.19]);
    }
    check_layers(3, [16, 3, 9, 2], &[0.05, 0.28, 0.35]);
}

#[test]
fn bands_of_every_height_agree() {
    check_layers(3, [17, 300], &[1.7]);
    check_layers(3, [16, 90, 5], &[0.02, 0.05, 0.4]);
    // The lists are fullest when every row skips a cell, and beyond 24 layers they do not last.
    for layers in [12, 13, 24, 25] {
        check_layers(3, [17, 128], &vec![2.3; layers]);
        check_layers(3, [64, 2, 2], &vec![0.04; layers]);
    }
    // Rows a page apart take wider blocks, where they have too many layers for a table.
    check_layers(3, [1024, 2], &[0.05; 17]);
}

/// Whole entries, a last one that goes back, and stretches of one entry or of many.
#[test]
fn wide_maps_of_every_arrangement_agree() {
    for width in [64, 128, 250, 257, 321, 1024] {
        for frequencies in [&[0.3][..], &[0.03, 1.3], &[0.03, 0.3], &[0.01, 2.6, 0.12, 0.9, 0.5]] {
            check_layers(3, [width, 18], frequencies);
        }
    }
    for layers in [8, 9, 16] {
        check_layers(3, [1024, 3], &vec![0.4; layers]);
    }
    for height in [1, 4, 5, 8, 9, 16, 17] {
        check_grid::<f64, 2>(3, [512, height], [0.02, -0.27], -0.4);
    }
}

/// Below 0, a long period wraps cells to numbers that the float cannot tell from their neighbours'.
#[test]
fn periods_of_any_length_agree() {
    fn check<T: Real, const D: usize>(size: [usize; D], periods: [f64; 4]) {
        let grid = Grid::new(size).step(T::from_f64(0.11)).origin([T::from_f64(-1.3); D]);
        for (period, (name, noise)) in periods.iter().flat_map(|p| gridded().map(|it| (p, it))) {
            let layers = [Layer::new(5).with_period([T::from_f64(*period); D])];
            let at = |&point| noise.point_value(&layers[0], point);
            let wanted: Vec<T> = points_of(&grid).iter().map(at).collect();
            check_slabs(&format!("{name}, period {period}"), &noise, &layers, &grid, &wanted);
        }
    }
    let periods = [3.0, 2e6, 9e6, 1e9];
    check::<f32, 2>([40, 30], periods);
    check::<f32, 3>([16, 14, 9], periods);
    check::<f32, 4>([16, 5, 5, 2], periods);
    check::<f64, 3>([16, 14, 5], periods.map(|period| period * 2f64.powi(29)));
}

/// Only a hook's caller can give coordinates that are out of order, or not finite here and there.
fn check_tile<const D: usize>(width: usize, stride: usize) {
    let wavy = |index: usize| (index as f32 * 0.9).sin() * 0.2 + index as f32 * 0.01;
    let (mut xs, mut ys): (Vec<f32>, Vec<f32>) =
        ((0..width).map(wavy).collect(), (0..40).map(wavy).collect());
    for _ in 0..2 {
        let (tile, layers) = (Tile::new(&xs, &ys, [0.7; D]), [Layer::new(5)]);
        for (name, noise) in gridded::<f32, D>() {
            let at = |index: usize| {
                let point = [xs[index % width], ys[index / width], 0.7];
                noise.sample(5, std::array::from_fn(|axis| point[axis]))
            };
            let wanted: Vec<f32> = (0..width * 40).map(at).collect();
            for level in Level::available() {
                let mut out = vec![9.0; stride * 40];
                level.force(|| noise.tile_values(&layers, &tile, &mut out, stride));
                let rows = || out.chunks(stride).map(|row| row.split_at(width));
                let kept: Vec<f32> = rows().flat_map(|(row, _)| row.to_vec()).collect();
                assert_same(name, &kept, &wanted);
                assert!(
                    rows().flat_map(|(_, gap)| gap).all(|&value| value == 9.0),
                    "{name} wrote between rows"
                );
            }
        }
        (xs[0], xs[37], ys[4], ys[19]) = (f32::NAN, f32::INFINITY, f32::NAN, -f32::INFINITY);
    }
}

#[test]
fn tiles_with_any_coordinates_agree() {
    check_tile::<3>(64, 70);
    check_tile::<2>(64, 70);
    check_tile::<2>(350, 1024);
}

/// A fused product would round otherwise where it underflows or overflows.
#[test]
fn extreme_amplitudes_round_alike_at_every_level() {
    fn check<const D: usize>(amplitude: f32) {
        let layers = [Layer::new(5).with_amplitude(amplitude); 2];
        let xs: Vec<f32> = (0..64).map(|index| index as f32 * 0.037 - 0.381_96).collect();
        let wanted: Vec<f32> = xs.iter().map(|&x| Perlin.point_value(&layers[0], [x; D])).collect();
        for level in Level::available() {
            let mut out = vec![0.0; 64];
            level.force(|| Perlin.block_values(&layers[..1], [&xs[..]; D], &mut out));
            assert_same(&format!("{amplitude:e} on {level:?}"), &out, &wanted);
            for (&x, value) in xs.iter().zip(&wanted) {
                let sum = level.force(|| Perlin.point_sum(&layers, [x; D], -0.0)).unwrap();
                assert_same("two layers", &[sum], &[value + value]);
            }
        }
    }
    for amplitude in [0.0, 1e-42, 3e-38, 1e-33, 2e-12, 1e29, 3.3e38] {
        check::<2>(amplitude);
        check::<3>(amplitude);
    }
}
