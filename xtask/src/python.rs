//! Python environments under `target`, so that nothing is installed elsewhere.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::shell::output;

/// The linters, and what the checks import. `.ci/install` makes the same one.
pub(crate) fn for_checks() -> Result<String> {
    environment("target/python", "xtask/python/requirements.txt")
}

/// The oldest NumPy and Dask that the package allows. `.ci/install` makes this one too.
pub(crate) fn oldest() -> Result<String> {
    environment("target/python-oldest", "xtask/python/oldest.txt")
}

/// Makes it if it is missing, and gives its interpreter.
pub(crate) fn bare(folder: &str) -> Result<String> {
    let python = format!("{folder}/bin/python");
    if !Path::new(&python).exists() {
        output(Command::new("python3").args(["-m", "venv", folder]))?;
    }
    Ok(python)
}

/// The same, with what a file requires.
pub(crate) fn environment(folder: &str, requirements: &str) -> Result<String> {
    let (python, quiet) = (bare(folder)?, ["--quiet", "--disable-pip-version-check"]);
    output(Command::new(&python).args(["-m", "pip", "install", "-r", requirements]).args(quiet))?;
    Ok(python)
}
