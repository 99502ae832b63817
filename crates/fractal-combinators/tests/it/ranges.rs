//! Ranges that are lacking or only assumed, what a clamp makes of them, and those of faded fractals.

use std::sync::atomic::{AtomicUsize, Ordering};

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
        slope().assume_range().boxed().ridged().boxed(),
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
        slope().assume_range().boxed().posterise(3).boxed(),
    ];
    for source in known {
        assert_eq!(range(&clamped(source, 55.0, 65.0)), [55.0, 55.0]);
    }
}

#[test]
fn profiles_are_equal_by_their_figures() {
    assert_ne!(slope().profile(), Profile::default());
    assert_eq!(slope().assume_range().profile(), Profile::default());
    assert_eq!(Profile::default(), Profile::uniform(-1.0, 1.0));
    assert_ne!(Profile::default(), hills().profile());
}

fn without_range() -> [Plane; 9] {
    [
        slope(),
        hills().diagonal_derivative().boxed(),
        hills().curl2().component(0).boxed(),
        Coordinate::new(1).boxed(),
        hills().power(-1).boxed(),
        hills().add(slope().scale_bias(0.1, 3).boxed()).boxed(),
        slope().shift([1, 2]).boxed().fbm().boxed(),
        clamped(slope(), 0.0, f64::INFINITY),
        hills().select(slope(), hills(), 0).boxed(),
    ]
}

const READERS: [fn(Plane) -> Plane; 13] = [
    |it| it.unipolar().boxed(),
    |it| it.bipolar().boxed(),
    |it| it.posterise(3).boxed(),
    |it| it.terrace(3).boxed(),
    |it| it.ping_pong(3).boxed(),
    |it| it.flow().component(0).boxed(),
    |it| hills().blend_by(slope(), it).boxed(),
    |it| it.turbulence().boxed(),
    |it| it.ridged().boxed(),
    |it| it.ridged_cascade().boxed(),
    |it| it.hybrid().boxed(),
    |it| it.multifractal().boxed(),
    |it| it.eroded().boxed(),
];

#[test]
fn a_link_that_needs_a_range_refuses_a_noise_that_has_none() {
    for (row, source) in without_range().into_iter().enumerate() {
        assert_eq!(range(&source)[1], f64::INFINITY, "source {row}");
        for (column, read) in READERS.into_iter().enumerate() {
            // A link that hides the range must not hide the fault.
            let (chain, mut out) = (hills().warp(read(source.clone()), 0.1).boxed(), [7.0]);
            let faults = [
                chain.validate().err(),
                chain.fill(SEED, &Grid::new([1, 1]), &mut out).err(),
                chain.sample_many(SEED, [&[0.3], &[1.2]], &mut out).err(),
                chain.prepare(SEED).err(),
            ];
            for fault in faults {
                assert!(
                    fault.is_some_and(|it| it.to_string().contains("with_range")),
                    "{row}, {column}"
                );
            }
            assert!(out == [7.0] && chain.sample(SEED, [0.3, 1.2]).is_nan(), "{row}, {column}");

            let declared = source.clone().with_range(-9, 9).boxed();
            let curved = source.clone().curve([[-1, 0], [1, 5]]).boxed();
            for mended in [declared, curved, clamped(source.clone(), -2.0, 2.0)] {
                assert_eq!(read(mended).validate(), Ok(()), "{row}, {column}");
            }
        }
    }
}

#[test]
fn a_range_that_no_link_reads_may_be_lacking() {
    let chains = [
        hills().warp(slope(), 0.1).boxed(),
        hills().select(hills(), Coordinate::new(0), 0).boxed(),
        Worley::new().add(1).boxed().power(-1).boxed(),
        slope().equalise().boxed(),
    ];
    for chain in chains {
        let [low, high] = extremes(&chain.unipolar().boxed());
        assert!(-1e-12 <= low && high <= 1.0 + 1e-12 && high - low > 0.3, "{low} to {high}");
    }
}

macro_rules! every_fractal {
    ($check:ident) => {
        every_fractal!($check: fbm turbulence ridged ridged_cascade hybrid multifractal eroded)
    };
    ($check:ident: $($kind:ident)*) => { $($check!($kind);)* };
}

#[test]
fn levels_of_detail_share_their_range_and_their_mean() {
    macro_rules! check {
        ($kind:ident) => {
            let whole = Perlin.boxed().$kind().octaves(8);
            let shares = |noise: Plane| values_at(&noise.unipolar().boxed(), SEED, scatter(1, 4000, 900.0));
            let exact = shares(whole.clone().boxed());
            for spacing in [0.01, 0.1, 0.3, 9.0] {
                let faded: Plane = whole.clone().antialias(spacing).boxed();
                assert_eq!(range(&faded), range(&whole.clone().boxed()));
                // Shares differ by under 0.2 in the mean square, so this is over four standard errors.
                let shift = shares(faded).iter().zip(&exact).map(|(a, b)| a - b).sum::<f64>() / 4000.0;
                assert!(shift.abs() < 0.013, "{} at {spacing}: {shift}", stringify!($kind));
            }
        };
    }
    every_fractal!(check);
}

#[test]
fn faded_octaves_are_not_sampled() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    let counted = |_: u64, [x, _]: [f64; 2]| x + 0.0 * CALLS.fetch_add(1, Ordering::Relaxed) as f64;
    let calls = |noise: Plane| {
        CALLS.store(0, Ordering::Relaxed);
        noise.sample(SEED, [0.3, 1.2]);
        noise.fill(SEED, &Grid::new([3, 3]), &mut [0.0; 9]).unwrap();
        CALLS.load(Ordering::Relaxed)
    };
    macro_rules! check {
        ($kind:ident) => {
            // Samples 0.1 apart resolve frequencies up to 5.
            let fractal = counted.boxed().$kind();
            assert_eq!(
                calls(fractal.clone().octaves(20).antialias(0.1).boxed()),
                calls(fractal.octaves(3).boxed())
            );
        };
    }
    every_fractal!(check);
}
