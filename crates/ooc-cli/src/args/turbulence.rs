//! The options of `ooc turbulence`.

use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use stochastic::{BlurredTurbulence, TurbulenceMode};

use super::PictureArgs;
use super::values::{self, Size};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Any that are left out or empty keep their defaults
    #[arg(value_name = "RADIUS,OCTAVES,DECAY,DIFFERENCE,MODE", default_value = "32,6,3,0,0")]
    #[arg(value_parser = settings, allow_hyphen_values = true)]
    pub(crate) settings: BlurredTurbulence,
    /// The .png, .raw, .r16, .tif, .npy or .csv file to write; values span 0 to 255
    #[arg(short, long, value_name = "FILE")]
    pub(crate) output: PathBuf,
    /// Samples along each axis [default: the input's size, or 512x512]
    #[arg(long, value_name = "WxH", value_parser = values::size, allow_hyphen_values = true)]
    pub(crate) size: Option<Size>,
    /// Each seed gives its own picture, the same on every machine
    #[arg(long, value_name = "N", default_value_t = 0, allow_negative_numbers = true)]
    #[arg(value_parser = values::seed)]
    pub(crate) seed: u64,
    /// A PNG, JPEG or TIFF that gives the size and channels, and that a non-zero DIFFERENCE subtracts
    #[arg(long, value_name = "IMAGE")]
    pub(crate) input: Option<PathBuf>,
    /// Grey, grey and alpha, RGB or RGBA, each with its own noise
    #[arg(long, value_name = "N", default_value_t = 1, conflicts_with = "input")]
    #[arg(value_parser = |text: &str| values::integer::<u8>(text, 1..=4))]
    pub(crate) channels: u8,
    #[command(flatten)]
    pub(crate) picture: PictureArgs,
}

fn settings(text: &str) -> Result<BlurredTurbulence> {
    const NAMES: [&str; 5] = ["radius", "octaves", "decay", "difference", "mode"];
    ensure!(text.split(',').count() <= NAMES.len(), "there are only five: {}", NAMES.join(", "));
    let mut turbulence = BlurredTurbulence::new();
    for (name, word) in NAMES.into_iter().zip(text.split(',')) {
        if word.trim().is_empty() {
            continue;
        }
        let value = values::number(word).map_err(|cause| anyhow!("{name}: {cause}"))?;
        let whole = || values::whole(name, value).map_err(anyhow::Error::msg);
        turbulence = match name {
            "radius" => turbulence.radius(value),
            "octaves" => turbulence.octaves(whole()?),
            "decay" => turbulence.decay(value),
            "difference" => turbulence.difference(value),
            _ => turbulence.mode(TurbulenceMode::try_from(whole()?)?),
        };
    }
    turbulence.validate()?;
    Ok(turbulence)
}
