use anyhow::Result;

use super::{Channels, Encoder, Sample, Shape, Sink};

/// The magic string and version 1.0. The length of the header's text follows, in two bytes.
const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";
/// The data begins at a multiple of this.
const ALIGNMENT: usize = 64;

/// NumPy's format, with the axes (frames, depth, height, width, channels) that the array has.
pub(super) struct Npy;

impl Npy {
    pub(super) fn start<T: Sample>(shape: &Shape, bytes: &mut Vec<u8>) -> Self {
        let order = if cfg!(target_endian = "little") { '<' } else { '>' };
        let (kind, channel_axis) = match shape.channels {
            Channels::Complex => (format!("{order}c{}", 2 * size_of::<T>()), None),
            other => {
                (format!("{order}f{}", size_of::<T>()), Some(other.count()).filter(|&n| n > 1))
            }
        };
        let axes = shape.frames.iter().chain(shape.size.iter().rev()).chain(&channel_axis);
        let sides: String = axes.map(|side| format!("{side}, ")).collect();
        let text = format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': ({sides}), }}");
        let before = MAGIC.len() + 2;
        let length = (before + text.len() + 1).next_multiple_of(ALIGNMENT) - before;
        bytes.extend(MAGIC);
        bytes.extend((length as u16).to_le_bytes());
        bytes.extend(format!("{text:0$}\n", length - 1).bytes());
        Self
    }
}

impl<T: Sample> Encoder<T> for Npy {
    fn encode(&mut self, values: &[T], sink: &mut Sink) -> Result<()> {
        sink.pass_on(values)
    }
}
