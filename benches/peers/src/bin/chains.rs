//! The peers' side of the `chains` group.

use std::hint::black_box;

use ooc_benches::Suite;
use ooc_benches::workload::{OCTAVES, PLANE, STEP, WARP_STRENGTH, buffer, count};
use quick_noise::simd::SimdSliceIterExt;
use quick_noise::{Fbm, Grid, Perlin, Ridged};

fn main() {
    let mut suite = Suite::from_args();
    let (grid, octaves) =
        (|| Grid::<2>::new(PLANE[0], PLANE[1]).seed(black_box(7)), OCTAVES as usize);
    suite.time("grid ridged: quick-noise", count(PLANE), || {
        let out = buffer(count(PLANE));
        move || {
            grid()
                .builder::<Ridged, Perlin>()
                .octaves(octaves)
                .frequency(STEP)
                .fill(black_box(&mut *out))
        }
    });
    // The displacements go to buffers made beforehand, which spares the peer their allocation.
    suite.time("grid warped: quick-noise", count(PLANE), || {
        let [xs, ys, out] = [(); 3].map(|()| buffer::<f32>(count(PLANE)));
        move || {
            for (seed, displacements) in [(1, &mut *xs), (2, &mut *ys)] {
                grid()
                    .builder::<Fbm, Perlin>()
                    .seed(seed)
                    .octaves(octaves)
                    .frequency(STEP)
                    .fill(displacements);
            }
            grid()
                .warp_builder::<Fbm, Perlin>(
                    WARP_STRENGTH / STEP,
                    xs.simd_iter_static(),
                    ys.simd_iter_static(),
                )
                .octaves(octaves)
                .frequency(STEP)
                .fill(black_box(&mut *out));
        }
    });
}
