//! Long work, without the GIL, and with an ear for Ctrl-C.
//!
//! To listen it returns from `detach`. Attaching from within would panic while the interpreter exits.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::stack::{DEEP, with_stack};

/// Listening takes the GIL, which can mean a wait of 5 ms.
const LISTEN_EVERY: Duration = Duration::from_millis(100);
/// Work on fewer values than this is over before anyone could stop it.
const BRIEF: usize = 1 << 16;

/// Does `count` units of work. `work(done, most)` does from 1 to `most` more, and says how many.
///
/// The first piece is small, and times the rest. No result depends on where the pieces end.
pub(crate) fn in_pieces(
    py: Python<'_>,
    count: usize,
    first: usize,
    mut work: impl FnMut(usize, usize) -> PyResult<usize> + Send,
) -> PyResult<()> {
    let (start, mut done, mut most) = (Instant::now(), 0, first);
    let mut work_a_while = || {
        let listened = Instant::now();
        while done < count && listened.elapsed() <= LISTEN_EVERY {
            done += work(done, most.min(count - done))?;
            let periods = start.elapsed().div_duration_f64(LISTEN_EVERY).max(1e-6);
            most = ((done as f64 / periods) as usize).max(1);
        }
        PyResult::Ok(done < count)
    };
    while py.detach(|| with_stack(DEEP, &mut work_a_while))? {
        py.check_signals()?;
    }
    Ok(())
}

/// Does work on so many values that cannot be cut into pieces. After Ctrl-C it runs out unseen.
pub(crate) fn whole<V: Send + 'static>(
    py: Python<'_>,
    values: usize,
    work: impl FnOnce() -> PyResult<V> + Send + 'static,
) -> PyResult<V> {
    if values < BRIEF {
        return py.detach(|| with_stack(DEEP, work));
    }
    let (sender, mut receiver) = mpsc::channel();
    thread::Builder::new().stack_size(DEEP).spawn(move || sender.send(work()))?;
    loop {
        // A receiver can be sent to another thread, but not shared with one.
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(LISTEN_EVERY)) {
            Ok(outcome) => return outcome,
            Err(RecvTimeoutError::Timeout) => py.check_signals()?,
            Err(lost) => return Err(PyRuntimeError::new_err(lost.to_string())),
        }
    }
}
