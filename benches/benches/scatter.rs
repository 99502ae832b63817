//! Scattered points. A time is for each spacing² or spacing³ of the box.

use std::hint::black_box;

use noise_scatter::Scatter;
use ooc_benches::Suite;

fn main() {
    let mut suite = Suite::from_args();
    for name in suite.time_scatters("", scatter, scatter) {
        suite.faster(&name, &format!("{name}: fast_poisson"), Some(2.0));
    }
}

fn scatter<const D: usize>(seed: u64, sides: [f64; D]) {
    black_box(Scatter::new(1.0).points(seed, [0.0; D], sides).expect("the box is valid"));
}
