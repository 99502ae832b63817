//! A recipe's picture, drawn a few rows at a time, so that a dear one does not hold up the page.

use std::array::from_fn;
use std::fmt;

use noise_recipe::chains::prelude::*;
use noise_recipe::internals::{Grids, channels};
use noise_recipe::{Error, Recipe};

use super::Frame;

/// Fills one component's rows, from the given one on.
type Fill = Box<dyn Fn(usize, usize, &mut [f32]) -> Result<(), Error>>;

/// A square picture of a frame.
pub struct Picture {
    fill: Fill,
    side: usize,
    rows_done: usize,
    /// One whole picture for each component.
    values: Vec<f32>,
}

fn filler<const D: usize>(recipe: &Recipe, frame: &Frame, side: usize) -> Result<Fill, Error> {
    recipe.check_cost(D)?;
    let (channels, seed) = (channels::<Grids, f32, D>(recipe)?, frame.seed);
    let size = move |rows: usize| from_fn(|axis| [side, rows, 1, 1][axis]);
    let grid = Grid::new(size(side)).origin(from_fn(|axis| frame.origin[axis] as f32));
    let grid = grid.step((frame.span / side as f64) as f32);
    Ok(Box::new(move |channel, row, out| {
        let window = grid.window(from_fn(|axis| [0, row, 0, 0][axis]), size(out.len() / side));
        channels[channel].fill(seed, &window, out).map_err(Error::new)
    }))
}

/// How far a recipe's shifts take x or y from the origin, in its own units. Rounding there is that of so far a frame.
pub fn farthest_shift(recipe: &Recipe) -> f64 {
    let (mut parts, mut farthest) = (vec![(recipe, [1.0; 2])], 0.0_f64);
    while let Some((part, scales)) = parts.pop() {
        let (node, settings) = (part.node(), &part.node().settings);
        let shifts = settings.per_axis("offsets", 0.0).into_iter().zip(scales);
        farthest = shifts
            .filter(|(_, scale)| *scale != 0.0)
            .fold(farthest, |most, (by, scale)| most.max((by / scale).abs()));
        let factors = settings.scale_factors();
        parts.extend(node.inputs().map(|it| (it, from_fn(|axis| scales[axis] * factors[axis]))));
    }
    farthest
}

impl Picture {
    /// Builds the recipe, and draws nothing yet.
    ///
    /// # Errors
    /// If it cannot be built in the frame's dimensions.
    pub fn new(recipe: &Recipe, frame: &Frame, side: usize) -> Result<Self, Error> {
        let filler = [filler::<2>, filler::<3>, filler::<4>][frame.dimensions - 2];
        let values = vec![0.0; recipe.components() * side * side];
        Ok(Self { fill: filler(recipe, frame, side)?, side, rows_done: 0, values })
    }

    /// Draws up to so many more rows, and returns whether it is finished.
    ///
    /// # Errors
    /// If a value is not finite.
    pub fn advance(&mut self, rows: usize) -> Result<bool, Error> {
        let (side, first) = (self.side, self.rows_done);
        self.rows_done = side.min(first + rows);
        for (channel, values) in self.values.chunks_mut(side * side).enumerate() {
            let band = &mut values[first * side..self.rows_done * side];
            (self.fill)(channel, first, band)?;
            if let Some(value) = band.iter().find(|value| !value.is_finite()) {
                let message = format!("the chain gives {value}, but values must be finite");
                return Err(Error::new(message));
            }
        }
        Ok(self.rows_done == side)
    }

    /// The values, one component after another.
    pub fn values(&self) -> &[f32] {
        &self.values
    }

    /// The least value and the greatest, which are the ends of the palette.
    pub fn range(&self) -> [f32; 2] {
        [f32::min, f32::max].map(|pick| self.values.iter().copied().reduce(pick).unwrap_or(0.0))
    }

    /// The colours of `ooc render`: a vector's components are red, green and blue.
    pub fn pixels(&self) -> Vec<[u8; 4]> {
        let ([low, high], area) = (self.range().map(f64::from), self.side * self.side);
        let level = |at: usize| match self.values.get(at) {
            Some(&value) if high > low => {
                (255.0 * (f64::from(value) - low) / (high - low)).round() as u8
            }
            _ => 128,
        };
        let palette = crate::scene::palette(Ramp::SLATE_TO_AMBER);
        let pixel = |at: usize| match self.values.len() == area {
            true => palette[usize::from(level(at))],
            false => [level(at), level(area + at), level(2 * area + at), 255],
        };
        (0..area).map(pixel).collect()
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Picture").field("side", &self.side).finish_non_exhaustive()
    }
}
