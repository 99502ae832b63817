//! The peers' side of the `scaling` group, which is built for AVX2.

use ooc_benches::Suite;
use ooc_benches::workload::{PLANE, VOLUME};
use ooc_peers::{quick_batch, quick_grid};
use quick_noise::{Perlin, Simplex};

fn main() {
    let mut suite = Suite::from_args();
    quick_grid!(suite, "AVX2 grid Perlin 2-D", Perlin, PLANE, 2, 0 1);
    quick_grid!(suite, "AVX2 grid Perlin 3-D", Perlin, VOLUME, 3, 0 1 2);
    quick_batch!(suite, "AVX2 batch Perlin 2-D", Perlin, PLANE, 2, 0 1);
    quick_batch!(suite, "AVX2 batch Perlin 3-D", Perlin, VOLUME, 3, 0 1 2);
    quick_batch!(suite, "AVX2 batch simplex 2-D", Simplex, PLANE, 2, 0 1);
}
