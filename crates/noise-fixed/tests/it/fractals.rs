//! Fractals beside their formula in `f64`.

use std::panic::catch_unwind;

use noise_fixed::prelude::*;
use noise_spectra::strategies::config;
use proptest::prelude::*;

type Shape = fn(f64) -> f64;

fn kinds<N: Noise<2> + Copy>(source: N) -> [(Fractal<N>, Shape); 3] {
    [
        (source.fbm(), |n| n),
        (source.turbulence(), |n| 2.0 * n.abs() - 1.0),
        (source.ridged(), |n| 2.0 * (1.0 - n.abs()).powi(2) - 1.0),
    ]
}

fn check(source: impl Noise<2> + Copy, at: [u32; 2], octaves: u32, lacunarity: u32, tenths: u16) {
    let weight = |k: u32| (f64::from(tenths) / 10.0).powi(k as i32);
    let octave = |k: u32| {
        let place = |x: u32| x.wrapping_mul(lacunarity.wrapping_pow(k));
        f64::from(source.sample(at.map(|x| place(x).wrapping_add(k.wrapping_mul(40_503 * CELL)))))
    };
    for (fractal, shape) in kinds(source) {
        let sum: f64 = (0..octaves).map(|k| weight(k) * shape(octave(k) / 32_768.0)).sum();
        let expected = 32_768.0 * sum / (0..octaves).map(weight).sum::<f64>();
        let found = fractal.octaves(octaves).lacunarity(lacunarity).gain(tenths, 10).sample(at);
        // Each weight and each term is rounded.
        let limit = 4.0 + 3.0 * f64::from(octaves);
        assert!((f64::from(found) - expected).abs() <= limit, "{found} for {expected}");
    }
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn fractals_follow_their_formulas(
        seed: u32,
        at: [u32; 2],
        octaves in 1..=32_u32,
        lacunarity in prop_oneof![2..5_u32, 2_u32..],
        tenths in 0..=10_u16,
    ) {
        check(Perlin::new(seed), at, octaves, lacunarity, tenths);
        // The sources that come nearest to an overflow.
        for value in [i16::MIN, -1, 0, i16::MAX] {
            check(move |_: [u32; 2]| value, at, octaves, lacunarity, tenths);
        }
    }

    #[test]
    fn one_octave_is_the_source(seed: u32, at: [u32; 3]) {
        prop_assert_eq!(Value::new(seed).fbm().octaves(1).sample(at), Value::new(seed).sample(at));
    }
}

#[test]
fn a_constant_chain_is_the_one_built_at_run_time() {
    const FIRE: Stretch<Fractal<Value>> = Value::new(9).ridged().octaves(5).gain(3, 5).stretch();
    let built = <Value as Noise<2>>::ridged(Value::new(9)).gain(6, 10).octaves(5);
    assert_eq!(FIRE, built.stretch());
}

#[test]
fn a_bad_setting_is_named() {
    const FBM: Fractal<Perlin> = Perlin::new(1).fbm();
    let message = |build: fn() -> Fractal<Perlin>| {
        *catch_unwind(build).unwrap_err().downcast::<&str>().unwrap()
    };
    assert_eq!(message(|| FBM.octaves(0)), "octaves must be from 1 to 32");
    assert_eq!(message(|| FBM.octaves(33)), "octaves must be from 1 to 32");
    assert_eq!(message(|| FBM.lacunarity(1)), "lacunarity must be 2 or more");
    assert_eq!(message(|| FBM.gain(0, 0)), "gain must be a fraction from 0 to 1");
    assert_eq!(message(|| FBM.gain(3, 2)), "gain must be a fraction from 0 to 1");
    assert!(catch_unwind(|| Flicker::new(0, 1, 0)).is_err());
}
