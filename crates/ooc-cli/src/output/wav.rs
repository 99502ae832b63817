//! WAV sound.

use std::path::Path;

use anyhow::{Result, ensure};

use super::{AtomicFile, Sample};
use crate::console;

const PCM: u16 = 1;
const FLOAT: u16 = 3;
const EXTENSIBLE: u16 = 0xFFFE;
/// In an extensible header, this follows the true format's code and makes it a GUID.
const GUID_END: &[u8] = b"\0\0\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71";

#[derive(Clone, Copy, Debug)]
pub(crate) struct Sound {
    pub(crate) rate: u32,
    pub(crate) channels: usize,
    /// 16 or 24 for whole numbers, and 32 for floats.
    pub(crate) bits: u8,
}

impl Sound {
    /// Everything before the samples, of which each channel has `frames`.
    pub(crate) fn header(self, frames: usize) -> Result<Vec<u8>> {
        let channels = self.channels;
        ensure!(
            channels <= 256,
            "a sound has at most 256 channels, but there are {channels} paths"
        );
        let frame = channels as u32 * u32::from(self.bits / 8);
        let (per_second, length) = (self.rate.checked_mul(frame), frames as u32 * frame);
        ensure!(per_second.is_some(), "a sound cannot hold {} samples a second", self.rate);

        let code = if self.bits == 32 { FLOAT } else { PCM };
        // The plain header is defined only for mono and stereo, and for whole numbers of up to 16 bits.
        let stated = if self.bits == 24 || channels > 2 { EXTENSIBLE } else { code };
        let mut format = [stated, channels as u16].map(u16::to_le_bytes).concat();
        format.extend([self.rate, self.rate * frame].map(u32::to_le_bytes).concat());
        format.extend([frame as u16, self.bits.into()].map(u16::to_le_bytes).concat());
        match stated {
            EXTENSIBLE => {
                // The centre, or left and right. Any more paths belong to no loudspeakers.
                let speakers: u32 = [0b100, 0b11].get(channels - 1).map_or(0, |&mask| mask);
                format.extend([22, self.bits.into()].map(u16::to_le_bytes).concat());
                format
                    .extend([&speakers.to_le_bytes()[..], &code.to_le_bytes(), GUID_END].concat());
            }
            // It must say that it has no extension.
            FLOAT => format.extend([0; 2]),
            _ => {}
        }
        let chunk =
            |name: &[u8], length: u32, body: &[u8]| [name, &length.to_le_bytes(), body].concat();
        let mut described = chunk(b"fmt ", format.len() as u32, &format);
        if stated != PCM {
            described.extend(chunk(b"fact", 4, &(frames as u32).to_le_bytes()));
        }
        let body = [b"WAVE", &described[..], &chunk(b"data", length, &[])].concat();
        Ok(chunk(b"RIFF", body.len() as u32 + length.next_multiple_of(2), &body))
    }

    /// `values` are whole channels, one after another, with full scale at ±1.
    pub(crate) fn save<T: Sample>(self, path: &Path, values: &[T]) -> Result<()> {
        let peak = values.iter().fold(0.0, |peak: f64, &value| peak.max(value.into().abs()));
        ensure!(
            peak <= if self.bits == 32 { f32::MAX.into() } else { 1.0 },
            "the peak is {peak:.3e}, so it would be clipped at 1: lower the level, or give --bits 32"
        );
        let frames = values.len() / self.channels;
        let (mut bytes, mut file) = (self.header(frames)?, AtomicFile::create(path)?);
        let (width, full_scale) = (usize::from(self.bits / 8), f64::from(1_u32 << (self.bits - 1)));
        if self.bits < 32 && peak > 0.0 && peak * full_scale < 0.5 {
            console::warn(format_args!(
                "the peak is {peak:.3e}, so the sound rounds to silence: raise the level, or give --bits 32"
            ));
        }
        for frame in 0..frames {
            for &value in values[frame..].iter().step_by(frames) {
                let word = match self.bits {
                    32 => (value.into() as f32).to_le_bytes(),
                    _ => ((value.into() * full_scale).round().min(full_scale - 1.0) as i32)
                        .to_le_bytes(),
                };
                bytes.extend(&word[..width]);
            }
            if bytes.len() >= 1 << 16 {
                file.write(&bytes)?;
                bytes.clear();
            }
        }
        // A chunk has an even length.
        bytes.extend(std::iter::repeat_n(0, values.len() * width % 2));
        file.write(&bytes)?;
        file.commit()
    }
}
