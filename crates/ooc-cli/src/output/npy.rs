use anyhow::Result;
use npyz::{DType, WriteOptions, WriterBuilder};

use super::{Channels, Encoder, Sample, Shape};

/// NumPy's format, with the axes (frames, depth, height, width, channels) that the array has.
pub(super) struct Npy;

impl Npy {
    pub(super) fn start<T: Sample>(shape: &Shape, bytes: &mut Vec<u8>) -> Result<Self> {
        let (kind, channel_axis) = match shape.channels {
            Channels::Complex => (format!("<c{}", 2 * size_of::<T>()), None),
            other => (format!("<f{}", size_of::<T>()), Some(other.count()).filter(|&n| n > 1)),
        };
        let axes = shape.frames.iter().chain(shape.size.iter().rev()).chain(&channel_axis);
        WriteOptions::new_header_only()
            .dtype(DType::new_scalar(kind.parse()?))
            .shape(&axes.map(|&length| length as u64).collect::<Vec<_>>())
            .writer(bytes)
            .write_header_only()?;
        Ok(Self)
    }
}

impl<T: Sample> Encoder<T> for Npy {
    fn encode(&mut self, values: &[T], bytes: &mut Vec<u8>) -> Result<()> {
        T::append_little_endian(values, bytes);
        Ok(())
    }
}
