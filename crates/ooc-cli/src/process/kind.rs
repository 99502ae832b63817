//! The processes, and how each is drawn.

use anyhow::{Result, ensure};
use stochastic::rand_core::SeedableRng;
use stochastic::{
    Bridge, ChaCha8Rng, ColouredNoise, FractionalNoise, OrnsteinUhlenbeck, Real, WienerPath,
};

use crate::arguments;

#[derive(Clone, Copy, Debug)]
pub(super) struct Timing {
    pub(super) size: usize,
    pub(super) step: f64,
    pub(super) is_sound: bool,
}

#[derive(Debug, clap::Subcommand)]
pub(super) enum Kind {
    /// Noise with a flat density
    White(Colour),
    /// Noise whose density goes as 1/f
    Pink(Colour),
    /// Noise whose density goes as 1/f²
    Brown(Colour),
    /// Noise whose density goes as f
    Blue(Colour),
    /// Noise whose density goes as f²
    Violet(Colour),
    /// Noise whose density goes as 1/f^alpha
    #[command(alias = "colored")]
    Coloured {
        /// The exponent, from -2 to 2.5
        #[arg(long, value_parser = arguments::number, allow_hyphen_values = true)]
        alpha: f64,
        #[command(flatten)]
        colour: Colour,
    },
    /// An Ornstein-Uhlenbeck drift, which starts in its stationary state
    Ou {
        /// The time in which it returns to its mean
        #[arg(long, value_name = "T", value_parser = arguments::positive, allow_hyphen_values = true)]
        tau: f64,
        #[command(flatten)]
        reverting: Reverting,
    },
    /// Brownian motion from 0; a smaller step refines the same path
    Wiener(Spread),
    /// Fractional Gaussian noise
    Fgn(Fractional),
    /// Fractional Brownian motion from 0
    Fbm(Fractional),
    /// A Brownian path that is tied at both ends, or with --tau an Ornstein-Uhlenbeck one
    #[command(mut_arg("mean", |mean| mean.requires("tau")))]
    Bridge {
        /// The first value
        #[arg(long, value_name = "X", default_value = "0")]
        #[arg(value_parser = arguments::number, allow_hyphen_values = true)]
        from: f64,
        /// The last value
        #[arg(long, value_name = "X", default_value = "0")]
        #[arg(value_parser = arguments::number, allow_hyphen_values = true)]
        to: f64,
        /// The time in which it returns to its mean
        #[arg(long, value_name = "T", value_parser = arguments::positive, allow_hyphen_values = true)]
        tau: Option<f64>,
        #[command(flatten)]
        reverting: Reverting,
    },
}

#[derive(Debug, clap::Args)]
pub(super) struct Colour {
    /// The standard deviation of the samples [default: 1, or 0.1 for sound]
    #[arg(long, value_name = "LEVEL", value_parser = arguments::number, allow_hyphen_values = true)]
    rms: Option<f64>,
    /// The frequency below which the density levels off [default: one cycle a path, or 4 Hz for sound]
    #[arg(long, value_name = "F", value_parser = arguments::positive, allow_hyphen_values = true)]
    f_min: Option<f64>,
}

#[derive(Debug, clap::Args)]
pub(super) struct Spread {
    /// The standard deviation after one unit of time, or in the long run if it returns to a mean
    #[arg(long, value_name = "S", default_value = "1")]
    #[arg(value_parser = arguments::number, allow_hyphen_values = true)]
    sigma: f64,
}

#[derive(Debug, clap::Args)]
pub(super) struct Reverting {
    /// The value that it returns to [default: 0]
    #[arg(long, value_name = "X", value_parser = arguments::number, allow_hyphen_values = true)]
    mean: Option<f64>,
    #[command(flatten)]
    spread: Spread,
}

#[derive(Debug, clap::Args)]
pub(super) struct Fractional {
    /// The Hurst exponent, between 0 and 1; above 0.5, trends persist
    #[arg(long, value_name = "H", value_parser = arguments::number, allow_hyphen_values = true)]
    hurst: f64,
    #[command(flatten)]
    spread: Spread,
}

/// Fills the path with the given number.
type Draw<T> = Box<dyn Fn(u64, &mut [T]) -> Result<()>>;

impl Kind {
    /// Whether a duration has a sample at its start as well as one after each step.
    pub(super) fn has_both_ends(&self) -> bool {
        matches!(self, Self::Wiener(_) | Self::Fbm(_) | Self::Bridge { .. })
    }

    pub(super) fn plan<T: Real>(&self, timing: Timing, seed: u64) -> Result<Draw<T>> {
        let Timing { size, step, .. } = timing;
        ensure!(
            size >= 2 || !self.has_both_ends(),
            "a path with two ends needs a size of 2 or more"
        );
        Ok(match self {
            Self::White(colour) => {
                ensure!(colour.f_min.is_none(), "--f-min needs a colour other than white");
                colour.plan(0.0, timing, seed)?
            }
            Self::Pink(colour) => colour.plan(1.0, timing, seed)?,
            Self::Brown(colour) => colour.plan(2.0, timing, seed)?,
            Self::Blue(colour) => colour.plan(-1.0, timing, seed)?,
            Self::Violet(colour) => colour.plan(-2.0, timing, seed)?,
            Self::Coloured { alpha, colour } => colour.plan(*alpha, timing, seed)?,
            Self::Ou { tau, reverting } => {
                let process = reverting.process::<T>(*tau)?;
                let (start, next) =
                    (process.transition(T::INFINITY)?, process.transition(T::from_f64(step))?);
                Box::new(move |path, values| {
                    let mut rng = generator(seed, path);
                    values[0] = start.step(T::ZERO, &mut rng);
                    (1..size).for_each(|at| values[at] = next.step(values[at - 1], &mut rng));
                    Ok(())
                })
            }
            &Self::Wiener(Spread { sigma }) => {
                noise_math::check::non_negative("sigma", sigma)?;
                Box::new(move |path, values| {
                    let wiener = WienerPath::new(seed).component(path);
                    for (at, value) in values.iter_mut().enumerate() {
                        *value = T::from_f64(sigma * wiener.at(at as f64 * step)?);
                    }
                    Ok(())
                })
            }
            Self::Fgn(fractional) => {
                let plan = fractional.plan(size, step)?;
                Box::new(move |path, values| Ok(plan.fill(seed, path, values)?))
            }
            Self::Fbm(fractional) => {
                let plan = fractional.plan(size - 1, step)?;
                Box::new(move |path, values| Ok(plan.fill_motion(seed, path, values)?))
            }
            Self::Bridge { from, to, tau, reverting } => {
                let [sigma, duration] =
                    [reverting.spread.sigma, (size - 1) as f64 * step].map(T::from_f64);
                let ends = [*from, *to].map(T::from_f64);
                let bridge = match *tau {
                    Some(tau) => {
                        Bridge::ornstein_uhlenbeck(reverting.process(tau)?, duration, ends)?
                    }
                    None => Bridge::brownian(sigma, duration, ends)?,
                };
                Box::new(move |path, values| Ok(bridge.fill(seed, path, values)?))
            }
        })
    }
}

impl Colour {
    fn plan<T: Real>(&self, alpha: f64, timing: Timing, seed: u64) -> Result<Draw<T>> {
        let once_a_path = 1.0 / (timing.size.max(64) as f64 * timing.step);
        let (level, f_min) = match timing.is_sound {
            true => (0.1, f64::min(4.0, 0.04 / timing.step)),
            false => (1.0, once_a_path),
        };
        let [alpha, level, f_min, dt] =
            [alpha, self.rms.unwrap_or(level), self.f_min.unwrap_or(f_min), timing.step]
                .map(T::from_f64);
        let noise =
            ColouredNoise::new(T::ONE, alpha)?.f_min(f_min)?.full_band().with_rms(level, dt)?;
        let channel = noise.channel(dt)?;
        Ok(Box::new(move |path, values| {
            let (mut channel, mut rng) = (channel.clone(), generator(seed, path));
            channel.settle(&mut rng);
            values.fill_with(|| channel.sample(&mut rng));
            Ok(())
        }))
    }
}

impl Reverting {
    fn process<T: Real>(&self, tau: f64) -> Result<OrnsteinUhlenbeck<T>> {
        let [mean, sigma, tau] =
            [self.mean.unwrap_or(0.0), self.spread.sigma, tau].map(T::from_f64);
        Ok(OrnsteinUhlenbeck::new(mean, sigma, tau)?)
    }
}

impl Fractional {
    fn plan<T: Real>(&self, steps: usize, step: f64) -> Result<FractionalNoise<T>> {
        let plan = FractionalNoise::new(self.hurst, steps)?;
        Ok(plan.step(T::from_f64(step))?.sigma(T::from_f64(self.spread.sigma))?)
    }
}

fn generator(seed: u64, path: u64) -> ChaCha8Rng {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    rng.set_stream(path);
    rng
}
