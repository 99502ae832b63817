//! The options of `ooc field`.

use std::path::PathBuf;

use clap::{Args as _, Command, FromArgMatches};

use super::values::{self, ANY_INDEX, Size};
use super::{PictureArgs, spectrum};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Model {
    /// Rough: the correlation is exp(-h), where h is the distance over the length
    Exponential,
    /// Smooth: the correlation is exp(-h²/2)
    Gaussian,
    /// Between those, as --nu says
    Matern,
    /// Rough, and uncorrelated from one length on: 1 - 1.5h + 0.5h³
    Spherical,
    /// Your own --density over a --band, or a --table
    Spectrum,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Method {
    /// A sum of plane waves, of which any window can be made alone
    Waves,
    /// Exactly, by a Fourier transform of a larger grid
    Padded,
    /// Exactly, on a grid that wraps round and so tiles
    Periodic,
}

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[arg(ignore_case = true)]
    pub(crate) model: Model,
    /// The .png, .raw, .r16, .tif, .npy or .csv file to write
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: PathBuf,
    /// Each seed gives its own field, the same on every machine
    #[arg(long, value_name = "N", default_value_t = 0, allow_negative_numbers = true)]
    #[arg(value_parser = values::seed)]
    pub(crate) seed: u64,
    /// Compute in double precision [default: only where single precision cannot hold the field]
    #[arg(long)]
    pub(crate) f64: bool,
    /// Compute in single precision, even where that cannot hold the field
    #[arg(long, conflicts_with = "f64")]
    pub(crate) f32: bool,
    #[command(flatten)]
    pub(crate) law: LawArgs,
    #[command(flatten)]
    pub(crate) grid: GridArgs,
    #[command(flatten)]
    pub(crate) picture: PictureArgs,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "The model")]
pub(crate) struct LawArgs {
    /// The correlation length [default: 20]
    #[arg(long, value_name = "L", value_parser = values::positive, allow_hyphen_values = true)]
    pub(crate) length: Option<f64>,
    /// The smoothness of a Matérn field, from 0.01 to 1000 [default: 1.5]
    #[arg(long, value_parser = values::number, allow_hyphen_values = true)]
    pub(crate) nu: Option<f64>,
    /// The variance [default: 1, or the integral of your density]
    #[arg(long, value_name = "V", value_parser = values::number, allow_hyphen_values = true)]
    pub(crate) variance: Option<f64>,
    /// A further variance, of which each sample has its own draw [default: 0]
    #[arg(long, value_name = "V", value_parser = values::number, allow_hyphen_values = true)]
    pub(crate) nugget: Option<f64>,
    /// The mean [default: 0]
    #[arg(long, value_name = "M", value_parser = values::number, allow_hyphen_values = true)]
    pub(crate) mean: Option<f64>,
    /// A factor on the length for each axis
    #[arg(long, value_name = "X,Y", value_delimiter = ',', allow_hyphen_values = true)]
    #[arg(value_parser = values::positive, action = clap::ArgAction::Set)]
    pub(crate) stretch: Vec<f64>,
    /// Turn the stretched field from x towards y, in radians
    #[arg(long, value_name = "A", value_parser = values::number, allow_hyphen_values = true)]
    pub(crate) angle: Option<f64>,
    /// A two-sided density in the frequency f, as Lua, such as 'f^-3'
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    pub(crate) density: Option<String>,
    /// The frequencies that have that density [default: one cycle a grid to half a cycle a step]
    #[arg(long, value_name = "LOW,HIGH", value_parser = values::interval, allow_hyphen_values = true)]
    pub(crate) band: Option<[f64; 2]>,
    /// In place of those, a CSV table of rising frequencies and their densities, straight between its rows
    #[arg(long, value_name = "FILE", conflicts_with_all = ["density", "band"])]
    pub(crate) table: Option<PathBuf>,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "The grid")]
pub(crate) struct GridArgs {
    /// Samples along each axis
    #[arg(long, value_name = "N|WxH|WxHxD", default_value = "512x512", allow_hyphen_values = true)]
    #[arg(value_parser = values::size)]
    pub(crate) size: Size,
    /// The distance between samples
    #[arg(long, value_name = "S", default_value = "1", allow_hyphen_values = true)]
    #[arg(value_parser = values::positive)]
    pub(crate) step: f64,
    /// How the field is drawn; each way gives its own field [default: waves, or padded where they cannot
    /// hold the spectrum]
    #[arg(long, ignore_case = true)]
    pub(crate) method: Option<Method>,
    /// The number of waves [default: 1000]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = |text: &str| values::integer::<usize>(text, 1..=65_536))]
    pub(crate) waves: Option<usize>,
    /// For waves, the index of the first sample on each axis [default: zeros]
    #[arg(long, value_name = "I,J", value_delimiter = ',', allow_hyphen_values = true)]
    #[arg(value_parser = |word: &str| values::integer::<i64>(word, ANY_INDEX), action = clap::ArgAction::Set)]
    pub(crate) start: Vec<i64>,
    /// For an exact method, how far a covariance may be off, as a share of the variance [default: 1e-10
    /// where possible, or for a spectrum 0.05]
    #[arg(long, value_name = "SHARE", value_parser = values::number, allow_hyphen_values = true)]
    pub(crate) tolerance: Option<f64>,
}

/// A `--table` is read as `ooc spectrum` reads one by default.
pub(crate) fn table_options() -> spectrum::Args {
    let matches = spectrum::Args::augment_args(Command::new("")).get_matches_from(["", "FILE"]);
    spectrum::Args::from_arg_matches(&matches).expect("only the file is required")
}

const EXAMPLES: &str = "\
Examples:
  ooc field matern --length 30 --nu 0.8 -o soil.png --palette viridis
  ooc field exponential --stretch 4,1 --angle 0.5 --method padded -o layers.npy
  ooc field spectrum --density 'f^-3' --variance 1 --method periodic -o clouds.png";
