//! The programs in `xtask/build-time`, as crates that a user might have.

use std::fs;
use std::path::Path;

use anyhow::Result;

pub(crate) const NOISE_RS: &str = "noise = '0.9'";

/// A dependency on one of our crates.
pub(crate) fn ours(name: &str) -> String {
    format!("{name}.path = '../../../crates/{name}'")
}

/// Makes a crate that has never been built, on the versions that the benchmarks use. Its manifest
/// ends with `dependencies`.
pub(crate) fn write(folder: &Path, program: &str, dependencies: &str) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    fs::create_dir_all(folder.join("src"))?;
    let manifest = format!(
        "[package]\nname = '{program}'\nedition = '2024'\n[workspace]\n\
         [profile.release]\nstrip = true\n[dependencies]\n{dependencies}\n"
    );
    fs::write(folder.join("Cargo.toml"), manifest)?;
    let lock =
        if dependencies.contains(NOISE_RS) { "benches/peers/Cargo.lock" } else { "Cargo.lock" };
    fs::copy(lock, folder.join("Cargo.lock"))?;
    fs::copy(format!("xtask/build-time/{program}.rs"), folder.join("src/main.rs"))?;
    Ok(())
}
