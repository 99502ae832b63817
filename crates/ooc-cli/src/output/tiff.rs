//! TIFF of 32-bit floats, with a page for each slice and frame.
//!
//! Nothing is compressed, so the directories can come first and the values can stream, even into a pipe.

use std::io::Cursor;

use anyhow::{Result, ensure};
use tiff::encoder::{Rational, TiffEncoder, TiffKind, TiffKindBig, TiffKindStandard};
use tiff::tags::{
    CompressionMethod, ExtraSamples, PhotometricInterpretation, ResolutionUnit, SampleFormat, Tag,
};

use super::{Channels, Encoder, NO_RANGE, Sample, Shape, Sink, widen_by_many};

const MAX_PAGES: u64 = 100_000;
const STRIP_BYTES: u64 = 1 << 20;
/// Doubles are refused if rounding would leave fewer levels than this between the least and the greatest.
const FEWEST_LEVELS: f64 = 1024.0;

pub(super) struct Tiff {
    /// That of the values that had to be rounded.
    range: [f64; 2],
}

impl Tiff {
    pub(super) fn start(shape: &Shape, bytes: &mut Vec<u8>) -> Result<Self> {
        let [width, height] = [0, 1].map(|axis| shape.size.get(axis).map_or(1, |&it| it as u64));
        let count = shape.samples()? / (width * height);
        ensure!(
            count <= MAX_PAGES && width.max(height) <= u32::MAX.into(),
            "the TIFF would have {count} pages of {width}x{height}, but can have at most {MAX_PAGES}, \
             with sides below 2³²; write a .npy file instead"
        );
        let pages = Pages { width, height, count, channels: shape.channels };
        // Fewer programs read BigTIFF, so it is only for what needs offsets of 64 bits.
        let end = pages.header::<TiffKindBig>()?.len() as u64 + count * height * pages.row_bytes();
        *bytes = match u32::try_from(end) {
            Ok(_) => pages.header::<TiffKindStandard>()?,
            Err(_) => pages.header::<TiffKindBig>()?,
        };
        Ok(Self { range: NO_RANGE })
    }
}

impl<T: Sample> Encoder<T> for Tiff {
    fn encode(&mut self, values: &[T], sink: &mut Sink) -> Result<()> {
        if size_of::<T>() == size_of::<f32>() {
            return sink.pass_on(values);
        }
        self.range = widen_by_many(self.range, values);
        sink.pass_on(&values.iter().map(|&value| value.into() as f32).collect::<Vec<f32>>())
    }

    fn finish(self: Box<Self>, _: &mut Vec<u8>) -> Result<()> {
        let [low, high] = self.range;
        let most = low.abs().max(high.abs()) as f32;
        let gap = f64::from(most.next_up() - most);
        ensure!(
            low > high || gap.is_finite() && (low == high || high - low >= FEWEST_LEVELS * gap),
            "the 32-bit floats of a TIFF cannot hold values from {low:?} to {high:?}; write a .npy file instead"
        );
        Ok(())
    }
}

struct Pages {
    width: u64,
    height: u64,
    count: u64,
    channels: Channels,
}

impl Pages {
    fn row_bytes(&self) -> u64 {
        self.width * (self.channels.count() * size_of::<f32>()) as u64
    }

    /// All that comes before the values. Its length does not depend on where it says that they begin.
    fn header<K: TiffKind>(&self) -> Result<Vec<u8>> {
        let length = self.directories::<K>(0)?.len().next_multiple_of(size_of::<f32>());
        let mut header = self.directories::<K>(length as u64)?;
        header.resize(length, 0);
        Ok(header)
    }

    fn directories<K: TiffKind>(&self, mut offset: u64) -> Result<Vec<u8>> {
        let (channels, rows) = (self.channels.count(), (STRIP_BYTES / self.row_bytes()).max(1));
        let colours = match channels {
            1 | 2 => PhotometricInterpretation::BlackIsZero,
            _ => PhotometricInterpretation::RGB,
        };
        let extra = match self.channels {
            Channels::Image(_) => ExtraSamples::UnassociatedAlpha,
            _ => ExtraSamples::Unspecified,
        };
        let mut bytes = Cursor::new(Vec::new());
        let mut file = TiffEncoder::<_, K>::new_generic(&mut bytes)?;
        for _ in 0..self.count {
            let (mut offsets, mut lengths) = (Vec::new(), Vec::new());
            for top in (0..self.height).step_by(rows as usize) {
                let length = rows.min(self.height - top) * self.row_bytes();
                offsets.push(K::convert_offset(offset)?);
                lengths.push(K::convert_offset(length)?);
                offset += length;
            }
            let mut page = file.image_directory()?;
            page.write_tag(Tag::ImageWidth, self.width as u32)?;
            page.write_tag(Tag::ImageLength, self.height as u32)?;
            page.write_tag(Tag::SamplesPerPixel, channels as u16)?;
            page.write_tag(Tag::BitsPerSample, &vec![32_u16; channels][..])?;
            page.write_tag(Tag::SampleFormat, &vec![SampleFormat::IEEEFP.to_u16(); channels][..])?;
            page.write_tag(Tag::PhotometricInterpretation, colours.to_u16())?;
            if channels.is_multiple_of(2) {
                page.write_tag(Tag::ExtraSamples, extra.to_u16())?;
            }
            page.write_tag(Tag::Compression, CompressionMethod::None.to_u16())?;
            page.write_tag(Tag::RowsPerStrip, rows.min(self.height) as u32)?;
            page.write_tag(Tag::StripOffsets, K::convert_slice(&offsets))?;
            page.write_tag(Tag::StripByteCounts, K::convert_slice(&lengths))?;
            page.write_tag(Tag::XResolution, Rational { n: 1, d: 1 })?;
            page.write_tag(Tag::YResolution, Rational { n: 1, d: 1 })?;
            page.write_tag(Tag::ResolutionUnit, ResolutionUnit::None.to_u16())?;
            page.finish()?;
        }
        Ok(bytes.into_inner())
    }
}
