//! The grid path of Perlin and value noise.
//!
//! Between two lattice rows, each column's noise is a short polynomial in the row's place there. So a
//! layer finds four coefficients for each run of rows, and then takes six operations a sample.

use core::marker::PhantomData;

use noise_math::Real;
use noise_math::lanes::{self, Job, Lanes, Pair, Simd, Words};

use super::blend::{Blend, Cell, Mix, Row, Span, Term};
use super::ladder::Ladder;
use super::survey::Survey;
use super::{Fade, columns};
use crate::bases::hash::{self, Hash};
use crate::machinery::formula::{Setup, Sum};
use crate::machinery::sweep::{Block, Changed, Descent, KEPT, Sums, sweep};
use crate::machinery::widths::{HAS_SWEEP, IS_LEAN, has_sse2, is_common, is_left_out, pairs};
use crate::machinery::{ArrayVec, Shape, Slab, batch};

#[inline(always)]
pub(super) fn fill<T: Real, const D: usize, const SLOPED: bool, H: Hash>(
    sum: &Sum<'_, T, D>,
    slab: &Slab<'_, T, D>,
    out: &mut [T],
) {
    let [width, _, planes] = slab.size();
    if const { is_left_out::<T, D>() || D == 1 } {
        batch::over_slab::<Blend<SLOPED, H>, T, D>(sum, slab, out);
    } else if const { !HAS_SWEEP } {
        columns::fill::<T, D, SLOPED, H>(sum, slab, out);
    } else if width * planes < 3 {
        // So few columns would leave most lanes empty.
        batch::over_slab::<Blend<SLOPED, H>, T, D>(sum, slab, out);
    } else {
        lanes::run_fusing_if(
            sum.may_fuse::<Blend<SLOPED, H>>(),
            Fill::<T, D, SLOPED, H> { sum, slab, out, hash: PhantomData },
        );
    }
}

struct Fill<'a, T, const D: usize, const SLOPED: bool, H> {
    sum: &'a Sum<'a, T, D>,
    slab: &'a Slab<'a, T, D>,
    out: &'a mut [T],
    hash: PhantomData<H>,
}

impl<T: Real, const D: usize, const SLOPED: bool, H: Hash> Job<T> for Fill<'_, T, D, SLOPED, H> {
    type Output = ();
    const AVX512: bool = is_common::<T, D, false>();
    const SSE2: bool = Self::AVX512 && has_sse2::<T, D>();

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) {
        let Self { sum, slab, out, .. } = self;
        if const { S::LEN == 1 } {
            if const { !IS_LEAN } && sum.fold.shape == Shape::Plain {
                columns::fill::<T, D, SLOPED, H>(sum, slab, out);
            } else {
                batch::over_slab::<Blend<SLOPED, H>, T, D>(sum, slab, out);
            }
        } else if const { !pairs::<S>() || D > 3 } {
            fill_on::<S, D, SLOPED, H>(sum, slab, out);
        } else if const { D > 2 || S::LEN < 16 } {
            fill_on::<Pair<S>, D, SLOPED, H>(sum, slab, out);
        } else {
            // A plane has no further columns to fill the last pair of wide registers with.
            let [xs, ys, zs] = slab.axes;
            let rest = xs.len() % (2 * S::LEN);
            let wide = xs.len() - if rest <= S::LEN { rest } else { 0 };
            if wide > 0 {
                fill_on::<Pair<S>, D, SLOPED, H>(
                    sum,
                    &Slab { axes: [&xs[..wide], ys, zs], ..*slab },
                    out,
                );
            }
            if wide < xs.len() {
                let left = xs.len().saturating_sub(S::LEN);
                let slab = Slab { axes: [&xs[left..], ys, zs], ..*slab };
                S::apart(
                    #[inline(always)]
                    || fill_on::<S, D, SLOPED, H>(sum, &slab, &mut out[left..]),
                );
            }
        }
    }
}

struct Rows<'a, S: Simd, const SLOPED: bool, H> {
    fade: Fade,
    ladder: Ladder<'a, S>,
    /// Beyond the plane, for each layer: the span of x, the posts if they fit, and the span of each plane's z.
    xs: &'a mut ArrayVec<(Span<S>, Option<Posts<S>>), KEPT>,
    zs: &'a mut ArrayVec<Span<S::Part>, KEPT>,
    hash: PhantomData<H>,
}

#[inline(always)]
fn fill_on<S: Simd, const D: usize, const SLOPED: bool, H: Hash>(
    sum: &Sum<'_, S::Real, D>,
    slab: &Slab<'_, S::Real, D>,
    out: &mut [S::Real],
) {
    let places = [&mut ArrayVec::new(), &mut ArrayVec::new()];
    let (runs, hashes) = (&mut ArrayVec::new(), &mut ArrayVec::new());
    let survey = Survey { places, runs, hashes, firsts: [[0; 3]; KEPT + 1] };
    let (rungs, xs, zs) = (&mut ArrayVec::new(), &mut ArrayVec::new(), &mut ArrayVec::new());
    let (fade, ladder) = (sum.options.fade, Ladder::new(survey, rungs));
    sweep(&mut Rows::<S, SLOPED, H> { fade, ladder, xs, zs, hash: PhantomData }, sum, slab, out);
}

/// The posts of a block, one to a lane: for each of its planes, some lattice lines of x in a row.
///
/// Where cells are wide there are fewer posts than columns. So z and w are blended once for each
/// post, and the columns pick theirs.
#[derive(Clone, Copy)]
struct Posts<S: Simd> {
    lines: Words<S::Part>,
    planes: Lanes<S::Part>,
    /// Each column's near and far post.
    places: [Words<S>; 2],
}

impl<S: Simd, const D: usize, const SLOPED: bool, H: Hash> Descent<S, D>
    for Rows<'_, S, SLOPED, H>
{
    type Formula = Blend<SLOPED, H>;
    const REPEATS: bool = true;

    #[inline(always)]
    fn descend(
        &mut self,
        (setup, place): (&Setup<S::Real, D>, usize),
        block: &Block<'_, S>,
        changed: Changed,
        sums: &mut Sums<'_, S>,
    ) {
        let cell = Cell::<S, D, SLOPED, H>::new(setup.lanes(), self.fade);
        let part = Cell::<S::Part, D, SLOPED, H>::new(setup.lanes(), self.fade);
        if changed.ys {
            self.ladder.survey.list(place, &part, (block.ys, block.rows));
        }
        if const { D == 2 } {
            let x = cell.span(0, block.xs);
            // A plain hash costs less than picking it would.
            if const { H::IS_STRONG && S::PICKS }
                && let Some(Posts { lines, places, .. }) = Posts::find(&part, &x, block)
            {
                let (mix, any) = (x.mix, part.span(0, block.xs.part(0)));
                return self.ladder.descend::<SLOPED, _>(
                    (place, 1),
                    sums,
                    |_| (),
                    #[inline(always)]
                    |(), y| {
                        picked_row::<S, D, SLOPED, H>(
                            &mix,
                            &part.post([&any; 2], lines, y.carried().part(0).to_words()),
                            places,
                        )
                    },
                );
            }
            return self.ladder.descend::<SLOPED, _>(
                (place, 1),
                sums,
                |_| (),
                #[inline(always)]
                |(), y| cell.row([&x; 3], y),
            );
        }
        if changed.xs {
            let x = cell.span(0, block.xs);
            self.xs.truncate(place);
            self.xs
                .push((x, if const { S::PICKS } { Posts::find(&part, &x, block) } else { None }));
        }
        if changed.zs {
            self.zs.truncate(place);
            self.zs.push(part.span(2 % D, block.zs));
        }
        let ((x, posts), zs) = (&self.xs[place], &self.zs[place]);
        let w = if const { D > 3 } { cell.span(3 % D, Lanes::splat(block.w)) } else { *x };
        let post_w =
            if const { D > 3 && S::PICKS } { part.span(3 % D, Lanes::splat(block.w)) } else { *zs };
        // Each way has a loop of its own, which keeps its tables in registers.
        if const { S::PICKS }
            && let Some(posts) = *posts
        {
            let mix = x.mix;
            self.ladder.descend::<SLOPED, _>(
                (place, block.repeats),
                sums,
                #[inline(always)]
                |repeat| picked(zs, block.places(posts.planes, repeat)),
                #[inline(always)]
                |z, y| {
                    let terms =
                        part.post([z, &post_w], posts.lines, y.carried().part(0).to_words());
                    picked_row::<S, D, SLOPED, H>(&mix, &terms, posts.places)
                },
            );
        } else {
            self.ladder.descend::<SLOPED, _>(
                (place, block.repeats),
                sums,
                #[inline(always)]
                |repeat| picked(zs, block.places(block.planes, repeat)),
                #[inline(always)]
                |z, y| cell.row([x, z, &w], y),
            );
        }
    }
}

impl<S: Simd> Posts<S> {
    #[inline(always)]
    fn find<const D: usize, const SLOPED: bool, H: Hash>(
        part: &Cell<'_, S::Part, D, SLOPED, H>,
        x: &Span<S>,
        block: &Block<'_, S>,
    ) -> Option<Self> {
        let each = S::Real::from_i32((S::Part::LEN / block.depth) as i32);
        let first = Lanes::<S::Part>::pick(x.cell.part(0), Words::splat(0));
        let further = x.cell - Lanes::pick(x.cell.part(0), Words::splat(0));
        let fits = Lanes::number(0.0).le(further) & further.lt(Lanes::splat(each - S::Real::ONE));
        if !(fits & hash::is_near(x.cell)).all() {
            return None;
        }
        let (lanes, half) = (Lanes::<S::Part>::counting(), Lanes::number(0.5));
        let planes = ((lanes + half) * Lanes::splat(S::Real::ONE / each) - half).nearest();
        let cells = first + (lanes - planes * Lanes::splat(each));
        let [lines] = part.octave.lines::<H, 1>(0, cells, [part.octave.hop(0, 0)]);
        let near = (further + block.planes * Lanes::splat(each)).biased_index();
        Some(Self { lines, planes, places: [near, near + 1] })
    }
}

/// The lattice row of some columns, from the terms of the posts.
#[inline(always)]
fn picked_row<S: Simd, const D: usize, const SLOPED: bool, H: Hash>(
    mix: &Mix<S>,
    terms: &Term<S::Part>,
    places: [Words<S>; 2],
) -> Row<S> {
    let term =
        Cell::<S, D, SLOPED, H>::join::<0>(mix, pick(terms, places[0]), pick(terms, places[1]));
    [term.level, term.slopes[1]]
}

#[inline(always)]
fn pick<S: Simd>(terms: &Term<S::Part>, places: Words<S>) -> Term<S> {
    let (x, y) = (Lanes::pick(terms.slopes[0], places), Lanes::pick(terms.slopes[1], places));
    Term { level: Lanes::pick(terms.level, places), slopes: [x, y, y, y] }
}

#[inline(always)]
fn picked<S: Simd>(spans: &Span<S::Part>, places: Words<S>) -> Span<S> {
    let Mix { weights, levers } = spans.mix;
    let weights = [Lanes::pick(weights[0], places), Lanes::pick(weights[1], places)];
    let levers = [Lanes::pick(levers[0], places), Lanes::pick(levers[1], places)];
    let lines = [Words::pick(spans.lines[0], places), Words::pick(spans.lines[1], places)];
    // Only the lines and the mix of z are used.
    Span { cell: weights[0], t: weights[0], lines, mix: Mix { weights, levers } }
}
