use std::io::Write;

use anyhow::Result;

use super::{Encoder, Sample, Shape, Sink};

/// One line per row, or per sample of a single row. The digits read back to the same bits.
pub(super) struct Csv {
    columns: usize,
    column: usize,
}

impl Csv {
    pub(super) fn new(shape: &Shape) -> Self {
        let is_series = shape.size.len() == 1 && shape.frames.is_none();
        let samples = if is_series { 1 } else { shape.size[0] };
        Self { columns: samples * shape.channels.count(), column: 0 }
    }
}

impl<T: Sample> Encoder<T> for Csv {
    fn encode(&mut self, values: &[T], sink: &mut Sink) -> Result<()> {
        let bytes = &mut sink.bytes;
        for value in values {
            self.column = (self.column + 1) % self.columns;
            write!(bytes, "{value:?}")?;
            bytes.push(if self.column == 0 { b'\n' } else { b',' });
        }
        Ok(())
    }
}
