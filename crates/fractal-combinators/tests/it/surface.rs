//! The calls that users write, with no more annotations than they should need.

use fractal_combinators::prelude::*;
use fractal_combinators::{ConstChain, Error, Fbm};

#[test]
fn one_chain_serves_both_floats_and_every_dimension() -> Result<(), Error> {
    let hills = Value.fbm().octaves(3);
    let (mut line, mut volume) = ([0.0_f32; 4], [0.0_f64; 8]);
    hills.fill(7, &Grid::new([4]).step(0.25), &mut line)?;
    hills.sample_many(7, [&[0.5; 8], &[1.5; 8], &[2.5; 8]], &mut volume)?;
    assert_eq!(line[2], hills.into_fn()(7, [0.5]));
    assert_eq!(volume[7], hills.sample(7, [0.5, 1.5, 2.5]));
    assert_eq!(hills.validate(), Ok(()));
    Ok(())
}

#[test]
fn closures_functions_and_opaque_noises_all_chain() {
    fn slope(_seed: u64, [x, y]: [f32; 2]) -> f32 {
        0.1 * (x - y)
    }
    fn opaque() -> impl Noise<f32, 2> {
        slope
    }
    fn chainable() -> impl Noise<f32, 2> + Source {
        slope.abs()
    }
    let closure = |_seed: u64, [x, y]: [f32; 2]| 0.1 * (x - y);
    let wanted = closure.fbm().ridged().sample(7, [0.3, 0.1]);
    assert_eq!(opaque().typed().fbm().ridged().sample(7, [0.3, 0.1]), wanted);
    assert_eq!(chainable().add(closure).map(|v| v * 2.0).sample(7, [0.0, 1.0]), 0.0);
    // The prelude takes no method from other types.
    assert_eq!([-1.0_f32].iter().map(|x| x.abs().max(0.5).clamp(0.0, 2.0)).sum::<f32>(), 1.0);
}

#[test]
fn a_bad_setting_is_named_and_gives_nan() {
    let base = Perlin.boxed();
    let fbm = || base.clone().fbm();
    let faults: [(crate::Plane, &str); 19] = [
        (fbm().octaves(0).boxed(), "octaves is 0, but must be from 1 to 32"),
        (fbm().octaves(u32::MAX).boxed(), "octaves is 4294967295, but must be from 1 to 32"),
        (fbm().gain(-0.5).boxed(), "gain is -0.5, but must be from 0 to 8"),
        (fbm().hurst(f64::NAN).boxed(), "hurst is NaN"),
        (fbm().lacunarity(0).boxed(), "lacunarity is 0, but must be finite and above 0"),
        (fbm().lacunarity(1e20).boxed(), "lacunarity is 1e20, but must be small enough"),
        (fbm().frequency(f64::INFINITY).boxed(), "frequency is inf"),
        (fbm().frequency(1e38).boxed(), "frequency is 1e38, but must be small enough"),
        (fbm().octave(4).boxed(), "octave is 4"),
        (base.clone().warp(fbm().antialias(-1).boxed(), 1).boxed(), "spacing is -1"),
        (base.clone().warp(base.clone(), 1).levels(9).boxed(), "levels is 9"),
        (base.clone().clamp(1, 0).boxed(), "max is 0, but must be at least min"),
        (base.clone().posterise(1).boxed(), "levels is 1"),
        (base.clone().blend(base.clone(), 1.5).boxed(), "share is 1.5"),
        (base.clone().rotate_in([1, 1], 1).boxed(), "different from the first"),
        (
            base.clone().shift([0, 0, 1]).boxed(),
            "shift needs at least 3 dimensions, but the point has 2",
        ),
        (base.clone().cross_fade(2, 1).boxed(), "cross_fade needs at least 3 dimensions"),
        (base.clone().cross_fade(0, 1).width(0).boxed(), "width is 0"),
        (Simplex.boxed().fbm().boxed().tile([4, 4]).boxed(), "simplex noise cannot tile"),
    ];
    for (noise, cause) in faults {
        let mut out = [9.0];
        let errors = [
            noise.validate(),
            noise.fill(1, &Grid::new([1, 1]), &mut out),
            noise.sample_many(1, [&[0.0], &[0.0]], &mut out),
        ];
        for error in errors.map(|error| error.unwrap_err().to_string()) {
            assert!(error.contains(cause), "{error}");
        }
        assert!(
            out == [9.0]
                && noise.sample(1, [0.5, 0.5]).is_nan()
                && noise.sample_with_gradient(1, [0.5, 0.5]).1[0].is_nan()
        );
    }
    assert_eq!(fbm().octaves(0).octaves(3).validate(), Ok(()));
}

#[test]
fn ramps_pass_through_their_colours() -> Result<(), Error> {
    let amber = [0.0, 0.45, 0.6, 0.75, 1.0].map(|place: f32| Ramp::SLATE_TO_AMBER.colour(place));
    assert_eq!(
        amber,
        [[18, 20, 26], [70, 66, 60], [135, 102, 59], [200, 138, 58], [250, 230, 190]]
    );
    assert_eq!(
        [0.0, 1.0 / 3.0, 1.0].map(|place| Ramp::HUE.colour(place)),
        [[230, 69, 69], [69, 230, 69], [230, 69, 69]]
    );
    let palette = Ramp::palette(&[[0, 0, 0], [100, 0, 0], [100, 200, 0]])?;
    let reds_and_greens = [f64::NAN, -1.0, 0.25, 0.75, 1.0, 7.0].map(|place| palette.colour(place));
    assert_eq!(
        reds_and_greens,
        [[0, 0, 0], [0, 0, 0], [50, 0, 0], [100, 100, 0], [100, 200, 0], [100, 200, 0]]
    );
    let steps = Ramp::GREY.stepped(4)?;
    assert_eq!(
        [0.0, 0.24, 0.25, 0.6, 0.99, 1.0].map(|place| steps.colour(place)[0]),
        [0, 0, 85, 170, 255, 255]
    );
    assert_eq!(Ramp::GREY.colour16(0.25), [16_384; 3]);
    assert!(Ramp::palette(&[[0; 3]]).is_err() && Ramp::GREY.stepped(1).is_err());
    Ok(())
}

#[test]
fn references_are_noises() {
    fn at_a_point(noise: impl Noise<f64, 2>) -> f64 {
        noise.sample(7, [0.3, 1.2])
    }
    let boxed: crate::Plane = Perlin.boxed();
    let (reference, wanted) = (&boxed, at_a_point(boxed.clone().abs()));
    assert_eq!([at_a_point(reference.abs()), at_a_point(boxed.borrowed().abs())], [wanted; 2]);
    assert_eq!(at_a_point(reference), at_a_point(Perlin));
    assert_eq!(Perlin.fbm().profile_in::<f64, 2>(), reference.fbm().profile());
}

#[test]
fn a_constant_chain_is_the_same_chain() {
    macro_rules! same {
        ($($(.$link:ident($($argument:expr),*))*;)*) => {$(
            assert_eq!(
                const { ConstChain::new(Value)$(.$link($($argument),*))*.build() },
                Value$(.$link($($argument),*))*
            );
        )*};
    }
    same! {
        .fbm().octaves(6).lacunarity(1.9).gain(0.45).frequency(0.3).normalised(false).centred(true);
        .turbulence().octave(2).ridged().antialias(0.1).ridged_cascade().hybrid().multifractal();
        .fbm().octaves(0);
        .scale(2.0).scale_axes([1.0, 3.0, 1.0]).shift([0.5]).rotate(0.6).rotate_in([2, 0], 1.0);
        .polar().circular(2.0).fixed_seed(3).offset_seed(4).warp(Simplex, 0.2).levels(2);
        .scale_bias(2.0, 1.0).clamp(0.0, 2.0).abs().unipolar().bipolar().posterise(5).with_range(0.0, 3.0);
        .add(Perlin).multiply(Simplex).min(Perlin).max(Cosine).blend(Perlin, 0.3).blend_by(Perlin, Simplex);
        .tile([4.0, 0.0]).cross_fade(1, 2.0).derivative(1).diagonal_derivative();
    }
    assert_eq!(ConstChain::new(Worley::new()).jitter(0.5).build(), Worley::new().jitter(0.5));
    static BROKEN: Fbm<Perlin> = ConstChain::new(Perlin).fbm().gain(9.0).build();
    assert_eq!(BROKEN.validate().unwrap_err().to_string(), "gain is 9, but must be from 0 to 8");
}
