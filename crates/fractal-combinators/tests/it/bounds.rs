//! Bounds hold every value in their box, and are narrow enough to be of use.

use std::array::from_fn;

use fractal_combinators::Real;
use fractal_combinators::prelude::*;
use noise_math::derive_seed;
use noise_spectra::strategies::{config, seeds};
use proptest::prelude::*;

use crate::nestings::random_chain;
use crate::{scatter, uniform};

/// Samples a box densely, and then climbs from the best samples to a greatest and a least value.
fn assert_bounded<T: Real, const D: usize>(noise: &BoxedNoise<T, D>, seed: u64, story: &str) {
    let far = [1.0, 1.0, 30.0, 1e5][seed as usize % 4];
    let centre = scatter::<D>(seed, 1, 3.0 * far).next().unwrap();
    let size = 10_f64.powf(-4.0 * uniform(seed, 1).powi(2));
    let half: [f64; D] = from_fn(|axis| size * (1.2 * uniform(seed, 2 + axis) - 0.2).max(0.0));
    let at = |unit: [f64; D]| {
        from_fn(|axis| T::from_f64(centre[axis] + half[axis] * unit[axis].clamp(-1.0, 1.0)))
    };
    let [least, most] = noise.bounds(seed, at([-1.0; D]), at([1.0; D])).unwrap();
    let (mut best, mut reach) = ([([0.0; D], f64::NEG_INFINITY); 2], 1.3);
    for round in 0..6 {
        let around = |(index, offset): (usize, [f64; D])| {
            from_fn(|axis| best[index % 2].0[axis] + offset[axis])
        };
        let units: Vec<[f64; D]> =
            scatter(seed ^ round << 8, 128, reach).enumerate().map(around).collect();
        let axes: [Vec<T>; D] = from_fn(|axis| units.iter().map(|&unit| at(unit)[axis]).collect());
        let mut values = vec![T::ZERO; units.len()];
        noise.sample_many(seed, axes.each_ref().map(Vec::as_slice), &mut values).unwrap();
        for (unit, value) in units.into_iter().zip(values) {
            assert!(
                least <= value && value <= most,
                "{story}: {value} is not from {least} to {most}"
            );
            for (best, height) in best.iter_mut().zip([value.to_f64(), -value.to_f64()]) {
                if height > best.1 {
                    *best = (unit, height);
                }
            }
        }
        reach /= 3.0;
    }
}

fn check<T: Real, const D: usize>(seed: u64) {
    // A long chain is seldom bounded narrowly enough to show a fault in one link.
    let depths = [3, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1];
    for (seed, depth) in (0..).map(|index| derive_seed(seed, index)).zip(depths) {
        let (noise, story) = random_chain::<T, D>(seed, depth);
        assert_bounded(&noise, seed, &story);
    }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn random_chains_keep_within_their_bounds(seed in seeds()) {
        check::<f64, 1>(seed);
        check::<f64, 2>(seed);
        check::<f32, 2>(seed);
        check::<f32, 3>(seed);
    }
}

/// The bounds of a short segment give the slope that is relied on.
#[test]
fn no_basis_is_steeper_than_its_bounds_allow() {
    fn check<const D: usize>() {
        let mut bases =
            vec![Simplex.boxed(), Simplex.plain().boxed(), SuperSimplex.boxed(), Cosine.boxed()];
        for fade in [Fade::Linear, Fade::Cubic, Fade::Quintic] {
            bases.extend([
                Perlin.fade(fade).boxed(),
                Perlin.plain().fade(fade).boxed(),
                Value.fade(fade).boxed(),
            ]);
        }
        let cells = [
            Worley::new(),
            Worley::new().metric(Metric::Manhattan).output(WorleyOutput::F2MinusF1),
        ];
        bases.extend(cells.into_iter().take(if D < 4 { 2 } else { 1 }).map(Noise::boxed));
        let points: Vec<[f64; D]> = scatter(1, 20_000, 500.0).collect();
        let axes: [Vec<f64>; D] = from_fn(|axis| points.iter().map(|point| point[axis]).collect());
        for (index, basis) in bases.iter().enumerate() {
            let (mut values, mut slopes) = (axes[0].clone(), axes.clone());
            let lists =
                (axes.each_ref().map(Vec::as_slice), slopes.each_mut().map(Vec::as_mut_slice));
            basis.sample_many_with_gradient(7, lists.0, &mut values, lists.1).unwrap();
            let length =
                |at: usize| slopes.iter().map(|axis| axis[at] * axis[at]).sum::<f64>().sqrt();
            let steepest = (0..points.len()).map(length).fold(0.0, f64::max);
            let [least, most] = basis.bounds(7, [0.3; D], [0.3 + 1e-6; D]).unwrap();
            // The box is cut into so many parts on each axis, whose centres differ by the slope that is there.
            let (cuts, (_, here)) =
                ([16.0, 4.0, 2.0, 2.0][D - 1], basis.sample_with_gradient(7, [0.3; D]));
            let rise =
                1e-6 * (1.0 - 1.0 / cuts) * here.iter().map(|slope| slope.abs()).sum::<f64>();
            let allowed = (most - least - rise) * cuts / (1e-6 * (D as f64).sqrt());
            // A wave's bounds know its direction, so they are those of the diagonal.
            let is_wave = index == 3;
            assert!(
                is_wave || (steepest <= allowed && allowed < 2.5 * steepest),
                "basis {index} in {D}-D: {steepest}, {allowed}"
            );
            (0..40)
                .for_each(|seed| assert_bounded(basis, seed, &format!("basis {index} in {D}-D")));
        }
    }
    check::<1>();
    check::<2>();
    check::<3>();
    check::<4>();
}

#[test]
fn bounds_prove_most_empty_chunks() -> Result<(), fractal_combinators::Error> {
    let heights =
        Perlin.fbm().octaves(8).scale(0.002).scale_bias(120, 128).boxed().extrude(1).boxed();
    let overhangs = Simplex.fbm().octaves(3).scale(0.02).scale_bias(12, 0).boxed();
    let rock: BoxedNoise<f32, 3> =
        heights.add(Coordinate::new(1).multiply(-1).boxed()).boxed().add(overhangs).boxed();
    let (mut empty, mut proven, mut values) = (0, 0, vec![0.0; 16 * 16 * 16]);
    for index in 0..24 * 12 {
        let start = [index / 24 * 208, index % 24 * 16, index / 24 * -112];
        rock.fill(7, &Grid::new([16; 3]).start(start), &mut values)?;
        let [least, most] =
            rock.bounds(7, start.map(|at| at as f32), start.map(|at| at as f32 + 15.0))?;
        assert!(values.iter().all(|value| (least..=most).contains(value)));
        empty += usize::from(values.iter().all(|&value| value < 0.0));
        proven += usize::from(most < 0.0);
    }
    assert!(empty > 100 && 5 * proven >= 4 * empty, "{proven} of {empty}");
    Ok(())
}

#[test]
fn what_is_not_certain_is_infinite() -> Result<(), fractal_combinators::Error> {
    let (everything, [low, high]) = ([f64::NEG_INFINITY, f64::INFINITY], [[0.0; 2], [1.0; 2]]);
    let metres = Perlin.map(|value: f64| 40.0 * value).boxed();
    assert_eq!(metres.clone().with_range(0, 1).bounds(7, low, high)?, everything);
    assert_eq!(Perlin.derivative(0).boxed().bounds(7, low, high)?, everything);
    assert_eq!(metres.clamp(-3, 5).bounds(7, low, high)?, [-3.0, 5.0]);
    assert_eq!(Coordinate::new(1).scale(-2).bounds(7, low, high)?, [-2.0, 0.0]);
    assert_eq!(Perlin.bounds(7, [everything[0]; 2], [everything[1]; 2])?, [-1.0, 1.0]);
    for wrong in [[-1.0, 1.0], [f64::NAN, 1.0]] {
        assert!(
            Perlin.bounds(7, low, wrong).unwrap_err().to_string().contains("a side of the box")
        );
    }
    Ok(())
}
