//! Ten links over three bases, on a grid.

use fractal_combinators::prelude::*;

fn main() -> Result<(), fractal_combinators::Error> {
    let chain = Perlin
        .ridged_cascade()
        .warp(Perlin.fbm(), 0.2)
        .add(Simplex.turbulence())
        .multiply(Value)
        .rotate(0.5)
        .scale(2)
        .scale_bias(0.5, 0.1)
        .clamp(-1, 1);
    let seed = std::hint::black_box(7);
    let mut map = vec![0.0_f32; 256 * 256];
    chain.fill(seed, &Grid::new([256, 256]).step(1.0 / 64.0), &mut map)?;
    println!("{}", map.iter().sum::<f32>());
    Ok(())
}
