//! The ways of joining octaves, which a basis applies inside its own loops.
//!
//! Every fractal is Σ aₖ·wₖ·f(bₖ), with w₀ = 1 and wₖ₊₁ = wₖ·g(bₖ). Here bₖ is the octave's value
//! less the source's mean, scaled to lie in [−1, 1]; a plain sum takes the value as it is.

use noise_math::Real;
use noise_math::array::from_fn;
use noise_math::lanes::{Lanes, One, Simd, one, unit};

use super::Interval;

/// A choice of f and g.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// The values themselves, whose layers carry the weights.
    Plain,
    /// f = |b|.
    Turbulence,
    /// f = (1 − |b|)².
    Ridged,
    /// f = g = (1 − |b|)².
    RidgedCascade,
    /// f = b and g = (1 + |b|)/2.
    Hybrid,
    /// f = b/2 and g = 1 + a·b/2: the product Π(1 + aₖbₖ/2) − 1, as the sum of what each factor adds.
    Multifractal,
}

impl Shape {
    /// Whether g is not 1.
    #[inline(always)]
    pub const fn cascades(self) -> bool {
        matches!(self, Self::RidgedCascade | Self::Hybrid | Self::Multifractal)
    }

    /// f(b) and g(b), in an octave of weight `a`.
    #[inline(always)]
    fn at<S: Simd>(self, b: Lanes<S>, a: S::Real) -> [Lanes<S>; 2] {
        unit!(S, {
            let (one, half) = (Lanes::number(1.0), Lanes::number(0.5));
            match self {
                Self::Plain => [b, one],
                Self::Turbulence => [b.abs(), one],
                Self::Ridged | Self::RidgedCascade => {
                    let ridge = one - b.abs();
                    let square = ridge * ridge;
                    // Only a source that breaks its declared range can meet the limit of 1.
                    [square, one.lesser(square)]
                }
                Self::Hybrid => [b, half.add_exact_product(b.abs(), half)],
                Self::Multifractal => [b * half, one + Lanes::splat(a * S::Real::HALF) * b],
            }
        })
    }

    /// The derivatives of f and g.
    #[inline(always)]
    fn slopes_at<S: Simd>(self, b: Lanes<S>, a: S::Real) -> [Lanes<S>; 2] {
        unit!(S, {
            let (zero, one, half) = (Lanes::number(0.0), Lanes::number(1.0), Lanes::number(0.5));
            match self {
                Self::Plain => [one, zero],
                Self::Turbulence => [one.copysign(b), zero],
                Self::Ridged | Self::RidgedCascade => {
                    let ridge = one - b.abs();
                    let slope = -(ridge + ridge) * one.copysign(b);
                    [slope, one.lt(ridge * ridge).select(zero, slope)]
                }
                Self::Hybrid => [one, half.copysign(b)],
                Self::Multifractal => [half, Lanes::splat(a * S::Real::HALF)],
            }
        })
    }
}

/// How a list of layers is joined. Unless it is plain, each is sampled at amplitude 1, and its own
/// amplitude is its share of the sum.
#[derive(Clone, Copy, Debug)]
pub struct Fold<T> {
    /// f and g.
    pub shape: Shape,
    /// What the sum starts from.
    pub start: T,
    /// The source's mean, and 1 over its farthest reach from that; `None` for 0 and 1.
    pub rescale: Option<[T; 2]>,
    /// The ratio of each weight aₖ to the one before.
    pub gain: T,
    /// If above 1, the layers are so many lists that differ only in their seeds. Each is folded by itself,
    /// and their values follow each other with no gaps.
    pub components: u8,
}

/// One octave's place in a fold.
#[derive(Clone, Copy, Debug)]
pub struct Step<T> {
    /// Its factor in the sum.
    pub share: T,
    /// aₖ.
    pub weight: T,
}

/// Gives each octave of a fold its place, in order.
#[derive(Clone, Copy, Debug)]
pub struct Steps<T> {
    weight: T,
    gain: T,
}

impl<T: Real> Steps<T> {
    /// The place of the next octave, which has this share.
    #[inline(always)]
    pub fn next(&mut self, share: T) -> Step<T> {
        let weight = self.weight;
        self.weight *= self.gain;
        Step { share, weight }
    }
}

/// A fold that takes one octave after another, with its derivatives along `D` axes.
#[derive(Clone, Copy)]
#[expect(missing_debug_implementations, reason = "a register has none")]
pub struct Folding<S: Simd, const D: usize = 0> {
    /// The fold so far.
    pub tally: Tally<S>,
    /// Its derivatives.
    pub rates: [Tally<S>; D],
    steps: Steps<S::Real>,
}

impl<S: Simd, const D: usize> Folding<S, D> {
    /// Before the first octave.
    #[inline(always)]
    pub fn new(fold: &Fold<S::Real>) -> Self {
        let rates = [Tally { sum: Lanes::number(-0.0), carried: Lanes::number(0.0) }; D];
        Self { tally: fold.begin(), rates, steps: fold.steps() }
    }

    /// Takes in the next octave. Its slopes count only if the `GRADIENT` is wanted.
    #[inline(always)]
    pub fn take<const GRADIENT: bool>(
        &mut self,
        fold: &Fold<S::Real>,
        share: S::Real,
        octave: (Lanes<S>, [Lanes<S>; D]),
    ) {
        let step = self.steps.next(share);
        if const { GRADIENT } {
            fold.add_slopes(step, octave, &self.tally, &mut self.rates);
        }
        fold.add(step, octave.0, &mut self.tally);
    }
}

impl<T: Real, const D: usize> Folding<One<T>, D> {
    /// The value and the gradient so far.
    #[inline(always)]
    pub fn result(&self) -> (T, [T; D]) {
        (self.tally.sum.get(), from_fn(|axis| self.rates[axis].sum.get()))
    }
}

/// A fold so far, or its derivative along one axis.
#[derive(Clone, Copy)]
#[expect(missing_debug_implementations, reason = "a register has none")]
pub struct Tally<S: Simd> {
    /// The sum.
    pub sum: Lanes<S>,
    /// wₖ.
    pub carried: Lanes<S>,
}

impl<T: Real> Fold<T> {
    /// The sum of the layers. −0 is the one value whose sum with any other changes no bit.
    #[inline(always)]
    pub fn plain() -> Self {
        Self { shape: Shape::Plain, start: -T::ZERO, rescale: None, gain: T::ONE, components: 1 }
    }

    /// The places of the octaves.
    #[inline(always)]
    pub fn steps(&self) -> Steps<T> {
        Steps { weight: T::ONE, gain: self.gain }
    }

    /// The tally before the first octave.
    #[inline(always)]
    pub fn begin<S: Simd<Real = T>>(&self) -> Tally<S> {
        Tally { sum: Lanes::splat(self.start), carried: Lanes::number(1.0) }
    }

    #[inline(always)]
    fn scaled<S: Simd<Real = T>>(&self, value: Lanes<S>) -> Lanes<S> {
        let Some([mean, per_reach]) = self.rescale else { return value };
        (value - Lanes::splat(mean)) * Lanes::splat(per_reach)
    }

    /// Takes in an octave's value.
    #[inline(always)]
    pub fn add<S: Simd<Real = T>>(&self, step: Step<T>, value: Lanes<S>, tally: &mut Tally<S>) {
        if matches!(self.shape, Shape::Plain) {
            tally.sum = tally.sum + value;
            return;
        }
        let [shaped, carry] = self.shape.at(self.scaled(value), step.weight);
        let mut term = Lanes::splat(step.share) * shaped;
        if self.shape.cascades() {
            term = tally.carried * term;
            tally.carried = tally.carried * carry;
        }
        tally.sum = tally.sum + term;
    }

    /// [`add`](Self::add) for a tally in memory, which the first octave begins.
    #[inline(always)]
    pub fn add_to<S: Simd<Real = T>>(
        &self,
        step: Step<T>,
        value: Lanes<S>,
        (tally, is_first): (&mut Tally<S>, bool),
    ) {
        if self.shape == Shape::Plain {
            tally.sum = if is_first { value } else { tally.sum + value };
        } else {
            if is_first {
                *tally = self.begin();
            }
            self.add(step, value, tally);
        }
    }

    /// [`add`](Self::add) for intervals. The tally is the sum and what is carried.
    #[inline(never)]
    pub fn add_bounds(
        &self,
        step: Step<T>,
        values: Interval<T>,
        [sum, carried]: &mut [Interval<T>; 2],
    ) {
        if matches!(self.shape, Shape::Plain) {
            *sum = sum.plus(values);
            return;
        }
        let b = Interval::of([values], |[value]| self.scaled(one(value)).get());
        let at = |b: T| self.shape.at(one(b), step.weight).map(|part| Interval::at(part.get()));
        // Between these, each f and g is monotone.
        let turns = [b.high, b.nearest(-T::ONE), b.nearest(T::ZERO), b.nearest(T::ONE)];
        let [shaped, carry] = turns
            .into_iter()
            .map(at)
            .fold(at(b.low), |[f, g], next| [f.union(next[0]), g.union(next[1])]);
        *sum = sum.plus(carried.times(shaped.scaled(step.share))).after(b);
        if self.shape.cascades() {
            *carried = carried.times(carry);
        }
    }

    /// Takes in an octave's derivatives, given the tally before its value is added.
    #[inline(always)]
    pub fn add_slopes<S: Simd<Real = T>, const D: usize>(
        &self,
        step: Step<T>,
        (value, slopes): (Lanes<S>, [Lanes<S>; D]),
        tally: &Tally<S>,
        rates: &mut [Tally<S>; D],
    ) {
        if matches!(self.shape, Shape::Plain) {
            for axis in 0..D {
                rates[axis].sum = rates[axis].sum + slopes[axis];
            }
            return;
        }
        let (b, share) = (self.scaled(value), Lanes::splat(step.share));
        let per_reach = Lanes::splat(self.rescale.map_or(T::ONE, |[_, per_reach]| per_reach));
        let [shaped, carry] = self.shape.at(b, step.weight);
        let [shaped_rate, carry_rate] = self.shape.slopes_at(b, step.weight);
        let term_rate = tally.carried * (share * shaped_rate * per_reach);
        let carry_rate = tally.carried * (carry_rate * per_reach);
        for axis in 0..D {
            let rate = &mut rates[axis];
            rate.sum = rate.sum + slopes[axis] * term_rate;
            if self.shape.cascades() {
                rate.sum = rate.sum + rate.carried * (share * shaped);
                rate.carried = rate.carried * carry + slopes[axis] * carry_rate;
            }
        }
    }
}

/// The sum of two values and of their gradients.
#[inline(always)]
pub fn add_jets<T: Real, const D: usize>(a: (T, [T; D]), b: (T, [T; D])) -> (T, [T; D]) {
    (a.0 + b.0, from_fn(|axis| a.1[axis] + b.1[axis]))
}
