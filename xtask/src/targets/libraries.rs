//! Each `no_std` library, built alone for the smallest target.

use anyhow::{Context, Result};

use crate::cross::{CORTEX_M0, unoptimised_in_debug};
use crate::shell;

/// Every feature set that leaves out `std`.
const BUILDS: &[(&str, &[&str])] = &[
    ("noise-math", &[""]),
    ("noise-basis", &["", "alloc"]),
    ("fractal-combinators", &["", "alloc"]),
    ("stochastic", &["", "alloc"]),
    ("ooc-ops", &["", "serde"]),
];

pub(super) fn build_each_alone() -> Result<String> {
    let mut report = String::new();
    for (package, feature_sets) in BUILDS {
        for features in *feature_sets {
            let build = format!("{package} [{features}] for {}", CORTEX_M0.triple);
            let mut cargo = CORTEX_M0.build(&[])?;
            cargo.args(["--quiet", "--no-default-features", "-p", package, "--features", features]);
            shell::output(unoptimised_in_debug(&mut cargo)).with_context(|| build.clone())?;
            report += &(build + "\n");
        }
    }
    Ok(report)
}
