//! What a script of `ooc run` passes to its calls.

pub mod options;
pub mod read;
