//! Speed ratios: runs our side and the peers' in turn, and keeps each workload's best process.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

use crate::shell::{build_program, cargo, output};

/// Each names a file in `benches/benches`, and perhaps one in `benches/peers/src/bin`.
const GROUPS: [&str; 5] = ["noise", "chains", "stochastic", "operators", "scaling"];
/// Times differ between processes, with the placement of their memory.
const PROCESSES: usize = 5;

struct Comparison {
    /// Whether the ratio is of speeds, to be at least the goal, or of times, to be at most.
    of_speeds: bool,
    ours: String,
    other: String,
    goal: Option<f64>,
}

pub(crate) fn run(args: &[String]) -> Result<()> {
    let filter = args.get(1).map_or("", String::as_str);
    let groups: Vec<&str> = args.first().map_or(GROUPS.to_vec(), |group| vec![group]);
    ensure!(
        groups.iter().all(|group| GROUPS.contains(group)),
        "the groups are {}",
        GROUPS.join(", ")
    );
    // All builds end before any timing starts.
    let programs: Vec<Vec<String>> =
        groups.iter().map(|group| build(group)).collect::<Result<_>>()?;
    for (group, programs) in groups.iter().zip(&programs) {
        let mut comparisons = list_comparisons(&programs[0])?;
        comparisons.retain(|row| format!("{} / {}", row.ours, row.other).contains(filter));
        let times = measure(programs, &comparisons)?;
        println!(
            "\n### {group}\n\n| Work | ns | Beside | ns | Ratio | Goal |\n|---|--:|---|--:|--:|---|"
        );
        for comparison in &comparisons {
            println!("{}", table_row(comparison, &times)?);
        }
    }
    Ok(())
}

/// Builds our program for a group, then the peers' if there is one.
fn build(group: &str) -> Result<Vec<String>> {
    let mut programs = vec![build_program(cargo().args([
        "build",
        "--release",
        "-p",
        "ooc-benches",
        "--no-default-features",
        "--bench",
        group,
    ]))?];
    if Path::new(&format!("benches/peers/src/bin/{group}.rs")).exists() {
        let processor =
            if group == "scaling" && cfg!(target_arch = "x86_64") { "x86-64-v3" } else { "native" };
        programs.push(build_program(
            cargo()
                .args([
                    "build",
                    "--release",
                    "--manifest-path",
                    "benches/peers/Cargo.toml",
                    "--bin",
                    group,
                ])
                .env("CARGO_TARGET_DIR", format!("target/peers-{processor}"))
                .env("RUSTFLAGS", format!("-C target-cpu={processor}")),
        )?);
    }
    Ok(programs)
}

fn list_comparisons(program: &str) -> Result<Vec<Comparison>> {
    let parse = |line: &str| -> Result<Comparison> {
        let [kind, ours, other, goal] = line.split('\t').collect::<Vec<_>>()[..] else {
            bail!("not a comparison: {line}");
        };
        Ok(Comparison {
            of_speeds: kind == "faster",
            ours: ours.into(),
            other: other.into(),
            goal: goal.parse().ok(),
        })
    };
    output(Command::new(program).arg("--comparisons"))?.lines().map(parse).collect()
}

/// The best time of each workload, in nanoseconds per sample.
fn measure(programs: &[String], comparisons: &[Comparison]) -> Result<BTreeMap<String, f64>> {
    let names: BTreeSet<&String> =
        comparisons.iter().flat_map(|row| [&row.ours, &row.other]).collect();
    let mut times: BTreeMap<String, f64> = BTreeMap::new();
    for program in programs.iter().cycle().take(PROCESSES * programs.len()) {
        for line in output(Command::new(program).arg("--time").args(&names))?.lines() {
            let (name, time) =
                line.split_once('\t').with_context(|| format!("not a time: {line}"))?;
            let best = times.entry(name.into()).or_insert(f64::INFINITY);
            *best = best.min(time.parse()?);
        }
    }
    Ok(times)
}

fn table_row(comparison: &Comparison, times: &BTreeMap<String, f64>) -> Result<String> {
    let Comparison { of_speeds, ours, other, goal } = comparison;
    let time =
        |name: &String| times.get(name).with_context(|| format!("no workload is named {name:?}"));
    let (our_time, other_time) = (time(ours)?, time(other)?);
    let (ratio, unit, sign) = if *of_speeds {
        (other_time / our_time, "speed", "≥")
    } else {
        (our_time / other_time, "time", "≤")
    };
    let verdict = goal.map_or(String::new(), |goal| {
        let met = if *of_speeds { ratio >= goal } else { ratio <= goal };
        format!("{sign} {goal}, {}", if met { "met" } else { "**missed**" })
    });
    let beside = other.strip_prefix(&format!("{ours}: ")).unwrap_or(other);
    Ok(format!(
        "| {ours} | {our_time:.2} | {beside} | {other_time:.2} | {ratio:.2}× {unit} | {verdict} |"
    ))
}
