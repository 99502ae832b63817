//! Reads the first picture of a TIFF.

use std::fmt::Display;
use std::io::ErrorKind;

use anyhow::{Result, anyhow, bail};
use half::f16;
use tiff::decoder::{ChunkType, Decoder, DecodingResult, Limits};
use tiff::tags::{CompressionMethod, PhotometricInterpretation, Predictor, SampleFormat, Tag};
use tiff::{ColorType, TiffError, TiffFormatError};

use super::{Picture, byte_level, bytes_at, check_size};
use crate::input::Seekable;
use crate::{console, resources};

type Tiff = Decoder<Box<dyn Seekable>>;

/// What LZW or Deflate can make of one bit a pixel.
const MOST_PIXELS_PER_BYTE: u64 = 8 * 4096;
/// The fill order in which a byte's bits are reversed.
const LOWEST_BIT_FIRST: u16 = 2;

pub(super) fn read(file: Box<dyn Seekable>, length: u64) -> Result<Picture> {
    let mut limits = Limits::default();
    limits.intermediate_buffer_size = limits.intermediate_buffer_size.max(length as usize);
    let mut tiff = Decoder::new(file).map_err(explain)?.with_limits(limits);
    let (width, height) = tiff.dimensions().map_err(explain)?;
    let (channels, bits) = match tiff.colortype().map_err(explain)? {
        ColorType::Gray(bits) => (1, bits),
        ColorType::GrayA(bits) => (2, bits),
        ColorType::RGB(bits) => (3, bits),
        ColorType::RGBA(bits) => (4, bits),
        ColorType::Multiband { bit_depth, num_samples: count @ 1..=4 } => (count.into(), bit_depth),
        other => bail!(unsupported(format_args!("its colours are {other:?}"))),
    };
    let size = [width as usize, height as usize, channels];
    check_size(size, length, MOST_PIXELS_PER_BYTE)?;
    let layout = tiff.image_buffer_layout().map_err(explain)?;
    let decode = decoder_of(layout.sample_format, bits)?;
    check_support(&mut tiff, channels, layout.sample_format == SampleFormat::Uint && bits <= 16)?;

    let bits = usize::from(bits);
    let [row, plane] =
        [layout.row_stride, layout.plane_stride].map(|it| 8 * it.map_or(0, usize::from));
    let strides = if layout.planes > 1 { [bits, row, plane] } else { [channels * bits, row, bits] };
    let mut bytes = resources::zeroed(layout.complete_len)?;
    if is_white_zero(&mut tiff)? {
        bytes.fill(u8::MAX);
    }
    let left_out = read_chunks(&mut tiff, size, strides, &mut bytes).map_err(explain)?;
    let no_data = no_data(&mut tiff, layout.sample_format, bits)?;
    // What is left out holds the mark for no data, or zeros if there is no mark.
    if let (Some([column, row]), Some(_)) = (left_out, no_data) {
        bail!(
            "it has no data from column {column} of row {row} on; fill the gaps, or crop them off"
        );
    }
    if tiff.more_images() {
        console::note("note: only the first picture of the TIFF is read");
    }
    let orientation = tiff.find_tag_unsigned(Tag::Orientation).ok().flatten().unwrap_or(1);
    // Other bands are unspecified, which is 0.
    let extra = tiff.find_tag_unsigned_vec::<u16>(Tag::ExtraSamples).map_err(explain)?;
    let has_alpha = extra.is_some_and(|kinds| kinds.last().is_some_and(|&kind| kind != 0))
        && usize::from(setting(&mut tiff, Tag::SamplesPerPixel)?) == channels;
    Ok(Picture {
        strides,
        decode,
        orientation,
        no_data,
        has_alpha,
        ..Picture::packed(size, bytes, bits)
    })
}

/// A tag that holds one small number. Most such tags are 1 by default.
fn setting(tiff: &mut Tiff, tag: Tag) -> Result<u16> {
    Ok(tiff.find_tag_unsigned(tag).map_err(explain)?.unwrap_or(1))
}

fn is_white_zero(tiff: &mut Tiff) -> Result<bool> {
    let interpretation = setting(tiff, Tag::PhotometricInterpretation)?;
    Ok(interpretation == PhotometricInterpretation::WhiteIsZero.to_u16())
}

/// Refuses the kinds that the decoder would take, but may get wrong.
fn check_support(tiff: &mut Tiff, channels: usize, has_levels: bool) -> Result<()> {
    use CompressionMethod::{Deflate, LZW, OldDeflate};
    let compression = CompressionMethod::from_u16_exhaustive(setting(tiff, Tag::Compression)?);
    let is_predicted = setting(tiff, Tag::Predictor)? != Predictor::None.to_u16();
    let has_extra = usize::from(setting(tiff, Tag::SamplesPerPixel)?) != channels;
    let cause = if setting(tiff, Tag::FillOrder)? == LOWEST_BIT_FIRST {
        "its bits are in reverse order (FillOrder 2)"
    } else if is_white_zero(tiff)? && (!has_levels || channels > 1) {
        "white is zero in it, which is read only for grey levels of up to 16 bits"
    } else if has_extra && (is_predicted || compression == LZW) {
        "it has a channel beyond colour and alpha, with LZW or a predictor"
    } else if is_predicted && !matches!(compression, LZW | Deflate | OldDeflate) {
        "it has a predictor without LZW or Deflate"
    } else {
        return Ok(());
    };
    bail!("it is an unsupported kind of TIFF: {cause}; save it again without that")
}

/// Reads each strip or tile into its place. Gives the corner of the first that the file leaves out.
///
/// The decoder's own loop takes no account of those, and writes the padding of one channel's tiles
/// over the next channel.
fn read_chunks(
    tiff: &mut Tiff,
    [width, height, _]: [usize; 3],
    [pixel, row, _]: [usize; 3],
    bytes: &mut [u8],
) -> Result<Option<[usize; 2]>, TiffError> {
    let is_tiled = tiff.get_chunk_type() == ChunkType::Tile;
    let lengths = if is_tiled { Tag::TileByteCounts } else { Tag::StripByteCounts };
    let mut chunks = (0..).zip(tiff.get_tag_u64_vec(lengths)?);
    let [across, down] = <[u32; 2]>::from(tiff.chunk_dimensions()).map(|side| side as usize);
    let (row, tile_row) = (row / 8, (across * pixel).div_ceil(8));
    let (mut tile, mut left_out) = (DecodingResult::U8(Vec::new()), None);
    for plane in bytes.chunks_mut(row * height) {
        let lefts = |top| (0..width).step_by(across).map(move |left| [left, top]);
        let corners = (0..height).step_by(down).flat_map(lefts);
        for ([left, top], (index, length)) in corners.zip(&mut chunks) {
            let lines = &mut plane[top * row..height.min(top + down) * row];
            if length == 0 {
                left_out = left_out.or(Some([left, top]));
            } else if is_tiled {
                // With its padding a tile is read in one go. Row by row, LZW can miss the last row.
                tiff.read_chunk_to_buffer(&mut tile, index, tile_row)?;
                let (tile, start) = (tile.as_buffer(0), left * pixel / 8);
                let count = tile_row.min(row - start);
                for (line, part) in lines.chunks_mut(row).zip(tile.as_bytes().chunks(tile_row)) {
                    line[start..][..count].copy_from_slice(&part[..count]);
                }
            } else {
                tiff.read_chunk_bytes(index, lines)?;
            }
        }
    }
    Ok(left_out)
}

/// GDAL's mark for a pixel with no data, on the scale of the decoded values.
fn no_data(tiff: &mut Tiff, format: SampleFormat, bits: usize) -> Result<Option<f32>> {
    let Some(tag) = tiff.find_tag(Tag::GdalNodata).map_err(explain)? else { return Ok(None) };
    let Ok(mark) = tag.into_string().map_err(explain)?.trim().parse::<f64>() else {
        return Ok(None);
    };
    let most = (u64::MAX >> (64 - bits)) as f64;
    let mark = if is_white_zero(tiff)? { most - mark } else { mark };
    Ok(Some(match (format, bits) {
        (SampleFormat::Uint, ..=16) => (mark * 255.0 / most) as f32,
        (SampleFormat::IEEEFP, 16) => f16::from_f64(mark).into(),
        _ => mark as f32,
    }))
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
        (SampleFormat::IEEEFP, 16) => native!(f16),
        (SampleFormat::IEEEFP, 32) => native!(f32),
        (SampleFormat::IEEEFP, 64) => native!(f64),
        _ => bail!(unsupported(format_args!("its values are {format:?} of {bits} bits"))),
    })
}

fn unsupported(cause: impl Display) -> anyhow::Error {
    anyhow!(
        "it is an unsupported kind of TIFF: {cause}; save it as grey or RGB, in 8 or 16 bits or floats, \
         with LZW, Deflate, PackBits or no compression"
    )
}

fn explain(error: TiffError) -> anyhow::Error {
    match error {
        TiffError::IoError(error) if error.kind() == ErrorKind::UnexpectedEof => {
            anyhow!("it is truncated")
        }
        TiffError::IoError(error) if error.raw_os_error().is_some() => error.into(),
        TiffError::UnsupportedError(cause) => unsupported(cause),
        TiffError::FormatError(cause @ TiffFormatError::UnknownPredictor(_)) => unsupported(cause),
        other => anyhow!("it is damaged: {other}"),
    }
}
