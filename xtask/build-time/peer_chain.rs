//! `chain.rs` in noise-rs, whose `Turbulence` is a warp by fBm: two of the ten links.

use noise::utils::{NoiseMapBuilder, PlaneMapBuilder};
use noise::{
    Add, Billow, Clamp, Multiply, Perlin, RidgedMulti, RotatePoint, ScaleBias, ScalePoint, Simplex,
    Turbulence, Value,
};

fn main() {
    let seed = std::hint::black_box(7);
    let chain = Turbulence::<_, Perlin>::new(RidgedMulti::<Perlin>::new(seed)).set_power(0.2);
    let chain = Multiply::new(Add::new(chain, Billow::<Simplex>::new(seed)), Value::new(seed));
    let chain = RotatePoint::new(chain).set_z_angle(0.5_f64.to_degrees());
    let chain = ScaleBias::new(ScalePoint::new(chain).set_scale(2.0)).set_scale(0.5).set_bias(0.1);
    let plane = PlaneMapBuilder::new(Clamp::new(chain).set_bounds(-1.0, 1.0)).set_size(256, 256);
    let map = plane.set_x_bounds(0.0, 4.0).set_y_bounds(0.0, 4.0).build();
    println!("{}", map.iter().sum::<f64>());
}
