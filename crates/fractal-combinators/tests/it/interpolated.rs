//! Noise that is blended between the points of a lattice.

use std::array::from_fn;

use fractal_combinators::Coordinate;
use fractal_combinators::prelude::*;

use crate::skipping::Counting;
use crate::{SEED, assert_formula};

#[test]
fn it_is_the_weighted_sum_of_its_cell_s_corners() {
    let spacing = [0.4, 0.0, 0.75];
    assert_formula(Simplex.boxed().interpolated(spacing), |[x, y, z]: [f64; 3]| {
        let around = |at: f64, spacing: f64| {
            let near = at.div_euclid(spacing) * spacing;
            [(near, 1.0 - (at - near) / spacing), (near + spacing, (at - near) / spacing)]
        };
        let corners = around(x, spacing[0]).map(|(x, u)| {
            around(z, spacing[2]).map(|(z, w)| u * w * Simplex.sample(SEED, [x, y, z]))
        });
        corners.as_flattened().iter().sum()
    });
}

/// `in_fill` also holds the values to those of single points.
#[test]
fn a_grid_samples_each_lattice_point_about_once() {
    let source = Counting::default();
    let coarse = source.noise::<3>().scale(0.03).boxed().interpolated([4, 8, 4]).boxed();
    // A list is padded to whole vectors.
    assert_eq!(source.in_fill(&coarse, [16; 3], [-16, 32, 0]), 5 * 3 * 5 + 5);
    assert_eq!(source.in_fill(&coarse, [16; 3], [-3, 1, 2]), 6 * 4 * 6);
    // A later link cuts the grid into pieces.
    for size in [[70, 20, 67], [16, 200, 16]] {
        for noise in
            [coarse.clone(), coarse.clone().abs().boxed(), coarse.clone().fbm().octaves(1).boxed()]
        {
            let voxels: usize = size.iter().product();
            let taken = source.in_fill(&noise, size, [-8; 3]);
            assert!(taken < voxels / 32, "{taken} for {size:?}");
        }
    }
}

#[test]
fn a_pointwise_link_leaves_the_lattice_whole() {
    let source = Counting::default();
    let coarse = source.noise::<3>().interpolated([4, 8, 4]).boxed();
    let (height, up) = (
        Noise::<f32, 2>::boxed(Perlin).scale(0.1).boxed().extrude(1).boxed(),
        Coordinate::new(1).boxed(),
    );
    let rock = coarse.clone().subtract(up.clone()).boxed();
    let links = [
        coarse.clone().multiply(3.0).boxed(),
        rock.clone(),
        height.add(rock.clone()).boxed(),
        up.subtract(coarse.clone()).boxed(),
    ];
    for size in [[32; 3], [16, 100, 16], [1030, 3, 5]] {
        let alone = source.in_fill(&coarse, size, [-8; 3]);
        for noise in &links {
            assert_eq!(source.in_fill(noise, size, [-8; 3]), alone, "{size:?}");
        }
    }
    let clamped = rock.clamp(-1, 1).boxed();
    assert_eq!([-8, 64].map(|y| source.in_fill(&clamped, [32; 3], [0, y, 0])), [9 * 5 * 9 + 11, 0]);
}

#[test]
fn any_grid_has_the_bits_of_its_points() {
    let source = Counting::default();
    for factor in [1.0, -0.7, 11.0, 0.0] {
        let plane = source.noise::<2>().interpolated([3.3, 0.0]).boxed().scale(factor).boxed();
        source.in_fill(&plane, [150, 40], [-70, -9]);
        for (spacing, width) in [([0.0, 2.5, 3.0], 21), ([30.0, 5.0, 0.0], 67), ([2.0; 3], 9)] {
            let volume = source.noise::<3>().interpolated(spacing).boxed().scale(factor).boxed();
            source.in_fill(&volume, [width, 11, 19], [-9; 3]);
        }
        let moving = source.noise::<4>().interpolated([2.5; 4]).boxed().scale(factor).boxed();
        source.in_fill(&moving, [37, 3, 35, 2], [-9; 4]);
    }
}

#[test]
fn it_tiles_with_a_period_that_the_spacing_does_not_divide() {
    let tiled = Perlin.boxed().interpolated([0.3, 0.7]).boxed().tile([4, 5]).boxed();
    assert_formula(tiled.clone(), |point: [f64; 2]| {
        tiled.sample(SEED, from_fn(|axis| point[axis] + [4.0, -5.0][axis]))
    });
}
