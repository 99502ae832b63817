//! The processes, and how each is drawn.

use anyhow::{Result, ensure};
use ooc_front::args::process::{Colour, Fractional, Kind, Reverting, Spread};
use stochastic::rand_core::SeedableRng;
use stochastic::{
    Bridge, ChaCha8Rng, ColouredNoise, FractionalNoise, OrnsteinUhlenbeck, Real, WienerPath,
};

#[derive(Clone, Copy, Debug)]
pub(super) struct Timing {
    pub(super) size: usize,
    pub(super) step: f64,
    pub(super) is_sound: bool,
}

/// Fills the path with the given number.
type Draw<T> = Box<dyn Fn(u64, &mut [T]) -> Result<()>>;

/// Whether a duration has a sample at its start as well as one after each step.
pub(super) fn has_both_ends(kind: &Kind) -> bool {
    matches!(kind, Kind::Wiener(_) | Kind::Fbm(_) | Kind::Bridge { .. })
}

pub(super) fn plan<T: Real>(kind: &Kind, timing: Timing, seed: u64) -> Result<Draw<T>> {
    let Timing { size, step, .. } = timing;
    ensure!(size >= 2 || !has_both_ends(kind), "a path with two ends needs a size of 2 or more");
    Ok(match kind {
        Kind::White(colour) => {
            ensure!(colour.f_min.is_none(), "--f-min needs a colour other than white");
            coloured(colour, 0.0, timing, seed)?
        }
        Kind::Pink(colour) => coloured(colour, 1.0, timing, seed)?,
        Kind::Brown(colour) => coloured(colour, 2.0, timing, seed)?,
        Kind::Blue(colour) => coloured(colour, -1.0, timing, seed)?,
        Kind::Violet(colour) => coloured(colour, -2.0, timing, seed)?,
        Kind::Coloured { alpha, colour } => coloured(colour, *alpha, timing, seed)?,
        Kind::Ou { tau, reverting } => {
            let process = reverting_process::<T>(reverting, *tau)?;
            let (start, next) =
                (process.transition(T::INFINITY)?, process.transition(T::from_f64(step))?);
            Box::new(move |path, values| {
                let mut rng = generator(seed, path);
                values[0] = start.step(T::ZERO, &mut rng);
                (1..size).for_each(|at| values[at] = next.step(values[at - 1], &mut rng));
                Ok(())
            })
        }
        &Kind::Wiener(Spread { sigma }) => {
            noise_math::check::non_negative("sigma", sigma)?;
            Box::new(move |path, values| {
                let wiener = WienerPath::new(seed).component(path);
                for (at, value) in values.iter_mut().enumerate() {
                    *value = T::from_f64(sigma * wiener.at(at as f64 * step)?);
                }
                Ok(())
            })
        }
        Kind::Fgn(fractional) => {
            let plan = fractional_plan(fractional, size, step)?;
            Box::new(move |path, values| Ok(plan.fill(seed, path, values)?))
        }
        Kind::Fbm(fractional) => {
            let plan = fractional_plan(fractional, size - 1, step)?;
            Box::new(move |path, values| Ok(plan.fill_motion(seed, path, values)?))
        }
        Kind::Bridge { from, to, tau, reverting } => {
            let [sigma, duration] =
                [reverting.spread.sigma, (size - 1) as f64 * step].map(T::from_f64);
            let ends = [*from, *to].map(T::from_f64);
            let bridge = match *tau {
                Some(tau) => {
                    Bridge::ornstein_uhlenbeck(reverting_process(reverting, tau)?, duration, ends)?
                }
                None => Bridge::brownian(sigma, duration, ends)?,
            };
            Box::new(move |path, values| Ok(bridge.fill(seed, path, values)?))
        }
    })
}

fn coloured<T: Real>(colour: &Colour, alpha: f64, timing: Timing, seed: u64) -> Result<Draw<T>> {
    let once_a_path = 1.0 / (timing.size.max(64) as f64 * timing.step);
    let (level, f_min) = match timing.is_sound {
        true => (0.1, f64::min(4.0, 0.04 / timing.step)),
        false => (1.0, once_a_path),
    };
    let [alpha, level, f_min, dt] =
        [alpha, colour.rms.unwrap_or(level), colour.f_min.unwrap_or(f_min), timing.step]
            .map(T::from_f64);
    let noise = ColouredNoise::new(T::ONE, alpha)?.f_min(f_min)?.full_band().with_rms(level, dt)?;
    let channel = noise.channel(dt)?;
    Ok(Box::new(move |path, values| {
        let (mut channel, mut rng) = (channel.clone(), generator(seed, path));
        channel.settle(&mut rng);
        values.fill_with(|| channel.sample(&mut rng));
        Ok(())
    }))
}

fn reverting_process<T: Real>(reverting: &Reverting, tau: f64) -> Result<OrnsteinUhlenbeck<T>> {
    let [mean, sigma, tau] =
        [reverting.mean.unwrap_or(0.0), reverting.spread.sigma, tau].map(T::from_f64);
    Ok(OrnsteinUhlenbeck::new(mean, sigma, tau)?)
}

fn fractional_plan<T: Real>(
    fractional: &Fractional,
    steps: usize,
    step: f64,
) -> Result<FractionalNoise<T>> {
    let plan = FractionalNoise::new(fractional.hurst, steps)?;
    Ok(plan.step(T::from_f64(step))?.sigma(T::from_f64(fractional.spread.sigma))?)
}

fn generator(seed: u64, path: u64) -> ChaCha8Rng {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    rng.set_stream(path);
    rng
}
