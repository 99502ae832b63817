//! The peer's side of the `scatter` group.

use std::hint::black_box;

use fast_poisson::Poisson;
use ooc_benches::Suite;

fn main() {
    Suite::from_args().time_scatters(": fast_poisson", scatter, scatter);
}

fn scatter<const D: usize>(seed: u64, sides: [f64; D]) {
    black_box(Poisson::<D>::new().with_dimensions(sides, 1.0).with_seed(seed).generate());
}
