//! Values to pixels.

mod graph;
mod png_stream;

use crate::args::PictureArgs;
use anyhow::{Result, ensure};
use fractal_combinators::Ramp;
use png::ColorType;

use self::graph::Graph;
use self::png_stream::{Canvas, PngStream};
use super::{Channels, Encoder, Sample, Shape, Sink, levels};

/// `None` for plain grey.
fn ramp(args: &PictureArgs) -> Result<Option<Ramp<'static>>> {
    let ramp = args.palette.unwrap_or(Ramp::GREY);
    let ramp = args.bands.map_or(Ok(ramp), |bands| ramp.stepped(bands))?;
    Ok(Some(ramp).filter(|ramp| *ramp != Ramp::GREY))
}

pub(super) struct Picture {
    png: PngStream,
    range: [f64; 2],
    channels: Channels,
    sixteen_bits: bool,
    /// The palette, where the file holds its colours and not indices into it.
    direct_palette: Option<Ramp<'static>>,
    /// A one-dimensional array is drawn as this.
    graph: Option<Graph>,
    pixels: Vec<u8>,
}

impl Picture {
    pub(super) fn new(shape: &Shape, args: &PictureArgs, range: [f64; 2]) -> Result<Self> {
        let sixteen_bits = args.sixteen_bits.unwrap_or(false);
        let palette = ramp(args)?;
        let channels = shape.channels;
        let colour = match channels {
            Channels::Real | Channels::Complex | Channels::Image(1) => match palette {
                None => ColorType::Grayscale,
                Some(_) if sixteen_bits => ColorType::Rgb,
                Some(_) => ColorType::Indexed,
            },
            several => {
                let count = several.count();
                ensure!(palette.is_none(), "a palette needs one channel, but there are {count}");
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
            height: if is_graph { graph::HEIGHT } else { shape.size[1..].iter().product() },
            frames: shape.frames,
            colour,
            sixteen_bits,
            palette: indexed.map(|palette| colour_table(&palette)),
            range: levels::as_option(range),
        })?;
        let graph = is_graph.then(|| Graph::new(width, drawn(channels)));
        Ok(Self { png, range, channels, sixteen_bits, direct_palette, graph, pixels: Vec::new() })
    }

    /// Makes pixels from the levels of their drawn channels.
    fn colour(&mut self, mut levels: Vec<f64>) {
        if let Some(palette) = &self.direct_palette {
            let parts = levels.iter().flat_map(|&level| palette.colour16(level));
            levels = parts.map(|part| f64::from(part) / 65535.0).collect();
        } else if self.channels == Channels::Vector(2) {
            levels = levels.chunks(2).flat_map(|pair| [pair[0], pair[1], 0.5]).collect();
        }
        self.pixels.clear();
        if self.sixteen_bits {
            self.pixels.extend(levels.iter().flat_map(|&level| levels::word(level).to_be_bytes()));
        } else {
            self.pixels.extend(levels.iter().map(|&level| byte(level)));
        }
    }

    /// Draws each channel as a bright line.
    fn paint_graph(&mut self, graph: &Graph, sink: &mut Sink) -> Result<()> {
        let channels = drawn(self.channels);
        // The pixel for each choice of channels that are lit.
        let lit = |choice: usize| (0..channels).map(move |channel| (choice >> channel & 1) as f64);
        self.colour((0..1 << channels).flat_map(lit).collect());
        let (choices, mut marks) = (std::mem::take(&mut self.pixels), Vec::new());
        let size = choices.len() >> channels;
        let dark = choices[..size].repeat(graph.width());
        for row in 0..graph::HEIGHT {
            graph.draw(row as u8, &mut marks);
            if size == channels {
                self.png.write(&marks, &mut sink.bytes)?;
            } else {
                self.pixels.clone_from(&dark);
                // Few pixels are lit.
                for (at, _) in marks.iter().enumerate().filter(|&(_, &mark)| mark != 0) {
                    let (column, add) =
                        (at / channels, |sum, mark: &u8| 2 * sum + usize::from(mark & 1));
                    let choice = marks[column * channels..][..channels].iter().rfold(0, add);
                    self.pixels[column * size..][..size]
                        .copy_from_slice(&choices[choice * size..][..size]);
                }
                self.png.write(&self.pixels, &mut sink.bytes)?;
            }
            if sink.bytes.len() > 1 << 16 {
                sink.flush()?;
            }
        }
        Ok(())
    }
}

impl<T: Sample> Encoder<T> for Picture {
    fn encode(&mut self, values: &[T], sink: &mut Sink) -> Result<()> {
        let levels = levels::of(values, self.channels, self.range);
        let Some(mut graph) = self.graph.take() else {
            self.colour(levels);
            return self.png.write(&self.pixels, &mut sink.bytes);
        };
        let mut rest = &levels[..];
        while !rest.is_empty() {
            rest = graph.take(rest);
            if graph.is_full() {
                self.paint_graph(&graph, sink)?;
                graph.clear();
            }
        }
        self.graph = Some(graph);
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

fn colour_table(palette: &Ramp) -> Vec<u8> {
    (0..=255).flat_map(|index| palette.colour(f64::from(index) / 255.0)).collect()
}
