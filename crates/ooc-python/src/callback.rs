//! Calls from a long piece of work back into Python.
//!
//! Before Python 3.14, an interpreter that exits ends its daemon threads by unwinding them. That aborts the
//! process if it meets our frames, so such threads are brought out of their callbacks first.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use pyo3::call::PyCallArgs;
use pyo3::exceptions::PySystemExit;
use pyo3::prelude::*;

/// A callback that blocks must not keep the interpreter from exiting.
const PATIENCE: Duration = Duration::from_secs(1);

static EXITING_THREAD: OnceLock<ThreadId> = OnceLock::new();
static UNDER_WAY: AtomicUsize = AtomicUsize::new(0);

pub(crate) fn call_back<'py>(
    function: &Bound<'py, PyAny>,
    arguments: impl PyCallArgs<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    if EXITING_THREAD.get().is_some_and(|exiting| *exiting != thread::current().id()) {
        return Err(PySystemExit::new_err(()));
    }
    UNDER_WAY.fetch_add(1, Ordering::SeqCst);
    let outcome = function.call1(arguments);
    UNDER_WAY.fetch_sub(1, Ordering::SeqCst);
    outcome
}

/// For `atexit`.
#[pyfunction]
pub(crate) fn end_callbacks(py: Python<'_>) {
    EXITING_THREAD.get_or_init(|| thread::current().id());
    let start = Instant::now();
    while UNDER_WAY.load(Ordering::SeqCst) > 0 && start.elapsed() < PATIENCE {
        py.detach(|| thread::sleep(Duration::from_millis(1)));
    }
}
