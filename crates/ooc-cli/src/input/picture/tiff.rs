//! Reads the first picture of a TIFF.

use std::io::ErrorKind;

use anyhow::{Result, anyhow, bail, ensure};
use tiff::decoder::{ChunkType, Decoder, Limits};
use tiff::tags::{SampleFormat, Tag};
use tiff::{ColorType, TiffError};

use super::{Picture, byte_level, bytes_at, check_size};
use crate::input::Seekable;
use crate::input::npy::half_float;
use crate::{console, resources};

/// What LZW or Deflate can make of one bit a pixel.
const MOST_PIXELS_PER_BYTE: u64 = 8 * 4096;
const REMEDY: &str = "save it as grey or RGB, with LZW, Deflate, PackBits or no compression";

pub(super) fn read(file: Box<dyn Seekable>, length: u64) -> Result<Picture> {
    let mut limits = Limits::default();
    limits.intermediate_buffer_size = limits.intermediate_buffer_size.max(length as usize);
    let mut decoder = Decoder::new(file).map_err(explain)?.with_limits(limits);
    let (width, height) = decoder.dimensions().map_err(explain)?;
    let (channels, bits) = match decoder.colortype().map_err(explain)? {
        ColorType::Gray(bits) => (1, bits),
        ColorType::GrayA(bits) => (2, bits),
        ColorType::RGB(bits) => (3, bits),
        ColorType::RGBA(bits) => (4, bits),
        ColorType::Multiband { bit_depth, num_samples: count @ 1..=4 } => (count.into(), bit_depth),
        other => bail!("its colours are {other:?}; {REMEDY}"),
    };
    let size = [width as usize, height as usize, channels];
    check_size(size, length, MOST_PIXELS_PER_BYTE)?;
    let layout = decoder.image_buffer_layout().map_err(explain)?;
    let decode = decoder_of(layout.sample_format, bits)?;

    // The decoder would write the padding of one channel's last tiles over the next channel.
    let is_padded = decoder.get_chunk_type() == ChunkType::Tile
        && height % decoder.chunk_dimensions().1.max(1) != 0;
    ensure!(
        layout.planes == 1 || !is_padded,
        "its channels are in separate tiles; save it with them interleaved"
    );

    let bits = usize::from(bits);
    let [row, plane] =
        [layout.row_stride, layout.plane_stride].map(|it| 8 * it.map_or(0, usize::from));
    let strides = if layout.planes > 1 { [bits, row, plane] } else { [channels * bits, row, bits] };
    let last: usize = (0..3).map(|axis| (size[axis] - 1) * strides[axis]).sum();
    let fits = (last / 8..=2 * (last + bits) / 8 + row).contains(&layout.complete_len);
    ensure!(fits, "it has further channels; {REMEDY}");
    let mut bytes = resources::zeroed(layout.complete_len)?;
    decoder.read_image_bytes(&mut bytes).map_err(explain)?;
    if decoder.more_images() {
        console::note("note: only the first picture of the TIFF is read");
    }
    let orientation = decoder.find_tag_unsigned(Tag::Orientation).ok().flatten().unwrap_or(1);
    Ok(Picture { strides, decode, orientation, ..Picture::packed(size, bytes, bits) })
}

/// Levels of up to 16 bits are scaled to 0 to 255. Other numbers are measurements, and stay as they are.
fn decoder_of(format: SampleFormat, bits: u8) -> Result<fn(&[u8], usize) -> f64> {
    fn part<const BITS: usize>(bytes: &[u8], bit: usize) -> f64 {
        let most = (1 << BITS) - 1;
        f64::from((bytes[bit / 8] >> (8 - BITS - bit % 8) & most) * (255 / most))
    }
    macro_rules! native {
        ($type:ty) => {
            |bytes, bit| <$type>::from_ne_bytes(bytes_at(bytes, bit)).into()
        };
    }
    Ok(match (format, bits) {
        (SampleFormat::Uint, 1) => part::<1>,
        (SampleFormat::Uint, 2) => part::<2>,
        (SampleFormat::Uint, 4) => part::<4>,
        (SampleFormat::Uint, 8) => byte_level,
        (SampleFormat::Uint, 16) => {
            |bytes, bit| f64::from(u16::from_ne_bytes(bytes_at(bytes, bit))) / 257.0
        }
        (SampleFormat::Uint, 32) => native!(u32),
        (SampleFormat::Int, 8) => native!(i8),
        (SampleFormat::Int, 16) => native!(i16),
        (SampleFormat::Int, 32) => native!(i32),
        (SampleFormat::IEEEFP, 16) => {
            |bytes, bit| half_float(u16::from_ne_bytes(bytes_at(bytes, bit)).into())
        }
        (SampleFormat::IEEEFP, 32) => native!(f32),
        (SampleFormat::IEEEFP, 64) => native!(f64),
        _ => bail!("its values are {format:?} of {bits} bits; save it with 8 or 16, or as floats"),
    })
}

fn explain(error: TiffError) -> anyhow::Error {
    match error {
        TiffError::IoError(error) if error.kind() == ErrorKind::UnexpectedEof => {
            anyhow!("it is truncated")
        }
        TiffError::IoError(error) if error.raw_os_error().is_some() => error.into(),
        TiffError::UnsupportedError(cause) => anyhow!("{cause}; {REMEDY}"),
        other => anyhow!("it is damaged: {other}"),
    }
}
