//! The options of `ooc export`.

use std::path::PathBuf;

use super::values;

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A chain in Lua, as for `render`, or a .json recipe
    #[arg(value_name = "EXPR")]
    pub(crate) expression: String,
    /// The .json, .rs, .wgsl, .glsl or .hlsl file to write
    #[arg(short = 'o', value_name = "FILE", required_unless_present = "named")]
    pub(super) file: Option<PathBuf>,
    /// That file, whichever option named it.
    #[arg(skip)]
    pub(crate) output: PathBuf,
    #[command(flatten)]
    pub(crate) recipe: super::RecipeArgs,
    /// The axes of a point [default: those of the output, or 2; a recipe serves any]
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    #[arg(value_parser = |text: &str| values::integer::<usize>(text, 1..=4))]
    pub(crate) dimensions: Option<usize>,
    /// For a shader: the seed that it is made for, or `uniform` to make that an argument [default: 0]
    #[arg(long, value_name = "N|uniform", value_parser = seed, allow_negative_numbers = true)]
    pub(crate) seed: Option<Seed>,
    /// For a shader: how it takes the recipe's parameters [default: fixed]
    #[arg(long, value_name = "WAY", ignore_case = true)]
    pub(crate) parameters: Option<Parameters>,
    /// For a shader: the name of its function [default: noise]
    #[arg(long)]
    pub(crate) name: Option<String>,
    /// For a shader: add a function for the gradient, whose name ends in _gradient
    #[arg(long)]
    pub(crate) gradient: bool,
    /// For Rust: compute in double precision
    #[arg(long)]
    pub(crate) f64: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Seed {
    Fixed(u64),
    Uniform,
}

fn seed(text: &str) -> Result<Seed, String> {
    if text.eq_ignore_ascii_case("uniform") {
        return Ok(Seed::Uniform);
    }
    values::seed(text).map(Seed::Fixed).map_err(|cause| format!("{cause}, or `uniform`"))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Parameters {
    /// As constants
    Fixed,
    /// As an argument, but for those that change the shader's form
    Uniform,
}

const EXAMPLES: &str = "\
Examples:
  ooc export 'simplex:ridged():warp(perlin, 0.3)' -o peaks.json
  ooc export peaks.json -o peaks.wgsl --seed 7 --dimensions 3 --gradient
  ooc export peaks.json -o peaks.hlsl --seed uniform
  ooc export peaks.json -o peaks.rs";
