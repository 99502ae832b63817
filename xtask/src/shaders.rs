//! Runs the shaders of random recipes on a software Vulkan device, beside the CPU.

use std::fs;
use std::process::Command;

use anyhow::{Result, bail};

use crate::{cross, python, shell};

const CASES: &str = "target/shader-cases.json";
const TEST: &str = "shaders::every_basis_and_link_makes_a_shader";

pub(crate) fn run(args: &[String]) -> Result<()> {
    let seed: u64 = match args {
        [] => 1,
        [seed] if let Ok(seed) = seed.parse() => seed,
        _ => bail!("usage: cargo xtask shaders [SEED]"),
    };
    cross::tool("glslangValidator", "glslang-tools")?;
    // Cases that were left over must not stand in for these.
    fs::write(CASES, "")?;
    let mut test = shell::cargo();
    test.args(["test", "--quiet", "--workspace", "--test", "it", "--", "--exact", TEST]);
    test.env("OOC_SHADER_CASES", std::path::absolute(CASES)?)
        .env("OOC_SHADER_SEED", seed.to_string());
    shell::output(&mut test)?;
    shell::show(Command::new(python::for_checks()?).args(["xtask/python/shaders.py", CASES]))
}
