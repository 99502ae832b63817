//! What takes a chain over points, lists and grids.
//!
//! It is public for this project's other crates. No promise covers it.

#[cfg(feature = "alloc")]
mod bulk;
pub(crate) mod checks;
mod differences;
pub mod engine;
mod fold;
mod forward;
pub(crate) mod interleaved;
mod interval;
mod notes;
mod outline;
#[cfg(feature = "rayon")]
pub(crate) mod parallel;
mod quad;
#[cfg(feature = "_record")]
pub mod recording;
mod series;
mod slab;
mod space;
mod stack;
mod visit;

pub use noise_math::SMALL_STACK;
pub use noise_math::array::singles;
#[cfg(feature = "_record")]
pub use noise_math::recording::Recorded;

#[cfg(feature = "alloc")]
pub use self::bulk::Bulk;
pub use self::checks::{
    check_grid, check_noise, check_reach, check_slopes, check_values, checked_sample, overflow,
};
pub use self::differences::{Stencil, probe_reach};
pub use self::engine::Engine;
pub use self::fold::{Fold, Folding, Shape, Step, Steps, Tally, add_jets};
pub use self::forward::{Singly, Wrapper};
pub use self::interval::{Interval, Region};
pub(crate) use self::notes::Notes;
pub use self::outline::Outline;
use self::quad::Quad;
pub use self::series::{FirstOctaves, Series};
pub use self::slab::{Sites, Slab, even_share};
pub use self::space::{ArrayVec, SLACK, aligned_zeros, append, refill, room};
use self::stack::Stack;
pub use self::visit::Visit;
#[cfg(feature = "alloc")]
pub use crate::vocabulary::boxed::{Shareable, Shared};

/// Stands in for a float of a shader, where nothing is recorded.
#[cfg(not(feature = "_record"))]
pub type Recorded<T> = core::marker::PhantomData<T>;

/// The most layers that a fractal hands down at once.
pub const MOST_LAYERS: usize = 32;
