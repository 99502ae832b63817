//! Scattered points. A time is for each spacing² or spacing³ of the box.

use std::hint::black_box;

use noise_scatter::Scatter;
use ooc_benches::Suite;

fn main() {
    let suite = &mut Suite::from_args();
    scatter::<2>(suite, "scatter a map", 256);
    scatter::<2>(suite, "scatter a chunk", 4);
    scatter::<3>(suite, "scatter a volume", 32);
    scatter::<3>(suite, "scatter a chunk 3-D", 8);
}

fn scatter<const D: usize>(suite: &mut Suite, name: &str, spacings: u32) {
    suite.time_scatter::<D>(name, spacings, |seed, side| {
        black_box(Scatter::new(1.0).points(seed, [0.0; D], side).expect("the box is valid"));
    });
    suite.faster(name, &format!("{name}: fast_poisson"), Some(2.0));
}
