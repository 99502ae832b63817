//! Steps for systems whose state has any length, and whose noises may mix.

mod chooser;
mod correlation;
mod driven;
mod ensemble;
mod equations;
mod estimate;
mod pulses;
mod shape;
mod solver;
mod stall;
mod stepping;

use core::fmt;

use noise_math::Real;
use noise_math::check::Checked;

pub use self::ensemble::SystemEnsemble;
use self::equations::Equations;
pub use self::stepping::{Scheme, SolveError, Stepping};
use crate::{Law, WienerPath};

/// The system dXᵢ = aᵢ(X, t) dt + Σⱼ bᵢⱼ(X, t) dWⱼ, in Itô's sense.
///
/// [`solve`](Self::solve) gives the state at any times, by steps of its own choosing, and a
/// [`SystemEnsemble`] does so for many paths. Or take the steps yourself.
/// A step changes the state in place, and takes one **independent** increment for each noise, from
/// [`WhiteNoise::wiener`](crate::WhiteNoise::wiener) or a [`WienerPath`]. It allocates nothing.
///
/// | Step | Strong order | If the noises commute | If b does not depend on X | Calls of a, b for m noises |
/// |---|--:|--:|--:|---|
/// | [`euler_maruyama`](Self::euler_maruyama) | ½ | ½ | 1 | 1, 1 |
/// | [`milstein`](Self::milstein) | ½ | 1 | 1 | 1, 2m + 3 |
/// | [`StratonovichSystem::heun`] | ½ | 1 | 1 | 2, 2 |
/// | [`platen`](Self::platen) | ½ | 1 | 1 | 2, 2m + 2 |
/// | [`additive`](Self::additive) | | | 1.5 | 2, 3 |
///
/// Noises commute if (bⱼ·∇)bₖ = (bₖ·∇)bⱼ for all columns j and k, as when there is only one, or each part has
/// its own that depends on no other part. Otherwise no step that knows only the increments can pass order ½.
///
/// Milstein's step and a converted system take differences of b, so b must be smooth and defined a little
/// to each side of the state. A square root held at zero, as in Heston's model, is not: they are biased
/// there unless the steps are short, and Euler's or Platen's is the one to take.
///
/// In `f32`, a step is refused if a part has never moved, and rounding has lost or spoilt its noise 64 times.
///
/// ```
/// use stochastic::{Draws, ItoSystem, WhiteNoise};
///
/// // Two prices, whose noises have a correlation of 0.6.
/// let drift = |x: &[f64], _t, a: &mut [f64]| a.copy_from_slice(&[0.05 * x[0], 0.02 * x[1]]);
/// let diffusion = |x: &[f64], _t, b: &mut [f64]| [b[0], b[3]] = [0.2 * x[0], 0.1 * x[1]];
/// let mut market = ItoSystem::new(2, 2, drift, diffusion)?.correlated(&[1.0, 0.6, 0.6, 1.0])?;
///
/// let (dt, mut prices, mut dw) = (0.01, [100.0, 50.0], [0.0; 2]);
/// for step in 0..100 {
///     WhiteNoise::wiener(dt)?.fill(Draws::new(7, step), &mut dw);
///     market.milstein(&mut prices, step as f64 * dt, dt, &dw)?;
/// }
/// assert!(prices.iter().all(|&price| price > 20.0));
/// # Ok::<(), stochastic::ParameterError>(())
/// ```
#[derive(Clone)]
pub struct ItoSystem<T, A, B>(Equations<T, A, B>);

/// The system dXᵢ = aᵢ(X, t) dt + Σⱼ bᵢⱼ(X, t) ∘ dWⱼ, in Stratonovich's sense. [`ItoSystem`] says how to step it.
///
/// ```
/// use stochastic::{StratonovichSystem, WienerPath};
///
/// // Noise that turns a point about the origin keeps its distance.
/// let turn = |x: &[f64], _t, b: &mut [f64]| b.copy_from_slice(&[-x[1], x[0]]);
/// let mut circle = StratonovichSystem::new(2, 1, |_, _, _| {}, turn)?;
///
/// let (dt, mut point, mut dw) = (1.0 / 1024.0, [1.0, 0.0], [0.0]);
/// for t in (0..1024).map(|step| f64::from(step) * dt) {
///     WienerPath::new(7).fill_increments(t, t + dt, &mut dw)?;
///     circle.heun(&mut point, t, dt, &dw)?;
/// }
/// assert!((point[0] - f64::cos(WienerPath::new(7).at(1.0)?)).abs() < 0.01);
/// # Ok::<(), stochastic::ParameterError>(())
/// ```
#[derive(Clone)]
pub struct StratonovichSystem<T, A, B>(Equations<T, A, B>);

/// The items that differ between the laws only in name and sign.
macro_rules! system {
    ($law:ident, $calculus:ident, $convert:ident -> $other:ident, $sign:literal, $drift:literal) => {
        impl<T: Real, A, B> $law<T, A, B>
        where
            A: FnMut(&[T], T, &mut [T]),
            B: FnMut(&[T], T, &mut [T]),
        {
            /// A system of `parts` equations, driven by so many `noises`.
            ///
            /// `drift(x, t, a)` writes aᵢ to `a[i]`, and `diffusion(x, t, b)` writes bᵢⱼ to
            /// `b[i * noises + j]`. Both start as zeros.
            ///
            /// # Errors
            /// If either count is 0, or memory is short.
            pub fn new(parts: usize, noises: usize, drift: A, diffusion: B) -> Checked<Self> {
                Equations::new(parts, noises, drift, diffusion).map(Self)
            }

            /// Gives the noises this matrix of correlations, row after row.
            ///
            /// Steps still take independent increments, and mix them by the matrix's Cholesky factor.
            ///
            /// # Errors
            /// Unless it has a row and a column for each noise, is symmetric with ones on its diagonal, and
            /// is positive semi-definite.
            pub fn correlated(mut self, matrix: &[T]) -> Checked<Self> {
                self.0.correlate(matrix).map(|()| self)
            }

            #[doc = concat!("The same process under the other law, where its drift is ", $drift, ".")]
            ///
            /// The derivatives are central differences over an eighth of a step's own spread, which keeps each
            /// step's order. They cost two more calls of b for each noise, each time that the drift is needed.
            pub fn $convert(self) -> $other<T, A, B> {
                $other(self.0.converted($sign))
            }

            /// Takes a step of strong order 1.5, for noise that does not depend on the state.
            ///
            /// The laws then agree. The scheme is SRA1 of Rößler (2010). It takes each noise's increment and
            /// integral, from [`Draws::fill_wiener_integrals`](crate::Draws::fill_wiener_integrals) or
            /// [`WienerPath::fill_integrals`](crate::WienerPath::fill_integrals).
            ///
            /// # Errors
            /// If a length is wrong, `dt` is negative, it or the new state is not finite, or the diffusion is
            /// seen to change with the state. `x` is then unchanged.
            pub fn additive(&mut self, x: &mut [T], t: T, dt: T, pairs: &[[T; 2]]) -> Checked<()> {
                self.0.additive(x, t, dt, pairs)
            }
        }

        impl<A, B> $law<f64, A, B>
        where
            A: FnMut(&[f64], f64, &mut [f64]),
            B: FnMut(&[f64], f64, &mut [f64]),
        {
            /// Overwrites `states` with the state at each of the rising `times`, given that at the first.
            ///
            /// Noise j follows component j of `wiener`, whatever the times and the [`Stepping`].
            ///
            /// ```
            #[doc = concat!("use stochastic::{", stringify!($law), ", Stepping, WienerPath};")]
            ///
            #[doc = concat!("let mut decay = ", stringify!($law), "::new(1, 1, |x: &[f64], _t, a| a[0] = -x[0], |_, _, b| b[0] = 0.001)?;")]
            /// let mut states = [0.0; 3];
            /// decay.solve(Stepping::default(), WienerPath::new(7), &[1.0], &[0.0, 1.0, 5.0], &mut states)?;
            /// assert!((states[1] - f64::exp(-1.0)).abs() < 0.005 && states[2].abs() < 0.02);
            /// # Ok::<(), Box<dyn std::error::Error>>(())
            /// ```
            ///
            /// # Errors
            /// If a length is wrong, the times do not rise from 0 or later, or the state does not stay finite. With
            /// chosen steps, also if the tolerance cannot be met in 2²² steps between two times. The states before
            /// [that time](SolveError::time) are then written.
            pub fn solve(
                &mut self,
                stepping: Stepping,
                wiener: WienerPath,
                initial: &[f64],
                times: &[f64],
                states: &mut [f64],
            ) -> Result<(), SolveError> {
                self.0.solve(Law::$calculus, stepping, wiener, (initial, times), states)
            }
        }

        impl<T, A, B> fmt::Debug for $law<T, A, B> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($law)).finish_non_exhaustive()
            }
        }
    };
}

system!(ItoSystem, Ito, into_stratonovich -> StratonovichSystem, -1, "a − ½·Σⱼ (bⱼ·∇)bⱼ");
system!(StratonovichSystem, Stratonovich, into_ito -> ItoSystem, 1, "a + ½·Σⱼ (bⱼ·∇)bⱼ");

impl<T: Real, A, B> ItoSystem<T, A, B>
where
    A: FnMut(&[T], T, &mut [T]),
    B: FnMut(&[T], T, &mut [T]),
{
    /// Takes the Euler-Maruyama step from `t` to `t + dt`.
    ///
    /// # Errors
    /// If a length is wrong, `dt` is negative, or it or the new state is not finite. `x` is then unchanged.
    pub fn euler_maruyama(&mut self, x: &mut [T], t: T, dt: T, dw: &[T]) -> Checked<()> {
        self.0.euler_maruyama(x, t, dt, dw)
    }

    /// Takes Milstein's step, with differences for its derivatives, and no Lévy areas.
    ///
    /// # Errors
    /// As for [`euler_maruyama`](Self::euler_maruyama).
    pub fn milstein(&mut self, x: &mut [T], t: T, dt: T, dw: &[T]) -> Checked<()> {
        self.0.milstein(x, t, dt, dw)
    }

    /// Takes Platen's explicit step, with no Lévy areas. If the noises commute, errors in the law go as dt².
    ///
    /// # Errors
    /// As for [`euler_maruyama`](Self::euler_maruyama).
    pub fn platen(&mut self, x: &mut [T], t: T, dt: T, dw: &[T]) -> Checked<()> {
        self.0.platen(x, t, dt, dw, false)
    }
}

impl<T: Real, A, B> StratonovichSystem<T, A, B>
where
    A: FnMut(&[T], T, &mut [T]),
    B: FnMut(&[T], T, &mut [T]),
{
    /// Takes the step of Heun's predictor and corrector, from `t` to `t + dt`.
    ///
    /// # Errors
    /// If a length is wrong, `dt` is negative, or it or the new state is not finite. `x` is then unchanged.
    pub fn heun(&mut self, x: &mut [T], t: T, dt: T, dw: &[T]) -> Checked<()> {
        self.0.heun(x, t, dt, dw)
    }
}
