//! The discrete Fourier transform, of any length.
//!
//! It is our own because the usual crate is a third of the kit's dependencies, and slow to build.

use std::f64::consts::TAU;
use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Complex {
    pub(crate) re: f64,
    pub(crate) im: f64,
}

impl Complex {
    pub(crate) fn real(re: f64) -> Self {
        Self { re, im: 0.0 }
    }

    /// exp(−2πi·`part`/`whole`).
    fn root(part: u64, whole: u64) -> Self {
        let (sine, cosine) = libm::sincos(TAU * (part % whole) as f64 / whole as f64);
        Self { re: cosine, im: -sine }
    }

    pub(crate) fn power(self) -> f64 {
        self.re * self.re + self.im * self.im
    }

    fn conjugate(self) -> Self {
        Self { re: self.re, im: -self.im }
    }
}

impl Add for Complex {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl Sub for Complex {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl Mul for Complex {
    type Output = Self;

    fn mul(self, Self { re, im }: Self) -> Self {
        Self { re: self.re * re - self.im * im, im: self.re * im + self.im * re }
    }
}

/// X(k) = Σ x(j)·exp(−2πi·j·k/length).
pub(crate) enum Fourier {
    PowerOfTwo(Stockham),
    /// Bluestein's way: a convolution with a chirp, by longer transforms.
    Other {
        long: Stockham,
        chirp: Vec<Complex>,
        filter: Vec<Complex>,
        padded: Vec<Complex>,
    },
}

impl Fourier {
    pub(crate) fn new(length: usize) -> Self {
        if length.is_power_of_two() {
            return Self::PowerOfTwo(Stockham::new(length));
        }
        let room = (2 * length - 1).next_power_of_two();
        let chirp: Vec<_> =
            (0..length as u64).map(|j| Complex::root(j * j, 2 * length as u64)).collect();
        let (mut long, mut filter) = (Stockham::new(room), vec![Complex::default(); room]);
        for j in 0..length {
            filter[j] = chirp[j].conjugate() * Complex::real(1.0 / room as f64);
            filter[(room - j) % room] = filter[j];
        }
        long.transform(&mut filter);
        Self::Other { long, chirp, filter, padded: Vec::new() }
    }

    pub(crate) fn transform(&mut self, line: &mut [Complex]) {
        match self {
            Self::PowerOfTwo(plan) => plan.transform(line),
            Self::Other { long, chirp, filter, padded } => {
                padded.clear();
                padded.extend((0..line.len()).map(|j| line[j] * chirp[j]));
                padded.resize(filter.len(), Complex::default());
                long.transform(padded);
                // Between conjugates, a transform is its own inverse.
                for j in 0..filter.len() {
                    padded[j] = (padded[j] * filter[j]).conjugate();
                }
                long.transform(padded);
                for k in 0..line.len() {
                    line[k] = padded[k].conjugate() * chirp[k];
                }
            }
        }
    }
}

/// Passes of radix 4 between two buffers, which leave the terms in order.
pub(crate) struct Stockham {
    /// The first three powers of each root in a quarter turn.
    twiddles: Vec<[Complex; 3]>,
    spare: Vec<Complex>,
}

impl Stockham {
    fn new(length: usize) -> Self {
        let powers = |j: u64| [1, 2, 3].map(|power| Complex::root(j * power, length as u64));
        let twiddles = (0..length as u64 / 4).map(powers).collect();
        Self { twiddles, spare: vec![Complex::default(); length] }
    }

    fn transform(&mut self, line: &mut [Complex]) {
        let (length, quarter) = (line.len(), line.len() / 4);
        let (mut from, mut to, mut run) = (line, &mut self.spare[..], 1);
        while run <= quarter {
            for (block, out) in to.chunks_exact_mut(4 * run).enumerate() {
                let (start, [first, second, third]) = (block * run, self.twiddles[block * run]);
                let part = |part: usize| &from[part * quarter + start..][..run];
                let (a, b, c, d) = (part(0), part(1), part(2), part(3));
                let (low, high) = out.split_at_mut(2 * run);
                let ((w, x), (y, z)) = (low.split_at_mut(run), high.split_at_mut(run));
                for j in 0..run {
                    let (even, odd, gap) = (a[j] + c[j], b[j] + d[j], a[j] - c[j]);
                    let turned = Complex { re: b[j].im - d[j].im, im: d[j].re - b[j].re };
                    (w[j], x[j]) = (even + odd, (gap + turned) * first);
                    (y[j], z[j]) = ((even - odd) * second, (gap - turned) * third);
                }
            }
            (from, to, run) = (to, from, 4 * run);
        }
        if run < length {
            for j in 0..run {
                (from[j], from[run + j]) = (from[j] + from[run + j], from[j] - from[run + j]);
            }
        }
        if (length.ilog2() / 2) % 2 == 1 {
            to.copy_from_slice(from);
        }
    }
}
