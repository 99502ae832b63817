#[cfg(feature = "alloc")]
mod rising;
mod tree;

use noise_math::Real;
use noise_math::check::{Checked, require};

use self::tree::Tree;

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
        self.fill(from, to, increments, |[rise, _]| T::from_f64(rise))
    }

    /// As [`fill_increments`](Self::fill_increments), with ∫(W(s) − W(`from`)) ds beside each increment.
    ///
    /// A step of strong order 1.5 needs both.
    ///
    /// # Errors
    /// As for [`increment`](Self::increment).
    pub fn fill_integrals<T: Real>(&self, from: T, to: T, pairs: &mut [[T; 2]]) -> Checked<()> {
        self.fill(from, to, pairs, |pair| pair.map(T::from_f64))
    }

    fn fill<T: Real, V>(
        &self,
        from: T,
        to: T,
        out: &mut [V],
        keep: fn([f64; 2]) -> V,
    ) -> Checked<()> {
        check_time(from)?;
        check_time(to)?;
        require("the end of the interval", to, to >= from, "no earlier than its start")?;
        for (index, value) in (0..).zip(out) {
            let change = self.trees([index]).change(from.to_f64(), to.to_f64());
            *value = keep([change.rise[0], change.integral[0]]);
        }
        Ok(())
    }

    /// Those of the components that lie so much further on.
    fn trees<const N: usize>(&self, indices: [u64; N]) -> Tree<N> {
        Tree::new(self.seed, indices.map(|index| self.component(index).component))
    }
}

#[cfg(feature = "alloc")]
impl WienerPath {
    /// Overwrites `values` with `sigma` times the path at the times 0, `dt`, 2·`dt` and so on.
    ///
    /// They have the bits of [`at`](Self::at), but share their halvings. If `dt` is a power of two, each takes one.
    pub(crate) fn fill_even<T: Real>(&self, sigma: f64, dt: f64, values: &mut [T]) -> Checked<()> {
        /// The times that are found together, whose nodes fit the cache.
        const GROUP: usize = 1024;
        check_time(values.len().saturating_sub(1) as f64 * dt)?;
        let [mut times, mut found] = [(); 2].map(|()| alloc::vec![0.0; GROUP.min(values.len())]);
        for (group, values) in values.chunks_mut(GROUP).enumerate() {
            let times = &mut times[..values.len()];
            (group * GROUP..).zip(&mut *times).for_each(|(at, time)| *time = at as f64 * dt);
            rising::fill(self.trees([0]), times, &mut found);
            values.iter_mut().zip(&found).for_each(|(value, &w)| *value = T::from_f64(sigma * w));
        }
        Ok(())
    }

    /// Gives `keep` each index below `count`, with the increment and the integral of its `component` over a span.
    pub(crate) fn each_change(
        &self,
        [from, to]: [f64; 2],
        count: usize,
        component: &dyn Fn(usize) -> u64,
        keep: &mut dyn FnMut(usize, [f64; 2]),
    ) {
        const SIDE_BY_SIDE: usize = 32;
        /// Fewer are quicker one by one.
        const FEWEST: usize = 6;
        let mut done = 0;
        while done + FEWEST <= count {
            let components = core::array::from_fn(|lane| component((done + lane).min(count - 1)));
            let change = self.trees::<SIDE_BY_SIDE>(components).change(from, to);
            for lane in 0..SIDE_BY_SIDE.min(count - done) {
                keep(done + lane, [change.rise[lane], change.integral[lane]]);
            }
            done += SIDE_BY_SIDE;
        }
        for index in done..count {
            let change = self.trees([component(index)]).change(from, to);
            keep(index, [change.rise[0], change.integral[0]]);
        }
    }
}

fn check_time<T: Real>(time: T) -> Checked<T> {
    require("a time", time, time >= T::ZERO && time <= T::from_f64(1e30), "from 0 to 1e30")
}
