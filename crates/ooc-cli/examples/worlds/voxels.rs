//! A chunk of voxels, seen from above one corner.

use anyhow::Result;
use fractal_combinators::prelude::*;

use crate::{Colour, SEED, chains, mix, paint};

/// Across, back and up. The picture's own third axis is the world's y.
const CHUNK: [usize; 3] = [112, 112, 64];
/// Half the width of a voxel, in pixels.
const SCALE: f32 = 2.5;

pub(crate) fn draw() -> Result<Vec<Colour>> {
    let mut density = vec![0.0; CHUNK.iter().product()];
    chains::voxels().fill(SEED, &Grid::new([CHUNK[0], CHUNK[2], CHUNK[1]]), &mut density)?;
    let is_rock = |voxel: [i32; 3]| {
        let [x, y, z] = voxel.map(|at| at as usize);
        x < CHUNK[0]
            && y < CHUNK[1]
            && z < CHUNK[2]
            && density[(y * CHUNK[2] + z) * CHUNK[0] + x] > 0.0
    };
    Ok(paint(|[across, down]| {
        let (across, down) = (across / SCALE, (down - 4.0) / SCALE * 1.3);
        // The ray runs along (−1, −1, −1), from above the chunk.
        let top = CHUNK[2] as f32;
        let middle = (down + top - 22.0) + CHUNK[0] as f32 / 2.0;
        let start = [middle + across / 2.0, middle - across / 2.0, top];
        match first_hit(start, &is_rock) {
            Some((voxel, face)) => shade(voxel, face, &is_rock),
            None => [226.0, 232.0, 238.0],
        }
    }))
}

/// The first rock on a ray, and the axis of the face that it meets.
fn first_hit(start: [f32; 3], is_rock: &impl Fn([i32; 3]) -> bool) -> Option<([i32; 3], usize)> {
    let (mut voxel, mut faces) = (start.map(|at| at.floor() as i32), [0, 1, 2]);
    faces.sort_by(|&a, &b| start[a].rem_euclid(1.0).total_cmp(&start[b].rem_euclid(1.0)));
    faces.into_iter().cycle().take(3 * (CHUNK[2] + 1)).find_map(|face| {
        voxel[face] -= 1;
        is_rock(voxel).then_some((voxel, face))
    })
}

fn shade([x, y, z]: [i32; 3], face: usize, is_rock: &impl Fn([i32; 3]) -> bool) -> Colour {
    let cover = (1..CHUNK[2] as i32).filter(|up| is_rock([x, y, z + up])).count();
    let is_cut = face < 2 && [x, y][face] + 1 == CHUNK[face] as i32;
    let colour = match cover {
        0 if z > 8 && !is_cut => {
            mix([74.0, 132.0, 62.0], [170.0, 196.0, 96.0], (z - 18) as f32 / 36.0)
        }
        0..4 if z > 8 => [150.0, 112.0, 76.0],
        _ => mix([128.0, 126.0, 134.0], [176.0, 170.0, 164.0], z as f32 / 40.0),
    };
    // Within a cave it grows darker with the way from the cut.
    let inward = (CHUNK[0] as i32 - 1 - x).min(CHUNK[1] as i32 - 1 - y) as f32;
    let gloom = if !is_cut && (cover >= 4 || z <= 8) { 0.55 / (1.0 + inward / 8.0) } else { 1.0 };
    colour.map(|part| part * gloom * [0.66, 0.84, 1.0][face])
}
