//! Filling a box from the values at its lattice points: along x, then z, then y.

use noise_core::Real;
use noise_math::lanes::{Job, Lanes, One, Pair, Simd};

use super::lerp;
use super::side::{Run, Side};

/// The room after a row into which its last vector may reach.
pub(super) const PADDING: usize = 16;

pub(super) struct Blend<'a, T> {
    pub(super) sides: [&'a Side<T>; 3],
    pub(super) corners: &'a [T],
    /// Room for two bands. A band has a padded row, with a value for each column, on each lattice line of y.
    pub(super) bands: &'a mut [T],
    pub(super) out: &'a mut [T],
    pub(super) strides: [usize; 2],
}

impl<T: Real> Job<T> for Blend<'_, T> {
    type Output = ();
    const AVX512: bool = false;

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) {
        let Self { sides: sides @ [xs, ys, zs], corners, bands, out, strides } = self;
        let (mut near, mut far) = bands.split_at_mut(bands.len() / 2);
        let (area, mut in_far) = (xs.lines.len() * ys.lines.len(), None);
        for run in &zs.runs {
            if in_far == Some(run.line) {
                core::mem::swap(&mut near, &mut far);
            } else {
                widen::<S>(sides, &corners[run.line * area..], near);
            }
            if zs.is_blended {
                widen::<S>(sides, &corners[(run.line + 1) * area..], far);
                in_far = Some(run.line + 1);
            }
            let planes = Planes { sides, run, bands: [near, far], strides };
            match xs.len / S::LEN {
                0 => planes.write_narrow(out),
                1 => planes.write::<S>(out),
                _ => planes.write::<Pair<S>>(out),
            }
        }
    }
}

/// Writes the band of a lattice plane.
#[inline(always)]
fn widen<S: Simd>([xs, ys, _]: [&Side<S::Real>; 3], plane: &[S::Real], band: &mut [S::Real]) {
    let (lines, pitch, rows) = (xs.lines.len(), xs.len + PADDING, ys.lines.len());
    if !xs.is_blended {
        for row in 0..rows {
            band[row * pitch..][..lines].copy_from_slice(&plane[row * lines..][..lines]);
        }
        return;
    }
    let (mut runs, mut at) = (&xs.runs[..], 0);
    while let [first, later @ ..] = runs {
        let later = &later[..later.iter().take_while(|run| run.first < at + S::LEN).count()];
        let shares = Lanes::<S>::load(&xs.shares[at..]);
        for row in 0..rows {
            let ends = |run: &Run| &plane[row * lines + run.line..][..2];
            let (mut near, mut far) = (Lanes::splat(ends(first)[0]), Lanes::splat(ends(first)[1]));
            // Stores that overlap would stall the loads that follow them.
            for run in later {
                let start = Lanes::splat(S::Real::from_i32((run.first - at) as i32));
                let is_before = Lanes::<S>::counting().lt(start);
                near = is_before.select(near, Lanes::splat(ends(run)[0]));
                far = is_before.select(far, Lanes::splat(ends(run)[1]));
            }
            lerp(near, far, shares).store(&mut band[row * pitch + at..]);
        }
        (runs, at) = (&runs[later.len()..], at + S::LEN);
        runs = &runs[usize::from(runs[0].first + runs[0].len <= at)..];
    }
}

/// The planes of a box that lie between two bands.
struct Planes<'a, T> {
    sides: [&'a Side<T>; 3],
    run: &'a Run,
    bands: [&'a [T]; 2],
    strides: [usize; 2],
}

impl<T: Real> Planes<'_, T> {
    #[inline(never)]
    fn write_narrow(&self, out: &mut [T]) {
        self.write::<One<T>>(out);
    }

    /// The box must be at least a vector wide.
    #[inline(always)]
    fn write<S: Simd<Real = T>>(&self, out: &mut [T]) {
        let &Self { sides: [xs, ys, zs], run, bands: [near, far], strides } = self;
        let (width, pitch) = (xs.len, xs.len + PADDING);
        for plane in run.first..run.first + run.len {
            let (share, mut column) = (Lanes::<S>::splat(zs.shares[plane]), 0);
            while column < width {
                // The last vector overlaps the one before, so that it is whole.
                let at = column.min(width - S::LEN);
                write_rows(
                    ys,
                    #[inline(always)]
                    |line| {
                        let near = Lanes::load(&near[line * pitch + at..]);
                        if !zs.is_blended {
                            return near;
                        }
                        lerp(near, Lanes::load(&far[line * pitch + at..]), share)
                    },
                    (&mut out[plane * strides[1] + at..], strides[0]),
                );
                column += S::LEN;
            }
        }
    }
}

/// Writes a vector in each row of a plane, given a way to those on the lattice lines of y.
#[inline(always)]
fn write_rows<S: Simd>(
    ys: &Side<S::Real>,
    on_line: impl Fn(usize) -> Lanes<S>,
    (out, stride): (&mut [S::Real], usize),
) {
    let mut place = 0;
    for run in &ys.runs {
        let near = on_line(run.line);
        if !ys.is_blended {
            near.store(&mut out[run.first * stride..]);
            continue;
        }
        let far = on_line(run.line + 1);
        for &share in &ys.shares[run.first..][..run.len] {
            lerp(near, far, Lanes::splat(share)).store(&mut out[place..]);
            place += stride;
        }
    }
}
