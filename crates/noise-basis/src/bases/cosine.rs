use core::f64::consts::{FRAC_1_SQRT_2, FRAC_2_PI, TAU};

use noise_core::machinery::engine::Octave;
use noise_math::lanes::{Lanes, One, Simd, Words, unrolled};
#[cfg(feature = "_record")]
use noise_math::recording::{Recorder, seed_words};
use noise_math::{Real, child_seed};

use super::Options;
use crate::routes::formula::{Formula, Jets, OctaveLanes, Setup, hooks_by_formula};
use crate::{Error, Layer, Noise, Profile, Source, Usage};

/// One plane wave of one cycle per unit: cos(2π k·x + φ), in [−1, 1], with standard deviation √½.
///
/// The seed sets the phase φ and, beyond one dimension, the direction of the unit vector k. Under a
/// fractal this gives the octave formulas of Oakfield's noise operators.
///
/// ```
/// use noise_basis::prelude::*;
///
/// let re: f64 = Cosine.sample(7, [0.3]);
/// let im: f64 = Cosine.quadrature().sample(7, [0.3]);
/// assert!((re * re + im * im - 1.0).abs() < 1e-14);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Cosine;

/// sin(2π k·x + φ), with the direction and phase of [`Cosine`] for the same seed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sine;

impl Cosine {
    /// The sine of the same angle.
    pub const fn quadrature(self) -> Sine {
        Sine
    }
}

/// The formula of a wave. Its frequencies are in turns, and its first key is its phase.
pub(super) enum Wave<const SINE: bool> {}

/// Random numbers have 24 bits, so that both floats draw the same wave.
const PER_DRAW: f32 = 1.0 / 16_777_216.0;

/// The phase, as a draw, and the direction of a seed's wave. `top` gives the high half of a seed.
#[inline(never)]
fn draw<S: Simd, const D: usize>(
    mut bits: u64,
    top: impl Fn(u64) -> Words<S>,
) -> (Words<S>, [Lanes<S>; D]) {
    const { assert!(D >= 1 && D <= 4, "the built-in noises have 1 to 4 dimensions") };
    let mut next = || {
        bits = child_seed::<S::Real>(bits, 0);
        top(bits) >> 8
    };
    let (phase, zero, one) = (next(), Lanes::splat(S::Real::ZERO), Lanes::splat(S::Real::ONE));
    let mut uniform = || next().signed() * Lanes::splat(S::Real::from_f32(PER_DRAW));
    let share = uniform();
    let mut circle = |radius_squared: Lanes<S>| {
        let turns = uniform();
        [radius_squared.sqrt() * turns.cos_turns(), radius_squared.sqrt() * turns.sin_turns()]
    };
    // Uniform on the sphere: in 3-D a coordinate is uniform, and in 4-D a pair's sum of squares is.
    let height = share + share - one;
    let direction = match D {
        1 => [[one, zero], [zero; 2]],
        2 => [circle(one), [zero; 2]],
        3 => [circle(one - height * height), [height, zero]],
        _ => [circle(share), circle(one - share)],
    };
    (phase, core::array::from_fn(|axis| direction[axis / 2][axis % 2]))
}

impl<const SINE: bool> Formula for Wave<SINE> {
    const PAIRED_UP_TO: usize = 4;
    const IS_COMMON: bool = false;

    #[inline(always)]
    fn steepest<T: Real, const D: usize>(_options: &Options<T>) -> f32 {
        // A wave sums the turns along its axes.
        const { TAU as f32 * [1.0, 1.415, 1.733, 2.0][D - 1] }
    }

    #[inline(always)]
    fn setup<T: Real, const D: usize>(_options: &Options<T>, layer: &Layer<T, D>) -> Setup<T, D> {
        let (phase, direction) =
            draw::<One<T>, D>(layer.seed(), |bits| Words::splat((bits >> 32) as u32));
        let mut frequency = [T::ZERO; 4];
        frequency[..D].copy_from_slice(&layer.locate(direction.map(Lanes::get)));
        let octave = Octave {
            frequency,
            keys: [phase.get(), 0, 0, 0],
            height: layer.amplitude(),
            share: T::ONE,
            ..Octave::default()
        };
        Setup { octave, period: None }
    }

    #[cfg(feature = "_record")]
    fn reseed<T: Real, const D: usize>(
        layer: &Layer<T, D>,
        octave: &mut OctaveLanes<'_, Recorder<T>, D>,
    ) {
        let (phase, direction) = draw(layer.seed(), |bits| seed_words(bits)[1]);
        (octave.keys[0], octave.frequency) =
            (phase, noise_core::machinery::recording::locate(layer, direction));
    }

    #[inline(always)]
    fn evaluate<S: Simd, const D: usize, const GRADIENT: bool>(
        _options: &Options<S::Real>,
        octave: &OctaveLanes<'_, S, D>,
        point: [Lanes<S>; D],
    ) -> Jets<S, D> {
        let mut turns = octave.keys[0].signed() * Lanes::splat(S::Real::from_f32(PER_DRAW));
        unrolled!(axis < D => { turns = turns + point[axis] * octave.frequency[axis]; });
        let mut gradient = octave.frequency;
        if const { GRADIENT } {
            let slope = if const { SINE } { turns.cos_turns() } else { -turns.sin_turns() };
            let rate = slope * (octave.height * Lanes::number(TAU));
            unrolled!(axis < D => { gradient[axis] = gradient[axis] * rate; });
        }
        let value = if const { SINE } { turns.sin_turns() } else { turns.cos_turns() };
        (value * octave.height, gradient)
    }
}

macro_rules! wave_noise {
    ($noise:ty, $sine:literal) => {
        impl Source for $noise {
            #[inline]
            fn check(&self, usage: Usage) -> Result<(), Error> {
                usage.refuse_tiling("the cosine basis")
            }
        }

        impl<T: Real, const D: usize> Noise<T, D> for $noise {
            hooks_by_formula!(Wave<$sine>, self => Options::NONE);

            #[inline]
            fn profile(&self) -> Profile<T> {
                Profile::uniform(-T::ONE, T::ONE).with_moments(
                    T::ZERO,
                    T::from_f64(FRAC_1_SQRT_2),
                    T::from_f64(FRAC_2_PI),
                )
            }
        }
    };
}

wave_noise!(Cosine, false);
wave_noise!(Sine, true);
