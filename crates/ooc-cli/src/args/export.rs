//! The options of `ooc export`.

use std::path::PathBuf;

use super::values;

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A chain in Lua, as for `render`, or a .json recipe
    #[arg(value_name = "EXPR")]
    pub(crate) expression: String,
    /// The .json, .rs, .wgsl or .glsl file to write
    #[arg(short = 'o', value_name = "FILE", required_unless_present = "named")]
    pub(super) file: Option<PathBuf>,
    /// That file, whichever option named it.
    #[arg(skip)]
    pub(crate) output: PathBuf,
    #[command(flatten)]
    pub(crate) recipe: super::RecipeArgs,
    /// The axes of a point [default: 2; a recipe serves any]
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    #[arg(value_parser = |text: &str| values::integer::<usize>(text, 1..=4))]
    pub(crate) dimensions: Option<usize>,
    /// For a shader: the seed that it is made for [default: 0]
    #[arg(long, value_name = "N", value_parser = values::seed, allow_negative_numbers = true)]
    pub(crate) seed: Option<u64>,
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

const EXAMPLES: &str = "\
Examples:
  ooc export 'simplex:ridged():warp(perlin, 0.3)' -o peaks.json
  ooc export peaks.json -o peaks.wgsl --seed 7 --dimensions 3 --gradient
  ooc export peaks.json -o peaks.rs";
