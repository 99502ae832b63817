//! What a script of `ooc run` passes to its calls.

pub(crate) mod options;
pub(crate) mod read;
