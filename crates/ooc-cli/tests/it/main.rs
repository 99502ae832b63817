//! The `ooc` program, run as a user runs it.

mod spectrum;
mod support;
mod turbulence;
