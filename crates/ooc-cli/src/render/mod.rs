//! `ooc render`: a chain sampled on a grid.

mod layout;

use std::path::PathBuf;

use anyhow::{Result, bail};
use fractal_combinators::Real;
use fractal_combinators::prelude::*;

use self::layout::{Layout, LayoutArgs};
use crate::arguments;
use crate::bands::{Field, Window};
use crate::chain::{self, Chain, build_channels};
use crate::output::{self, Channels, PictureArgs, Sample, Shape};

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A chain in Lua, such as 'perlin:fbm{octaves=6}', or a .json recipe
    #[arg(value_name = "EXPR")]
    expression: String,
    /// The .png, .npy or .csv file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Each seed gives its own field, the same on every machine
    #[arg(long, value_name = "N", default_value_t = 0, allow_negative_numbers = true)]
    #[arg(value_parser = arguments::seed)]
    seed: u64,
    /// Compute in double precision
    #[arg(long)]
    f64: bool,
    #[command(flatten)]
    layout: LayoutArgs,
    #[command(flatten)]
    picture: PictureArgs,
}

const EXAMPLES: &str = "\
A chain starts from perlin, value, simplex, worley or cosine, or from a preset: clouds,
terrain, marble, wood_grain, water_ripples or smoke. Links follow after colons:

  ooc render 'simplex:ridged{octaves=7}:warp(perlin, 0.3)' -o peaks.png --palette slate-to-amber
  ooc render 'worley{output=\"f2\"}:tile{4, 4}' -o tile.png --size 256x256 --step 1/64
  ooc render clouds -o sky.png --frames 100 --loop";

pub(crate) fn execute(args: Args) -> Result<()> {
    output::check_destination(&args.output)?;
    let layout = Layout::new(&args.layout)?;
    if args.f64 { render::<f64>(&args, &layout) } else { render::<f32>(&args, &layout) }
}

fn render<T: Real + Sample>(args: &Args, layout: &Layout) -> Result<()> {
    let chain = Chain::read(&args.expression, layout.axes())?;
    let channels = match chain.recipe.components() {
        1 => Channels::Real,
        count => Channels::Vector(count),
    };
    let shape = Shape { size: layout.frame_size(), frames: layout.frames, channels };
    let samples = shape.samples()?;
    let sampler = match layout.axes() {
        1 => sampler::<T, 1>(&chain, layout, args.seed)?,
        2 => sampler::<T, 2>(&chain, layout, args.seed)?,
        3 => sampler::<T, 3>(&chain, layout, args.seed)?,
        _ => sampler::<T, 4>(&chain, layout, args.seed)?,
    };
    let fill = |channel: usize, window: &Window, out: &mut [T]| {
        sampler(channel, window, out)?;
        chain.check_functions()?;
        check_finite(window, out)
    };
    let field = Field { size: layout.size(), samples, channels: channels.count(), fill: &fill };
    let writer = field.writer(&args.output, &shape, &args.picture)?;
    chain::warn_of_strays();
    writer.finish()
}

/// Fills a window of one channel.
type Sampler<T> = Box<dyn Fn(usize, &Window, &mut [T]) -> Result<()> + Sync>;

fn sampler<T: Real, const D: usize>(
    chain: &Chain,
    layout: &Layout,
    seed: u64,
) -> Result<Sampler<T>> {
    let channels = build_channels::<T, D>(&chain.recipe, layout.looping)?;
    let grid = layout.grid::<T, D>()?;
    Ok(Box::new(move |channel, window, out| {
        let [offset, size] =
            [window.offset, window.size].map(|all| std::array::from_fn(|i| all[i]));
        Ok(channels[channel].fill(seed, &grid.window(offset, size), out)?)
    }))
}

fn check_finite<T: Real>(window: &Window, values: &[T]) -> Result<()> {
    // With no early exit, this vectorises.
    if values.iter().fold(true, |finite, value| finite & value.is_finite()) {
        return Ok(());
    }
    let at = values.iter().position(|value| !value.is_finite()).unwrap_or(0);
    let (value, [column, row, ..]) = (values[at].to_f64(), window.index_of(at));
    bail!("the chain gives {value} in column {column} of row {row}, but values must be finite")
}
