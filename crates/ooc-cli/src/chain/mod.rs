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
use anyhow::{Context, Result, anyhow, ensure};
use noise_recipe::Recipe;

pub(crate) use self::builder::{Watchful, build_channels};
pub(crate) use self::looping::Looping;
pub(crate) use self::watch::warn_of_strays;
use crate::args::RecipeArgs;
use crate::input::source;
use crate::output;

/// What the command line gives.
pub(crate) struct Chain {
    pub(crate) recipe: Recipe,
    expression: Option<Arc<Expression>>,
}

/// Refuses a recipe that is not one chain for points of so many axes.
pub(crate) fn check_choice(recipe: &Recipe, axes: usize) -> Result<()> {
    let remedy = if recipe.outputs().len() > 1 { " with --output" } else { "" };
    recipe.check_choice(axes).map_err(|cause| anyhow!("{cause}{remedy}"))
}

impl Chain {
    /// As [`open`](Self::open), for one chain that is to be sampled.
    pub(crate) fn read(text: &str, axes: usize, args: &RecipeArgs) -> Result<Self> {
        let chain = Self::open(text, axes, args)?;
        let recipe = &chain.recipe;
        check_choice(recipe, axes)?;
        match chain.expression {
            Some(_) => recipe.check_octaves(axes)?,
            None => recipe.check_cost(axes).with_context(|| format!("in {text}"))?,
        }
        Ok(chain)
    }

    /// Takes an expression or the name of a `.json` file, with its output chosen and its parameters set.
    pub(crate) fn open(text: &str, axes: usize, args: &RecipeArgs) -> Result<Self> {
        let Self { mut recipe, expression } = Self::as_given(text, axes)?;
        if let Some(name) = &args.output {
            recipe = recipe.output(name).context("--output")?;
        }
        for (name, value) in &args.set {
            recipe = recipe.with_parameter(name, *value).context("--set")?;
        }
        Ok(Self { recipe, expression })
    }

    fn as_given(text: &str, axes: usize) -> Result<Self> {
        let (path, expression) = (Path::new(text), Expression::new(text, axes));
        ensure!(
            !(["ron", "toml"].contains(&output::extension(path).as_str()) && path.is_file()),
            "cannot read {text}: ooc reads a recipe only as .json"
        );
        let may_be_file = output::extension(path) == "json";
        // An expression can end like the name of a file.
        if !may_be_file || !path.exists() {
            match expression.recipe() {
                Ok(recipe) => return Ok(Self { recipe, expression: Some(expression) }),
                Err(error) if !may_be_file => return Err(error),
                Err(_) => {}
            }
        }
        let bytes = source::read(path)?;
        let recipe = || -> Result<Recipe> {
            Ok(Recipe::from_json(
                std::str::from_utf8(&bytes).context("it is not UTF-8 or UTF-16")?,
            )?)
        };
        Ok(Self {
            recipe: recipe().with_context(|| format!("in {}", path.display()))?,
            expression: None,
        })
    }

    /// Reports an error that one of its Lua functions has met.
    pub(crate) fn check_functions(&self) -> Result<()> {
        self.expression.as_ref().map_or(Ok(()), |expression| expression.check_functions())
    }
}
