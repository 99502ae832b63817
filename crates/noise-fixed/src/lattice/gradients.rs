//! The slopes of Perlin noise, in 64ths of the range for each cell.
//!
//! None is longer than 128/√D, which makes the noise's worst case ±1.

/// Evenly spaced around a circle.
#[rustfmt::skip]
const PLANE: [[i8; 2]; 64] = [
    [90, 4], [89, 13], [87, 22], [85, 30], [82, 38], [77, 47], [72, 54], [67, 60],
    [60, 67], [54, 72], [47, 77], [38, 82], [30, 85], [22, 87], [13, 89], [4, 90],
    [-4, 90], [-13, 89], [-22, 87], [-30, 85], [-38, 82], [-47, 77], [-54, 72], [-60, 67],
    [-67, 60], [-72, 54], [-77, 47], [-82, 38], [-85, 30], [-87, 22], [-89, 13], [-90, 4],
    [-90, -4], [-89, -13], [-87, -22], [-85, -30], [-82, -38], [-77, -47], [-72, -54], [-67, -60],
    [-60, -67], [-54, -72], [-47, -77], [-38, -82], [-30, -85], [-22, -87], [-13, -89], [-4, -90],
    [4, -90], [13, -89], [22, -87], [30, -85], [38, -82], [47, -77], [54, -72], [60, -67],
    [67, -60], [72, -54], [77, -47], [82, -38], [85, -30], [87, -22], [89, -13], [90, -4],
];

/// Found by minimising the spherical harmonics up to degree 10. They sum to 0.
#[rustfmt::skip]
const SPACE: [[i8; 3]; 64] = [
    [-72, -4, -12], [-70, -2, 20], [-68, 26, -10], [-65, -33, 8], [-62, 32, 23], [-60, -3, -42],
    [-59, -33, -27], [-56, 5, 47], [-53, 44, -26], [-52, -28, 43], [-49, 21, -51], [-47, 54, 13],
    [-46, -53, 23], [-44, -57, -13], [-41, 33, 51], [-39, -36, -51], [-32, -8, -65], [-31, -26, 61],
    [-29, 67, -6], [-28, 8, 67], [-27, 56, -38], [-25, 57, 38], [-22, 32, -62], [-21, -70, 5],
    [-21, -61, -34], [-21, -57, 41], [-6, -44, -58], [-5, -12, -72], [-5, 71, 19], [-4, 46, 56],
    [-3, -19, 71], [1, 20, 70], [1, 21, -70], [2, 71, -16], [3, -49, 54], [3, 58, -44],
    [8, -72, -9], [9, -69, 23], [12, -63, -36], [23, -32, -62], [23, -6, 69], [24, 38, -58],
    [25, 53, 44], [26, 66, 19], [28, -1, -67], [31, -42, 52], [32, 65, -13], [33, 27, 59],
    [37, -59, 23], [41, -47, -38], [42, -59, -9], [42, 47, -38], [47, -12, 55], [50, 10, -52],
    [55, -21, -43], [55, 42, 23], [57, 19, 42], [57, 45, -4], [58, -34, 29], [63, -38, -3],
    [64, 22, -28], [69, -6, 24], [70, -14, -17], [72, 14, 2],
];

/// A table for each axis, which a Cortex-M0 reads with no arithmetic on the index.
const fn along<const D: usize>(table: [[i8; D]; 64], axis: usize) -> [i8; 64] {
    let (mut slopes, mut index) = ([0; 64], 0);
    while index < 64 {
        slopes[index] = table[index][axis];
        index += 1;
    }
    slopes
}

/// The slopes that a hash picks.
#[inline(always)]
pub(crate) fn pick<const D: usize>(hash: u32) -> [i32; 3] {
    if D == 1 {
        // From 16 to 127 either way, since two level points in a row would make a flat stretch.
        let odd = (hash.cast_signed() >> 24) | 1;
        return [((7 * odd) >> 3) + if odd < 0 { -15 } else { 16 }, 0, 0];
    }
    let index = usize::from(hash.to_be_bytes()[0] >> 2);
    let read = |table: &[i8; 64]| i32::from(table[index]);
    if D == 2 {
        return [read(&const { along(PLANE, 0) }), read(&const { along(PLANE, 1) }), 0];
    }
    let [x, y] = [read(&const { along(SPACE, 0) }), read(&const { along(SPACE, 1) })];
    [x, y, read(&const { along(SPACE, 2) })]
}
