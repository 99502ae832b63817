//! Finding the lattice rows of a block. Many are found at a time, since they do not wait for each other.
//!
//! A *node* is what is left of a lattice line of x, on one lattice row and plane, once z and w are blended.
//! Where cells are wide there are fewer nodes than columns. So a register of nodes is blended once,
//! and the columns of several column vectors pick theirs.

use noise_core::machinery::ArrayVec;
use noise_math::lanes::{Lanes, Simd, Words};

use super::band::Segment;
use super::strip::{Strip, divided, whole};
use super::{KEPT, KEPT_VECTORS, Lattices, VECTORS};
use crate::bases::hash::Hash;
use crate::bases::lattice::blend::{Cell, Mix, Row, Span, Term};

/// Where a strip lies in each layer's lattice, beyond the plane.
pub(super) struct RowFinder<'a, S: Simd> {
    /// For one layer after another, each column vector of a full block.
    pub(super) vectors: &'a mut ArrayVec<ColumnVector<S>, KEPT_VECTORS>,
    pub(super) sharing: &'a mut ArrayVec<Sharing, KEPT>,
    /// For each layer, the span of z on each plane of a stack.
    pub(super) depths: &'a mut ArrayVec<Span<S>, KEPT>,
}

/// How the column vectors of one layer come by their nodes.
#[derive(Clone, Copy)]
pub(super) struct Sharing {
    /// Where the layer's column vectors begin.
    first: usize,
    /// How many share their nodes: a power of two, or 0 if no nodes fit.
    count: usize,
}

/// A column vector in one layer's lattice.
#[derive(Clone, Copy)]
pub(super) struct ColumnVector<S: Simd> {
    /// How x is blended.
    mix: Mix<S>,
    /// The lines on both sides of each column: their hashes, or their places among the nodes.
    sides: [Words<S>; 2],
    /// The hashes of the nodes' lines, if this is the first column vector that shares them.
    nodes: Words<S>,
    /// The plane of each of those nodes, or else of each column.
    planes: Words<S>,
}

impl<S: Simd<Part = S>> RowFinder<'_, S> {
    #[inline(always)]
    pub(super) fn place_vectors<const D: usize, const SLOPED: bool, H: Hash>(
        &mut self,
        lattices: &Lattices<'_, S, D, SLOPED, H>,
        strip: &Strip,
        xs: &[S::Real],
    ) {
        self.vectors.clear();
        self.sharing.clear();
        let ([mut columns, mut planes, mut cells], vectors) =
            ([[Lanes::number(0.0); VECTORS]; 3], strip.vectors.min(VECTORS));
        for vector in 0..vectors {
            [columns[vector], planes[vector]] = strip.lanes::<S>(vector, xs);
        }
        let mut sharing = if S::PICKS { VECTORS } else { 0 };
        for layer in 0..lattices.setups.len() {
            let (cell, first) = (lattices.cell(layer), self.vectors.len());
            for vector in 0..vectors {
                let (x, planes) = (cell.span(0, columns[vector]), planes[vector].biased_index());
                cells[vector] = x.cell;
                self.vectors.push(ColumnVector {
                    mix: x.mix,
                    sides: x.lines,
                    nodes: planes,
                    planes,
                });
            }
            // Later layers are mostly finer, so each starts from what served the last.
            while const { S::PICKS }
                && sharing > 0
                && !share_nodes(
                    &cell,
                    (strip, sharing),
                    [&cells, &planes],
                    &mut self.vectors[first..],
                )
            {
                sharing /= 2;
            }
            self.sharing.push(Sharing { first, count: sharing });
        }
    }

    #[inline(always)]
    pub(super) fn place_planes<const D: usize, const SLOPED: bool, H: Hash>(
        &mut self,
        lattices: &Lattices<'_, S, D, SLOPED, H>,
        zs: Lanes<S>,
    ) {
        self.depths.clear();
        for layer in 0..lattices.setups.len() {
            self.depths.push(lattices.cell(layer).span(2 % D, zs));
        }
    }

    /// Finds the lattice rows of some segments, for a block of so many column vectors that begins at this plane of the stack.
    #[inline(always)]
    pub(super) fn climb<const D: usize, const SLOPED: bool, H: Hash>(
        &self,
        lattices: &Lattices<'_, S, D, SLOPED, H>,
        (segments, hashes): (&[Segment<S::Real>], &[u32]),
        (vectors, plane): (usize, usize),
        w: S::Real,
        lattice_rows: &mut [Row<S>],
    ) {
        let (mut held, any) = (0, Lanes::number(0.0));
        let unused = Span::of_row([any.to_words(); 2], Mix { weights: [any; 2], levers: [any; 2] });
        for segment in segments {
            let layer = usize::from(segment.layer);
            let (cell, hashes) = (lattices.cell(layer), segment.hashes(hashes));
            let Sharing { first, count: sharing } = self.sharing[layer];
            let w = if const { D > 3 } { cell.span(3 % D, Lanes::splat(w)) } else { unused };
            let (all, mut start) = (&self.vectors[first..][..vectors], 0);
            while start < vectors {
                let (leader, mut place) = (&all[start], held + start);
                let z = picked(&self.depths[layer], leader.planes + plane as u32);
                if const { S::PICKS } && sharing > 0 {
                    let (group, nodes) = (&all[start..vectors.min(start + sharing)], leader.nodes);
                    for &hash in hashes {
                        let terms = cell.node([&z, &w], nodes, Words::splat(hash));
                        for (lattice_row, vector) in
                            lattice_rows[place..][..group.len()].iter_mut().zip(group)
                        {
                            let (near, far) =
                                (pick(&terms, vector.sides[0]), pick(&terms, vector.sides[1]));
                            *lattice_row =
                                Cell::<S, D, SLOPED, H>::across_x(&vector.mix, near, far);
                        }
                        place += vectors;
                    }
                    start += sharing;
                } else {
                    let x = Span::of_row(leader.sides, leader.mix);
                    for &hash in hashes {
                        lattice_rows[place] = cell.row([&x, &z, &w], Words::splat(hash));
                        place += vectors;
                    }
                    start += 1;
                }
            }
            held += hashes.len() * vectors;
        }
    }
}

/// As [`RowFinder::climb`], in the plane, where a node is only a hash and costs no more than picking it would.
#[inline(always)]
pub(super) fn climb_plane<S: Simd<Part = S>, const D: usize, const SLOPED: bool, H: Hash>(
    lattices: &Lattices<'_, S, D, SLOPED, H>,
    (segments, hashes): (&[Segment<S::Real>], &[u32]),
    strip: &Strip,
    xs: &[S::Real],
    lattice_rows: &mut [Row<S>],
) {
    let (mut held, vectors) = (0, strip.vectors.min(VECTORS));
    let mut columns = [Lanes::number(0.0); VECTORS];
    for vector in 0..vectors {
        columns[vector] = Lanes::load_some(&xs[strip.lefts[vector]..]);
    }
    for segment in segments {
        let (cell, hashes) = (lattices.cell(segment.layer.into()), segment.hashes(hashes));
        for vector in 0..vectors {
            let (x, mut place) = (cell.span(0, columns[vector]), held + vector);
            for &hash in hashes {
                lattice_rows[place] = cell.row([&x; 3], Words::splat(hash));
                place += vectors;
            }
        }
        held += hashes.len() * vectors;
    }
}

/// Gives a register of nodes to each group of so many column vectors, and says whether they fit. It is given
/// the cell and the plane of each column. The lanes are some lines of x in a row, for one plane after another.
#[inline(always)]
fn share_nodes<S: Simd<Part = S>, const D: usize, const SLOPED: bool, H: Hash>(
    cell: &Cell<'_, S, D, SLOPED, H>,
    (strip, sharing): (&Strip, usize),
    [cells, planes]: [&[Lanes<S>; VECTORS]; 2],
    vectors: &mut [ColumnVector<S>],
) -> bool {
    let ([mut places, mut node_planes], mut start) = ([[Words::splat(0); VECTORS]; 2], 0);
    while start < vectors.len().min(VECTORS) {
        let (end, nearest) = (vectors.len().min(VECTORS).min(start + sharing), strip.behind[start]);
        let each =
            usize::from(S::LEN as u8 / (strip.behind[end - 1] + strip.depth - nearest) as u8);
        let leftmost = Lanes::pick(cells[start], Words::splat(0));
        for vector in start..end {
            let further = cells[vector] - leftmost;
            let fits = Lanes::number(0.0).le(further) & further.lt(whole(each - 1));
            if !(fits & cell.octave.neighbours_agree(0, cells[vector])).all() {
                return false;
            }
            places[vector] =
                (further + (planes[vector] - whole(nearest)) * whole(each)).biased_index();
        }
        let [plane, further] = divided::<S>(each);
        [vectors[start].nodes] =
            cell.octave.lines::<H, 1>(0, leftmost + further, [cell.octave.hop(0, 0)]);
        (node_planes[start], start) = ((plane + whole(nearest)).biased_index(), end);
    }
    for (vector, (&near, &planes)) in vectors.iter_mut().zip(places.iter().zip(&node_planes)) {
        (vector.sides, vector.planes) = ([near, near + 1], planes);
    }
    true
}

#[inline(always)]
fn pick<S: Simd<Part = S>>(terms: &Term<S>, places: Words<S>) -> Term<S> {
    let (x, y) = (Lanes::pick(terms.slopes[0], places), Lanes::pick(terms.slopes[1], places));
    Term { level: Lanes::pick(terms.level, places), slopes: [x, y, y, y] }
}

#[inline(always)]
fn picked<S: Simd<Part = S>>(spans: &Span<S>, places: Words<S>) -> Span<S> {
    let Mix { weights, levers } = spans.mix;
    let weights = [Lanes::pick(weights[0], places), Lanes::pick(weights[1], places)];
    let levers = [Lanes::pick(levers[0], places), Lanes::pick(levers[1], places)];
    let lines = [Words::pick(spans.lines[0], places), Words::pick(spans.lines[1], places)];
    Span::of_row(lines, Mix { weights, levers })
}
