//! Reads WAV sound.
//!
//! The header is read here, since the usual crate refuses 64-bit floats and streamed files.

use std::io::{self, Read};

use anyhow::{Context, Result, bail, ensure};
use ooc_front::args::values::MAX_VALUES_IN_MEMORY;

use super::{Array, Input, channel_index};
use crate::resources;

const PCM: u16 = 1;
const FLOAT: u16 = 3;
/// The true format follows, further on in the chunk.
const EXTENSIBLE: u16 = 0xFFFE;
/// A program that writes to a pipe cannot know the length, and claims 0 or about this much or more.
const STREAMED_FROM: u32 = 0x7FFF_0000;

struct Format {
    channels: usize,
    rate: u32,
    /// The bytes in one sample of one channel.
    width: usize,
    decode: fn(&[u8]) -> f64,
}

/// Every channel, or the one that is named, with full scale at ±1.
pub(crate) fn read(input: Input, channel: Option<&str>) -> Result<Array> {
    let (length, mut reader) = (input.length, input.stream());
    let (Format { channels: count, rate, width, decode }, claimed) = read_header(&mut reader)?;
    let only = channel.map(|wanted| channel_index(wanted, count)).transpose()?;
    let kept = only.map_or(0..count, |only| only..only + 1);
    let most = if claimed == 0 || claimed >= STREAMED_FROM { u64::MAX } else { claimed.into() };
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
                bytes.chunks_exact(frame).map(|all| decode(&all[channel * width..][..width])),
            );
        }
        let fits = (channels[0].len() * kept.len()) as u64 <= MAX_VALUES_IN_MEMORY;
        ensure!(fits, "it has more samples than the limit of {MAX_VALUES_IN_MEMORY}");
        bytes.clear();
    }
    let frames = channels[0].len();
    ensure!(
        most == u64::MAX || reader.limit() == 0,
        "it is truncated: {frames} of {} samples",
        most / frame as u64
    );
    ensure!(frames > 0, "it holds no samples");
    if let Some((at, value)) = channels.iter().flatten().enumerate().find(|(_, it)| !it.is_finite())
    {
        bail!("sample {} is {value}, but must be finite", at % frames);
    }
    Ok(Array { size: vec![frames], channels, rate: Some(rate) })
}

/// Reads up to the samples, and gives their format and the bytes that they claim to take.
fn read_header(reader: &mut dyn Read) -> Result<(Format, u32)> {
    let mut format = None;
    // "RIFF", a length and "WAVE".
    io::copy(&mut reader.take(12), &mut io::sink())?;
    loop {
        let mut head = [[0; 4]; 2];
        reader
            .read_exact(head.as_flattened_mut())
            .ok()
            .context("it is truncated: it has no samples")?;
        let size = u32::from_le_bytes(head[1]);
        if &head[0] == b"data" {
            return Ok((format.context("it is damaged: it states no format")?, size));
        }
        // Each chunk is padded to an even length.
        let (mut chunk, mut start) = (reader.take(u64::from(size).next_multiple_of(2)), Vec::new());
        if &head[0] == b"fmt " {
            chunk.by_ref().take(64).read_to_end(&mut start)?;
            format = Some(parse_format(&start)?);
        }
        io::copy(&mut chunk, &mut io::sink())?;
    }
}

fn parse_format(chunk: &[u8]) -> Result<Format> {
    let short = |at: usize| {
        let bytes = chunk.get(at..).and_then(<[u8]>::first_chunk);
        bytes
            .map(|&bytes| u16::from_le_bytes(bytes))
            .context("it is damaged: its format is cut short")
    };
    let code = if short(0)? == EXTENSIBLE { short(24)? } else { short(0)? };
    let (channels, frame) = (usize::from(short(2)?), usize::from(short(12)?));
    let rate = u32::from(short(4)?) | u32::from(short(6)?) << 16;
    ensure!(
        code == PCM || code == FLOAT,
        "its samples are compressed; save it as PCM or as floats"
    );
    ensure!(channels > 0 && rate > 0, "it is damaged: it has {channels} channels at {rate} Hz");
    let decode: fn(&[u8]) -> f64 = match (code, frame / channels, frame % channels) {
        (PCM, 1, 0) => |bytes| f64::from(bytes[0]) / 128.0 - 1.0,
        (PCM, 2..=4, 0) => |bytes| {
            let bits = bytes.iter().fold(0, |bits, &byte| bits >> 8 | u32::from(byte) << 24);
            f64::from(bits as i32) / -f64::from(i32::MIN)
        },
        (FLOAT, 4, 0) => |bytes| f32::from_le_bytes(std::array::from_fn(|at| bytes[at])).into(),
        (FLOAT, 8, 0) => |bytes| f64::from_le_bytes(std::array::from_fn(|at| bytes[at])),
        _ => bail!(
            "its samples take {frame} bytes for {channels} channels; save it with 8 to 32 bits, or as floats"
        ),
    };
    Ok(Format { channels, rate, width: frame / channels, decode })
}
