//! The lattices written out plainly, for the tests that compute a basis by brute force.

use std::array;

use noise_math::derive_seed;

pub(crate) const SEED: u64 = 11;

pub(crate) fn uniform(stream: u64, index: usize) -> f64 {
    (derive_seed(derive_seed(stream, index as u64), 0) >> 44) as f64 / f64::from(1 << 20)
}

/// Points on both sides of zero that `f32` holds exactly.
pub(crate) fn scatter<const D: usize>(count: usize) -> Vec<[f64; D]> {
    (0..count)
        .map(|index| array::from_fn(|axis| 16.0 * uniform(axis as u64, index) - 8.0))
        .collect()
}

pub(crate) fn hash_at<const D: usize>(refined: bool, cell: [f64; D]) -> u32 {
    const STRIDES: [u32; 4] = [0x6A09_E667, 0xBB67_AE85, 0x3C6E_F373, 0x510E_527F];
    let first = derive_seed(SEED, 0);
    let second = derive_seed(first, 0);
    let keys = [first, first >> 32, second, second >> 32].map(|key| key as u32);
    let [x, y, z, w] = array::from_fn(|axis| {
        let Some(&at) = cell.get(axis) else { return 0 };
        let bits = (at as i32 as u32).wrapping_mul(STRIDES[axis]).wrapping_add(keys[axis]);
        if refined {
            let multiplier = [0x735A_2D97, 0x7FEB_352D, 0x846C_A68B, 0x21F0_AAAD][axis];
            return (bits ^ (bits >> 15)).wrapping_mul(multiplier);
        }
        if axis < 2 { (bits ^ (bits >> 15)) | 1 } else { (bits ^ (bits >> 14)) & !1 }
    });
    if refined {
        let joined = x ^ y ^ z ^ w ^ if D == 1 { keys[1] } else { 0 };
        return joined.wrapping_mul(joined.wrapping_mul(0x2C92_77B5).rotate_left(16));
    } else if D > 1 {
        return (x ^ w).wrapping_mul(y ^ z);
    }
    let mixed = x.wrapping_mul(keys[1] | 1);
    (mixed ^ (mixed >> 15)).wrapping_mul(STRIDES[1])
}

/// The refined gradients before their signs: those of 3-D, and z, w and the rest's length in 4-D.
#[rustfmt::skip]
const DIRECTIONS: [[[f32; 3]; 8]; 2] = [
    [
        [0.956756, 0.202545, 0.208791], [0.749735, 0.635625, 0.18406],
        [0.729809, 0.141664, 0.668813], [0.619997, 0.548221, -0.561299],
        [0.314989, 0.934371, -0.166532], [0.267149, 0.187305, 0.945277],
        [0.221675, 0.530747, -0.818027], [0.218252, 0.845521, 0.4873],
    ],
    [
        [0.109371, 0.356356, 0.927927], [0.300819, 0.248949, 0.920615],
        [0.472339, 0.048421, 0.880086], [0.324375, 0.590317, 0.739126],
        [0.649426, 0.336997, 0.681674], [0.082965, 0.86978, 0.486416],
        [0.587697, 0.720084, 0.368906], [0.891918, 0.267228, 0.36479],
    ],
];

pub(crate) fn gradient<const D: usize>(refined: bool, hash: u32) -> [f64; 4] {
    let bit = |place: u32| hash >> place & 1 == 1;
    let sign = |negative: bool| if negative { -1.0 } else { 1.0 };
    let pair = |top: u32| {
        if bit(top - 1) { [2.0 * sign(bit(top)), 0.0] } else { [0.0, 2.0 * sign(bit(top))] }
    };
    let ([x, y], [z, w]) = (pair(29), pair(31));
    let (place, signs) =
        (hash as usize >> 27 & 7, [bit(30), bit(31), bit(30) != bit(31)].map(sign));
    match D {
        1 => [level(hash), 0.0, 0.0, 0.0],
        2 if refined => {
            let angle = (11.25 * (place as f64 + 0.5)).to_radians();
            // The tables hold six decimals.
            let [x, y] = [angle.cos(), angle.sin()]
                .map(|part| f64::from(((part * 1e6).round() / 1e6) as f32));
            [x * signs[0], y * signs[1], 0.0, 0.0]
        }
        3 if refined => {
            [0, 1, 2, 0].map(|axis| f64::from(DIRECTIONS[0][place][axis]) * signs[axis])
        }
        _ if refined => {
            let ([x, y, ..], [z, w, rest]) =
                (gradient::<2>(true, hash), DIRECTIONS[1][hash as usize >> 22 & 7].map(f64::from));
            [x * rest, y * rest, z * sign(bit(25)), w * sign(bit(26))]
        }
        2 => {
            let (across, down) = if bit(23) { (1.0, 0.5) } else { (0.5, 1.0) };
            [
                across * sign(bit(31)),
                down * sign(hash.wrapping_add(0x4080_0000) >> 31 == 1),
                0.0,
                0.0,
            ]
        }
        3 => [x, y, f64::from(2_f32.sqrt()) * sign(bit(31)), 0.0],
        _ => [x, y, z, w],
    }
}

/// The lattice points from `first` to `last` cells away on each axis.
pub(crate) fn around<const D: usize>(
    point: [f64; D],
    first: i32,
    last: i32,
) -> impl Iterator<Item = [f64; D]> {
    let side = last - first + 1;
    (0..side.pow(D as u32)).map(move |index| {
        array::from_fn(|axis| {
            point[axis].floor() + f64::from(first + index / side.pow(axis as u32) % side)
        })
    })
}

pub(crate) fn minus<const D: usize>(a: [f64; D], b: [f64; D]) -> [f64; D] {
    array::from_fn(|axis| a[axis] - b[axis])
}

pub(crate) fn level(hash: u32) -> f64 {
    f64::from(hash as i32) / 2f64.powi(31)
}
