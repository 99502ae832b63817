//! Pixels to the bytes of a still or animated PNG.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

use anyhow::{Result, ensure};
use png::{BitDepth, ColorType, Compression, Filter, StreamWriter};

use crate::resources;

/// Common readers refuse longer sides.
const MAX_SIDE: usize = 1_000_000;
const MAX_FRAME_PIXELS: usize = 4096 * 4096;
const FRAMES_PER_SECOND: u16 = 25;
/// Beyond this many pixels, the better compressor would take far longer than the noise.
const QUICK_COMPRESSION_FROM: usize = 4 << 20;

pub(super) struct Canvas {
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) frames: Option<usize>,
    pub(super) colour: ColorType,
    pub(super) sixteen_bits: bool,
    pub(super) palette: Option<Vec<u8>>,
}

/// What the encoder has written and we have not yet passed on.
#[derive(Clone, Default)]
struct Outbox(Rc<RefCell<Vec<u8>>>);

impl Write for Outbox {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

enum Writer {
    Still(Box<StreamWriter<'static, Outbox>>),
    /// The `png` crate streams only stills correctly, so a frame is gathered first.
    Animated {
        writer: png::Writer<Outbox>,
        frame: Vec<u8>,
        frame_length: usize,
    },
}

pub(super) struct PngStream {
    writer: Writer,
    outbox: Outbox,
}

impl PngStream {
    pub(super) fn start(canvas: Canvas) -> Result<Self> {
        let Canvas { width, height, frames, colour, sixteen_bits, palette } = canvas;
        ensure!(
            width.max(height) <= MAX_SIDE,
            "the picture would be {width}x{height}, but a side must be at most {MAX_SIDE}; \
             write a .npy file instead"
        );
        let outbox = Outbox::default();
        let mut encoder = png::Encoder::new(outbox.clone(), width as u32, height as u32);
        encoder.set_color(colour);
        encoder.set_depth(if sixteen_bits { BitDepth::Sixteen } else { BitDepth::Eight });
        if let Some(palette) = palette {
            encoder.set_palette(palette);
        }
        let pixels = width.saturating_mul(height);
        let is_large = pixels.saturating_mul(frames.unwrap_or(1)) > QUICK_COMPRESSION_FROM;
        encoder.set_compression(if is_large { Compression::Fast } else { Compression::Balanced });
        encoder.set_filter(Filter::Adaptive);
        let writer = match frames {
            None => Writer::Still(Box::new(
                encoder.write_header()?.into_stream_writer_with_size(1 << 16)?,
            )),
            Some(frames) => {
                ensure!(
                    pixels <= MAX_FRAME_PIXELS,
                    "a frame would be {width}x{height}, but must have at most {MAX_FRAME_PIXELS} \
                     pixels (4096x4096); write a .npy file instead"
                );
                encoder.set_animated(u32::try_from(frames)?, 0)?;
                encoder.set_frame_delay(1, FRAMES_PER_SECOND)?;
                let frame_length = pixels * colour.samples() * (1 + usize::from(sixteen_bits));
                let mut frame = Vec::new();
                resources::reserve(&mut frame, frame_length)?;
                Writer::Animated { writer: encoder.write_header()?, frame, frame_length }
            }
        };
        Ok(Self { writer, outbox })
    }

    pub(super) fn write(&mut self, mut pixels: &[u8], bytes: &mut Vec<u8>) -> Result<()> {
        match &mut self.writer {
            Writer::Still(stream) => stream.write_all(pixels)?,
            Writer::Animated { writer, frame, frame_length } => {
                while !pixels.is_empty() {
                    let (now, later) =
                        pixels.split_at(pixels.len().min(*frame_length - frame.len()));
                    frame.extend_from_slice(now);
                    pixels = later;
                    if frame.len() == *frame_length {
                        writer.write_image_data(frame)?;
                        frame.clear();
                    }
                }
            }
        }
        bytes.append(&mut self.outbox.0.borrow_mut());
        Ok(())
    }

    pub(super) fn finish(self, bytes: &mut Vec<u8>) -> Result<()> {
        match self.writer {
            Writer::Still(stream) => stream.finish()?,
            Writer::Animated { writer, .. } => writer.finish()?,
        }
        bytes.append(&mut self.outbox.0.borrow_mut());
        Ok(())
    }
}
