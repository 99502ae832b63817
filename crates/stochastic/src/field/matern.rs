//! Matérn's correlation for any ν, with no Bessel function.
//!
//! It is a mixture of Gaussians: the mean of exp(−h²/2g), where g has a gamma distribution of shape ν and
//! mean 1. In t = ln g the integrand is smooth and dies away, so the trapezoid rule gives every digit.

use alloc::boxed::Box;
use alloc::vec::Vec;

use libm::{exp, expm1, log, sqrt};
use noise_math::array::from_fn;
use noise_math::cos_turns;
use noise_math::lanes::{Lanes, MOST_LANES, Simd, one};

#[derive(Clone)]
pub(super) struct Matern {
    nu: f64,
    total: f64,
}

impl Matern {
    fn new(nu: f64) -> Self {
        Self { nu, total: mixture(nu, 0.0) }
    }

    pub(super) fn at(&self, square: f64) -> f64 {
        if square.is_nan() { square } else { mixture(self.nu, square) / self.total }
    }
}

fn mixture(nu: f64, square: f64) -> f64 {
    /// The logarithm of a term that no longer counts.
    const FAINT: f64 = -46.0;
    let (spacing, log_rate) = (1.0 / sqrt(25.0 + 4.0 * nu), log(0.5 * square));
    let log_weight = |t: f64| nu * (t - expm1(t));
    let log_term = |t: f64| log_weight(t) - exp(log_rate - t);
    let nodes = |sign: f64| (1..).map(move |node: i32| sign * f64::from(node) * spacing);
    let above = nodes(1.0).take_while(|&t| log_weight(t) > FAINT).map(log_term);
    let below = nodes(-1.0).map(log_term).take_while(|&log| log > FAINT);
    above.chain(below).fold(exp(log_term(0.0)), |sum, log| sum + exp(log))
}

const TERMS: usize = 12;
/// The bits of a float that lie within one piece, which is a quarter of the way between powers of two.
const WITHIN: u32 = 50;

/// From this square on, nothing is left of any correlation.
const FADED: f64 = 131_072.0;

/// Polynomials that match the correlation within 10⁻¹⁴.
#[derive(Clone)]
pub(super) struct Pieces {
    pub(super) matern: Matern,
    /// From [`FADED`] down, each with its lowest power first.
    fitted: Vec<Option<[f64; TERMS]>>,
    /// The same as a row for each power, for vectors to pick from. A piece that is not fitted has NaNs.
    rows: Box<[Vec<f64>; TERMS]>,
}

impl Pieces {
    pub(super) fn new(nu: f64) -> Self {
        Self { matern: Matern::new(nu), fitted: Vec::new(), rows: Box::default() }
    }

    /// Where a square's piece is kept, if it has one.
    #[inline(always)]
    fn index(square: f64) -> Option<usize> {
        let has_piece = (f64::MIN_POSITIVE..FADED).contains(&square);
        has_piece.then(|| ((FADED.to_bits() >> WITHIN) - (square.to_bits() >> WITHIN)) as usize)
    }

    /// Keeps the piece for this square, which would otherwise be fitted each time.
    #[inline]
    pub(super) fn prepare(&mut self, square: f64) {
        let Some(index) = Self::index(square) else { return };
        if matches!(self.fitted.get(index), Some(Some(_))) {
            return;
        }
        let terms = fit(&self.matern, square.to_bits() >> WITHIN);
        self.fitted.resize(self.fitted.len().max(index + MOST_LANES), None);
        self.fitted[index] = Some(terms);
        for (row, term) in self.rows.iter_mut().zip(terms) {
            row.resize(self.fitted.len(), f64::NAN);
            row[index] = term;
        }
    }

    #[inline]
    pub(super) fn at(&self, square: f64) -> f64 {
        self.piece_of(square, one(square)).0.get()
    }

    /// Adds `weight` times the correlation at each square to its sum.
    #[inline(always)]
    pub(super) fn add<S: Simd<Real = f64>>(&self, squares: &[f64], weight: f64, sums: &mut [f64]) {
        for (squares, sums) in squares.chunks(S::LEN).zip(sums.chunks_mut(S::LEN)) {
            let correlation = self.at_lanes(Lanes::<S>::load_some(squares), squares);
            (Lanes::load_some(sums) + Lanes::splat(weight) * correlation).store_some(sums);
        }
    }

    /// `squares` are the lanes. Those of neighbouring points share a piece, so few rounds serve them all.
    #[inline(always)]
    fn at_lanes<S: Simd<Real = f64>>(&self, lanes: Lanes<S>, squares: &[f64]) -> Lanes<S> {
        if S::PICKS
            && let Some(values) = self.at_once(lanes, squares[0].max(squares[squares.len() - 1]))
        {
            return Lanes::number(0.0).greater(values);
        }
        let (mut values, mut pending) = (lanes, (1_u32 << squares.len()) - 1);
        while pending != 0 {
            let (found, [low, high]) =
                self.piece_of(squares[pending.trailing_zeros() as usize], lanes);
            let served = Lanes::splat(low).le(lanes) & lanes.le(Lanes::splat(high));
            values = served.select(found, values);
            // No range holds a NaN, which stays as it is.
            pending &= (pending - 1) & !served.bits();
        }
        Lanes::number(0.0).greater(values)
    }

    /// Each lane picks its own piece, if a vector's length of them from that of `farthest` down holds all.
    #[inline(always)]
    fn at_once<S: Simd<Real = f64>>(&self, lanes: Lanes<S>, farthest: f64) -> Option<Lanes<S>> {
        let (index, piece) = (Self::index(farthest)?, farthest.to_bits() >> WITHIN);
        let low = f64::from_bits((piece + 1).saturating_sub(S::Part::LEN as u64) << WITHIN);
        let (low, high) = (low.max(f64::MIN_POSITIVE), f64::from_bits((piece + 1) << WITHIN));
        if !(Lanes::splat(low).le(lanes) & lanes.lt(Lanes::splat(high))).all() {
            return None;
        }
        // The number of each lane's piece, and its place in that. All of this is exact.
        let ((mantissa, exponent), unit) = (lanes.split_exponent(), Lanes::number(1.0));
        let is_halved = mantissa.lt(unit);
        let quarters = mantissa * is_halved.select(Lanes::number(8.0), Lanes::number(4.0));
        let whole = quarters.round();
        let whole = quarters.lt(whole).select(whole - unit, whole);
        let pieces = Lanes::number(4.0) * is_halved.select(exponent - unit, exponent) + whole;
        let places = (Lanes::splat(f64::from(piece as i32 - 4 * 1022)) - pieces).biased_index();
        let mut terms = [unit; TERMS];
        for power in 0..TERMS {
            terms[power] = Lanes::pick(
                Lanes::load(self.rows[power].get(index..index + S::Part::LEN)?),
                places,
            );
        }
        let values = polynomial(terms, (quarters - whole) * Lanes::number(2.0) - unit);
        values.eq(values).all().then_some(values)
    }

    /// What the piece of `square` gives for each lane, and the least and the most square that it holds for.
    #[inline(always)]
    fn piece_of<S: Simd<Real = f64>>(&self, square: f64, lanes: Lanes<S>) -> (Lanes<S>, [f64; 2]) {
        let Some(index) = Self::index(square) else {
            return match square {
                FADED.. => (Lanes::number(0.0), [FADED, f64::INFINITY]),
                0.0 => (Lanes::number(1.0), [square; 2]),
                _ => (Lanes::splat(self.matern.at(square)), [square; 2]),
            };
        };
        let piece = square.to_bits() >> WITHIN;
        let afresh;
        let terms = match self.fitted.get(index) {
            Some(Some(terms)) => terms,
            _ => {
                afresh = fit(&self.matern, piece);
                &afresh
            }
        };
        let [low, high] = [piece << WITHIN, ((piece + 1) << WITHIN) - 1].map(f64::from_bits);
        // Half a piece is an eighth of the power of two below it, so `x` is exact.
        let per_power = f64::from_bits((2046 - (piece >> 2)) << 52);
        let x = (lanes - Lanes::splat(low)) * Lanes::splat(per_power) * Lanes::number(8.0)
            - Lanes::number(1.0);
        let mut splats = [x; TERMS];
        for power in 0..TERMS {
            splats[power] = Lanes::splat(terms[power]);
        }
        (polynomial(splats, x), [low, high])
    }
}

/// Two chains overlap where one would wait.
#[inline(always)]
fn polynomial<S: Simd<Real = f64>>(terms: [Lanes<S>; TERMS], x: Lanes<S>) -> Lanes<S> {
    let (mut even, mut odd) = (terms[TERMS - 2], terms[TERMS - 1]);
    for half in (0..TERMS / 2 - 1).rev() {
        even = even * (x * x) + terms[2 * half];
        odd = odd * (x * x) + terms[2 * half + 1];
    }
    even + x * odd
}

/// Interpolates at Chebyshev's nodes, by Newton's divided differences.
fn fit(matern: &Matern, piece: u64) -> [f64; TERMS] {
    let [low, high] = [piece, piece + 1].map(|piece| f64::from_bits(piece << WITHIN));
    let nodes: [f64; TERMS] = from_fn(|node| cos_turns((2 * node + 1) as f64 / (4 * TERMS) as f64));
    let mut terms = nodes.map(|x| matern.at(low + 0.5 * (x + 1.0) * (high - low)));
    for order in 1..TERMS {
        for node in (order..TERMS).rev() {
            terms[node] = (terms[node] - terms[node - 1]) / (nodes[node] - nodes[node - order]);
        }
    }
    for node in (0..TERMS - 1).rev() {
        for power in node..TERMS - 1 {
            terms[power] -= nodes[node] * terms[power + 1];
        }
    }
    terms
}

#[test]
fn the_pieces_match_the_integral() {
    for nu in [0.01, 0.3, 0.5, 1.0, 2.5, 17.0, 1000.0] {
        let pieces = Pieces::new(nu);
        for square in (0..500).map(|index| 1e5 * libm::pow(0.93, f64::from(index))) {
            let error = pieces.at(square) - pieces.matern.at(square);
            assert!(error.abs() < 1e-14, "{nu} {square}: {error}");
        }
    }
}
