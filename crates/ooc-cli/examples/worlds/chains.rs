//! The chains that the cookbook prints. A test holds the two alike.

use fractal_combinators::prelude::*;

#[rustfmt::skip]
pub(crate) fn voxels() -> BoxedNoise<f32, 3> {
    let heights = Simplex.fbm().octaves(6).scale(0.006).scale_bias(30, 36);
    let overhangs = Perlin.fbm().scale(0.04).multiply(10);
    let ground = heights.extrude(1).add(overhangs).add(Coordinate::new(1).multiply(-1));
    let sheet = |seed| Simplex.offset_seed(seed).scale_axes([0.016, 0.03, 0.016]).abs();
    let tunnels = sheet(1).max(sheet(2)).add(-0.16);
    let rock = ground.min(tunnels);
    rock.boxed()
}

#[rustfmt::skip]
pub(crate) fn planet() -> BoxedNoise<f32, 3> {
    let continents = SuperSimplex.fbm().octaves(7).frequency(0.9).equalise().unipolar();
    let coast = continents.curve([[0.0, -5000.0], [0.55, -900.0], [0.65, 0.0], [0.9, 400.0], [1.0, 900.0]]);
    let peaks = Perlin.ridged_cascade().octaves(6).frequency(3).unipolar().power(2).multiply(3200);
    let metres = coast.add(peaks.select(0, continents.multiply(-1), -0.85).falloff(0.15));
    metres.boxed()
}

#[rustfmt::skip]
pub(crate) fn biomes() -> [BoxedNoise<f32, 2>; 3] {
    let cells = Worley::new();
    let on_map = |noise: BoxedNoise<f32, 2>| noise.warp(Perlin.fbm(), 0.35).scale(1.0 / 36.0).boxed();
    let climate = |seed| Simplex.offset_seed(seed).scale(0.07).equalise().posterise(3).add(1);
    let [warmth, rain] = [1, 2].map(|seed| on_map(climate(seed).per_cell(cells).boxed()));
    let border = on_map(cells.output(WorleyOutput::Edge).boxed());
    [warmth, rain, border]
}

#[rustfmt::skip]
pub(crate) fn mountains() -> BoxedNoise<f32, 2> {
    let rock = SuperSimplex.eroded().octaves(9).erosion(0.3).scale(1.0 / 3300.0);
    let metres = rock.curve([[-0.8, 0.0], [-0.2, 350.0], [0.2, 1050.0], [0.7, 2500.0]]);
    metres.boxed()
}
