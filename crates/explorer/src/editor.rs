//! The editor of recipes. The page holds the recipe as JSON, and asks here what it gives.

mod frame;
mod picture;
mod vocabulary;

use noise_recipe::internals::{Grids, record};
use noise_recipe::{Error, Recipe};

pub use self::frame::Frame;
pub use self::picture::Picture;
pub use self::vocabulary::vocabulary;

impl Frame {
    /// A recipe as `json`, `rust`, a `command`, `wgsl` or `glsl`. A shader may have a `gradient`.
    ///
    /// # Errors
    /// If the recipe cannot be built in this frame, or has no such form.
    pub fn code(&self, recipe: &Recipe, form: &str, gradient: bool) -> Result<String, Error> {
        Picture::new(recipe, self, 1)?;
        let shader = || {
            let record = [record::<Grids, 2>, record::<Grids, 3>, record::<Grids, 4>];
            let shader = record[self.dimensions - 2](recipe, self.seed)?;
            if gradient { shader.with_gradient() } else { Ok(shader) }
        };
        match form {
            "json" => Ok(recipe.to_json()),
            "rust" => Ok(recipe.rust_in("f32", self.dimensions)),
            "command" => Ok(self.command(recipe)),
            "wgsl" => Ok(shader()?.wgsl()),
            "glsl" => Ok(shader()?.glsl()),
            _ => Err(Error::new("there is no such form")),
        }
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
