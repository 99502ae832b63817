//! ChaCha8 (Bernstein, 2008) with a block in each lane. It gives the words of `rand_chacha`, which stops at AVX2.

use noise_math::vectorize;

/// The blocks that are made side by side.
const LANES: usize = 16;
const BLOCK_WORDS: usize = 16;
/// The words that are made at a time.
pub(crate) const BATCH: usize = LANES * BLOCK_WORDS;
/// "expand 32-byte k".
const CONSTANTS: [u32; 4] = [0x6170_7865, 0x3320_646e, 0x7962_2d32, 0x6b20_6574];

#[repr(align(64))]
struct Aligned([u32; BATCH]);

/// Writes the batch with this index, of the key's stream 0.
#[inline(never)]
pub(crate) fn generate(key: &[u32; 8], batch: u32, words: &mut [u32; BATCH]) {
    vectorize(
        #[inline(always)]
        || {
            let mut by_word = Aligned([0; BATCH]);
            let mut between = Aligned([0; BATCH]);
            blocks(*key, batch.wrapping_mul(LANES as u32), &mut by_word.0);
            // Four perfect shuffles transpose 16 rows of 16.
            shuffle(&by_word.0, &mut between.0);
            shuffle(&between.0, &mut by_word.0);
            shuffle(&by_word.0, &mut between.0);
            shuffle(&between.0, words);
        },
    );
}

/// Writes word 0 of every block, then word 1, and so on. The loop over lanes is the one that is vectorised.
#[inline(always)]
fn blocks(key: [u32; 8], first: u32, by_word: &mut [u32; BATCH]) {
    let ([a, b, c, d], [e, f, g, h, i, j, k, l]) = (CONSTANTS, key);
    for lane in 0..LANES {
        let start = [a, b, c, d, e, f, g, h, i, j, k, l, first.wrapping_add(lane as u32), 0, 0, 0];
        let end = double_round(double_round(double_round(double_round(start))));
        for word in 0..BLOCK_WORDS {
            by_word[word * LANES + lane] = end[word].wrapping_add(start[word]);
        }
    }
}

#[inline(always)]
fn double_round(mut x: [u32; BLOCK_WORDS]) -> [u32; BLOCK_WORDS] {
    quarter_round(&mut x, [0, 4, 8, 12]);
    quarter_round(&mut x, [1, 5, 9, 13]);
    quarter_round(&mut x, [2, 6, 10, 14]);
    quarter_round(&mut x, [3, 7, 11, 15]);
    quarter_round(&mut x, [0, 5, 10, 15]);
    quarter_round(&mut x, [1, 6, 11, 12]);
    quarter_round(&mut x, [2, 7, 8, 13]);
    quarter_round(&mut x, [3, 4, 9, 14]);
    x
}

#[inline(always)]
fn quarter_round(x: &mut [u32; BLOCK_WORDS], [a, b, c, d]: [usize; 4]) {
    mix(x, [a, b, d], 16);
    mix(x, [c, d, b], 12);
    mix(x, [a, b, d], 8);
    mix(x, [c, d, b], 7);
}

#[inline(always)]
fn mix(x: &mut [u32; BLOCK_WORDS], [sum, added, rotated]: [usize; 3], bits: u32) {
    x[sum] = x[sum].wrapping_add(x[added]);
    x[rotated] = (x[rotated] ^ x[sum]).rotate_left(bits);
}

/// Interleaves the two halves.
#[inline(always)]
fn shuffle(from: &[u32; BATCH], to: &mut [u32; BATCH]) {
    for index in 0..BATCH / 2 {
        to[2 * index] = from[index];
        to[2 * index + 1] = from[index + BATCH / 2];
    }
}
