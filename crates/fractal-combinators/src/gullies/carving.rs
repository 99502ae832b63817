//! The formula of gullies: from a place and the rise of the ground across it, to a change of height.
//!
//! `E` is 2 in the plane and 3 on a planet. Only the first `E` places of an array count.

use noise_core::{Layer, Profile, Real};
use noise_math::array::from_fn;
use noise_math::child_seed;
use noise_math::lanes::{self, Job, Lanes, One, Pair, Simd, Words};

use super::Settings;
use crate::link::checks::finite_or_nan;
use crate::link::choices::if_less;
use crate::link::formulas::{floor, resolved};
#[cfg(feature = "_record")]
use crate::link::recorded::{self, Point, Recorded};

/// The rise across two gullies, in standard deviations of the source, by which they have faded in.
const ONSET: f32 = 0.4;
/// Up to about so many times that rise, their depth grows with it, so that their flanks are as steep as the ground.
const STEEPEST: f64 = 5.0;
/// How quickly the finer octaves set in, away from a crest or a bed.
const CREST: f64 = 1.3;
/// Keeps the octaves' lattices apart: how far each is moved from the one before, in cells.
const SHIFTS: [f32; 3] = [0.381_966, 0.585_786_4, 0.236_068];
/// Odd numbers with no simple relation: the fractional parts of √13, √17 and √19.
const STRIDES: [u32; 3] = [0x9B05_688D, 0x1F83_D9AB, 0x5BE0_CD19];
/// Sets the seeds of gullies apart from those of a fractal's octaves.
const STREAM: u64 = 0x6775_6C6C;
/// Keeps a length from being 0.
const TINY: f64 = 1e-24;

type Vector<S> = [Lanes<S>; 3];

/// The settings of gullies, as they apply to one layer of one source.
#[derive(Clone, Copy)]
pub(super) struct Carving<T> {
    seed: u64,
    octaves: u32,
    is_planet: bool,
    /// The first octave's cells in a unit, and in a period if there is one.
    frequency: [T; 3],
    period: [T; 3],
    /// How far a probe lies to each side of a point.
    pub(super) reach: T,
    depth: T,
    gain: T,
    /// Takes a rise to a share of the onset.
    per_rise: T,
    /// The layer's level of detail.
    spacing: T,
}

/// What each octave hands to the next.
#[derive(Clone, Copy)]
struct Ground<S: Simd> {
    /// Uphill, on the flanks of the channels so far.
    slope: Vector<S>,
    /// The share of its full depth that the next octave has.
    mask: Lanes<S>,
    /// The latest octave's height, from −1 to 1. The next fades to it, which keeps crests and beds sharp.
    level: Lanes<S>,
}

#[inline(always)]
fn dot<S: Simd, const E: usize>(a: Vector<S>, b: Vector<S>) -> Lanes<S> {
    let in_plane = a[0] * b[0] + a[1] * b[1];
    if const { E == 2 } { in_plane } else { in_plane + a[2] * b[2] }
}

#[inline(always)]
fn times<S: Simd>([x, y, z]: Vector<S>, factor: Lanes<S>) -> Vector<S> {
    [x * factor, y * factor, z * factor]
}

#[inline(always)]
fn per_length<S: Simd, const E: usize>(vector: Vector<S>) -> Lanes<S> {
    Lanes::number(1.0) / (dot::<S, E>(vector, vector) + Lanes::number(TINY)).sqrt()
}

/// The slope turned a quarter about the vertical. Any part of it that is vertical drops out.
#[inline(always)]
fn across<S: Simd, const E: usize>(up: Vector<S>, [x, y, z]: Vector<S>) -> Vector<S> {
    if const { E == 2 } {
        [-y, x, z]
    } else {
        [up[1] * z - up[2] * y, up[2] * x - up[0] * z, up[0] * y - up[1] * x]
    }
}

/// Rises from 0 to 1 as a steepness does, given its square. It is level at both ends.
#[inline(always)]
fn eased<S: Simd>(square: Lanes<S>) -> Lanes<S> {
    let rounding = Lanes::number(0.125);
    ease_out(Lanes::number(1.0).lesser((square + rounding * rounding).sqrt() - rounding))
}

#[inline(always)]
fn ease_out<S: Simd>(share: Lanes<S>) -> Lanes<S> {
    share * (Lanes::number(2.0) - share)
}

/// The cosine and the sine of so many turns, to within 0.06, by smooth cubics and parabolas. No eye tells them apart.
#[inline(always)]
fn rough_phasor<S: Simd>(turns: Lanes<S>) -> [Lanes<S>; 2] {
    let part = turns - turns.round();
    let sixteenths = part.abs() * Lanes::number(16.0);
    [
        Lanes::number(1.0) + part * (part + part) * (sixteenths - Lanes::number(12.0)),
        part * (Lanes::number(8.0) - sixteenths),
    ]
}

/// The cosine and the sine of a wave that makes one turn in a cell, in the direction `along`.
///
/// Each corner of the cell has a wave that starts at a jittered point. Their weighted sum is scaled back to
/// full height, except where they all but cancel.
#[inline(always)]
fn wave<S: Simd, const E: usize>(
    (place, along): (Vector<S>, Vector<S>),
    (key, period): (Words<S>, [S::Real; 3]),
) -> [Lanes<S>; 2] {
    let (zero, unit) = (Lanes::<S>::number(0.0), Lanes::number(1.0));
    let (mut lines, mut offsets) = ([[key; 2]; 3], [[zero; 2]; 3]);
    for axis in 0..E {
        let cell = floor(place[axis]);
        offsets[axis] = [place[axis] - cell, place[axis] - cell - unit];
        for side in 0..2 {
            let mut line = if side == 0 { cell } else { cell + unit };
            if period[axis] != S::Real::ZERO {
                let period = Lanes::splat(period[axis]);
                line = line - period * floor((line + Lanes::number(0.5)) / period);
            }
            let index = line.biased_index() - Words::splat(Lanes::<S>::INDEX_BIAS);
            lines[axis][side] = index * STRIDES[axis];
        }
    }
    let (mut cosines, mut sines, mut weights) = (zero, zero, zero);
    for corner in 0..1 << E {
        let (mut hash, mut offset, mut turns) = (key, [zero; 3], zero);
        for axis in 0..E {
            hash = hash + lines[axis][corner >> axis & 1];
            offset[axis] = offsets[axis][corner >> axis & 1];
        }
        // The finaliser of MurmurHash3.
        hash = (hash ^ (hash >> 16)) * 0x85EB_CA6B;
        hash = (hash ^ (hash >> 13)) * 0xC2B2_AE35;
        hash = hash ^ (hash >> 16);
        for axis in 0..E {
            let jitter =
                (hash << (10 * axis as u32)).signed() * Lanes::number(1.0 / 4_294_967_296.0);
            turns = turns + along[axis] * (offset[axis] - jitter);
        }
        let nearness = zero.greater(unit - dot::<S, E>(offset, offset));
        let weight = nearness * nearness;
        let [cosine, sine] = rough_phasor(turns);
        (cosines, sines) = (cosines + weight * cosine, sines + weight * sine);
        weights = weights + weight;
    }
    let length = (cosines * cosines + sines * sines).sqrt();
    let scale = unit / length.greater(weights * Lanes::number(0.5));
    [cosines * scale, sines * scale]
}

impl<S: Simd> Ground<S> {
    #[inline(always)]
    fn after_octave<const E: usize>(
        self,
        (place, up): (Vector<S>, Vector<S>),
        lattice: (Words<S>, [S::Real; 3]),
    ) -> Self {
        let along = across::<S, E>(up, self.slope);
        let along = times(along, per_length::<S, E>(along));
        let [height, fall] = wave::<S, E>((place, along), lattice);
        // A flank steers as if it were straight, so that branches leave at one angle.
        let flank = times(along, self.mask * fall / (fall * fall + Lanes::number(0.04)).sqrt());
        let [x, y, z] = self.slope;
        Self {
            slope: [x - flank[0], y - flank[1], z - flank[2]],
            mask: ease_out(self.mask) * eased(fall * fall * Lanes::number(CREST * CREST)),
            level: self.level + (height - self.level) * self.mask,
        }
    }
}

impl<T: Real> Carving<T> {
    #[inline]
    pub(super) fn new<const D: usize>(
        settings: &Settings,
        widest: T,
        layer: &Layer<T, D>,
        source: &Profile<T>,
    ) -> Self {
        let (mut frequency, mut period) = ([widest; 3], [T::ZERO; 3]);
        for axis in 0..D.min(2) {
            if layer.period()[axis] != T::ZERO {
                period[axis] =
                    (layer.period()[axis] * frequency[axis]).round_ties_even().greater(T::ONE);
                frequency[axis] = period[axis] / layer.period()[axis];
            }
        }
        let deviation = finite_or_nan(source.deviation());
        Self {
            seed: child_seed::<T>(layer.seed(), STREAM),
            octaves: settings.octaves,
            is_planet: settings.is_planet(D),
            frequency,
            period,
            reach: T::ONE / widest,
            depth: settings.depth.get::<T>() * deviation,
            gain: settings.gain.get(),
            per_rise: if_less(
                [T::ZERO, deviation],
                || T::ONE / (T::from_f32(ONSET) * deviation),
                || T::ZERO,
            ),
            spacing: layer.spacing(),
        }
    }

    /// The same, with its heights multiplied.
    #[inline(always)]
    pub(super) fn times(self, factor: T) -> Self {
        Self { depth: self.depth * factor, ..self }
    }

    /// The step of a central difference: a small part of the finest gully, which a place can take exactly.
    #[inline(always)]
    pub(super) fn step<S: Simd<Real = T>>(&self, place: Lanes<S>) -> Lanes<S> {
        let parts = if T::IS_DOUBLE { 32_768 } else { 128 };
        let step = T::ONE / (self.frequency[0] * T::from_i32(parts << self.octaves));
        (place + Lanes::splat(step).greater(place.abs() * Lanes::splat(T::EPSILON))) - place
    }

    /// The change of height. `octave` is [`Ground::after_octave`], which a shader calls as a function.
    #[inline(always)]
    fn relief<S: Simd<Real = T>, const E: usize>(
        &self,
        (place, rise): (Vector<S>, Vector<S>),
        octave: impl Fn(Ground<S>, (Vector<S>, Vector<S>), (u64, [T; 3])) -> Ground<S>,
    ) -> Lanes<S> {
        let mut cells = place;
        for axis in 0..E {
            cells[axis] = place[axis] * Lanes::splat(self.frequency[axis]);
        }
        let (up, zero) = (times(cells, per_length::<S, E>(cells)), Lanes::number(0.0));
        let slope = times(rise, Lanes::splat(self.per_rise));
        let contour = across::<S, E>(up, slope);
        let square = dot::<S, E>(contour, contour);
        let mask = eased(square);
        let mut ground =
            Ground { slope: times(slope, per_length::<S, E>(contour)), mask, level: zero };
        let (mut sum, mut depth, mut period) = (zero, self.depth, self.period);
        for index in 0..self.octaves {
            let mut share = depth;
            if self.spacing != T::ZERO {
                share *= resolved(self.spacing * self.frequency[0] * T::from_i32(1 << index));
                if share == T::ZERO {
                    break;
                }
            }
            let seed = child_seed::<T>(child_seed::<T>(self.seed, index.into()), 0);
            let mut place = cells;
            for axis in 0..E {
                let shift = T::from_f32(SHIFTS[axis]) * T::from_i32(index as i32 + 1);
                place[axis] = cells[axis] + Lanes::splat(shift);
                cells[axis] = cells[axis] + cells[axis];
            }
            ground = octave(ground, (place, up), (seed, period));
            sum = sum + ground.level * Lanes::splat(share);
            depth *= self.gain;
            period = [period[0] + period[0], period[1] + period[1], T::ZERO];
        }
        sum * (square / (square + Lanes::number(STEEPEST * STEEPEST))).sqrt()
    }

    /// Adds the change of height at each place to `out`.
    #[inline]
    pub(super) fn add<const MANY: bool, const D: usize>(
        &self,
        places: [&[T]; D],
        rises: [&[T]; D],
        out: &mut [T],
    ) {
        let (places, rises) = (from_fn(|axis| places[axis % D]), from_fn(|axis| rises[axis % D]));
        if const { D > 2 } && self.is_planet {
            Carve::<T, 3> { carving: self, places, rises, out }.start::<MANY>();
        } else {
            Carve::<T, 2> { carving: self, places, rises, out }.start::<MANY>();
        }
    }

    /// The change of height as steps of a shader. If the places move, the rises have their slopes along the places' axes.
    #[cfg(feature = "_record")]
    #[inline(never)]
    pub(super) fn record<const D: usize>(
        &self,
        places: Point<T, D>,
        rises: Point<T, D>,
    ) -> Recorded<T> {
        let zero = Lanes::number(0.0);
        let relief = |places: Point<T, D>, rises: Point<T, D>| {
            let axes = if self.is_planet { 3 } else { 2 };
            let padded = |all: Point<T, D>| {
                recorded::held_still(from_fn(|axis| if axis < axes { all[axis % D] } else { zero }))
            };
            let given = (padded(places), padded(rises));
            match self.is_planet {
                true => self.relief::<_, 3>(given, record_octave::<T, 3>),
                false => self.relief::<_, 2>(given, record_octave::<T, 2>),
            }
        };
        let slopes: Point<T, D> = from_fn(|axis| {
            if !places[axis].moves() {
                return zero;
            }
            let step = self.step(recorded::held_still(places)[axis]);
            let aside = |step: Recorded<T>| {
                let mut moved = places;
                moved[axis] = moved[axis] + step;
                relief(moved, from_fn(|part| rises[part] + step * rises[part].slope(axis)))
            };
            (aside(step) - aside(-step)) / (step + step)
        });
        relief(places, rises).following(&places, &slopes)
    }
}

#[cfg(feature = "_record")]
type Recorder<T> = noise_math::recording::Recorder<T>;

#[cfg(feature = "_record")]
fn record_octave<T: Real, const E: usize>(
    ground: Ground<Recorder<T>>,
    (place, up): (Point<T, 3>, Point<T, 3>),
    (seed, period): (u64, [T; 3]),
) -> Ground<Recorder<T>> {
    let vector = |list: &[Recorded<T>]| from_fn(|axis| list[axis % E]);
    let packed = |Ground { slope, mask, level }| [&[mask, level], &slope[..E]].concat();
    let unpacked =
        |list: &[Recorded<T>]| Ground { mask: list[0], level: list[1], slope: vector(&list[2..]) };
    let [key, _] = noise_math::recording::seed_words::<T>(seed);
    let up = if E == 2 { &[] } else { &up[..] };
    let arguments = [&packed(ground), &[key.carried()][..], &place[..E], up].concat();
    unpacked(&recorded::call(&arguments, &|given| {
        let at = (vector(&given[E + 3..]), vector(&given[given.len() - E..]));
        packed(unpacked(given).after_octave::<E>(at, (given[E + 2].to_words(), period)))
    }))
}

struct Carve<'a, T, const E: usize> {
    carving: &'a Carving<T>,
    places: [&'a [T]; 3],
    rises: [&'a [T]; 3],
    out: &'a mut [T],
}

impl<T: Real, const E: usize> Job<T> for Carve<'_, T, E> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) {
        // Each octave waits for the one before, so two registers side by side are quicker.
        if const { S::LEN > 1 } { self.in_lanes::<Pair<S>>() } else { self.in_lanes::<S>() }
    }
}

impl<T: Real, const E: usize> Carve<'_, T, E> {
    #[inline(never)]
    fn start<const MANY: bool>(self) {
        if const { MANY } { lanes::run(self) } else { self.run::<One<T>>() }
    }

    #[inline(always)]
    fn in_lanes<S: Simd<Real = T>>(self) {
        let Self { carving, places, rises, out } = self;
        for (index, out) in out.chunks_mut(S::LEN).enumerate() {
            let (mut place, mut rise) = ([Lanes::<S>::number(0.0); 3], [Lanes::number(0.0); 3]);
            for axis in 0..E {
                place[axis] = Lanes::load_some(&places[axis][index * S::LEN..]);
                rise[axis] = Lanes::load_some(&rises[axis][index * S::LEN..]);
            }
            let relief = carving.relief::<S, E>(
                (place, rise),
                #[inline(always)]
                |ground, at, (seed, period)| {
                    ground.after_octave::<E>(at, (Words::splat(seed as u32), period))
                },
            );
            (Lanes::load_some(out) + relief).store_some(out);
        }
    }
}
