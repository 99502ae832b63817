//! Pointwise links over an operand that is sampled on a coarse lattice.
//!
//! Each piece of a slab would sample the lattice on all its faces again. So that operand fills the whole output at
//! once, and only the others are computed in pieces.

use noise_core::machinery::Slab;
use noise_core::{Layer, Real};
use noise_math::array::{empty_slices, from_fn};

use super::drive::{for_each_piece, has_packed_pieces};
use super::sparse::Sampled;
use super::{Outline, Sites};

/// The most samples for which a link that skips by bounds gives up smaller boxes, to leave such an operand whole.
pub(crate) const MOST_UNCUT: usize = 32 * 32 * 32;

/// Whether most of a noise's cost is in a part that is interpolated. No basis gains as much from a grid.
#[inline]
pub(crate) fn is_coarse(outline: Outline) -> bool {
    outline.list_cost / 32 > outline.grid_cost
}

/// Writes a link's values, and says whether it had such an operand. `rule` leaves them in the first operand's slice.
#[inline(never)]
pub(crate) fn write<T: Real, const D: usize, const N: usize>(
    operands: [&dyn Sampled<T, D>; N],
    rule: &dyn Fn([&mut [T]; N]),
    (layer, slab): (&Layer<T, D>, &Slab<'_, T, D>),
    out: &mut [T],
) -> bool {
    let mut outlines: [Outline; N] = from_fn(|index| operands[index].outlined());
    let Some(coarse) = outlines.iter().position(|&outline| is_coarse(outline)) else {
        return false;
    };
    operands[coarse].write_values(layer, &Sites::Slab(*slab), out);
    outlines[coarse] = Outline { axes: outlines[coarse].axes, ..Outline::CONSTANT };
    let spread = outlines.into_iter().fold(Outline::CONSTANT, Outline::beside).spread;
    let is_in_place = coarse == 0 && has_packed_pieces(slab, [N - 1, spread.into()]);
    let buffers = N - usize::from(is_in_place);
    for_each_piece(slab, [buffers, spread.into()], &mut |first, piece, mut scratch| {
        let (out, sites) = (&mut out[first..], Sites::Slab(piece.packed()));
        let mut slices: [&mut [T]; N] = empty_slices();
        for index in usize::from(is_in_place)..N {
            slices[index] = scratch.take();
            if index == coarse {
                pack(&piece, out, slices[index]);
            } else {
                operands[index].write_values(layer, &sites, slices[index]);
            }
        }
        if is_in_place {
            slices[0] = &mut out[..piece.count()];
            rule(slices);
        } else {
            rule(super::slices::reborrow(&mut slices));
            piece.unpack(slices[0], out);
        }
    });
    true
}

/// Copies a piece's values from their places in a grid, and leaves no gaps.
fn pack<T: Real, const D: usize>(piece: &Slab<'_, T, D>, from: &[T], to: &mut [T]) {
    if piece.is_packed() {
        return to.copy_from_slice(&from[..to.len()]);
    }
    let [columns, rows, _] = piece.size();
    for (plane, to) in to.chunks_mut(columns * rows).enumerate() {
        for (row, to) in to.chunks_mut(columns).enumerate() {
            to.copy_from_slice(
                &from[plane * piece.strides[1] + row * piece.strides[0]..][..columns],
            );
        }
    }
}
