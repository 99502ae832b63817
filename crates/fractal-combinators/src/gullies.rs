//! Channels that run down a source's slopes. This file finds the slopes, and `carving` has the formula.

mod carving;

use noise_core::{Error, Layer, Noise, Profile, Real, Source, Usage};
use noise_math::Parameter;
use noise_math::array::from_fn;
use noise_math::lanes::one;

use self::carving::Carving;
use crate::axes::check_count;
use crate::link::bounds::derived;
use crate::link::checks::moved;
#[cfg(feature = "_record")]
use crate::link::recorded::{self, Point, Recorded};
use crate::link::slices::{
    add_offset, add_products, add_scaled, coordinates, each, locate, scale, view,
};
use crate::link::{
    Differentiable, Interval, Jet, Link, Outline, Region, Scratch, Sites, Sources, frequency, hooks,
};

/// Heights with branching channels down their slopes. Made by [`gullies`](crate::Compose::gullies).
///
/// Each octave is a pattern of waves whose crests run downhill. Its own flanks steer the next, which is twice as
/// fine, and so the channels branch. They fade where the ground is flat, which keeps its height, and along crests.
/// No water is simulated, so any window stands alone, and a channel can end in a hollow.
///
/// The defaults suit a source of any size. The gullies' [width](Self::frequency) goes by its largest features, and their
/// depth and steepness by its standard deviation. The slope is measured across two gullies, from 4 more samples of the
/// source, or 6 on a planet. So creases and fine detail in the source leave no cliffs.
///
/// In 3-D the ground is a [`planet`](Self::planet). For the heights of a volume, [`extrude`](crate::Compose::extrude)
/// afterwards.
///
/// The gradient is the source's own, plus central differences of the channels. Near the origin, those are typically
/// good to 10⁻³ of the slope in `f32` and 10⁻⁷ in `f64`.
///
/// ```
/// use fractal_combinators::prelude::*;
///
/// let hills = Perlin.fbm().octaves(3).gain(0.3).scale(0.002).multiply(300);
/// let metres = hills.gullies().depth(0.3);
/// let height: f32 = metres.sample(7, [120.0, 45.0]);
/// assert!(height.abs() <= metres.profile_in::<f32, 2>().max());
/// ```
///
/// The idea is that of Clay John, Fewes and Rune Skovbo Johansen.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Gullies<N> {
    source: N,
    pub(crate) settings: Settings,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Settings {
    pub(crate) octaves: u32,
    /// `None` to go by the source.
    pub(crate) frequency: Option<Parameter>,
    pub(crate) depth: Parameter,
    pub(crate) gain: Parameter,
    pub(crate) planet: Option<bool>,
}

impl<N> Gullies<N> {
    #[inline]
    pub(crate) const fn new(source: N) -> Self {
        let (frequency, depth, gain) = (None, Parameter::new(0.2), Parameter::new(0.45));
        Self { source, settings: Settings { octaves: 5, frequency, depth, gain, planet: None } }
    }

    /// Sets the number of octaves, from 1 to 12. The default is 5.
    #[inline]
    pub fn octaves(mut self, octaves: u32) -> Self {
        self.settings.octaves = octaves;
        self
    }

    /// Sets how many of the widest gullies lie side by side in one unit.
    ///
    /// By default, 8 lie in a cell of the source's coarsest basis, so after `scale(s)` it is 8·s. After `scale_axes`,
    /// the larger of the first two factors counts. A warp goes by its source, and a chain with no basis by the scale of its
    /// coordinates. A noise that is a closure has cells 1 across.
    #[inline]
    pub fn frequency(mut self, frequency: impl Into<f64>) -> Self {
        self.settings.frequency = Some(Parameter::new(frequency.into()));
        self
    }

    /// Sets how far the first octave cuts and rises on the steepest ground, in standard deviations of the source.
    ///
    /// The default is 0.2.
    #[inline]
    pub fn depth(mut self, depth: impl Into<f64>) -> Self {
        self.settings.depth = Parameter::new(depth.into());
        self
    }

    /// Sets the ratio of each octave's depth to that of the one before, from 0 to 1. The default is 0.45.
    #[inline]
    pub fn gain(mut self, gain: impl Into<f64>) -> Self {
        self.settings.gain = Parameter::new(gain.into());
        self
    }

    /// Sets whether the ground is a sphere of any size about the origin of x, y and z, as it is by default in 3-D and 4-D.
    ///
    /// If not, it is the plane of x and y, which can tile. Any further axes can serve as time.
    #[inline]
    pub fn planet(mut self, planet: bool) -> Self {
        self.settings.planet = Some(planet);
        self
    }

    /// The widest gullies in one unit.
    #[inline]
    fn widest<T: Real, const D: usize>(&self) -> T
    where
        N: Noise<T, D>,
    {
        let by_source = || {
            let usual = frequency::of_features::<T>(self.source.outline()) * T::from_f32(IN_A_CELL);
            usual.greater(T::from_f32(1e-12)).lesser(T::from_f32(1e12))
        };
        self.settings.frequency.map_or_else(by_source, Parameter::get)
    }

    #[inline]
    fn carving<T: Real, const D: usize>(
        &self,
        layer: &Layer<T, D>,
        source: &Profile<T>,
    ) -> Carving<T>
    where
        N: Noise<T, D>,
    {
        Carving::new(&self.settings, self.widest(), layer, source)
    }
}

impl Settings {
    #[inline(always)]
    fn is_planet(&self, dimensions: usize) -> bool {
        dimensions > 2 && self.planet != Some(false)
    }

    /// The number of axes on which the source's slope is measured.
    #[inline(always)]
    fn axes(&self, dimensions: usize) -> usize {
        if self.is_planet(dimensions) { 3 } else { dimensions.min(2) }
    }

    /// The most that the channels can change a height by, rounding included.
    #[inline]
    fn relief<T: Real>(&self, source: &Profile<T>) -> T {
        let sum = (0..self.octaves.min(MOST_OCTAVES))
            .fold(T::ZERO, |sum, _| sum * self.gain.get() + T::ONE);
        sum * self.depth.get() * source.deviation() * T::from_f32(1.0001)
    }

    #[inline(never)]
    fn profile<T: Real>(&self, source: &Profile<T>) -> Profile<T> {
        let relief = self.relief(source);
        derived([source], |[source]| {
            Profile::uniform(source.min() - relief, source.max() + relief).with_moments(
                source.mean(),
                source.deviation(),
                source.mean_deviation(),
            )
        })
    }
}

const MOST_OCTAVES: u32 = 12;
/// By default, the widest gullies in one cell of the source.
const IN_A_CELL: f32 = 8.0;

impl<N: Source> Source for Gullies<N> {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        let settings = &self.settings;
        check_count("octaves", settings.octaves, 1..=MOST_OCTAVES, "from 1 to 12")?;
        if let Some(frequency) = settings.frequency {
            frequency.check("frequency", 1e-12..=1e12, "from 1e-12 to 1e12")?;
        }
        settings.depth.check("depth", 0.0..=1e6, "from 0 to 1e6")?;
        settings.gain.check("gain", 0.0..=1.0, "from 0 to 1")?;
        usage.require_dimensions("gullies", if settings.planet == Some(true) { 3 } else { 2 })?;
        if usage.dimensions().is_some_and(|dimensions| settings.is_planet(dimensions)) {
            usage.refuse_tiling("gullies on a planet")?;
        }
        self.source.check(usage)
    }
}

/// The sites in the layer's own units, moved along one axis. A slab stays one, and so keeps the source's grid path.
#[inline]
fn aside<'a, const MANY: bool, T: Real, const D: usize>(
    (layer, sites): (&Layer<T, D>, &Sites<'a, T, D>),
    (along, offset): (usize, T),
    room: &'a mut [&mut [T]; D],
) -> Sites<'a, T, D> {
    let &Sites::Slab(mut slab) = sites else {
        for axis in 0..D {
            coordinates::<MANY, T, D>(sites, axis, layer.frequency()[axis], room[axis]);
        }
        add_offset::<MANY, T>(room[along], offset);
        return Sites::Points(view(room));
    };
    for (axis, (given, list)) in slab.axes.iter_mut().zip(room).enumerate() {
        let list = &mut list[..given.len()];
        list.copy_from_slice(given);
        scale::<MANY, T>(list, layer.frequency()[axis]);
        add_offset::<MANY, T>(list, if axis == along { offset } else { T::ZERO });
        *given = list;
    }
    if D > 3 {
        slab.w *= layer.frequency()[D - 1];
    }
    Sites::Slab(slab)
}

impl<T: Real, const D: usize, N: Noise<T, D>> Link<T, D> for Gullies<N> {
    #[inline]
    fn buffers(&self) -> usize {
        2 * D + 1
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
        let carving = self.carving(layer, &sources.profile(&self.source));
        sources.values(&self.source, layer, sites, out);
        let (mut places, rises, behind) =
            (scratch.take_array::<D>(), scratch.take_array::<D>(), scratch.take());
        let reach = carving.reach;
        for axis in 0..self.settings.axes(D) {
            for (offset, found) in [(reach, &mut *rises[axis]), (-reach, &mut *behind)] {
                let probes = aside::<MANY, T, D>((layer, sites), (axis, offset), &mut places);
                sources.values(&self.source, &layer.located(), &probes, found);
            }
            add_scaled::<MANY, T>(rises[axis], -T::ONE, behind);
        }
        for axis in 0..self.settings.axes(D) {
            coordinates::<MANY, T, D>(sites, axis, layer.frequency()[axis], places[axis]);
        }
        carving.add::<MANY, D>(view(&places), view(&rises), out);
    }

    #[inline(always)]
    fn profile_from(&self, [.., source]: &[Profile<T>; 3]) -> Profile<T> {
        self.settings.profile(source)
    }

    fn bounds_within(&self, layer: &Layer<T, D>, region: &Region<T, D>) -> Interval<T> {
        let relief = self.settings.relief(&self.source.profile());
        // The probes lie outside the box, and may not be finite.
        self.source.layer_bounds(layer, region).widened(relief).after(Interval::all())
    }

    #[inline]
    fn own_outline(&self) -> Outline {
        let axes = self.settings.axes(D) as u32;
        let cost = self.settings.octaves.min(MOST_OCTAVES) << (axes + 2);
        let own = Outline {
            axes: (1 << axes) - 1,
            grid_cost: cost,
            list_cost: cost,
            ..Outline::CONSTANT
        };
        Outline { spread: 0, ..self.source.outline().shifted().times(1 + 2 * axes).beside(own) }
    }

    #[cfg(feature = "_record")]
    fn record(&self, layer: &Layer<T, D>, point: Point<T, D>) -> Recorded<T> {
        let carving = self.carving(layer, &self.source.profile());
        let (places, reach) = (recorded::locate(layer, point), carving.reach);
        let moves = places.iter().any(|place| place.moves());
        let probe = |along: usize, offset: T| {
            let mut at = from_fn(|axis| match moves {
                true => places[axis].moving_along(axis),
                false => places[axis],
            });
            at[along] = at[along] + recorded::of(offset);
            self.source.record(&layer.located(), at)
        };
        let rises: Point<T, D> = from_fn(|axis| match axis < self.settings.axes(D) {
            true => probe(axis, reach) - probe(axis, -reach),
            false => recorded::of(T::ZERO),
        });
        self.source.record(layer, point) + carving.record(places, rises)
    }
}

/// Adds the channels' gradient, in the caller's units. The rises move by their own exact gradients. Takes `D + 3` slices.
#[inline(never)]
fn add_slopes<const MANY: bool, T: Real, const D: usize>(
    (carving, layer): (&Carving<T>, &Layer<T, D>),
    (places, rises): ([&[T]; D], &[Jet<'_, T, D>]),
    slopes: [&mut [T]; D],
    mut scratch: Scratch<'_, T>,
) {
    let ([steps, moved, change], moved_rises) = (scratch.take_array(), scratch.take_array::<D>());
    for axis in 0..D {
        write_steps::<MANY, T>(*carving, places[axis], steps);
        change.fill(T::ZERO);
        for side in [T::ONE, -T::ONE] {
            scale::<MANY, T>(steps, side);
            moved.copy_from_slice(places[axis]);
            add_scaled::<MANY, T>(moved, T::ONE, steps);
            for part in 0..rises.len() {
                moved_rises[part].copy_from_slice(rises[part].values);
                add_products::<MANY, T>(moved_rises[part], steps, rises[part].slopes[axis]);
            }
            let mut probes = places;
            probes[axis] = moved;
            carving.times(side).add::<MANY, D>(probes, view(&moved_rises), change);
        }
        // The steps now point backwards.
        add_quotients::<MANY, T>(-T::HALF * layer.frequency()[axis], [change, steps], slopes[axis]);
    }
}

#[inline]
fn write_steps<const MANY: bool, T: Real>(carving: Carving<T>, places: &[T], out: &mut [T]) {
    each::<MANY, _, _, _>([places], [out], move |[place], _| [carving.step(place)]);
}

#[inline]
fn add_quotients<const MANY: bool, T: Real>(factor: T, given: [&[T]; 2], sums: &mut [T]) {
    each::<MANY, _, _, _>(given, [sums], move |[above, below], [sum]| {
        [sum + above / below * one(factor)]
    });
}

impl<T: Real, const D: usize, N: Noise<T, D>> Differentiable<T, D> for Gullies<N> {
    const BUFFERS: usize = (D + 1) * (D + 1) + 2 * D + 3;

    #[inline(always)]
    fn gradients<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        mut out: Jet<'_, T, D>,
        mut scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        let carving = self.carving(layer, &sources.profile(&self.source));
        sources.jets(&self.source, layer, points, &mut out);
        let (mut rises, mut behind) = (scratch.take_jets::<D>(), scratch.take_jet::<D>());
        let (sites, reach, axes) = (Sites::Points(points), carving.reach, self.settings.axes(D));
        for axis in 0..axes {
            for (offset, found) in [(reach, &mut rises[axis]), (-reach, &mut behind)] {
                let probes = locate::<MANY, T, D>(&sites, layer, &mut scratch.lend());
                add_offset::<MANY, T>(probes[axis], offset);
                sources.jets(&self.source, &layer.located(), view(&probes), found);
            }
            add_scaled::<MANY, T>(rises[axis].values, -T::ONE, behind.values);
            for part in 0..D {
                add_scaled::<MANY, T>(rises[axis].slopes[part], -T::ONE, behind.slopes[part]);
            }
        }
        let places = locate::<MANY, T, D>(&sites, layer, &mut scratch);
        carving.add::<MANY, D>(view(&places), from_fn(|axis| &*rises[axis].values), out.values);
        let given = (view(&places), &rises[..axes]);
        add_slopes::<MANY, T, D>((&carving, layer), given, out.slopes, scratch);
    }
}

impl<T: Real, const D: usize, N: Noise<T, D> + Source> Noise<T, D> for Gullies<N> {
    hooks!(D: values gradients);

    #[inline]
    fn check_layer(&self, layer: &Layer<T, D>) -> Result<(), Error> {
        let widest = self.widest::<T, D>();
        let finest = widest * T::from_i32(1 << self.settings.octaves.min(MOST_OCTAVES));
        noise_core::machinery::check_reach(&layer.scaled([finest; D]))?;
        self.source.check_layer(&moved(layer, [T::ONE / widest; D]))
    }

    #[inline]
    fn profile(&self) -> Profile<T> {
        let source = self.source.profile();
        self.settings.profile(&source).after(&[source])
    }
}
