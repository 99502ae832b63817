//! The `worlds` group, built against release 0.1 from git's history.

use std::fs;
use std::process::Command;

use anyhow::Result;

use crate::shell::{build_program, cargo, output};

const COMMIT: &str = "c0975a7";
const FOLDER: &str = "target/worlds-release";
const MANIFEST: &str = r#"
[package]
name = "worlds"
edition = "2024"

[workspace]
exclude = ["source"]

[features]
criterion = []

[lib]
name = "ooc_benches"
path = "../../benches/src/lib.rs"

[[bin]]
name = "worlds"
path = "../../benches/benches/worlds.rs"

[dependencies]
fractal-combinators.path = "source/crates/fractal-combinators"
noise-recipe = { path = "source/crates/noise-recipe", features = ["json"] }
"#;

pub(super) fn build_worlds() -> Result<String> {
    let (archive, manifest) = (format!("{FOLDER}/source.tar"), format!("{FOLDER}/Cargo.toml"));
    fs::create_dir_all(FOLDER)?;
    output(Command::new("git").args(["archive", "--prefix=source/", "-o", &archive, COMMIT]))?;
    output(Command::new("tar").args(["-xf", &archive, "-C", FOLDER]))?;
    fs::write(&manifest, MANIFEST)?;
    let mut build = cargo();
    build_program(
        build
            .args(["build", "--release", "--manifest-path", &manifest])
            .env("OOC_BENCH_RELEASE", "1"),
    )
}
