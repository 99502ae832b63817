//! A recipe as a shader. The formulas are recorded from the library's own, and only their spelling is here.

mod language;
mod names;
mod text;

use alloc::string::String;
use alloc::vec::Vec;

use fractal_combinators::basis::{Layer, Noise};
use noise_math::array::from_fn;
use noise_math::recording::{self, Program, Recorded};

use self::language::Language;
use crate::build::{Builder, channels, check};
use crate::error::refuse;
use crate::{Error, Recipe};

/// The noise of one recipe and one seed, for a GPU. Made by [`Recipe::shader`].
///
/// The text defines `noise`, which takes a point and gives its value, and needs nothing else. Its helpers have
/// a hash of the whole in their names, so two shaders can share a file once one has another [`name`](Self::name).
///
/// Near the origin and away from steps, values lie within 10⁻⁴ of the range from the CPU's in `f32`. Their bits
/// are not promised, and nor is the text.
///
/// ```
/// let hills = noise_recipe::Recipe::new("perlin", [])?.then("fbm", [])?;
/// let text = hills.shader::<2>(7)?.name("hills")?.with_gradient()?.wgsl();
/// assert!(text.contains("fn hills(p: vec2<f32>) -> f32"));
/// assert!(text.contains("fn hills_gradient(p: vec2<f32>) -> vec2<f32>"));
/// # Ok::<(), noise_recipe::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Shader {
    values: Program,
    gradient: Result<Program, Error>,
    has_gradient: bool,
    name: String,
    seed: u64,
}

/// Records the noise that a builder builds.
pub fn record<B: Builder, const D: usize>(recipe: &Recipe, seed: u64) -> Result<Shader, Error> {
    recipe.check_is_data()?;
    check::<D>(recipe, recipe.components())?;
    let parts = channels::<B, f32, D>(recipe)?;
    let values = |point: &[Recorded<f32>]| -> Vec<Recorded<f32>> {
        parts
            .iter()
            .map(|part| part.record(&Layer::new(seed), from_fn(|axis| point[axis])))
            .collect()
    };
    Shader::of(&values, [D, recipe.components()], seed)
}

impl Shader {
    fn of(
        values: &recording::Body<'_, f32>,
        [axes, components]: [usize; 2],
        seed: u64,
    ) -> Result<Self, Error> {
        let slopes = |point: &[Recorded<f32>]| -> Vec<Recorded<f32>> {
            let moving: Vec<_> = (0..axes).map(|axis| point[axis].moving_along(axis)).collect();
            let value = values(&moving)[0];
            (0..axes).map(|axis| value.slope(axis)).collect()
        };
        let too_long = |what: &str| {
            Error::new(format_args!(
                "{what} would be too long for a shader; take fewer octaves, slopes or points"
            ))
        };
        Ok(Self {
            values: recording::record(axes, &[values]).ok_or_else(|| too_long("the chain"))?,
            gradient: match components {
                1 => recording::record(axes, &[values, &slopes])
                    .ok_or_else(|| too_long("the gradient")),
                _ => Err(Error::new("a vector has no gradient; take a component of it")),
            },
            has_gradient: false,
            name: "noise".into(),
            seed,
        })
    }

    /// Names the function.
    ///
    /// # Errors
    /// Unless it is a name in both languages, of at most 64 letters, digits and single underscores, and does not
    /// end in `_gradient`.
    pub fn name(self, name: &str) -> Result<Self, Error> {
        if let Err(cause) = names::check(name) {
            refuse!("a shader cannot be named `{}`: {cause}", crate::suggest::shown(name));
        }
        Ok(Self { name: name.into(), ..self })
    }

    /// Adds a second function, which gives the gradient. Its name ends in `_gradient`.
    ///
    /// # Errors
    /// If the noise is a vector, or the function would be too long.
    pub fn with_gradient(self) -> Result<Self, Error> {
        self.gradient.as_ref().map_err(Error::clone)?;
        Ok(Self { has_gradient: true, ..self })
    }

    /// The text in WGSL.
    pub fn wgsl(&self) -> String {
        self.text(Language::Wgsl)
    }

    /// The text in GLSL 3.30, ES 3.00 or later. Paste it after your own `#version` line.
    pub fn glsl(&self) -> String {
        self.text(Language::Glsl)
    }

    fn text(&self, language: Language) -> String {
        let program =
            self.gradient.as_ref().ok().filter(|_| self.has_gradient).unwrap_or(&self.values);
        text::write(program, language, &self.name, self.seed)
    }
}
