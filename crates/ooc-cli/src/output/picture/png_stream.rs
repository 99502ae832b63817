//! Pixels to the bytes of a still or animated PNG, a row at a time.
//!
//! The `png` crate streams only stills. So each frame is written as a still of its own, whose data
//! is passed on in an animation's chunks.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

use anyhow::{Result, ensure};
use png::{
    AnimationControl, BitDepth, ColorType, Compression, Encoder, Filter, FrameControl,
    StreamWriter, Writer, chunk,
};

/// Common readers refuse longer sides, and players larger frames.
const MAX_SIDE: usize = 1_000_000;
const MAX_FRAME_PIXELS: usize = 4096 * 4096;
const FRAMES_PER_SECOND: u16 = 25;
/// Beyond this many pixels, the better compressor would take far longer than the noise.
const QUICK_COMPRESSION_FROM: usize = 4 << 20;
const SIGNATURE_BYTES: usize = 8;

pub(super) struct Canvas {
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) frames: Option<usize>,
    pub(super) colour: ColorType,
    pub(super) sixteen_bits: bool,
    pub(super) palette: Option<Vec<u8>>,
    /// The values at the lowest and the highest level, which are stored as text.
    pub(super) range: Option<String>,
}

/// What an encoder has written and we have not yet passed on.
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

impl Canvas {
    /// Writes the chunks that come before the pixels.
    fn header(&self, outbox: &Outbox) -> Result<Writer<Outbox>> {
        let mut encoder = Encoder::new(outbox.clone(), self.width as u32, self.height as u32);
        encoder.set_color(self.colour);
        encoder.set_depth(if self.sixteen_bits { BitDepth::Sixteen } else { BitDepth::Eight });
        if let Some(palette) = &self.palette {
            encoder.set_palette(palette.clone());
        }
        if let Some(range) = &self.range {
            encoder.add_text_chunk("Range".into(), range.clone())?;
        }
        let pixels = (self.width * self.height).saturating_mul(self.frames.unwrap_or(1));
        let is_large = pixels > QUICK_COMPRESSION_FROM;
        encoder.set_compression(if is_large { Compression::Fast } else { Compression::Balanced });
        encoder.set_filter(Filter::Adaptive);
        Ok(encoder.write_header()?)
    }

    fn frame_bytes(&self) -> u64 {
        let pixel = self.colour.samples() * (1 + usize::from(self.sixteen_bits));
        self.width as u64 * self.height as u64 * pixel as u64
    }
}

/// The file that frames are passed on to.
struct Animation {
    writer: Writer<Outbox>,
    outbox: Outbox,
    frames_begun: u32,
    /// The number of the next chunk that has one.
    sequence: u32,
}

impl Animation {
    fn begin_frame(&mut self, canvas: &Canvas) -> Result<()> {
        let control = FrameControl {
            sequence_number: self.sequence,
            width: canvas.width as u32,
            height: canvas.height as u32,
            delay_num: 1,
            delay_den: FRAMES_PER_SECOND,
            ..FrameControl::default()
        };
        (self.frames_begun, self.sequence) = (self.frames_begun + 1, self.sequence + 1);
        Ok(control.encode(&mut self.outbox)?)
    }

    /// Passes on the pixels in whole chunks of a still.
    fn take(&mut self, mut chunks: &[u8]) -> Result<()> {
        while let Some((length, rest)) = chunks.split_first_chunk() {
            let (kind, data) = rest[..4 + u32::from_be_bytes(*length) as usize].split_at(4);
            // A checksum follows.
            chunks = &rest[kind.len() + data.len() + 4..];
            if kind != chunk::IDAT.0 {
                continue;
            } else if self.frames_begun == 1 {
                self.writer.write_chunk(chunk::IDAT, data)?;
            } else {
                self.writer
                    .write_chunk(chunk::fdAT, &[&self.sequence.to_be_bytes(), data].concat())?;
                self.sequence += 1;
            }
        }
        Ok(())
    }
}

pub(super) struct PngStream {
    canvas: Canvas,
    /// The frame that is being written, and how many bytes of pixels it still takes.
    still: Option<(StreamWriter<'static, Outbox>, u64)>,
    outbox: Outbox,
    animation: Option<Animation>,
}

impl PngStream {
    pub(super) fn start(canvas: Canvas) -> Result<Self> {
        let Canvas { width, height, .. } = canvas;
        ensure!(
            width.max(height) <= MAX_SIDE,
            "the picture would be {width}x{height}, but a side must be at most {MAX_SIDE}; \
             write a .npy file instead"
        );
        let mut animation = None;
        if let Some(frames) = canvas.frames {
            ensure!(
                width.saturating_mul(height) <= MAX_FRAME_PIXELS,
                "a frame would be {width}x{height}, but must have at most {MAX_FRAME_PIXELS} \
                 pixels (4096x4096); write a .npy file instead"
            );
            let mut outbox = Outbox::default();
            let writer = canvas.header(&outbox)?;
            AnimationControl { num_frames: frames.try_into()?, num_plays: 0 }
                .encode(&mut outbox)?;
            animation = Some(Animation { writer, outbox, frames_begun: 0, sequence: 0 });
        }
        Ok(Self { canvas, still: None, outbox: Outbox::default(), animation })
    }

    pub(super) fn write(&mut self, mut pixels: &[u8], bytes: &mut Vec<u8>) -> Result<()> {
        while !pixels.is_empty() {
            let (mut still, left) = self.still.take().map_or_else(|| self.begin_frame(), Ok)?;
            let now;
            (now, pixels) = pixels.split_at((pixels.len() as u64).min(left) as usize);
            still.write_all(now)?;
            match left - now.len() as u64 {
                0 => still.finish()?,
                left => self.still = Some((still, left)),
            }
            let written = &mut *self.outbox.0.borrow_mut();
            if let Some(animation) = &mut self.animation {
                animation.take(written)?;
                bytes.append(&mut animation.outbox.0.borrow_mut());
                written.clear();
            } else {
                bytes.append(written);
            }
        }
        Ok(())
    }

    fn begin_frame(&mut self) -> Result<(StreamWriter<'static, Outbox>, u64)> {
        let still = self.canvas.header(&self.outbox)?.into_stream_writer_with_size(1 << 16)?;
        if let Some(animation) = &mut self.animation {
            self.outbox.0.borrow_mut().drain(..SIGNATURE_BYTES);
            animation.begin_frame(&self.canvas)?;
        }
        Ok((still, self.canvas.frame_bytes()))
    }

    pub(super) fn finish(self, bytes: &mut Vec<u8>) -> Result<()> {
        if let Some(Animation { writer, outbox, .. }) = self.animation {
            writer.finish()?;
            bytes.append(&mut outbox.0.borrow_mut());
        }
        Ok(())
    }
}

#[test]
fn an_animation_holds_no_frame_in_memory() {
    use noise_math::derive_seed;
    let (colour, frames) = (ColorType::Grayscale, Some(2));
    let canvas = Canvas {
        width: 1024,
        height: 4096,
        frames,
        colour,
        sixteen_bits: false,
        palette: None,
        range: None,
    };
    let (mut stream, mut bytes) = (PngStream::start(canvas).unwrap(), Vec::new());
    let pixels: Vec<u8> =
        (0..1 << 19).map(|at| (derive_seed(derive_seed(1, at), 0) >> 56) as u8).collect();
    stream.write(&pixels, &mut bytes).unwrap();
    // These cannot be compressed, so an eighth of a frame has come out again.
    assert!(bytes.len() > pixels.len() - (2 << 16));
}
