//! The transform of any length.

use alloc::vec::Vec;

use noise_math::Real;
use noise_math::check::Checked;
use num_complex::Complex;

use super::passes::{Passes, scale, smooth_length};
use super::{Bundle, LANES, root, zero};
use crate::memory::filled;

#[derive(Clone, Debug)]
pub(super) struct Line<T> {
    passes: Passes<T>,
    /// For a length that the passes cannot take.
    chirp: Option<Chirp<T>>,
}

/// Bluestein's method (1968): since 2jk = j² + k² − (j − k)², a transform is a convolution with a chirp.
#[derive(Clone, Debug)]
struct Chirp<T> {
    /// exp(πi·j²/length).
    factors: Vec<Complex<T>>,
    /// The transform of their conjugates, over its length.
    kernel: Vec<Complex<T>>,
    in_order: Vec<usize>,
}

impl<T: Real> Line<T> {
    pub(super) fn new(length: usize) -> Checked<Self> {
        if smooth_length(length) == length {
            return Ok(Self { passes: Passes::new(length)?, chirp: None });
        }
        let padded = smooth_length(2 * length - 1);
        let passes = Passes::new(padded)?;
        let mut factors = filled(length, Complex::new(T::ZERO, T::ZERO))?;
        let (mut work, mut in_order) = (filled(padded, zero())?, filled(length, 0)?);
        for (index, factor) in factors.iter_mut().enumerate() {
            *factor = root((index as u64).pow(2), 2 * length);
            work[index] = [[factor.re; LANES], [-factor.im; LANES]];
            work[(padded - index) % padded] = work[index];
            in_order[index] = index;
        }
        passes.run(&mut work);
        let mut kernel = filled(padded, factors[0])?;
        for (term, &place) in kernel.iter_mut().zip(&passes.places) {
            let [re, im] = work[place].map(|lanes| lanes[0] / T::from_i64(padded as i64));
            *term = Complex::new(re, im);
        }
        Ok(Self { passes, chirp: Some(Chirp { factors, kernel, in_order }) })
    }

    pub(super) fn length(&self) -> usize {
        self.places().len()
    }

    /// Where [`transform`](Self::transform) leaves each output.
    pub(super) fn places(&self) -> &[usize] {
        self.chirp.as_ref().map_or(&self.passes.places, |chirp| &chirp.in_order)
    }

    /// The bundles that it works in.
    pub(super) fn room(&self) -> usize {
        self.passes.places.len() * if self.chirp.is_some() { 2 } else { 1 }
    }

    /// Transforms the first [`length`](Self::length) bundles.
    pub(super) fn transform(&self, work: &mut [Bundle<T>]) {
        let Some(Chirp { factors, kernel, .. }) = &self.chirp else {
            return self.passes.run(work);
        };
        let (places, padded) = (&self.passes.places, kernel.len());
        let (line, spectrum) = work.split_at_mut(padded);
        scale(line, factors);
        line[factors.len()..].fill(zero());
        self.passes.run(line);
        spectrum.iter_mut().zip(places).for_each(|(term, &place)| *term = line[place]);
        scale(spectrum, kernel);
        // A second transform undoes the first, but runs backwards.
        self.passes.run(spectrum);
        for index in 0..factors.len() {
            line[index] = spectrum[places[(padded - index) % padded]];
        }
        scale(line, factors);
    }
}
