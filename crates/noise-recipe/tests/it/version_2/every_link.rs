use fractal_combinators::prelude::*;

pub fn noise() -> impl Noise<f32, 2> + Source + Send + Sync {
    let hills_1 = || Perlin.fade(Fade::Cubic).plain().fbm().octaves(3).variant(Variant::Billowy).hurst(0.7).frequency(1.5).antialias(0.01).keep_range(false).fixed_seed(18446744073709551615);
    let cells_2 = || Worley::new().metric(Metric::Minkowski(2.5)).output(WorleyOutput::F2MinusF1).jitter(0.8).turbulence().octaves(2).normalised(false).centred(false).per_cell(Worley::new().metric(Metric::Chebyshev).plain()).tile([4.0, 3.0]).posterise(9);
    let moved_3 = || Value.cubic().ridged().octaves(2).gain(0.30000000000000004).octave(1).scale(1.2).scale_axes([2.0]).shift([0.5, -1e-7]).rotate(0.4).rotate_in([1, 0], 2.0).polar().radial().azimuthal().elliptic([2.0, 1.0]).spiral(2.0, 0.5).transpose().offset_seed(5);
    let slopes_5 = || Cosine.quadrature().hybrid().octaves(2).derivative(1).with_range(-9.0, 9.0).min(Simplex.diagonal_derivative().assume_range().bipolar()).max(Simplex.curl2().component(1)).add(Value.flow().turns(1.0).component(0)).add(Value.vector2().component(1)).add(Value.vector3().component(2)).add(Value.curl3().component(2).circular(0.7)).add(Value.extrude(0)).with_profile(fractal_combinators::basis::Profile::uniform(-9.0, 9.0).with_moments(0.5, 2.0, 1.5)).multifractal().octaves(1);
    let land_6 = || Perlin.gullies().octaves(2).depth(0.3).planet(false).interpolated([0.25, 0.5]).spline(((-0.4, -1.0), (0.0, Simplex), (0.5, Value.abs()))).spline([(-0.6, fractal_combinators::Constant::new(0.0).boxed()), (-0.5, fractal_combinators::Constant::new(1.0).boxed()), (-0.4, fractal_combinators::Constant::new(2.0).boxed()), (-0.3, fractal_combinators::Constant::new(0.0).boxed()), (-0.2, fractal_combinators::Constant::new(1.0).boxed()), (-0.1, fractal_combinators::Constant::new(2.0).boxed()), (0.0, Simplex.boxed()), (0.1, fractal_combinators::Constant::new(1.0).boxed()), (0.2, fractal_combinators::Constant::new(2.0).boxed()), (0.3, fractal_combinators::Constant::new(0.0).boxed()), (0.4, fractal_combinators::Constant::new(1.0).boxed()), (0.5, fractal_combinators::Constant::new(2.0).boxed()), (0.6, fractal_combinators::Constant::new(0.0).boxed())]).blend_many(((Simplex, Value), (2.0, 0.2))).blend_many([(Value, Simplex)]).subtract(Simplex).divide(3.0).smooth_min(Value, 0.3).smooth_max(-0.2, 0.3);
    hills_1()
        .eroded().octaves(2).erosion(3.0)
        .warp(hills_1(), 0.2).levels(2)
        .multiply(fractal_combinators::Constant::new(2.0).add(fractal_combinators::Coordinate::new(0)))
        .blend(cells_2(), 0.3)
        .blend_by(moved_3(), 0.25)
        .select(SuperSimplex.equalise::<f32, 2>().ridged_cascade().octaves(2).lacunarity(2.1).scale_bias(2.0, 0.1).clamp(-f64::INFINITY, 0.9).abs().bipolar().curve([[-1.0, -1.0], [0.0, -0.5], [1.0, 1.0]]).terrace(4).inverted(true).terrace([-1.0, 0.0, 1.0]).ping_pong(3.0).unipolar().power(1.5), Value, 0.1).falloff(2.0)
        .add(slopes_5())
        .add(land_6())
        .cross_fade(0, 5.0).start(-2.0).width(0.9).keep_contrast(false)
}
