//! Messages and progress. Unlike `println!`, nothing here panics on a closed pipe.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that ends sooner than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);

/// The bar that is on the screen.
static SHOWN: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn shown() -> MutexGuard<'static, Option<ProgressBar>> {
    SHOWN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes any bar off the screen while `write` runs.
fn above_bar<R>(write: impl FnOnce() -> R) -> R {
    let bar = shown().clone();
    match bar {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

/// Writes a line to standard output.
pub(crate) fn print_line(line: &[u8]) -> Result<()> {
    let mut stdout = io::stdout().lock();
    let written = above_bar(|| stdout.write_all(line).and_then(|()| stdout.write_all(b"\n")));
    written.context("cannot write to standard output")
}

/// Writes a line to standard error, if that is still open.
pub(crate) fn note(message: impl Display) {
    let _ = above_bar(|| writeln!(io::stderr(), "{message}"));
}

/// As [`note`], but below any bar, which another thread may be holding for good.
pub(crate) fn last_note(message: impl Display) {
    let gap = if shown().is_some() { "\n" } else { "" };
    let _ = writeln!(io::stderr(), "{gap}{message}");
}

pub(crate) fn warn(message: impl Display) {
    note(format_args!("warning: {message}"));
}

/// A bar on standard error that shows at a terminal once work proves long, and goes when dropped.
#[derive(Debug)]
pub(crate) struct Progress {
    bar: ProgressBar,
    hidden_since: Option<Instant>,
}

impl Progress {
    pub(crate) fn new(label: &'static str, total: u64) -> Self {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}% {eta:>3} left");
        let bar = ProgressBar::with_draw_target(Some(total), ProgressDrawTarget::hidden())
            .with_style(style.expect("the template is valid"))
            .with_message(label);
        Self { bar, hidden_since: Some(Instant::now()) }
    }

    pub(crate) fn advance(&mut self, amount: u64) {
        if self.hidden_since.take_if(|start| start.elapsed() > PATIENCE).is_some() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
            *shown() = Some(self.bar.clone()).filter(|bar| !bar.is_hidden());
        }
        self.bar.inc(amount);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        *shown() = None;
        self.bar.finish_and_clear();
    }
}
