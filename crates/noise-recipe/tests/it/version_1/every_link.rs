pub fn noise() -> impl fractal_combinators::prelude::Noise<f32,2> { fractal_combinators::prelude::Perlin }
