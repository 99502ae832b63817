//! The chains of `ooc render` and `ooc export`.
//!
//! Lua evaluates an expression to a `Recipe`, or a file holds one. `noise-recipe` has the vocabulary, and builds it.

mod builder;
mod fade;
mod looping;
mod watch;

use std::path::Path;
use std::sync::Arc;

use crate::expression::Expression;
use anyhow::{Context, Result, ensure};
use noise_recipe::Recipe;

pub(crate) use self::builder::{Watchful, build_channels};
pub(crate) use self::looping::Looping;
pub(crate) use self::watch::warn_of_strays;
use crate::input::source;
use crate::output;

/// What the command line gives.
pub(crate) struct Chain {
    pub(crate) recipe: Recipe,
    /// Whether its file holds comments, which a recipe does not keep.
    pub(crate) has_comments: bool,
    expression: Option<Arc<Expression>>,
}

impl Chain {
    /// Takes an expression or the name of a `.json` file, for points with this many axes.
    pub(crate) fn read(text: &str, axes: usize) -> Result<Self> {
        let (path, expression) = (Path::new(text), Expression::new(text, axes));
        ensure!(
            !(["ron", "toml"].contains(&output::extension(path).as_str()) && path.is_file()),
            "cannot read {text}: ooc reads a recipe only as .json"
        );
        let may_be_file = output::extension(path) == "json";
        // An expression can end like the name of a file.
        if !may_be_file || !path.exists() {
            match expression.recipe() {
                Ok(recipe) => {
                    recipe.check_octaves(axes)?;
                    return Ok(Self { recipe, has_comments: false, expression: Some(expression) });
                }
                Err(error) if !may_be_file => return Err(error),
                Err(_) => {}
            }
        }
        let bytes = source::read(path)?;
        let recipe = || -> Result<Recipe> {
            let recipe = Recipe::from_json(
                std::str::from_utf8(&bytes).context("it is not UTF-8 or UTF-16")?,
            )?;
            recipe.check_cost(axes)?;
            Ok(recipe)
        };
        Ok(Self {
            recipe: recipe().with_context(|| format!("in {}", path.display()))?,
            has_comments: bytes.windows(2).any(|pair| pair == b"//" || pair == b"/*"),
            expression: None,
        })
    }

    /// Reports an error that one of its Lua functions has met.
    pub(crate) fn check_functions(&self) -> Result<()> {
        self.expression.as_ref().map_or(Ok(()), |expression| expression.check_functions())
    }
}
