use noise_math::check::require;

use crate::Error;
use crate::error::Checked;

const MOST_SAMPLES: f64 = (1_u64 << 48) as f64;

/// A field's shape, and the box within it that a slice holds, in row-major order.
///
/// Axes are given slowest first, so x is the last and y the one before. A field has one to three
/// axes and at most 2⁴⁸ samples. [`Operator`](crate::Operator) shows windows at work.
///
/// ```
/// let field = ooc_ops::Window::new(&[480, 640])?;
/// let corner = field.part(&[400, 600], &[80, 40])?;
/// assert_eq!((corner.size(), corner.field_shape()), (&[80, 40][..], &[480, 640][..]));
/// # Ok::<(), ooc_ops::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Window {
    pub(crate) rank: usize,
    /// Planes, rows and columns of the whole field.
    pub(crate) field: [usize; 3],
    pub(crate) start: [usize; 3],
    pub(crate) size: [usize; 3],
}

impl Window {
    /// The whole of a field.
    ///
    /// # Errors
    /// If there are not one to three axes, a side is 0, or there are too many samples.
    pub fn new(shape: &[usize]) -> Result<Self, Error> {
        let rank = shape.len();
        require("the number of axes", rank as f64, (1..=3).contains(&rank), "from 1 to 3")?;
        let samples: f64 = shape.iter().map(|&side| side as f64).product();
        require("a side of the shape", 0.0, samples > 0.0, "at least 1")?;
        require("the number of samples", samples, samples <= MOST_SAMPLES, "at most 2^48")?;
        let mut field = [1; 3];
        field[3 - rank..].copy_from_slice(shape);
        Ok(Self::whole(rank, field))
    }

    /// The box of this `size` that begins `offset` samples into this window.
    ///
    /// # Errors
    /// If the number of axes differs, or the box is empty or does not fit.
    pub fn part(&self, offset: &[usize], size: &[usize]) -> Result<Self, Error> {
        for axes in [offset.len(), size.len()] {
            require("the number of axes", axes as f64, axes == self.rank, "that of the field")?;
        }
        let mut part = *self;
        for ((axis, &offset), &side) in (3 - self.rank..).zip(offset).zip(size) {
            let room = self.size[axis].saturating_sub(offset);
            require("an offset", offset as f64, room > 0, "less than the window's side")?;
            let allowed = "from 1 to the window's side less the offset";
            require("a side of the part", side as f64, (1..=room).contains(&side), allowed)?;
            (part.start[axis], part.size[axis]) = (self.start[axis] + offset, side);
        }
        Ok(part)
    }

    /// The sides of the whole field.
    pub fn field_shape(&self) -> &[usize] {
        &self.field[3 - self.rank..]
    }

    /// The index in the field of the window's first sample.
    pub fn start(&self) -> &[usize] {
        &self.start[3 - self.rank..]
    }

    /// The sides of the window.
    pub fn size(&self) -> &[usize] {
        &self.size[3 - self.rank..]
    }

    pub(crate) const fn whole(rank: usize, field: [usize; 3]) -> Self {
        Self { rank, field, start: [0; 3], size: field }
    }

    pub(crate) fn samples(&self) -> u64 {
        self.size.iter().map(|&side| side as u64).product()
    }

    pub(crate) fn check_length(&self, length: usize) -> Checked {
        let matches = length as u64 == self.samples();
        require(
            "the number of values",
            length as f64,
            matches,
            "the product of the window's sides",
        )?;
        Ok(())
    }

    /// Two halves whose values follow each other, unless there is only one sample.
    pub(crate) fn halves(&self) -> Option<[Self; 2]> {
        let axis = self.size.iter().position(|&side| side > 1)?;
        let [mut lower, mut upper] = [*self; 2];
        lower.size[axis] /= 2;
        upper.size[axis] -= lower.size[axis];
        upper.start[axis] += lower.size[axis];
        Some([lower, upper])
    }

    /// The length of the stretches that are unbroken in the field, and the index at which each starts.
    pub(crate) fn runs(&self) -> (usize, impl Iterator<Item = u64> + use<>) {
        let Self { field, start, size: [planes, rows, columns], .. } = *self;
        let rows_per_run = match (columns == field[2], rows == field[1]) {
            (false, _) => 1,
            (true, false) => rows,
            (true, true) => planes * rows,
        };
        let starts = (0..planes * rows).step_by(rows_per_run).map(move |row| {
            let (z, y) = ((start[0] + row / rows) as u64, (start[1] + row % rows) as u64);
            (z * field[1] as u64 + y) * field[2] as u64 + start[2] as u64
        });
        (rows_per_run * columns, starts)
    }
}
