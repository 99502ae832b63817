//! The release build of `ooc`, which must give the bits of the tested one.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::{cross, shell};

const BASES: [&str; 12] = [
    "perlin",
    "perlin{refined=false}",
    "value",
    "value{refined=false}",
    "value{cubic=true}",
    "value{cubic=true, refined=false}",
    "simplex",
    "simplex{refined=false}",
    "super_simplex",
    "worley",
    "worley{refined=false, output='f2'}",
    "cosine",
];
/// A plain sum on a grid, another fold, a list of points, and gradients.
const LINKS: [&str; 4] = [
    ":fbm{octaves=3}",
    ":hybrid{octaves=3}",
    ":fbm{octaves=2}:shift{0.3}:warp(value, 0.4)",
    ":derivative(0)",
];
const SIZES: [&str; 4] = ["--size=71", "--size=71x9", "--size=35x9x3", "--size=35x5x2 --frames=2"];

/// Renders every basis by each path, float and dimension, beside the `ooc` of the workspace's tests.
pub(super) fn check() -> Result<String> {
    let release = shell::build_program(shell::cargo().args(["build", "--release"]))?;
    let (tested, mut count) = (shell::ooc()?, 0);
    for chain in BASES.iter().flat_map(|basis| LINKS.map(|link| format!("{basis}{link}"))) {
        for options in
            SIZES.iter().flat_map(|size| ["", "--f64"].map(|float| format!("{size} {float}")))
        {
            let agree =
                render(release.as_ref(), &chain, &options)? == render(&tested, &chain, &options)?;
            ensure!(agree, "the builds differ on: ooc render \"{chain}\" {options}");
            count += 1;
        }
    }
    Ok(format!("{count} renders have the same bytes"))
}

fn render(ooc: &Path, chain: &str, options: &str) -> Result<Vec<u8>> {
    fs::create_dir_all(cross::folder(""))?;
    let (file, mut command) = (cross::folder("release.npy"), Command::new(ooc));
    command.args(["render", chain, "--step=0.07", "-o", &file]).args(options.split_whitespace());
    super::report(&mut command)?;
    Ok(fs::read(file)?)
}
