#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::array::from_fn;

use noise_math::{ParameterError, Real, derive_seed};

use crate::board::visit_cells;
use crate::{Error, Point, Thinned};

/// A cell's side, in spacings. The excess is more than rounding can take from a distance, within reach.
const SIDE: f64 = 1.0 + 1.0 / 64.0;
/// How far rounding may move a point, in sides, and more.
const ROUNDING: f64 = 1.0 / 64.0;
/// It parts the darts from the noises that share their seed.
const STREAM: u64 = u64::from_be_bytes(*b"scatter ");

/// Points at least a spacing apart, everywhere in the plane or in space.
///
/// ```
/// use noise_scatter::Scatter;
///
/// let mut stars = 0;
/// Scatter::new(10.0).for_each(7, [-50.0, -50.0, -50.0], [50.0, 50.0, 50.0], |_star| stars += 1)?;
/// assert!((400..500).contains(&stars));
/// # Ok::<(), noise_scatter::Error>(())
/// ```
///
/// Two scatters with one seed differ only in scale, so give trees and rocks a seed each.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Scatter {
    spacing: f64,
}

impl Scatter {
    /// No two points are nearer than `spacing`, which must be from 10⁻³⁰ to 10³⁰.
    pub const fn new(spacing: f64) -> Self {
        Self { spacing }
    }

    /// Keeps each point with the chance that a noise gives there: none at 0 or below, and all at 1 or above.
    ///
    /// It only removes, so a higher density keeps all the points of a lower one, with their ids.
    pub const fn thin<N>(self, density: N) -> Thinned<N> {
        Thinned { scatter: self, density }
    }

    /// Calls `visit` with each point from `low` up to, but not at, `high`. It allocates nothing.
    ///
    /// So boxes that touch share no point, and miss none. Two points come in the same order from any box that holds both.
    /// The corners have two or three coordinates, x first.
    ///
    /// # Errors
    /// If the spacing is out of range, `high` lies below `low`, or a corner is [too far out](crate#limits) for the float.
    /// No point is then visited.
    pub fn for_each<T: Real, const D: usize>(
        &self,
        seed: u64,
        low: [T; D],
        high: [T; D],
        mut visit: impl FnMut(Point<T, D>),
    ) -> Result<(), Error> {
        let Some([first, last]) = self.cells(low, high)? else { return Ok(()) };
        let side = SIDE * self.spacing;
        visit_cells(derive_seed(seed, STREAM), &first, &last, &mut |in_sides, id| {
            let position: [T; D] = from_fn(|axis| T::from_f64(in_sides[axis] * side));
            if (0..D).all(|axis| (low[axis]..high[axis]).contains(&position[axis])) {
                visit(Point { position, id });
            }
        });
        Ok(())
    }

    /// The points that [`for_each`](Self::for_each) visits.
    ///
    /// # Errors
    /// As for `for_each`, or if they cannot fit in memory.
    #[cfg(feature = "alloc")]
    pub fn points<T: Real, const D: usize>(
        &self,
        seed: u64,
        low: [T; D],
        high: [T; D],
    ) -> Result<Vec<Point<T, D>>, Error> {
        /// A little more than the mean.
        const POINTS_PER_CELL: f64 = 0.52;
        let mut points = Vec::new();
        if let Some([first, last]) = self.cells(low, high)? {
            let cells: f64 = (0..D).map(|axis| (last[axis] - first[axis] + 1) as f64).product();
            let count = (POINTS_PER_CELL * cells) as usize;
            let too_many =
                ParameterError::new("the box's size in cells", cells, "small enough for memory");
            points.try_reserve_exact(count).map_err(|_| too_many)?;
        }
        self.for_each(seed, low, high, |point| points.push(point)).map(|()| points)
    }

    /// The first and last cell whose points may round into a box, unless it is empty.
    fn cells<T: Real, const D: usize>(
        &self,
        low: [T; D],
        high: [T; D],
    ) -> Result<Option<[[i64; D]; 2]>, ParameterError> {
        const { assert!(D == 2 || D == 3, "a scatter has two or three dimensions") };
        let require = |holds: bool, name, value, allowed| {
            if holds { Ok(()) } else { Err(ParameterError::new(name, value, allowed)) }
        };
        let spacing = self.spacing;
        require((1e-30..=1e30).contains(&spacing), "spacing", spacing, "from 1e-30 to 1e30")?;
        let (reach, allowed) = match T::IS_DOUBLE {
            true => (1_u64 << 44, "within 2^44 spacings of 0, or rounding would break the spacing"),
            false => {
                (1 << 16, "within 65536 spacings of 0, or f32 would break the spacing; use f64")
            }
        };
        let (low, high) = (low.map(T::to_f64), high.map(T::to_f64));
        for axis in 0..D {
            for corner in [low[axis], high[axis]] {
                let name = "a corner's coordinate";
                require(corner.is_finite(), name, corner, "finite")?;
                require(corner.abs() <= reach as f64 * spacing, name, corner, allowed)?;
            }
            let length = high[axis] - low[axis];
            require(length >= 0.0, "a side of the box", length, "at least 0")?;
        }
        let cell = |at: f64, slack: f64| libm::floor(at / (SIDE * spacing) + slack) as i64;
        let cells = [low.map(|at| cell(at, -ROUNDING)), high.map(|at| cell(at, ROUNDING))];
        Ok((0..D).all(|axis| low[axis] < high[axis]).then_some(cells))
    }
}
