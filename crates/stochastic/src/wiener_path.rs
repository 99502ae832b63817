use noise_math::check::{Checked, require};
use noise_math::{Real, derive_seed};

use crate::box_muller::{pair, radius, uniform};

/// One path of a standard Wiener process, which can be asked for any times in any order.
///
/// W(0) = 0, and W(s) and W(t) have the covariance min(s, t). A value depends on the seed and the time alone,
/// so halving a step refines the same path. It stores nothing: each call halves an interval until it meets
/// the time, which takes up to 53 draws, and one more for each factor of 2 between the time and 1. So times
/// such as k/1024 are the quickest. Both floats see the same path.
///
/// The halving is Lévy's, with the areas of Foster, Lyons and Oberhauser (2020).
///
/// ```
/// use stochastic::WienerPath;
///
/// let path = WienerPath::new(7);
/// let (late, early): (f64, f64) = (path.at(2.5)?, path.at(0.1)?);
///
/// let mut dw = [0.0; 3];
/// path.fill_increments(0.1, 2.5, &mut dw)?;
/// assert!((dw[0] - (late - early)).abs() < 1e-12);
/// assert_eq!(dw[2], path.component(2).increment(0.1, 2.5)?);
/// # Ok::<(), stochastic::ParameterError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WienerPath {
    seed: u64,
    component: u64,
}

impl WienerPath {
    /// The path of a seed. It is component 0 of any number of independent ones.
    pub const fn new(seed: u64) -> Self {
        Self { seed, component: 0 }
    }

    /// The component that lies `index` further on.
    #[must_use]
    pub const fn component(self, index: u64) -> Self {
        Self { component: self.component.wrapping_add(index), ..self }
    }

    /// W(`time`).
    ///
    /// # Errors
    /// Unless the time is from 0 to 10³⁰.
    pub fn at<T: Real>(&self, time: T) -> Checked<T> {
        self.increment(T::ZERO, time)
    }

    /// W(`to`) − W(`from`), with no digits lost to a subtraction.
    ///
    /// # Errors
    /// Unless 0 ≤ `from` ≤ `to` ≤ 10³⁰.
    pub fn increment<T: Real>(&self, from: T, to: T) -> Checked<T> {
        let mut increment = [T::ZERO];
        self.fill_increments(from, to, &mut increment).map(|()| increment[0])
    }

    /// Overwrites `increments` with those of this component and the ones after it.
    ///
    /// # Errors
    /// As for [`increment`](Self::increment).
    pub fn fill_increments<T: Real>(&self, from: T, to: T, increments: &mut [T]) -> Checked<()> {
        self.fill(from, to, increments, |change| T::from_f64(change.rise))
    }

    /// As [`fill_increments`](Self::fill_increments), with ∫(W(s) − W(`from`)) ds beside each increment.
    ///
    /// A step of strong order 1.5 needs both.
    ///
    /// # Errors
    /// As for [`increment`](Self::increment).
    pub fn fill_integrals<T: Real>(&self, from: T, to: T, pairs: &mut [[T; 2]]) -> Checked<()> {
        self.fill(from, to, pairs, |change| [change.rise, change.integral].map(T::from_f64))
    }

    fn fill<T: Real, V>(
        &self,
        from: T,
        to: T,
        out: &mut [V],
        keep: fn(Change) -> V,
    ) -> Checked<()> {
        for time in [from, to] {
            require(
                "a time",
                time,
                time >= T::ZERO && time <= T::from_f64(1e30),
                "from 0 to 1e30",
            )?;
        }
        require("the end of the interval", to, to >= from, "no earlier than its start")?;
        for (index, value) in (0..).zip(out) {
            let Self { seed, component } = self.component(index);
            let tree = Tree(mix(derive_seed(seed, component)));
            *value = keep(tree.change(from.to_f64(), to.to_f64()));
        }
        Ok(())
    }
}

/// What the path does over an interval.
#[derive(Clone, Copy, Default)]
struct Change {
    length: f64,
    rise: f64,
    /// Of the height above its start.
    integral: f64,
}

impl Change {
    fn then(self, next: Self) -> Self {
        Self {
            length: self.length + next.length,
            rise: self.rise + next.rise,
            integral: self.integral + next.integral + self.rise * next.length,
        }
    }
}

/// An interval whose length is a power of two, and divides its start.
#[derive(Clone, Copy)]
struct Node {
    start: f64,
    length: f64,
    rise: f64,
    /// The path's mean height above its chord.
    bulge: f64,
}

impl Node {
    fn end(self) -> f64 {
        self.start + self.length
    }

    fn whole(self) -> Change {
        let integral = self.length * (0.5 * self.rise + self.bulge);
        Change { length: self.length, rise: self.rise, integral }
    }
}

/// The key of one component. Its roots are [0, 1], [1, 2], [2, 4] and so on, which are independent.
#[derive(Clone, Copy)]
struct Tree(u64);

impl Tree {
    fn change(self, from: f64, to: f64) -> Change {
        let (mut change, mut start, mut end) = (Change::default(), 0.0, 1.0);
        while start < to && from < to {
            if from < end {
                // A root is named by a negative number, and a halving by its middle.
                let ([rise, bulge], length) = (self.normals(-end), end - start);
                let [rise, bulge] = [rise * Real::sqrt(length), bulge * Real::sqrt(length / 12.0)];
                change = change.then(self.part(Node { start, length, rise, bulge }, from, to));
            }
            (start, end) = (end, 2.0 * end);
        }
        change
    }

    /// The change over the part of a node that lies between two times.
    fn part(self, mut node: Node, from: f64, to: f64) -> Change {
        while from > node.start || to < node.end() {
            let [left, right] = self.halves(node);
            if from < right.start && right.start < to {
                return self.after(left, from).then(self.before(right, to));
            }
            node = if to <= right.start { left } else { right };
        }
        node.whole()
    }

    fn before(self, mut node: Node, to: f64) -> Change {
        let mut passed = Change::default();
        while to < node.end() {
            let [left, right] = self.halves(node);
            (passed, node) =
                if to <= right.start { (passed, left) } else { (passed.then(left.whole()), right) };
        }
        passed.then(node.whole())
    }

    fn after(self, mut node: Node, from: f64) -> Change {
        let mut ahead = Change::default();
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

    fn halves(self, node: Node) -> [Node; 2] {
        let (length, root) = (0.5 * node.length, Real::sqrt(node.length));
        let middle = node.start + length;
        let [first, second] = self.normals(middle);
        let (kink, tilt) = (0.25 * root * first, root * second / Real::sqrt(48.0));
        let (lead, bulge) = (1.5 * node.bulge + kink, 0.25 * node.bulge - 0.5 * kink);
        [
            Node { start: node.start, length, rise: 0.5 * node.rise + lead, bulge: bulge + tilt },
            Node { start: middle, length, rise: 0.5 * node.rise - lead, bulge: bulge - tilt },
        ]
    }

    /// A hash stands in for ChaCha8, which would make 64 words to give these 3.
    fn normals(self, name: f64) -> [f64; 2] {
        let state = self.0 ^ mix(name.to_bits());
        let [first, second] = [0, 1].map(|index| mix(derive_seed(state, index)));
        let words = [(first >> 32) as u32, (second >> 32) as u32, first as u32];
        pair(radius(uniform(words)), words)
    }
}

fn mix(bits: u64) -> u64 {
    derive_seed(bits, 0)
}
