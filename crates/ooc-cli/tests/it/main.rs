//! The `ooc` program, run as a user runs it.

mod chains;
mod damage;
#[cfg(unix)]
mod destinations;
mod engines;
mod export;
mod fields;
mod inputs;
mod loops;
mod precision;
mod processes;
mod render;
mod run;
mod samples;
mod sounds;
mod spectrum;
mod support;
mod tables;
mod tiffs;
mod turbulence;
mod worlds;
