//! The editor of recipes. The page holds the recipe as JSON, and asks here what it gives.

mod frame;
mod picture;
mod vocabulary;

use noise_recipe::internals::{Grids, record};
use noise_recipe::{Error, Recipe};

pub use self::frame::Frame;
pub use self::picture::{Picture, farthest_shift};
pub use self::vocabulary::vocabulary;

impl Frame {
    /// A recipe as `json`, `rust`, a `command`, `wgsl`, `glsl` or `hlsl`. A shader may have a `gradient`.
    /// A command or a shader is of the `output` at this place, which is 0 for a plain chain.
    ///
    /// # Errors
    /// If that output cannot be built in this frame, or has no such form.
    pub fn code(
        &self,
        whole: &Recipe,
        output: usize,
        form: &str,
        gradient: bool,
    ) -> Result<String, Error> {
        let (recipe, frame) = &self.for_output(whole, output)?;
        Picture::new(recipe, frame, 1)?;
        let shader = || {
            let record = [record::<Grids, 2>, record::<Grids, 3>, record::<Grids, 4>];
            let shader = record[frame.dimensions - 2](recipe, self.seed)?;
            if gradient { shader.with_gradient() } else { Ok(shader) }
        };
        match form {
            "json" => Ok(whole.to_json()),
            "rust" => Ok(whole.rust_in("f32", self.dimensions)),
            "command" => Ok(frame.command(recipe)),
            "wgsl" => Ok(shader()?.wgsl()),
            "glsl" => Ok(shader()?.glsl()),
            "hlsl" => shader()?.hlsl(),
            _ => Err(Error::new("there is no such form")),
        }
    }

    /// The output at a place, and this frame in its dimensions.
    pub(crate) fn for_output(
        &self,
        whole: &Recipe,
        output: usize,
    ) -> Result<(Recipe, Self), Error> {
        let recipe = whole.each_output().into_iter().nth(output);
        let recipe = recipe.ok_or_else(|| Error::new("there is no such output"))?;
        let dimensions = recipe.dimensions().unwrap_or(self.dimensions).max(2);
        Ok((recipe, Self { dimensions, ..*self }))
    }

    fn command(&self, recipe: &Recipe) -> String {
        let Self { seed, origin, dimensions, .. } = *self;
        let (chain, side, step) = (recipe.to_lua(), Self::SIDE, self.span / Self::SIDE as f64);
        let further = ["", "x1", "x1 --frames 1"][dimensions - 2];
        let origin = origin.map(|at| at.to_string())[..dimensions].join(",");
        let palette = if recipe.components() == 1 { " --palette slate-to-amber" } else { "" };
        format!(
            "ooc render \"{chain}\" --seed {seed} --size {side}x{side}{further} --origin {origin} \
             --step {step}{palette} -o field.png"
        )
    }
}
