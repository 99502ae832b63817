//! The peer's side of the `scatter` group.

use std::hint::black_box;

use fast_poisson::Poisson;
use ooc_benches::Suite;

fn main() {
    let suite = &mut Suite::from_args();
    scatter::<2>(suite, "scatter a map", 256);
    scatter::<2>(suite, "scatter a chunk", 4);
    scatter::<3>(suite, "scatter a volume", 32);
    scatter::<3>(suite, "scatter a chunk 3-D", 8);
}

fn scatter<const D: usize>(suite: &mut Suite, name: &str, spacings: u32) {
    suite.time_scatter::<D>(&format!("{name}: fast_poisson"), spacings, |seed, side| {
        black_box(Poisson::<D>::new().with_dimensions(side, 1.0).with_seed(seed).generate());
    });
}
