//! The running sum of windowed periodograms. A line is a plane one row high.

use std::f64::consts::PI;

use crate::Window;
use crate::fourier::{Complex, Fourier};

/// Segments are real, so two are transformed at once, the second as the imaginary part.
pub(crate) struct Periodograms {
    taper_x: Vec<f64>,
    taper_y: Vec<f64>,
    along_x: Fourier,
    along_y: Fourier,
    row: Vec<f64>,
    column: Vec<Complex>,
    pair: Vec<Complex>,
    /// The power of the pairs at every frequency; y runs fastest.
    sums: Vec<f64>,
    count: usize,
}

impl Periodograms {
    pub(crate) fn new([width, height]: [usize; 2], window: Window) -> Self {
        Self {
            taper_x: taper(width, window),
            taper_y: taper(height, window),
            along_x: Fourier::new(width),
            along_y: Fourier::new(height),
            row: vec![0.0; width],
            column: vec![Complex::default(); height],
            pair: vec![Complex::default(); width * height],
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
                if is_second { terms[x].im = value } else { terms[x] = Complex::real(value) }
            }
        }
        self.count += 1;
        if is_second {
            self.add_pair();
        }
    }

    fn add_pair(&mut self) {
        let (width, height) = (self.row.len(), self.column.len());
        self.pair.chunks_exact_mut(width).for_each(|row| self.along_x.transform(row));
        if height == 1 {
            return (0..width).for_each(|x| self.sums[x] += self.pair[x].power());
        }
        for (x, sums) in self.sums.chunks_exact_mut(height).enumerate() {
            (0..height).for_each(|y| self.column[y] = self.pair[y * width + x]);
            self.along_y.transform(&mut self.column);
            (0..height).for_each(|y| sums[y] += self.column[y].power());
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
