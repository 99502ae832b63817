//! The part that uses the library: chunks and trees from a recipe's outputs.

use noise_recipe::chains::prelude::*;
use noise_recipe::{Outputs, Recipe};
use noise_scatter::Scatter;

use crate::Result;
use crate::mesh::{GRASS, Mesh, ROCK, SAND, surface_net};

/// The side of a chunk, in blocks.
pub(crate) const CHUNK: i64 = 32;
/// A chunk's surface reaches into its neighbours, so it needs two more samples along each axis.
const SAMPLES: usize = CHUNK as usize + 2;
/// The chunks from the bottom of the world to its top.
const LEVELS: std::ops::Range<i64> = -2..14;

pub(crate) struct World {
    seed: u64,
    chunk: Outputs<f32, 3>,
    /// Rock is where this is above 0.
    density: BoxedNoise<f32, 3>,
    forest: BoxedNoise<f32, 2>,
}

impl World {
    pub(crate) fn from_json(text: &str, seed: u64) -> Result<Self> {
        let recipe = Recipe::from_json(text)?;
        Ok(Self {
            seed,
            chunk: recipe.build_outputs(&["height", "desert", "density"])?,
            density: recipe.output("density")?.build()?,
            forest: recipe.output("forest")?.build()?,
        })
    }

    /// A square of so many chunks a side, from the origin. Each column stands alone, so they could come in any order.
    pub(crate) fn mesh(&self, side: i64) -> Result<Mesh> {
        let mut mesh = Mesh::default();
        for (x, z) in (0..side).flat_map(|z| (0..side).map(move |x| (x, z))) {
            for y in LEVELS {
                let grid = Grid::new([SAMPLES; 3]).start([x, y, z].map(|at| at * CHUNK - 1));
                if self.may_have_surface(&grid)? {
                    self.add_ground(&grid, &mut mesh)?;
                }
            }
            for (foot, height) in self.trees([x, z])? {
                mesh.add_tree(foot, height);
            }
        }
        Ok(mesh)
    }

    /// It is false where the chunk is certain to be all air or all rock, and costs far less than filling it.
    pub(crate) fn may_have_surface(&self, grid: &Grid<f32, 3>) -> Result<bool> {
        let (low, high) = (grid.point([0; 3]), grid.point([SAMPLES - 1; 3]));
        let [least, most] = self.density.bounds(self.seed, low, high)?;
        Ok(least <= 0.0 && most > 0.0)
    }

    fn add_ground(&self, grid: &Grid<f32, 3>, mesh: &mut Mesh) -> Result<()> {
        // One call computes what the outputs share once. The two maps have a value for each column.
        let [mut height, mut desert, mut density] =
            [2, 2, 3].map(|axes| vec![0.0; SAMPLES.pow(axes)]);
        self.chunk.fill(self.seed, grid, &mut [&mut height, &mut desert, &mut density])?;
        let net = surface_net(grid, &density);

        // The density's own gradient gives normals that agree across the borders of chunks.
        let count = net.positions.len();
        let (mut values, mut slopes) = (vec![0.0; count], vec![[0.0; 3]; count]);
        self.density.sample_points_with_gradient(
            self.seed,
            &net.positions,
            &mut values,
            &mut slopes,
        )?;

        mesh.add_triangles(&net.triangles);
        for ((position, [x, _, z]), slope) in net.positions.into_iter().zip(net.cells).zip(slopes) {
            let (y, column) = (position[1], x + SAMPLES * z);
            let colour = if y < height[column] - 5.0 {
                ROCK
            } else if y < 2.0 || desert[column] > 0.5 {
                SAND
            } else {
                GRASS
            };
            mesh.add_vertex(position, slope.map(|rise| -rise), colour);
        }
        Ok(())
    }

    /// The foot and the height of each tree in a column of chunks.
    pub(crate) fn trees(&self, column: [i64; 2]) -> Result<Vec<([f32; 3], f32)>> {
        let [low, high] = [0, 1].map(|end| column.map(|at| ((at + end) * CHUNK) as f32));
        let mut trees = Vec::new();
        for tree in Scatter::new(6.0).thin(&self.forest).points(self.seed, low, high)? {
            let [x, z] = tree.position();
            if let Some(y) = self.ground(x, z)? {
                trees.push(([x, y, z], 6.0 + 4.0 * tree.draw(0) as f32));
            }
        }
        Ok(trees)
    }

    /// The top of the highest rock. Overhangs and the mouths of caves move it away from the output `height`.
    fn ground(&self, x: f32, z: f32) -> Result<Option<f32>> {
        let mut density = [0.0; ((LEVELS.end - LEVELS.start) * CHUNK) as usize];
        let line = Grid::new([1, density.len(), 1]).origin([x, (LEVELS.start * CHUNK) as f32, z]);
        self.density.fill(self.seed, &line, &mut density)?;
        let top = density.windows(2).rposition(|pair| pair[0] > 0.0 && pair[1] <= 0.0);
        Ok(top.map(|y| line.point([0, y, 0])[1] + density[y] / (density[y] - density[y + 1])))
    }
}
