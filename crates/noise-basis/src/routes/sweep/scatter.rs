//! Writing out vectors whose lanes hold the columns of several planes.

use noise_math::Real;
use noise_math::lanes::{Lanes, Simd};

use super::WIDEST;

/// Writes a box of columns, rows and planes. Each row is one of the vectors, which lie `step` apart.
#[inline(always)]
pub(crate) fn scatter<S: Simd>(
    vectors: (&[Lanes<S>], usize),
    size: [usize; 3],
    out: &mut [S::Real],
    strides: [usize; 2],
) {
    S::aside(
        #[inline(always)]
        move || match size[0] {
            1 => by_ends::<S, 1>(vectors, size, out, strides),
            2..4 => by_ends::<S, 2>(vectors, size, out, strides),
            4..8 => by_ends::<S, 4>(vectors, size, out, strides),
            8..16 => by_ends::<S, 8>(vectors, size, out, strides),
            _ => by_ends::<S, 16>(vectors, size, out, strides),
        },
    );
}

/// From `N` to `2N` columns are two moves, which may overlap.
#[inline(always)]
fn by_ends<S: Simd, const N: usize>(
    (vectors, step): (&[Lanes<S>], usize),
    [columns, rows, planes]: [usize; 3],
    out: &mut [S::Real],
    strides: [usize; 2],
) {
    /// Rows that are stored before any is read. A part that is not aligned waits for its vector's store.
    const AT_ONCE: usize = 8;
    #[repr(align(64))]
    struct Aligned<T>([[T; WIDEST]; AT_ONCE]);

    if const { N > S::LEN } {
        return;
    }
    let (mut space, rest) = (Aligned([[S::Real::ZERO; WIDEST]; AT_ONCE]), (columns - N) % (N + 1));
    let mut top = 0;
    while top < rows {
        let some = &mut space.0[..AT_ONCE.min(rows - top)];
        for (down, row) in some.iter_mut().enumerate() {
            vectors[(top + down) * step].store(row);
        }
        for plane in 0..planes {
            let (from, mut to) = (plane * columns, plane * strides[1] + top * strides[0]);
            for row in &*some {
                let (values, out) = (&row[from..][..rest + N], &mut out[to..][..rest + N]);
                out[..N].copy_from_slice(&values[..N]);
                out[rest..].copy_from_slice(&values[rest..]);
                to = to.wrapping_add(strides[0]);
            }
        }
        top += AT_ONCE;
    }
}
