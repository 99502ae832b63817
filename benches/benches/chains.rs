//! Longer chains: other fractals, warps, boxes and gradients.

mod common;

use std::hint::black_box;

use common::{time_batch, time_grid};
use fractal_combinators::prelude::*;
use ooc_benches::Suite;
use ooc_benches::workload::{OCTAVES, PLANE, STEP, VOLUME, WARP_STRENGTH, buffer, count, points};

fn main() {
    let suite = &mut Suite::from_args();
    let fbm = Perlin.fbm().octaves(OCTAVES);

    // The peer's ridged fractal lets each octave weight the next, as the cascade does.
    time_grid(suite, "grid ridged", PLANE, STEP, &Perlin.ridged().octaves(OCTAVES));
    time_grid(suite, "grid ridged cascade", PLANE, STEP, &Perlin.ridged_cascade().octaves(OCTAVES));
    suite.faster("grid ridged", "grid ridged: quick-noise", Some(1.25));
    suite.faster("grid ridged cascade", "grid ridged: quick-noise", Some(1.25));

    time_grid(suite, "grid warped", PLANE, STEP, &fbm.warp(fbm, WARP_STRENGTH));
    suite.faster("grid warped", "grid warped: quick-noise", Some(1.0));

    let simplex = Simplex.fbm().octaves(5);
    time_grid(suite, "grid gullies", PLANE, STEP, &simplex.gullies());
    time_grid(suite, "grid gullies: simplex fBm", PLANE, STEP, &simplex);
    suite.within("grid gullies", "grid gullies: simplex fBm", 20.0);

    let caves = simplex.warp(Simplex, WARP_STRENGTH).scale(STEP);
    time_grid(suite, "grid interpolated", VOLUME, 1.0_f32, &caves.interpolated([4, 8, 4]));
    time_grid(suite, "grid interpolated: every voxel", VOLUME, 1.0_f32, &caves);
    suite.faster("grid interpolated", "grid interpolated: every voxel", Some(20.0));

    let plain = fbm.add(Perlin.turbulence().octaves(OCTAVES)).unipolar();
    let perlin = || Perlin.boxed();
    let boxed = perlin()
        .fbm()
        .octaves(OCTAVES)
        .boxed()
        .add(perlin().turbulence().octaves(OCTAVES).boxed())
        .boxed()
        .unipolar()
        .boxed();
    time_grid(suite, "grid boxed", PLANE, STEP, &boxed);
    time_grid(suite, "grid boxed: unboxed", PLANE, STEP, &plain);
    time_batch(suite, "batch boxed", PLANE, STEP, &boxed);
    time_batch(suite, "batch boxed: unboxed", PLANE, STEP, &plain);
    suite.within("grid boxed", "grid boxed: unboxed", 1.15);
    suite.within("batch boxed", "batch boxed: unboxed", 1.15);

    time_batch(suite, "batch gradient 3-D: value", VOLUME, STEP, &fbm);
    suite.time("batch gradient 3-D", count(VOLUME), || {
        let (points, out) = (points(VOLUME, STEP), buffer(count(VOLUME)));
        let mut gradients = [(); 3].map(|()| buffer(count(VOLUME)));
        move || {
            let gradients = gradients.each_mut().map(|axis| &mut **axis);
            fbm.sample_many_with_gradient(black_box(7), points, out, black_box(gradients))
                .expect("the chain is valid");
        }
    });
    suite.within("batch gradient 3-D", "batch gradient 3-D: value", 2.0);

    let (fbm, size) = (|| Perlin.fbm().octaves(OCTAVES), [64; 3]);
    suite.time_loop("point gradient 3-D: value", size, |point| {
        fbm().sample(7, point.map(black_box))
    });
    suite.time_loop("point gradient 3-D", size, |point| {
        black_box(fbm().sample_with_gradient(7, point.map(black_box))).0
    });
    suite.within("point gradient 3-D", "point gradient 3-D: value", 2.0);
}
