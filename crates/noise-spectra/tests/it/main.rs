//! The estimators on signals with known answers, and the assertions on right and wrong signals.

mod assertions;
mod grain;
mod line;
mod plane;
mod power;
mod scales;
mod signals;
mod spurs;
mod statistics;
