//! The harness that our benchmarks and the peers' share.
//!
//! A group is a program that declares workloads and comparisons on a [`Suite`]. Under `cargo bench`
//! it runs in Criterion. `cargo xtask bench` calls it with `--comparisons` to list them, and with
//! `--time NAME...` for the best time of each named workload, as tab-separated lines. A name
//! that ends in a colon stands for all that begin with it.

pub mod everyday;
pub mod workload;
pub mod worlds;

use std::time::{Duration, Instant};

/// How long one process repeats one workload.
const TIME_PER_WORKLOAD: Duration = Duration::from_millis(120);
const FEWEST_REPEATS: usize = 3;

/// Rows that are summed up together, with the least that their geometric mean and their worst should be.
#[derive(Clone, Copy, Debug)]
pub struct Tally {
    /// What the rows are called.
    pub name: &'static str,
    /// The goal for the geometric mean.
    pub mean: f64,
    /// The goal for every row.
    pub worst: f64,
}

/// Whether `cargo xtask bench` wants our side to use no more than AVX2.
pub fn is_held_to_avx2() -> bool {
    std::env::var_os("OOC_BENCH_AVX2").is_some()
}

fn is_named(wanted: &str, name: &str) -> bool {
    wanted == name || (wanted.ends_with(':') && name.starts_with(wanted))
}

enum Mode {
    Comparisons,
    Time(Vec<String>),
    #[cfg(feature = "criterion")]
    Criterion(Box<criterion::Criterion>),
}

/// The workloads and comparisons of one group.
#[expect(missing_debug_implementations, reason = "Criterion has none")]
pub struct Suite(Mode);

impl Suite {
    /// Reads the mode from the command line.
    pub fn from_args() -> Self {
        let mut args = std::env::args().skip(1);
        Self(match args.next().as_deref() {
            Some("--time") => Mode::Time(args.collect()),
            Some("--comparisons") => Mode::Comparisons,
            #[cfg(feature = "criterion")]
            _ => Mode::Criterion(Box::new(criterion::Criterion::default().configure_from_args())),
            #[cfg(not(feature = "criterion"))]
            _ => Mode::Comparisons,
        })
    }

    /// Declares a workload of `samples` samples. `prepare` is not timed; the job it returns is.
    pub fn time<Job: FnMut()>(
        &mut self,
        name: &str,
        samples: usize,
        prepare: impl FnOnce() -> Job,
    ) {
        match &mut self.0 {
            Mode::Time(wanted) if wanted.iter().any(|wanted| is_named(wanted, name)) => {
                let best = best_time(&mut prepare());
                println!("{name}\t{}", best.as_secs_f64() * 1e9 / samples as f64);
            }
            #[cfg(feature = "criterion")]
            Mode::Criterion(criterion) => {
                let mut job = std::cell::LazyCell::new(prepare);
                let mut group = criterion.benchmark_group(name);
                group.throughput(criterion::Throughput::Elements(samples as u64));
                group.sample_size(10).bench_function("", |bencher| bencher.iter(&mut *job));
                group.finish();
            }
            _ => {}
        }
    }

    /// Reports how many times faster workload `ours` is than `other`, beside the goal if there is one.
    pub fn faster(&self, ours: &str, other: &str, goal: Option<f64>) {
        self.compare("faster", ours, other, goal);
    }

    /// Reports how many times faster `ours` is than the fastest workload named `ours: …`, as one of a tally.
    pub fn beside_fastest(&self, ours: &str, tally: Tally) {
        self.tallied(ours, &format!("{ours}:"), tally);
    }

    /// Reports how many times faster `ours` is than `other`, as one of a tally.
    pub fn tallied(&self, ours: &str, other: &str, Tally { name, mean, worst }: Tally) {
        if matches!(self.0, Mode::Comparisons) {
            println!("faster\t{ours}\t{other}\t{worst}\t{name}\t{mean}");
        }
    }

    /// Reports the time of `ours` as a multiple of that of `other`, beside the most it should be.
    pub fn within(&self, ours: &str, other: &str, limit: f64) {
        self.compare("within", ours, other, Some(limit));
    }

    fn compare(&self, kind: &str, ours: &str, other: &str, goal: Option<f64>) {
        if matches!(self.0, Mode::Comparisons) {
            println!(
                "{kind}\t{ours}\t{other}\t{}",
                goal.map_or(String::new(), |goal| goal.to_string())
            );
        }
    }
}

fn best_time(job: &mut dyn FnMut()) -> Duration {
    let (began, mut best, mut repeats) = (Instant::now(), Duration::MAX, 0);
    // A job of a second or more varies little, and one run of it is enough.
    while began.elapsed() < TIME_PER_WORKLOAD || (repeats < FEWEST_REPEATS && best.as_secs() == 0) {
        let start = Instant::now();
        job();
        best = best.min(start.elapsed());
        repeats += 1;
    }
    best
}
