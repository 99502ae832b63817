//! Random nestings of the links: the paths agree to the bit, values keep their stated range, and
//! gradients match central differences.

use fractal_combinators::prelude::*;
use fractal_combinators::{Coordinate, Real};
use noise_math::Level;
use noise_spectra::strategies::{config, seeds};
use proptest::prelude::*;

use crate::{scatter, uniform};

struct Dice {
    seed: u64,
    throws: usize,
    /// The links chosen so far, for messages.
    story: String,
}

impl Dice {
    fn number(&mut self, low: f64, high: f64) -> f64 {
        self.throws += 1;
        low + (high - low) * uniform(self.seed, self.throws)
    }

    fn below(&mut self, count: usize) -> usize {
        self.number(0.0, count as f64) as usize
    }

    fn chain<T: Real, const D: usize>(&mut self, depth: u32) -> BoxedNoise<T, D> {
        if depth == 0 {
            return match self.below(7) {
                0 => Perlin.boxed(),
                1 => SuperSimplex.boxed(),
                2 => Value.boxed(),
                3 => Simplex.boxed(),
                4 => Cosine.boxed(),
                5 => Worley::new().output(WorleyOutput::F2MinusF1).boxed(),
                _ => (|seed: u64, point: [T; D]| {
                    noise_math::sin(point[D - 1] + T::from_i32((seed % 7) as i32))
                })
                .boxed(),
            };
        }
        let (source, choice, x) =
            (self.chain::<T, D>(depth - 1), self.below(54), self.number(0.4, 1.6));
        self.story += &format!(" {choice}");
        macro_rules! fractal {
            ($kind:ident) => {{
                let fractal = source
                    .$kind()
                    .octaves(1 + self.below(5) as u32)
                    .lacunarity(x + 0.4)
                    .gain(self.number(0.2, 0.7));
                match self.below(6) {
                    0 => fractal.centred(true).normalised(false),
                    1 => fractal.centred(false).antialias(0.2),
                    2 => fractal.octaves(3).octave(1),
                    _ => fractal,
                }
                .boxed()
            }};
        }
        let mut other = || self.chain::<T, D>(depth / 2);
        match choice {
            0 => source.add(other()).boxed(),
            1 => source.multiply(other()).boxed(),
            2 => source.min(other()).boxed(),
            3 => source.max(other()).boxed(),
            4 => source.blend(other(), x / 2.0).boxed(),
            5 => source.blend_by(other(), other()).boxed(),
            6 | 7 => source.warp(other(), x / 4.0).levels(choice as u32 - 5).boxed(),
            8 => source.scale(-x).boxed(),
            9 => source.shift([x; D]).boxed(),
            10 if D > 1 => source.rotate_in([D - 1, 0], x).boxed(),
            11 if D > 1 => source.polar().boxed(),
            12 => source
                .map_input(|point: [T; D]| point.map(|x| x + noise_math::sin(x) * T::HALF))
                .boxed(),
            13 => source.offset_seed(5).boxed(),
            14 => source.scale_bias(-x, 0.3).boxed(),
            15 => source.map(|value: T| noise_math::sin(value)).boxed(),
            16 => source.clamp(-0.2, x / 3.0).boxed(),
            17 => source.abs().boxed(),
            18 => source.unipolar().boxed(),
            19 => source.posterise(5).boxed(),
            20 => source.cross_fade(D - 1, 2.0 * x).keep_contrast(x > 1.0).boxed(),
            21 => source.flow().turns(0.5).component(1).boxed(),
            22 => fractal!(turbulence),
            23 => fractal!(ridged),
            24 => fractal!(ridged_cascade),
            25 => fractal!(hybrid),
            26 => fractal!(multifractal),
            27 => source.select(other(), other(), x - 1.0).falloff((x - 0.8).max(0.0)).boxed(),
            28 => source.curve([[-0.6, 0.2], [-0.1, -x], [0.2, 0.3], [x, 1.0]]).boxed(),
            29 => source.terrace(4).inverted(x > 1.0).boxed(),
            30 => source.power(other().unipolar().boxed().add(1.5).boxed()).boxed(),
            31 => source.ping_pong(3.0 * x).boxed(),
            32 if D > 1 => source.spiral(2, x).boxed(),
            33 => source.per_cell(Worley::new().plain()).boxed(),
            34 => source.eroded().octaves(3).erosion(x).boxed(),
            35 => source.add(x).boxed(),
            36 | 37 => {
                let flat = self.below(D);
                source
                    .scale_axes::<D>(std::array::from_fn(|axis| if axis == flat { 0.0 } else { x }))
                    .boxed()
            }
            38 => {
                let trend =
                    Coordinate::new(self.below(D)).boxed().scale_bias(-9.0 * x, 0.3).boxed();
                let (rock, other) = (source.add(trend).boxed(), self.chain::<T, D>(depth / 2));
                let joined =
                    if x > 1.0 { rock.min(other).boxed() } else { other.max(rock).boxed() };
                joined.clamp(-1.5, 1.5).boxed()
            }
            39 => source
                .blend_by(other(), other().curve([[-0.1, 0.0], [x / 8.0, 1.0]]).boxed())
                .boxed(),
            40 => source
                .select(other(), Coordinate::new(D - 1).boxed(), 0)
                .falloff((x - 1.0).max(0.0) / 8.0)
                .boxed(),
            44 => source.subtract(other()).boxed(),
            45 => source.divide(other().abs().boxed().add(x).boxed()).boxed(),
            46 => source.smooth_min(other(), x - 0.4).boxed(),
            47 => {
                let trend = Coordinate::new(D - 1).boxed().scale_bias(-9.0 * x, 0.3).boxed();
                let rock = source.add(trend).boxed().smooth_max(other(), x).boxed();
                rock.clamp(-1.5, 1.5).boxed()
            }
            48 | 49 => {
                source.spline(vec![(-0.3, other()), (x / 9.0, other()), (0.3, other())]).boxed()
            }
            50 => source.blend_many(vec![(other(), other()), (other(), other())]).boxed(),
            51 | 52 => {
                let spacing = |axis: usize| {
                    if choice == 52 && axis % 2 == 1 { 0.0 } else { x / (3 + 4 * axis) as f64 }
                };
                source.interpolated::<D>(std::array::from_fn(spacing)).boxed()
            }
            53 if D > 1 => {
                source.gullies().octaves(2).frequency(x).planet(D > 2 && x > 0.8).boxed()
            }
            _ => fractal!(fbm),
        }
    }
}

pub(crate) fn random_chain<T: Real, const D: usize>(
    seed: u64,
    depth: u32,
) -> (BoxedNoise<T, D>, String) {
    let mut dice = Dice { seed, throws: 0, story: format!("in {D}-D, links") };
    (dice.chain(depth), dice.story)
}

fn check_paths<T: Real, const D: usize>(seed: u64, size: [usize; D]) {
    let (noise, story) = random_chain::<T, D>(seed, 3);
    let grid = Grid::new(size).step(T::from_f64(0.043)).start([-9; D]);
    let place = |index: usize| {
        std::array::from_fn(|axis| index / size[..axis].iter().product::<usize>() % size[axis])
    };
    let points: Vec<[T; D]> =
        (0..size.iter().product()).map(|index| grid.point(place(index))).collect();
    let axes: [Vec<T>; D] =
        std::array::from_fn(|axis| points.iter().map(|point| point[axis]).collect());
    let axes = axes.each_ref().map(Vec::as_slice);
    let bits =
        |values: &[T]| values.iter().map(|value| value.to_f64().to_bits()).collect::<Vec<u64>>();

    let [mut filled, mut many, mut with_slopes] = [(); 3].map(|()| vec![T::NAN; points.len()]);
    let mut slopes = [(); D].map(|()| filled.clone());
    let levels: Vec<Level> = Level::available().collect();
    levels[seed as usize % levels.len()].force(|| {
        noise.fill(seed, &grid, &mut filled).unwrap();
        noise.sample_many(seed, axes, &mut many).unwrap();
        noise
            .sample_many_with_gradient(
                seed,
                axes,
                &mut with_slopes,
                slopes.each_mut().map(Vec::as_mut_slice),
            )
            .unwrap();
    });
    assert!(bits(&filled) == bits(&many) && bits(&many) == bits(&with_slopes), "{story}");
    let (profile, rounding) = (noise.profile(), T::from_f64(1e-5));
    let ready = noise.prepare(seed).unwrap();
    for index in (0..points.len()).step_by(1 + points.len() / 60) {
        let (value, gradient) = noise.sample_with_gradient(seed, points[index]);
        let (planned, planned_gradient) = ready.sample_with_gradient(points[index]);
        assert_eq!(bits(&[planned, ready.sample(points[index])]), bits(&[value; 2]), "{story}");
        assert_eq!(bits(&planned_gradient), bits(&gradient), "{story}");
        assert_eq!(
            bits(&[value, noise.sample(seed, points[index])]),
            bits(&[many[index]; 2]),
            "{story}"
        );
        assert_eq!(
            bits(&gradient),
            bits(&slopes.each_ref().map(|slopes| slopes[index])),
            "{story}"
        );
        assert!(
            profile.min() - rounding <= value && value <= profile.max() + rounding,
            "{story}: {value} is outside {profile:?}"
        );
    }
    for (axis, bad) in (0..D).zip([T::NAN, T::INFINITY, -T::INFINITY].into_iter().cycle()) {
        let point = std::array::from_fn(|other| if other == axis { bad } else { T::HALF });
        assert!(noise.fill(seed, &Grid::new([1; D]).origin(point), &mut many[..1]).is_err());
        noise
            .sample_many(seed, point.each_ref().map(std::slice::from_ref), &mut many[..1])
            .unwrap();
        assert!(noise.sample(seed, point).is_nan() && many[0].is_nan(), "{story}");
    }
}

fn check_gradients<const D: usize>(seed: u64) {
    let (noise, story) = random_chain::<f64, D>(seed, 3);
    // An eroded closure's value holds differences already, whose rounding would swamp these.
    for point in scatter::<D>(seed, if story.contains(" 34") { 0 } else { 4 }, 3.0) {
        let (_, gradient) = noise.sample_with_gradient(seed, point);
        for axis in 0..D {
            let at = |by: f64| {
                noise.sample(
                    seed,
                    std::array::from_fn(|other| {
                        point[other] + if other == axis { by } else { 0.0 }
                    }),
                )
            };
            let slope = (at(1e-8) - at(-1e-8)) / 2e-8;
            assert!(
                (gradient[axis] - slope).abs() < 1e-4 * (1.0 + slope.abs()),
                "{story}: {} is not {slope}",
                gradient[axis]
            );
        }
    }
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn point_batch_and_grid_agree(seed in seeds(), width in prop_oneof![1..20_usize, 120..140_usize], height in 1..4_usize) {
        check_paths::<f64, 1>(seed, [width]);
        check_paths::<f64, 2>(seed, [width, height]);
        check_paths::<f64, 3>(seed, [3, height, 2]);
        check_paths::<f32, 2>(seed, [width, height]);
        check_paths::<f32, 3>(seed, [width.min(19), height, 2]);
        check_paths::<f32, 4>(seed, [2, height, 1, 2]);
    }

    #[test]
    fn gradients_match_central_differences(seed in seeds()) {
        check_gradients::<1>(seed);
        check_gradients::<2>(seed);
        check_gradients::<3>(seed);
    }
}

proptest! {
    #![proptest_config(config(25))]

    #[test]
    fn grids_larger_than_the_scratch_space_agree(seed in seeds(), size in prop::sample::select(vec![[131, 40], [1, 300], [128, 35], [1030, 2]])) {
        check_paths::<f64, 2>(seed, size);
        check_paths::<f32, 2>(seed, size);
    }

    #[test]
    fn volumes_that_skip_work_agree(seed in seeds(), size in prop::sample::select(vec![[17, 18, 19], [5, 300, 4], [33, 4, 40]])) {
        check_paths::<f32, 3>(seed, size);
    }
}
