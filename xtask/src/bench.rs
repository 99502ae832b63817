//! Speed ratios: runs our side and the peers' in turn, and keeps each workload's best process.

mod release;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

use crate::shell::{build_program, cargo, output};
use crate::{package, python};

/// Each names a file in `benches/benches`, and perhaps one in `benches/peers/src/bin` or
/// `benches/python`. The ending `-avx2` holds both sides to AVX2.
const GROUPS: &[&str] = &[
    "worlds",
    "everyday",
    "recipes",
    "everyday-avx2",
    "noise",
    "chains",
    "refined",
    "refined-avx2",
    "scatter",
    "stochastic",
    "fields",
    "operators",
    "arrays",
    "scaling",
];
/// Times differ between processes, with the placement of their memory.
const PROCESSES: usize = 5;

struct Comparison {
    /// Whether the ratio is of speeds, to be at least the goal, or of times, to be at most.
    of_speeds: bool,
    ours: String,
    other: String,
    goal: Option<f64>,
    /// The rows that it is summed up with, and the goal for their geometric mean.
    tally: Option<(String, f64)>,
}

/// An executable, and its first arguments.
type Program = Vec<String>;
type Times = BTreeMap<String, f64>;

impl Comparison {
    /// Our time, and the name and time of the other workload. A name that ends in a colon stands for
    /// the fastest that begins with it.
    fn times<'a>(&self, times: &'a Times) -> Result<(f64, &'a str, f64)> {
        let find = |wanted: &str| {
            let is_meant =
                |name: &str| name == wanted || (wanted.ends_with(':') && name.starts_with(wanted));
            let fastest =
                times.iter().filter(|(name, _)| is_meant(name)).min_by(|a, b| a.1.total_cmp(b.1));
            fastest.with_context(|| format!("no workload is named {wanted:?}"))
        };
        let (ours, (name, other)) = (find(&self.ours)?.1, find(&self.other)?);
        Ok((*ours, name, *other))
    }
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
    let programs: Vec<Vec<Program>> =
        groups.iter().map(|group| build(group)).collect::<Result<_>>()?;
    for (group, programs) in groups.iter().zip(&programs) {
        let mut comparisons = list_comparisons(&programs[0][0])?;
        comparisons.retain(|row| format!("{} / {}", row.ours, row.other).contains(filter));
        let times = measure(programs, &comparisons, group.ends_with("-avx2"))?;
        println!(
            "\n### {group}\n\n| Work | ns | Beside | ns | Ratio | Goal |\n|---|--:|---|--:|--:|---|"
        );
        for comparison in &comparisons {
            println!("{}", table_row(comparison, &times)?);
        }
        print_tallies(&comparisons, &times)?;
    }
    Ok(())
}

/// Builds our program for a group, then the peers' in each of their builds.
fn build(group: &str) -> Result<Vec<Program>> {
    let on_avx2 = group == "scaling" || group.ends_with("-avx2");
    let group = group.trim_end_matches("-avx2");
    let mut programs = vec![build_program(cargo().args([
        "build",
        "--profile=bench",
        "-p",
        "ooc-benches",
        "--no-default-features",
        "--bench",
        group,
    ]))?];
    if Path::new(&format!("benches/peers/src/bin/{group}.rs")).exists() {
        let processor =
            if on_avx2 && cfg!(target_arch = "x86_64") { "x86-64-v3" } else { "native" };
        let tuned = format!("-C target-cpu={processor}");
        // No one build suits them all: tuning slows some scalar code, by vectorising it or otherwise.
        for (folder, flags) in [
            (processor.to_owned(), tuned.clone()),
            (format!("{processor}-no-slp"), format!("{tuned} -C no-vectorize-slp")),
            ("portable".to_owned(), String::new()),
        ] {
            let mut build = cargo();
            build.args([
                "build",
                "--release",
                "--manifest-path",
                "benches/peers/Cargo.toml",
                "--bin",
                group,
            ]);
            build.env("CARGO_TARGET_DIR", format!("target/peers-{folder}")).env("RUSTFLAGS", flags);
            programs.push(build_program(&mut build)?);
        }
    }
    if group == "worlds" {
        programs.push(release::build_worlds()?);
    }
    let mut programs: Vec<Program> = programs.into_iter().map(|program| vec![program]).collect();
    let script = format!("benches/python/{group}.py");
    if Path::new(&script).exists() {
        let python = python::environment("target/python-peers", "benches/python/requirements.txt")?;
        if group == "arrays" {
            package::install(&python)?;
        }
        programs.push(vec![python, script]);
    }
    Ok(programs)
}

fn list_comparisons(program: &str) -> Result<Vec<Comparison>> {
    let parse = |line: &str| -> Result<Comparison> {
        let [kind, ours, other, goal, ref tally @ ..] = line.split('\t').collect::<Vec<_>>()[..]
        else {
            bail!("not a comparison: {line}");
        };
        Ok(Comparison {
            of_speeds: kind == "faster",
            ours: ours.into(),
            other: other.into(),
            goal: goal.parse().ok(),
            tally: if let [name, mean] = *tally {
                Some((name.into(), mean.parse()?))
            } else {
                None
            },
        })
    };
    output(Command::new(program).arg("--comparisons"))?.lines().map(parse).collect()
}

/// The best time of each workload, in nanoseconds per sample.
fn measure(programs: &[Program], comparisons: &[Comparison], on_avx2: bool) -> Result<Times> {
    let names: BTreeSet<&String> =
        comparisons.iter().flat_map(|row| [&row.ours, &row.other]).collect();
    let mut times = Times::new();
    for program in programs.iter().cycle().take(PROCESSES * programs.len()) {
        let mut command = Command::new(&program[0]);
        command.args(&program[1..]);
        command.envs(on_avx2.then_some(("OOC_BENCH_AVX2", "1")));
        for line in output(command.arg("--time").args(&names))?.lines() {
            let (name, time) =
                line.split_once('\t').with_context(|| format!("not a time: {line}"))?;
            let best = times.entry(name.into()).or_insert(f64::INFINITY);
            *best = best.min(time.parse()?);
        }
    }
    Ok(times)
}

fn verdict(met: bool) -> &'static str {
    if met { "met" } else { "**missed**" }
}

fn print_tallies(comparisons: &[Comparison], times: &Times) -> Result<()> {
    let mut tallies: BTreeMap<&str, (f64, f64, Vec<f64>)> = BTreeMap::new();
    for row in comparisons {
        if let (Some((name, mean)), Some(worst)) = (&row.tally, row.goal) {
            let (ours, _, other) = row.times(times)?;
            tallies.entry(name).or_insert((*mean, worst, Vec::new())).2.push(other / ours);
        }
    }
    if !tallies.is_empty() {
        println!("\n| Rows | Geometric mean | Goal | Worst | Goal |\n|---|--:|---|--:|---|");
    }
    for (name, (mean_goal, worst_goal, ratios)) in tallies {
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        let worst = ratios.iter().copied().fold(f64::INFINITY, f64::min);
        println!(
            "| {name} ({}) | {mean:.2}× | ≥ {mean_goal}, {} | {worst:.2}× | ≥ {worst_goal}, {} |",
            ratios.len(),
            verdict(mean >= mean_goal),
            verdict(worst >= worst_goal)
        );
    }
    Ok(())
}

fn table_row(comparison: &Comparison, times: &Times) -> Result<String> {
    let Comparison { of_speeds, ours, goal, .. } = comparison;
    let (our_time, other, other_time) = comparison.times(times)?;
    let (ratio, unit, sign) = if *of_speeds {
        (other_time / our_time, "speed", "≥")
    } else {
        (our_time / other_time, "time", "≤")
    };
    let verdict = goal.map_or(String::new(), |goal| {
        let met = if *of_speeds { ratio >= goal } else { ratio <= goal };
        format!("{sign} {goal}, {}", verdict(met))
    });
    let beside = other.strip_prefix(&format!("{ours}: ")).unwrap_or(other);
    Ok(format!(
        "| {ours} | {our_time:.2} | {beside} | {other_time:.2} | {ratio:.2}× {unit} | {verdict} |"
    ))
}
