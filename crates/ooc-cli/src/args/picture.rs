//! The options of every command that can write a picture.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use fractal_combinators::Ramp;

use super::{palette, values};

/// How values become colours. RAW takes only the range. Other formats hold the values themselves, and ignore these.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Pictures")]
pub(crate) struct PictureArgs {
    /// Bits per channel [default: 8, or 16 in RAW]
    #[arg(long = "bits", value_name = "BITS")]
    #[arg(value_parser = PossibleValuesParser::new(["8", "16"]).map(|bits| bits == "16"))]
    pub(crate) sixteen_bits: Option<bool>,
    /// grey, slate-to-amber, hue, viridis, magma, or a list such as '#102040,#ffffff'
    #[arg(long, value_parser = palette::parse)]
    pub(crate) palette: Option<Ramp<'static>>,
    /// Cut the palette into this many bands of flat colour
    #[arg(long, value_name = "N", value_parser = |text: &str| values::integer::<u32>(text, 2..=256))]
    pub(crate) bands: Option<u32>,
    /// The values at the palette's ends [default: the least and the greatest]
    #[arg(long, value_name = "LOW,HIGH", allow_hyphen_values = true)]
    #[arg(value_parser = values::interval)]
    pub(crate) range: Option<[f64; 2]>,
}
