//! `ooc turbulence`: blurred-noise turbulence, with G'MIC's arguments.

use crate::args::turbulence::Args;
use crate::args::values::MAX_VALUES_IN_MEMORY;
use anyhow::{Result, ensure};

use crate::input::{self, Input, picture};
use crate::output::{ArrayWriter, Channels, PictureArgs, Shape};
use crate::resources;

const DEFAULT_SIZE: [usize; 2] = [512, 512];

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
    let range = args.picture.range.unwrap_or([0.0, 255.0]);
    let picture = PictureArgs { range: Some(range), ..args.picture };
    let mut writer = ArrayWriter::create(&args.output, &shape, &picture, range)?;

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
