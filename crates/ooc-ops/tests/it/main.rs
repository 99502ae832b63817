//! Each operator against its formula and its spectrum, and the promises that all of them share.

#[cfg(feature = "serde")]
mod checkpoints;
mod clocks;
mod coordinates;
mod formulas;
mod processes;
mod random_fields;
mod refusals;
mod rounding;
mod spectra;
mod splitting;
#[cfg(feature = "serde")]
mod stored;
mod support;
