//! The built-in noises. Each is a [`Formula`](crate::routes::formula::Formula), written once over lanes.

pub(crate) mod cosine;
pub(crate) mod cubic;
pub(crate) mod hash;
pub(crate) mod lattice;
mod options;
pub(crate) mod plain;
// Unit tests would compile it all again.
pub(crate) mod precompiled;
pub(crate) mod simplex;
mod statistics;
pub(crate) mod worley;

pub(crate) use self::options::Options;
