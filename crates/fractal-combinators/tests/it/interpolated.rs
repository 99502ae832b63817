//! Noise that is blended between the points of a lattice.

use std::array::from_fn;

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
    assert_eq!(source.in_fill(&coarse, [16; 3], [-16, 32, 0]), 5 * 3 * 5);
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
fn any_grid_has_the_bits_of_its_points() {
    let source = Counting::default();
    for factor in [1.0, -0.7, 11.0, 0.0] {
        let plane = source.noise::<2>().interpolated([3.3, 0.0]).boxed().scale(factor).boxed();
        source.in_fill(&plane, [150, 40], [-70, -9]);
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
