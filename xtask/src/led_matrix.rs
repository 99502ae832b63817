//! Draws the integer noises as a 16×16 matrix of LEDs shows them, and as a ring does.

use std::array;
use std::f64::consts::TAU;
use std::fs;

use anyhow::Result;
use noise_fixed::prelude::*;

const PICTURE: &str = "docs/images/led-matrix.svg";
const SIDE: usize = 16;
const RING: usize = 44;
const PITCH: usize = 10;
const PANEL: [usize; 2] = [(SIDE + 1) * PITCH, (SIDE + 3) * PITCH];
const COLUMNS: usize = 5;

/// Each LED's place in its panel, in pitches, and its colour.
type Panel = Vec<([f64; 2], [u8; 3])>;

pub(crate) fn draw() -> Result<()> {
    let panels = panels();
    let (width, height) = (COLUMNS * PANEL[0] + PITCH, 2 * PANEL[1] + PITCH);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
         font-family='monospace' font-size='13'>\n<rect width='100%' height='100%' fill='#111'/>\n"
    );
    for (index, (name, leds)) in panels.into_iter().enumerate() {
        let [left, top] = [index % COLUMNS * PANEL[0] + PITCH, index / COLUMNS * PANEL[1] + PITCH];
        for (place, [red, green, blue]) in leds {
            let [x, y] = [(left, place[0]), (top, place[1])]
                .map(|(edge, pitches)| (edge as f64 + (pitches + 0.5) * PITCH as f64).round());
            svg += &format!(
                "<circle cx='{x}' cy='{y}' r='4' fill='#{red:02x}{green:02x}{blue:02x}'/>"
            );
        }
        let baseline = top + PANEL[1] - 3 * PITCH / 2;
        svg += &format!("\n<text x='{left}' y='{baseline}' fill='#ddd'>{name}</text>\n");
    }
    Ok(fs::write(PICTURE, svg + "</svg>\n")?)
}

fn panels() -> [(&'static str, Panel); 2 * COLUMNS] {
    let (perlin, eddies) = (Perlin::new(7), Perlin::new(8));
    let clouds = perlin.fbm().octaves(2).stretch();
    let flames = clouds.scale_axes([3, 1, 1]).warp(eddies, CELL / 8);
    let cooled = |point @ [_, y, _]: [u32; 3]| {
        flames.sample(point).saturating_add((y as i32 / 2 - 22_000) as i16)
    };
    let curtains = clouds.scale_axes([2, 0, 1]).warp_axes(eddies, [CELL / 3, 0]);
    let amber = |noise: &dyn Noise<3>| matrix(noise, CELL / 7, amber);
    let painted = |noise: &dyn Noise<3>, palette: Palette| {
        matrix(noise, CELL / 12, |value| palette.colour(value))
    };
    [
        ("Perlin", amber(&perlin)),
        ("Value", amber(&Value::new(7))),
        (".fbm().stretch()", amber(&clouds)),
        (".turbulence()", amber(&perlin.turbulence().octaves(2))),
        (".ridged()", amber(&perlin.ridged().octaves(2))),
        (".warp()", amber(&perlin.warp(eddies, CELL / 2))),
        ("Palette::FIRE", painted(&cooled, Palette::FIRE)),
        ("Palette::OCEAN", painted(&clouds.scale_axes([1, 2, 1]), Palette::OCEAN)),
        ("Palette::AURORA", painted(&curtains, Palette::AURORA)),
        (".fill_ring()", ring(&perlin, Palette::AURORA)),
    ]
}

fn matrix(noise: &dyn Noise<3>, step: u32, colour: impl Fn(i16) -> [u8; 3]) -> Panel {
    let mut frame = [0; SIDE * SIDE];
    noise.fill([0, 0, CELL / 2], step, SIDE, &mut frame);
    let place = |index: usize| [index % SIDE, index / SIDE].map(|pitches| pitches as f64);
    frame.into_iter().enumerate().map(|(index, value)| (place(index), colour(value))).collect()
}

fn ring(noise: &dyn Noise<3>, palette: Palette) -> Panel {
    let (mut values, radius) = ([0; RING], (SIDE - 1) as f64 / 2.0);
    noise.fill_ring([0, 0, CELL / 2], CELL, 0, &mut values);
    let leds: [_; RING] = array::from_fn(|index| {
        let (sine, cosine) = (TAU * index as f64 / RING as f64).sin_cos();
        ([cosine, sine].map(|share| radius * (1.0 + share)), palette.colour(values[index]))
    });
    leds.into()
}

fn amber(value: i16) -> [u8; 3] {
    let red = u32::from(to_u8(value));
    [red, red * red / 300, red * red * red / 160_000].map(|level| level as u8)
}
