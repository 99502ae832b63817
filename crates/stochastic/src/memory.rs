//! Buffers whose size a user chooses, so that too large a one is an error and not an abort.

use alloc::vec::Vec;

use noise_math::ParameterError;
use noise_math::check::Checked;

/// `count` copies of `value`.
pub(crate) fn filled<V: Clone>(count: usize, value: V) -> Checked<Vec<V>> {
    let mut buffer = Vec::new();
    buffer.try_reserve_exact(count).map_err(|_| {
        let bytes = count as f64 * size_of::<V>() as f64;
        ParameterError::new("the number of bytes needed", bytes, "few enough to fit in memory")
    })?;
    buffer.resize(count, value);
    Ok(buffer)
}
