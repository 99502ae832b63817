//! Removes unfinished files when the process is told to stop, or panics.

use std::io::IsTerminal;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use anyhow::{Context, Result};
use signal_hook::{consts, flag, low_level};

use crate::console;

static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// The files to remove. An interrupt waits while the guard is held.
pub(crate) fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Starts a thread that acts on a signal whatever the others are doing.
pub(crate) fn watch() -> Result<()> {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        // A release build does not unwind. This thread may hold the list already.
        if let Ok(paths) = UNFINISHED.try_lock() {
            remove(&paths);
        }
        report(panic);
    }));
    let caught = Arc::new(AtomicUsize::new(0));
    let catch = |signal: i32| flag::register_usize(signal, caught.clone(), signal as usize);
    catch(consts::SIGINT)?;
    catch(consts::SIGTERM)?;
    #[cfg(unix)]
    {
        // Under `nohup` there is no terminal, and a hang-up must stay ignored.
        if std::io::stderr().is_terminal() {
            catch(consts::SIGHUP)?;
        }
        // With this caught, passing the limit on file size is an ordinary write error.
        flag::register(consts::SIGXFSZ, Arc::default())?;
    }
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

fn remove(paths: &[PathBuf]) {
    for path in paths {
        let _ = std::fs::remove_file(path);
    }
}

fn stop(signal: i32) -> ! {
    let paths = unfinished();
    remove(&paths);
    console::note("error: interrupted");
    // Dying by the signal lets a shell loop that runs us stop too.
    let _ = low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal)
}
