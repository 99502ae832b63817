//! Endless terrain in chunks, with exact normals. Prints four chunks as one shaded map.
//!
//! `cargo run -p fractal-combinators --example terrain_chunks`

use fractal_combinators::Error;
use fractal_combinators::prelude::*;

const SEED: u64 = 7;
/// Vertices along a side. The last is the first of the next chunk.
const SIDE: usize = 17;
const METRES_PER_STEP: f32 = 6.0;

struct Chunk {
    heights: Vec<f32>,
    normals: Vec<[f32; 3]>,
}

/// Metres in, metres out.
fn land() -> impl Noise<f32, 2> + Source {
    Perlin.ridged_cascade().octaves(5).scale(1.0 / 120.0).scale_bias(30, 0)
}

fn chunk(place: [i64; 2]) -> Result<Chunk, Error> {
    let grid =
        Grid::new([SIDE; 2]).step(METRES_PER_STEP).start(place.map(|at| at * (SIDE as i64 - 1)));
    let (mut heights, mut slopes) = (vec![0.0; SIDE * SIDE], vec![[0.0; 2]; SIDE * SIDE]);
    land().at_spacing(METRES_PER_STEP).fill_with_gradient(
        SEED,
        &grid,
        &mut heights,
        &mut slopes,
    )?;
    let normal =
        |[dx, dy]: [f32; 2]| [-dx, -dy, 1.0].map(|part| part / (dx * dx + dy * dy + 1.0).sqrt());
    Ok(Chunk { heights, normals: slopes.into_iter().map(normal).collect() })
}

fn main() -> Result<(), Error> {
    for north in [-1, 0] {
        let pair = [chunk([-1, north])?, chunk([0, north])?];
        for row in (0..SIDE - 1).map(|row| row * SIDE) {
            assert_eq!(
                pair[0].heights[row + SIDE - 1],
                pair[1].heights[row],
                "chunks share their edge"
            );
            let shade = |&[x, y, z]: &[f32; 3]| {
                ["  ", "..", "::", "++", "##"][((x + y + z) * 2.8).clamp(0.0, 4.0) as usize]
            };
            println!(
                "{}",
                pair.iter()
                    .flat_map(|chunk| &chunk.normals[row..row + SIDE - 1])
                    .map(shade)
                    .collect::<String>()
            );
        }
    }
    Ok(())
}
