//! What takes a formula or a chain over points, batches and grids.
//!
//! Parts of it are public for this project's other crates. No promise covers them.

pub(crate) mod batch;
pub(crate) mod bounds;
#[cfg(feature = "alloc")]
mod bulk;
pub(crate) mod checks;
mod differences;
mod fold;
pub(crate) mod formula;
mod forward;
pub(crate) mod interleaved;
mod interval;
mod notes;
mod outline;
#[cfg(feature = "rayon")]
pub(crate) mod parallel;
pub(crate) mod patch;
pub(crate) mod point;
mod quad;
#[cfg(feature = "_record")]
pub mod recording;
mod series;
pub(crate) mod slab;
mod space;
pub(crate) mod sweep;
mod visit;
pub(crate) mod widths;

pub use noise_math::SMALL_STACK;
pub use noise_math::array::singles;
#[cfg(feature = "_record")]
pub use noise_math::recording::Recorded;

#[cfg(feature = "alloc")]
pub use self::bulk::Bulk;
pub use self::checks::{check_grid, check_noise, check_reach, checked_sample, overflow};
pub use self::differences::{Stencil, probe_reach};
pub use self::fold::{Fold, Folding, Shape, Step, Steps, Tally};
pub(crate) use self::formula::Octave;
pub use self::forward::{Singly, Wrapper};
pub use self::interval::{Interval, Region};
pub(crate) use self::notes::Notes;
pub use self::outline::Outline;
pub use self::point::Engine;
use self::point::Stack;
use self::quad::{QUAD, Quad};
pub use self::series::{FirstOctaves, Series};
pub use self::slab::{Sites, Slab};
pub use self::space::{ArrayVec, SLACK, aligned_zeros, refill};
pub(crate) use self::space::{append, room};
pub use self::visit::Visit;
pub use crate::bases::precompiled::precompiled;
#[cfg(feature = "alloc")]
pub use crate::vocabulary::boxed::{Shareable, Shared};

/// Stands in for a float of a shader, where nothing is recorded.
#[cfg(not(feature = "_record"))]
pub type Recorded<T> = core::marker::PhantomData<T>;

/// The most layers that a fractal hands down at once.
pub const MOST_LAYERS: usize = 32;
