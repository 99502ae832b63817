//! Links that join two noises.

mod blend;
mod masked;
mod power;
mod select;

use noise_basis::{Error, Layer, Noise, Profile, Real, Source, Usage};
use noise_math::Parameter;

pub use self::blend::Blend;
pub use self::power::Power;
pub use self::select::Select;
use crate::link::bounds::derived;
use crate::link::slices::each;
use crate::link::{Differentiable, Jet, Link, Scratch, Sites, Sources, hooks};
use crate::output::NORMAL_SPREAD;

/// Two noises joined value by value.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Combined<A, B, O> {
    pub(crate) first: A,
    pub(crate) second: B,
    pub(crate) operation: O,
}

mod sealed {
    use super::{Error, Profile, Real, derived, each};

    pub trait Operation: Copy {
        /// The result, and its derivatives by `a` and `b`. NaN in either gives NaN.
        fn apply<T: Real>(self, a: T, b: T) -> [T; 3];
        /// The moments are those for independent noises.
        fn profile<T: Real>(self, a: &Profile<T>, b: &Profile<T>) -> Profile<T>;

        #[inline]
        fn joined_profile<T: Real>(self, sources: [&Profile<T>; 2]) -> Profile<T> {
            derived(sources, |[a, b]| self.profile(a, b))
        }

        #[inline]
        fn check(self) -> Result<(), Error> {
            Ok(())
        }

        #[inline(always)]
        fn join<const MANY: bool, T: Real>(self, firsts: &mut [T], seconds: &[T]) {
            each::<MANY, _, _, _>([seconds], [firsts], move |[b], [a]| [self.apply(a, b)[0]]);
        }

        /// As `join`, with two more slices for the derivatives.
        #[inline(always)]
        fn join_with_rates<const MANY: bool, T: Real>(self, firsts: [&mut [T]; 3], seconds: &[T]) {
            each::<MANY, _, _, _>([seconds], firsts, move |[b], [a, ..]| self.apply(a, b));
        }

        /// The value of [`apply`](Self::apply), as steps of a shader.
        #[cfg(feature = "_record")]
        fn record<T: Real>(
            self,
            a: super::Recorded<T>,
            b: super::Recorded<T>,
        ) -> super::Recorded<T>;
    }
}
#[cfg(feature = "_record")]
use crate::link::recorded::{self, Point, Recorded};
use sealed::Operation;

/// A profile that is taken to be normal within its range.
#[inline]
fn bell<T: Real>([min, max]: [T; 2], mean: T, variance: T) -> Profile<T> {
    let deviation = variance.greater(T::ZERO).sqrt();
    Profile::uniform(min, max).with_moments(
        mean.greater(min).lesser(max),
        deviation,
        deviation * T::from_f64(NORMAL_SPREAD),
    )
}

#[inline]
fn variance<T: Real>(profile: &Profile<T>) -> T {
    profile.deviation() * profile.deviation()
}

/// The profile of a sum with weights of at least 0.
#[inline]
fn weighted<T: Real>(a: &Profile<T>, b: &Profile<T>, [u, v]: [T; 2]) -> Profile<T> {
    let range = [u * a.min() + v * b.min(), u * a.max() + v * b.max()];
    bell(range, u * a.mean() + v * b.mean(), u * u * variance(a) + v * v * variance(b))
}

/// The operation of [`add`](crate::Compose::add).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sum;

impl Operation for Sum {
    #[inline(always)]
    fn apply<T: Real>(self, a: T, b: T) -> [T; 3] {
        [a + b, T::ONE, T::ONE]
    }

    #[inline]
    fn profile<T: Real>(self, a: &Profile<T>, b: &Profile<T>) -> Profile<T> {
        weighted(a, b, [T::ONE; 2])
    }

    #[cfg(feature = "_record")]
    fn record<T: Real>(self, a: Recorded<T>, b: Recorded<T>) -> Recorded<T> {
        a + b
    }
}

/// The operation of [`multiply`](crate::Compose::multiply).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Product;

impl Operation for Product {
    #[inline(always)]
    fn apply<T: Real>(self, a: T, b: T) -> [T; 3] {
        [a * b, b, a]
    }

    #[inline]
    fn profile<T: Real>(self, a: &Profile<T>, b: &Profile<T>) -> Profile<T> {
        let corners = [a.min() * b.min(), a.min() * b.max(), a.max() * b.min(), a.max() * b.max()];
        let range = [
            corners.into_iter().fold(T::INFINITY, T::lesser),
            corners.into_iter().fold(-T::INFINITY, T::greater),
        ];
        let (mean, square) =
            (a.mean() * b.mean(), |p: &Profile<T>| variance(p) + p.mean() * p.mean());
        bell(range, mean, square(a) * square(b) - mean * mean)
    }

    #[cfg(feature = "_record")]
    fn record<T: Real>(self, a: Recorded<T>, b: Recorded<T>) -> Recorded<T> {
        a * b
    }
}

macro_rules! extreme {
    ($(#[$doc:meta])* $name:ident, $pick:ident, $sign:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct $name;

        impl Operation for $name {
            #[inline(always)]
            fn apply<T: Real>(self, a: T, b: T) -> [T; 3] {
                let picked = if a.is_nan() { a } else { a.$pick(b) };
                if picked == b { [picked, T::ZERO, T::ONE] } else { [picked, T::ONE, T::ZERO] }
            }

            /// An extreme is the average, plus or minus half the size of the difference.
            #[inline]
            fn profile<T: Real>(self, a: &Profile<T>, b: &Profile<T>) -> Profile<T> {
                let (apart, both, spread) = (a.mean() - b.mean(), variance(a) + variance(b), T::from_f64(NORMAL_SPREAD));
                let gap = (apart * apart + both * spread * spread).sqrt() * T::from_f32($sign);
                let range = [a.min().$pick(b.min()), a.max().$pick(b.max())];
                bell(range, (a.mean() + b.mean() + gap) * T::HALF, both * (T::HALF - spread * spread * T::from_f32(0.25)))
            }

            #[cfg(feature = "_record")]
            fn record<T: Real>(self, a: Recorded<T>, b: Recorded<T>) -> Recorded<T> {
                a.$pick(b)
            }
        }
    };
}

extreme!(
    /// The operation of [`min`](crate::Compose::min).
    Minimum, lesser, -1.0
);
extreme!(
    /// The operation of [`max`](crate::Compose::max).
    Maximum, greater, 1.0
);

/// The operation of [`blend`](crate::Compose::blend).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mix(pub(crate) Parameter);

/// Exactly `a` at a share of 0, and exactly `b` at 1; then the derivatives by each.
#[inline(always)]
fn mix<T: Real>(a: T, b: T, share: T) -> [T; 3] {
    [a * (T::ONE - share) + b * share, T::ONE - share, share]
}

impl Operation for Mix {
    #[inline(always)]
    fn apply<T: Real>(self, a: T, b: T) -> [T; 3] {
        mix(a, b, self.0.get())
    }

    #[inline]
    fn profile<T: Real>(self, a: &Profile<T>, b: &Profile<T>) -> Profile<T> {
        weighted(a, b, [T::ONE - self.0.get(), self.0.get()])
    }

    #[inline]
    fn check(self) -> Result<(), Error> {
        Ok(self.0.check("share", 0.0..=1.0, "from 0 to 1")?)
    }

    #[cfg(feature = "_record")]
    fn record<T: Real>(self, a: Recorded<T>, b: Recorded<T>) -> Recorded<T> {
        recorded::mix(a, b, recorded::of(self.0.get()))
    }
}

impl<A: Source, B: Source, O: Operation> Source for Combined<A, B, O> {
    #[inline]
    fn check(&self, usage: Usage) -> Result<(), Error> {
        self.operation.check()?;
        self.first.check(usage)?;
        self.second.check(usage)
    }
}

impl<T: Real, const D: usize, A: Noise<T, D>, B: Noise<T, D>, O: Operation> Link<T, D>
    for Combined<A, B, O>
{
    #[inline]
    fn buffers(&self) -> usize {
        1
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
        let (seconds, operation) = (scratch.take(), self.operation);
        sources.values(&self.first, layer, sites, out);
        sources.values(&self.second, layer, sites, seconds);
        operation.join::<MANY, T>(out, seconds);
    }

    #[inline(always)]
    fn profile_from(&self, [_, first, second]: &[Profile<T>; 3]) -> Profile<T> {
        self.operation.joined_profile([first, second])
    }

    #[cfg(feature = "_record")]
    fn record(&self, layer: &Layer<T, D>, point: Point<T, D>) -> Recorded<T> {
        self.operation.record(self.first.record(layer, point), self.second.record(layer, point))
    }
}

impl<T: Real, const D: usize, A: Noise<T, D>, B: Noise<T, D>, O: Operation> Differentiable<T, D>
    for Combined<A, B, O>
{
    const BUFFERS: usize = D + 3;

    #[inline(always)]
    fn gradients<const MANY: bool>(
        &self,
        layer: &Layer<T, D>,
        points: [&[T]; D],
        mut out: Jet<'_, T, D>,
        mut scratch: Scratch<'_, T>,
        sources: &mut Sources<'_, '_, T, MANY>,
    ) {
        let (mut second, [own, theirs], operation) =
            (scratch.take_jet(), scratch.take_array(), self.operation);
        sources.jets(&self.first, layer, points, &mut out);
        sources.jets(&self.second, layer, points, &mut second);
        operation.join_with_rates::<MANY, T>([out.values, own, theirs], second.values);
        out.mix_slopes::<MANY>(own, &second, theirs);
    }
}

impl<T: Real, const D: usize, A, B, O: Operation> Noise<T, D> for Combined<A, B, O>
where
    A: Noise<T, D> + Source,
    B: Noise<T, D> + Source,
{
    hooks!(D: values gradients);

    #[inline]
    fn check_layer(&self, layer: &Layer<T, D>) -> Result<(), Error> {
        self.first.check_layer(layer)?;
        self.second.check_layer(layer)
    }

    #[inline]
    fn profile(&self) -> Profile<T> {
        self.operation.joined_profile([&self.first.profile(), &self.second.profile()])
    }
}
