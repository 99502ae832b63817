//! Runs every basis, link, process and operator, and holds the results to the hashes in `pins.txt`.
//!
//! It needs only `alloc`, so the same code runs on every target. See `docs/targets.md`.
#![no_std]

extern crate alloc;

mod bases;
mod fields;
mod integers;
mod links;
mod maths;
mod operators;
mod paths;
mod processes;
mod results;
mod routes;
mod scatters;

use alloc::string::String;
use core::fmt::Write;

use noise_math::{Level, Real};

pub use results::Results;

/// The pinned hashes: a line for each case, with its `f32` hash, its `f64` hash and its name.
pub const PINS: &str = include_str!("../pins.txt");

/// Runs every case in both floats, at the current SIMD level.
pub fn compute() -> Results {
    fn cases<T: Real>(results: &mut Results) {
        maths::cases::<T>(results);
        bases::cases::<T>(results);
        scatters::cases::<T>(results);
        links::cases::<T>(results);
        processes::cases::<T>(results);
        operators::cases::<T>(results);
        paths::cases::<T>(results)
            .and_then(|()| fields::cases::<T>(results))
            .expect("valid settings");
    }
    let mut results = Results::default();
    cases::<f32>(&mut results);
    cases::<f64>(&mut results);
    integers::cases(&mut results);
    results
}

/// Compares every SIMD level of this machine with [`PINS`].
///
/// # Errors
/// If any hash differs. Either way the text is a report, which ends each level with its count.
pub fn check() -> Result<String, String> {
    let (mut report, mut passed) = (String::new(), true);
    for level in Level::available() {
        let results = level.force(compute).expect("the level is available");
        let faults = results.faults(PINS);
        passed &= faults.is_empty();
        for fault in &faults {
            let _ = writeln!(report, "{fault}");
        }
        let _ = writeln!(report, "{level:?}: {} hashes, {} faults", results.count(), faults.len());
    }
    if passed { Ok(report) } else { Err(report) }
}
