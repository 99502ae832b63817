//! Matérn's correlation for any ν, with no Bessel function.
//!
//! It is a mixture of Gaussians: the mean of exp(−h²/2g), where g has a gamma distribution of shape ν and
//! mean 1. In t = ln g the integrand is smooth and dies away, so the trapezoid rule gives every digit.

use alloc::vec::Vec;

use libm::{exp, expm1, log, sqrt};
use noise_math::array::from_fn;
use noise_math::cos_turns;

pub(super) struct Matern {
    nu: f64,
    total: f64,
}

impl Matern {
    pub(super) fn new(nu: f64) -> Self {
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

/// Polynomials that match the correlation within 10⁻¹⁴, each fitted when it is first needed.
pub(super) struct Pieces {
    top: u64,
    /// From the top down, each with its lowest power first.
    fitted: Vec<Option<[f64; TERMS]>>,
}

impl Pieces {
    pub(super) fn up_to(square: f64) -> Self {
        Self { top: square.to_bits() >> WITHIN, fitted: Vec::new() }
    }

    #[inline]
    pub(super) fn at(&mut self, matern: &Matern, square: f64) -> f64 {
        let piece = square.to_bits() >> WITHIN;
        if !square.is_normal() {
            return matern.at(square);
        }
        let index = (self.top - piece) as usize;
        if index >= self.fitted.len() {
            self.fitted.resize(index + 1, None);
        }
        let terms = self.fitted[index].get_or_insert_with(|| fit(matern, piece));
        let within = (square.to_bits() & ((1 << WITHIN) - 1)) as i64;
        let x = within as f64 / (1_u64 << (WITHIN - 1)) as f64 - 1.0;
        // Two chains overlap where one would wait.
        let chain = |first: usize| {
            (0..TERMS / 2).rfold(0.0, |sum, half| sum * (x * x) + terms[first + 2 * half])
        };
        chain(0) + x * chain(1)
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
        let (matern, mut pieces) = (Matern::new(nu), Pieces::up_to(1e5));
        for square in (0..500).map(|index| 1e5 * libm::pow(0.93, f64::from(index))) {
            let error = pieces.at(&matern, square) - matern.at(square);
            assert!(error.abs() < 1e-14, "{nu} {square}: {error}");
        }
    }
}
