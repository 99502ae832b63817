//! The loops that take a [`Formula`](formula::Formula) over a point, a list or a grid.

pub(crate) mod batch;
pub(crate) mod bounds;
pub(crate) mod formula;
pub(crate) mod patch;
pub(crate) mod point;
#[cfg(feature = "_record")]
pub(crate) mod recording;
mod series;
pub(crate) mod sweep;
pub(crate) mod widths;
