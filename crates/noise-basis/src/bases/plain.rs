use crate::{CubicValue, Faded, Perlin, Simplex, Value, Worley};

/// A basis with a cheaper hash and simpler slopes. It gives the fields of release 0.1.
///
/// It is up to a third faster on lists of points, and has two faults that a [refined](Refined) basis has not:
///
/// - In 3-D and 4-D its slopes favour the axes, so a slice or an animation has a grain. Over half of
///   the contours of simplex noise then run within 15° of an axis, where a third would be neutral.
/// - A rare row of its lattice resembles itself or another row, and so does a whole field at a few
///   huge shifts.
///
/// It has the same settings, paths, gradients and tiling as the refined basis, and another field for
/// each seed. Value and Worley noise have no slopes, so they keep their look and their spreads. These differ:
///
/// | Standard deviation | 1-D | 2-D | 3-D | 4-D |
/// |---|---|---|---|---|
/// | Perlin, with the quintic fade | 0.281 | 0.319 | 0.263 | 0.223 |
/// | Simplex | 0.324 | 0.549 | 0.392 | 0.254 |
///
/// ```
/// use noise_basis::prelude::*;
///
/// let here = [0.3_f32, 1.2];
/// assert_ne!(Simplex.plain().sample(7, here), Simplex.sample(7, here));
/// assert_eq!(Simplex.plain().refined().sample(7, here), Simplex.sample(7, here));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct Plain<B>(pub(super) B);

/// A basis as it is by default: the twin of [`Plain`].
///
/// Its slopes are spread evenly over all directions, and the rows and columns of its lattice are as
/// unrelated as independent draws, at any lag.
pub type Refined<B> = B;

impl<B: Copy> Plain<B> {
    /// The [refined](Refined) basis with these settings.
    pub const fn refined(self) -> Refined<B> {
        self.0
    }

    /// This basis, which is plain already.
    pub const fn plain(self) -> Self {
        self
    }
}

macro_rules! twins {
    ($($basis:ty),*) => {$(
        impl $basis {
            /// This basis with a cheaper hash and simpler slopes. See [`Plain`].
            pub const fn plain(self) -> Plain<Self> {
                Plain(self)
            }

            /// This basis, which is [refined](Refined) already.
            pub const fn refined(self) -> Refined<Self> {
                self
            }
        }
    )*};
}

twins!(Perlin, Value, Faded<Perlin>, Faded<Value>, CubicValue, Simplex, Worley);
