//! Finding the rungs of a block. Many are found at a time, since they do not wait for each other.
//!
//! A *post* is what is left of a lattice line of x, on one rung and plane, once z and w are blended.
//! Where cells are wide there are fewer posts than columns. So a register of posts is blended once,
//! and the columns of several strands pick theirs.

use noise_math::lanes::{Lanes, Simd, Words};

use super::strip::{Strip, divided, whole};
use super::survey::Flight;
use super::{KEPT, KEPT_STRANDS, Lattices, STRANDS};
use crate::bases::hash::Hash;
use crate::bases::lattice::blend::{Cell, Mix, Row, Span, Term};
use crate::machinery::ArrayVec;

/// Where a strip lies in each layer's lattice, beyond the plane.
pub(super) struct Ladder<'a, S: Simd> {
    /// For one layer after another, each strand of a full block.
    pub(super) strands: &'a mut ArrayVec<Strand<S>, KEPT_STRANDS>,
    pub(super) sharing: &'a mut ArrayVec<Sharing, KEPT>,
    /// For each layer, the span of z on each plane of a stack.
    pub(super) depths: &'a mut ArrayVec<Span<S>, KEPT>,
}

/// How the strands of one layer come by their posts.
#[derive(Clone, Copy)]
pub(super) struct Sharing {
    /// Where the layer's strands begin.
    first: usize,
    /// How many share their posts: a power of two, or 0 if no posts fit.
    count: usize,
}

/// A strand in one layer's lattice.
#[derive(Clone, Copy)]
pub(super) struct Strand<S: Simd> {
    /// How x is blended.
    mix: Mix<S>,
    /// The lines on both sides of each column: their hashes, or their places among the posts.
    sides: [Words<S>; 2],
    /// The hashes of the posts' lines, if this is the first strand that shares them.
    posts: Words<S>,
    /// The plane of each of those posts, or else of each column.
    planes: Words<S>,
}

impl<S: Simd<Part = S>> Ladder<'_, S> {
    #[inline(always)]
    pub(super) fn place_strands<const D: usize, const SLOPED: bool, H: Hash>(
        &mut self,
        lattices: &Lattices<'_, S, D, SLOPED, H>,
        strip: &Strip,
        xs: &[S::Real],
    ) {
        self.strands.clear();
        self.sharing.clear();
        let ([mut columns, mut planes, mut cells], strands) =
            ([[Lanes::number(0.0); STRANDS]; 3], strip.strands.min(STRANDS));
        for strand in 0..strands {
            [columns[strand], planes[strand]] = strip.lanes::<S>(strand, xs);
        }
        let mut sharing = if S::PICKS { STRANDS } else { 0 };
        for layer in 0..lattices.setups.len() {
            let (cell, first) = (lattices.cell(layer), self.strands.len());
            for strand in 0..strands {
                let (x, planes) = (cell.span(0, columns[strand]), planes[strand].biased_index());
                cells[strand] = x.cell;
                self.strands.push(Strand { mix: x.mix, sides: x.lines, posts: planes, planes });
            }
            // Later layers are mostly finer, so each starts from what served the last.
            while const { S::PICKS }
                && sharing > 0
                && !share_posts(
                    &cell,
                    (strip, sharing),
                    [&cells, &planes],
                    &mut self.strands[first..],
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

    /// Finds the rungs of some flights, for a block of so many strands that begins at this plane of the stack.
    #[inline(always)]
    pub(super) fn climb<const D: usize, const SLOPED: bool, H: Hash>(
        &self,
        lattices: &Lattices<'_, S, D, SLOPED, H>,
        (flights, hashes): (&[Flight<S::Real>], &[u32]),
        (strands, plane): (usize, usize),
        w: S::Real,
        rungs: &mut [Row<S>],
    ) {
        let (mut held, any) = (0, Lanes::number(0.0));
        let unused =
            Span::of_rung([any.to_words(); 2], Mix { weights: [any; 2], levers: [any; 2] });
        for flight in flights {
            let layer = usize::from(flight.layer);
            let (cell, hashes) = (lattices.cell(layer), flight.hashes(hashes));
            let Sharing { first, count: sharing } = self.sharing[layer];
            let w = if const { D > 3 } { cell.span(3 % D, Lanes::splat(w)) } else { unused };
            let (all, mut start) = (&self.strands[first..][..strands], 0);
            while start < strands {
                let (leader, mut place) = (&all[start], held + start);
                let z = picked(&self.depths[layer], leader.planes + plane as u32);
                if const { S::PICKS } && sharing > 0 {
                    let (group, posts) = (&all[start..strands.min(start + sharing)], leader.posts);
                    for &hash in hashes {
                        let terms = cell.post([&z, &w], posts, Words::splat(hash));
                        for (rung, strand) in rungs[place..][..group.len()].iter_mut().zip(group) {
                            let (near, far) =
                                (pick(&terms, strand.sides[0]), pick(&terms, strand.sides[1]));
                            *rung = Cell::<S, D, SLOPED, H>::across_x(&strand.mix, near, far);
                        }
                        place += strands;
                    }
                    start += sharing;
                } else {
                    let x = Span::of_rung(leader.sides, leader.mix);
                    for &hash in hashes {
                        rungs[place] = cell.row([&x, &z, &w], Words::splat(hash));
                        place += strands;
                    }
                    start += 1;
                }
            }
            held += hashes.len() * strands;
        }
    }
}

/// As [`Ladder::climb`], in the plane, where a post is only a hash and costs no more than picking it would.
#[inline(always)]
pub(super) fn climb_plane<S: Simd<Part = S>, const D: usize, const SLOPED: bool, H: Hash>(
    lattices: &Lattices<'_, S, D, SLOPED, H>,
    (flights, hashes): (&[Flight<S::Real>], &[u32]),
    strip: &Strip,
    xs: &[S::Real],
    rungs: &mut [Row<S>],
) {
    let (mut held, strands) = (0, strip.strands.min(STRANDS));
    let mut columns = [Lanes::number(0.0); STRANDS];
    for strand in 0..strands {
        columns[strand] = Lanes::load_some(&xs[strip.lefts[strand]..]);
    }
    for flight in flights {
        let (cell, hashes) = (lattices.cell(flight.layer.into()), flight.hashes(hashes));
        for strand in 0..strands {
            let (x, mut place) = (cell.span(0, columns[strand]), held + strand);
            for &hash in hashes {
                rungs[place] = cell.row([&x; 3], Words::splat(hash));
                place += strands;
            }
        }
        held += hashes.len() * strands;
    }
}

/// Gives a register of posts to each group of so many strands, and says whether they fit. It is given
/// the cell and the plane of each column. The lanes are some lines of x in a row, for one plane after another.
#[inline(always)]
fn share_posts<S: Simd<Part = S>, const D: usize, const SLOPED: bool, H: Hash>(
    cell: &Cell<'_, S, D, SLOPED, H>,
    (strip, sharing): (&Strip, usize),
    [cells, planes]: [&[Lanes<S>; STRANDS]; 2],
    strands: &mut [Strand<S>],
) -> bool {
    let ([mut places, mut post_planes], mut start) = ([[Words::splat(0); STRANDS]; 2], 0);
    while start < strands.len().min(STRANDS) {
        let (end, nearest) = (strands.len().min(STRANDS).min(start + sharing), strip.behind[start]);
        let each =
            usize::from(S::LEN as u8 / (strip.behind[end - 1] + strip.depth - nearest) as u8);
        let leftmost = Lanes::pick(cells[start], Words::splat(0));
        for strand in start..end {
            let further = cells[strand] - leftmost;
            let fits = Lanes::number(0.0).le(further) & further.lt(whole(each - 1));
            if !(fits & cell.octave.neighbours_agree(0, cells[strand])).all() {
                return false;
            }
            places[strand] =
                (further + (planes[strand] - whole(nearest)) * whole(each)).biased_index();
        }
        let [plane, further] = divided::<S>(each);
        [strands[start].posts] =
            cell.octave.lines::<H, 1>(0, leftmost + further, [cell.octave.hop(0, 0)]);
        (post_planes[start], start) = ((plane + whole(nearest)).biased_index(), end);
    }
    for (strand, (&near, &planes)) in strands.iter_mut().zip(places.iter().zip(&post_planes)) {
        (strand.sides, strand.planes) = ([near, near + 1], planes);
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
    Span::of_rung(lines, Mix { weights, levers })
}
