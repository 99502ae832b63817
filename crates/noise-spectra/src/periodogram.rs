//! The running sum of windowed periodograms. A line is a plane one row high.

use std::f64::consts::PI;
use std::sync::Arc;

use realfft::{RealFftPlanner, RealToComplex};
use rustfft::num_complex::Complex64;
use rustfft::{Fft, FftPlanner};

use crate::Window;

pub(crate) struct Periodograms {
    taper_x: Vec<f64>,
    taper_y: Vec<f64>,
    along_x: Arc<dyn RealToComplex<f64>>,
    along_y: Arc<dyn Fft<f64>>,
    row: Vec<f64>,
    row_transform: Vec<Complex64>,
    /// Non-negative x frequencies only; y runs fastest.
    transform: Vec<Complex64>,
    scratch: Vec<Complex64>,
    sums: Vec<f64>,
    count: usize,
}

impl Periodograms {
    pub(crate) fn new([width, height]: [usize; 2], window: Window) -> Self {
        let along_x = RealFftPlanner::new().plan_fft_forward(width);
        let along_y = FftPlanner::new().plan_fft_forward(height);
        let scratch = along_x.get_scratch_len().max(along_y.get_inplace_scratch_len());
        Self {
            taper_x: taper(width, window),
            taper_y: taper(height, window),
            row: along_x.make_input_vec(),
            row_transform: along_x.make_output_vec(),
            transform: vec![Complex64::ZERO; along_x.complex_len() * height],
            scratch: vec![Complex64::ZERO; scratch],
            sums: vec![0.0; along_x.complex_len() * height],
            count: 0,
            along_x,
            along_y,
        }
    }

    /// Adds the segment whose rows `read_row` supplies.
    pub(crate) fn add(&mut self, read_row: &dyn Fn(usize, &mut [f64])) {
        let height = self.taper_y.len();
        for (y, weight_y) in self.taper_y.iter().enumerate() {
            read_row(y, &mut self.row);
            for (value, weight_x) in self.row.iter_mut().zip(&self.taper_x) {
                *value *= weight_x * weight_y;
            }
            self.along_x
                .process_with_scratch(&mut self.row, &mut self.row_transform, &mut self.scratch)
                .expect("the plan sized these buffers");
            for (x, &value) in self.row_transform.iter().enumerate() {
                self.transform[x * height + y] = value;
            }
        }
        if height > 1 {
            self.along_y.process_with_scratch(&mut self.transform, &mut self.scratch);
        }
        for (sum, value) in self.sums.iter_mut().zip(&self.transform) {
            *sum += value.norm_sqr();
        }
        self.count += 1;
    }

    /// The mean two-sided density, where one sample covers the length or area `cell`.
    pub(crate) fn densities(mut self, cell: f64) -> Vec<f64> {
        let energy = |taper: &[f64]| taper.iter().map(|weight| weight * weight).sum::<f64>();
        let scale = cell / (energy(&self.taper_x) * energy(&self.taper_y) * self.count as f64);
        self.sums.iter_mut().for_each(|sum| *sum *= scale);
        self.sums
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
