//! One point, with the octaves of a basis across the lanes of a vector.

use core::marker::PhantomData;
use core::slice::from_ref;

use noise_math::array::from_fn;
use noise_math::lanes::{self, Job, Lanes, One, Pair, Simd, one};
use noise_math::{PRECOMPILES, Real};

use super::formula::{Formula, OctaveLanes, Periods, Scalar, Sum, unrolled};
use super::series::{self, Series};
use super::widths::{is_everyday, is_fallback};
use super::{Fold, Folding, MOST_LAYERS, Octave, QUAD, Quad, SMALL_STACK, Shape, Visit, room};
use crate::Layer;
use crate::bases::Options;
use crate::vocabulary::noise::add_jets;

/// The lanes of the usual vector for a point, and of the widest.
pub(super) const SHORT: usize = 2 * QUAD;
const LONG: usize = 2 * SHORT;

/// Runs a block with the fold's shape as a constant. A choice inside a loop would take longer than the shape does.
macro_rules! by_shape {
    ($fold:ident => $body:expr) => {
        by_shape!($fold => $body; Plain Turbulence Ridged RidgedCascade Hybrid Multifractal)
    };
    ($fold:ident => $body:expr; $($shape:ident)*) => {
        match $fold.shape {
            $(Shape::$shape => {
                let $fold = &Fold { shape: Shape::$shape, ..*$fold };
                $body
            })*
        }
    };
}

/// The octaves that a vector has evaluated, a lane for each.
pub(super) struct Evaluated<T, const N: usize, const SLOPES: usize> {
    pub(super) shares: [T; N],
    values: [T; N],
    slopes: [[T; N]; SLOPES],
}

impl<T: Real, const N: usize, const SLOPES: usize> Evaluated<T, N, SLOPES> {
    pub(super) const BLANK: Self =
        Self { shares: [T::ZERO; N], values: [T::ZERO; N], slopes: [[T::ZERO; N]; SLOPES] };

    /// Evaluates the octaves at a point. If `FEW`, only the first few count, and they have no period.
    #[inline(always)]
    pub(super) fn evaluate<F: Formula, S: Simd<Real = T>, const D: usize, const FEW: bool>(
        &mut self,
        options: &Options<T>,
        octaves: &OctaveLanes<'_, S, D>,
        at: &[T],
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
        values.store(&mut self.values);
        unrolled!(axis < if SLOPES > 0 { D } else { 0 } => { slopes[axis].store(&mut self.slopes[axis]); });
    }

    /// Folds the first `count`, which is at least 1.
    #[inline(always)]
    pub(super) fn join<const D: usize>(
        &self,
        count: usize,
        fold: &Fold<T>,
        folding: &mut Folding<One<T>, D>,
    ) {
        if fold.shape == Shape::Plain {
            self.join_by(count, &Fold::plain(), folding);
        } else {
            *folding = self.join_shaped(count, fold, *folding);
        }
    }

    #[inline(never)]
    fn join_shaped<const D: usize>(
        &self,
        count: usize,
        fold: &Fold<T>,
        mut folding: Folding<One<T>, D>,
    ) -> Folding<One<T>, D> {
        by_shape!(fold => self.join_by(count, fold, &mut folding));
        folding
    }

    /// The loop has a constant bound, so that it is unrolled.
    #[inline(always)]
    fn join_by<const D: usize>(
        &self,
        count: usize,
        fold: &Fold<T>,
        folding: &mut Folding<One<T>, D>,
    ) {
        for lane in 0..N {
            let (share, value) = (self.shares[lane], one(self.values[lane]));
            if const { SLOPES > 0 } {
                folding.take::<true>(
                    fold,
                    share,
                    (value, from_fn(|axis| one(self.slopes[axis][lane]))),
                );
            } else {
                folding.take::<false>(fold, share, (value, [value; D]));
            }
            if lane + 1 == count {
                break;
            }
        }
    }
}

/// What a kernel is given, and what it finds.
struct Call<'a, T, const N: usize, const SLOPES: usize> {
    found: Evaluated<T, N, SLOPES>,
    options: &'a Options<T>,
    /// The octaves, and then their periods if they have any.
    quads: [&'a [Quad<T>]; 2],
    /// The index of the octave that begins the vector.
    first: usize,
    point: [T; 4],
}

/// Evaluates a vector's worth of octaves at a point, and says how many lanes it has.
type Kernel<T, const N: usize, const SLOPES: usize> = fn(&mut Call<'_, T, N, SLOPES>) -> usize;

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
            let (mut octaves, shares) = Quad::load::<V, D>(quads, call.first);
            if !FEW && !of_periods.is_empty() {
                core::hint::cold_path();
                let periods = periods.insert(Quad::load_periods(of_periods, call.first));
                octaves.period = Some(Periods::ByLane(periods));
            }
            shares.store(&mut call.found.shares);
            call.found.evaluate::<F, V, D, FEW>(call.options, &octaves, &call.point);
            V::LEN
        },
    )
}

/// The kernels of a basis, in one dimension and for one instruction set.
pub(crate) struct Kernels<T: 'static, const D: usize> {
    /// For one octave and for two, if they have no period, for a short vector of them, and for more.
    values: [Kernel<T, LONG, 0>; 4],
    gradients: Kernel<T, SHORT, 4>,
    series: Option<series::Kernels<T, D>>,
    work_out: fn(&Sum<'_, T, D>, &mut [Octave<T>]),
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
fn work_out<F: Formula, T: Real, const D: usize>(sum: &Sum<'_, T, D>, octaves: &mut [Octave<T>]) {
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

/// A basis, as it is run for a point.
#[derive(Clone, Copy)]
#[expect(missing_debug_implementations, reason = "it is only pointers")]
pub struct Engine<T: 'static, const D: usize> {
    options: Options<T>,
    kernels: &'static Kernels<T, D>,
    /// Whether a link changes the layers on their way to it, after which they are no series.
    pub is_relayered: bool,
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
    Some(Engine { kernels: kernels?, options: *options, is_relayered: false })
}

#[inline(never)]
pub(crate) fn shared_kernels<F: Formula, T: Real, const D: usize>() -> Option<&'static Kernels<T, D>>
{
    lanes::run(Choice::<F, D>(PhantomData))
}

impl<T: Real, const D: usize> Engine<T, D> {
    /// The value of a series, and the gradient if it is wanted, if there is a kernel for that.
    #[inline(always)]
    pub fn series<const GRADIENT: bool>(&self, series: &Series<'_, T, D>) -> Option<(T, [T; D])> {
        let kernels = self.kernels.series.as_ref().filter(|_| !self.is_relayered)?;
        (series.layer.period() == [T::ZERO; D])
            .then(|| kernels.run::<GRADIENT>(&self.options, series))
    }

    /// The fold of some layers at a point plus `offset`, and the gradient if it is wanted. A visit that
    /// prepares takes note of them.
    #[inline(never)]
    pub fn fold<const GRADIENT: bool>(
        &self,
        layers: &[Layer<T, D>],
        (fold, offset): (&Fold<T>, T),
        point: &[T; D],
        visit: &mut Visit<'_, T>,
    ) -> (T, [T; D]) {
        crate::stack_slice!(octaves = [Octave::default(); layers.len()] within MOST_LAYERS);
        (self.kernels.work_out)(&Sum { options: &self.options, layers, fold }, octaves);
        let mut quads = room::<_, { 2 * MOST_LAYERS / QUAD }>();
        let has_periods = Quad::extend::<D, _>(&mut quads, octaves);
        let values = self.kernels.values[match layers.len() {
            count @ (1 | 2) if !has_periods => count - 1,
            ..=SHORT => 2,
            _ => 3,
        }];
        let (options, gradients, count) =
            (self.options, self.kernels.gradients, layers.len() as u8);
        let stack = Stack { options, values, gradients, fold: *fold, offset, count };
        visit.note(&stack, &quads);
        stack.sample::<D, GRADIENT>(&quads, point)
    }
}

/// A fractal of one basis, but for its quads.
#[derive(Clone, Copy)]
pub(super) struct Stack<T: 'static> {
    options: Options<T>,
    values: Kernel<T, LONG, 0>,
    gradients: Kernel<T, SHORT, 4>,
    fold: Fold<T>,
    /// Added to a plain sum, unless it is 0.
    offset: T,
    count: u8,
}

impl<T: Real> Stack<T> {
    /// The value at a point, and the gradient if it is wanted.
    #[inline(always)]
    pub(super) fn sample<const D: usize, const GRADIENT: bool>(
        &self,
        quads: &[Quad<T>],
        point: &[T; D],
    ) -> (T, [T; D]) {
        if self.fold.shape != Shape::Plain {
            return self.sample_shaped::<D, GRADIENT>(quads, point);
        }
        let (mut value, slopes) = self.sample_in::<D, GRADIENT>(&Fold::plain(), quads, point);
        // A branch is off the path that the processor waits on.
        if self.offset != T::ZERO {
            core::hint::cold_path();
            value += self.offset;
        }
        (value, slopes)
    }

    #[inline(never)]
    fn sample_shaped<const D: usize, const GRADIENT: bool>(
        &self,
        quads: &[Quad<T>],
        point: &[T; D],
    ) -> (T, [T; D]) {
        let fold = &self.fold;
        by_shape!(fold => self.sample_in::<D, GRADIENT>(fold, quads, point))
    }

    #[inline(always)]
    fn sample_in<const D: usize, const GRADIENT: bool>(
        &self,
        fold: &Fold<T>,
        quads: &[Quad<T>],
        point: &[T; D],
    ) -> (T, [T; D]) {
        if const { GRADIENT } {
            self.sample_by(self.gradients, fold, quads, point)
        } else {
            self.sample_by(self.values, fold, quads, point)
        }
    }

    #[inline(always)]
    fn sample_by<const D: usize, const N: usize, const SLOPES: usize>(
        &self,
        kernel: Kernel<T, N, SLOPES>,
        fold: &Fold<T>,
        quads: &[Quad<T>],
        point: &[T; D],
    ) -> (T, [T; D]) {
        let (count, mut folding) = (usize::from(self.count), Folding::new(fold));
        let (quads, point) =
            (quads.split_at(count.div_ceil(QUAD)).into(), from_fn(|axis| point[axis % D]));
        let call =
            &mut Call { found: Evaluated::BLANK, options: &self.options, quads, first: 0, point };
        loop {
            let lanes = kernel(call);
            call.found.join_by(lanes.min(count - call.first), fold, &mut folding);
            call.first += lanes;
            if call.first >= count {
                return folding.result();
            }
        }
    }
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
