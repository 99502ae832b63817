//! `ooc turbulence`: blurred-noise turbulence, with G'MIC's arguments.

use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use stochastic::{BlurredTurbulence, TurbulenceMode};

use crate::arguments::{self, Size};
use crate::input::{self, Input, picture};
use crate::output::{ArrayWriter, Channels, PictureArgs, Shape};
use crate::resources::{self, MAX_VALUES_IN_MEMORY};

const DEFAULT_SIZE: [usize; 2] = [512, 512];

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Any that are left out or empty keep their defaults
    #[arg(value_name = "RADIUS,OCTAVES,DECAY,DIFFERENCE,MODE", default_value = "32,6,3,0,0")]
    #[arg(value_parser = settings, allow_hyphen_values = true)]
    settings: BlurredTurbulence,
    /// The .png, .npy or .csv file to write; values span 0 to 255
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Samples along each axis [default: the input's size, or 512x512]
    #[arg(long, value_name = "WxH", value_parser = arguments::size, allow_hyphen_values = true)]
    size: Option<Size>,
    /// Each seed gives its own picture, the same on every machine
    #[arg(long, value_name = "N", default_value_t = 0, allow_negative_numbers = true)]
    #[arg(value_parser = arguments::seed)]
    seed: u64,
    /// A PNG, JPEG or TIFF that gives the size and channels, and that a non-zero DIFFERENCE subtracts
    #[arg(long, value_name = "IMAGE")]
    input: Option<PathBuf>,
    /// Grey, grey and alpha, RGB or RGBA, each with its own noise
    #[arg(long, value_name = "N", default_value_t = 1, conflicts_with = "input")]
    #[arg(value_parser = |text: &str| arguments::integer::<u8>(text, 1..=4))]
    channels: u8,
    #[command(flatten)]
    picture: PictureArgs,
}

fn settings(text: &str) -> Result<BlurredTurbulence> {
    const NAMES: [&str; 5] = ["radius", "octaves", "decay", "difference", "mode"];
    ensure!(text.split(',').count() <= NAMES.len(), "there are only five: {}", NAMES.join(", "));
    let mut turbulence = BlurredTurbulence::new();
    for (name, word) in NAMES.into_iter().zip(text.split(',')) {
        if word.trim().is_empty() {
            continue;
        }
        let value = arguments::number(word).map_err(|cause| anyhow!("{name}: {cause}"))?;
        let whole = || arguments::whole(name, value).map_err(anyhow::Error::msg);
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

struct Image {
    size: [usize; 2],
    channels: usize,
    /// Whole channels, one after another.
    planes: Vec<f32>,
}

impl Image {
    fn read(input: Input) -> Result<Self> {
        let picture = picture::read(input)?;
        Ok(Self { size: picture.size(), channels: picture.channels, planes: picture.planes()? })
    }
}

pub(crate) fn execute(args: Args) -> Result<()> {
    let input = args.input.as_ref().map(|path| input::open(path, Image::read)).transpose()?;
    let own_size = input.as_ref().map_or(DEFAULT_SIZE, |image| image.size);
    let size = args.size.map_or(own_size.into(), |size| size.0);
    let [width, height] = own_size;
    ensure!(
        input.is_none() || size == own_size,
        "the input is {width}x{height}, so --size must be the same or left out"
    );
    let channels = input.as_ref().map_or(args.channels.into(), |image| image.channels);
    let volume = [0, 1, 2].map(|axis| size.get(axis).copied().unwrap_or(1));
    let shape = Shape { size, frames: None, channels: Channels::Image(channels) };
    let count = shape.samples()? * channels as u64;
    ensure!(
        count <= MAX_VALUES_IN_MEMORY,
        "the size and channels come to {count} values, but turbulence holds at most \
         {MAX_VALUES_IN_MEMORY} (16384x16384)"
    );
    let mut writer = ArrayWriter::create(&args.output, &shape, &args.picture, [0.0, 255.0])?;

    let mut planes = resources::zeroed::<f32>(count as usize)?;
    let mut scratch = resources::zeroed(planes.len())?;
    let turbulence = args.settings.channels(channels);
    match input {
        Some(image) => {
            turbulence.fill_over(args.seed, volume, &image.planes, &mut planes, &mut scratch)?
        }
        None => turbulence.fill(args.seed, volume, &mut planes, &mut scratch)?,
    }
    for (channel, plane) in planes.chunks(planes.len() / channels).enumerate() {
        for (pixel, &value) in scratch.chunks_mut(channels).zip(plane) {
            pixel[channel] = value;
        }
    }
    writer.write(&scratch)?;
    writer.finish()
}
