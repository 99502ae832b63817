//! Ranges that are only assumed, and what a clamp makes of them.

use fractal_combinators::basis::Profile;
use fractal_combinators::prelude::*;

use crate::{Plane, SEED, scatter, values_at};

fn range(noise: &Plane) -> [f64; 2] {
    [noise.profile().min(), noise.profile().max()]
}

fn extremes(noise: &Plane) -> [f64; 2] {
    let values = values_at(noise, SEED, scatter(1, 4000, 9.0));
    values.iter().fold([f64::MAX, f64::MIN], |[low, high], &it| [low.min(it), high.max(it)])
}

fn hills() -> Plane {
    Perlin.boxed().fbm().boxed()
}

fn slope() -> Plane {
    hills().derivative(0).boxed()
}

fn mapped(function: fn(f64) -> f64) -> Plane {
    hills().map(function).boxed()
}

fn clamped(noise: Plane, min: f64, max: f64) -> Plane {
    noise.clamp(min, max).boxed()
}

#[test]
fn after_a_derivative_or_a_curl_a_clamp_sets_the_range() {
    for source in [
        slope(),
        hills().diagonal_derivative().boxed(),
        hills().curl2().component(1).boxed(),
        slope().scale_bias(-0.9, 0.1).boxed(),
        slope().scale(2).boxed().fbm().boxed(),
        slope().ridged().boxed(),
        slope().add(hills()).boxed(),
        hills().blend_by(slope(), hills()).boxed(),
        slope().cross_fade(0, 3).boxed(),
        clamped(slope(), -5.0, f64::INFINITY),
    ] {
        let held = clamped(source, -2.0, 2.0);
        assert_eq!(range(&held), [-2.0, 2.0]);
        let [low, high] = extremes(&held.unipolar().boxed());
        assert!(0.0 <= low && high <= 1.0 && high - low > 0.2, "{low} to {high}");
    }
    assert_eq!(range(&clamped(slope().abs().boxed(), -2.0, 3.0)), [0.0, 3.0]);
    assert_eq!(range(&clamped(clamped(slope(), -2.0, 2.0), -9.0, 9.0)), [-2.0, 2.0]);
}

#[test]
fn a_clamp_wholly_outside_a_closure_s_assumed_range_sets_the_range() {
    let metres = || mapped(|value| 60.0 + 100.0 * value);
    let mask = clamped(metres(), 55.0, 65.0);
    assert_eq!((range(&mask), mask.profile().mean()), ([55.0, 65.0], 60.0));
    let [zero, one] = [0.0, 1.0].map(|level| hills().scale_bias(0, level).boxed());
    assert_eq!(extremes(&zero.blend_by(one, mask).boxed()), [0.0, 1.0]);

    assert_eq!(range(&clamped(metres(), 1.0, 5.0)), [1.0, 5.0]);
    assert_eq!(range(&clamped(metres().scale_bias(-1, 0).boxed(), -65.0, -55.0)), [-65.0, -55.0]);
    assert_eq!(range(&clamped(metres(), 55.0, f64::INFINITY)), [55.0, 57.0]);
    let in_two_steps = clamped(clamped(metres(), 55.0, f64::INFINITY), f64::NEG_INFINITY, 65.0);
    assert_eq!(range(&in_two_steps), [55.0, 65.0]);
    let closure = (|_: u64, [x, _]: [f64; 2]| x).boxed();
    assert_eq!(range(&clamped(closure, 3.0, 4.0)), [3.0, 4.0]);
}

#[test]
fn otherwise_a_clamp_only_narrows_the_range() {
    assert_eq!(range(&clamped(mapped(|value| value), -2.0, 2.0)), [-1.0, 1.0]);
    assert_eq!(range(&clamped(mapped(|value| value), 0.0, 100.0)), [0.0, 1.0]);
    assert_eq!(range(&clamped(slope().map(|value: f64| value).boxed(), -2.0, 2.0)), [-1.0, 1.0]);
    assert_eq!(range(&clamped(slope().with_range(-1, 1).boxed(), -2.0, 2.0)), [-1.0, 1.0]);
    let known = [
        hills(),
        Cosine.boxed(),
        Worley::new().output(WorleyOutput::Cell).boxed(),
        hills().flow().component(0).boxed(),
        slope().posterise(3).boxed(),
    ];
    for source in known {
        assert_eq!(range(&clamped(source, 55.0, 65.0)), [55.0, 55.0]);
    }
}

#[test]
fn profiles_are_equal_by_their_figures() {
    assert_eq!(slope().profile(), Profile::default());
    assert_eq!(Profile::default(), Profile::uniform(-1.0, 1.0));
    assert_ne!(Profile::default(), hills().profile());
}
