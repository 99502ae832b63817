//! The pins under the newest versions of our dependencies, which a user's lock file may pick.

use std::fs;
use std::process::Command;

use anyhow::Result;

use crate::{cross, shell};

/// The crates that a seed's bits pass through.
const CARRIERS: [&str; 5] = ["libm", "rand_chacha", "rand_core", "ppv-lite86", "num-complex"];

const MANIFEST: &str = "\
package = { name = 'newest', edition = '2024' }
workspace = {}
profile.dev = { debug = false, incremental = false }
dependencies.same-bits.path = '../../../crates/same-bits'
[[bin]]
name = 'newest'
path = '../../../crates/same-bits/src/main.rs'
";

/// Resolves the dependencies afresh, and runs the pins unless that gives the versions already checked.
pub(super) fn check() -> Result<String> {
    let folder = cross::folder("newest");
    fs::create_dir_all(&folder)?;
    fs::write(format!("{folder}/Cargo.toml"), MANIFEST)?;
    shell::output(shell::cargo().args(["generate-lockfile", "--quiet"]).current_dir(&folder))?;
    let newest = carriers(&fs::read_to_string(format!("{folder}/Cargo.lock"))?);
    let (locked, versions) = (carriers(&fs::read_to_string("Cargo.lock")?), newest.join(", "));
    if newest.iter().all(|version| locked.contains(version)) {
        return Ok(format!("{versions}: the newest, and those that the other checks run"));
    }
    let mut cargo = shell::cargo();
    let program = shell::build_program(cargo.arg("build").current_dir(&folder))?;
    Ok(format!("{versions}\n{}", super::report(&mut Command::new(program))?))
}

/// The name and version of each carrier in a lock file.
fn carriers(lock: &str) -> Vec<String> {
    let packages = lock.split("[[package]]").filter_map(|package| {
        let mut quoted = package.split('"').skip(1).step_by(2);
        quoted.next().zip(quoted.next())
    });
    let carriers = packages.filter(|(name, _)| CARRIERS.contains(name));
    carriers.map(|(name, version)| format!("{name} {version}")).collect()
}

#[test]
fn the_workspace_locks_every_carrier() {
    let found = carriers(include_str!("../../../Cargo.lock"));
    for name in CARRIERS {
        assert!(found.iter().any(|entry| entry.starts_with(&format!("{name} 0."))), "{name}");
    }
}
