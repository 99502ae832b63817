//! The drifting picture: the heightmap, and a panel for each octave.

use noise_recipe::chains::Real;
use noise_recipe::chains::prelude::*;

use crate::code;
use crate::editor::Frame;
use crate::settings::Settings;
use crate::view::View;

/// The view goes round a circle, so that it never leaves the range where `f32` is precise.
const DRIFT_RADIUS: f64 = 24.0;
/// In cells per second.
const DRIFT_SPEED: f64 = 0.09;
/// How fast the gain on show closes on the one that is set, per second.
const EASING_RATE: f64 = 6.0;
/// With fewer samples to a cell than this, a fractal starts to fade an octave.
pub(crate) const SAMPLES_PER_CELL: f64 = 4.0;

/// Opaque colours, as a canvas stores them.
type Palette = [[u8; 4]; 256];

pub(crate) fn palette(ramp: Ramp<'_>) -> Palette {
    std::array::from_fn(|index| {
        let [red, green, blue] = ramp.colour(index as f32 / 255.0);
        [red, green, blue, 255]
    })
}

/// The settings, the time, and room for a picture.
#[derive(Debug)]
pub struct Scene {
    /// What the user has chosen.
    pub settings: Settings,
    shown_gain: f64,
    seconds: f64,
    heights: Vec<f32>,
    pixels: Vec<[u8; 4]>,
    map_palette: Palette,
    /// Grey in the middle, which is where a weak octave stays.
    panel_palette: Palette,
}

impl Default for Scene {
    fn default() -> Self {
        let settings = Settings::default();
        let panels = Ramp::palette(&[[8, 12, 22], [104, 104, 104], [255, 200, 110]]);
        Self {
            settings,
            shown_gain: settings.gain,
            seconds: 0.0,
            heights: Vec::new(),
            pixels: Vec::new(),
            map_palette: palette(Ramp::SLATE_TO_AMBER),
            panel_palette: palette(panels.expect("there are three colours")),
        }
    }
}

impl Scene {
    /// Moves the view on. All octaves move as one.
    pub fn drift(&mut self, seconds: f64) {
        self.seconds += seconds;
    }

    /// Brings the gain on show nearer to the one that is set, and returns whether it moved.
    pub fn ease(&mut self, seconds: f64) -> bool {
        let gap = self.settings.gain - self.shown_gain;
        let rest = gap * (1.0 - EASING_RATE * seconds).max(0.0);
        self.shown_gain = self.settings.gain - if rest.abs() < 0.002 { 0.0 } else { rest };
        gap != 0.0
    }

    fn shown(&self) -> Settings {
        Settings { gain: self.shown_gain, ..self.settings }
    }

    fn view(&self, size: [usize; 2]) -> View {
        let (sine, cosine) = (self.seconds * DRIFT_SPEED / DRIFT_RADIUS + 0.6).sin_cos();
        // Four decimals are a small part of a pixel, and short enough to copy.
        View::new(size, [sine, cosine].map(|at| (at * DRIFT_RADIUS * 1e4).round() / 1e4))
    }

    /// Draws the heightmap.
    pub fn draw_map(&mut self, size: [usize; 2]) -> &[[u8; 4]] {
        let (shown, view) = (self.shown(), self.view(size));
        view.fill(&shown.chain(view.step(), None), shown.seed, &mut self.heights);
        colour(&self.heights, shown.reach(), &self.map_palette, &mut self.pixels)
    }

    /// Draws what one octave adds to a map of `map_size`, on the map's scale of heights.
    pub fn draw_panel(
        &mut self,
        octave: u32,
        map_size: [usize; 2],
        size: [usize; 2],
    ) -> &[[u8; 4]] {
        let (shown, zoom) = (self.shown(), self.zoom(octave, map_size, size));
        let view = self.view(map_size).inset(size, zoom);
        view.fill(&shown.chain(0.0, Some(octave)), shown.seed, &mut self.heights);
        colour(&self.heights, shown.reach(), &self.panel_palette, &mut self.pixels)
    }

    /// The power of two by which a panel is enlarged, so that its octave does not alias.
    pub fn zoom(&self, octave: u32, map_size: [usize; 2], size: [usize; 2]) -> f64 {
        let plain = self.view(map_size).inset(size, 1.0);
        let needed = SAMPLES_PER_CELL * self.settings.frequency(octave) * plain.step();
        (needed.ceil() as u32).next_power_of_two().into()
    }

    /// The weight of an octave on show.
    pub fn weight(&self, octave: u32) -> f64 {
        self.shown_gain.powi(octave as i32)
    }

    /// Whether an octave is too fine for a map of this size, which then shows little or none of it.
    pub fn is_faded(&self, octave: u32, map_size: [usize; 2]) -> bool {
        self.settings.frequency(octave) * self.view(map_size).step() > 1.5 / SAMPLES_PER_CELL
    }

    /// The values behind the last picture.
    pub fn heights(&self) -> &[f32] {
        &self.heights
    }

    /// Rust that gives the heights of the map.
    pub fn rust(&self, size: [usize; 2]) -> String {
        code::rust(&self.settings, &self.view(size))
    }

    /// The map's recipe, and the query of an editor's frame that shows the same place.
    pub fn for_editor(&self, size: [usize; 2]) -> (String, String) {
        let View { origin: [x, y], pixels_per_cell, .. } = self.view(size);
        let (seed, span) = (self.settings.seed, Frame::SIDE as f64 / pixels_per_cell);
        let recipe = self.settings.recipe(1.0 / pixels_per_cell, None);
        (recipe.to_json(), format!("seed={seed}&span={span:.3}&x={x}&y={y}"))
    }

    /// The `ooc render` command that draws the map.
    pub fn command(&self, size: [usize; 2]) -> String {
        code::command(&self.settings, &self.view(size))
    }
}

fn colour<'a>(
    heights: &[f32],
    reach: f64,
    palette: &Palette,
    pixels: &'a mut Vec<[u8; 4]>,
) -> &'a [[u8; 4]] {
    let scale = (127.5 / reach) as f32;
    // Two passes, because the first vectorises and a table look-up does not.
    pixels.clear();
    pixels.extend(heights.iter().map(|height| {
        (height * scale + 127.5).greater(0.0).lesser(255.0).wrapping_index().to_le_bytes()
    }));
    for pixel in pixels.iter_mut() {
        *pixel = palette[usize::from(pixel[0])];
    }
    pixels
}
