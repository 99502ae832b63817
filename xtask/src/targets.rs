//! Runs the table of pinned hashes on every target, and checks what the crates promise firmware.

mod firmware;
mod instructions;
mod libraries;
mod newest;
mod pins;
mod release_ooc;

use std::fs;
use std::process::Command;
use std::thread;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};

use crate::cross::{self, AARCH64, CORTEX_M0, CORTEX_M4F, WASM, WASM_SIMD};
use crate::shell;

const PINS: &str = "crates/same-bits/pins.txt";

/// A check returns its report.
type Check = fn() -> Result<String>;

const NO_STD: &str = "--no-default-features";

/// The checks of one lane share a build folder, so they run in turn. Lanes run side by side,
/// because much of a build uses one core.
const LANES: &[&[(&str, Check)]] = &[
    &[
        ("native-release", || native(&["--release"])),
        ("no-std-debug", || native(&[NO_STD])),
        ("native-debug", native_debug),
    ],
    &[("release-ooc", release_ooc::check)],
    &[("aarch64", aarch64), ("newest", newest::check)],
    &[
        ("wasm-simd", || wasm(&[WASM_SIMD], "s", "Wasm128")),
        ("wasm", || wasm(&["-Copt-level=0"], "3", "Baseline")),
    ],
    &[
        ("cortex-m0", || firmware::pins(CORTEX_M0)),
        ("cortex-m4f", || firmware::pins(CORTEX_M4F)),
        ("firmware", firmware::measure),
        ("instructions", instructions::count),
        ("libraries", libraries::build_each_alone),
    ],
];

pub(crate) fn run(args: &[String]) -> Result<()> {
    if let [flag, named @ ..] = args
        && flag == "--pin"
    {
        return pin(named);
    }
    let names: Vec<&str> = LANES.concat().iter().map(|&(name, _)| name).collect();
    if let Some(unknown) = args.iter().find(|arg| !names.contains(&arg.as_str())) {
        bail!("there is no check {unknown:?}: give --pin first, or any of {}", names.join(", "));
    }
    let failures = |lane: &[(&'static str, Check)]| -> Vec<&str> {
        let wanted =
            lane.iter().filter(|&&(name, _)| args.is_empty() || args.iter().any(|arg| arg == name));
        wanted.filter(|&&(name, check)| !passes(name, check)).map(|&(name, _)| name).collect()
    };
    let failed: Vec<&str> = thread::scope(|scope| {
        let lanes: Vec<_> = LANES.iter().map(|lane| scope.spawn(|| failures(lane))).collect();
        lanes.into_iter().flat_map(|lane| lane.join().expect("a check panicked")).collect()
    });
    ensure!(failed.is_empty(), "these checks failed: {}", failed.join(", "));
    Ok(())
}

/// Runs a check and prints its report.
fn passes(name: &str, check: Check) -> bool {
    let (began, outcome) = (Instant::now(), check());
    let (passed, report) = (outcome.is_ok(), outcome.unwrap_or_else(|error| format!("{error:#}")));
    let verdict = if passed { "ok" } else { "FAILED" };
    let seconds = began.elapsed().as_secs();
    println!(
        "{name}: {verdict} after {seconds} s\n    {}",
        report.trim_end().replace('\n', "\n    ")
    );
    passed
}

/// Rewrites the table from this machine's results, unless the routes disagree.
fn pin(named: &[String]) -> Result<()> {
    let table = shell::output(Command::new(build_native(&[NO_STD])?).arg("--table"))?;
    pins::check_changes(&fs::read_to_string(PINS)?, &table, named)?;
    println!("{PINS} has {} cases", table.lines().count());
    Ok(fs::write(PINS, table)?)
}

/// The workspace's own test, so that a build by `cargo test --workspace` serves here too.
fn native_debug() -> Result<String> {
    let mut cargo = shell::cargo();
    cargo.args(["test", "--workspace", "--tests", "--quiet", "every_simd_level"]);
    let output = report(cargo.args(["--", "--nocapture"]))?;
    Ok(output.split_inclusive('\n').filter(|line| line.contains(" hashes")).collect())
}

fn build_native(options: &[&str]) -> Result<String> {
    let mut cargo = shell::cargo();
    cargo.args(["build", "--target-dir", &cross::folder("native")]);
    build_cases(cross::unoptimised_in_debug(&mut cargo).args(options))
}

fn native(options: &[&str]) -> Result<String> {
    report(&mut Command::new(build_native(options)?))
}

fn aarch64() -> Result<String> {
    let mut qemu = cross::tool("qemu-aarch64", "qemu-user")?;
    let program = build_cases(AARCH64.build(&[])?.arg("--release"))?;
    let qemu = qemu.args(["-cpu", "cortex-a72", "-L", "/usr/aarch64-linux-gnu", &program]);
    at_level("Neon", report(qemu)?)
}

/// A build for size unrolls some loops by hand, and inlines what others leave to the optimiser.
fn wasm(flags: &[&str], opt_level: &str, level: &str) -> Result<String> {
    let mut node = cross::tool("node", "nodejs")?;
    let mut cargo = WASM.build(flags)?;
    let module =
        build_cases(cargo.arg("--release").env("CARGO_PROFILE_RELEASE_OPT_LEVEL", opt_level))?;
    // The module runs once, so Node's optimiser would take longer than it saves.
    at_level(level, report(node.args(["--liftoff-only", "crates/same-bits/run.mjs", &module]))?)
}

fn build_cases(cargo: &mut Command) -> Result<String> {
    shell::build_program(cargo.arg("--package=same-bits"))
}

fn at_level(level: &str, report: String) -> Result<String> {
    ensure!(report.starts_with(level), "it did not run at the level {level}:\n{report}");
    Ok(report)
}

/// Runs a program. All that it prints is the report, or on failure the error.
fn report(program: &mut Command) -> Result<String> {
    let done = program.output().with_context(|| format!("cannot start {program:?}"))?;
    let text = String::from_utf8_lossy(&[done.stdout, done.stderr].concat()).into_owned();
    ensure!(done.status.success(), "{text}it ended with {}", done.status);
    Ok(text)
}
