//! Reads a PNG of any colour type and depth.

use std::io::ErrorKind;

use anyhow::{Result, anyhow, ensure};
use png::{BitDepth, ColorType, Decoder, DecodingError, Transformations};

use super::{Picture, bytes_at, check_size};
use crate::input::Seekable;
use crate::{console, resources};

/// Deflate cannot pack more bits than this into a byte.
const MOST_BITS_PER_BYTE: u64 = 8 * 1032;

pub(super) fn read(file: Box<dyn Seekable>, length: u64) -> Result<Picture> {
    let mut decoder = Decoder::new(file);
    decoder.set_transformations(Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);

    let header = decoder.read_header_info().map_err(explain)?;
    let (width, height) = (header.width as usize, header.height as usize);
    let densest = MOST_BITS_PER_BYTE / header.bits_per_pixel() as u64;
    check_size([width, height, 1], length, densest)?;
    let mut reader = decoder.read_info().map_err(explain)?;
    let info = reader.info();
    if let (ColorType::Indexed, Some(palette)) = (info.color_type, &info.palette) {
        let bytes = palette.len();
        ensure!(
            bytes % 3 == 0 && bytes <= 3 * 256,
            "it is damaged: its palette has {bytes} bytes, but must have 3 for each of up to 256 colours"
        );
    }
    if info.animation_control.is_some_and(|control| control.num_frames > 1) {
        console::note(
            "note: only the still picture of the animation is read, most often its first frame",
        );
    }
    let (colour, depth) = reader.output_color_type();
    let size = [width, height, colour.samples()];
    check_size(size, length, densest)?;

    let bits = if depth == BitDepth::Sixteen { 16 } else { 8 };
    let mut bytes = resources::zeroed(size.iter().product::<usize>() * (bits / 8))?;
    let frame = reader.next_frame(&mut bytes).map_err(explain)?;
    let is_whole = (frame.width as usize, frame.height as usize) == (width, height);
    ensure!(is_whole, "its first frame does not fill it");
    reader.finish().map_err(explain)?;
    let mut picture = Picture::packed(size, bytes, bits);
    if bits == 16 {
        picture.decode = |bytes, bit| f64::from(u16::from_be_bytes(bytes_at(bytes, bit))) / 257.0;
    }
    Ok(picture)
}

fn explain(error: DecodingError) -> anyhow::Error {
    match error {
        DecodingError::IoError(error) if error.kind() == ErrorKind::UnexpectedEof => {
            anyhow!("it is truncated")
        }
        DecodingError::IoError(error) => error.into(),
        other => anyhow!("it is damaged: {other}"),
    }
}
