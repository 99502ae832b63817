//! The grid path of Perlin and value noise.
//!
//! Between two lattice rows, each column's noise is a short polynomial in the row's place there. So a
//! layer finds four coefficients for each run of rows, and then takes six operations a sample.

use noise_math::Real;
use noise_math::lanes::{self, Job, Lanes, One, Pair, Simd, Words, one};

use super::blend::{Blend, Cell, Mix, Row, Span, Term, between_rows, row_coefficients};
use super::{Fade, columns};
use crate::bases::hash;
use crate::machinery::formula::{HAS_SWEEP, Setup, Sum, is_common, pairs};
use crate::machinery::sweep::{Block, Changed, Descent, ROWS, Starts, Sums, sweep};
use crate::machinery::{Shape, Slab, batch};

#[inline(always)]
pub(super) fn fill<T: Real, const D: usize, const SLOPED: bool>(
    sum: &Sum<'_, T, D>,
    slab: &Slab<'_, T, D>,
    out: &mut [T],
) {
    let [width, _, planes] = slab.size();
    if const { D == 1 } {
        batch::over_slab::<Blend<SLOPED>, T, D>(sum, slab, out);
    } else if const { !HAS_SWEEP } {
        columns::fill::<T, D, SLOPED>(sum, slab, out);
    } else if width * planes < 3 {
        // So few columns would leave most lanes empty.
        batch::over_slab::<Blend<SLOPED>, T, D>(sum, slab, out);
    } else {
        lanes::run_fusing_if(
            sum.may_fuse::<Blend<SLOPED>>(),
            Fill::<T, D, SLOPED> { sum, slab, out },
        );
    }
}

struct Fill<'a, T, const D: usize, const SLOPED: bool> {
    sum: &'a Sum<'a, T, D>,
    slab: &'a Slab<'a, T, D>,
    out: &'a mut [T],
}

impl<T: Real, const D: usize, const SLOPED: bool> Job<T> for Fill<'_, T, D, SLOPED> {
    type Output = ();
    const AVX512: bool = is_common::<T, D, false>();
    const SSE2: bool = Self::AVX512;

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) {
        let Self { sum, slab, out } = self;
        if const { S::LEN == 1 } {
            if sum.fold.shape == Shape::Plain {
                columns::fill::<T, D, SLOPED>(sum, slab, out);
            } else {
                batch::over_slab::<Blend<SLOPED>, T, D>(sum, slab, out);
            }
        } else if const { !pairs::<S>() || D > 3 } {
            fill_on::<S, D, SLOPED>(sum, slab, out);
        } else if const { D > 2 || S::LEN < 16 } {
            fill_on::<Pair<S>, D, SLOPED>(sum, slab, out);
        } else {
            // A plane has no further columns to fill the last pair of wide registers with.
            let [xs, ys, zs] = slab.axes;
            let rest = xs.len() % (2 * S::LEN);
            let wide = xs.len() - if rest <= S::LEN { rest } else { 0 };
            if wide > 0 {
                fill_on::<Pair<S>, D, SLOPED>(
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
                    || fill_on::<S, D, SLOPED>(sum, &slab, &mut out[left..]),
                );
            }
        }
    }
}

/// Lattice rows held at a time.
const RUNGS: usize = 16;

struct Rows<S: Simd, const SLOPED: bool> {
    fade: Fade,
    ladder: Ladder<S>,
}

#[inline(always)]
fn fill_on<S: Simd, const D: usize, const SLOPED: bool>(
    sum: &Sum<'_, S::Real, D>,
    slab: &Slab<'_, S::Real, D>,
    out: &mut [S::Real],
) {
    let ladder =
        Ladder { rungs: [[Lanes::number(0.0); 2]; RUNGS], nears: [0; RUNGS], ends: [0; RUNGS] };
    sweep(&mut Rows::<S, SLOPED> { fade: sum.options.fade, ladder }, sum, slab, out);
}

/// Where a band's rows lie in a layer's lattice.
struct Band<T> {
    t: [T; ROWS],
    faded: [T; ROWS],
    /// The hashes of the lattice rows on both sides, carried as floats.
    lines: [[T; ROWS]; 2],
    starts: Starts,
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

struct Tables<S: Simd> {
    band: Option<Band<S::Real>>,
    /// Beyond the plane: the span of x, the posts if they fit, and the span of each plane's z.
    x: Option<(Span<S>, Option<Posts<S>>)>,
    zs: Option<Span<S::Part>>,
}

impl<S: Simd> Default for Tables<S> {
    #[inline(always)]
    fn default() -> Self {
        Self { band: None, x: None, zs: None }
    }
}

impl<S: Simd, const D: usize, const SLOPED: bool> Descent<S, D> for Rows<S, SLOPED> {
    type Formula = Blend<SLOPED>;
    type Tables = Tables<S>;

    #[inline(always)]
    fn descend(
        &mut self,
        (setup, tables): (&Setup<S::Real, D>, &mut Tables<S>),
        block: &Block<'_, S>,
        changed: Changed,
        sums: &mut Sums<'_, S>,
    ) {
        let cell = Cell::<S, D, SLOPED> { octave: setup.lanes(), fade: self.fade };
        let part = Cell::<S::Part, D, SLOPED> { octave: setup.lanes(), fade: self.fade };
        let band = tables.band.get_or_insert_with(Band::blank);
        if changed.ys {
            band.survey(&part, block.ys, block.rows);
        }
        if const { D == 2 } {
            let x = cell.span(0, block.xs);
            return self.ladder.descend::<SLOPED>(
                (band, block.rows),
                sums,
                #[inline(always)]
                |y| cell.row([&x; 3], y.to_words()),
            );
        }
        if changed.xs {
            let x = cell.span(0, block.xs);
            tables.x =
                Some((x, if const { S::PICKS } { Posts::find(&part, &x, block) } else { None }));
        }
        if changed.zs {
            tables.zs = Some(part.span(2 % D, block.zs));
        }
        let (Some((x, posts)), Some(zs)) = (&tables.x, &tables.zs) else { return };
        let w = if const { D > 3 } { cell.span(3 % D, Lanes::splat(block.w)) } else { *x };
        let post_w =
            if const { D > 3 && S::PICKS } { part.span(3 % D, Lanes::splat(block.w)) } else { *zs };
        // Each way needs only its own span of z.
        let (mut z, mut post_z) = (None, None);
        match posts {
            Some(posts) if S::PICKS => post_z = Some(picked(zs, block.places(posts.planes))),
            _ => z = Some(picked(zs, block.places(block.planes))),
        }
        self.ladder.descend::<SLOPED>(
            (band, block.rows),
            sums,
            #[inline(always)]
            |y| {
                if const { S::PICKS }
                    && let (Some(posts), Some(z)) = (posts, &post_z)
                {
                    let terms = part.post([z, &post_w], posts.lines, y.part(0).to_words());
                    let (near, far) =
                        (pick(&terms, posts.places[0]), pick(&terms, posts.places[1]));
                    let term = Cell::<S, D, SLOPED>::join::<0>(&x.mix, near, far);
                    [term.level, term.slopes[1]]
                } else if let Some(z) = &z {
                    cell.row([x, z, &w], y.to_words())
                } else {
                    unreachable!("there is a span for one way or the other")
                }
            },
        );
    }
}

impl<T: Real> Band<T> {
    #[inline(always)]
    fn blank() -> Self {
        Self {
            t: [T::ZERO; ROWS],
            faded: [T::ZERO; ROWS],
            lines: [[T::ZERO; ROWS]; 2],
            starts: Starts::default(),
        }
    }

    #[inline(always)]
    fn survey<S: Simd<Real = T>, const D: usize, const SLOPED: bool>(
        &mut self,
        cell: &Cell<'_, S, D, SLOPED>,
        ys: &[T; ROWS + 1],
        rows: usize,
    ) {
        let (mut row, mut starts) = (0, Starts::default());
        while row < rows.min(ROWS + 1 - S::LEN) {
            let span = cell.span(1, Lanes::load(&ys[row + 1..]));
            span.t.store(&mut self.t[row..]);
            span.mix.weights[1].store(&mut self.faded[row..]);
            span.lines[0].carried().store(&mut self.lines[0][row..]);
            span.lines[1].carried().store(&mut self.lines[1][row..]);
            let (before, _) = cell.locate(1, Lanes::load(&ys[row..]));
            starts.mark(row, !span.cell.eq(before));
            row += S::LEN;
        }
        self.starts = starts;
    }
}

/// The lattice rows that some runs of a band's rows lie between.
struct Ladder<S: Simd> {
    rungs: [Row<S>; RUNGS],
    /// For each run, the rung on its near side and the row after its last.
    nears: [u8; RUNGS],
    ends: [u8; RUNGS],
}

impl<T: Real, S: Simd<Real = T>> Ladder<S> {
    /// Goes down a band, given the lattice row that has each hash.
    #[inline(always)]
    fn descend<const SLOPED: bool>(
        &mut self,
        (band, rows): (&Band<T>, usize),
        sums: &mut Sums<'_, S>,
        lattice_row: impl Fn(Lanes<S>) -> Row<S>,
    ) {
        let hash =
            |side: usize, row: usize| Words::<One<T>>::get(one(band.lines[side][row]).to_words());
        let (mut row, mut next_end) = (0, band.starts.ends(rows));
        while row < rows {
            let (first_row, mut rungs, mut runs, mut far_hash) = (row, 0, 0, None);
            while row < rows.min(ROWS) && rungs + 2 <= RUNGS {
                // The far row of one cell is most often the near row of the next.
                let mut side = usize::from(far_hash == Some(hash(0, row)));
                while side < 2 {
                    self.rungs[rungs % RUNGS] = lattice_row(Lanes::splat(band.lines[side][row]));
                    (rungs, side) = (rungs + 1, side + 1);
                }
                far_hash = Some(hash(1, row));
                row = next_end();
                (self.nears[runs % RUNGS], self.ends[runs % RUNGS]) = (rungs as u8 - 2, row as u8);
                runs += 1;
            }
            self.sum_runs::<SLOPED>(band, first_row, runs, sums);
        }
    }

    /// One copy serves every dimension.
    #[inline(always)]
    fn sum_runs<const SLOPED: bool>(
        &self,
        band: &Band<T>,
        row: usize,
        runs: usize,
        sums: &mut Sums<'_, S>,
    ) {
        S::apart(
            #[inline(always)]
            move || {
                sums.take_runs(
                    row,
                    &self.ends[..runs],
                    #[inline(always)]
                    move |run| {
                        let near = usize::from(self.nears[run % RUNGS]);
                        let (near, far) =
                            (self.rungs[near % RUNGS], self.rungs[(near + 1) % RUNGS]);
                        let coefficients = row_coefficients::<S, SLOPED>(near, far);
                        #[inline(always)]
                        move |row| {
                            between_rows::<S, SLOPED>(
                                coefficients,
                                Lanes::splat(band.t[row]),
                                Lanes::splat(band.faded[row]),
                            )
                        }
                    },
                );
            },
        );
    }
}

impl<S: Simd> Posts<S> {
    #[inline(always)]
    fn find<const D: usize, const SLOPED: bool>(
        part: &Cell<'_, S::Part, D, SLOPED>,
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
        let [lines] = part.octave.lines(0, cells, [part.octave.hop(0, 0)]);
        let near = (further + block.planes * Lanes::splat(each)).biased_index();
        Some(Self { lines, planes, places: [near, near + 1] })
    }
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
