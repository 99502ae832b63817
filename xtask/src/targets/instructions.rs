//! The instructions that the integer and float paths take on a Cortex-M0 and an M4F.

use anyhow::{Context, Result, ensure};

use super::firmware::{cargo, emulate};
use crate::cross::{CORTEX_M0, CORTEX_M4F, Target};
use crate::shell;

/// On the Cortex-M0.
const LIMITS: [(&str, u64); 8] = [
    ("Perlin 2-D point", 170),
    ("Perlin 3-D point", 370),
    ("Perlin slice", 60),
    ("warped slice", 520),
    ("warped 2-D slice", 780),
    ("white", 100),
    ("pink", 100),
    ("brown", 100),
];

/// A 48 MHz core at one and a half cycles an instruction, over the samples of a 16×16 matrix.
const INSTRUCTIONS_A_SECOND_FOR_EACH_LED: u64 = 32_000_000 / 256;

pub(super) fn count() -> Result<String> {
    Ok(count_on(CORTEX_M0, &LIMITS)? + &count_on(CORTEX_M4F, &[])?)
}

fn count_on(core: Target, limits: &[(&str, u64)]) -> Result<String> {
    let mut cargo = cargo(core, "instructions", "")?;
    cargo.env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "3");
    // An instruction then lasts about one tick of the timer.
    let printed = emulate(core, &shell::build_program(&mut cargo)?, &["-icount", "shift=6"])?;
    let (mut report, mut within_limits) = (format!("On {}:\n", core.triple), 0);
    for line in printed.lines() {
        let (name, count) = line.rsplit_once(": ").context("a line has no count")?;
        let count: u64 = count.parse()?;
        report += &format!("{name}: {count} instructions a sample");
        if core == CORTEX_M0 && (name.contains("point") || name.contains("slice")) {
            report += &format!(", {} frames a second", INSTRUCTIONS_A_SECOND_FOR_EACH_LED / count);
        }
        if let Some(&(_, limit)) = limits.iter().find(|&&(limited, _)| limited == name) {
            report += &format!(" (limit {limit})");
            within_limits += usize::from(count <= limit);
        }
        report += "\n";
    }
    ensure!(within_limits == limits.len(), "{report}");
    Ok(report)
}
