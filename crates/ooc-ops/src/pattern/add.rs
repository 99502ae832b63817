//! The loops that add a table to every plane of a field.

use alloc::vec::Vec;

use noise_math::{Real, vectorize};
use num_complex::Complex;

use crate::FieldValue;
use crate::split::{JOB, Shared, Threads};
use crate::value::{Arithmetic, product};

/// Calls `add` on stretches of the values, each with its part of the plane.
pub(super) fn add_plane<V: Send, S: Sync>(
    threads: Threads,
    plane: &[S],
    values: &mut [V],
    add: impl Fn(&mut [V], &[S]) + Shared,
) {
    let size = [values.len() / plane.len(), 1, plane.len()];
    threads.split(JOB, size, values, |piece, values| {
        let samples = &plane[piece.start[2]..][..piece.size[2]];
        values.chunks_mut(samples.len()).for_each(|values| add(values, samples));
    });
}

pub(super) fn add_scaled<T: Real, V: FieldValue<T>>(values: &mut [V], gain: T, samples: &[V]) {
    zip_with(
        values,
        samples,
        #[inline(always)]
        move |value, sample| value.add_scaled(gain, sample),
    );
}

pub(super) fn add_turned<T: Real, V: FieldValue<T>>(
    values: &mut [V],
    gain: Complex<T>,
    samples: &[Complex<T>],
) {
    zip_with(
        values,
        samples,
        #[inline(always)]
        move |value, sample| value.add_complex(product(gain, sample)),
    );
}

/// Adds factor·column + offset to each value, where `terms(row)` gives the factor and the offset.
pub(super) fn add_lines<T: Real, V: FieldValue<T>>(
    threads: Threads,
    [columns, rows]: &[Vec<Complex<T>>; 2],
    values: &mut [V],
    terms: impl Fn(Complex<T>) -> [Complex<T>; 2] + Shared,
) {
    let size = [values.len() / (rows.len() * columns.len()), rows.len(), columns.len()];
    threads.split(JOB, size, values, |piece, values| {
        let columns = &columns[piece.start[2]..][..piece.size[2]];
        let rows = rows[piece.start[1]..][..piece.size[1]].iter().cycle();
        for (values, &row) in values.chunks_mut(columns.len()).zip(rows) {
            let [factor, offset] = terms(row);
            zip_with(
                values,
                columns,
                #[inline(always)]
                move |value, column| value.add_complex(product(factor, column).add_complex(offset)),
            );
        }
    });
}

#[inline(always)]
fn zip_with<V: Copy, S: Copy>(values: &mut [V], samples: &[S], rule: impl Fn(V, S) -> V) {
    vectorize(
        #[inline(always)]
        move || {
            for (value, &sample) in values.iter_mut().zip(samples) {
                *value = rule(*value, sample);
            }
        },
    );
}
