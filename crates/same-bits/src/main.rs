//! Checks the pinned hashes, or with `--table` prints the table that this machine computes.

use std::process::ExitCode;
use std::thread::Builder;

/// What Windows gives a main thread. Every case must fit, even when it is not optimised.
const STACK: usize = 1 << 20;

fn main() -> ExitCode {
    let wants_table = std::env::args().nth(1).is_some_and(|argument| argument == "--table");
    let work = if wants_table { agreed_table } else { same_bits::check };
    let thread = Builder::new().stack_size(STACK).spawn(work).expect("a thread can start");
    let outcome = thread.join().expect("no case panics");
    match outcome {
        Ok(text) => {
            print!("{text}");
            ExitCode::SUCCESS
        }
        Err(report) => {
            eprint!("{report}");
            ExitCode::FAILURE
        }
    }
}

fn agreed_table() -> Result<String, String> {
    let results = same_bits::compute();
    let table = results.table();
    let faults = results.faults(&table);
    if faults.is_empty() { Ok(table) } else { Err(faults.join("\n") + "\nThe routes disagree.\n") }
}

/// A wasm module cannot print, so `run.mjs` reads this C string. It starts with `+` on success.
#[cfg(target_family = "wasm")]
#[allow(unsafe_code, reason = "no other symbol has this name")]
#[unsafe(no_mangle)]
extern "C" fn same_bits_report() -> *const u8 {
    match same_bits::check() {
        Ok(report) => format!("+{report}\0").leak().as_ptr(),
        Err(report) => format!("-{report}\0").leak().as_ptr(),
    }
}
