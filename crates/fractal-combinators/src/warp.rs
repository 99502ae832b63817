use noise_core::{Error, Layer, Noise, Profile, Real, Source, Usage};
use noise_math::array::from_fn;
use noise_math::lanes::{Lanes, Simd, one};
use noise_math::{Parameter, child_seed};

use crate::axes::check_count;
#[cfg(feature = "_record")]
use crate::link::recorded::{Point, Recorded};
use crate::link::slices::{add_products, coordinates, each, scale, view};
use crate::link::sources::together;
use crate::link::{
    Differentiable, Interval, Jet, Link, Outline, Region, Scratch, Sites, Sources, checks,
    frequency, hooks,
};

/// A noise sampled at points that another noise displaces. Made by [`warp`](crate::Compose::warp).
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Warp<N, W> {
    source: N,
    by: W,
    strength: Parameter,
    pub(crate) levels: u32,
}

/// The first of a warp's child seeds, clear of those of octaves and vector components.
const FIRST_SEED: u64 = 1 << 32;

impl<N, W> Warp<N, W> {
    #[inline]
    pub(crate) const fn new(source: N, by: W, strength: f64) -> Self {
        Self { source, by, strength: Parameter::new(strength), levels: 1 }
    }

    /// Warps the displacement too, to a depth of 1 (the default) to 8.
    ///
    /// With q₀ = p, each level makes qₖ₊₁ = p + strength · vₖ(qₖ) with seeds of its own, and the
    /// source is sampled at the last.
    #[inline]
    pub fn levels(self, levels: u32) -> Self {
        Self { levels, ..self }
    }

    /// The layer of `by` that displaces one axis at one level.
    #[inline(always)]
    fn layer_for<T: Real, const D: usize>(
        layer: &Layer<T, D>,
        level: u32,
        axis: usize,
    ) -> Layer<T, D> {
        let seeded = layer.with_seed(child_seed::<T>(
            layer.seed(),
            FIRST_SEED + 4 * u64::from(level) + axis as u64,
        ));
        if level == 0 { seeded } else { seeded.located() }
    }
}

/// A coordinate in the layer's own units, displaced by a value of a noise that has this mean.
#[inline(always)]
fn displaced<S: Simd>(
    [coordinate, value]: [Lanes<S>; 2],
    [frequency, mean, strength]: [S::Real; 3],
) -> Lanes<S> {
    coordinate * Lanes::splat(frequency) + Lanes::splat(strength) * (value - Lanes::splat(mean))
}

#[inline(never)]
fn displaced_bounds<T: Real>(given: [Interval<T>; 2], settings: [T; 3]) -> Interval<T> {
    Interval::of(given, |[coordinate, value]| {
        displaced([one(coordinate), one(value)], settings).get()
    })
}

/// Turns the values of `by` into [`displaced`] coordinates.
#[inline(always)]
fn displace<const MANY: bool, T: Real>(
    values: &mut [T],
    mean: T,
    strength: T,
    (coordinates, frequency): (&[T], T),
) {
    each::<MANY, _, _, _>([coordinates], [values], move |[coordinate], [value]| {
        [displaced([coordinate, value], [frequency, mean, strength])]
    });
}

impl<N: Source, W: Source> Source for Warp<N, W> {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        self.strength.check_finite("strength")?;
        check_count("levels", self.levels, 1..=8, "from 1 to 8")?;
        self.source.check(usage)?;
        self.by.check(usage.with_range_reader(None))
    }
}

impl<T: Real, const D: usize, N: Noise<T, D>, W: Noise<T, D>> Link<T, D> for Warp<N, W> {
    #[inline]
    fn buffers(&self) -> usize {
        if self.levels > 1 { 2 * D } else { D }
    }

    #[inline(always)]
    fn values<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        sites: &Sites<'_, T, D>,
        out: &mut [T],
        mut scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        let (len, mut all) = (out.len(), scratch.take_joined(D));
        let mut earlier = scratch.take_joined(if self.levels > 1 { D } else { 0 });
        for level in 0..self.levels {
            let before;
            let at = if level == 0 {
                sites
            } else {
                core::mem::swap(&mut all, &mut earlier);
                before = Sites::Points(from_fn(|axis| &earlier[axis * len..][..len]));
                &before
            };
            let by = |axis| Self::layer_for(layer, level, axis);
            let are_found = together::<MANY, T, D, D>(&self.by, by, at, all);
            let moved: [&mut [T]; D] = Scratch::new(all, len).take_array();
            let mean_if_found = are_found.then(|| self.by.profile().mean());
            for axis in 0..D {
                let mean = if let Some(mean) = mean_if_found {
                    mean
                } else {
                    sources.values_and_profile(&self.by, &by(axis), at, moved[axis]).mean()
                };
                let unmoved = match sites {
                    Sites::Points(points) => points[axis],
                    Sites::Slab(_) => {
                        coordinates::<MANY, T, D>(sites, axis, T::ONE, out);
                        &*out
                    }
                };
                displace::<MANY, T>(
                    moved[axis],
                    mean,
                    self.strength.get(),
                    (unmoved, layer.frequency()[axis]),
                );
            }
        }
        let moved = Sites::Points(from_fn(|axis| &all[axis * len..][..len]));
        sources.values(&self.source, &layer.located(), &moved, out);
    }

    fn bounds_within(&self, layer: &Layer<T, D>, region: &Region<T, D>) -> Interval<T> {
        let (mean, strength, mut moved) = (self.by.profile().mean(), self.strength.get(), *region);
        for level in 0..self.levels {
            let before = moved;
            for axis in 0..D {
                let by = self.by.layer_bounds(&Self::layer_for(layer, level, axis), &before);
                moved[axis] =
                    displaced_bounds([region[axis], by], [layer.frequency()[axis], mean, strength]);
            }
        }
        self.source.layer_bounds(&layer.located(), &moved)
    }

    #[inline]
    fn own_outline(&self) -> Outline {
        let by = if self.levels > 1 { self.by.outline().listed() } else { self.by.outline() };
        let by = by.times(self.levels.saturating_mul(D as u32));
        frequency::warped::<T>(self.source.outline().listed(), by)
    }

    #[cfg(feature = "_record")]
    fn record(&self, layer: &Layer<T, D>, point: Point<T, D>) -> Recorded<T> {
        let (mean, strength) = (self.by.profile().mean(), self.strength.get());
        let moved = (0..self.levels).fold(point, |at, level| {
            from_fn(|axis| {
                let value = self.by.record(&Self::layer_for(layer, level, axis), at);
                displaced([point[axis], value], [layer.frequency()[axis], mean, strength])
            })
        });
        self.source.record(&layer.located(), moved)
    }
}

#[inline]
fn values_of<'a, T, const D: usize>(jets: &'a [Jet<'_, T, D>; D]) -> [&'a [T]; D] {
    from_fn(|axis| &*jets[axis].values)
}

/// The gradient at the caller's points, from `slopes` at the moved ones, whose own gradients are in `moved`.
#[inline(always)]
fn chain_rule<const MANY: bool, T: Real, const D: usize>(
    slopes: [&[T]; D],
    moved: &[Jet<'_, T, D>; D],
    out: &mut [&mut [T]; D],
) {
    for axis in 0..D {
        out[axis].fill(T::ZERO);
        for through in 0..D {
            add_products::<MANY, T>(out[axis], slopes[through], moved[through].slopes[axis]);
        }
    }
}

impl<T: Real, const D: usize, N: Noise<T, D>, W: Noise<T, D>> Differentiable<T, D> for Warp<N, W> {
    const BUFFERS: usize = 2 * D * (D + 1) + D;

    #[inline(always)]
    fn gradients<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        mut out: Jet<'_, T, D>,
        mut scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        let (mut moved, mut next) = (scratch.take_jets::<D>(), scratch.take_jets::<D>());
        let mut local = Jet { values: &mut *out.values, slopes: scratch.take_array() };
        for level in 0..self.levels {
            for (axis, next) in next.iter_mut().enumerate() {
                let by = Self::layer_for(layer, level, axis);
                let at = if level == 0 { points } else { values_of(&moved) };
                let mean = sources.jets_and_profile(&self.by, &by, at, next).mean();
                if level > 0 {
                    for axis in 0..D {
                        local.slopes[axis].copy_from_slice(next.slopes[axis]);
                    }
                    chain_rule::<MANY, T, D>(view(&local.slopes), &moved, &mut next.slopes);
                }
                displace::<MANY, T>(
                    next.values,
                    mean,
                    self.strength.get(),
                    (points[axis], layer.frequency()[axis]),
                );
                for slopes in &mut next.slopes {
                    scale::<MANY, T>(slopes, self.strength.get());
                }
                next.slopes[axis].iter_mut().for_each(|slope| *slope += layer.frequency()[axis]);
            }
            core::mem::swap(&mut moved, &mut next);
        }
        sources.jets(&self.source, &layer.located(), values_of(&moved), &mut local);
        chain_rule::<MANY, T, D>(view(&local.slopes), &moved, &mut out.slopes);
    }
}

impl<T: Real, const D: usize, N: Noise<T, D> + Source, W: Noise<T, D> + Source> Noise<T, D>
    for Warp<N, W>
{
    hooks!(D: values gradients);

    #[inline]
    fn check_layer(&self, layer: &Layer<T, D>) -> Result<(), Error> {
        let mut farthest = checks::fits::<T>("strength", self.strength)?;
        self.by.check_layer(&checks::moved(layer, [farthest; D]))?;
        if self.by.outline().has_arithmetic {
            let by = self.by.profile().assumed();
            farthest *= by.max().greater(-by.min()).greater(T::ONE);
        }
        self.source.check_layer(&checks::moved(layer, [farthest; D]))
    }

    #[inline]
    fn profile(&self) -> Profile<T> {
        self.source.profile()
    }
}
