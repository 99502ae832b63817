//! Removes unfinished files when the process is told to stop, or panics.

use std::io::IsTerminal;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use anyhow::{Context, Result};
use signal_hook::{consts, flag, low_level};

use crate::console;

/// The signals that end a process unless they are caught, other than those for its own faults.
#[cfg(unix)]
const ENDINGS: &[i32] = {
    use consts::*;
    &[SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGVTALRM]
};
#[cfg(not(unix))]
const ENDINGS: &[i32] = &[consts::SIGINT, consts::SIGTERM];

static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
static BLAMED: Mutex<Option<String>> = Mutex::new(None);

/// The files to remove. An interrupt waits while the guard is held.
pub(crate) fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// While this lives, a panic is an ordinary error. It is for decoders, which damaged files can upset.
pub(crate) struct Blame(());

impl Blame {
    pub(crate) fn on(cause: String) -> Self {
        *BLAMED.lock().unwrap_or_else(PoisonError::into_inner) = Some(cause);
        Self(())
    }
}

impl Drop for Blame {
    fn drop(&mut self) {
        *BLAMED.lock().unwrap_or_else(PoisonError::into_inner) = None;
    }
}

/// Starts a thread that acts on a signal whatever the others are doing.
pub(crate) fn watch() -> Result<()> {
    watch_panics();
    let (caught, ignored) = (Arc::new(AtomicUsize::new(0)), ignored_signals());
    for &signal in ENDINGS.iter().filter(|&&signal| ignored >> (signal - 1) & 1 == 0) {
        flag::register_usize(signal, caught.clone(), signal as usize)?;
    }
    // With this caught, passing the limit on file size is an ordinary write error.
    #[cfg(unix)]
    flag::register(consts::SIGXFSZ, Arc::default())?;
    let wait = move || loop {
        match caught.load(Ordering::Relaxed) {
            0 => std::thread::sleep(Duration::from_millis(10)),
            signal => stop(signal as i32),
        }
    };
    std::thread::Builder::new()
        .stack_size(64 << 10)
        .spawn(wait)
        .context("cannot start a thread")?;
    Ok(())
}

/// A bit for each signal that the parent has us ignore, as `nohup` does, from signal 1 up.
fn ignored_signals() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:")).map(str::trim);
    // Other systems do not say. Under `nohup` there is no terminal, so the hang-up is then left alone.
    let guess = || u64::from(!std::io::stderr().is_terminal());
    mask.and_then(|mask| u128::from_str_radix(mask, 16).ok()).map_or_else(guess, |mask| mask as u64)
}

/// A release build does not unwind, so nothing else would clean up.
fn watch_panics() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        // This thread may hold the list already.
        if let Ok(paths) = UNFINISHED.try_lock() {
            remove(&paths);
        }
        if let Some(cause) = BLAMED.try_lock().ok().and_then(|mut cause| cause.take()) {
            let detail = panic.payload_as_str().unwrap_or_default();
            console::note(format_args!("error: {cause}: the decoder gave up ({detail})"));
            std::process::exit(1);
        }
        report(panic);
    }));
}

fn remove(paths: &[PathBuf]) {
    for path in paths {
        let _ = std::fs::remove_file(path);
    }
}

fn stop(signal: i32) -> ! {
    let paths = unfinished();
    remove(&paths);
    console::last_note("error: interrupted");
    // Dying by the signal lets a shell loop that runs us stop too.
    let _ = low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal)
}
