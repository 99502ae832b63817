//! The spacing by brute force, the law by `noise-spectra`, and the same points from any box.

mod boxes;
mod law;
mod thinning;

const ALARM: noise_spectra::FalseAlarm = noise_spectra::FalseAlarm::new(1e-6);
