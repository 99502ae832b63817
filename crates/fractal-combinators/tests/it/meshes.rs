//! Points and gradients that are stored as a mesh stores them.

use fractal_combinators::prelude::*;

use crate::SEED;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Vec3(f32, f32, f32);

impl From<Vec3> for [f32; 3] {
    fn from(Vec3(x, y, z): Vec3) -> Self {
        [x, y, z]
    }
}

impl From<[f32; 3]> for Vec3 {
    fn from([x, y, z]: [f32; 3]) -> Self {
        Self(x, y, z)
    }
}

#[test]
fn grids_and_lists_of_vectors_have_the_bits_of_single_points() {
    const COUNT: usize = 19 * 7 * 9;
    let noise: BoxedNoise<f32, 3> = Simplex.boxed().fbm().boxed();
    let (ready, grid) =
        (noise.prepare(SEED).unwrap(), Grid::new([19, 7, 9]).step(0.1).start([-4, 2, 30]));
    let points = Vec::from_iter(
        (0..COUNT).map(|index| Vec3::from(grid.point([index % 19, index / 19 % 7, index / 133]))),
    );
    let jets = points.iter().map(|&point| noise.sample_with_gradient(SEED, point.into()));
    let wanted: (Vec<f32>, Vec<Vec3>) =
        jets.map(|(value, slopes)| (value, Vec3::from(slopes))).unzip();

    let [mut on_grid, mut in_list, mut alone] =
        [(); 3].map(|()| (vec![0.0; COUNT], vec![Vec3::default(); COUNT]));
    ready.fill_with_gradient(&grid, &mut on_grid.0, &mut on_grid.1).unwrap();
    ready.sample_points_with_gradient(&points, &mut in_list.0, &mut in_list.1).unwrap();
    assert!(on_grid == wanted && in_list == wanted);
    ready.sample_points(&points, &mut alone.0).unwrap();
    ready.fill(&grid, &mut on_grid.0).unwrap();
    assert!(alone.0 == wanted.0 && on_grid.0 == wanted.0);

    let error = ready.fill_with_gradient(&grid, &mut alone.0, &mut alone.1[1..]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the list of gradients has length 1196, but must have length 1197"
    );
    assert!(ready.sample_points(&points[1..], &mut alone.0).is_err() && alone.0 == wanted.0);
    assert_eq!(ready.sample_points(&points[..0], &mut []), Ok(()));
}
