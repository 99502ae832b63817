//! `ooc process`: paths of a random process, as an array, a table, a sound or a graph.

mod kind;

use std::path::Path;

use crate::args::process::Args;
use crate::args::values::MAX_VALUES_IN_MEMORY;
use anyhow::{Result, bail, ensure};
use stochastic::{ParameterError, Paths, Real};

use self::kind::Timing;
use crate::console;
use crate::output::{self, AtomicFile, Channels, PictureArgs, Sample, Shape, Sound};
use crate::resources;

const DEFAULT_LENGTH: usize = 1024;
const DEFAULT_SECONDS: f64 = 5.0;
const DEFAULT_RATE: f64 = 48_000.0;

pub(crate) fn execute(args: Args) -> Result<()> {
    // Clap sees no conflict between global options on either side of the process's name.
    ensure!(!(args.f32 && args.f64), "give --f32 or --f64, not both");
    let Some(path) = &args.output else { bail!("name the file to write, with -o FILE") };
    let extension = output::extension(path);
    ensure!(
        ["npy", "csv", "wav", "png"].contains(&extension.as_str()),
        "cannot write {}: the name must end in .npy, .csv, .wav or .png",
        path.display()
    );
    let (is_sound, paths) = (extension == "wav", args.paths.unwrap_or(1));
    ensure!(is_sound || args.bits.is_none(), "--bits is only for a .wav file");
    ensure!(extension != "png" || paths == 1, "a graph shows one path, but there are {paths}");
    let timing = timing(&args, is_sound)?;
    let values = paths as u64 * timing.size as u64;
    ensure!(
        values <= MAX_VALUES_IN_MEMORY,
        "the size and paths come to {values} values, but a process holds at most {MAX_VALUES_IN_MEMORY}"
    );
    let sound = is_sound.then(|| sound(&args, timing)).transpose()?;
    AtomicFile::probe(path)?;

    let rows = args.paths.filter(|_| extension != "png");
    let size = [timing.size].into_iter().chain(rows).collect();
    let shape = Shape { size, frames: None, channels: Channels::Real };
    let job = Job { seed: args.seed, paths, length: timing.size, path, shape, sound };

    let (process, Timing { size, step, .. }) = (kind::process(&args.kind, timing)?, timing);
    if args.f32 {
        let values = job.draw(Paths::<f32>::rounded(process, size, step))?;
        if let Err(cause) = process.check_precision::<f32>(size, step) {
            console::warn(cause);
        }
        return job.save(&values);
    }
    if !args.f64 {
        match job.draw(Paths::<f32>::new(process, size, step)) {
            // If the float is not the cause, f64 is refused too.
            Err(error) if error.is::<ParameterError>() => {}
            values => return job.save(&values?),
        }
    }
    let values = job.draw(Paths::<f64>::new(process, size, step))?;
    if !args.f64 {
        console::note("note: f32 cannot hold this job, so it is computed in f64; --f32 insists");
    }
    job.save(&values)
}

/// The paths that are asked for, and where they go.
struct Job<'a> {
    seed: u64,
    paths: usize,
    length: usize,
    path: &'a Path,
    shape: Shape,
    sound: Option<Sound>,
}

impl Job<'_> {
    fn draw<T: Real + Sample>(&self, plan: Result<Paths<T>, ParameterError>) -> Result<Vec<T>> {
        let (plan, mut values) = (plan?, resources::zeroed::<T>(self.paths * self.length)?);
        for (number, path) in (0..).zip(values.chunks_mut(self.length)) {
            plan.fill(self.seed, number, path)?;
        }
        Ok(values)
    }

    fn save<T: Real + Sample>(&self, values: &[T]) -> Result<()> {
        match self.sound {
            Some(sound) => sound.save(self.path, values),
            None => output::save(self.path, &self.shape, &PictureArgs::default(), values),
        }
    }
}

fn timing(args: &Args, is_sound: bool) -> Result<Timing> {
    let default_step = if is_sound { 1.0 / DEFAULT_RATE } else { 1.0 };
    let step = args.step.or(args.rate.map(f64::recip)).unwrap_or(default_step);
    let size = match (args.size, args.duration.or(is_sound.then_some(DEFAULT_SECONDS))) {
        (Some(size), _) => size,
        (None, None) => DEFAULT_LENGTH,
        (None, Some(duration)) => {
            let steps = (duration / step).round();
            ensure!(
                (1.0..MAX_VALUES_IN_MEMORY as f64).contains(&steps),
                "the duration comes to {steps} steps, but must be from 1 to {MAX_VALUES_IN_MEMORY}"
            );
            if !is_sound && (steps * step / duration - 1.0).abs() > 1e-9 {
                let covered = steps * step;
                console::warn(format_args!(
                    "the duration is no whole number of steps, so a path covers {covered}"
                ));
            }
            steps as usize + usize::from(kind::has_both_ends(&args.kind))
        }
    };
    Ok(Timing { size, step, is_sound })
}

fn sound(args: &Args, timing: Timing) -> Result<Sound> {
    let rate = timing.step.recip();
    ensure!(
        (rate / rate.round() - 1.0).abs() < 1e-9 && rate <= 1e7,
        "a sound needs a whole number of samples a second, up to 10000000, but has {rate}"
    );
    let (channels, bits) = (args.paths.unwrap_or(1), args.bits.unwrap_or(16));
    let sound = Sound { rate: rate.round() as u32, channels, bits };
    sound.header(timing.size).map(|_| sound)
}
