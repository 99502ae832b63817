//! The README's chart, drawn from the table in `docs/speed.md` so that the two cannot differ.

use std::fmt::Write;

use anyhow::{Context, Result};

/// Each label, and how its row begins.
const WORK: [(&str, &str); 8] = [
    ("Map, 8 octaves", "Map, Perlin fbm 8,"),
    ("Map, 1 octave", "Map, Perlin fbm 1,"),
    ("Height chunk", "Height chunk, Perlin fbm 6, 32×32"),
    ("Voxel chunk", "Voxel chunk, Perlin fbm 4,"),
    ("Simplex map", "Simplex map, Simplex fbm 5,"),
    ("Worley volume", "Worley volume, Worley fbm 3,"),
    ("List of points", "Batch, Perlin fbm 4,"),
    ("Prepared point", "Prepared point, Perlin fbm 4, 2-D"),
];
const ROW_HEIGHT: usize = 46;
const LEFT: f64 = 140.0;
const LONGEST_BAR: f64 = 340.0;

pub(crate) fn run(_args: &[String]) -> Result<()> {
    let page = std::fs::read_to_string("docs/speed.md")?;
    let height = 44 + WORK.len() * ROW_HEIGHT;
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='680' height='{height}' font-family='sans-serif' font-size='13' fill='#e8e2d4'>\n\
         <rect width='680' height='{height}' rx='6' fill='#12141a'/>\n\
         <text x='14' y='24'>Nanoseconds per sample on an Ice Lake Xeon. Shorter is faster; each pair has its own scale.</text>\n"
    );
    for (index, (label, work)) in WORK.iter().enumerate() {
        let row = page.lines().find(|line| line.starts_with(&format!("| {work}")));
        let cells: Vec<&str> =
            row.with_context(|| format!("no row for {work}"))?.split('|').map(str::trim).collect();
        let bars: [(&str, f64, &str); 2] =
            [("ooc-noise", cells[2].parse()?, "#e0a040"), (cells[3], cells[4].parse()?, "#6f7686")];
        let top = 42 + index * ROW_HEIGHT;
        writeln!(svg, "<text x='14' y='{}'>{label}</text>", top + 22)?;
        for (place, (name, time, colour)) in bars.iter().enumerate() {
            let (y, width) = (top + 18 * place, LONGEST_BAR * time / bars[0].1.max(bars[1].1));
            writeln!(
                svg,
                "<rect x='{LEFT}' y='{y}' width='{width:.0}' height='16' fill='{colour}'/>"
            )?;
            writeln!(
                svg,
                "<text x='{:.0}' y='{}'>{time:.2} {name}</text>",
                LEFT + width + 8.0,
                y + 13
            )?;
        }
    }
    Ok(std::fs::write("docs/images/speed.svg", svg + "</svg>\n")?)
}
