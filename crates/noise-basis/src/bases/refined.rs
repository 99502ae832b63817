use crate::{CubicValue, Faded, Perlin, Simplex, Value, Worley};

/// A basis with a strong hash, and with slopes that are spread evenly over all directions.
///
/// Prefer it in new work. The plain bases are a little faster, and keep the fields of stored seeds.
/// They have two faults that this has not:
///
/// - In 3-D and 4-D their slopes favour the axes, so a slice or an animation has a grain. Over half of
///   the contours of simplex noise then run within 15° of an axis, where a third would be neutral.
/// - A rare row of their lattice resembles itself or another row, and so does a whole field at a few
///   huge shifts. Here rows and columns are as unrelated as independent draws, at any lag.
///
/// It has the same settings, paths, gradients and tiling as the plain basis, and another field for
/// each seed. Value and Worley noise have no slopes, so they keep their look and their spreads. These change:
///
/// | Standard deviation | 1-D | 2-D | 3-D | 4-D |
/// |---|---|---|---|---|
/// | Perlin, with the quintic fade | 0.281 | 0.306 | 0.232 | 0.172 |
/// | Simplex | 0.324 | 0.539 | 0.389 | 0.253 |
///
/// ```
/// use noise_basis::prelude::*;
///
/// let density: f32 = Simplex.refined().sample(7, [0.3, 1.2, 0.5]);
/// let cracks = Worley::new().refined().output(WorleyOutput::Edge);
/// assert!(density.abs() <= 1.0 && cracks.sample(7, [0.3_f32, 1.2]) >= 0.0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct Refined<B>(pub(super) B);

macro_rules! refinable {
    ($($basis:ty),*) => {$(
        impl $basis {
            /// This basis with a strong hash, and any slopes spread evenly. See [`Refined`].
            pub const fn refined(self) -> Refined<Self> {
                Refined(self)
            }
        }
    )*};
}

refinable!(Perlin, Value, Faded<Perlin>, Faded<Value>, CubicValue, Simplex, Worley);
