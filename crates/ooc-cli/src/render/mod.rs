//! `ooc render`: a chain sampled on a grid.

mod layout;

use anyhow::{Result, bail};
use fractal_combinators::Real;
use fractal_combinators::prelude::*;
use ooc_front::args::render::Args;

use self::layout::Layout;
use crate::bands::{Field, Window};
use crate::chain::{self, Chain, build_channels};
use crate::output::{self, Channels, Sample, Shape};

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
