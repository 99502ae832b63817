use fractal_combinators::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameters {
    /// From -40 to 40.
    pub sea: f64,
    /// From 1 to 10.
    pub detail: i64,
}

impl Default for Parameters {
    fn default() -> Self {
        Self {
            sea: 0.0,
            detail: 6,
        }
    }
}

pub fn height(parameters: Parameters) -> impl Noise<f32, 2> + Source + Send + Sync {
    Simplex
        .fbm().octaves(parameters.detail as u32).frequency(0.01)
        .multiply(60.0)
        .max(parameters.sea)
}

pub fn density(parameters: Parameters) -> impl Noise<f32, 3> + Source + Send + Sync {
    Simplex
        .fbm().octaves(parameters.detail as u32).frequency(0.01)
        .multiply(60.0)
        .max(parameters.sea)
        .extrude(1)
        .add(fractal_combinators::Coordinate::new(1).multiply(-1.0))
}
