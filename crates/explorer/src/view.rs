//! The part of the field that is on show.

use noise_recipe::chains::prelude::*;

/// Cells of the first octave along the picture's longer side.
const CELLS_ACROSS: f64 = 2.5;

#[derive(Clone, Copy, Debug)]
pub(crate) struct View {
    pub(crate) size: [usize; 2],
    pub(crate) origin: [f64; 2],
    /// A whole number, so that the step can be written exactly, as a fraction.
    pub(crate) pixels_per_cell: f64,
}

impl View {
    pub(crate) fn new(size: [usize; 2], origin: [f64; 2]) -> Self {
        let pixels_per_cell = (size[0].max(size[1]) as f64 / CELLS_ACROSS).round().max(1.0);
        Self { size, origin, pixels_per_cell }
    }

    /// The middle of this view, enlarged by `zoom`, in a picture that spans the same width at a zoom of 1.
    pub(crate) fn inset(&self, size: [usize; 2], zoom: f64) -> Self {
        let pixels_per_cell = self.pixels_per_cell * zoom * size[0] as f64 / self.size[0] as f64;
        let origin = [0, 1].map(|axis| {
            let middle = self.origin[axis] + self.size[axis] as f64 / 2.0 * self.step();
            middle - size[axis] as f64 / 2.0 / pixels_per_cell
        });
        Self { size, origin, pixels_per_cell }
    }

    pub(crate) fn step(&self) -> f64 {
        1.0 / self.pixels_per_cell
    }

    /// Makes `heights` the values of `noise` in this view.
    pub(crate) fn fill(&self, noise: &impl Noise<f32, 2>, seed: u64, heights: &mut Vec<f32>) {
        heights.resize(self.size[0] * self.size[1], 0.0);
        let grid = Grid::new(self.size).origin(self.origin.map(|at| at as f32));
        noise.fill(seed, &grid.step(self.step() as f32), heights).expect("the settings are valid");
    }
}
