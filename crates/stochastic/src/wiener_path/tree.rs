//! The halvings that define a Wiener path. They depend on the times alone, so `N` paths are halved side by side.

use core::array::from_fn;

use noise_math::{Real, derive_seed, vectorize};

use crate::box_muller::{Words, pair, radius, uniform};

/// What the paths do over an interval.
#[derive(Clone, Copy)]
pub(super) struct Change<const N: usize> {
    length: f64,
    pub(super) rise: [f64; N],
    /// Of the height above its start.
    pub(super) integral: [f64; N],
}

impl<const N: usize> Change<N> {
    const NONE: Self = Self { length: 0.0, rise: [0.0; N], integral: [0.0; N] };

    fn then(self, next: Self) -> Self {
        Self {
            length: self.length + next.length,
            rise: from_fn(|i| self.rise[i] + next.rise[i]),
            integral: from_fn(|i| self.integral[i] + next.integral[i] + self.rise[i] * next.length),
        }
    }
}

/// An interval whose length is a power of two, and divides its start.
#[derive(Clone, Copy)]
pub(super) struct Node<const N: usize> {
    start: f64,
    length: f64,
    pub(super) rise: [f64; N],
    /// The path's mean height above its chord.
    pub(super) bulge: [f64; N],
}

impl<const N: usize> Node<N> {
    fn end(self) -> f64 {
        self.start + self.length
    }

    fn whole(self) -> Change<N> {
        let integral = from_fn(|i| self.length * (0.5 * self.rise[i] + self.bulge[i]));
        Change { length: self.length, rise: self.rise, integral }
    }
}

/// Its roots are [0, 1], [1, 2], [2, 4] and so on, which are independent.
#[derive(Clone, Copy)]
pub(super) struct Tree<const N: usize> {
    pub(super) keys: [u64; N],
}

impl<const N: usize> Tree<N> {
    pub(super) fn new(seed: u64, components: [u64; N]) -> Self {
        Self { keys: components.map(|component| mix(derive_seed(seed, component))) }
    }

    pub(super) fn change(&self, from: f64, to: f64) -> Change<N> {
        let (mut change, mut start, mut end) = (Change::NONE, 0.0, 1.0);
        while start < to && from < to {
            if from < end {
                change = change.then(self.part(self.root(start, end), from, to));
            }
            (start, end) = (end, 2.0 * end);
        }
        change
    }

    pub(super) fn root(&self, start: f64, end: f64) -> Node<N> {
        let length = end - start;
        let mut node = Node { start, length, rise: [0.0; N], bulge: [0.0; N] };
        Self::side_by_side(
            #[inline(always)]
            |i| {
                // A root is named by a negative number, and a halving by its middle.
                let [rise, bulge] = normals(self.keys[i], -end);
                node.rise[i] = rise * Real::sqrt(length);
                node.bulge[i] = bulge * Real::sqrt(length / 12.0);
            },
        );
        node
    }

    /// The change over the part of a node that lies between two times.
    fn part(&self, mut node: Node<N>, from: f64, to: f64) -> Change<N> {
        while from > node.start || to < node.end() {
            let [left, right] = self.halves(node);
            if from < right.start && right.start < to {
                return self.after(left, from).then(self.before(right, to));
            }
            node = if to <= right.start { left } else { right };
        }
        node.whole()
    }

    fn before(&self, mut node: Node<N>, to: f64) -> Change<N> {
        let mut passed = Change::NONE;
        while to < node.end() {
            let [left, right] = self.halves(node);
            (passed, node) =
                if to <= right.start { (passed, left) } else { (passed.then(left.whole()), right) };
        }
        passed.then(node.whole())
    }

    fn after(&self, mut node: Node<N>, from: f64) -> Change<N> {
        let mut ahead = Change::NONE;
        while from > node.start {
            let [left, right] = self.halves(node);
            (ahead, node) = if from >= right.start {
                (ahead, right)
            } else {
                (right.whole().then(ahead), left)
            };
        }
        node.whole().then(ahead)
    }

    fn halves(&self, node: Node<N>) -> [Node<N>; 2] {
        let (length, deviation) = (0.5 * node.length, Real::sqrt(node.length));
        let (keys, middle) = (self.keys, node.start + length);
        let mut halves = [Node { length, ..node }, Node { start: middle, length, ..node }];
        let both = &mut halves;
        Self::side_by_side(
            #[inline(always)]
            move |i| {
                let [left, right] = &mut *both;
                [[left.rise[i], left.bulge[i]], [right.rise[i], right.bulge[i]]] =
                    halve(normals(keys[i], middle), deviation, [left.rise[i], left.bulge[i]]);
            },
        );
        halves
    }

    #[inline(always)]
    fn side_by_side(mut work: impl FnMut(usize)) {
        if const { N == 1 } {
            return work(0);
        }
        vectorize(
            #[inline(always)]
            move || {
                for index in 0..N {
                    work(index);
                }
            },
        );
    }
}

/// The rise and the bulge of each half of a node. It takes the normals of its middle, and the root of its length.
#[inline(always)]
pub(super) fn halve(
    [first, second]: [f64; 2],
    deviation: f64,
    [rise, bulge]: [f64; 2],
) -> [[f64; 2]; 2] {
    let (kink, tilt) = (0.25 * deviation * first, deviation * second / Real::sqrt(48.0));
    let (lead, bulge) = (1.5 * bulge + kink, 0.25 * bulge - 0.5 * kink);
    [[0.5 * rise + lead, bulge + tilt], [0.5 * rise - lead, bulge - tilt]]
}

#[inline(always)]
fn normals(key: u64, name: f64) -> [f64; 2] {
    let words = words(key, name);
    pair(radius(uniform(words)), words)
}

/// The most names that [`fill_normals`] takes.
#[cfg(feature = "alloc")]
pub(super) const RUN: usize = 64;

/// The [`normals`] of each name. Short loops overlap their rounds, where one long loop would wait.
#[cfg(feature = "alloc")]
#[inline(never)]
pub(super) fn fill_normals(key: u64, names: &[f64], [firsts, seconds]: &mut [[f64; RUN]; 2]) {
    vectorize(
        #[inline(always)]
        move || {
            let count = names.len().min(RUN);
            let [mut high, mut middle, mut low] = [[0; RUN]; 3];
            for at in 0..count {
                [high[at], middle[at], low[at]] = words(key, names[at]);
            }
            for at in 0..count {
                [firsts[at], seconds[at]] = uniform([high[at], middle[at], low[at]]);
            }
            for at in 0..count {
                firsts[at] = radius([firsts[at], seconds[at]]);
            }
            for at in 0..count {
                [firsts[at], seconds[at]] = pair(firsts[at], [high[at], middle[at], low[at]]);
            }
        },
    );
}

/// A hash stands in for ChaCha8, which would make 64 words to give these 3.
#[inline(always)]
fn words(key: u64, name: f64) -> Words {
    let state = key ^ mix(name.to_bits());
    let (first, second) = (mix(derive_seed(state, 0)), mix(derive_seed(state, 1)));
    [(first >> 32) as u32, (second >> 32) as u32, first as u32]
}

#[inline(always)]
fn mix(bits: u64) -> u64 {
    derive_seed(bits, 0)
}
