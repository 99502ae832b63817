//! The recursive filter that, run forwards and then backwards, blurs a line.
//!
//! It is a first-order section and then a second-order one, each driven by the gap between its
//! input and its output. A constant is then a fixed point however the coefficients round, where
//! the direct form loses its unit gain at large radii.

use core::array::from_fn;

use noise_math::{Real, exp};

/// The first section's output, the second's, and the second's latest change.
pub(super) type State<T> = [T; 3];
type Matrix = [[f64; 3]; 3];

#[derive(Clone, Copy, Debug)]
pub(super) struct Recursion<T> {
    /// 1 − p, for the real pole p.
    rate: T,
    /// (1 − p)(1 − p′), for the pair of poles.
    stiffness: T,
    /// 1 − p·p′.
    damping: T,
    /// The share of the previous value in the output, which places one zero.
    lag: T,
    /// Takes the state at the end of the forward pass to that at the start of the backward one.
    turn: [[T; 3]; 3],
}

impl<T: Real> Recursion<T> {
    /// The filter that G'MIC 3.6.3 uses at this radius, if it blurs at all.
    pub(super) fn new(radius: f64) -> Option<Self> {
        if radius < 0.1 {
            return None;
        }
        let exact = if radius < 0.5 { deriche(radius) } else { young_van_vliet(radius) };
        Some(Self {
            rate: T::from_f64(exact.rate),
            stiffness: T::from_f64(exact.stiffness),
            damping: T::from_f64(exact.damping),
            lag: T::from_f64(exact.lag),
            turn: end_condition(&exact).map(|row| row.map(T::from_f64)),
        })
    }

    /// The next state, and the output.
    #[inline(always)]
    pub(super) fn step(&self, [first, second, change]: State<T>, input: T) -> (State<T>, T) {
        let first = first + self.rate * (input - first);
        let change = (change - self.damping * change) + self.stiffness * (first - second);
        let second = second + change;
        ([first, second, change], second - self.lag * change)
    }

    #[inline(always)]
    pub(super) fn turn_back(&self, state: State<T>) -> State<T> {
        let dot = |row: [T; 3]| row[0] * state[0] + row[1] * state[1] + row[2] * state[2];
        [dot(self.turn[0]), dot(self.turn[1]), dot(self.turn[2])]
    }
}

/// The Gaussian of Young, van Vliet and van Ginkel (2002), whose poles are q/(q + m).
fn young_van_vliet(radius: f64) -> Recursion<f64> {
    let q = if radius < 3.556 {
        -0.2568 + 0.5784 * radius + 0.0561 * radius * radius
    } else {
        2.5091 + 0.9804 * (radius - 3.556)
    };
    let (real, pair_re, pair_im) = (1.16680, 1.10783, 1.40586);
    let pair_square = pair_re * pair_re + pair_im * pair_im;
    let excess = 2.0 * q * pair_re + pair_square;
    Recursion {
        rate: real / (q + real),
        stiffness: pair_square / (q * q + excess),
        damping: excess / (q * q + excess),
        lag: 0.0,
        turn: Matrix::default(),
    }
}

/// Deriche's kernel (1 + c|j|)·exp(−c|j|), as a double pole at exp(−c) and a zero.
fn deriche(radius: f64) -> Recursion<f64> {
    let c = 1.695 / radius;
    let pole = exp(-c);
    let square = pole * pole;
    // The kernel's transform is (constant + swing·cos ω) over the poles' part.
    let constant = 1.0 - square * square - 4.0 * c * square;
    let swing = 2.0 * pole * (c * (1.0 + square) - (1.0 - square));
    Recursion {
        rate: 1.0,
        stiffness: (1.0 - pole) * (1.0 - pole),
        damping: 1.0 - square,
        lag: 0.5 - 0.5 * Real::sqrt((constant - swing) / (constant + swing)),
        turn: Matrix::default(),
    }
}

/// The end condition of Triggs and Sdika (2006): the forward pass runs on through endless zeros,
/// and the backward pass returns over its output.
///
/// With A the free motion of a state, and F the map from a state to what its next output puts into
/// the backward pass, that is Σ Aⁿ·F·Aⁿ. Each round below doubles the number of terms.
fn end_condition(filter: &Recursion<f64>) -> Matrix {
    let free: [_; 3] = from_fn(|unit| filter.step(from_fn(|i| f64::from(i == unit)), 0.0));
    let (driven, _) = filter.step([0.0; 3], 1.0);
    let mut motion: Matrix = from_fn(|row| from_fn(|column| free[column].0[row]));
    let mut sum: Matrix = from_fn(|row| from_fn(|column| driven[row] * free[column].1));
    for _ in 0..24 {
        let later = multiply(&multiply(&motion, &sum), &motion);
        sum = from_fn(|row| from_fn(|column| sum[row][column] + later[row][column]));
        motion = multiply(&motion, &motion);
    }
    sum
}

fn multiply(a: &Matrix, b: &Matrix) -> Matrix {
    from_fn(|row| from_fn(|column| (0..3).map(|i| a[row][i] * b[i][column]).sum()))
}
