//! Checks the table of pinned hashes.
#![no_std]
#![no_main]

use embedded_alloc::LlffHeap;
use firmware::{exit, print};

#[global_allocator]
static HEAP: LlffHeap = LlffHeap::empty();

#[cortex_m_rt::entry]
fn main() -> ! {
    // SAFETY: this runs once, before anything is allocated.
    unsafe {
        embedded_alloc::init!(HEAP, 2 << 20);
    }
    let outcome = same_bits::check();
    let (Ok(report) | Err(report)) = &outcome;
    print!("{}", report);
    exit(outcome.is_ok())
}
