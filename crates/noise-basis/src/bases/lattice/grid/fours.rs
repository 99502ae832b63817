//! Picking posts on AVX2, where a pick among four lanes is quicker than one among eight.
//!
//! A block's posts are all stored first, so that no pick waits for one. Each strand then loads the four that it needs.

use noise_math::Real;
use noise_math::lanes::{Lanes, Mask, Simd, Words, one};

use super::STRANDS;
use super::ladder::Strand;
use crate::bases::lattice::blend::Term;
use crate::machinery::formula::unrolled;

const LANES: usize = 8;

/// Value noise has a third as many picks, and would gain nothing.
pub(super) const fn suits<S: Simd, const SLOPED: bool>() -> bool {
    S::PREFERS_FOUR && S::LEN == LANES && SLOPED
}

/// For each strand, the first of its four posts.
pub(super) type Firsts = [u8; STRANDS];

/// The first posts of these strands, if none needs more than four. Their places then count from there.
#[inline(always)]
pub(super) fn narrow<S: Simd>(strands: &mut [Strand<S>]) -> Option<Firsts> {
    let (mut firsts, mut fits) = ([0; STRANDS], Mask::splat(true));
    for (first, strand) in firsts.iter_mut().zip(&*strands) {
        let near = strand.sides[0] & (LANES as u32 - 1);
        let leftmost = one(near.carried().to_array()[0]).to_words().get().min(LANES as u32 - 4);
        fits = fits & (near - Words::splat(leftmost)).lt(Words::splat(3));
        *first = leftmost as u8;
    }
    if !fits.all() {
        return None;
    }
    for (&first, strand) in firsts.iter().zip(strands) {
        let near = strand.sides[0] - Words::splat(first.into());
        strand.sides = [near, near + 1];
    }
    Some(firsts)
}

/// A register of posts: their levels, and their slopes in x and y.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct Stored<T>([[T; LANES]; 3]);

impl<T: Real> Stored<T> {
    #[inline(always)]
    pub(super) fn of<S: Simd<Real = T>>(posts: &Term<S>) -> Self {
        let mut parts = [[T::ZERO; LANES]; 3];
        posts.level.store(&mut parts[0]);
        posts.slopes[0].store(&mut parts[1]);
        posts.slopes[1].store(&mut parts[2]);
        Self(parts)
    }

    #[inline(always)]
    pub(super) fn pick<S: Simd<Real = T>>(&self, first: u8, places: Words<S>) -> Term<S> {
        let (first, mut picked) = (usize::from(first).min(LANES - 4), [places.carried(); 3]);
        unrolled!(part < 3 => {
            let four = self.0[part][first..].first_chunk().expect("four are left");
            picked[part] = Lanes::pick_of_four(*four, places);
        });
        let [level, x, y] = picked;
        Term { level, slopes: [x, y, y, y] }
    }
}
