//! Writes the processes that `cargo xtask figures` plots, as `.npy` files in the current folder.

use std::f64::consts::TAU;
use std::fs;

use anyhow::Result;
use rand_chacha::ChaCha8Rng;
use rand_core::SeedableRng;
use stochastic::{ColouredNoise, OrnsteinUhlenbeck, SpectralShells};

const STEPS: u64 = 1 << 20;
const DT: f64 = 0.01;
const SIDE: u64 = 512;

fn main() -> Result<()> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);

    let transition = OrnsteinUhlenbeck::new(0.0, 1.0, 1.0)?.transition(DT)?;
    let drift = std::iter::successors(Some(0.0), |&value| Some(transition.step(value, &mut rng)));
    save("ornstein-uhlenbeck.npy", &[STEPS], drift.take(STEPS as usize))?;

    let mut pink = ColouredNoise::new(1.0, 1.0)?.tau(0.1)?.channel(DT)?;
    save("coloured.npy", &[STEPS], (0..STEPS).map(|_| pink.sample(&mut rng)))?;

    let shells = SpectralShells::new(0.05 * TAU, 0.35 * TAU).modes_per_shell(4096).slope(2.0);
    let axis: Vec<f64> = (0..SIDE).map(|i| i as f64).collect();
    let mut field = vec![0.0; axis.len().pow(2)];
    shells.isotropic(1)?.fill([&axis, &axis], 0.0, &mut field)?;
    save("shells.npy", &[SIDE, SIDE], field)
}

fn save(name: &str, shape: &[u64], values: impl IntoIterator<Item = f64>) -> Result<()> {
    let sides: String = shape.iter().map(|side| format!("{side}, ")).collect();
    let header = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({sides}), }}");
    // Version 1.0, with a header of 118 bytes, so that the data begins at byte 128.
    let mut file = b"\x93NUMPY\x01\x00\x76\x00".to_vec();
    file.extend(format!("{header:117}\n").bytes());
    file.extend(values.into_iter().flat_map(f64::to_le_bytes));
    Ok(fs::write(name, file)?)
}
