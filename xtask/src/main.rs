//! The project's chores. Run `cargo xtask` for the list.

mod bench;
mod build_time;
mod chart;
mod cross;
mod debug_speed;
mod explorer;
mod figures;
mod gallery;
mod led_matrix;
mod package;
mod python;
mod shaders;
mod shell;
mod small_program;
mod targets;

use anyhow::{Result, bail};

type Task = fn(&[String]) -> Result<()>;

const TASKS: &[(&str, &str, Task)] = &[
    ("bench", "[GROUP [FILTER]]  print speed ratios beside other libraries", bench::run),
    ("build-time", " time clean builds of small programs, beside noise-rs", build_time::run),
    ("chart", " redraw the README's chart from docs/speed.md", chart::run),
    ("debug-speed", " time an unoptimised program with optimised dependencies", debug_speed::run),
    ("explorer", "[test | measure | screenshot]  build target/explorer.html", explorer::run),
    ("figures", " redraw the pictures of the manual", figures::run),
    (
        "python",
        "test | wheel | install  test the Python package, its wheel, or each way to install it",
        package::run,
    ),
    ("shaders", "[SEED]  run the shaders of random recipes beside the CPU", shaders::run),
    (
        "targets",
        "[--pin [CASE...] | CHECK...]  run the pinned hashes on every target",
        targets::run,
    ),
];

fn main() -> Result<()> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    std::env::set_current_dir(shell::workspace_root())?;
    match TASKS.iter().find(|(name, ..)| args.first().is_some_and(|first| first == name)) {
        Some((.., task)) => task(&args[1..]),
        None => {
            let lines: Vec<String> =
                TASKS.iter().map(|(name, help, _)| format!("  {name} {help}")).collect();
            bail!("usage: cargo xtask TASK\n{}", lines.join("\n"))
        }
    }
}
