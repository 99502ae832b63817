//! Draws the cookbook's worlds into the current folder. `cargo xtask figures` runs it.

mod chains;
mod recipes;
mod voxels;

use std::fs::File;

use anyhow::Result;
use fractal_combinators::prelude::*;

const SEED: u64 = 7;
const SIZE: [usize; 2] = [600, 340];

type Colour = [f32; 3];

fn main() -> Result<()> {
    save("voxels.png", voxels::draw()?)?;
    save("planet.png", planet()?)?;
    save("biomes.png", biomes()?)?;
    save("island.png", recipes::island()?)?;
    save("continents.png", recipes::continents()?)?;
    save("mountains.png", mountains()?)
}

fn save(name: &str, pixels: Vec<Colour>) -> Result<()> {
    let mut encoder = png::Encoder::new(File::create(name)?, SIZE[0] as u32, SIZE[1] as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::High);
    let bytes: Vec<u8> = pixels.as_flattened().iter().map(|&part| part.round() as u8).collect();
    Ok(encoder.write_header()?.write_image_data(&bytes)?)
}

/// The mean of four samples in each pixel, which are placed from the picture's centre.
fn paint(colour: impl Fn([f32; 2]) -> Colour) -> Vec<Colour> {
    let pixel = |index: usize| {
        let [x, y] = [index % SIZE[0], index / SIZE[0]].map(|at| at as f32);
        let samples = [[0.25, 0.25], [0.75, 0.25], [0.25, 0.75], [0.75, 0.75]]
            .map(|[dx, dy]| colour([x + dx - SIZE[0] as f32 / 2.0, y + dy - SIZE[1] as f32 / 2.0]));
        [0, 1, 2].map(|part| samples.iter().map(|sample| sample[part] / 4.0).sum())
    };
    (0..SIZE[0] * SIZE[1]).map(pixel).collect()
}

fn mix(from: Colour, to: Colour, share: f32) -> Colour {
    [0, 1, 2].map(|part| from[part] + (to[part] - from[part]) * share.clamp(0.0, 1.0))
}

/// The colour between some stops, each with its value.
fn tint(stops: &[(f32, Colour)], value: f32) -> Colour {
    let pairs = stops.windows(2);
    pairs.fold(stops[0].1, |colour, pair| {
        mix(colour, pair[1].1, (value - pair[0].0) / (pair[1].0 - pair[0].0))
    })
}

/// A colour under a warm sun from the upper left, with cool shadows. The normal need not be a unit.
fn lit(colour: Colour, normal: [f32; 3]) -> Colour {
    let length = normal.iter().map(|part| part * part).sum::<f32>().sqrt();
    let light = ((-0.55 * normal[0] - 0.45 * normal[1] + 0.7 * normal[2]) / length).max(0.0);
    [0, 1, 2].map(|part| colour[part] * ([0.2, 0.23, 0.32][part] + [1.0, 0.95, 0.82][part] * light))
}

fn planet() -> Result<Vec<Colour>> {
    const RADIUS: f32 = 158.0;
    const LAND: [(f32, Colour); 8] = [
        (-4000.0, [16.0, 44.0, 104.0]),
        (-400.0, [30.0, 92.0, 152.0]),
        (0.0, [84.0, 166.0, 190.0]),
        (1.0, [206.0, 194.0, 142.0]),
        (70.0, [92.0, 142.0, 72.0]),
        (700.0, [66.0, 108.0, 58.0]),
        (1900.0, [140.0, 120.0, 92.0]),
        (3400.0, [245.0, 245.0, 250.0]),
    ];
    let metres = chains::planet().into_prepared(SEED)?;
    Ok(paint(|pixel| {
        let ([x, y], space, air) =
            (pixel.map(|at| at / RADIUS), [8.0, 10.0, 20.0], [96.0, 150.0, 230.0]);
        let radius = x.hypot(y);
        if radius >= 1.0 {
            return mix(space, lit(air, [x, y, 0.5]), 0.7 * (-(radius - 1.0) * 50.0).exp());
        }
        let point = [x, y, (1.0 - radius * radius).sqrt()];
        let (height, slopes) = metres.sample_with_gradient(point);
        let relief = if height > 0.0 { 2.5e-5 } else { 0.0 };
        let ground =
            lit(tint(&LAND, height), [0, 1, 2].map(|axis| point[axis] - relief * slopes[axis]));
        mix(ground, lit(air, point), 0.6 * (1.0 - point[2]).powi(3))
    }))
}

fn biomes() -> Result<Vec<Colour>> {
    // By warmth, and then by rain.
    const BIOMES: [[Colour; 3]; 3] = [
        [[196.0, 200.0, 190.0], [148.0, 170.0, 158.0], [72.0, 116.0, 112.0]],
        [[190.0, 186.0, 120.0], [132.0, 172.0, 92.0], [66.0, 130.0, 76.0]],
        [[230.0, 198.0, 130.0], [196.0, 168.0, 84.0], [40.0, 104.0, 62.0]],
    ];
    let [warmth, rain, border] = chains::biomes().map(|chain| chain.into_prepared(SEED));
    let (warmth, rain, border) = (warmth?, rain?, border?);
    Ok(paint(|point| {
        let colour = BIOMES[warmth.sample(point) as usize][rain.sample(point) as usize];
        let border = border.sample(point);
        mix(
            mix([46.0, 52.0, 44.0], colour, 0.8 + border),
            [46.0, 52.0, 44.0],
            0.7 * (1.6 - 70.0 * border).min(1.0),
        )
    }))
}

fn mountains() -> Result<Vec<Colour>> {
    const METRES_PER_PIXEL: f32 = 16.0;
    const GROUND: [(f32, Colour); 4] = [
        (100.0, [92.0, 128.0, 78.0]),
        (500.0, [124.0, 136.0, 90.0]),
        (900.0, [158.0, 140.0, 116.0]),
        (1300.0, [150.0, 144.0, 144.0]),
    ];
    let metres = chains::mountains().into_prepared(SEED)?;
    Ok(paint(|pixel| {
        let (height, [east, south]) =
            metres.sample_with_gradient(pixel.map(|at| at * METRES_PER_PIXEL));
        let snow = (height - 1100.0 - 350.0 * east.hypot(south)) / 80.0;
        lit(mix(tint(&GROUND, height), [240.0, 242.0, 248.0], snow), [-east, -south, 1.0])
    }))
}
