//! Workloads that several groups give to quick-noise.

pub mod macro_imports {
    pub use std::hint::black_box;

    pub use ooc_benches::workload::{OCTAVES, STEP, buffer, count, points};
    pub use quick_noise::simd::SimdSliceIterExt;
    pub use quick_noise::{BatchNoise, Fbm, Grid};
}

/// Declares fBm of a basis on quick-noise's grid path.
#[macro_export]
macro_rules! quick_grid {
    ($suite:ident, $name:literal, $basis:ty, $size:ident, $dimensions:literal, $($axis:literal)*) => {{
        use $crate::macro_imports::*;
        $suite.time(concat!($name, ": quick-noise"), count($size), || {
            let out = buffer(count($size));
            move || {
                let grid = Grid::<$dimensions>::new($($size[$axis]),*).seed(black_box(7));
                grid.builder::<Fbm, $basis>().octaves(OCTAVES as usize).frequency(STEP).fill(black_box(&mut *out));
            }
        });
    }};
}

/// Declares fBm of a basis on quick-noise's batch path.
#[macro_export]
macro_rules! quick_batch {
    ($suite:ident, $name:literal, $basis:ty, $size:ident, $dimensions:literal, $($axis:literal)*) => {{
        use $crate::macro_imports::*;
        $suite.time(concat!($name, ": quick-noise"), count($size), || {
            let (points, out) = (points($size, STEP), buffer(count($size)));
            move || {
                BatchNoise::<$dimensions, Fbm, $basis>::builder($(points[$axis].simd_iter_static()),*)
                    .seed(black_box(7))
                    .octaves(OCTAVES as usize)
                    .frequency(1.0)
                    .fill(black_box(&mut *out));
            }
        });
    }};
}
