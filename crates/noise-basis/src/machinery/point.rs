//! One point, with the octaves of a basis across the lanes of a vector.

use core::marker::PhantomData;

use noise_math::Real;
use noise_math::lanes::{self, Job, Lanes, MOST_LANES, One, Simd, Words, one};

use super::formula::{Formula, OctaveLanes, scalar, unrolled};
use super::{Fold, MOST_LAYERS, Octave, SMALL_STACK, Step, Tally, Visit};
use crate::bases::Options;
use crate::{Layer, stack_slice};

/// Octaves in a [`Bank`]. No wider vector is used for a point.
pub(super) const BANK: usize = 8;

/// A value and its gradient, in any dimension.
type Jet<T> = (T, [T; 4]);
/// Adds the octaves at a point to a jet.
type Kernel<T> = fn(&Stack<T>, &Octaves<'_, T>, &[T; 4], &mut Jet<T>);

/// A basis, in one dimension, as it is run for a point.
#[derive(Clone, Copy)]
#[expect(missing_debug_implementations, reason = "it is only pointers")]
pub struct Engine<T> {
    options: Options<T>,
    /// For values alone, and with gradients.
    kernels: [Kernel<T>; 2],
}

/// A fractal of one basis, but for its octaves.
#[derive(Clone, Copy)]
#[expect(missing_debug_implementations, reason = "it is only pointers")]
pub struct Stack<T> {
    /// The basis.
    pub engine: Engine<T>,
    /// How the octaves are joined.
    pub fold: Fold<T>,
    /// Added last, unless it is 0.
    pub offset: T,
}

/// Octaves laid out for loading into vectors. Spare places repeat the first octave.
#[derive(Clone, Copy, Default)]
#[cfg_attr(not(target_os = "none"), repr(align(32)))]
pub(crate) struct Bank<T> {
    frequency: [[T; BANK]; 4],
    /// Words, carried as floats.
    keys: [[T; BANK]; 4],
    heights: [T; BANK],
    shares: [T; BANK],
}

impl<T: Real> Bank<T> {
    pub(super) fn new(octaves: &[Octave<T>]) -> Self {
        let mut bank = Self::default();
        for lane in 0..BANK {
            let octave = octaves.get(lane).unwrap_or(&octaves[0]);
            for axis in 0..4 {
                bank.frequency[axis][lane] = octave.frequency[axis];
                bank.keys[axis][lane] = Words::<One<T>>::splat(octave.keys[axis]).carried().get();
            }
            (bank.heights[lane], bank.shares[lane]) = (octave.height, octave.share);
        }
        bank
    }
}

/// The octaves of a [`Stack`].
#[derive(Clone, Copy)]
pub(crate) enum Octaves<'a, T> {
    Listed(&'a [Octave<T>]),
    /// With their number.
    Banked(&'a [Bank<T>], usize),
}

impl<T: Real> Octaves<'_, T> {
    #[inline(always)]
    fn len(&self) -> usize {
        match *self {
            Self::Listed(octaves) => octaves.len(),
            Self::Banked(_, count) => count,
        }
    }

    #[inline(always)]
    fn share(&self, index: usize) -> T {
        match *self {
            Self::Listed(octaves) => octaves[index].share,
            Self::Banked(banks, _) => banks[index / BANK].shares[index % BANK],
        }
    }

    /// As many octaves as there are lanes, from `first` on.
    #[inline(always)]
    fn lanes<'a, S: Simd<Real = T>, const D: usize>(&self, first: usize) -> OctaveLanes<'a, S, D> {
        let mut all = Octave::default().lanes::<S, D>();
        match *self {
            // A list has only just been written, and a wide load would wait for its many stores.
            Self::Listed(octaves) => {
                all = octaves[first].lanes();
                let mut places = Lanes::<S>::counting();
                for octave in &octaves[first + 1..octaves.len().min(first + S::LEN)] {
                    places = places - Lanes::number(1.0);
                    let (here, next) = (places.eq(Lanes::number(0.0)), octave.lanes::<S, D>());
                    all.height = here.select(next.height, all.height);
                    unrolled!(axis < D => {
                        all.frequency[axis] = here.select(next.frequency[axis], all.frequency[axis]);
                    });
                    unrolled!(axis < if D > 1 { D } else { 2 } => {
                        all.keys[axis] = here.select_words(next.keys[axis], all.keys[axis]);
                    });
                }
            }
            Self::Banked(banks, _) => {
                let (bank, lane) = (&banks[first / BANK], first % BANK / S::LEN * S::LEN);
                all.height = Lanes::load(&bank.heights[lane..]);
                unrolled!(axis < D => { all.frequency[axis] = Lanes::load(&bank.frequency[axis][lane..]); });
                unrolled!(axis < if D > 1 { D } else { 2 } => {
                    all.keys[axis] = Lanes::load(&bank.keys[axis][lane..]).to_words();
                });
            }
        }
        all
    }
}

impl<T: Real> Stack<T> {
    /// The value at a point, and the gradient if it is wanted.
    #[inline(always)]
    pub fn sample<const D: usize, const GRADIENT: bool>(
        &self,
        octaves: &[Octave<T>],
        point: &[T; D],
    ) -> (T, [T; D]) {
        self.run::<D, GRADIENT>(&Octaves::Listed(octaves), point, (self.fold.start, [-T::ZERO; D]))
    }

    #[inline(always)]
    pub(super) fn run<const D: usize, const GRADIENT: bool>(
        &self,
        octaves: &Octaves<'_, T>,
        point: &[T; D],
        (sum, mut slopes): (T, [T; D]),
    ) -> (T, [T; D]) {
        let (mut place, mut jet) = ([T::ZERO; 4], (sum, [T::ZERO; 4]));
        unrolled!(axis < D => { (place[axis], jet.1[axis]) = (point[axis], slopes[axis]); });
        self.engine.kernels[GRADIENT as usize](self, octaves, &place, &mut jet);
        unrolled!(axis < D => { slopes[axis] = jet.1[axis]; });
        (jet.0, slopes)
    }
}

struct Across<'a, F, T, const D: usize, const GRADIENT: bool> {
    stack: &'a Stack<T>,
    octaves: &'a Octaves<'a, T>,
    point: &'a [T; 4],
    jet: &'a mut Jet<T>,
    formula: PhantomData<F>,
}

impl<F: Formula, T: Real, const D: usize, const GRADIENT: bool> Job<T>
    for Across<'_, F, T, D, GRADIENT>
{
    type Output = ();
    const AVX512: bool = false;
    const SSE2: bool = !T::IS_DOUBLE && (D == 2 || D == 3);

    #[inline(always)]
    fn run<S: Simd<Real = T, Part = S>>(self) {
        let Self { stack: Stack { engine, fold, offset }, octaves, jet, .. } = self;
        let mut point = [Lanes::<S>::number(0.0); D];
        let mut tally = Tally { sum: one(jet.0), carried: one(T::ONE) };
        let mut rates = [Tally { sum: one(T::ZERO), carried: one(T::ZERO) }; D];
        unrolled!(axis < D => {
            point[axis] = Lanes::splat(self.point[axis]);
            rates[axis].sum = one(jet.1[axis]);
        });
        let (mut first, mut weight) = (0, T::ONE);
        while first < octaves.len() {
            let lanes = octaves.lanes::<S, D>(first);
            let (value, gradient) = F::evaluate::<S, D, GRADIENT>(&engine.options, &lanes, point);
            let (mut values, mut slopes) = ([T::ZERO; BANK], [[T::ZERO; BANK]; D]);
            value.store(&mut values);
            unrolled!(axis < if GRADIENT { D } else { 0 } => { gradient[axis].store(&mut slopes[axis]); });
            for lane in 0..S::LEN.min(octaves.len() - first) {
                let step = Step { share: octaves.share(first + lane), weight };
                let mut octave = (one(values[lane]), [one(T::ZERO); D]);
                if const { GRADIENT } {
                    unrolled!(axis < D => { octave.1[axis] = one(slopes[axis][lane]); });
                    fold.add_slopes(step, octave, &tally, &mut rates);
                }
                fold.add(step, octave.0, &mut tally);
                weight *= fold.gain;
            }
            first += S::LEN;
        }
        jet.0 = if *offset == T::ZERO { tally.sum.get() } else { tally.sum.get() + *offset };
        unrolled!(axis < if GRADIENT { D } else { 0 } => { jet.1[axis] = rates[axis].sum.get(); });
    }
}

#[inline(never)]
pub(crate) fn kernel<F: Formula, T: Real, const D: usize, const GRADIENT: bool>(
    stack: &Stack<T>,
    octaves: &Octaves<'_, T>,
    point: &[T; 4],
    jet: &mut Jet<T>,
) {
    lanes::run(Across::<F, T, D, GRADIENT> { stack, octaves, point, jet, formula: PhantomData });
}

/// A target with a small stack has no vectors to gain by, and no flash to spare.
#[inline(always)]
pub(crate) fn engine<F: Formula, T: Real, const D: usize>(
    options: &Options<T>,
) -> Option<Engine<T>> {
    if const { SMALL_STACK } {
        None
    } else {
        Some(Engine {
            options: *options,
            kernels: [kernel::<F, T, D, false>, kernel::<F, T, D, true>],
        })
    }
}

/// Works out a layer for an [`Engine`], and says whether that can take it.
#[inline(always)]
pub(crate) fn octave<F: Formula, T: Real, const D: usize>(
    options: &Options<T>,
    layer: &Layer<T, D>,
    octave: &mut Octave<T>,
) -> bool {
    let mut fits = F::may_fuse::<T, D>(layer.amplitude());
    unrolled!(axis < D => { fits &= layer.period()[axis] == T::ZERO; });
    *octave = F::setup(options, &layer.with_period([T::ZERO; D])).octave;
    fits
}

/// Adds the layers at a point to `sum`.
#[inline(never)]
pub(crate) fn sum<F: Formula, T: Real, const D: usize, const GRADIENT: bool>(
    options: &Options<T>,
    layers: &[Layer<T, D>],
    point: &[T; D],
    sum: (T, [T; D]),
) -> (T, [T; D]) {
    if const { MOST_LANES > 1 }
        && (2..=MOST_LAYERS).contains(&layers.len())
        && let Some(engine) = engine::<F, T, D>(options)
    {
        stack_slice!(octaves = [Octave::default(); layers.len()] within 4, BANK, MOST_LAYERS);
        if layers.iter().zip(&mut *octaves).all(|(layer, to)| octave::<F, T, D>(options, layer, to))
        {
            let stack = Stack { engine, fold: Fold::plain(), offset: T::ZERO };
            return stack.run::<D, GRADIENT>(&Octaves::Listed(octaves), point, sum);
        }
    }
    let term = |layer| scalar::<F, T, D, GRADIENT>(options, layer, point);
    layers.iter().map(term).fold(sum, crate::vocabulary::noise::add_jets)
}

/// As [`sum`], for a visit, in whose notes each layer is a stack of its own.
#[inline(never)]
pub(crate) fn visit<F: Formula, T: Real, const D: usize, const GRADIENT: bool>(
    options: &Options<T>,
    layers: &[Layer<T, D>],
    point: &[T; D],
    mut sum: (T, [T; D]),
    visit: &mut Visit<'_, T>,
) -> (T, [T; D]) {
    for layer in layers {
        let term = visit.replay::<D, GRADIENT>(point).unwrap_or_else(|| {
            let mut only = [Octave::default()];
            if visit.is_recording()
                && let Some(engine) = engine::<F, T, D>(options)
                && octave::<F, T, D>(options, layer, &mut only[0])
            {
                visit.record(&Stack { engine, fold: Fold::plain(), offset: T::ZERO }, &only);
            }
            scalar::<F, T, D, GRADIENT>(options, layer, point)
        });
        sum = crate::vocabulary::noise::add_jets(sum, term);
    }
    sum
}
