//! The options of `ooc render`.

use std::path::PathBuf;

use super::PictureArgs;
use super::values::{self, ANY_INDEX, Size};

const MAX_FRAMES: i128 = 100_000;

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A chain in Lua, such as 'perlin:fbm{octaves=6}', or a .json recipe
    #[arg(value_name = "EXPR")]
    pub(crate) expression: String,
    /// The .png, .raw, .r16, .tif, .npy or .csv file to write
    #[arg(short = 'o', value_name = "FILE", required_unless_present = "named")]
    pub(super) file: Option<PathBuf>,
    /// That file, whichever option named it.
    #[arg(skip)]
    pub(crate) output: PathBuf,
    #[command(flatten)]
    pub(crate) recipe: super::RecipeArgs,
    /// Each seed gives its own field, the same on every machine
    #[arg(long, value_name = "N", default_value_t = 0, allow_negative_numbers = true)]
    #[arg(value_parser = values::seed)]
    pub(crate) seed: u64,
    /// Compute in single precision, even where that loses detail
    #[arg(long, conflicts_with = "f64")]
    pub(crate) f32: bool,
    /// Compute in double precision [default: only where single precision cannot hold the job]
    #[arg(long)]
    pub(crate) f64: bool,
    #[command(flatten)]
    pub(crate) layout: LayoutArgs,
    #[command(flatten)]
    pub(crate) picture: PictureArgs,
    #[command(flatten)]
    pub(crate) normals: NormalArgs,
}

const EXAMPLES: &str = "\
A chain starts from perlin, value, simplex, worley or cosine, or from a preset: clouds,
terrain, marble, wood_grain, water_ripples or smoke. Links follow after colons:

  ooc render 'simplex:ridged{octaves=7}:warp(perlin, 0.3)' -o peaks.png --palette slate-to-amber
  ooc render 'worley{output=\"f2\"}:tile{4, 4}' -o tile.png --size 256x256 --step 1/64
  ooc render terrain -o bumps.png --normals --green down
  ooc render clouds -o sky.png --frames 100 --loop";

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Sample i of an axis lies at origin + (start + i) * step")]
pub(crate) struct LayoutArgs {
    /// Samples along each axis
    #[arg(long, value_name = "N|WxH|WxHxD", default_value = "512x512", allow_hyphen_values = true)]
    #[arg(value_parser = values::size)]
    pub(crate) size: Size,
    /// The distance between samples; features are about 1 across
    #[arg(long, value_name = "S", default_value = "0.01", allow_hyphen_values = true)]
    #[arg(value_parser = values::non_zero)]
    pub(crate) step: f64,
    /// The position of index 0, one value per axis [default: zeros]
    #[arg(long, value_name = "X,Y", value_delimiter = ',', allow_hyphen_values = true)]
    #[arg(value_parser = values::number, action = clap::ArgAction::Set)]
    pub(crate) origin: Vec<f64>,
    /// The index of the first sample, one value per axis [default: zeros]
    #[arg(long, value_name = "I,J", value_delimiter = ',', allow_hyphen_values = true)]
    #[arg(value_parser = |word: &str| values::integer::<i64>(word, ANY_INDEX), action = clap::ArgAction::Set)]
    pub(crate) start: Vec<i64>,
    /// Write this many frames, with time as a further, last coordinate
    #[arg(long, value_name = "N", help_heading = "Animation", allow_negative_numbers = true)]
    #[arg(value_parser = |text: &str| values::integer::<u32>(text, 1..=MAX_FRAMES))]
    pub(crate) frames: Option<u32>,
    /// The time between frames [default: the step, or more if a loop would be short]
    #[arg(long, value_name = "S", help_heading = "Animation", requires = "frames")]
    #[arg(value_parser = values::positive, allow_hyphen_values = true)]
    pub(crate) time_step: Option<f64>,
    /// Lead the last frame smoothly into the first
    #[arg(long = "loop", help_heading = "Animation", requires = "frames")]
    pub(crate) looping: bool,
    /// Loop, in this way [default: fade]
    #[arg(long, value_name = "WAY", help_heading = "Animation", requires = "frames")]
    #[arg(ignore_case = true)]
    pub(crate) loop_by: Option<LoopBy>,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Normal maps")]
pub(crate) struct NormalArgs {
    /// Take the values as heights, and write the surface's unit normals: red points right, blue outwards
    #[arg(long, conflicts_with_all = ["palette", "bands", "range"])]
    pub(crate) normals: bool,
    /// Which way green points in the picture
    #[arg(
        long,
        value_name = "WAY",
        default_value = "up",
        requires = "normals",
        ignore_case = true
    )]
    pub(crate) green: Green,
    /// The factor on the heights; at 1 they have the unit of --step
    #[arg(long, value_name = "S", default_value = "1", requires = "normals")]
    #[arg(value_parser = values::non_zero, allow_hyphen_values = true)]
    pub(crate) strength: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Green {
    /// As in OpenGL, glTF, Unity, Godot and Blender
    #[value(alias = "opengl")]
    Up,
    /// As in DirectX and Unreal
    #[value(alias = "directx")]
    Down,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum LoopBy {
    /// Fade the end into the beginning; for any chain
    Fade,
    /// Wrap the lattices; for perlin, value and worley
    Tile,
    /// Go round a circle, in one more dimension
    Circle,
}
