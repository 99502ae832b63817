//! Whole paths of any process, as `ooc process` and the Python package draw them.

mod precision;

use noise_math::Real;
use noise_math::check::{Checked, count, non_negative, positive, require};
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;

use crate::draws::{Draws, Purpose};
use crate::{
    Bridge, ColouredChannel, ColouredNoise, FractionalNoise, OrnsteinUhlenbeck, OuTransition,
    WienerPath,
};

/// A process and its parameters, for either float. [`Paths`] draws it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Process {
    /// [`ColouredNoise`], at a level that is given by its samples.
    Coloured {
        /// The density goes as 1/f^α.
        alpha: f64,
        /// The standard deviation of the samples.
        rms: f64,
        /// Where the density levels off: by default at one cycle a path, or in 64 samples if that is lower.
        f_min: Option<f64>,
    },
    /// The same, at a level that is given by its density.
    PowerLaw {
        /// The density goes as 1/f^α.
        alpha: f64,
        /// The two-sided density of that law at one cycle per unit time.
        density: f64,
        /// As for [`Coloured`](Self::Coloured).
        f_min: Option<f64>,
    },
    /// An [`OrnsteinUhlenbeck`] process, from its stationary state.
    OrnsteinUhlenbeck {
        /// The value that it returns to.
        mean: f64,
        /// The stationary standard deviation.
        sigma: f64,
        /// The relaxation time.
        tau: f64,
    },
    /// A [`WienerPath`], so a smaller step refines the same path. A step that is a power of two is the quickest.
    Wiener {
        /// The standard deviation after one unit of time.
        sigma: f64,
    },
    /// The same law as [`Wiener`](Self::Wiener), as a running sum of draws.
    ///
    /// Another step gives another path, but every step is as quick as a power of two is there.
    RandomWalk {
        /// The standard deviation after one unit of time.
        sigma: f64,
    },
    /// [`FractionalNoise`].
    FractionalNoise {
        /// The Hurst exponent.
        hurst: f64,
        /// The standard deviation of its sum over one unit of time.
        sigma: f64,
    },
    /// The running sum of [`FractionalNoise`], from 0.
    FractionalMotion {
        /// The Hurst exponent.
        hurst: f64,
        /// The standard deviation after one unit of time.
        sigma: f64,
    },
    /// A [`Bridge`] from the first sample to the last.
    Bridge {
        /// The values of those two samples.
        ends: [f64; 2],
        /// The σ of the process that is tied.
        sigma: f64,
        /// The mean and relaxation time of an Ornstein-Uhlenbeck bridge. A Brownian one has none.
        reversion: Option<(f64, f64)>,
    },
}

/// A plan for evenly sampled paths of a [`Process`]. A path depends only on a seed and its number.
///
/// ```
/// use stochastic::{Paths, Process};
///
/// let drift = Process::OrnsteinUhlenbeck { mean: 15.0, sigma: 1.0, tau: 20.0 };
/// let plan = Paths::new(drift, 1000, 0.5)?;
/// let mut temperatures = [0.0_f32; 1000];
/// for path in 0..10 {
///     plan.fill(7, path, &mut temperatures)?;
///     assert!(temperatures.iter().all(|value| (value - 15.0).abs() < 6.0));
/// }
/// # Ok::<(), stochastic::ParameterError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Paths<T> {
    length: usize,
    plan: Plan<T>,
}

#[derive(Clone, Debug)]
enum Plan<T> {
    Coloured(ColouredChannel<T>),
    OrnsteinUhlenbeck { start: OuTransition<T>, next: OuTransition<T> },
    Wiener { sigma: f64, dt: f64 },
    RandomWalk { spread: f64 },
    FractionalNoise(FractionalNoise<T>),
    FractionalMotion(FractionalNoise<T>),
    Bridge(Bridge<T>),
}

impl<T: Real> Paths<T> {
    /// Plans paths of `length` samples that lie `dt` apart.
    ///
    /// # Errors
    /// If `dt` is not above 0, there are too few samples, the process's own type refuses a parameter, or
    /// `T` [cannot hold the paths](Process::check_precision).
    pub fn new(process: Process, length: usize, dt: f64) -> Checked<Self> {
        let paths = Self::rounded(process, length, dt)?;
        process.check_precision::<T>(length, dt).map(|()| paths)
    }

    /// The same, even if rounding in `T` coarsens the paths, or keeps them from moving.
    ///
    /// # Errors
    /// As for [`new`](Self::new), but for that.
    pub fn rounded(process: Process, length: usize, dt: f64) -> Checked<Self> {
        let has_two_ends =
            matches!(process, Process::FractionalMotion { .. } | Process::Bridge { .. });
        count("length", length, length >= 1, "at least 1")?;
        count(
            "length",
            length,
            length >= 2 || !has_two_ends,
            "at least 2 for a path with two ends",
        )?;
        Ok(Self { length, plan: Plan::new(process, length, positive("dt", dt)?)? })
    }

    /// Overwrites `values` with one of a seed's paths. All of those are independent.
    ///
    /// # Errors
    /// If their number is not the planned one, memory is short, or a value overflows.
    #[inline(never)]
    pub fn fill(&self, seed: u64, path: u64, values: &mut [T]) -> Checked<()> {
        let length = values.len();
        count("the number of values", length, length == self.length, "the planned length")?;
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(path);
        match &self.plan {
            Plan::Coloured(channel) => {
                let mut channel = channel.clone();
                channel.settle(&mut rng);
                values.fill_with(|| channel.sample(&mut rng));
            }
            Plan::OrnsteinUhlenbeck { start, next } => {
                values[0] = start.step(T::ZERO, &mut rng);
                (1..length).for_each(|at| values[at] = next.step(values[at - 1], &mut rng));
            }
            Plan::Wiener { sigma, dt } => {
                WienerPath::new(seed).component(path).fill_even(*sigma, *dt, values)?;
            }
            Plan::RandomWalk { spread } => {
                let mut sum = 0.0;
                values[0] = T::ZERO;
                let draws = Draws::new(seed, path).purpose(Purpose::Walk);
                draws.for_each_block::<T, T>(&mut values[1..], |values, normals| {
                    for (value, normal) in values.iter_mut().zip(normals) {
                        sum += normal.to_f64();
                        *value = T::from_f64(spread * sum);
                    }
                });
            }
            Plan::FractionalNoise(noise) => noise.fill_rounded(seed, path, values)?,
            Plan::FractionalMotion(noise) => noise.fill_motion_rounded(seed, path, values)?,
            Plan::Bridge(bridge) => bridge.fill_rounded(seed, path, values),
        }
        let is_finite = values.iter().all(|value| value.is_finite());
        require("a value", T::INFINITY, is_finite, precision::no_overflow::<T>()).map(drop)
    }
}

impl<T: Real> Plan<T> {
    fn new(process: Process, length: usize, dt: f64) -> Checked<Self> {
        let to = T::from_f64;
        let reverting = |mean, sigma, tau| OrnsteinUhlenbeck::new(to(mean), to(sigma), to(tau));
        let fractional = |hurst, sigma, steps| {
            FractionalNoise::new(hurst, steps)?.step(to(dt))?.sigma(to(sigma))
        };
        let coloured = |alpha, f_min: Option<f64>| {
            ColouredNoise::new(T::ONE, to(alpha))?
                .f_min(to(f_min.unwrap_or(usual_f_min(length, dt))))
        };
        Ok(match process {
            Process::Coloured { alpha, rms, f_min } => {
                Self::Coloured(coloured(alpha, f_min)?.with_rms(to(rms), to(dt))?.channel(to(dt))?)
            }
            Process::PowerLaw { alpha, density, f_min } => {
                Self::Coloured(coloured(alpha, f_min)?.with_density(density)?.channel(to(dt))?)
            }
            Process::OrnsteinUhlenbeck { mean, sigma, tau } => {
                let process = reverting(mean, sigma, tau)?;
                let (start, next) =
                    (process.rounded_transition(T::INFINITY)?, process.rounded_transition(to(dt))?);
                Self::OrnsteinUhlenbeck { start, next }
            }
            Process::Wiener { sigma } => Self::Wiener { sigma: non_negative("sigma", sigma)?, dt },
            Process::RandomWalk { sigma } => {
                Self::RandomWalk { spread: non_negative("sigma", sigma)? * Real::sqrt(dt) }
            }
            Process::FractionalNoise { hurst, sigma } => {
                Self::FractionalNoise(fractional(hurst, sigma, length)?)
            }
            Process::FractionalMotion { hurst, sigma } => {
                Self::FractionalMotion(fractional(hurst, sigma, length - 1)?)
            }
            Process::Bridge { ends, sigma, reversion } => {
                let (duration, ends) = (to((length - 1) as f64 * dt), ends.map(to));
                Self::Bridge(match reversion {
                    Some((mean, tau)) => {
                        Bridge::ornstein_uhlenbeck(reverting(mean, sigma, tau)?, duration, ends)?
                    }
                    None => Bridge::brownian(to(sigma), duration, ends)?,
                })
            }
        })
    }
}

fn usual_f_min(length: usize, dt: f64) -> f64 {
    1.0 / (length.max(64) as f64 * dt)
}
