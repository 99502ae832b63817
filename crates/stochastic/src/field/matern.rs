//! Matérn's correlation for any ν, with no Bessel function.
//!
//! It is a mixture of Gaussians: the mean of exp(−h²/2g), where g has a gamma distribution of shape ν and
//! mean 1. In t = ln g the integrand is smooth and dies away, so the trapezoid rule gives every digit.

use alloc::vec::Vec;

use libm::{exp, expm1, log, sqrt};
use noise_math::array::from_fn;
use noise_math::cos_turns;
use noise_math::lanes::{Lanes, Simd, one};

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
}

impl Pieces {
    pub(super) fn new(nu: f64) -> Self {
        Self { matern: Matern::new(nu), fitted: Vec::new() }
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
        if index >= self.fitted.len() {
            self.fitted.resize(index + 1, None);
        }
        self.fitted[index].get_or_insert_with(|| fit(&self.matern, square.to_bits() >> WITHIN));
    }

    #[inline]
    pub(super) fn at(&self, square: f64) -> f64 {
        self.piece_of(square, one(square)).0.get()
    }

    /// `squares` are the lanes. Those of neighbouring points share a piece, so few rounds serve them all.
    #[inline(always)]
    pub(super) fn at_lanes<S: Simd<Real = f64>>(
        &self,
        lanes: Lanes<S>,
        squares: &[f64],
    ) -> Lanes<S> {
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
        // Two chains overlap where one would wait.
        let (mut even, mut odd) = (Lanes::splat(terms[TERMS - 2]), Lanes::splat(terms[TERMS - 1]));
        for half in (0..TERMS / 2 - 1).rev() {
            even = even * (x * x) + Lanes::splat(terms[2 * half]);
            odd = odd * (x * x) + Lanes::splat(terms[2 * half + 1]);
        }
        (even + x * odd, [low, high])
    }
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
