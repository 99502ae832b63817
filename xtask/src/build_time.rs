//! What a user waits for: clean release builds of the programs in `xtask/build-time`.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};

use crate::shell::{build_program, cargo, output};
use crate::small_program::{self, NOISE_RS};

const GOAL_SECONDS: f64 = 15.0;
const SCRATCH: &str = "target/build-time";

#[derive(Clone, Copy)]
enum Library {
    Ours(&'static str),
    NoiseRs,
}

/// The row's title, the program's file, and its only dependency.
const PROGRAMS: [(&str, &str, Library); 4] = [
    ("Perlin grid", "basis", Library::Ours("noise-basis")),
    ("Perlin grid", "peer_basis", Library::NoiseRs),
    ("Ten-link chain", "chain", Library::Ours("fractal-combinators")),
    ("Ten-link chain", "peer_chain", Library::NoiseRs),
];

pub(crate) fn run(args: &[String]) -> Result<()> {
    ensure!(args.is_empty(), "build-time takes no arguments");
    println!("| Program | Library | Seconds | Stripped KiB | Goal |\n|---|---|--:|--:|---|");
    for (title, program, library) in PROGRAMS {
        let folder = Path::new(SCRATCH).join(program);
        let dependency = match library {
            Library::Ours(name) => small_program::ours(name),
            Library::NoiseRs => NOISE_RS.to_owned(),
        };
        small_program::write(&folder, program, &dependency)?;
        let (seconds, bytes) = measure(&folder)?;
        let verdict = if seconds < GOAL_SECONDS { "met" } else { "missed" };
        let (name, goal) = match library {
            Library::Ours(name) => (name, format!("under {GOAL_SECONDS} s: {verdict}")),
            Library::NoiseRs => ("noise-rs", String::new()),
        };
        println!("| {title} | {name} | {seconds:.1} | {} | {goal} |", bytes.div_ceil(1024));
    }
    Ok(())
}

/// The seconds that a build takes once its sources are fetched, and the bytes of its program.
fn measure(folder: &Path) -> Result<(f64, u64)> {
    output(cargo().current_dir(folder).args(["fetch", "--quiet"]))?;
    let mut build = cargo();
    build.current_dir(folder).args(["build", "--release", "--offline", "--target-dir", "target"]);
    // A compiler cache would hide the work.
    build.env("RUSTC_WRAPPER", "");

    let start = Instant::now();
    let program = build_program(&mut build)?;
    let seconds = start.elapsed().as_secs_f64();

    let sum: f64 = output(&mut Command::new(&program))?.trim().parse()?;
    ensure!(sum.is_finite(), "{program} printed {sum}");
    Ok((seconds, fs::metadata(program)?.len()))
}
