//! Reads WAV sound: RIFF, its big-endian twin RIFX, and RF64, whose lengths have 64 bits.
//!
//! The header is read here, since the usual crate refuses 64-bit floats and streamed files.

use std::io::{self, Read};

use crate::args::values::MAX_VALUES_IN_MEMORY;
use anyhow::{Context, Result, bail, ensure};

use super::byte_order::ByteOrder;
use super::{Array, Input, channel_index};
use crate::resources;

const PCM: u64 = 1;
const FLOAT: u64 = 3;
/// The true format follows, further on in the chunk.
const EXTENSIBLE: u64 = 0xFFFE;
/// A program that writes to a pipe cannot know the length, and claims 0 or about this much or more.
const STREAMED_FROM: u64 = 0x7FFF_0000;

struct Format {
    channels: usize,
    rate: u32,
    /// The bytes in one sample of one channel.
    width: usize,
    order: ByteOrder,
    /// Takes a sample's bits at the top of a word.
    decode: fn(u64) -> f64,
}

/// Every channel, or the one that is named, with full scale at ±1.
pub(crate) fn read(input: Input, channel: Option<&str>) -> Result<Array> {
    let (length, mut reader) = (input.length, input.stream());
    let (Format { channels: count, rate, width, order, decode }, claimed) =
        read_header(&mut reader)?;
    let only = channel.map(|wanted| channel_index(wanted, count)).transpose()?;
    let kept = only.map_or(0..count, |only| only..only + 1);
    let most = claimed.unwrap_or(u64::MAX);
    let sample = |bytes: &[u8]| decode(order.number(bytes) << (64 - 8 * width));
    let (frame, mut reader) = (count * width, reader.take(most));

    let (mut channels, mut bytes) = (vec![Vec::new(); kept.len()], Vec::new());
    let expected = (most.min(length.unwrap_or(0)) / frame as u64)
        .min(MAX_VALUES_IN_MEMORY / kept.len() as u64);
    channels.iter_mut().try_for_each(|values| resources::reserve(values, expected as usize))?;
    let batch = (frame * (1 + (1 << 16) / frame)) as u64;
    while reader.by_ref().take(batch).read_to_end(&mut bytes)? > 0 {
        for (values, channel) in channels.iter_mut().zip(kept.clone()) {
            resources::grow(values, bytes.len() / frame)?;
            values.extend(
                bytes.chunks_exact(frame).map(|all| sample(&all[channel * width..][..width])),
            );
        }
        let fits = (channels[0].len() * kept.len()) as u64 <= MAX_VALUES_IN_MEMORY;
        ensure!(fits, "it has more samples than the limit of {MAX_VALUES_IN_MEMORY}");
        bytes.clear();
    }
    let frames = channels[0].len();
    ensure!(
        claimed.is_none() || reader.limit() == 0,
        "it is truncated: {frames} of {} samples",
        most / frame as u64
    );
    ensure!(frames > 0, "it holds no samples");
    if let Some((at, value)) = channels.iter().flatten().enumerate().find(|(_, it)| !it.is_finite())
    {
        bail!("sample {} is {value}, but must be finite", at % frames);
    }
    Ok(Array { size: vec![frames], is_by_columns: false, channels, rate: Some(rate) })
}

/// Reads up to the samples, and gives their format and the bytes that they take, if that is known.
fn read_header(reader: &mut dyn Read) -> Result<(Format, Option<u64>)> {
    const TRUNCATED: &str = "it is truncated: it has no samples";
    let (mut format, mut long_size) = (None, None);
    // The container's name, a length and "WAVE".
    let mut start = [0; 12];
    reader.read_exact(&mut start).ok().context(TRUNCATED)?;
    let order = if start.starts_with(b"RIFX") { ByteOrder::Big } else { ByteOrder::Little };
    loop {
        let mut head = [[0; 4]; 2];
        reader.read_exact(head.as_flattened_mut()).ok().context(TRUNCATED)?;
        let size = order.number(&head[1]);
        if &head[0] == b"data" {
            let size = Some(size).filter(|size| (1..STREAMED_FROM).contains(size));
            return Ok((format.context("it is damaged: it states no format")?, long_size.or(size)));
        }
        // Each chunk is padded to an even length.
        let (mut chunk, mut fields) = (reader.take(size.next_multiple_of(2)), Vec::new());
        chunk.by_ref().take(64).read_to_end(&mut fields)?;
        let field = |at: usize, width: usize| {
            let bytes =
                fields.get(at..at + width).context("it is damaged: its header is cut short");
            bytes.map(|bytes| order.number(bytes))
        };
        match &head[0] {
            b"fmt " => format = Some(parse_format(&field, order)?),
            b"ds64" => long_size = Some(field(8, 8)?).filter(|size| (1..1 << 62).contains(size)),
            _ => {}
        }
        io::copy(&mut chunk, &mut io::sink())?;
    }
}

/// `field` gives the number that has a place and a width in the chunk.
fn parse_format(field: &dyn Fn(usize, usize) -> Result<u64>, order: ByteOrder) -> Result<Format> {
    let code = match field(0, 2)? {
        // Big-endian writers differ on which half of this word holds it.
        EXTENSIBLE => field(24, 2)? | field(26, 2)?,
        code => code,
    };
    let (channels, rate, frame) =
        (field(2, 2)? as usize, field(4, 4)? as u32, field(12, 2)? as usize);
    ensure!(
        code == PCM || code == FLOAT,
        "its samples are compressed; save it as PCM or as floats"
    );
    ensure!(channels > 0 && rate > 0, "it is damaged: it has {channels} channels at {rate} Hz");
    let decode: fn(u64) -> f64 = match (code, frame / channels, frame % channels) {
        (PCM, 1, 0) => |bits| (bits >> 56) as f64 / 128.0 - 1.0,
        (PCM, 2..=8, 0) => |bits| bits as i64 as f64 / -(i64::MIN as f64),
        (FLOAT, 4, 0) => |bits| f32::from_bits((bits >> 32) as u32).into(),
        (FLOAT, 8, 0) => f64::from_bits,
        _ => bail!(
            "its samples take {frame} bytes for {channels} channels; save it with 8 to 32 bits, or as floats"
        ),
    };
    Ok(Format { channels, rate, width: frame / channels, order, decode })
}
