//! Draws the integer noises as a 16×16 matrix of LEDs shows them.

use std::fs;

use anyhow::Result;
use noise_fixed::prelude::*;

const PICTURE: &str = "docs/images/led-matrix.svg";
const SIDE: usize = 16;
const PITCH: usize = 10;
const PANEL: usize = (SIDE + 1) * PITCH;

pub(crate) fn draw() -> Result<()> {
    let perlin = Perlin::new(7);
    let panels: [(&str, &dyn Noise<3>); 5] = [
        ("Perlin", &perlin),
        ("Value", &Value::new(7)),
        (".fbm().stretch()", &perlin.fbm().octaves(2).stretch()),
        (".turbulence()", &perlin.turbulence().octaves(2)),
        (".ridged()", &perlin.ridged().octaves(2)),
    ];
    let (width, height) = (panels.len() * PANEL + PITCH, PANEL + 3 * PITCH);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
         font-family='monospace' font-size='13'>\n<rect width='100%' height='100%' fill='#111'/>\n"
    );
    for (panel, (name, noise)) in panels.into_iter().enumerate() {
        let (mut frame, left) = ([0; SIDE * SIDE], panel * PANEL + PITCH);
        noise.fill([0, 0, CELL / 2], CELL / 7, SIDE, &mut frame);
        for (index, value) in frame.into_iter().enumerate() {
            let [x, y] = [left + index % SIDE * PITCH + 5, index / SIDE * PITCH + 15];
            svg += &format!("<circle cx='{x}' cy='{y}' r='4' fill='{}'/>", amber(to_u8(value)));
        }
        svg += &format!("\n<text x='{left}' y='{}' fill='#ddd'>{name}</text>\n", height - PITCH);
    }
    Ok(fs::write(PICTURE, svg + "</svg>\n")?)
}

fn amber(brightness: u8) -> String {
    let red = u32::from(brightness);
    format!("#{red:02x}{:02x}{:02x}", red * red / 300, red * red * red / 160_000)
}
