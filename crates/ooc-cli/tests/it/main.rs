//! The `ooc` program, run as a user runs it.

mod chains;
#[cfg(unix)]
mod destinations;
mod render;
mod run;
mod spectrum;
mod support;
mod turbulence;
