//! Removes unfinished files when the process is told to stop.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result};

use crate::console;

static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// The files to remove. An interrupt waits while the guard is held.
pub(crate) fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Starts a thread that acts on a signal whatever the others are doing.
#[cfg(unix)]
pub(crate) fn watch() -> Result<()> {
    use signal_hook::consts::*;
    use signal_hook::iterator::Signals;

    // Those that end a process unless they are caught, other than those for its own faults.
    let endings = [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGVTALRM];
    let ignored = ignored_signals();
    let mut signals =
        Signals::new(endings.iter().filter(|&signal| ignored >> (signal - 1) & 1 == 0))?;
    // With this caught, passing the limit on file size is an ordinary write error.
    signal_hook::flag::register(SIGXFSZ, std::sync::Arc::default())?;
    let wait = move || {
        let Some(signal) = signals.forever().next() else { return };
        let _held = abandon();
        // Dying by the signal lets a shell loop that runs us stop too.
        let _ = signal_hook::low_level::emulate_default_handler(signal);
        std::process::exit(128 + signal)
    };
    let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(wait);
    thread.map(drop).context("cannot start a thread")
}

/// Starts a thread that acts on Ctrl-C whatever the others are doing.
#[cfg(windows)]
pub(crate) fn watch() -> Result<()> {
    let stop = || {
        let _held = abandon();
        std::process::exit(130)
    };
    ctrlc::set_handler(stop).context("cannot watch for Ctrl-C")
}

/// A bit for each signal that the parent has us ignore, as `nohup` does, from signal 1 up.
#[cfg(unix)]
fn ignored_signals() -> u64 {
    use std::io::IsTerminal;

    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:")).map(str::trim);
    // Other systems do not say. Under `nohup` there is no terminal, so the hang-up is then left alone.
    let guess = || u64::from(!std::io::stderr().is_terminal());
    mask.and_then(|mask| u128::from_str_radix(mask, 16).ok()).map_or_else(guess, |mask| mask as u64)
}

/// Removes the files. No other is begun while the guard is held.
fn abandon() -> MutexGuard<'static, Vec<PathBuf>> {
    let paths = unfinished();
    for path in paths.iter() {
        let _ = std::fs::remove_file(path);
    }
    console::last_note("error: interrupted");
    paths
}
