//! `basis.rs` in noise-rs.

use noise::Perlin;
use noise::utils::{NoiseMapBuilder, PlaneMapBuilder};

fn main() {
    let perlin = Perlin::new(std::hint::black_box(7));
    let plane = PlaneMapBuilder::new(perlin).set_size(256, 256);
    let map = plane.set_x_bounds(0.0, 4.0).set_y_bounds(0.0, 4.0).build();
    println!("{}", map.iter().sum::<f64>());
}
