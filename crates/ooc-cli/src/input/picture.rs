//! Pictures of any format, as numbers.

mod jpeg;
mod png;
mod tiff;

use crate::args::values::MAX_VALUES_IN_MEMORY;
use anyhow::{Result, bail, ensure};

use super::{Array, Input, Kind, channel_index};
use crate::console;
use crate::resources;

/// The shares of red, green and blue in the brightness, as in Rec. 709.
const LUMA: [f64; 3] = [0.2126, 0.7152, 0.0722];

/// A decoded picture: grey, grey and alpha, RGB or RGBA.
pub(crate) struct Picture {
    /// The width and height as they are stored.
    stored_size: [usize; 2],
    pub(crate) channels: usize,
    bytes: Vec<u8>,
    /// The bits between neighbouring columns, rows and channels.
    strides: [usize; 3],
    /// Reads the value that starts at a bit.
    decode: fn(&[u8], usize) -> f64,
    /// How it is to be turned for showing, from 1 to 8 as in Exif.
    orientation: u16,
    /// The value that marks a pixel as having no data.
    no_data: Option<f32>,
    /// Whether the last channel says how opaque a pixel is.
    has_alpha: bool,
}

pub(crate) fn read(input: Input) -> Result<Picture> {
    let read = match input.kind {
        Kind::Png => png::read,
        Kind::Jpeg => jpeg::read,
        Kind::Tiff => tiff::read,
        Kind::Empty => bail!("it is empty"),
        _ => bail!("it is not a PNG, JPEG or TIFF picture"),
    };
    let (file, length) = input.seekable()?;
    read(file, length)
}

/// Refuses a size that is too large, or that `length` bytes could not hold at so many pixels to a byte.
fn check_size(
    [width, height, channels]: [usize; 3],
    length: u64,
    pixels_per_byte: u64,
) -> Result<()> {
    let pixels = width as u64 * height as u64;
    ensure!(pixels > 0, "it is {width}x{height}, so it is empty");
    ensure!(
        pixels / pixels_per_byte <= length,
        "it claims to be {width}x{height}, but is too short for that"
    );
    ensure!(
        pixels <= MAX_VALUES_IN_MEMORY / channels as u64,
        "it is {width}x{height}x{channels}, but the limit is {MAX_VALUES_IN_MEMORY} values"
    );
    Ok(())
}

/// The `N` bytes from a bit on.
fn bytes_at<const N: usize>(bytes: &[u8], bit: usize) -> [u8; N] {
    *bytes[bit / 8..].first_chunk().expect("the buffer holds the whole picture")
}

fn byte_level(bytes: &[u8], bit: usize) -> f64 {
    bytes[bit / 8].into()
}

impl Picture {
    /// One whose channels lie side by side, with no gaps.
    fn packed([width, height, channels]: [usize; 3], bytes: Vec<u8>, bits: usize) -> Self {
        let strides = [channels * bits, width * channels * bits, bits];
        let stored_size = [width, height];
        Self {
            stored_size,
            channels,
            bytes,
            strides,
            decode: byte_level,
            orientation: 1,
            no_data: None,
            has_alpha: channels.is_multiple_of(2),
        }
    }

    /// The width and height as a viewer shows them.
    pub(crate) fn size(&self) -> [usize; 2] {
        let [width, height] = self.stored_size;
        if self.is_on_its_side() { [height, width] } else { [width, height] }
    }

    fn is_on_its_side(&self) -> bool {
        (5..=8).contains(&self.orientation)
    }

    /// Calls `take` with one channel of each pixel, row by row as a viewer shows them.
    fn for_each(&self, channel: usize, take: &mut dyn FnMut(f64)) -> Result<()> {
        let ([width, height], [last_x, last_y]) =
            (self.size(), self.stored_size.map(|side| side - 1));
        for (row, column) in (0..height).flat_map(|row| (0..width).map(move |column| (row, column)))
        {
            let [x, y] = if self.is_on_its_side() { [row, column] } else { [column, row] };
            let x = if matches!(self.orientation, 2 | 3 | 7 | 8) { last_x - x } else { x };
            let y = if matches!(self.orientation, 3 | 4 | 6 | 7) { last_y - y } else { y };
            let bit = x * self.strides[0] + y * self.strides[1] + channel * self.strides[2];
            let value = (self.decode)(&self.bytes, bit);
            ensure!(
                Some(value as f32) != self.no_data
                    || (self.has_alpha && channel + 1 == self.channels),
                "the pixel in column {column} of row {row} is marked as having no data; fill the gaps, or crop them off"
            );
            ensure!(
                value.abs() < 3e38,
                "the value in column {column} of row {row} is {value:e}, but must be finite and under 3e38"
            );
            take(value);
        }
        Ok(())
    }

    /// What lies under a fully transparent pixel is no data.
    fn check_opaque(&self) -> Result<()> {
        let (mut index, mut hidden) = (0, None);
        self.for_each(self.channels - 1, &mut |alpha| {
            hidden = hidden.or((alpha == 0.0).then_some(index));
            index += 1;
        })?;
        let Some(at) = hidden else { return Ok(()) };
        let (column, row) = (at % self.size()[0], at / self.size()[0]);
        bail!(
            "the pixel in column {column} of row {row} is transparent, so it has no data; fill the gaps, or crop them off"
        )
    }

    /// Whole channels, one after another.
    pub(crate) fn planes(&self) -> Result<Vec<f32>> {
        let mut planes = Vec::new();
        resources::reserve(&mut planes, self.stored_size[0] * self.stored_size[1] * self.channels)?;
        for channel in 0..self.channels {
            self.for_each(channel, &mut |value| planes.push(value as f32))?;
        }
        Ok(planes)
    }

    /// The channel that is named, or else the brightness.
    pub(crate) fn array(&self, channel: Option<&str>) -> Result<Array> {
        let shares = match channel {
            Some(wanted) => vec![(channel_index(wanted, self.channels)?, 1.0)],
            None if self.channels < 3 => vec![(0, 1.0)],
            None => {
                console::note(
                    "note: this is the spectrum of the brightness; --channel takes one colour",
                );
                LUMA.into_iter().enumerate().collect()
            }
        };
        if self.has_alpha && shares[0].0 != self.channels - 1 {
            self.check_opaque()?;
        }
        let mut values = resources::zeroed::<f64>(self.stored_size[0] * self.stored_size[1])?;
        for (channel, share) in shares {
            let mut sums = values.iter_mut();
            self.for_each(channel, &mut |value| {
                sums.next().into_iter().for_each(|sum| *sum += share * value)
            })?;
        }
        Ok(Array::new(&self.size(), values))
    }
}
