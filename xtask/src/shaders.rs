//! Runs the shaders of random recipes on a software Vulkan device, beside the CPU.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, bail};

use crate::{cross, python, shell};

const CASES: &str = "target/shader-cases";
/// The tests that make cases, each with the file that it leaves.
const TESTS: [(&str, &str); 4] = [
    ("shaders::every_basis_and_link_makes_a_shader", "random.json"),
    ("shaders::parameters::any_number_of_a_link_can_be_a_uniform", "settings.json"),
    ("shaders::parameters::later_links_read_the_range_that_a_uniform_gives", "ranges.json"),
    ("shaders::parameters::gullies_follow_the_scale_that_a_uniform_gives", "gullies.json"),
];

pub(crate) fn run(args: &[String]) -> Result<()> {
    let seed: u64 = match args {
        [] => 1,
        [seed] if let Ok(seed) = seed.parse() => seed,
        _ => bail!("usage: cargo xtask shaders [SEED]"),
    };
    cross::tool("glslangValidator", "glslang-tools")?;
    fs::create_dir_all(CASES)?;
    let files = TESTS.map(|(_, file)| Path::new(CASES).join(file));
    // Cases that were left over must not stand in for these.
    files.iter().try_for_each(|file| fs::write(file, ""))?;
    let mut test = shell::cargo();
    test.args(["test", "--quiet", "--workspace", "--test", "it", "--", "--exact"]);
    test.args(TESTS.map(|(name, _)| name));
    test.env("OOC_SHADER_CASES", std::path::absolute(CASES)?)
        .env("OOC_SHADER_SEED", seed.to_string());
    shell::output(&mut test)?;
    shell::show(Command::new(python::for_checks()?).arg("xtask/python/shaders.py").args(files))
}
