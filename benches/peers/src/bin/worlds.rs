//! The peer's side of the `worlds` group: each world staged by hand, with every shared or flat part computed once.
//!
//! Its curves are straight between their knots, and its simplex noise stands in for the super simplex noise that it lacks.

use std::array::from_fn;
use std::hint::black_box;

use ooc_benches::Suite;
use ooc_benches::workload::{buffer, count};
use ooc_benches::worlds::{CAVES, COLUMNS, CUBES, Chunks, KNOTS, LAND, MAP, SECTIONS, height_at};
use quick_noise::simd::SimdSliceIterExt;
use quick_noise::{BatchNoise, Fbm, Grid, Perlin, Simplex};

fn plane([width, height]: [usize; 2], [x, y]: [i64; 2]) -> Grid<2> {
    Grid::<2>::new(width, height).sample_position(x as f64, y as f64).seed(black_box(7))
}

fn volume([width, height, depth]: [usize; 3], [x, y, z]: [i64; 3]) -> Grid<3> {
    Grid::<3>::new(width, height, depth)
        .sample_position(x as f64, y as f64, z as f64)
        .seed(black_box(7))
}

/// Fills `$out` with fBm of these octaves, frequency and seed.
macro_rules! fill {
    (Perlin $grid:expr, $($rest:tt)*) => { fill!(@ $grid.builder::<Fbm, Perlin>(), $($rest)*) };
    (Simplex 2 $grid:expr, $($rest:tt)*) => {
        fill!(@ BatchNoise::<2, Fbm, Simplex>::builder($grid.x_iter(), $grid.y_iter()), $($rest)*)
    };
    (Simplex 3 $grid:expr, $($rest:tt)*) => {
        fill!(@ BatchNoise::<3, Fbm, Simplex>::builder($grid.x_iter(), $grid.y_iter(), $grid.z_iter()), $($rest)*)
    };
    (@ $builder:expr, $octaves:expr, $frequency:expr, $seed:expr, $out:expr) => {
        $builder.seed($seed as i64).octaves($octaves as usize).frequency($frequency).fill($out)
    };
}

fn buffers<const N: usize>(len: usize) -> [&'static mut [f32]; N] {
    [(); N].map(|()| buffer(len))
}

/// How far a value has come from one number to another, from 0 to 1.
fn share(value: f32, from: f32, to: f32) -> f32 {
    ((value - from) * (1.0 / (to - from))).clamp(0.0, 1.0)
}

fn mix(from: f32, to: f32, share: f32) -> f32 {
    from + (to - from) * share
}

/// It has no branch, so that the compiler vectorises it.
#[inline(always)]
fn spline(part: usize, value: f32, knot: impl Fn(usize) -> f32) -> f32 {
    (1..4).fold(knot(0), |so_far, next| {
        mix(so_far, knot(next), share(value, KNOTS[part][next - 1], KNOTS[part][next]))
    })
}

fn heights(grid: Grid<2>, land: &mut [&mut [f32]; 3], out: &mut [f32]) {
    for (part, (octaves, frequency)) in LAND.into_iter().enumerate() {
        fill!(Perlin grid, octaves, frequency, part, land[part]);
    }
    let table: [[[f32; 4]; 4]; 4] = from_fn(|a| from_fn(|b| from_fn(|c| height_at([a, b, c]))));
    let [continents, erosion, ridges] = land.each_ref().map(|part| &part[..out.len()]);
    for at in 0..out.len() {
        out[at] = spline(0, continents[at], |a| {
            spline(1, erosion[at], |b| spline(2, ridges[at], |c| table[a][b][c]))
        });
    }
}

/// Calls `work` with the places of each row of a chunk, those of its columns in a map, and its y and z.
#[inline(always)]
fn for_each_row(
    [width, height, depth]: [usize; 3],
    start: [i64; 3],
    mut work: impl FnMut([usize; 2], [f32; 2]),
) {
    for z in 0..depth {
        for y in 0..height {
            work(
                [(z * height + y) * width, z * width],
                [(start[1] + y as i64) as f32, (start[2] + z as i64) as f32],
            );
        }
    }
}

fn overworld(suite: &mut Suite, name: &str, chunks: Chunks<3>) {
    let size @ [width, _, depth] = chunks.size;
    suite.time_chunks(&format!("overworld by {name}: quick-noise"), chunks, || {
        let (mut land, [map], parts) =
            (buffers(width * depth), buffers(width * depth), buffers::<4>(count(size)));
        move |start: [i64; 3], out: &mut [f32]| {
            heights(plane([width, depth], [start[0], start[2]]), &mut land, map);
            for (part, (octaves, frequency)) in
                [(4, 0.02), (3, 0.015), (1, 0.017), (1, 0.017)].into_iter().enumerate()
            {
                fill!(Perlin volume(size, start), octaves, frequency, 3 + part, parts[part]);
            }
            for_each_row(size, start, |[row, column], [y, _]| {
                let [overhangs, caverns, first, second] =
                    parts.each_ref().map(|part| &part[row..][..width]);
                let (map, erosion, out) = (
                    &map[column..][..width],
                    &land[1][column..][..width],
                    &mut out[row..][..width],
                );
                for x in 0..width {
                    let ground =
                        map[x] - y + overhangs[x] * mix(45.0, 5.0, share(erosion[x], -0.5, 0.4));
                    out[x] = ground
                        .min(20.0 - 60.0 * caverns[x])
                        .min(60.0 * first[x].abs().max(second[x].abs()) - 3.5);
                }
            });
        }
    });
}

fn heights_in_a_volume(suite: &mut Suite, name: &str, limit: f32) {
    let size @ [width, height, depth] = CUBES.size;
    suite.time_chunks(name, CUBES, || {
        let [map] = buffers(width * depth);
        move |start: [i64; 3], out: &mut [f32]| {
            fill!(Simplex 2 plane([width, depth], [start[0], start[2]]), 11, 0.002, 0, map);
            let (low, high) = map
                .iter()
                .fold((f32::MAX, f32::MIN), |(low, high), &at| (low.min(at), high.max(at)));
            let (bottom, top) = (start[1] as f32, (start[1] + height as i64) as f32);
            if 90.0 * high + 72.0 - bottom < -limit || 90.0 * low + 48.0 - top > limit {
                return out.fill(limit.copysign(90.0 * low + 60.0 - bottom));
            }
            fill!(Perlin volume(size, start), 4, 0.02, 1, out);
            for_each_row(size, start, |[row, column], [y, _]| {
                for (out, height) in out[row..][..width].iter_mut().zip(&map[column..]) {
                    *out = (90.0 * height + 60.0 - y + 12.0 * *out).clamp(-limit, limit);
                }
            });
        }
    });
}

/// The peer has no cells, so this is a plain loop: a climate for each feature, and then the nearest of nine.
fn climates(start: [i64; 2], out: &mut [f32]) {
    const CELL: usize = 36;
    const SIDE: usize = 20;
    let corner = start.map(|at| at.div_euclid(CELL as i64) - 1);
    let [xs, ys]: [[f32; SIDE * SIDE]; 2] = from_fn(|axis| {
        from_fn(|index| {
            let cell = [corner[0] + (index % SIDE) as i64, corner[1] + (index / SIDE) as i64];
            let hash = (cell[0] as u32).wrapping_mul(0x9E37_79B9)
                ^ (cell[1] as u32).wrapping_mul(0x85EB_CA6B);
            cell[axis] as f32
                + ((hash ^ hash >> 15).wrapping_mul([0x2C1B_3C6D, 0x297A_2D39][axis]) >> 8) as f32
                    / 16_777_216.0
        })
    });
    let mut climates = [0.0; SIDE * SIDE];
    fill!(@ BatchNoise::<2, Fbm, Simplex>::builder(xs.simd_iter_static(), ys.simd_iter_static()), 4, 0.07, 0, &mut climates);
    for (row, out) in out.chunks_mut(MAP.size[0]).enumerate() {
        let y = start[1] + row as i64;
        for (run, out) in out.chunks_exact_mut(16).enumerate() {
            let x = start[0] + 16 * run as i64;
            let cell = |at: i64, axis: usize| (at.div_euclid(CELL as i64) - corner[axis]) as usize;
            let (places, mut least): ([f32; 16], _) =
                (from_fn(|lane| (x as f32 + lane as f32) / CELL as f32), [f32::MAX; 16]);
            for down in cell(y, 1) - 1..cell(y, 1) + 2 {
                for index in down * SIDE + cell(x, 0) - 1..down * SIDE + cell(x + 15, 0) + 2 {
                    for lane in 0..16 {
                        let key = (xs[index] - places[lane]).powi(2)
                            + (ys[index] - y as f32 / CELL as f32).powi(2);
                        (out[lane], least[lane]) = (
                            if key < least[lane] { climates[index] } else { out[lane] },
                            key.min(least[lane]),
                        );
                    }
                }
            }
        }
    }
}

/// The masks of each piece of the map come first, and then only the landforms that have weight there.
fn landforms() -> impl FnMut([i64; 2], &mut [f32]) {
    const PIECE: [usize; 2] = [64, 32];
    let (mut masks, [form, sum]) = (buffers::<3>(count(PIECE)), buffers(count(PIECE)));
    move |start, out| {
        let across = MAP.size[0] / PIECE[0];
        for piece in 0..count(MAP.size) / count(PIECE) {
            let [x, y] = [piece % across * PIECE[0], piece / across * PIECE[1]];
            let grid = plane(PIECE, [start[0] + x as i64, start[1] + y as i64]);
            for (seed, mask) in masks.iter_mut().enumerate() {
                fill!(Simplex 2 grid, 2, 0.002, seed, mask);
                mask.iter_mut().for_each(|value| *value = share(*value, -0.1, 0.1));
            }
            sum.fill(0.0);
            for kind in 0..4 {
                let side = |share: &f32, side: usize| if side == 1 { *share } else { 1.0 - share };
                let weights = masks[2]
                    .iter()
                    .zip(&*masks[kind / 2])
                    .map(|(a, b)| side(a, kind / 2) * side(b, kind % 2));
                if weights.clone().fold(false, |any, weight| any | (weight > 0.0)) {
                    fill!(Simplex 2 grid, 6, 0.01, 3 + kind, form);
                    sum.iter_mut()
                        .zip(&*form)
                        .zip(weights)
                        .for_each(|((sum, form), weight)| *sum += form * weight);
                }
            }
            for (row, values) in sum.chunks(PIECE[0]).enumerate() {
                out[(y + row) * MAP.size[0] + x..][..PIECE[0]].copy_from_slice(values);
            }
        }
    }
}

/// Tunnels are left out of a chunk that is all air.
fn caves() -> impl FnMut([i64; 3], &mut [f32]) {
    let (size, [first, second]) = (CAVES.size, buffers(count(CAVES.size)));
    move |start, out| {
        let grid = volume(size, start);
        fill!(Perlin grid, 4, 1.0 / 48.0, 0, out);
        for_each_row(size, start, |[row, _], [_, z]| {
            out[row..][..size[0]].iter_mut().for_each(|at| *at = 36.0 * *at + 40.0 - z)
        });
        if out.iter().fold(false, |any, &ground| any | (ground > -0.16)) {
            fill!(Simplex 3 grid, 1, 0.016, 1, first);
            fill!(Simplex 3 grid, 1, 0.016, 2, second);
            for ((out, first), second) in out.iter_mut().zip(&*first).zip(&*second) {
                *out = out.min(first.abs().max(second.abs()) - 0.16);
            }
        }
    }
}

fn main() {
    let suite = &mut Suite::from_args();
    for (name, chunks) in [("columns", COLUMNS), ("32³", CUBES), ("16³", SECTIONS)] {
        overworld(suite, name, chunks);
    }
    suite.time_chunks("nested splines: quick-noise", MAP, || {
        let mut land = buffers(count(MAP.size));
        move |start, out: &mut [f32]| heights(plane(MAP.size, start), &mut land, out)
    });
    heights_in_a_volume(suite, "heights in a volume: quick-noise", f32::INFINITY);
    heights_in_a_volume(suite, "heights in a volume, clamped: quick-noise", 1.0);
    suite.time_chunks("a part used four times: quick-noise", MAP, || {
        |start, out: &mut [f32]| {
            fill!(Simplex 2 plane(MAP.size, start), 6, 0.005, 0, out);
            out.iter_mut()
                .for_each(|hills| *hills += (*hills * hills.abs()).max(0.3 * *hills - 0.05));
        }
    });
    suite.time_chunks("a climate for each cell: quick-noise", MAP, || climates);
    suite.time_chunks("four landforms: quick-noise", MAP, landforms);
    suite.time_chunks("a map of super simplex fBm: quick-noise", MAP, || {
        |start, out: &mut [f32]| fill!(Simplex 2 plane(MAP.size, start), 5, 0.01, 0, out)
    });
    suite.time_chunks("caves: quick-noise", CAVES, caves);
    suite.time_chunks("warped simplex fBm: quick-noise", CAVES, || {
        let mut moves = buffers::<3>(count(CAVES.size));
        move |start, out: &mut [f32]| {
            let grid = volume(CAVES.size, start);
            for (seed, moves) in moves.iter_mut().enumerate() {
                fill!(Simplex 3 grid, 4, 1.0 / 64.0, seed, moves);
            }
            let [xs, ys, zs] = moves.each_ref().map(|moves| moves.simd_iter_static());
            fill!(@ grid.warp_builder::<Fbm, Simplex>(32.0, xs, ys, zs), 4, 1.0 / 64.0, 3, out);
        }
    });
}
