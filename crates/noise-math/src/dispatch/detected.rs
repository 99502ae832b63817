//! Dispatch on x86, where the processor is known only at run time.

use core::cell::Cell;

use fearless_simd::Simd;

use super::Level;

std::thread_local! {
    static CEILING: Cell<Level> = const { Cell::new(Level::Avx512) };
}

fn detected() -> Level {
    let machine = fearless_simd::Level::new();
    if machine.as_avx512().is_some() {
        Level::Avx512
    } else if machine.as_avx2().is_some() {
        Level::Avx2
    } else if machine.as_sse4_2().is_some() {
        Level::Sse42
    } else {
        Level::Baseline
    }
}

pub(super) fn current() -> Level {
    detected().min(CEILING.get())
}

pub(super) fn supports(level: Level) -> bool {
    level <= detected()
}

pub(super) fn force<R>(level: Level, work: impl FnOnce() -> R) -> R {
    struct Restore(Level);
    impl Drop for Restore {
        fn drop(&mut self) {
            CEILING.set(self.0);
        }
    }
    let _restore = Restore(CEILING.replace(level));
    work()
}

#[inline(always)]
pub(super) fn run<R>(work: impl FnOnce() -> R) -> R {
    let (machine, ceiling) = (fearless_simd::Level::new(), CEILING.get());
    if let Some(avx512) = machine.as_avx512().filter(|_| ceiling >= Level::Avx512) {
        avx512.vectorize(work)
    } else if let Some(avx2) = machine.as_avx2().filter(|_| ceiling >= Level::Avx2) {
        avx2.vectorize(work)
    } else if let Some(sse42) = machine.as_sse4_2().filter(|_| ceiling >= Level::Sse42) {
        sse42.vectorize(work)
    } else {
        run_baseline(work)
    }
}

/// Kept out of line, so that callers do not pay for its stack frame.
#[inline(never)]
fn run_baseline<R>(work: impl FnOnce() -> R) -> R {
    work()
}
