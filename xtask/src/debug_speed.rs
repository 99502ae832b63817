//! What a user gets from a debug build with the README's profile lines.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::shell::cargo;
use crate::small_program::{self, NOISE_RS};

pub(crate) fn run(args: &[String]) -> Result<()> {
    ensure!(args.is_empty(), "debug-speed takes no arguments");
    let (folder, ours) =
        (Path::new("target/build-time/debug_speed"), small_program::ours("fractal-combinators"));
    let rest = format!("{ours}\n{NOISE_RS}\n[profile.dev.package.'*']\nopt-level = 3");
    small_program::write(folder, "debug_speed", &rest)?;
    let mut run = cargo();
    run.current_dir(folder).args(["run", "--quiet", "--target-dir", "target"]);
    ensure!(run.status()?.success(), "the program failed");
    Ok(())
}
