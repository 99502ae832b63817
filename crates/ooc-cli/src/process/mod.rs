//! `ooc process`: paths of a random process, as an array, a table, a sound or a graph.

mod kind;

use anyhow::{Result, bail, ensure};
use ooc_front::args::process::Args;
use ooc_front::args::values::MAX_VALUES_IN_MEMORY;
use stochastic::{Paths, Real};

use self::kind::Timing;
use crate::console;
use crate::output::{self, AtomicFile, Channels, PictureArgs, Sample, Shape, Sound};
use crate::resources;

const DEFAULT_LENGTH: usize = 1024;
const DEFAULT_SECONDS: f64 = 5.0;
const DEFAULT_RATE: f64 = 48_000.0;

pub(crate) fn execute(args: Args) -> Result<()> {
    if args.f64 { write::<f64>(&args) } else { write::<f32>(&args) }
}

fn write<T: Real + Sample>(args: &Args) -> Result<()> {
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
    let timing = timing(args, is_sound)?;
    let values = paths as u64 * timing.size as u64;
    ensure!(
        values <= MAX_VALUES_IN_MEMORY,
        "the size and paths come to {values} values, but a process holds at most {MAX_VALUES_IN_MEMORY}"
    );
    let sound = is_sound.then(|| sound(args, timing)).transpose()?;
    AtomicFile::probe(path)?;

    let plan = Paths::<T>::new(kind::process(&args.kind, timing)?, timing.size, timing.step)?;
    let mut values = resources::zeroed::<T>(values as usize)?;
    (0..)
        .zip(values.chunks_mut(timing.size))
        .try_for_each(|(index, path)| plan.fill(args.seed, index, path))?;
    let remedy = if T::IS_DOUBLE { "" } else { "; try --f64" };
    ensure!(values.iter().all(|value| value.is_finite()), "the values overflow the float{remedy}");
    if let Some(sound) = sound {
        return sound.save(path, &values);
    }
    let rows = args.paths.filter(|_| extension != "png");
    let size = [timing.size].into_iter().chain(rows).collect();
    let shape = Shape { size, frames: None, channels: Channels::Real };
    output::save(path, &shape, &PictureArgs::default(), &values)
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
