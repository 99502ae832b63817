//! One basis, on a grid.

use noise_basis::prelude::*;

fn main() -> Result<(), noise_basis::Error> {
    let seed = std::hint::black_box(7);
    let mut map = vec![0.0_f32; 256 * 256];
    Perlin.fill(seed, &Grid::new([256, 256]).step(1.0 / 64.0), &mut map)?;
    println!("{}", map.iter().sum::<f32>());
    Ok(())
}
