//! One point, with the octaves of a basis across the lanes of a vector.

use core::marker::PhantomData;
use core::slice::from_ref;

use noise_core::machinery::engine::{
    Call, Evaluated, Kernel, Kernels, LONG, Octave, QUAD, Quad, SHORT, Settings,
};
use noise_core::machinery::{Engine, Fold, SMALL_STACK, Visit, add_jets};
use noise_math::lanes::{self, Job, Lanes, One, Pair, Simd, unit, unrolled};
use noise_math::{PRECOMPILES, Real};

use super::formula::{Formula, OctaveLanes, Period, Periods, Scalar, Sum};
use super::series;
use super::widths::{is_everyday, is_fallback};
use crate::Layer;
use crate::bases::Options;

/// Evaluates the octaves at a point. If `FEW`, only the first few count, and they have no period.
#[inline(always)]
pub(super) fn evaluate<
    F: Formula,
    S: Simd,
    const D: usize,
    const N: usize,
    const SLOPES: usize,
    const FEW: bool,
>(
    options: &Options<S::Real>,
    octaves: &OctaveLanes<'_, S, D>,
    at: &[S::Real],
    found: &mut Evaluated<S::Real, N, SLOPES>,
) {
    let mut point = [Lanes::number(0.0); D];
    unrolled!(axis < D => { point[axis] = Lanes::splat(at[axis]); });
    let (values, slopes) = if const { SLOPES > 0 } {
        F::evaluate::<S, D, true>(options, octaves, point)
    } else if const { FEW } {
        (F::evaluate_few(options, octaves, point), point)
    } else {
        F::evaluate::<S, D, false>(options, octaves, point)
    };
    values.store(&mut found.values);
    unrolled!(axis < if SLOPES > 0 { D } else { 0 } => { slopes[axis].store(&mut found.slopes[axis]); });
}

/// One field of a vector's worth of octaves, from the one with the index `$first` on.
macro_rules! load {
    ($quads:ident, $first:ident, $($field:tt)*) => {{
        let low = &$quads[$first / QUAD];
        let nth = |later: usize| $quads.get($first / QUAD + later).unwrap_or(low).$($field)*;
        if const { S::LEN > 2 * QUAD } {
            Lanes::<S>::load([nth(0), nth(1), nth(2), nth(3)].as_flattened())
        } else if const { S::LEN > QUAD } {
            Lanes::<S>::load([nth(0), nth(1)].as_flattened())
        } else {
            Lanes::<S>::load(&low.$($field)*[$first % QUAD / S::LEN * S::LEN..])
        }
    }};
}

/// The octaves from the one with the index `first` on, without their periods, and their shares.
#[inline(always)]
fn load_octaves<'a, T: Real, S: Simd<Real = T>, const D: usize>(
    quads: &[Quad<T>],
    first: usize,
) -> (OctaveLanes<'a, S, D>, Lanes<S>) {
    let mut all =
        OctaveLanes { height: load!(quads, first, heights), ..OctaveLanes::of(&Octave::default()) };
    unrolled!(axis < D => { all.frequency[axis] = load!(quads, first, frequency[axis]); });
    unrolled!(axis < if D > 1 { D } else { 2 } => { all.keys[axis] = load!(quads, first, keys[axis]).to_words(); });
    (all, load!(quads, first, shares))
}

/// Their periods, from the quads of those.
#[inline(always)]
fn load_periods<T: Real, S: Simd<Real = T>, const D: usize>(
    quads: &[Quad<T>],
    first: usize,
) -> Period<Lanes<S>, D> {
    unit!(S, {
        let (zero, one) = (Lanes::number(0.0), Lanes::number(1.0));
        let mut periods = [[zero; 2]; D];
        unrolled!(axis < D => {
            let cells = load!(quads, first, frequency[axis]);
            periods[axis] = [cells, cells.eq(zero).select(zero, one / cells)];
        });
        periods
    })
}

/// A kernel on the vectors `V`, which the level of `S` can run.
#[inline(never)]
fn kernel<F, S, V, const D: usize, const N: usize, const SLOPES: usize, const FEW: bool>(
    call: &mut Call<'_, S::Real, N, SLOPES>,
) -> usize
where
    F: Formula,
    S: Simd,
    V: Simd<Real = S::Real>,
{
    S::apart(
        #[inline(always)]
        move || {
            let ([quads, of_periods], periods) = (call.quads, &mut None);
            let (mut octaves, shares) = load_octaves::<_, V, D>(quads, call.first);
            if !FEW && !of_periods.is_empty() {
                core::hint::cold_path();
                let periods = periods.insert(load_periods(of_periods, call.first));
                octaves.period = Some(Periods::ByLane(periods));
            }
            shares.store(&mut call.found.shares);
            let options = &Options::from(call.settings);
            evaluate::<F, V, D, N, SLOPES, FEW>(options, &octaves, &call.point, &mut call.found);
            V::LEN
        },
    )
}

/// Finds the kernels for the current level, if there are any.
struct Choice<F, const D: usize>(PhantomData<F>);

impl<F: Formula, T: Real, const D: usize> Job<T> for Choice<F, D> {
    type Output = Option<&'static Kernels<T, D>>;
    const COMPUTES: bool = false;
    const AVX512: bool = F::IS_COMMON && is_everyday::<T, D>();
    const SSE2: bool = is_everyday::<T, D>();

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) -> Self::Output {
        if const { is_fallback::<S>() } {
            return None;
        }
        Some(
            &const {
                let mut values: [Kernel<T, LONG, 0>; 4] =
                    [kernel::<F, S, S::Short, D, LONG, 0, false>; 4];
                if F::IS_COMMON && is_everyday::<T, D>() && S::Short::LEN == SHORT {
                    // Scalar instructions have less latency than one lane of a vector.
                    values[0] = kernel::<F, S::Short, One<T>, D, LONG, 0, false>;
                    if F::FEW[D - 1] > 0 {
                        values[0] = kernel::<F, S, S::Short, D, LONG, 0, true>;
                        values[F::FEW[D - 1] - 1] = values[0];
                    }
                    values[3] = match S::LEN {
                        LONG => kernel::<F, S, S, D, LONG, 0, false>,
                        _ => kernel::<F, S, Pair<S::Short>, D, LONG, 0, false>,
                    };
                }
                let gradients = kernel::<F, S, S::Short, D, SHORT, 4, false>;
                Kernels {
                    values,
                    gradients,
                    series: series::kernels::<F, S, D>(),
                    work_out: work_out::<F, T, D>,
                }
            },
        )
    }
}

#[inline(never)]
fn work_out<F: Formula, T: Real, const D: usize>(
    settings: &Settings<T>,
    layers: &[Layer<T, D>],
    fold: &Fold<T>,
    octaves: &mut [Octave<T>],
) {
    let sum = Sum { options: &Options::from(settings), layers, fold };
    // Iterators would be compiled again for each of a hundred forms.
    let mut index = 0;
    while index < sum.layers.len() && index < octaves.len() {
        let setup = sum.setup::<F>(&sum.layers[index]);
        octaves[index] = setup.octave;
        if let Some(period) = setup.period {
            unrolled!(axis < D => { octaves[index].cells[axis] = period[axis][0]; });
        }
        index += 1;
    }
}

/// A target with a small stack has no vectors to gain by, and no flash to spare.
#[inline(always)]
pub(crate) fn engine<F: Formula, T: Real, const D: usize>(
    options: &Options<T>,
) -> Option<Engine<T, D>> {
    if const { SMALL_STACK } {
        return None;
    }
    let kernels = if const { PRECOMPILES } {
        shared_kernels::<F, T, D>()
    } else {
        lanes::run(Choice::<F, D>(PhantomData))
    };
    Some(Engine { kernels: kernels?, settings: options.settings(), is_relayered: false })
}

#[inline(never)]
pub(crate) fn shared_kernels<F: Formula, T: Real, const D: usize>() -> Option<&'static Kernels<T, D>>
{
    lanes::run(Choice::<F, D>(PhantomData))
}

/// A basis's [`engine`].
type FindEngine<T, const D: usize> = fn(&Options<T>) -> Option<Engine<T, D>>;

/// Adds layers of a basis to `sum`, as part of a visit. In its notes each layer is a stack of its own.
///
/// The basis comes as pointers, so that this is compiled once for all.
#[cfg_attr(not(target_os = "none"), inline(never))]
#[cfg_attr(target_os = "none", inline(always))]
pub(crate) fn visit<T: Real, const D: usize, const GRADIENT: bool>(
    (options, scalar, engine): (&Options<T>, Scalar<T, D>, FindEngine<T, D>),
    layers: &[Layer<T, D>],
    point: &[T; D],
    mut sum: (T, [T; D]),
    visit: &mut Visit<'_, T>,
) -> (T, [T; D]) {
    for layer in layers {
        let term = visit.replay::<D, GRADIENT>(point).unwrap_or_else(|| {
            if const { !SMALL_STACK }
                && visit.is_preparing()
                && let Some(engine) = engine(options)
            {
                engine.fold::<GRADIENT>(from_ref(layer), (&Fold::plain(), T::ZERO), point, visit)
            } else {
                scalar(options, layer, point)
            }
        });
        sum = add_jets(sum, term);
    }
    sum
}
