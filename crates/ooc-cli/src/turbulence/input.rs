//! Reads a PNG of any colour type and depth.

use std::fs::File;
use std::io::{BufReader, ErrorKind};
use std::path::Path;

use anyhow::{Result, anyhow, ensure};
use png::{BitDepth, Decoder, DecodingError, Transformations};

use crate::resources::{self, MAX_VALUES_IN_MEMORY};

/// Deflate cannot pack more bytes than this into one.
const MAX_COMPRESSION: u64 = 1032;

pub(super) struct Image {
    pub(super) size: [usize; 2],
    pub(super) channels: usize,
    /// Whole channels one after another, from 0 to 255.
    pub(super) planes: Vec<f32>,
}

pub(super) fn read(path: &Path) -> Result<Image> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    let mut decoder = Decoder::new(BufReader::new(file));
    decoder.set_transformations(Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);

    let header = decoder.read_header_info().map_err(explain)?;
    let (width, height) = header.size();
    let pixels = u64::from(width) * u64::from(height);
    let stored = (pixels / 8).saturating_mul(header.bits_per_pixel() as u64);
    ensure!(
        !metadata.is_file() || stored / MAX_COMPRESSION <= metadata.len(),
        "it claims to be {width}x{height}, but is too short for that"
    );
    let mut reader = decoder.read_info().map_err(explain)?;
    let (colour, depth) = reader.output_color_type();
    let channels = colour.samples();
    ensure!(
        pixels <= MAX_VALUES_IN_MEMORY / channels as u64,
        "it is {width}x{height}x{channels}, but the limit is {MAX_VALUES_IN_MEMORY} values"
    );

    let (count, value_width) =
        (pixels as usize * channels, 1 + usize::from(depth == BitDepth::Sixteen));
    let mut bytes = resources::zeroed(count * value_width)?;
    let frame = reader.next_frame(&mut bytes).map_err(explain)?;
    ensure!((frame.width, frame.height) == (width, height), "its first frame does not fill it");
    reader.finish().map_err(explain)?;
    let mut planes = Vec::new();
    resources::reserve(&mut planes, count)?;
    for channel in 0..channels {
        let values = bytes.chunks(value_width).skip(channel).step_by(channels);
        planes.extend(values.map(|value| match *value {
            [high, low] => f32::from(u16::from_be_bytes([high, low])) / 257.0,
            _ => f32::from(value[0]),
        }));
    }
    Ok(Image { size: [width as usize, height as usize], channels, planes })
}

fn explain(error: DecodingError) -> anyhow::Error {
    match error {
        DecodingError::IoError(error) if error.kind() == ErrorKind::UnexpectedEof => {
            anyhow!("it is truncated")
        }
        DecodingError::IoError(error) => error.into(),
        other => anyhow!("it is damaged or not a PNG: {other}"),
    }
}
