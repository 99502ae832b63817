//! Values to pixels.

mod png_stream;

use anyhow::{Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use png::ColorType;

use self::png_stream::{Canvas, PngStream};
use super::palette::Palette;
use super::{Channels, Encoder, Sample, Shape};
use crate::arguments;

/// A one-dimensional array is drawn as a graph this many pixels high.
const GRAPH_HEIGHT: usize = 256;

/// How values become colours. Other formats hold the values themselves, and ignore these.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Pictures")]
pub(crate) struct PictureArgs {
    /// Bits per channel [default: 8]
    #[arg(long = "bits", value_name = "BITS")]
    #[arg(value_parser = PossibleValuesParser::new(["8", "16"]).map(|bits| bits == "16"))]
    sixteen_bits: Option<bool>,
    /// Colours, by name or as a list such as '#102040,#ffffff' [default: grey]
    #[arg(long, value_parser = Palette::parse)]
    palette: Option<Palette>,
    /// The values at the palette's ends, or `auto` for the least and greatest
    #[arg(long, value_name = "LOW,HIGH", value_parser = Range::parse, allow_hyphen_values = true)]
    range: Option<Range>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Range {
    Auto,
    Fixed([f64; 2]),
}

impl Range {
    fn parse(text: &str) -> Result<Self, String> {
        if text == "auto" { Ok(Self::Auto) } else { arguments::interval(text).map(Self::Fixed) }
    }
}

impl PictureArgs {
    /// Whether the values must be measured before they are drawn, given their stated range.
    pub(crate) fn needs_measured_range(&self, stated: [f64; 2]) -> bool {
        self.range.map_or(!(stated[1] - stated[0]).is_finite(), |range| range == Range::Auto)
    }
}

pub(super) struct Picture {
    png: PngStream,
    range: [f64; 2],
    channels: Channels,
    sixteen_bits: bool,
    /// The palette, where the file holds its colours and not indices into it.
    direct_palette: Option<Palette>,
    /// The levels of a graph's frame so far, and how many it takes.
    graph: Option<(Vec<f64>, usize)>,
    pixels: Vec<u8>,
}

impl Picture {
    pub(super) fn new(shape: &Shape, args: &PictureArgs, range: [f64; 2]) -> Result<Self> {
        let sixteen_bits = args.sixteen_bits.unwrap_or(false);
        let palette = args.palette.clone().filter(|palette| !matches!(palette, Palette::Grey));
        let channels = shape.channels;
        let colour = match channels {
            Channels::Real | Channels::Complex | Channels::Image(1) => match palette {
                None => ColorType::Grayscale,
                Some(_) if sixteen_bits => ColorType::Rgb,
                Some(_) => ColorType::Indexed,
            },
            several => {
                let count = several.count();
                ensure!(palette.is_none(), "--palette needs one channel, but there are {count}");
                match several {
                    Channels::Image(2) => ColorType::GrayscaleAlpha,
                    _ if count == 4 => ColorType::Rgba,
                    _ => ColorType::Rgb,
                }
            }
        };
        let (indexed, direct_palette) =
            if sixteen_bits { (None, palette) } else { (palette, None) };
        let (width, is_graph) = (shape.size[0], shape.size.len() == 1);
        let png = PngStream::start(Canvas {
            width,
            height: if is_graph { GRAPH_HEIGHT } else { shape.size[1..].iter().product() },
            frames: shape.frames,
            colour,
            sixteen_bits,
            palette: indexed.map(|palette| colour_table(&palette)),
        })?;
        let range = if let Some(Range::Fixed(fixed)) = args.range { fixed } else { range };
        let graph = is_graph.then(|| (Vec::new(), width * drawn(channels)));
        Ok(Self { png, range, channels, sixteen_bits, direct_palette, graph, pixels: Vec::new() })
    }

    /// Draws the next pixels from the levels of their drawn channels.
    fn paint(&mut self, mut levels: Vec<f64>, bytes: &mut Vec<u8>) -> Result<()> {
        if let Some(palette) = &self.direct_palette {
            levels = levels.iter().flat_map(|&level| palette.colour(level)).collect();
        } else if self.channels == Channels::Vector(2) {
            levels = levels.chunks(2).flat_map(|pair| [pair[0], pair[1], 0.5]).collect();
        }
        self.pixels.clear();
        if self.sixteen_bits {
            let word = |level: &f64| ((level * 65535.0 + 0.5) as u16).to_be_bytes();
            self.pixels.extend(levels.iter().flat_map(word));
        } else {
            self.pixels.extend(levels.iter().map(|&level| byte(level)));
        }
        self.png.write(&self.pixels, bytes)
    }

    /// Draws each channel as a bright line, with each sample joined to the one before.
    fn paint_graph(&mut self, levels: &[f64], bytes: &mut Vec<u8>) -> Result<()> {
        let row_of = |level: f64| ((1.0 - level) * (GRAPH_HEIGHT - 1) as f64).round() as usize;
        let rows: Vec<usize> = levels.iter().map(|&level| row_of(level)).collect();
        let before = |i: usize| rows[i.checked_sub(drawn(self.channels)).unwrap_or(i)];
        let spans: Vec<_> =
            (0..rows.len()).map(|i| rows[i].min(before(i))..=rows[i].max(before(i))).collect();
        (0..GRAPH_HEIGHT).try_for_each(|row| {
            self.paint(spans.iter().map(|span| f64::from(span.contains(&row))).collect(), bytes)
        })
    }
}

impl<T: Sample> Encoder<T> for Picture {
    fn encode(&mut self, values: &[T], bytes: &mut Vec<u8>) -> Result<()> {
        let [low, high] = self.range;
        // Halves cannot overflow. A constant is drawn at the middle level, and NaN at the lowest.
        let scale = 1.0 / (0.5 * high - 0.5 * low);
        let level = |&value: &T| match (0.5 * value.into() - 0.5 * low) * scale {
            _ if low >= high => 0.5,
            level if level > 0.0 => level.min(1.0),
            _ => 0.0,
        };
        let levels: Vec<f64> = match self.channels {
            Channels::Complex => values.iter().step_by(2).map(level).collect(),
            _ => values.iter().map(level).collect(),
        };
        let Some((mut waiting, length)) = self.graph.take() else {
            return self.paint(levels, bytes);
        };
        waiting.extend(levels);
        let mut frames = waiting.chunks_exact(length);
        frames.try_for_each(|frame| self.paint_graph(frame, bytes))?;
        self.graph = Some((frames.remainder().to_vec(), length));
        Ok(())
    }

    fn finish(self: Box<Self>, bytes: &mut Vec<u8>) -> Result<()> {
        self.png.finish(bytes)
    }
}

fn drawn(channels: Channels) -> usize {
    if channels == Channels::Complex { 1 } else { channels.count() }
}

fn byte(level: f64) -> u8 {
    (level * 255.0 + 0.5) as u8
}

fn colour_table(palette: &Palette) -> Vec<u8> {
    (0..=255).flat_map(|index| palette.colour(f64::from(index) / 255.0).map(byte)).collect()
}
