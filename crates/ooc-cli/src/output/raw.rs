//! Levels of 16 bits with no header, low byte first, as game engines import a terrain.

use anyhow::{Result, ensure};

use super::{Channels, Encoder, PictureArgs, Sample, Shape, Sink, levels};

pub(super) struct Raw {
    channels: Channels,
    range: [f64; 2],
}

impl Raw {
    pub(super) fn new(shape: &Shape, args: &PictureArgs, range: [f64; 2]) -> Result<Self> {
        for (option, is_given) in [
            ("--bits 8", args.sixteen_bits == Some(false)),
            ("--palette", args.palette.is_some()),
            ("--bands", args.bands.is_some()),
        ] {
            ensure!(!is_given, "a RAW file holds plain 16-bit levels, so {option} cannot be met");
        }
        Ok(Self { channels: shape.channels, range })
    }
}

impl<T: Sample> Encoder<T> for Raw {
    fn encode(&mut self, values: &[T], sink: &mut Sink) -> Result<()> {
        let levels = levels::of(values, self.channels, self.range);
        sink.bytes.extend(levels.into_iter().flat_map(|level| levels::word(level).to_le_bytes()));
        Ok(())
    }
}
