//! Steps for dX = a(X, t) dt + b(X, t) dW, after Kloeden and Platen (1992).

use core::fmt;

use noise_math::Real;
use noise_math::check::Checked;

use crate::{Element, RoundingWatch, WhiteNoise};

/// The calculus in which noise multiplies a value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Law {
    /// The noise is independent of the present value, so it leaves the mean alone.
    #[default]
    Ito,
    /// The limit of ever more briefly correlated noise, in which the ordinary chain rule holds.
    Stratonovich,
}

/// The equation dX = a(X, t) dt + b(X, t) dW, in Itô's sense.
///
/// X is a number, or an [`Element`] whose part i has its own Wiener process with strength bᵢ
/// (diagonal noise). The drift may couple the parts freely. Milstein's and Heun's orders, and the
/// conversions, need each bᵢ to depend on no other part than Xᵢ.
///
/// A step takes its Wiener increment `dw` as an argument, from [`WhiteNoise::wiener`].
/// It has no way to say that it was lost in rounding, so call [`check_rounding`](Self::check_rounding) first.
///
/// ```
/// use stochastic::{Draws, Ito, WhiteNoise};
///
/// let growth = Ito::new(|x: f64, _t| 0.05 * x, |x, _t| 0.2 * x);
/// let dt = 0.01;
/// let wiener = WhiteNoise::wiener(dt)?;
///
/// let mut prices = [1.0; 4096];
/// for step in 0..100 {
///     let t = step as f64 * dt;
///     wiener.drive(Draws::new(7, step), &mut prices, |x, dw| growth.milstein(x, t, dt, dw));
/// }
/// let mean = prices.iter().sum::<f64>() / 4096.0;
/// assert!((mean - 0.05_f64.exp()).abs() < 0.02);
/// # Ok::<(), stochastic::ParameterError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Ito<A, B> {
    drift: A,
    diffusion: B,
}

/// The equation dX = a(X, t) dt + b(X, t) ∘ dW, in Stratonovich's sense. X is as for [`Ito`].
///
/// ```
/// use stochastic::{ChaCha8Rng, Stratonovich, WhiteNoise, rand_core::SeedableRng};
///
/// // A damped oscillator, shaken through its velocity.
/// let oscillator = Stratonovich::new(|[x, v]: [f64; 2], _t| [v, -x - v], |_, _t| [0.0, 0.3]);
/// let (dt, mut rng) = (0.01, ChaCha8Rng::seed_from_u64(7));
/// let wiener = WhiteNoise::wiener(dt)?;
///
/// let mut state = [5.0, 0.0];
/// for step in 0..2000 {
///     state = oscillator.heun(state, step as f64 * dt, dt, wiener.sample(&mut rng));
/// }
/// assert!(state[0].abs() < 1.0);
/// # Ok::<(), stochastic::ParameterError>(())
/// ```
#[derive(Clone, Copy)]
pub struct Stratonovich<A, B> {
    drift: A,
    diffusion: B,
}

/// The items that differ between the laws only in name and sign.
macro_rules! equation {
    ($law:ident, $convert:ident -> $other:ident, $share:literal, $drift:literal) => {
        impl<A, B> $law<A, B> {
            /// The equation with drift `a(x, t)` and diffusion `b(x, t)`.
            pub fn new<T: Real, X: Element<T>>(drift: A, diffusion: B) -> Self
            where
                A: Fn(X, T) -> X,
                B: Fn(X, T) -> X,
            {
                Self { drift, diffusion }
            }

            /// Checks that the float can hold a step of `dt` from `x`. Call it before a run, with the
            /// first state or any typical one, and not at each step, since a and b may rightly pass through 0.
            ///
            /// # Errors
            /// If `dt` is negative, or a or b is not finite. Also if the noise b·√dt of a part spans under two
            /// of the gaps between the floats near it, or if it has none and its drift a·dt spans under 16.
            pub fn check_rounding<T: Real, X: Element<T>>(&self, x: X, t: T, dt: T) -> Checked<()>
            where
                A: Fn(X, T) -> X,
                B: Fn(X, T) -> X,
            {
                let (a, b) = ((self.drift)(x, t), (self.diffusion)(x, t));
                (0..X::PARTS).try_for_each(|i| {
                    let step = WhiteNoise::new(a.part(i), b.part(i).abs())?.increments(dt)?;
                    RoundingWatch::check::<T, T>(step.increment(), &[x.part(i)])
                })
            }

            #[doc = concat!("The same process under the other law, where its drift is ", $drift, ".")]
            ///
            /// `slope(x, t)` is b′: the derivative of each bᵢ by Xᵢ.
            pub fn $convert<T: Real, X: Element<T>>(
                self,
                slope: impl Fn(X, T) -> X,
            ) -> $other<impl Fn(X, T) -> X, B>
            where
                A: Fn(X, T) -> X,
                B: Fn(X, T) -> X + Clone,
            {
                let diffusion = self.diffusion.clone();
                let drift = move |x, t| {
                    let (a, b, slope) = ((self.drift)(x, t), (self.diffusion)(x, t), slope(x, t));
                    X::from_parts(|i| a.part(i) + T::from_f64($share) * b.part(i) * slope.part(i))
                };
                $other { drift, diffusion }
            }
        }

        impl<A, B> fmt::Debug for $law<A, B> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($law)).finish_non_exhaustive()
            }
        }
    };
}

equation!(Ito, into_stratonovich -> Stratonovich, -0.5, "a − ½·b·b′");
equation!(Stratonovich, into_ito -> Ito, 0.5, "a + ½·b·b′");

#[inline(always)]
fn euler<T: Real, X: Element<T>>(x: X, a: X, b: X, dt: T, dw: X) -> X {
    X::from_parts(|i| x.part(i) + (a.part(i) * dt + b.part(i) * dw.part(i)))
}

impl<A, B> Ito<A, B> {
    /// X at `t + dt` by the Euler-Maruyama step, of strong order ½.
    #[inline(always)]
    pub fn euler_maruyama<T: Real, X: Element<T>>(&self, x: X, t: T, dt: T, dw: X) -> X
    where
        A: Fn(X, T) -> X,
        B: Fn(X, T) -> X,
    {
        euler(x, (self.drift)(x, t), (self.diffusion)(x, t), dt, dw)
    }

    /// X at `t + dt` by Milstein's step, of strong order 1.
    ///
    /// This is the form that needs no derivative: it evaluates b a second time, at X + b·√dt.
    #[inline(always)]
    pub fn milstein<T: Real, X: Element<T>>(&self, x: X, t: T, dt: T, dw: X) -> X
    where
        A: Fn(X, T) -> X,
        B: Fn(X, T) -> X,
    {
        let (root, b) = (dt.sqrt(), (self.diffusion)(x, t));
        let probed = (self.diffusion)(X::from_parts(|i| x.part(i) + b.part(i) * root), t);
        let scale = T::HALF / root.greater(T::MIN_POSITIVE);
        let first_order = euler(x, (self.drift)(x, t), b, dt, dw);
        X::from_parts(|i| {
            let excess = dw.part(i) * dw.part(i) - dt;
            first_order.part(i) + (probed.part(i) - b.part(i)) * excess * scale
        })
    }
}

impl<A, B> Stratonovich<A, B> {
    /// X at `t + dt` by Heun's predictor and corrector, of strong order 1.
    #[inline(always)]
    pub fn heun<T: Real, X: Element<T>>(&self, x: X, t: T, dt: T, dw: X) -> X
    where
        A: Fn(X, T) -> X,
        B: Fn(X, T) -> X,
    {
        let (a, b) = ((self.drift)(x, t), (self.diffusion)(x, t));
        let predicted = euler(x, a, b, dt, dw);
        let mean = |start: X, end: X| X::from_parts(|i| T::HALF * (start.part(i) + end.part(i)));
        let a = mean(a, (self.drift)(predicted, t + dt));
        let b = mean(b, (self.diffusion)(predicted, t + dt));
        euler(x, a, b, dt, dw)
    }
}
