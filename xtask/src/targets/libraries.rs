//! Each `no_std` library, built alone for the smallest targets.

use anyhow::{Context, Result};

use crate::cross::{CORTEX_M0, RISC_V, Target, unoptimised_in_debug};
use crate::shell;

/// Every feature set that leaves out `std`.
const BUILDS: &[(&str, &[&str])] = &[
    ("noise-math", &[""]),
    ("noise-fixed", &[""]),
    ("noise-core", &["", "alloc"]),
    ("noise-basis", &["", "alloc"]),
    ("fractal-combinators", &["", "alloc"]),
    ("noise-scatter", &["", "alloc"]),
    ("stochastic", &["", "alloc", "noise", "serde"]),
    ("noise-recipe", &["", "json"]),
    ("ooc-ops", &["", "serde"]),
];

pub(super) fn build_each_alone() -> Result<String> {
    let mut report = String::new();
    for (package, feature_sets) in BUILDS {
        for features in *feature_sets {
            report += &build(CORTEX_M0, package, features)?;
        }
    }
    Ok(report + &build(RISC_V, "noise-fixed", "")?)
}

fn build(target: Target, package: &str, features: &str) -> Result<String> {
    let name = format!("{package} [{features}] for {}", target.triple);
    let mut cargo = target.build(&[])?;
    cargo.args(["--quiet", "--no-default-features", "-p", package, "--features", features]);
    shell::output(unoptimised_in_debug(&mut cargo)).with_context(|| name.clone())?;
    Ok(name + "\n")
}
