//! The options that choose a recipe's output and set its parameters.

use std::path::PathBuf;

use super::values;

#[derive(Debug, clap::Args)]
pub(crate) struct RecipeArgs {
    /// Which of a recipe's outputs to take. A name with an ending is the file, as for -o
    #[arg(long = "output", value_name = "NAME")]
    named: Vec<PathBuf>,
    /// Set one of a recipe's parameters; this may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    pub(crate) set: Vec<(String, f64)>,
    #[arg(skip)]
    pub(crate) output: Option<String>,
}

impl RecipeArgs {
    /// Tells the output from the file, and gives the latter. Every file has an ending, and no output has a dot.
    pub(super) fn settle(&mut self, short: Option<PathBuf>) -> Result<PathBuf, String> {
        let (files, names): (Vec<_>, Vec<_>) = self
            .named
            .drain(..)
            .partition(|word| word.to_string_lossy().contains(['.', '/', '\\']));
        if names.len() > 1 {
            return Err("--output can choose only one of a recipe's outputs".into());
        }
        self.output = names.first().map(|name| name.to_string_lossy().into());
        match <[_; 1]>::try_from(short.into_iter().chain(files).collect::<Vec<_>>()) {
            Ok([file]) => Ok(file),
            Err(files) if files.is_empty() => {
                Err("give -o FILE, with an ending that chooses its format".into())
            }
            Err(_) => Err("-o and --output name more than one file to write".into()),
        }
    }
}

fn assignment(text: &str) -> Result<(String, f64), String> {
    let (name, value) =
        text.split_once('=').ok_or("it must be a name and a number, such as sea=0.2")?;
    Ok((name.trim().trim_start_matches('$').into(), values::number(value.trim())?))
}
