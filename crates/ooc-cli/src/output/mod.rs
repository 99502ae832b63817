//! Arrays written band by band to `.npy`, `.csv` or `.png`, and sound to `.wav`.

mod atomic;
mod csv;
mod identity;
mod npy;
mod picture;
mod wav;

use std::fmt::Debug;
use std::path::Path;

use crate::args::values::MAX_SAMPLES;
use anyhow::{Result, bail, ensure};

pub(crate) use crate::args::PictureArgs;
pub(crate) use atomic::AtomicFile;
pub(crate) use picture::check as check_picture;
pub(crate) use wav::Sound;

/// A float that can be written.
pub(crate) trait Sample: Copy + Debug + Default + Into<f64> + 'static {
    fn append_little_endian(values: &[Self], bytes: &mut Vec<u8>);
}

impl Sample for f32 {
    fn append_little_endian(values: &[Self], bytes: &mut Vec<u8>) {
        bytes.extend(values.iter().flat_map(|value| value.to_le_bytes()));
    }
}

impl Sample for f64 {
    fn append_little_endian(values: &[Self], bytes: &mut Vec<u8>) {
        bytes.extend(values.iter().flat_map(|value| value.to_le_bytes()));
    }
}

/// What each sample holds. Its values lie side by side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Channels {
    Real,
    /// A picture shows the real part.
    Complex,
    /// Two or three components, shown as red, green and blue.
    Vector(usize),
    /// Grey, grey and alpha, RGB or RGBA.
    Image(usize),
}

impl Channels {
    pub(crate) fn count(self) -> usize {
        match self {
            Self::Real => 1,
            Self::Complex => 2,
            Self::Vector(count) | Self::Image(count) => count,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Shape {
    /// Samples along each of one to three axes, x first.
    pub(crate) size: Vec<usize>,
    /// The length of an animation.
    pub(crate) frames: Option<usize>,
    pub(crate) channels: Channels,
}

impl Shape {
    /// The number of samples in all frames, if it is within the limit.
    pub(crate) fn samples(&self) -> Result<u64> {
        let count: f64 = self.size.iter().chain(&self.frames).map(|&side| side as f64).product();
        ensure!(
            (1.0..=MAX_SAMPLES as f64).contains(&count),
            "the size comes to {count} samples, but must be from 1 to {MAX_SAMPLES} (65536x65536)"
        );
        Ok(count as u64)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Npy,
    Csv,
    Png,
}

impl Format {
    pub(crate) fn of(path: &Path) -> Result<Self> {
        match extension(path).as_str() {
            "npy" => Ok(Self::Npy),
            "csv" => Ok(Self::Csv),
            "png" => Ok(Self::Png),
            _ => bail!("cannot write {}: the name must end in .png, .npy or .csv", path.display()),
        }
    }
}

pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// Bytes on their way to a file. No format's library touches that, so a full disk has one path.
struct Sink {
    bytes: Vec<u8>,
    file: AtomicFile,
}

impl Sink {
    fn flush(&mut self) -> Result<()> {
        self.file.write(&self.bytes)?;
        self.bytes.clear();
        Ok(())
    }
}

/// Turns values into the bytes of a format.
trait Encoder<T> {
    fn encode(&mut self, values: &[T], sink: &mut Sink) -> Result<()>;

    fn finish(self: Box<Self>, _bytes: &mut Vec<u8>) -> Result<()> {
        Ok(())
    }
}

/// Writes an array in order, x fastest. Dropped unfinished, it leaves the destination as it was.
pub(crate) struct ArrayWriter<T> {
    sink: Sink,
    encoder: Box<dyn Encoder<T>>,
    values_left: u64,
    channels: usize,
}

impl<T: Sample> ArrayWriter<T> {
    /// A picture spreads its colours over `range`, unless the user gave another.
    pub(crate) fn create(
        path: &Path,
        shape: &Shape,
        picture: &PictureArgs,
        range: [f64; 2],
    ) -> Result<Self> {
        let channels = shape.channels.count();
        let values_left = shape.samples()? * channels as u64;
        let mut bytes = Vec::new();
        let encoder: Box<dyn Encoder<T>> = match Format::of(path)? {
            Format::Npy => Box::new(npy::Npy::start::<T>(shape, &mut bytes)),
            Format::Csv => Box::new(csv::Csv::new(shape)),
            Format::Png => Box::new(picture::Picture::new(shape, picture, range)?),
        };
        let sink = Sink { bytes, file: AtomicFile::create(path)? };
        Ok(Self { sink, encoder, values_left, channels })
    }

    /// Adds any number of whole samples.
    pub(crate) fn write(&mut self, values: &[T]) -> Result<()> {
        self.values_left = self.values_left.wrapping_sub(values.len() as u64);
        for part in values.chunks(self.channels << 15) {
            self.encoder.encode(part, &mut self.sink)?;
            self.sink.flush()?;
        }
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Result<()> {
        ensure!(self.values_left == 0, "the values written do not match the array's shape");
        self.encoder.finish(&mut self.sink.bytes)?;
        self.sink.flush()?;
        self.sink.file.commit()
    }
}

/// Writes an array that is in memory. A picture spans its least to its greatest value.
pub(crate) fn save<T: Sample>(
    path: &Path,
    shape: &Shape,
    picture: &PictureArgs,
    values: &[T],
) -> Result<()> {
    let stride = if shape.channels == Channels::Complex { 2 } else { 1 };
    let range = widen(NO_RANGE, values.iter().copied().step_by(stride));
    let mut writer = ArrayWriter::create(path, shape, picture, range)?;
    writer.write(values)?;
    writer.finish()
}

/// Fails now if `path` could not be written after the work is done.
pub(crate) fn check_destination(path: &Path) -> Result<()> {
    Format::of(path)?;
    AtomicFile::probe(path)
}

pub(crate) const NO_RANGE: [f64; 2] = [f64::INFINITY, f64::NEG_INFINITY];

/// Widens a range to hold every finite value.
pub(crate) fn widen<T: Sample>(range: [f64; 2], values: impl Iterator<Item = T>) -> [f64; 2] {
    let finite = values.map(Into::into).filter(|value: &f64| value.is_finite());
    finite.fold(range, |[low, high], value| [low.min(value), high.max(value)])
}

/// As [`widen`], with several ranges side by side, so that no comparison waits for the last.
pub(crate) fn widen_by_many<T: Sample>(range: [f64; 2], values: &[T]) -> [f64; 2] {
    const WAYS: usize = 8;
    let ([mut lows, mut highs], (groups, rest)) =
        (range.map(|end| [end; WAYS]), values.as_chunks::<WAYS>());
    for group in groups {
        for way in 0..WAYS {
            // Unless it is finite, this is NaN, which passes neither test.
            let value: f64 = group[way].into();
            let value = value + 0.0 * value;
            lows[way] = if value < lows[way] { value } else { lows[way] };
            highs[way] = if value > highs[way] { value } else { highs[way] };
        }
    }
    widen(widen(range, lows.into_iter().chain(highs)), rest.iter().copied())
}

#[cfg(test)]
mod tests {
    use super::{NO_RANGE, widen_by_many};

    #[test]
    fn the_ends_of_a_range_are_found_in_any_place_and_are_finite() {
        let ignored = [0.5, f32::NAN, f32::INFINITY, f32::NEG_INFINITY, 0.25];
        for low in 0..19 {
            for high in (0..19).filter(|&high| high != low) {
                let mut values: Vec<f32> = ignored.into_iter().cycle().take(19).collect();
                (values[low], values[high]) = (-3.0, 7.0);
                assert_eq!(widen_by_many(NO_RANGE, &values), [-3.0, 7.0]);
                assert_eq!(widen_by_many([-4.0, 0.0], &values), [-4.0, 7.0]);
            }
        }
        assert_eq!(widen_by_many(NO_RANGE, &[f32::NAN; 19]), NO_RANGE);
    }
}
