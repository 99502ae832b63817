//! Arrays written band by band to `.npy`, `.csv`, `.tif`, `.png` or `.raw`, and sound to `.wav`.

mod atomic;
mod csv;
mod identity;
mod levels;
mod npy;
mod picture;
mod raw;
mod tiff;
mod wav;

use std::fmt::Debug;
use std::path::Path;

use crate::args::values::MAX_SAMPLES;
use crate::console;
use anyhow::{Result, bail, ensure};

pub(crate) use crate::args::PictureArgs;
pub(crate) use atomic::AtomicFile;
pub(crate) use wav::Sound;

/// A float that can be written.
pub(crate) trait Sample: bytemuck::Pod + Debug + Default + Into<f64> {}

impl Sample for f32 {}

impl Sample for f64 {}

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
    Tiff,
    Png,
    Raw,
}

impl Format {
    pub(crate) fn of(path: &Path) -> Result<Self> {
        match extension(path).as_str() {
            "npy" => Ok(Self::Npy),
            "csv" => Ok(Self::Csv),
            "png" => Ok(Self::Png),
            "tif" | "tiff" => Ok(Self::Tiff),
            "raw" | "r16" => Ok(Self::Raw),
            _ => bail!(
                "cannot write {}: the name must end in .png, .raw, .r16, .tif, .tiff, .npy or .csv",
                path.display()
            ),
        }
    }

    /// Whether it holds levels between the ends of a range, and not the values themselves.
    pub(crate) fn is_stretched(self) -> bool {
        matches!(self, Self::Png | Self::Raw)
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

    /// Writes numbers as they lie in memory.
    fn pass_on(&mut self, numbers: &[impl bytemuck::Pod]) -> Result<()> {
        self.flush()?;
        self.file.write(bytemuck::cast_slice(numbers))
    }
}

/// Turns values into the bytes of a format.
trait Encoder<T> {
    fn encode(&mut self, values: &[T], sink: &mut Sink) -> Result<()>;

    fn finish(self: Box<Self>, _bytes: &mut Vec<u8>) -> Result<()> {
        Ok(())
    }
}

/// The encoder of a path's format, which has left the file's first `bytes`.
fn encoder<T: Sample>(
    path: &Path,
    (shape, picture): (&Shape, &PictureArgs),
    range: [f64; 2],
    bytes: &mut Vec<u8>,
) -> Result<Box<dyn Encoder<T>>> {
    let range = picture.range.unwrap_or(range);
    Ok(match Format::of(path)? {
        Format::Npy => Box::new(npy::Npy::start::<T>(shape, bytes)),
        Format::Csv => Box::new(csv::Csv::new(shape)),
        Format::Tiff => Box::new(tiff::Tiff::start(shape, bytes)?),
        Format::Png => Box::new(picture::Picture::new(shape, picture, range)?),
        Format::Raw => Box::new(raw::Raw::new(shape, picture, range)?),
    })
}

/// Fails now if the format cannot hold an array of this shape.
pub(crate) fn check_shape(path: &Path, shape: &Shape, picture: &PictureArgs) -> Result<()> {
    encoder::<f32>(path, (shape, picture), [0.0, 1.0], &mut Vec::new()).map(drop)
}

/// Writes an array in order, x fastest. Dropped unfinished, it leaves the destination as it was.
pub(crate) struct ArrayWriter<T> {
    sink: Sink,
    encoder: Box<dyn Encoder<T>>,
    values_left: u64,
    channels: usize,
    /// What to say once the file is complete.
    note: Option<String>,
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
        let encoder = encoder(path, (shape, picture), range, &mut bytes)?;
        let sink = Sink { bytes, file: AtomicFile::create(path)? };
        let is_chosen = Format::of(path)?.is_stretched() && picture.range.is_none();
        let note = is_chosen.then(|| levels::note(path, range)).flatten();
        Ok(Self { sink, encoder, values_left, channels, note })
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
        self.sink.file.commit()?;
        self.note.into_iter().for_each(console::note);
        Ok(())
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
