//! Memory and threads, whose lack is an error and not an abort.

use anyhow::{Context, Result, anyhow};

/// Makes room for exactly `count` more items.
pub(crate) fn reserve<T>(buffer: &mut Vec<T>, count: usize) -> Result<()> {
    let megabytes = (buffer.len() as f64 + count as f64) * size_of::<T>() as f64 / 1e6;
    buffer
        .try_reserve_exact(count)
        .map_err(|_| anyhow!("not enough memory for {megabytes:.0} MB"))?;
    // An allocation that is only a trial must not be optimised away.
    std::hint::black_box(buffer);
    Ok(())
}

/// Makes room for `count` more of an unknown number, with little to spare.
pub(crate) fn grow<T>(buffer: &mut Vec<T>, count: usize) -> Result<()> {
    if buffer.capacity() - buffer.len() >= count {
        return Ok(());
    }
    reserve(buffer, count.max(buffer.len() / 32).max(1 << 12))
}

pub(crate) fn zeroed<T: Clone + Default>(count: usize) -> Result<Vec<T>> {
    let mut buffer = Vec::new();
    reserve(&mut buffer, count)?;
    buffer.resize(count, T::default());
    Ok(buffer)
}

/// Starts one worker per core, or `RAYON_NUM_THREADS` of them. Call it once.
pub(crate) fn start_threads() -> Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().stack_size(8 << 20);
    pool.build_global().context("cannot start the worker threads; try RAYON_NUM_THREADS=1")
}
