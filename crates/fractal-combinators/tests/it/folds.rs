//! A basis joins a fractal's octaves in its own loops, with the bits that any other source gets.

use fractal_combinators::basis::{Layer, Profile};
use fractal_combinators::links::Kind;
use fractal_combinators::prelude::*;
use fractal_combinators::{Error, Fractal};
use noise_math::Level;
use noise_spectra::strategies::{config, seeds};
use proptest::prelude::*;

/// A noise with none of its fast paths.
struct Slow<const D: usize>(BoxedNoise<f32, D>);

impl<const D: usize> Noise<f32, D> for Slow<D> {
    fn sample(&self, seed: u64, point: [f32; D]) -> f32 {
        self.0.sample(seed, point)
    }

    fn profile(&self) -> Profile<f32> {
        self.0.profile()
    }

    fn accepts(&self, usage: fractal_combinators::basis::Usage) -> Result<(), Error> {
        self.0.accepts(usage)
    }

    fn point_value(&self, layer: &Layer<f32, D>, point: [f32; D]) -> f32 {
        self.0.point_value(layer, point)
    }

    fn point_gradient(&self, layer: &Layer<f32, D>, point: [f32; D]) -> (f32, [f32; D]) {
        self.0.point_gradient(layer, point)
    }
}

#[derive(Clone, Copy, Debug)]
struct Case {
    basis: usize,
    octaves: u32,
    gain: f64,
    variation: usize,
}

impl Case {
    fn basis<const D: usize>(&self) -> BoxedNoise<f32, D> {
        let perlin = Perlin.boxed();
        match self.basis {
            0 => perlin,
            1 => Value.boxed(),
            2 => Simplex.boxed(),
            3 => Worley::new().boxed(),
            4 => perlin.with_range(-0.5, 0.75).boxed(),
            _ => perlin.scale(0.7).boxed(),
        }
    }

    fn fractals<const D: usize>(&self, source: &BoxedNoise<f32, D>) -> [BoxedNoise<f32, D>; 6] {
        let source = || source.clone();
        [
            self.tuned(source().fbm()),
            self.tuned(source().turbulence()),
            self.tuned(source().ridged()),
            self.tuned(source().ridged_cascade()),
            self.tuned(source().hybrid()),
            self.tuned(source().multifractal()),
        ]
    }

    fn tuned<K: Kind + Send + Sync + 'static, const D: usize>(
        &self,
        fractal: Fractal<BoxedNoise<f32, D>, K>,
    ) -> BoxedNoise<f32, D> {
        let fractal = fractal.octaves(self.octaves).gain(self.gain).lacunarity(1.6);
        match self.variation {
            0 => fractal.antialias(0.05).boxed(),
            1 => fractal.octave(self.octaves / 2).boxed(),
            2 if self.basis != 2 => fractal.boxed().tile([3, 2]).boxed(),
            3 => fractal.centred(true).normalised(false).boxed(),
            _ => fractal.boxed(),
        }
    }

    fn check<const D: usize>(&self, seed: u64, size: [usize; D]) {
        let grid = Grid::new(size).step(0.021).start([-5; D]);
        let place = |index: usize| {
            std::array::from_fn(|axis| index / size[..axis].iter().product::<usize>() % size[axis])
        };
        let points: Vec<[f32; D]> =
            (0..size.iter().product()).map(|index| grid.point(place(index))).collect();
        let axes: [Vec<f32>; D] =
            std::array::from_fn(|axis| points.iter().map(|point| point[axis]).collect());
        let bits =
            |values: &[f32]| values.iter().map(|value| value.to_bits()).collect::<Vec<u32>>();
        let (fast, slow) =
            (self.fractals(&self.basis()), self.fractals(&Slow(self.basis::<D>()).boxed()));
        for (kind, (fast, slow)) in fast.iter().zip(&slow).enumerate() {
            let wanted: Vec<f32> = points.iter().map(|&point| slow.sample(seed, point)).collect();
            let (ready, last) = (fast.prepare(seed).unwrap(), points[points.len() - 1]);
            let (value, gradient) = slow.sample_with_gradient(seed, last);
            for level in Level::available() {
                let what = format!("kind {kind} of {self:?} on {level:?}");
                level.force(|| {
                    let mut out = vec![f32::NAN; points.len()];
                    fast.fill(seed, &grid, &mut out).unwrap();
                    assert!(bits(&out) == bits(&wanted), "{what} by grid");
                    fast.sample_many(seed, axes.each_ref().map(Vec::as_slice), &mut out).unwrap();
                    assert!(bits(&out) == bits(&wanted), "{what} by batch");
                    assert_eq!(
                        bits(&[fast.sample(seed, last), ready.sample(last)]),
                        bits(&[value; 2]),
                        "{what}"
                    );
                    for jet in
                        [fast.sample_with_gradient(seed, last), ready.sample_with_gradient(last)]
                    {
                        assert_eq!(
                            (jet.0.to_bits(), bits(&jet.1)),
                            (value.to_bits(), bits(&gradient)),
                            "{what}"
                        );
                    }
                });
            }
        }
    }
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn every_kind_has_the_bits_of_the_slow_route(
        seed in seeds(),
        (basis, variation) in (0..6_usize, 0..7_usize),
        octaves in prop_oneof![6 => 1..11_u32, 1 => 11..=32_u32],
        gain in prop_oneof![4 => 0.3..0.9, 1 => Just(0.02)],
        (width, height) in (prop::sample::select(vec![5, 16, 32, 37]), 1..12_usize),
    ) {
        let case = Case { basis, octaves, gain, variation };
        case.check(seed, [width, height]);
        case.check(seed, [width.min(16), height.min(8), 3]);
    }
}

#[test]
fn every_kind_has_those_bits_on_a_wide_map() {
    for (basis, variation) in [(0, 4), (1, 3), (0, 2), (4, 4)] {
        Case { basis, octaves: 4, gain: 0.6, variation }.check(5, [1024, 9]);
    }
}
