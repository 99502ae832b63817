//! Running other programs. Tasks start in the workspace's root.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

pub(crate) fn workspace_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies inside the workspace")
}

pub(crate) fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

/// Runs a command to success and returns its standard output.
pub(crate) fn output(command: &mut Command) -> Result<String> {
    let done = command
        .stderr(Stdio::inherit())
        .output()
        .with_context(|| format!("cannot start {command:?}"))?;
    ensure!(done.status.success(), "{command:?} ended with {}", done.status);
    Ok(String::from_utf8(done.stdout)?)
}

/// Runs a Cargo build and returns the path of the last program that it made.
pub(crate) fn build_program(cargo: &mut Command) -> Result<String> {
    let messages = output(cargo.args(["--quiet", "--message-format=json-render-diagnostics"]))?;
    let programs = messages
        .lines()
        .rev()
        .filter_map(|line| serde_json::from_str::<serde_json::Value>(line).ok());
    let mut paths = programs.filter_map(|message| Some(message["executable"].as_str()?.to_owned()));
    paths.next().context("the build made no program")
}

/// Runs a command to success, and lets it print.
pub(crate) fn show(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}

/// The `ooc` named by `OOC`, or else the one that the workspace's tests use, which is often built already.
pub(crate) fn ooc() -> Result<PathBuf> {
    if let Some(path) = std::env::var_os("OOC") {
        return std::fs::canonicalize(path).context("OOC must be the path of an ooc program");
    }
    output(cargo().args(["test", "--quiet", "--workspace", "--no-run"]))?;
    Ok(std::env::current_exe()?.with_file_name(format!("ooc{}", std::env::consts::EXE_SUFFIX)))
}
