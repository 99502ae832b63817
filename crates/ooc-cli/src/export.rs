//! `ooc export`: a chain as a recipe, as Rust or as a shader.

use crate::args::export::{Args, Parameters, Seed};
use anyhow::{Result, bail, ensure};
use fractal_combinators::Real;
use noise_recipe::internals::record;
use noise_recipe::{Recipe, Shader};

use crate::chain::{Chain, Watchful, build_channels, check_choice};
use crate::console;
use crate::output::{self, AtomicFile};

const DEFAULT_DIMENSIONS: usize = 2;

pub(crate) fn execute(args: Args) -> Result<()> {
    let extension = output::extension(&args.output);
    let is_shader = match extension.as_str() {
        "wgsl" | "glsl" | "hlsl" => true,
        "json" | "rs" => false,
        _ => bail!(
            "cannot write {}: the name must end in .json, .rs, .wgsl, .glsl or .hlsl",
            args.output.display()
        ),
    };
    ensure!(!args.f64 || !is_shader, "a shader computes in f32, so --f64 cannot be met");
    for (option, is_ignored) in [
        ("--seed", args.seed.is_some() && !is_shader),
        ("--parameters", args.parameters.is_some() && !is_shader),
        ("--name", args.name.is_some() && !is_shader),
        ("--gradient", args.gradient && !is_shader),
        ("--f64", args.f64 && extension == "json"),
    ] {
        if is_ignored {
            console::warn(format_args!("{option} has no effect on a .{extension} file"));
        }
    }
    let dimensions = args.dimensions.or((extension != "json").then_some(DEFAULT_DIMENSIONS));
    let recipe = Chain::open(&args.expression, dimensions.unwrap_or(1), &args.recipe)?.recipe;
    let dimensions = args.dimensions.or(recipe.dimensions()).or(dimensions);
    recipe.check_is_data()?;
    if is_shader {
        check_choice(&recipe, dimensions.unwrap_or(DEFAULT_DIMENSIONS))?;
    }

    let text = match dimensions {
        Some(dimensions) if is_shader => {
            let shader = shader(&recipe, dimensions, &args)?;
            match extension.as_str() {
                "wgsl" => shader.wgsl(),
                "glsl" => shader.glsl(),
                _ => shader.hlsl()?,
            }
        }
        Some(dimensions) if extension == "rs" => {
            let check = if args.f64 { check::<f64> } else { check::<f32> };
            for output in recipe.each_output() {
                check(&output, output.dimensions().unwrap_or(dimensions))?;
            }
            recipe.rust_in(if args.f64 { "f64" } else { "f32" }, dimensions)
        }
        _ => json(&recipe, dimensions)?,
    };
    let mut file = AtomicFile::create(&args.output)?;
    file.write(text.as_bytes())?;
    file.commit()
}

fn shader(recipe: &Recipe, dimensions: usize, args: &Args) -> Result<Shader> {
    let record = [
        record::<Watchful, 1>,
        record::<Watchful, 2>,
        record::<Watchful, 3>,
        record::<Watchful, 4>,
    ];
    let seed = if let Some(Seed::Fixed(seed)) = args.seed { seed } else { 0 };
    let mut shader = record[dimensions - 1](recipe, seed)?;
    if let Some(name) = &args.name {
        shader = shader.name(name)?;
    }
    if args.gradient {
        shader = shader.with_gradient()?;
    }
    if args.seed == Some(Seed::Uniform) {
        shader = shader.with_uniform_seed()?;
    }
    if args.parameters == Some(Parameters::Uniform) {
        shader = shader.with_uniform_parameters()?;
    }
    for (parameter, reason) in shader.fixed_parameters() {
        console::warn(format_args!(
            "{} is fixed at {}, since {reason}",
            parameter.name(),
            parameter.value()
        ));
    }
    Ok(shader)
}

/// Only what can be read again, and built in some dimension, is written.
fn json(recipe: &Recipe, dimensions: Option<usize>) -> Result<String> {
    let text = recipe.to_json();
    Recipe::from_json(&text)?;
    for output in recipe.each_output() {
        let dimensions = output.dimensions().or(dimensions);
        let fits_another = || {
            dimensions.is_none()
                && [3, 4, 1].into_iter().any(|other| check::<f64>(&output, other).is_ok())
        };
        match check::<f64>(&output, dimensions.unwrap_or(DEFAULT_DIMENSIONS)) {
            Err(error) if !fits_another() => return Err(error),
            _ => {}
        }
    }
    Ok(text)
}

fn check<T: Real>(recipe: &Recipe, dimensions: usize) -> Result<()> {
    recipe.check_cost(dimensions)?;
    match dimensions {
        1 => build_channels::<T, 1>(recipe, None).map(drop),
        2 => build_channels::<T, 2>(recipe, None).map(drop),
        3 => build_channels::<T, 3>(recipe, None).map(drop),
        _ => build_channels::<T, 4>(recipe, None).map(drop),
    }
}
