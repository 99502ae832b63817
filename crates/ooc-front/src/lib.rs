//! What `ooc` does once for a command: reading the command line, an expression or an operator's
//! options, and writing messages and a plot. No promise covers these types.
//!
//! As a crate of its own it can be left unoptimised, which shortens the build of `ooc`. So whatever runs
//! for each sample is `#[inline]` or generic, and no noise or operator is built here.
#![doc(hidden)]
#![allow(missing_docs, reason = "clap would show a struct's documentation as its command's help")]

pub mod args;
pub mod console;
pub mod expression;
pub mod lookalike;
pub mod lua;
pub mod plot;
pub mod script;

use noise_recipe::internals::suggest;
