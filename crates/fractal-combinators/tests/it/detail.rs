//! A level of detail that is given as a chain is sampled.

use fractal_combinators::prelude::*;

use crate::{Plane, SEED, scatter, values_at};

/// Each of its fractals is faded for this spacing, as a user would work that out by hand.
fn land(spacing: Option<f64>) -> Plane {
    macro_rules! faded {
        ($fractal:expr, $scale:expr) => {
            spacing.map_or($fractal, |spacing| $fractal.antialias(spacing * $scale)).boxed()
        };
    }
    let perlin = || -> Plane { Perlin.boxed() };
    let hills = faded!(perlin().fbm().octaves(9), 0.25).scale(0.25).boxed();
    let peaks =
        faded!(perlin().ridged_cascade().octaves(7), 2.0).unipolar().boxed().scale(2).boxed();
    let cracks = faded!(Worley::new().boxed().fbm().octaves(5), 1.0);
    let rock = faded!(perlin().eroded().octaves(6), 1.0).rotate(0.4).boxed();
    hills.add(peaks).boxed().warp(cracks, 0.1).boxed().add(rock).boxed()
}

#[test]
fn it_is_antialias_on_every_fractal_by_every_path() {
    let (whole, grid) = (land(None), Grid::new([9, 7]).step(0.3));
    for spacing in [0.011, 0.09, 3.0] {
        let (coarse, by_hand) = (whole.at_spacing(spacing), land(Some(spacing)));
        let (ready, mut filled) = (coarse.prepare(SEED).unwrap(), [0.0; 63]);
        coarse.fill(SEED, &grid, &mut filled).unwrap();
        let [least, most] = coarse.bounds(SEED, grid.point([0, 0]), grid.point([8, 6])).unwrap();
        for (index, value) in filled.into_iter().enumerate() {
            let point = grid.point([index % 9, index / 9]);
            let (wanted, slopes) = by_hand.sample_with_gradient(SEED, point);
            let found = coarse.sample_with_gradient(SEED, point);
            assert!((value - wanted).abs() < 1e-12 && (found.1[0] - slopes[0]).abs() < 1e-7);
            assert_eq!([found.0, coarse.sample(SEED, point), ready.sample(point)], [value; 3]);
            assert!((least..=most).contains(&value));
        }
    }
}

#[test]
fn a_spacing_of_0_keeps_all_and_a_cell_keeps_its_value() {
    let whole = land(None);
    let cells = whole.clone().per_cell(Worley::new()).boxed();
    for (noise, spacing) in [(&whole, 0.0), (&cells, 0.2)] {
        let found = Vec::from_iter(
            scatter(4, 20, 5.0).map(|point| noise.at_spacing(spacing).sample(SEED, point)),
        );
        assert_eq!(found, values_at(noise, SEED, scatter(4, 20, 5.0)));
    }
    assert!(whole.at_spacing(-1).validate().unwrap_err().to_string().starts_with("spacing is -1"));
}

#[test]
fn gullies_that_are_too_fine_are_left_out() {
    let hills: Plane = Perlin.boxed();
    let (all, two) = (hills.clone().gullies().boxed(), hills.clone().gullies().octaves(2).boxed());
    for point in scatter(5, 20, 5.0) {
        // The second octave has 16 cells in a unit.
        assert_eq!(all.at_spacing(1.0 / 64.0).sample(SEED, point), two.sample(SEED, point));
        assert_eq!(all.at_spacing(0.1).sample(SEED, point), hills.sample(SEED, point));
    }
}
