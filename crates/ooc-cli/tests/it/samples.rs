//! Small valid files of each format that `ooc` reads.

use std::io::Cursor;

use hound::{SampleFormat, WavSpec, WavWriter};
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};
use tiff::encoder::colortype::ColorType;
use tiff::encoder::{Compression, TiffEncoder, TiffValue};

pub(crate) fn npy(descr: &str, fortran: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    npy_with(
        &format!("{{'descr': '{descr}', 'fortran_order': {fortran}, 'shape': {shape}, }}\n"),
        data,
    )
}

pub(crate) fn npy_with(header: &str, data: &[u8]) -> Vec<u8> {
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data]
        .concat()
}

pub(crate) fn as_npy(shape: &str, values: impl Iterator<Item = f64>) -> Vec<u8> {
    npy("<f8", "False", shape, &values.flat_map(f64::to_le_bytes).collect::<Vec<u8>>())
}

pub(crate) fn random_walk(steps: usize) -> Vec<i16> {
    let (mut rng, mut position) = (ChaCha8Rng::seed_from_u64(1), 0);
    let step = |_| {
        position += (rng.next_u32() % 3) as i16 - 1;
        position
    };
    (0..steps).map(step).collect()
}

pub(crate) fn encode<const N: usize>(values: &[i16], bytes: fn(i16) -> [u8; N]) -> Vec<u8> {
    values.iter().flat_map(|&value| bytes(value)).collect()
}

/// Sound of 16 or 24 bits, or 32-bit floats, with the same level in each.
pub(crate) fn wav(levels: &[i16], channels: u16, bits: u16) -> Vec<u8> {
    let sample_format = if bits == 32 { SampleFormat::Float } else { SampleFormat::Int };
    let spec = WavSpec { channels, sample_rate: 8000, bits_per_sample: bits, sample_format };
    let mut bytes = Cursor::new(Vec::new());
    let mut writer = WavWriter::new(&mut bytes, spec).unwrap();
    for &level in levels {
        match bits {
            32 => writer.write_sample(f32::from(level) / 32768.0).unwrap(),
            _ => writer.write_sample(i32::from(level) << (bits - 16)).unwrap(),
        }
    }
    writer.finalize().unwrap();
    bytes.into_inner()
}

/// With no pixels, its data is cut short. An indexed picture has four colours.
pub(crate) fn png(
    size: [u32; 2],
    colour: png::ColorType,
    depth: png::BitDepth,
    pixels: Option<&[u8]>,
) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, size[0], size[1]);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    if colour == png::ColorType::Indexed {
        encoder.set_palette(&[0, 0, 0, 255, 0, 0, 0, 255, 0, 9, 9, 255][..]);
        encoder.set_trns(&[0, 128][..]);
    }
    let mut writer = encoder.write_header().unwrap();
    match pixels {
        Some(pixels) => writer.write_image_data(pixels).unwrap(),
        None => writer.write_chunk(png::chunk::IDAT, &[0x78, 0x9c]).unwrap(),
    }
    drop(writer);
    bytes
}

/// Rewrites a PNG's chunks with true checksums, so that damage reaches the decoder.
pub(crate) fn with_chunks(file: &[u8], mut change: impl FnMut(&[u8], &mut Vec<u8>)) -> Vec<u8> {
    let (signature, mut rest) = file.split_at(8);
    let mut changed = signature.to_vec();
    while let Some((length, chunk)) = rest.split_first_chunk() {
        let (kind, data) = chunk[..4 + u32::from_be_bytes(*length) as usize].split_at(4);
        rest = &chunk[data.len() + 8..];
        let mut data = data.to_vec();
        change(kind, &mut data);
        let checked = [kind, &data].concat();
        changed.extend((data.len() as u32).to_be_bytes());
        changed.extend(&checked);
        changed.extend(crc32fast::hash(&checked).to_be_bytes());
    }
    changed
}

/// Grey or RGB, at the best quality, and turned as Exif says.
pub(crate) fn jpeg(
    [width, height]: [u16; 2],
    pixels: &[u8],
    progressive: bool,
    turn: u8,
) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = jpeg_encoder::Encoder::new(&mut bytes, 100);
    encoder.set_progressive(progressive);
    let exif =
        [b"Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0", &[turn, 0, 0, 0, 0, 0, 0][..]];
    encoder.add_app_segment(1, &exif.concat()).unwrap();
    let is_grey = pixels.len() == usize::from(width * height);
    let colour = if is_grey { jpeg_encoder::ColorType::Luma } else { jpeg_encoder::ColorType::Rgb };
    encoder.encode(pixels, width, height, colour).unwrap();
    bytes
}

pub(crate) fn tiff<C: ColorType>(
    [width, height]: [u32; 2],
    values: &[C::Inner],
    compression: Compression,
) -> Vec<u8>
where
    [C::Inner]: TiffValue,
{
    let mut bytes = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut bytes).unwrap().with_compression(compression);
    encoder.write_image::<C>(width, height, values).unwrap();
    bytes.into_inner()
}

/// Smooth ramps, each channel its own, which JPEG keeps nearly whole.
pub(crate) fn pixels([width, height]: [usize; 2], channels: usize) -> Vec<u8> {
    let level = |at: usize| {
        let (x, y, channel) = (at / channels % width, at / channels / width, at % channels);
        (3 * x + 5 * y + 20 * channel) as u8
    };
    (0..width * height * channels).map(level).collect()
}
