//! A rod held at zero at both ends, heated at random: ∂u/∂t = κ·∂²u/∂x² + σ·(white noise).
//!
//! It settles to a Brownian bridge, with variance σ²·x(1 − x)/(2κ). This measures that, and prints both.

use stochastic::{Draws, ParameterError, WhiteNoise};

const CELLS: usize = 32;
const KAPPA: f64 = 1.0;
const SIGMA: f64 = 2.0;
const SEED: u64 = 7;
const STEPS: u64 = 2_000_000;

fn main() -> Result<(), ParameterError> {
    let dx = 1.0 / CELLS as f64;
    let dt = 0.1 * dx * dx / KAPPA;
    // Noise that is white in space as well as in time has intensity σ/√dx in a cell.
    let forcing = WhiteNoise::new(0.0, SIGMA / dx.sqrt())?.increments(dt)?;

    let mut rod = [0.0; CELLS + 1];
    let mut variance = [0.0; CELLS + 1];
    for step in 0..STEPS {
        let before = rod;
        for (u, near) in rod[1..].iter_mut().zip(before.windows(3)) {
            *u += KAPPA * dt * (near[0] - 2.0 * near[1] + near[2]) / (dx * dx);
        }
        // The offset is the piece's place in the rod, so any split of it gets the same noise.
        forcing.add(Draws::new(SEED, step).offset(1), &mut rod[1..CELLS]);
        for (variance, u) in variance.iter_mut().zip(rod) {
            *variance += u * u / STEPS as f64;
        }
    }

    println!("    x  variance  theory");
    for cell in (0..=CELLS).step_by(4) {
        let x = cell as f64 * dx;
        let theory = SIGMA * SIGMA * x * (1.0 - x) / (2.0 * KAPPA);
        println!("{x:.3}  {:8.3}  {theory:6.3}", variance[cell]);
    }
    Ok(())
}
