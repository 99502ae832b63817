//! Reads a JPEG, baseline or progressive.

use anyhow::{Context, Result, anyhow};
use zune_jpeg::JpegDecoder;
use zune_jpeg::errors::DecodeErrors;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::{Picture, check_size};
use crate::input::Seekable;
use crate::resources;

/// Each block of 64 pixels takes a bit at least.
const MOST_PIXELS_PER_BYTE: u64 = 8 * 64;
const ORIENTATION_TAG: u16 = 0x0112;

pub(super) fn read(file: Box<dyn Seekable>, length: u64) -> Result<Picture> {
    // Unless it is strict, the decoder fills what is missing with grey and says nothing.
    let options = DecoderOptions::new_safe().set_strict_mode(true);
    let options = options.set_max_width(usize::MAX).set_max_height(usize::MAX);
    let mut decoder = JpegDecoder::new_with_options(file, options);
    decoder.decode_headers().map_err(explain)?;
    let (width, height) = decoder.dimensions().context("it is damaged: it has no size")?;
    let is_grey = decoder.input_colorspace() == Some(ColorSpace::Luma);
    let colours = if is_grey { ColorSpace::Luma } else { ColorSpace::RGB };
    decoder.set_options(options.jpeg_set_out_colorspace(colours));
    let size = [width, height, colours.num_components()];
    check_size(size, length, MOST_PIXELS_PER_BYTE)?;

    let mut bytes = resources::zeroed(size.iter().product())?;
    // The decoder aborts where memory runs out, so its share is tried first.
    resources::reserve(&mut Vec::<u16>::new(), bytes.len())?;
    decoder.decode_into(&mut bytes).map_err(explain)?;
    let orientation = decoder.exif().and_then(|exif| orientation(exif)).unwrap_or(1);
    Ok(Picture { orientation, ..Picture::packed(size, bytes, 8) })
}

/// The way a camera was held, from the first directory of Exif data.
fn orientation(exif: &[u8]) -> Option<u16> {
    let is_little = exif.starts_with(b"II");
    let short = |at: usize| {
        let bytes = *exif.get(at..)?.first_chunk()?;
        Some(if is_little { u16::from_le_bytes(bytes) } else { u16::from_be_bytes(bytes) })
    };
    // Exif data is under 64 KiB, so only the low half of an offset counts.
    let directory = usize::from(short(if is_little { 4 } else { 6 })?);
    let mut entries = (0..usize::from(short(directory)?)).map(|index| directory + 2 + 12 * index);
    short(entries.find(|&entry| short(entry) == Some(ORIENTATION_TAG))? + 8)
}

fn explain(error: DecodeErrors) -> anyhow::Error {
    let cause = error.to_string();
    let cause = cause.trim().trim_matches('"');
    match error {
        DecodeErrors::IoErrors(_) | DecodeErrors::ExhaustedData => anyhow!("it is truncated"),
        DecodeErrors::Unsupported(_) => {
            anyhow!("it is a kind of JPEG that cannot be read: {cause}")
        }
        _ => anyhow!("it is damaged, or a rare kind of JPEG: {cause}"),
    }
}
