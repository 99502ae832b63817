//! The value of a stack that has no periods at one point, by one call.
//!
//! A point is one long chain of steps, so it is quick only if the processor can begin the next before
//! it ends. That takes few instructions, so these kernels are given the point in registers, and join
//! the octaves themselves.

use noise_math::Real;
use noise_math::lanes::{Lanes, One, Pair, Simd, one};

use super::formula::{Formula, unrolled};
use super::notes::Planned;
use super::point::BANK;
use super::quad::Bank;
use super::{Fold, Octave, Quad, Shape, Stack};
use crate::bases::Options;

/// The most octaves that a kernel takes.
const MOST: usize = 2 * BANK;

/// It is given a stack, its quads, and x, y and z.
pub(super) type Kernel<T> = fn(&Planned<T>, &[Quad<T>], T, T, T) -> T;
/// The sum of a quad's first two octaves, at x and y.
type Two<T> = fn(&Options<T>, &Quad<T>, T, T) -> T;

/// The kernels of a basis, where it has them.
pub(super) struct Direct<T: 'static> {
    /// For a plain sum of one octave, of two, and of up to a bank.
    sums: [Option<Kernel<T>>; 3],
    /// For other folds of up to a bank, and for more octaves.
    any: [Option<Kernel<T>>; 2],
    pub(super) two: Option<Two<T>>,
}

impl<T: Real> Direct<T> {
    pub(super) const fn of<F: Formula, S: Simd<Real = T>, const D: usize>() -> Self {
        let mut direct = Self { sums: [None; 3], any: [None; 2], two: None };
        if const { T::IS_DOUBLE || !F::IS_SHORT || (D != 2 && D != 3) } {
        } else if const { S::Short::PICKS && S::Short::LEN == BANK } {
            direct.sums = [Some(lone::<F, S, D>), Some(sum::<F, S, D>), Some(sum::<F, S, D>)];
            direct.any[0] = Some(any::<F, S, S::Short, D>);
            direct.any[1] = if const { S::LEN == MOST } {
                Some(any::<F, S, S, D>)
            } else {
                Some(any::<F, S, Pair<S::Short>, D>)
            };
            if const { D == 2 } {
                direct.two = Some(two::<F, S>);
                direct.sums[1] = Some(|planned, quads, x, y, _| {
                    two::<F, S>(&planned.stack.engine.options, &quads[0], x, y)
                });
            }
        } else {
            direct.sums[0] = Some(scalar::<F, S::Short, D>);
        }
        direct
    }
}

/// The kernel for these octaves, if there is one. It may add to the first of their quads.
pub(super) fn choose<T: Real, const D: usize>(
    Stack { engine, fold, offset }: &Stack<T>,
    octaves: &[Octave<T>],
    first: &mut Quad<T>,
) -> Option<Kernel<T>> {
    // A multifractal would need the weight of each octave.
    if octaves.len() > MOST
        || octaves.iter().any(Octave::wraps)
        || fold.shape == Shape::Multifractal
    {
        None
    } else if fold.shape == Shape::Plain && *offset == T::ZERO && octaves.len() <= BANK {
        if const { D < 4 } {
            first.set_lone::<D>();
        }
        engine.direct().sums[octaves.len().min(3) - 1]
    } else {
        engine.direct().any[usize::from(octaves.len() > BANK)]
    }
}

/// The kernel for so many octaves of a quad as it is, if there is one.
#[inline(always)]
pub(super) fn for_quad<T: Real>(
    Stack { engine, fold, offset }: &Stack<T>,
    count: usize,
) -> Option<Kernel<T>> {
    match fold.shape {
        Shape::Multifractal => None,
        Shape::Plain if *offset == T::ZERO && count > 1 => engine.direct().sums[2],
        _ => engine.direct().any[0],
    }
}

/// One octave, with the corners of its cell across the lanes.
#[inline(never)]
fn lone<F: Formula, S: Simd, const D: usize>(
    planned: &Planned<S::Real>,
    quads: &[Quad<S::Real>],
    x: S::Real,
    y: S::Real,
    z: S::Real,
) -> S::Real {
    S::apart_at(
        #[inline(always)]
        |options, quad, at| F::lone::<S::Short, D>(options, &quad.lone::<_, D>(at)).to_array()[0],
        (&planned.stack.engine.options, &quads[0]),
        [x, y, z],
    )
}

/// Two octaves in the plane, with the corners of both cells across the lanes.
#[inline(always)]
fn two<F: Formula, S: Simd>(
    options: &Options<S::Real>,
    quad: &Quad<S::Real>,
    x: S::Real,
    y: S::Real,
) -> S::Real {
    S::apart_at(
        #[inline(always)]
        |options, quad, at| {
            let values = F::lone::<S::Short, 2>(options, &quad.two(at)).to_array();
            values[0] + values[S::Short::LEN / 2]
        },
        (options, quad),
        [x, y, y],
    )
}

/// One octave, by the scalar instructions of `S`. They have less latency than one lane of a vector.
#[inline(never)]
fn scalar<F: Formula, S: Simd, const D: usize>(
    planned: &Planned<S::Real>,
    quads: &[Quad<S::Real>],
    x: S::Real,
    y: S::Real,
    z: S::Real,
) -> S::Real {
    S::apart_at(
        #[inline(always)]
        |planned, quads, at| values::<F, One<_>, D>(planned, Bank::new(quads, 0), at).get(),
        (planned, quads),
        [x, y, z],
    )
}

/// The sum of two octaves or more that lie across the lanes of one vector.
#[inline(never)]
fn sum<F: Formula, S: Simd, const D: usize>(
    planned: &Planned<S::Real>,
    quads: &[Quad<S::Real>],
    x: S::Real,
    y: S::Real,
    z: S::Real,
) -> S::Real {
    S::apart_at(
        #[inline(always)]
        |planned, quads, at| {
            let values = values::<F, S::Short, D>(planned, Bank::new(quads, 0), at).to_array();
            add_some(values[0], &values[1..BANK], usize::from(planned.octaves) - 1)
        },
        (planned, quads),
        [x, y, z],
    )
}

/// Octaves across the lanes of `V`, which `S` can run, by any fold but a multifractal's.
#[inline(never)]
fn any<F: Formula, S: Simd, V: Simd<Real = S::Real>, const D: usize>(
    planned: &Planned<S::Real>,
    quads: &[Quad<S::Real>],
    x: S::Real,
    y: S::Real,
    z: S::Real,
) -> S::Real {
    S::apart_at(
        #[inline(always)]
        |planned @ Planned { stack, .. }, quads, at| {
            let bank = Bank::<V>::new(quads, 0);
            let values = values::<F, V, D>(planned, bank, at);
            join(&stack.fold, (values, bank), planned.octaves.into()) + stack.offset
        },
        (planned, quads),
        [x, y, z],
    )
}

#[inline(always)]
fn values<F: Formula, S: Simd, const D: usize>(
    planned: &Planned<S::Real>,
    bank: Bank<'_, S>,
    at: [S::Real; 3],
) -> Lanes<S> {
    let mut point = [Lanes::splat(at[0]); D];
    unrolled!(axis < D => { point[axis] = Lanes::splat(at[axis % 3]); });
    F::evaluate::<S, D, false>(&planned.stack.engine.options, &bank.lanes(), point).0
}

/// The fold of the first `count` values of a bank.
#[inline(always)]
fn join<T: Real, S: Simd<Real = T>>(
    fold: &Fold<T>,
    (mut terms, bank): (Lanes<S>, Bank<'_, S>),
    count: usize,
) -> T {
    if fold.shape != Shape::Plain {
        let carries;
        [terms, carries] = fold.term(terms, bank.shares(), T::ONE);
        if fold.shape.cascades() {
            let (terms, carries, mut tally) = (terms.to_array(), carries.to_array(), fold.begin());
            for lane in 0..S::LEN {
                fold.add_term([one(terms[lane]), one(carries[lane])], &mut tally);
                if lane + 1 == count {
                    break;
                }
            }
            return tally.sum.get();
        }
    }
    add_some(fold.start, &terms.to_array()[..S::LEN], count)
}

/// Adds the first `count` terms in order, and at least one. The loop has a constant bound, so that it is unrolled.
#[inline(always)]
fn add_some<T: Real>(mut sum: T, terms: &[T], count: usize) -> T {
    for index in 0..terms.len() {
        sum += terms[index];
        if index + 1 == count {
            break;
        }
    }
    sum
}
