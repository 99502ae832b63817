//! The kernels in common use, compiled here once: values in `f32`, in the plane and in space.

use super::lattice::Blend;
use super::simplex::Corners;
use super::worley::Nearest;
use crate::machinery::formula::{grid, scalar};
use crate::machinery::{batch, point};
use crate::{Grid, precompile};

macro_rules! kernels {
    ($(($formula:ty, $D:literal)),*) => {
        precompile! {
            precompiled:
            Grid::<f32, 2>::for_each_slab,
            Grid::<f32, 3>::for_each_slab,
            $(
                grid::<$formula, f32, $D>,
                batch::values::<$formula, f32, $D>,
                scalar::<$formula, f32, $D, false>,
                point::kernel::<$formula, f32, $D, false>,
                point::kernel::<$formula, f32, $D, true>,
                point::visit::<$formula, f32, $D, false>,
            )*
        }
    };
}

kernels! {
    (Blend<true>, 2), (Blend<false>, 2), (Corners, 2), (Nearest, 2),
    (Blend<true>, 3), (Blend<false>, 3), (Corners, 3), (Nearest, 3)
}
