//! Seeds that follow from a shader's own. A GPU has no 64-bit words, so each is two halves, the low one first.

use alloc::vec;

use super::Recorder;
use super::program::{Op, Type};
use super::tape::{self, TAPE, Wire};
use crate::Real;
use crate::lanes::Words;
use crate::seed::{GOLDEN_RATIO, LAST_SHIFT, ROUNDS};

type Halves<T> = [Words<Recorder<T>>; 2];

/// How a seed came about, if it depends on the input.
#[derive(Clone, Copy)]
pub(crate) enum Origin {
    /// It is the input, which a trial makes a constant.
    Input(Option<u64>),
    /// A parent and an index.
    Child(u64, u64),
    /// A parent and an offset.
    Offset(u64, u64),
}

pub(crate) fn note(seed: u64, parent: u64, origin: Origin) {
    TAPE.with_borrow_mut(|tape| {
        if tape.settings.seeds.contains_key(&parent) {
            tape.settings.seeds.entry(seed).or_insert(origin);
        }
    });
}

/// A seed as steps of a shader, if it was made by [`child_seed`](crate::child_seed) and
/// [`offset_seed`](crate::offset_seed) from the input. Any other is a constant.
pub fn seed_words<T: Real>(seed: u64) -> Halves<T> {
    match TAPE.with_borrow(|tape| tape.settings.seeds.get(&seed).copied()) {
        None => halves(seed),
        Some(Origin::Input(Some(trial))) => halves(trial),
        Some(Origin::Input(None)) => [0, 1].map(|half| Words(Wire::of(Op::Seed(half), Type::Word))),
        Some(Origin::Offset(parent, offset)) => plus(seed_words(parent), offset),
        Some(Origin::Child(parent, index)) => {
            plus(call_mixed(seed_words(parent)), index.wrapping_mul(GOLDEN_RATIO))
        }
    }
}

fn halves<T: Real>(number: u64) -> Halves<T> {
    [number as u32, (number >> 32) as u32].map(Words::splat)
}

/// [`mixed`], in a function that all seeds share.
fn call_mixed<T: Real>(seed: Halves<T>) -> Halves<T> {
    if seed.iter().all(|half| half.0.bits().is_some()) {
        return mixed(seed);
    }
    let results = tape::call(&seed.map(|half| half.0), &mut |given| {
        let [low, high] =
            mixed::<T>([0, 1].map(|half| crate::lanes::Lanes(given[half]).to_words()));
        vec![low.0, high.0]
    });
    [Words(results[0]), Words(results[1])]
}

/// Child 0, as [`derive_seed`](crate::derive_seed) makes it.
fn mixed<T: Real>(seed: Halves<T>) -> Halves<T> {
    let folded = |[low, high]: Halves<T>, by: u32| {
        [low ^ ((low >> by) | (high << (32 - by))), high ^ (high >> by)]
    };
    let round = |bits, (shift, multiplier)| times(folded(bits, shift), multiplier);
    folded(ROUNDS.into_iter().fold(plus(seed, GOLDEN_RATIO), round), LAST_SHIFT)
}

fn plus<T: Real>([low, high]: Halves<T>, number: u64) -> Halves<T> {
    if number == 0 {
        return [low, high];
    }
    let [more_low, more_high] = halves(number);
    let sum = low + more_low;
    let carry = ((low & more_low) | ((low | more_low) & (sum ^ !0))) >> 31;
    [sum, high + more_high + carry]
}

fn times<T: Real>([low, high]: Halves<T>, number: u64) -> Halves<T> {
    let [by_low, by_high] = halves(number);
    // Nor has it a wide product, so the top of that comes from quarters.
    let [[a, b], [c, d]] = [low, by_low].map(|word| [word & 0xFFFF, word >> 16]);
    let first = b * c + ((a * c) >> 16);
    let second = a * d + (first & 0xFFFF);
    let top = b * d + (first >> 16) + (second >> 16);
    [low * by_low, top + low * by_high + high * by_low]
}
