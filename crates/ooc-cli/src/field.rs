//! `ooc field`: a Gaussian random field from a covariance model.

mod precision;

use std::array::from_fn;

use crate::args::field::{Args, GridArgs, LawArgs, Method, Model};
use crate::args::values::MAX_VALUES_IN_MEMORY;
use anyhow::{Context, Result, bail, ensure};
use stochastic::{Embedding, GaussianField, Real};

use crate::bands::{Field, Window};
use crate::output::{self, Channels, Sample, Shape};
use crate::resources;
use crate::{console, input, lua};

pub(crate) fn execute(args: Args) -> Result<()> {
    output::check_destination(&args.output)?;
    check_options(&args)?;
    match args.grid.size.0.len() {
        1 => write::<1>(&args),
        2 => write::<2>(&args),
        _ => write::<3>(&args),
    }
}

/// Refuses an option that would otherwise be ignored.
fn check_options(Args { model, law, grid, .. }: &Args) -> Result<()> {
    let (is_own, by_waves, axes) = (
        *model == Model::Spectrum,
        grid.method.is_none_or(|method| method == Method::Waves),
        grid.size.0.len(),
    );
    for (option, is_given, applies, wanted) in [
        ("--nu", law.nu.is_some(), *model == Model::Matern, "the model matern"),
        ("--length", law.length.is_some(), !is_own, "a model other than spectrum"),
        ("--density", law.density.is_some(), is_own, "the model spectrum"),
        ("--table", law.table.is_some(), is_own, "the model spectrum"),
        ("--band", law.band.is_some(), is_own, "the model spectrum"),
        ("--angle", law.angle.is_some(), axes > 1, "a size of two or three axes"),
        ("--angle", law.angle.is_some(), !law.stretch.is_empty(), "a --stretch to turn"),
        ("--stretch", !law.stretch.is_empty(), law.stretch.len() == axes, "one value per axis"),
        ("--waves", grid.waves.is_some(), by_waves, "--method waves"),
        ("--start", !grid.start.is_empty(), by_waves, "--method waves"),
        ("--start", !grid.start.is_empty(), grid.start.len() == axes, "one value per axis"),
        (
            "--start",
            !grid.start.is_empty(),
            !is_own || law.band.is_some() || law.table.is_some(),
            "a --band, the same for each window",
        ),
        ("--tolerance", grid.tolerance.is_some(), !by_waves, "--method padded or periodic"),
    ] {
        ensure!(applies || !is_given, "{option} needs {wanted}");
    }
    Ok(())
}

fn write<const D: usize>(args: &Args) -> Result<()> {
    let (field, grid) = (law::<D>(args)?, &args.grid);
    let shape = Shape { size: grid.size.0.clone(), frames: None, channels: Channels::Real };
    let method = method(grid, &field, shape.samples()?)?;
    let shortfall =
        if args.f64 { None } else { precision::shortfall(args, &field, method, farthest(grid))? };
    let write = match shortfall {
        None if args.f64 => write_in::<f64, D>,
        None => write_in::<f32, D>,
        Some(cause) if args.f32 => {
            console::warn(format_args!("in f32, {cause}; try --f64"));
            write_in::<f32, D>
        }
        Some(cause) => {
            console::note(format_args!(
                "note: in f32, {cause}, so the field is computed in f64; --f32 insists"
            ));
            write_in::<f64, D>
        }
    };
    write(args, &field, method, &shape)
}

/// Unless the user has chosen, waves wherever they can stand for the field.
fn method<const D: usize>(
    grid: &GridArgs,
    field: &GaussianField<D>,
    samples: u64,
) -> Result<Method> {
    const CAUSE: &str =
        "on this grid, the spectrum of 1000 waves would be a comb of lines or lack fine detail";
    if let Some(method) = grid.method {
        return Ok(method);
    }
    if grid.waves.is_some() || field.waves_suit(from_fn(|axis| grid.size.0[axis]), [grid.step; D]) {
        return Ok(Method::Waves);
    }
    ensure!(
        grid.start.is_empty() && samples <= MAX_VALUES_IN_MEMORY,
        "{CAUSE}; --method padded draws it whole, with no --start and at most {MAX_VALUES_IN_MEMORY} \
         samples. To accept waves, give --method waves or more --waves"
    );
    console::note(format_args!(
        "note: drawing by --method padded, since {CAUSE}; for windows that join, give --method waves"
    ));
    Ok(Method::Padded)
}

fn coordinate(GridArgs { start, step, .. }: &GridArgs, axis: usize, index: usize) -> f64 {
    (start.get(axis).map_or(0.0, |&first| first as f64) + index as f64) * step
}

/// How far the grid reaches from the origin along each axis.
fn farthest<const D: usize>(grid: &GridArgs) -> [f64; D] {
    from_fn(|axis| {
        let [first, last] = [0, grid.size.0[axis] - 1].map(|index| coordinate(grid, axis, index));
        first.abs().max(last.abs())
    })
}

fn write_in<T: Real + Sample, const D: usize>(
    args: &Args,
    field: &GaussianField<D>,
    method: Method,
    shape: &Shape,
) -> Result<()> {
    let (GridArgs { size, step, .. }, samples) = (&args.grid, shape.samples()?);
    let embedding = match method {
        Method::Waves => return write_waves::<T, D>(args, field, shape),
        Method::Padded => Embedding::padded(),
        Method::Periodic => Embedding::periodic(),
    };
    ensure!(
        samples <= MAX_VALUES_IN_MEMORY,
        "the size comes to {samples} samples, but an exact method holds at most {MAX_VALUES_IN_MEMORY}; \
         waves have no such limit"
    );
    let embedding = args.grid.tolerance.map_or(embedding, |share| embedding.tolerance(share));
    let plan = field.on_grid::<T>(from_fn(|axis| size.0[axis]), [*step; D], embedding)?;
    if plan.folded() > 0.02 {
        console::note(format_args!(
            "note: {:.0}% of the variance lies beyond half a cycle a step, and appears as aliases",
            100.0 * plan.folded()
        ));
    }
    let mut values = resources::zeroed(samples as usize)?;
    plan.fill(args.seed, &mut values)?;
    output::save(&args.output, shape, &args.picture, &values)
}

fn write_waves<T: Real + Sample, const D: usize>(
    args: &Args,
    field: &GaussianField<D>,
    shape: &Shape,
) -> Result<()> {
    let waves = field.waves_of::<T>(args.grid.waves.unwrap_or(1000), args.seed)?;
    let waves = if args.f32 { waves.unwidened() } else { waves };
    check_phases(&waves, farthest(&args.grid))?;

    let fill = |_: usize, window: &Window, out: &mut [T]| {
        let axes: [Vec<T>; D] = from_fn(|axis| {
            let indices = window.offset[axis]..window.offset[axis] + window.size[axis];
            indices.map(|index| T::from_f64(coordinate(&args.grid, axis, index))).collect()
        });
        Ok(waves.fill(axes.each_ref().map(Vec::as_slice), T::ZERO, out)?)
    };
    let size = from_fn(|axis| shape.size.get(axis).copied().unwrap_or(1));
    Field { size, samples: shape.samples()?, channels: 1, fill: &fill }
        .writer(&args.output, shape, &args.picture)?
        .finish()
}

/// Refuses coordinates at which the phases overflow, or in `f64` are mostly rounding.
fn check_phases<T: Real, const D: usize>(
    waves: &stochastic::PlaneWaves<T, D>,
    farthest: [f64; D],
) -> Result<()> {
    let (mut lost, mut total) = (0.0, 0.0);
    for wave in waves.waves() {
        let phase: f64 = (0..D).map(|a| wave.wavevector[a].to_f64().abs() * farthest[a]).sum();
        let fits =
            T::from_f64(phase).is_finite() && farthest.iter().all(|&x| T::from_f64(x).is_finite());
        ensure!(fits, "--start and --step give coordinates too large for the float");
        let power = wave.weight.to_f64().powi(2);
        total += power;
        lost += if T::IS_DOUBLE && phase * f64::EPSILON > 1.0 { power } else { 0.0 };
    }
    ensure!(
        lost <= 0.02 * total,
        "--start and --step give coordinates too large for the float: even f64 loses the detail there"
    );
    Ok(())
}

fn law<const D: usize>(args: &Args) -> Result<GaussianField<D>> {
    let LawArgs { length, nu, variance, nugget, mean, ref stretch, angle, .. } = args.law;
    let length = length.unwrap_or(20.0);
    let mut field = match args.model {
        Model::Exponential => GaussianField::exponential(length)?,
        Model::Gaussian => GaussianField::gaussian(length)?,
        Model::Matern => GaussianField::matern(length, nu.unwrap_or(1.5))?,
        Model::Spherical => GaussianField::spherical(length)?,
        Model::Spectrum => own_spectrum(args)?,
    };
    if let Some(variance) = variance {
        field = field.variance(variance)?;
    }
    field = field.nugget(nugget.unwrap_or(0.0))?.mean(mean.unwrap_or(0.0))?;
    if !stretch.is_empty() {
        field = field.stretch(from_fn(|axis| stretch[axis]))?;
    }
    Ok(angle.map_or(Ok(field.clone()), |angle| field.rotate(angle))?)
}

fn own_spectrum<const D: usize>(Args { law, grid, .. }: &Args) -> Result<GaussianField<D>> {
    if let Some(path) = &law.table {
        let [frequencies, densities] = input::open(path, input::table::pairs::read)?;
        let field = GaussianField::from_table(&frequencies, &densities);
        return field.with_context(|| format!("in {}", path.display()));
    }
    let Some(source) = &law.density else {
        bail!("the model spectrum needs a --density, such as 'f^-3', or a --table")
    };
    let longest = grid.size.0.iter().fold(4, |longest, &side| side.max(longest)) as f64;
    let band = law.band.unwrap_or([1.0 / (longest * grid.step), 0.5 / grid.step]);
    let (density, mut fault) = (lua::density(source).context("in --density")?, None);
    let field = GaussianField::from_spectrum(band, |frequency| {
        density(frequency).map_err(|error| fault = Some(error)).unwrap_or(f64::NAN)
    });
    fault.map_or(Ok(()), Err).context("in --density")?;
    Ok(field?)
}
