//! What a noise depends on and what it costs, by which a link decides what it need not compute.

use noise_math::Real;

use super::{SMALL_STACK, Slab};

/// But for its frequency, it never changes a value. A set of axes has a bit for each, x lowest.
#[derive(Clone, Copy, Debug)]
pub struct Outline {
    /// The axes along which it may vary.
    pub axes: u8,
    /// Those on which it may tell −0 from 0, and so see the sign of a coordinate that is scaled by 0.
    pub signs: u8,
    /// Those along which it varies, but some dear part of it does not.
    pub spread: u8,
    /// Whether it holds a coordinate, so that its bounds differ much from box to box.
    pub has_trend: bool,
    /// Whether some link works on its values, so that its profile must say whether they can overflow.
    pub has_arithmetic: bool,
    /// Roughly the tenths of a nanosecond that a sample takes on a grid. It is 0 if nothing is random.
    pub grid_cost: u32,
    /// The same in a list.
    pub list_cost: u32,
    /// The cells in a unit of its coarsest basis, or infinity if it has none. A link may size its own features by that.
    /// `fractal-combinators` gives a coordinate a huge one, and a negative one to what a shader traces.
    pub frequency: f32,
}

impl Outline {
    /// That of a constant.
    pub const CONSTANT: Self = Self {
        axes: 0,
        signs: 0,
        spread: 0,
        has_trend: false,
        has_arithmetic: false,
        grid_cost: 0,
        list_cost: 0,
        frequency: f32::INFINITY,
    };
    /// That of a link that works on values, apart from its operands.
    pub const ARITHMETIC: Self = Self { has_arithmetic: true, ..Self::CONSTANT };
    /// What must be assumed of a closure.
    pub const UNKNOWN: Self = Self {
        axes: 0b1111,
        signs: 0b1111,
        grid_cost: 100,
        list_cost: 100,
        frequency: 1.0,
        ..Self::CONSTANT
    };

    /// That of a noise that samples this one and another.
    #[inline]
    #[must_use]
    pub fn beside(self, other: Self) -> Self {
        let axes = self.axes | other.axes;
        let spread =
            |part: Self| part.spread | if part.list_cost > 0 { axes & !part.axes } else { 0 };
        Self {
            axes,
            signs: self.signs | other.signs,
            spread: spread(self) | spread(other),
            has_trend: self.has_trend || other.has_trend,
            has_arithmetic: self.has_arithmetic || other.has_arithmetic,
            grid_cost: self.grid_cost.saturating_add(other.grid_cost),
            list_cost: self.list_cost.saturating_add(other.list_cost),
            frequency: self.frequency.lesser(other.frequency),
        }
    }

    /// That of a noise that samples this one so many times.
    #[inline]
    #[must_use]
    pub fn times(self, count: u32) -> Self {
        Self {
            grid_cost: self.grid_cost.saturating_mul(count),
            list_cost: self.list_cost.saturating_mul(count),
            ..self
        }
    }

    /// After each coordinate is moved along its own axis, which can change its sign.
    #[inline]
    #[must_use]
    pub fn shifted(self) -> Self {
        Self { axes: self.axes | self.signs, ..self }
    }

    /// After a link that turns a grid into a list.
    #[inline]
    #[must_use]
    pub fn listed(self) -> Self {
        Self { spread: 0, grid_cost: self.list_cost, ..self.shifted() }
    }

    /// Whether it is dear, and ignores an axis of a slab.
    #[inline(always)]
    pub fn is_flat<const D: usize>(self) -> bool {
        !SMALL_STACK && self.list_cost > 0 && !self.axes & ((1 << D.min(3)) - 1) != 0
    }

    /// Whether it has the same values at two coordinates on an axis.
    #[inline(always)]
    pub fn equates<T: Real>(self, axis: usize, [a, b]: [T; 2]) -> bool {
        let keeps_sign = self.signs >> axis & 1 == 0 || T::ONE.copysign(a) == T::ONE.copysign(b);
        (self.axes >> axis & 1 == 0) & a.is_finite() & b.is_finite() & keeps_sign
    }
}

impl<T: Real, const D: usize> Slab<'_, T, D> {
    /// The part of it that has all the values of a noise: only the first sample on each axis that is ignored.
    #[inline(always)]
    #[must_use]
    pub fn flattened(mut self, outline: Outline) -> Self {
        if outline.is_flat::<D>() {
            flatten(&mut self.axes, outline);
        }
        self
    }

    /// Fills it, by calling `fill` on that part alone.
    #[inline(always)]
    pub fn fill_flattened(
        &self,
        outline: Outline,
        out: &mut [T],
        fill: impl FnOnce(&Self, &mut [T]),
    ) {
        let flat = self.flattened(outline);
        fill(&flat, out);
        if outline.is_flat::<D>() {
            self.spread(flat.size(), out);
        }
    }

    /// Copies the values of a part, which on each axis has the first sample or all, to the rest of it.
    #[inline(always)]
    pub fn spread(&self, part: [usize; 3], out: &mut [T]) {
        if self.count() > part[0] * part[1] * part[2] {
            spread(part, self.size(), self.strides, out);
        }
    }
}

#[inline(never)]
fn flatten<T: Real>(axes: &mut [&[T]; 3], outline: Outline) {
    for (axis, all) in axes.iter_mut().enumerate() {
        if let [first, rest @ ..] = *all
            && outline.axes >> axis & 1 == 0
            && rest
                .iter()
                .fold(true, |alike, &other| alike & outline.equates(axis, [*first, other]))
        {
            *all = &all[..1];
        }
    }
}

#[inline(never)]
fn spread<T: Real>(
    part: [usize; 3],
    [columns, rows, planes]: [usize; 3],
    strides: [usize; 2],
    out: &mut [T],
) {
    // Rows that have no gaps between them are copied as one.
    let is_unbroken = strides[0] == columns;
    for plane in 0..planes {
        let first = plane * strides[1];
        if plane >= part[2] {
            let (runs, len) = if is_unbroken { (1, rows * columns) } else { (rows, columns) };
            for start in (0..runs).map(|run| run * strides[0]) {
                out.copy_within(start..start + len, first + start);
            }
            continue;
        }
        if part[0] < columns {
            for row in 0..part[1] {
                let line = &mut out[first + row * strides[0]..][..columns];
                line.fill(line[0]);
            }
        }
        let mut known = part[1];
        while known < rows {
            let more = if is_unbroken { known.min(rows - known) } else { 1 };
            out.copy_within(first..first + more * columns, first + known * strides[0]);
            known += more;
        }
    }
}
