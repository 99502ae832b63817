//! The worlds that are recipes.

use anyhow::Result;
use noise_recipe::Recipe;
use noise_recipe::chains::prelude::*;

use crate::{Colour, SEED, SIZE, lit, mix, paint, tint};

const SEA: [(f32, Colour); 2] = [(-45.0, [22.0, 62.0, 120.0]), (0.0, [84.0, 166.0, 190.0])];
const SAND: Colour = [226.0, 202.0, 142.0];
const TREES: Colour = [58.0, 108.0, 56.0];

/// The outputs `height`, `forest` and any `desert`, from above. Bare rock begins at `alpine`.
fn map(recipe: &str, [units_per_pixel, alpine]: [f32; 2]) -> Result<Vec<Colour>> {
    let recipe = Recipe::from_json(recipe)?;
    // Two samples to a pixel's side, and one more for the slopes.
    let (size @ [width, _], step) = (SIZE.map(|side| 2 * side + 1), units_per_pixel / 2.0);
    let grid = Grid::new(size).step(step).start(SIZE.map(|side| -(side as i64)));
    let output = |name: &str| -> Result<Vec<f32>> {
        let mut values = vec![0.0; size[0] * size[1]];
        if recipe.outputs().iter().any(|output| output.name() == name) {
            recipe.output(name)?.build()?.fill(SEED, &grid, &mut values)?;
        }
        Ok(values)
    };
    let (heights, forest, desert) = (output("height")?, output("forest")?, output("desert")?);
    let ground = [(1.0, SAND), (6.0, [140.0, 164.0, 96.0]), (alpine, [170.0, 160.0, 148.0])];
    Ok(paint(|pixel| {
        let [column, row] = [0, 1].map(|axis| (2.0 * pixel[axis] + SIZE[axis] as f32) as usize);
        let at = row * width + column;
        if heights[at] < 0.0 {
            return tint(&SEA, heights[at]);
        }
        let [east, south] = [1, width].map(|next| (heights[at + next] - heights[at]) / step);
        let bare = mix(tint(&ground, heights[at]), SAND, desert[at]);
        lit(mix(bare, TREES, forest[at]), [-east, -south, 1.0])
    }))
}

pub(crate) fn island() -> Result<Vec<Colour>> {
    map(include_str!("../../../noise-recipe/examples/island.json"), [6.0, 260.0])
}

pub(crate) fn continents() -> Result<Vec<Colour>> {
    map(include_str!("../../../noise-recipe/examples/continents.json"), [6.0, 100.0])
}
