//! The grid path of Perlin and value noise where there are no vectors: short, and light on the stack.

use noise_core::machinery::Slab;
use noise_math::Real;
use noise_math::lanes::{One, one};

use crate::bases::hash::Hash;
use crate::bases::lattice::blend::{Blend, Cell, between_rows, row_coefficients};
use crate::routes::formula::{Formula, Sum};

/// Rows that a column goes down at a time.
const BAND: usize = 16;

/// Fills a slab with the plain sum of the layers.
#[inline(always)]
pub(super) fn fill<T: Real, const D: usize, const SLOPED: bool, H: Hash>(
    sum: &Sum<'_, T, D>,
    slab: &Slab<'_, T, D>,
    out: &mut [T],
) {
    let Slab { axes: [xs, ys, zs], w, strides } = *slab;
    for (index, layer) in sum.layers.iter().enumerate() {
        let setup = Blend::<SLOPED, H>::setup(sum.options, layer);
        let cell = Cell::<One<T>, D, SLOPED, H>::new(setup.lanes(), sum.options.fade);
        for (down, band) in ys.chunks(BAND).enumerate() {
            let mut rows = [(one(T::ZERO), one(T::ZERO), [one(T::ZERO).to_words(); 2]); BAND];
            for (row, &y) in rows.iter_mut().zip(band) {
                let span = cell.span(1, one(y));
                *row = (span.t, span.mix.weights[1], span.lines);
            }
            for (column, &x) in xs.iter().enumerate() {
                let x = cell.span(0, one(x));
                let w = if const { D > 3 } { cell.span(3 % D, one(w)) } else { x };
                for (plane, &z) in zs.iter().enumerate() {
                    let z = if const { D > 2 } { cell.span(2 % D, one(z)) } else { x };
                    let mut place = plane * strides[1] + down * BAND * strides[0] + column;
                    // A lattice row depends only on its hash, and a plain one of y is never 0.
                    let unlike = if const { H::IS_STRONG } { !rows[0].2[0].get() } else { 0 };
                    let (mut hashes, mut sides) = ([unlike; 2], [[one(T::ZERO); 2]; 2]);
                    let mut coefficients = [one(T::ZERO); 4];
                    for &(t, faded, lines) in &rows[..band.len()] {
                        let wanted = [lines[0].get(), lines[1].get()];
                        if (wanted[0] ^ hashes[0]) | (wanted[1] ^ hashes[1]) != 0 {
                            for &line in &lines[usize::from(wanted[0] == hashes[1])..] {
                                sides = [sides[1], cell.row([&x, &z, &w], line)];
                            }
                            hashes = wanted;
                            coefficients = row_coefficients::<_, SLOPED>(sides[0], sides[1]);
                        }
                        let value = between_rows::<_, SLOPED>(coefficients, t, faded).get();
                        out[place] = if index == 0 { value } else { out[place] + value };
                        place = place.wrapping_add(strides[0]);
                    }
                }
            }
        }
    }
}
