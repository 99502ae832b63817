//! Grids and lists of neighbouring points, which go by patches, against single points.

use std::array::from_fn;

use noise_basis::prelude::*;
use noise_basis::{Cellular, Layer, Real};
use noise_core::machinery::{Fold, Shape, Sites};
use noise_math::Level;
use noise_spectra::strategies::{config, seeds};
use proptest::prelude::*;

use crate::paths::{assert_same, points_of};

fn patched<T: Real, const D: usize>(jitter: f64) -> [(&'static str, BoxedNoise<T, D>); 7] {
    let [cell, edge] =
        [WorleyOutput::Cell, WorleyOutput::Edge].map(|it| Worley::new().jitter(jitter).output(it));
    [
        ("simplex", Simplex.boxed()),
        ("super simplex", SuperSimplex.boxed()),
        ("plain simplex", Simplex.plain().boxed()),
        ("cell", cell.boxed()),
        ("edge", edge.boxed()),
        ("plain Manhattan cell", cell.metric(Metric::Manhattan).plain().boxed()),
        ("Chebyshev cell", cell.metric(Metric::Chebyshev).boxed()),
    ]
}

#[derive(Clone, Copy, Debug)]
struct Case {
    seed: u64,
    size: [usize; 3],
    step: f64,
    origin: f64,
    /// The second layer's frequency along y.
    stretch: f64,
    period: f64,
    jitter: f64,
}

fn check<T: Real, const D: usize>(case: Case) {
    let size = from_fn(|axis| case.size[axis]);
    let grid = Grid::new(size).step(T::from_f64(case.step)).origin([T::from_f64(case.origin); D]);
    let mut points = points_of(&grid);
    let on_grid = points.clone();
    // A list may stray from its grid, and hold what is no place.
    let (middle, last) = (points.len() / 2, points.len() - 1);
    points[middle][0] = T::NAN;
    points[last][1] = T::from_f64([case.origin + 3.0, 1e9, f64::INFINITY][case.seed as usize % 3]);
    let axes: [Vec<T>; D] = from_fn(|axis| points.iter().map(|point| point[axis]).collect());
    let axes = axes.each_ref().map(Vec::as_slice);

    for (name, noise) in patched::<T, D>(case.jitter) {
        let period = if name.contains("simplex") { 0.0 } else { case.period };
        let first = Layer::new(case.seed).with_period([T::from_f64(period); D]);
        let factors = from_fn(|axis| T::from_f64(if axis == 1 { case.stretch } else { 1.9 }));
        let layers = [first, first.scaled(factors).with_seed(!case.seed).with_amplitude(T::HALF)];
        let sum = |&point: &[T; D]| noise.point_sum(&layers, point, -T::ZERO);
        let wanted = [&on_grid, &points].map(|points| Vec::from_iter(points.iter().map(sum)));
        for level in Level::available() {
            let [mut by_grid, mut by_list] = [(); 2].map(|()| vec![T::INFINITY; points.len()]);
            level.force(|| {
                grid.for_each_slab(|first, slab| {
                    noise.slab_values(&layers, slab, &mut by_grid[first..])
                });
                noise.block_values(&layers, axes, &mut by_list);
            });
            assert_same(&format!("a grid of {name} on {level:?}"), &by_grid, &wanted[0]);
            assert_same(&format!("a list of {name} on {level:?}"), &by_list, &wanted[1]);
        }
    }

    let (cells, layer) = (Worley::new().jitter(case.jitter), Layer::new(case.seed));
    let layer = layer.with_period([T::from_f64(case.period); D]);
    let mut found = [(); D].map(|()| vec![T::INFINITY; points.len()]);
    if cells.patch_features(
        &layer,
        &Sites::Points(axes),
        &mut found.each_mut().map(Vec::as_mut_slice),
    ) {
        for (axis, found) in found.iter().enumerate() {
            let wanted = Vec::from_iter(
                points.iter().map(|&point| cells.point_feature(&layer, point)[axis]),
            );
            assert_same("the nearest feature", found, &wanted);
        }
    }
}

fn cases(sizes: impl Strategy<Value = [usize; 3]>) -> impl Strategy<Value = Case> {
    let steps = prop_oneof![3 => 0.001..0.03, 3 => 0.03..0.2, 1 => -0.1..0.0, 1 => Just(0.0625)];
    let origins = prop_oneof![4 => -9.0..9.0, 1 => Just(-1.0), 1 => -3e4..3e4, 1 => 1e6..9e6];
    let stretches = prop::sample::select(vec![1.9, 1.9, -2.3, 0.0, 7.0, 40.0]);
    let (periods, jitters) = (
        prop::sample::select(vec![0.0, 0.0, 3.0, 2.4]),
        prop::sample::select(vec![1.0, 1.0, 0.5, 0.0]),
    );
    (seeds(), sizes, steps, origins, stretches, periods, jitters).prop_map(
        |(seed, size, step, origin, stretch, period, jitter)| Case {
            seed,
            size,
            step,
            origin,
            stretch,
            period,
            jitter,
        },
    )
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn planes_agree(case in cases([8..80_usize, 1..40, 1..2])) {
        check::<f32, 2>(case);
        check::<f64, 2>(Case { size: case.size.map(|side| side.min(21)), ..case });
    }

    #[test]
    fn volumes_agree(case in cases([8..36_usize, 1..9, 1..7])) {
        check::<f32, 3>(case);
        check::<f64, 3>(Case { size: [17, 3, 3], ..case });
    }
}

#[test]
fn components_that_are_found_together_have_the_bits_of_each_alone() {
    let layer = |seed: u64, frequency: f32| {
        Layer::new(seed).scaled([frequency; 3]).with_amplitude(1.0 / frequency)
    };
    let layers = Vec::from_iter(
        (0..3).flat_map(|seed| [1.0, 5.0, 90.0].map(|at| layer(seed + at as u64, at))),
    );
    let grid = Grid::new([35, 7, 3]).step(0.01).origin([-0.2; 3]);
    for (name, noise) in &patched::<f32, 3>(1.0)[..3] {
        for (shape, level) in [Shape::Plain, Shape::Hybrid]
            .into_iter()
            .flat_map(|shape| Level::available().map(move |level| (shape, level)))
        {
            let (fold, [mut together, mut apart]) =
                (Fold { shape, ..Fold::plain() }, [[0.0; 3 * 735]; 2]);
            grid.for_each_slab(|_, slab| {
                let sites = Sites::Slab(*slab);
                for (layers, out) in layers.chunks(3).zip(apart.chunks_mut(735)) {
                    assert!(noise.fold_values(layers, &fold, &sites, out));
                }
                let all = Fold { components: 3, ..fold };
                if level.force(|| noise.fold_values(&layers, &all, &sites, &mut together))
                    == Some(true)
                {
                    assert_same(&format!("{name} on {level:?}"), &together, &apart);
                } else {
                    assert!(
                        !matches!(level, Level::Avx2 | Level::Avx512),
                        "{name} has no such path"
                    );
                }
            });
        }
    }
}
