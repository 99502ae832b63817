//! `ooc render`: a chain sampled on a grid.

mod layout;
mod normals;
mod precision;

use crate::args::render::Args;
use anyhow::{Result, bail, ensure};
use fractal_combinators::Real;
use fractal_combinators::prelude::*;
use noise_recipe::Recipe;
use noise_recipe::internals::Link;

use self::layout::Layout;
use crate::bands::{Bands, CACHED_WINDOW, DEEP_WINDOW, Field, FillAll, Window};
use crate::chain::{self, Chain, build_channels};
use crate::console;
use crate::output::{self, Channels, Sample, Shape};

pub(crate) fn execute(args: Args) -> Result<()> {
    output::check_destination(&args.output)?;
    let layout = Layout::new(&args.layout)?;
    let mut chain = Chain::read(&args.expression, layout.axes(), &args.recipe)?;
    if layout.frames.is_some() && layout.axes() == 3 {
        chain.recipe = chain.recipe.animated()?;
    }
    let (single, double) = (
        || sampler::<f32>(&chain.recipe, &layout, args.seed),
        || sampler::<f64>(&chain.recipe, &layout, args.seed),
    );
    if args.f32 {
        return render(&args, &layout, &chain, single()?);
    }
    let double = double()?;
    let sample = |part: &Recipe| sampler::<f64>(part, &layout, args.seed).ok();
    if let Some(link) = precision::lost_in(&chain.recipe, &double, &layout, &sample) {
        let cause = format!("even f64 loses the detail in rounding at {link}, so samples coincide");
        ensure!(args.f64, "{cause}; take a smaller offset there, or insist with --f64");
        console::warn(cause);
    } else if !args.f64 {
        ensure!(
            !layout.is_coarse::<f64>(),
            "even f64 loses the step in rounding, so samples coincide; move --origin and --start nearer to 0, or insist with --f64"
        );
        let holds = |single: &Sampler<f32>| {
            !layout.is_coarse::<f32>()
                && precision::holds(single, &double, layout.size(), chain.recipe.components())
        };
        if let Some(single) = single().ok().filter(holds) {
            drop(double);
            return render(&args, &layout, &chain, single);
        }
        console::note("note: f32 cannot hold this job, so it is computed in f64; --f32 insists");
    }
    render(&args, &layout, &chain, double)
}

fn render<T: Real + Sample>(
    args: &Args,
    layout: &Layout,
    chain: &Chain,
    sampler: Sampler<T>,
) -> Result<()> {
    let remedy = if T::IS_DOUBLE { "" } else { "; try --f64" };
    if layout.is_coarse::<T>() {
        console::warn(format_args!("the step is lost in rounding, so samples coincide{remedy}"));
    }
    let (size, mut picture) = (layout.size(), args.picture.clone());
    let channels = match chain.recipe.components() {
        _ if args.normals.normals => Channels::Vector(3),
        1 => Channels::Real,
        count => Channels::Vector(count),
    };
    let shape = Shape { size: layout.frame_size(), frames: layout.frames, channels };
    let (samples, channels) = (shape.samples()?, channels.count());
    let field = Field { size, samples, channels, fill: &*sampler };
    let values: Box<FillAll<'_, T>> = if args.normals.normals {
        picture.range = Some([-1.0, 1.0]);
        normals::sampler(&chain.recipe, layout, args)?
    } else {
        Box::new(|window, out| field.fill_window(window, out))
    };
    let fill = &|window: &Window, out: &mut [T]| {
        values(window, out)?;
        chain.check_functions()?;
        check_finite(window, channels, out)
    };
    let is_deep =
        layout.axes() > 2 && chain.recipe.find(&[Link::Extrude, Link::Interpolated]).is_some();
    let window = if is_deep { DEEP_WINDOW } else { CACHED_WINDOW };
    let bands = Bands { size, samples, channels, window, fill };
    let writer = bands.writer(&args.output, &shape, &picture)?;
    chain::warn_of_strays();
    writer.finish()
}

/// Fills a window of one channel.
type Sampler<T> = Box<dyn Fn(usize, &Window, &mut [T]) -> Result<()> + Sync>;

fn sampler<T: Real>(recipe: &Recipe, layout: &Layout, seed: u64) -> Result<Sampler<T>> {
    match layout.axes() {
        1 => sampler_in::<T, 1>(recipe, layout, seed),
        2 => sampler_in::<T, 2>(recipe, layout, seed),
        3 => sampler_in::<T, 3>(recipe, layout, seed),
        _ => sampler_in::<T, 4>(recipe, layout, seed),
    }
}

fn sampler_in<T: Real, const D: usize>(
    recipe: &Recipe,
    layout: &Layout,
    seed: u64,
) -> Result<Sampler<T>> {
    let channels = build_channels::<T, D>(recipe, layout.looping)?;
    let grid = layout.grid::<T, D>()?;
    Ok(Box::new(move |channel, window, out| {
        let [offset, size] =
            [window.offset, window.size].map(|all| std::array::from_fn(|i| all[i]));
        Ok(channels[channel].fill(seed, &grid.window(offset, size), out)?)
    }))
}

fn check_finite<T: Real>(window: &Window, channels: usize, values: &[T]) -> Result<()> {
    // With no early exit, this vectorises.
    let is_finite = noise_math::vectorize(
        #[inline(always)]
        || values.iter().fold(true, |finite, value| finite & value.is_finite()),
    );
    if is_finite {
        return Ok(());
    }
    let at = values.iter().position(|value| !value.is_finite()).unwrap_or(0);
    let (value, [column, row, ..]) = (values[at].to_f64(), window.index_of(at / channels));
    let remedy = if T::IS_DOUBLE { "" } else { "; if they are only too large for f32, try --f64" };
    bail!(
        "the chain gives {value} in column {column} of row {row}, but values must be finite{remedy}"
    )
}
