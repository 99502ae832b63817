//! The traits and types that users name.

pub(crate) mod adapters;
#[cfg(feature = "alloc")]
pub(crate) mod boxed;
pub(crate) mod error;
pub(crate) mod grid;
pub(crate) mod layer;
pub(crate) mod noise;
pub(crate) mod prepared;
pub(crate) mod profile;
pub(crate) mod source;
pub(crate) mod tile;
