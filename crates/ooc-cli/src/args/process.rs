//! The options of `ooc process`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::values::{self, MAX_VALUES_IN_MEMORY};

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES, subcommand_value_name = "PROCESS", subcommand_help_heading = "Processes")]
#[command(disable_help_subcommand = true, next_help_heading = "For every process")]
pub(crate) struct Args {
    #[command(subcommand)]
    pub(crate) kind: Kind,
    /// The .npy, .csv, .wav or .png file to write
    #[arg(short, long, value_name = "FILE", global = true)]
    pub(crate) output: Option<PathBuf>,
    /// Samples in a path [default: 1024, or 5 seconds of sound]
    #[arg(long, value_name = "N", global = true, value_parser = count, allow_negative_numbers = true)]
    pub(crate) size: Option<usize>,
    /// The time that a path covers, in place of its size
    #[arg(long, value_name = "T", global = true, conflicts_with = "size", alias = "seconds")]
    #[arg(value_parser = values::positive, allow_hyphen_values = true)]
    pub(crate) duration: Option<f64>,
    /// The time between samples [default: 1, or 1/48000 for sound]
    #[arg(long, value_name = "DT", global = true)]
    #[arg(value_parser = values::positive, allow_hyphen_values = true)]
    pub(crate) step: Option<f64>,
    /// Samples in a unit of time, in place of the step
    #[arg(long, value_name = "HZ", global = true, conflicts_with = "step")]
    #[arg(value_parser = values::positive, allow_hyphen_values = true)]
    pub(crate) rate: Option<f64>,
    /// Independent paths: the rows of an array or table, or the channels of a sound
    #[arg(long, value_name = "N", global = true, value_parser = count, allow_negative_numbers = true)]
    pub(crate) paths: Option<usize>,
    /// Each seed gives its own paths, the same on every machine
    #[arg(
        long,
        value_name = "N",
        global = true,
        default_value_t = 0,
        allow_negative_numbers = true
    )]
    #[arg(value_parser = values::seed)]
    pub(crate) seed: u64,
    /// Compute in double precision [default: only if single cannot hold the values]
    #[arg(long, global = true)]
    pub(crate) f64: bool,
    /// Compute in single precision, even if it cannot hold the values
    #[arg(long, global = true)]
    pub(crate) f32: bool,
    /// Bits in a sample of sound; 32 are floats, which are never clipped [default: 16]
    #[arg(long, global = true)]
    #[arg(value_parser = PossibleValuesParser::new(["16", "24", "32"]).try_map(|bits| bits.parse::<u8>()))]
    pub(crate) bits: Option<u8>,
}

const EXAMPLES: &str = "\
Examples:
  ooc process pink -o pink.wav --duration 10 --rms 0.1
  ooc process fbm --hurst 0.8 -o walks.npy --size 4097 --step 1/4096 --paths 100
  ooc process ou --tau 20 --mean 15 -o temperature.csv";

fn count(text: &str) -> Result<usize, String> {
    values::integer(text, 1..=MAX_VALUES_IN_MEMORY.into())
}

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Kind {
    /// Noise with a flat density
    White(Colour),
    /// Noise whose density goes as 1/f
    Pink(Colour),
    /// Noise whose density goes as 1/f²
    Brown(Colour),
    /// Noise whose density goes as f
    Blue(Colour),
    /// Noise whose density goes as f²
    Violet(Colour),
    /// Noise whose density goes as 1/f^alpha
    #[command(alias = "colored")]
    Coloured {
        /// The exponent, from -2 to 2.5
        #[arg(long, value_parser = values::number, allow_hyphen_values = true)]
        alpha: f64,
        #[command(flatten)]
        colour: Colour,
    },
    /// An Ornstein-Uhlenbeck drift, which starts in its stationary state
    Ou {
        /// The time in which it returns to its mean
        #[arg(long, value_name = "T", value_parser = values::positive, allow_hyphen_values = true)]
        tau: f64,
        #[command(flatten)]
        reverting: Reverting,
    },
    /// Brownian motion from 0; a smaller step refines the same path
    Wiener(Spread),
    /// Fractional Gaussian noise
    Fgn(Fractional),
    /// Fractional Brownian motion from 0
    Fbm(Fractional),
    /// A Brownian path that is tied at both ends, or with --tau an Ornstein-Uhlenbeck one
    #[command(mut_arg("mean", |mean| mean.requires("tau")))]
    Bridge {
        /// The first value
        #[arg(long, value_name = "X", default_value = "0")]
        #[arg(value_parser = values::number, allow_hyphen_values = true)]
        from: f64,
        /// The last value
        #[arg(long, value_name = "X", default_value = "0")]
        #[arg(value_parser = values::number, allow_hyphen_values = true)]
        to: f64,
        /// The time in which it returns to its mean
        #[arg(long, value_name = "T", value_parser = values::positive, allow_hyphen_values = true)]
        tau: Option<f64>,
        #[command(flatten)]
        reverting: Reverting,
    },
}

#[derive(Debug, clap::Args)]
pub(crate) struct Colour {
    /// The standard deviation of the samples [default: 1, or 0.1 for sound]
    #[arg(long, value_name = "LEVEL", value_parser = values::number, allow_hyphen_values = true)]
    pub(crate) rms: Option<f64>,
    /// The frequency below which the density levels off [default: one cycle a path, or 4 Hz for sound]
    #[arg(long, value_name = "F", value_parser = values::positive, allow_hyphen_values = true)]
    pub(crate) f_min: Option<f64>,
}

#[derive(Debug, clap::Args)]
pub(crate) struct Spread {
    /// The standard deviation after one unit of time, or in the long run if it returns to a mean
    #[arg(long, value_name = "S", default_value = "1")]
    #[arg(value_parser = values::number, allow_hyphen_values = true)]
    pub(crate) sigma: f64,
}

#[derive(Debug, clap::Args)]
pub(crate) struct Reverting {
    /// The value that it returns to [default: 0]
    #[arg(long, value_name = "X", value_parser = values::number, allow_hyphen_values = true)]
    pub(crate) mean: Option<f64>,
    #[command(flatten)]
    pub(crate) spread: Spread,
}

#[derive(Debug, clap::Args)]
pub(crate) struct Fractional {
    /// The Hurst exponent, between 0 and 1; above 0.5, trends persist
    #[arg(long, value_name = "H", value_parser = values::number, allow_hyphen_values = true)]
    pub(crate) hurst: f64,
    #[command(flatten)]
    pub(crate) spread: Spread,
}
