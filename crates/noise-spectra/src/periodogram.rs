//! The running sum of windowed periodograms. A line is a plane one row high.

use std::f64::consts::PI;
use std::sync::Arc;

use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use crate::Window;

/// Segments are real, so two are transformed at once, the second as the imaginary part.
pub(crate) struct Periodograms {
    taper_x: Vec<f64>,
    taper_y: Vec<f64>,
    along_x: Arc<dyn Fft<f64>>,
    along_y: Arc<dyn Fft<f64>>,
    scratch: Vec<Complex64>,
    row: Vec<f64>,
    column: Vec<Complex64>,
    pair: Vec<Complex64>,
    /// The power of the pairs at every frequency; y runs fastest.
    sums: Vec<f64>,
    count: usize,
}

impl Periodograms {
    pub(crate) fn new([width, height]: [usize; 2], window: Window) -> Self {
        let mut planner = FftPlanner::new();
        let [along_x, along_y] = [width, height].map(|length| planner.plan_fft_forward(length));
        let scratch = along_x.get_inplace_scratch_len().max(along_y.get_inplace_scratch_len());
        Self {
            taper_x: taper(width, window),
            taper_y: taper(height, window),
            along_x,
            along_y,
            scratch: vec![Complex64::ZERO; scratch],
            row: vec![0.0; width],
            column: vec![Complex64::ZERO; height],
            pair: vec![Complex64::ZERO; width * height],
            sums: vec![0.0; width * height],
            count: 0,
        }
    }

    /// Adds the segment whose rows `read_row` supplies.
    pub(crate) fn add(&mut self, read_row: &dyn Fn(usize, &mut [f64])) {
        let is_second = self.count % 2 == 1;
        for (y, terms) in self.pair.chunks_exact_mut(self.row.len()).enumerate() {
            read_row(y, &mut self.row);
            for x in 0..terms.len() {
                let value = self.row[x] * (self.taper_x[x] * self.taper_y[y]);
                if is_second { terms[x].im = value } else { terms[x] = value.into() }
            }
        }
        self.count += 1;
        if is_second {
            self.add_pair();
        }
    }

    fn add_pair(&mut self) {
        let (width, height) = (self.row.len(), self.column.len());
        self.along_x.process_with_scratch(&mut self.pair, &mut self.scratch);
        if height == 1 {
            return (0..width).for_each(|x| self.sums[x] += self.pair[x].norm_sqr());
        }
        for (x, sums) in self.sums.chunks_exact_mut(height).enumerate() {
            (0..height).for_each(|y| self.column[y] = self.pair[y * width + x]);
            self.along_y.process_with_scratch(&mut self.column, &mut self.scratch);
            (0..height).for_each(|y| sums[y] += self.column[y].norm_sqr());
        }
    }

    /// The mean two-sided density, where one sample covers the length or area `cell`.
    ///
    /// It has non-negative x frequencies only, and y runs fastest.
    pub(crate) fn densities(mut self, cell: f64) -> Vec<f64> {
        if self.count % 2 == 1 {
            self.add_pair();
        }
        let energy = |taper: &[f64]| taper.iter().map(|weight| weight * weight).sum::<f64>();
        let scale = cell / (energy(&self.taper_x) * energy(&self.taper_y) * self.count as f64);
        let (width, height) = (self.row.len(), self.column.len());
        // What a pair's two segments add to each other at a frequency, they take away at its negative.
        let density = |index: usize| {
            let negative =
                (width - index / height) % width * height + (height - index % height) % height;
            0.5 * scale * (self.sums[index] + self.sums[negative])
        };
        (0..(width / 2 + 1) * height).map(density).collect()
    }
}

fn taper(length: usize, window: Window) -> Vec<f64> {
    match window {
        Window::Hann if length > 1 => {
            (0..length).map(|i| libm::sin(PI * i as f64 / length as f64).powi(2)).collect()
        }
        _ => vec![1.0; length],
    }
}

/// How many frequencies the stored x frequency stands for: itself and, mostly, its negative.
pub(crate) fn mirror_count(x: usize, length: usize) -> f64 {
    if x == 0 || 2 * x == length { 1.0 } else { 2.0 }
}
