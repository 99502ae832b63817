//! One point, with the octaves of a basis across the lanes of a vector.

use core::marker::PhantomData;
use core::slice::from_ref;

use noise_math::Real;
use noise_math::lanes::{self, Job, Lanes, Simd, one};

use super::direct::Direct;
use super::formula::{Formula, Periods, Scalar, scalar, unrolled};
use super::notes::Planned;
use super::quad::Bank;
use super::widths::{HAS_SWEEP, IS_LEAN, is_fallback};
use super::{Fold, MOST_LAYERS, Octave, QUAD, Quad, SMALL_STACK, Shape, Step, Tally, Visit, room};
use crate::bases::Options;
use crate::vocabulary::noise::add_jets;
use crate::{Layer, stack_slice};

/// The most lanes that are used for a point.
pub(super) const BANK: usize = 2 * QUAD;

/// What a kernel is given, and what it finds for each of a vector's octaves.
pub(crate) struct Call<'a, T, const SLOPES: usize> {
    values: [T; BANK],
    slopes: [[T; BANK]; SLOPES],
    options: &'a Options<T>,
    quads: &'a [Quad<T>],
    /// How many of those hold octaves. Any others hold their periods.
    filled: usize,
    /// The index of the octave that begins the vector.
    first: usize,
    point: [T; 4],
}

/// Evaluates a vector's worth of octaves at a point, and says how many lanes it has.
type Kernel<T, const SLOPES: usize> = fn(&mut Call<'_, T, SLOPES>) -> usize;

/// The kernels of a basis, in one dimension and for one instruction set.
struct Kernels<T: 'static> {
    values: Kernel<T, 0>,
    gradients: Kernel<T, 4>,
    direct: Direct<T>,
}

/// A basis, in one dimension, as it is run for a point.
#[derive(Clone, Copy)]
#[expect(missing_debug_implementations, reason = "it is only pointers")]
pub struct Engine<T: 'static> {
    pub(super) options: Options<T>,
    kernels: &'static Kernels<T>,
}

/// A fractal of one basis, without its octaves.
#[derive(Clone, Copy)]
#[expect(missing_debug_implementations, reason = "it is only pointers")]
pub struct Stack<T: 'static> {
    /// The basis.
    pub engine: Engine<T>,
    /// How the octaves are joined.
    pub fold: Fold<T>,
    /// Added last. −0 changes nothing.
    pub offset: T,
}

impl<T: Real> Stack<T> {
    /// The value at a point, and the gradient if it is wanted.
    #[inline(always)]
    pub fn sample<const D: usize, const GRADIENT: bool>(
        &self,
        octaves: &[Octave<T>],
        point: &[T; D],
    ) -> (T, [T; D]) {
        self.add_listed::<D, GRADIENT>(octaves, point, (self.fold.start, [-T::ZERO; D]))
    }

    /// The value of up to four octaves that have no periods, if there is a quick way to it.
    #[inline(always)]
    pub fn of_quad<const D: usize>(self, octaves: (&Quad<T>, usize), point: &[T; D]) -> Option<T> {
        Planned::of_quad(self, octaves, point)
    }

    /// As [`sample`](Self::sample), for this many octaves that are laid out.
    #[inline(always)]
    pub(super) fn sample_quads<const D: usize, const GRADIENT: bool>(
        &self,
        octaves: (&[Quad<T>], usize),
        point: &[T; D],
    ) -> (T, [T; D]) {
        self.engine.sample::<D, GRADIENT>((&self.fold, self.offset), octaves, point)
    }

    #[inline(never)]
    fn add_listed<const D: usize, const GRADIENT: bool>(
        &self,
        octaves: &[Octave<T>],
        point: &[T; D],
        start: (T, [T; D]),
    ) -> (T, [T; D]) {
        let mut quads = room::<_, { 2 * MOST_LAYERS / QUAD }>();
        Quad::extend::<D, _>(&mut quads, octaves);
        let (fold, octaves) = ((&self.fold, self.offset), (&quads[..], octaves.len()));
        self.engine.add::<D, GRADIENT>(fold, octaves, point, start)
    }
}

impl<T: Real> Engine<T> {
    #[inline(always)]
    pub(super) fn direct(&self) -> &Direct<T> {
        &self.kernels.direct
    }

    /// The sum of a quad's first two octaves at a point of the plane, if there is a quick way to it.
    #[inline(always)]
    pub fn sum_two(&self, quad: &Quad<T>, [x, y]: [T; 2]) -> Option<T> {
        Some(self.direct().two?(&self.options, quad, x, y))
    }

    /// Folds this many octaves at a point, and adds an offset. It gives the gradient if that is wanted.
    #[inline(always)]
    pub fn sample<const D: usize, const GRADIENT: bool>(
        &self,
        (fold, offset): (&Fold<T>, T),
        octaves: (&[Quad<T>], usize),
        point: &[T; D],
    ) -> (T, [T; D]) {
        self.add::<D, GRADIENT>((fold, offset), octaves, point, (fold.start, [-T::ZERO; D]))
    }

    /// Adds `count` octaves to `start`.
    #[inline(always)]
    fn add<const D: usize, const GRADIENT: bool>(
        &self,
        (fold, offset): (&Fold<T>, T),
        (quads, count): (&[Quad<T>], usize),
        point: &[T; D],
        (start, mut slopes): (T, [T; D]),
    ) -> (T, [T; D]) {
        let Self { options, kernels } = self;
        let (mut place, mut rates) =
            ([T::ZERO; 4], [Tally { sum: one(T::ZERO), carried: one(T::ZERO) }; D]);
        unrolled!(axis < D => { (place[axis], rates[axis].sum) = (point[axis], one(slopes[axis])); });
        let (mut tally, mut weight) = (Tally { sum: one(start), carried: one(T::ONE) }, T::ONE);
        let (mut first, filled, blank) = (0, count.div_ceil(QUAD), [T::ZERO; BANK]);
        loop {
            let (mut plain, mut sloped);
            let (lanes, values, gradients) = if const { GRADIENT } {
                sloped = Call {
                    values: blank,
                    slopes: [blank; 4],
                    options,
                    quads,
                    filled,
                    first,
                    point: place,
                };
                ((kernels.gradients)(&mut sloped), &sloped.values, &sloped.slopes[..])
            } else {
                plain =
                    Call { values: blank, slopes: [], options, quads, filled, first, point: place };
                ((kernels.values)(&mut plain), &plain.values, &plain.slopes[..])
            };
            let used = lanes.min(count - first);
            macro_rules! join {
                ($fold:expr, |$lane:ident| $share:expr) => {
                    let mut $lane = 0;
                    while $lane < BANK {
                        let (step, value) = (Step { share: $share, weight }, one(values[$lane]));
                        if const { GRADIENT } {
                            let mut gradient = [value; D];
                            unrolled!(axis < D => { gradient[axis] = one(gradients[axis][$lane]); });
                            $fold.add_slopes(step, (value, gradient), &tally, &mut rates);
                        }
                        $fold.add(step, value, &mut tally);
                        (weight, $lane) = (weight * $fold.gain, $lane + 1);
                        if $lane == used {
                            break;
                        }
                    }
                };
            }
            if matches!(fold.shape, Shape::Plain) {
                join!(Fold::<T>::plain(), |lane| T::ONE);
            } else {
                join!(fold, |lane| quads[(first + lane) / QUAD].shares[(first + lane) % QUAD]);
            }
            first += lanes;
            if first >= count {
                break;
            }
        }
        unrolled!(axis < if GRADIENT { D } else { 0 } => { slopes[axis] = rates[axis].sum.get(); });
        (tally.sum.get() + offset, slopes)
    }
}

#[inline(never)]
pub(crate) fn kernel<F: Formula, S: Simd, const D: usize, const SLOPES: usize>(
    call: &mut Call<'_, S::Real, SLOPES>,
) -> usize {
    S::apart(
        #[inline(always)]
        move || {
            let ((quads, of_periods), periods) = (call.quads.split_at(call.filled), &mut None);
            let mut octaves = Bank::<S::Short>::new(quads, call.first).lanes::<D>();
            if !of_periods.is_empty() {
                core::hint::cold_path();
                let periods = periods.insert(Bank::new(of_periods, call.first).periods());
                octaves.period = Some(Periods::ByLane(periods));
            }
            let mut point = [Lanes::number(0.0); D];
            unrolled!(axis < D => { point[axis] = Lanes::splat(call.point[axis]); });
            let (values, gradients) = if const { SLOPES > 0 } {
                F::evaluate::<S::Short, D, true>(call.options, &octaves, point)
            } else {
                F::evaluate::<S::Short, D, false>(call.options, &octaves, point)
            };
            values.store(&mut call.values);
            unrolled!(axis < if SLOPES > 0 { D } else { 0 } => { gradients[axis].store(&mut call.slopes[axis]); });
            S::Short::LEN
        },
    )
}

/// Finds the kernels for the current level, if there are any.
struct Choice<F, const D: usize>(PhantomData<F>);

impl<F: Formula, T: Real, const D: usize> Job<T> for Choice<F, D> {
    type Output = Option<&'static Kernels<T>>;
    const COMPUTES: bool = false;
    const AVX512: bool = F::IS_COMMON && <Self as Job<T>>::SSE2;
    const SSE2: bool = !T::IS_DOUBLE && (D == 2 || D == 3);

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) -> Self::Output {
        if const { is_fallback::<S>() } {
            None
        } else {
            Some(
                &const {
                    Kernels {
                        values: kernel::<F, S, D, 0>,
                        gradients: kernel::<F, S, D, 4>,
                        direct: Direct::of::<F, S, D>(),
                    }
                },
            )
        }
    }
}

/// A target with a small stack has no vectors to gain by, and no flash to spare. `ooc` takes no single points.
#[inline(always)]
pub(crate) fn engine<F: Formula, T: Real, const D: usize>(
    options: &Options<T>,
) -> Option<Engine<T>> {
    if const { SMALL_STACK || IS_LEAN } {
        None
    } else {
        Some(Engine { kernels: lanes::run(Choice::<F, D>(PhantomData))?, options: *options })
    }
}

/// Works out a layer for an [`Engine`], and says whether that can take it.
#[inline(always)]
pub(crate) fn octave<F: Formula, T: Real, const D: usize>(
    options: &Options<T>,
    layer: &Layer<T, D>,
    octave: &mut Octave<T>,
) -> bool {
    let setup = F::setup(options, layer);
    *octave = setup.octave;
    if let Some(period) = setup.period {
        unrolled!(axis < D => { octave.cells[axis] = period[axis][0]; });
    }
    F::may_fuse::<T, D>(layer.amplitude())
}

/// Writes an octave for each layer, and gives the engine for them if it can take them all.
type Planner<T, const D: usize> =
    fn(&Options<T>, &[Layer<T, D>], &mut [Octave<T>]) -> Option<Engine<T>>;

#[inline(never)]
pub(crate) fn plan<F: Formula, T: Real, const D: usize>(
    options: &Options<T>,
    layers: &[Layer<T, D>],
    octaves: &mut [Octave<T>],
) -> Option<Engine<T>> {
    // Iterators would be compiled again for each of a hundred forms.
    let mut index = 0;
    while index < layers.len() && index < octaves.len() {
        if !octave::<F, T, D>(options, &layers[index], &mut octaves[index]) {
            return None;
        }
        index += 1;
    }
    engine::<F, T, D>(options)
}

/// A basis as pointers, so that the loops over its layers are compiled once for all.
pub(crate) struct Basis<'a, T: 'static, const D: usize> {
    options: &'a Options<T>,
    scalar: Scalar<T, D>,
    plan: Planner<T, D>,
}

impl<'a, T: Real, const D: usize> Basis<'a, T, D> {
    #[inline(always)]
    pub(crate) fn of<F: Formula, const GRADIENT: bool>(options: &'a Options<T>) -> Self {
        Self { options, scalar: scalar::<F, T, D, GRADIENT>, plan: plan::<F, T, D> }
    }

    /// Adds the layers at a point to `sum`.
    #[cfg_attr(not(target_os = "none"), inline(never))]
    #[cfg_attr(target_os = "none", inline(always))]
    pub(crate) fn sum<const GRADIENT: bool>(
        &self,
        layers: &[Layer<T, D>],
        point: &[T; D],
        sum: (T, [T; D]),
    ) -> (T, [T; D]) {
        if const { HAS_SWEEP } && (2..=MOST_LAYERS).contains(&layers.len()) {
            stack_slice!(octaves = [Octave::default(); layers.len()] within MOST_LAYERS);
            if let Some(engine) = (self.plan)(self.options, layers, octaves) {
                let stack = Stack { engine, fold: Fold::plain(), offset: -T::ZERO };
                return stack.add_listed::<D, GRADIENT>(octaves, point, sum);
            }
        }
        layers.iter().map(|layer| (self.scalar)(self.options, layer, point)).fold(sum, add_jets)
    }

    /// As [`sum`](Self::sum), for a visit, in whose notes each layer is a stack of its own.
    #[cfg_attr(not(target_os = "none"), inline(never))]
    #[cfg_attr(target_os = "none", inline(always))]
    pub(crate) fn visit<const GRADIENT: bool>(
        &self,
        layers: &[Layer<T, D>],
        point: &[T; D],
        mut sum: (T, [T; D]),
        visit: &mut Visit<'_, T>,
    ) -> (T, [T; D]) {
        for layer in layers {
            let term = visit.replay::<D, GRADIENT>(point).unwrap_or_else(|| {
                if const { !SMALL_STACK } && visit.is_recording() {
                    let mut only = [Octave::default()];
                    if let Some(engine) = (self.plan)(self.options, from_ref(layer), &mut only) {
                        visit.record::<D>(
                            &Stack { engine, fold: Fold::plain(), offset: -T::ZERO },
                            &only,
                        );
                    }
                }
                (self.scalar)(self.options, layer, point)
            });
            sum = add_jets(sum, term);
        }
        sum
    }
}
