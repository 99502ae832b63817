//! What an engine would supply: a mesher, a model of a tree, and a file format.

use std::array::from_fn;
use std::f32::consts::TAU;
use std::fmt;

use noise_recipe::chains::prelude::Grid;

type Vector = [f32; 3];

pub(crate) const GRASS: Vector = [0.42, 0.6, 0.27];
pub(crate) const SAND: Vector = [0.85, 0.76, 0.53];
pub(crate) const ROCK: Vector = [0.5, 0.47, 0.45];
const NEEDLES: Vector = [0.1, 0.35, 0.18];
const BARK: Vector = [0.35, 0.23, 0.13];

/// A surface with a vertex in each cell that it crosses.
#[derive(Default)]
pub(crate) struct Net {
    pub(crate) cells: Vec<[usize; 3]>,
    pub(crate) positions: Vec<Vector>,
    pub(crate) triangles: Vec<[usize; 3]>,
}

/// The surface where a density is 0, by naive surface nets. The grid has a step of 1, and overlaps its neighbours by two samples.
pub(crate) fn surface_net(grid: &Grid<f32, 3>, density: &[f32]) -> Net {
    let [width, height, depth] = grid.size();
    let strides = [1, width, width * height];
    let is_rock = |index: usize| density[index] > 0.0;
    let (mut net, mut vertex_in) = (Net::default(), vec![0; density.len()]);
    for index in 0..density.len() {
        let cell = [index % width, index / width % height, index / strides[2]];
        if cell[0] + 1 == width || cell[1] + 1 == height || cell[2] + 1 == depth {
            continue;
        }
        // The vertex is the mean of the places where the surface crosses the cell's twelve edges.
        let (mut sum, mut crossings) = ([0.0; 3], 0.0);
        for (a, b, c) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
            for (along_b, along_c) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
                let from = index + along_b * strides[b] + along_c * strides[c];
                let to = from + strides[a];
                if is_rock(from) != is_rock(to) {
                    sum[a] += density[from] / (density[from] - density[to]);
                    sum[b] += along_b as f32;
                    sum[c] += along_c as f32;
                    crossings += 1.0;
                }
            }
        }
        if crossings == 0.0 {
            continue;
        }
        vertex_in[index] = net.cells.len();
        net.cells.push(cell);
        net.positions.push(from_fn(|axis| grid.point(cell)[axis] + sum[axis] / crossings));

        // A quad joins the four cells around a crossed edge. The edges of the first cells are a neighbour's.
        for [along, b, c] in
            [[0, 1, 2], [1, 2, 0], [2, 0, 1]].map(|axes| axes.map(|it| strides[it]))
        {
            if !cell.contains(&0) && is_rock(index) != is_rock(index + along) {
                let [b, c] = if is_rock(index) { [b, c] } else { [c, b] };
                let [p, q, r, s] = [0, b, b + c, c].map(|back| vertex_in[index - back]);
                net.triangles.extend([[p, q, r], [p, r, s]]);
            }
        }
    }
    net
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Vertex {
    pub(crate) position: Vector,
    pub(crate) normal: Vector,
    colour: Vector,
}

/// Triangles that run anticlockwise from outside. It is displayed as an OBJ file with coloured vertices.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Mesh {
    pub(crate) vertices: Vec<Vertex>,
    pub(crate) triangles: Vec<[usize; 3]>,
}

impl Mesh {
    /// Their corners count from the next vertex that is added.
    pub(crate) fn add_triangles(&mut self, triangles: &[[usize; 3]]) {
        let first = self.vertices.len();
        self.triangles.extend(triangles.iter().map(|corners| corners.map(|it| first + it)));
    }

    pub(crate) fn add_vertex(&mut self, position: Vector, outwards: Vector, colour: Vector) {
        let length = outwards.iter().map(|part| part * part).sum::<f32>().sqrt();
        let normal =
            if length > 0.0 { outwards.map(|part| part / length) } else { [0.0, 1.0, 0.0] };
        self.vertices.push(Vertex { position, normal, colour });
    }

    /// A fir of two cones. The trunk starts under the ground, so that it meets a slope all round.
    pub(crate) fn add_tree(&mut self, [x, y, z]: Vector, height: f32) {
        const SIDES: usize = 7;
        for (base, radius, colour) in [(y - 1.0, 0.5, BARK), (y + 2.0, height / 4.0, NEEDLES)] {
            self.add_triangles(&from_fn::<_, SIDES, _>(|side| [side, SIDES, (side + 1) % SIDES]));
            for side in 0..SIDES {
                let (sin, cos) = (TAU * side as f32 / SIDES as f32).sin_cos();
                self.add_vertex(
                    [x + radius * cos, base, z + radius * sin],
                    [cos, 0.3, sin],
                    colour,
                );
            }
            self.add_vertex([x, y + height, z], [0.0, 1.0, 0.0], colour);
        }
    }
}

impl fmt::Display for Mesh {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Vertex { position: [x, y, z], normal: [u, v, w], colour: [r, g, b] } in &self.vertices {
            writeln!(f, "v {x} {y} {z} {r} {g} {b}\nvn {u:.3} {v:.3} {w:.3}")?;
        }
        for [a, b, c] in self.triangles.iter().map(|corners| corners.map(|it| it + 1)) {
            writeln!(f, "f {a}//{a} {b}//{b} {c}//{c}")?;
        }
        Ok(())
    }
}
