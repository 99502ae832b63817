//! Reads WAV sound.

use anyhow::{Result, anyhow, ensure};
use hound::{Error, SampleFormat, WavReader};

use super::{Array, Input, channel_index};
use crate::resources::{self, MAX_VALUES_IN_MEMORY};

/// Every channel, or the one that is named, with full scale at ±1.
pub(crate) fn read(input: Input, channel: Option<&str>) -> Result<Array> {
    let length = input.length;
    let mut reader = WavReader::new(input.stream()).map_err(explain)?;
    let (spec, frames) = (reader.spec(), reader.duration() as usize);
    let count = usize::from(spec.channels);
    ensure!(spec.sample_rate > 0, "its sample rate is 0");
    ensure!(frames > 0, "it holds no samples");
    let only = channel.map(|wanted| channel_index(wanted, count)).transpose()?;
    let kept = if only.is_some() { 1 } else { count };
    ensure!(
        length.is_none_or(|length| u64::from(reader.len()) <= length),
        "it is truncated: it claims {frames} samples in each channel"
    );
    ensure!(
        (frames * kept) as u64 <= MAX_VALUES_IN_MEMORY,
        "it has {frames} samples in each channel, but the limit is {MAX_VALUES_IN_MEMORY} values"
    );

    let mut channels = vec![Vec::new(); kept];
    channels.iter_mut().try_for_each(|values| resources::reserve(values, frames))?;
    let per_level = 0.5_f64.powi(i32::from(spec.bits_per_sample) - 1);
    let samples: Box<dyn Iterator<Item = hound::Result<f64>>> = match spec.sample_format {
        SampleFormat::Float => Box::new(reader.samples::<f32>().map(|value| value.map(f64::from))),
        SampleFormat::Int => {
            Box::new(reader.samples::<i32>().map(|level| Ok(f64::from(level?) * per_level)))
        }
    };
    for (index, value) in samples.enumerate() {
        let (value, channel) = (value.map_err(explain)?, index % count);
        ensure!(value.is_finite(), "sample {} is {value}, but must be finite", index / count);
        if only.is_none_or(|only| only == channel) {
            channels[channel % kept].push(value);
        }
    }
    Ok(Array { size: vec![frames], channels, rate: Some(spec.sample_rate) })
}

fn explain(error: Error) -> anyhow::Error {
    const REMEDY: &str = "save it as PCM of 8 to 32 bits, or as 32-bit floats";
    match error {
        Error::IoError(error) if error.raw_os_error().is_some() => error.into(),
        Error::IoError(_) => anyhow!("it is truncated"),
        Error::FormatError(cause) if cause.contains("bits per sample") => {
            anyhow!("its samples have an unusual size ({cause}); {REMEDY}")
        }
        Error::FormatError(cause) => anyhow!("it is damaged: {cause}"),
        _ => anyhow!("its samples are compressed, or of an unusual size; {REMEDY}"),
    }
}
