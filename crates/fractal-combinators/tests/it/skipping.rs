//! What cannot show is not computed: a source counts its samples. `nestings.rs` holds the bits.

use std::array::from_fn;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fractal_combinators::basis::{Layer, Usage};
use fractal_combinators::prelude::*;
use fractal_combinators::{Coordinate, Error};
use noise_core::machinery::{Interval, Region};

use crate::scatter;

/// Perlin noise with only its bounds for a hook.
#[derive(Clone, Default)]
pub(crate) struct Counting(Arc<AtomicUsize>);

impl Source for Counting {
    fn check(&self, _: Usage) -> Result<(), Error> {
        Ok(())
    }
}

impl<const D: usize> Noise<f32, D> for Counting {
    fn sample(&self, seed: u64, point: [f32; D]) -> f32 {
        self.0.fetch_add(1, Relaxed);
        Perlin.sample(seed, point)
    }

    fn layer_bounds(&self, layer: &Layer<f32, D>, region: &Region<f32, D>) -> Interval<f32> {
        Perlin.layer_bounds(layer, region)
    }
}

impl Counting {
    pub(crate) fn noise<const D: usize>(&self) -> BoxedNoise<f32, D> {
        Noise::boxed(self.clone())
    }

    pub(crate) fn during<R>(&self, work: impl FnOnce() -> R) -> usize {
        self.0.store(0, Relaxed);
        work();
        self.0.load(Relaxed)
    }

    /// The samples that a fill takes. Its values are held to those of single points.
    pub(crate) fn in_fill<const D: usize>(
        &self,
        noise: &BoxedNoise<f32, D>,
        size: [usize; D],
        start: [i64; D],
    ) -> usize {
        let (grid, mut out) = (Grid::new(size).start(start), vec![0.0; size.iter().product()]);
        let count = self.during(|| noise.fill(7, &grid, &mut out).unwrap());
        for index in (0..out.len()).step_by(7) {
            let place = from_fn(|axis| index / size[..axis].iter().product::<usize>() % size[axis]);
            assert_eq!(out[index].to_bits(), noise.sample(7, grid.point(place)).to_bits());
        }
        count
    }
}

#[test]
fn a_part_is_computed_once_along_an_axis_that_it_ignores() {
    let source = Counting::default();
    for up in 0..3 {
        let scaled = source
            .noise()
            .scale_axes::<3>(from_fn(|axis| if axis == up { 0.0 } else { 0.1 }))
            .boxed();
        for flat in [scaled, source.noise::<2>().scale(0.1).boxed().extrude(up).boxed()] {
            let rock = Simplex.boxed().add(flat.clone().abs().boxed()).boxed();
            assert_eq!(
                [&flat, &rock].map(|noise| source.in_fill(noise, [16; 3], [0; 3])),
                [256; 2]
            );
            assert!(source.in_fill(&rock, [32; 3], [-40; 3]) <= 2 * 1024);
        }
    }
}

#[test]
fn the_sign_of_a_coordinate_that_is_scaled_by_zero_still_shows() {
    let angle =
        (|_: u64, [x, y]: [f32; 2]| noise_math::atan2(y, x)).boxed().scale_axes([1, 0]).boxed();
    assert_ne!(angle.sample(7, [-1.0, -2.0]), angle.sample(7, [-1.0, 2.0]));
    for noise in [angle.clone(), angle.shift([0, -3]).boxed()] {
        Counting::default().in_fill(&noise, [9, 9], [-12, 0]);
        Counting::default().in_fill(&noise, [9, 9], [-12, -4]);
    }
}

#[test]
fn an_extruded_chain_keeps_its_bits() {
    let heights: BoxedNoise<f64, 3> = Perlin.fbm().warp(Value, 0.3).boxed();
    for (axis, point) in (0..4).cycle().zip(scatter::<4>(1, 40, 5.0)) {
        let (volume, rest) = (
            heights.clone().extrude(axis).boxed(),
            from_fn(|other| point[other + usize::from(other >= axis)]),
        );
        let (wanted, slopes) =
            heights.clone().tile([3; 3]).scale(0.7).sample_with_gradient(7, rest);
        let (found, gradient) =
            volume.clone().tile([3; 4]).scale(0.7).sample_with_gradient(7, point);
        let mut slopes = slopes.to_vec();
        slopes.insert(axis, 0.0);
        assert_eq!((found, &gradient[..]), (wanted, &slopes[..]));

        let (grid, mut out) = (Grid::new([3, 2, 2, 2]).step(0.3).origin(point), [0.0; 24]);
        volume.fill(7, &grid, &mut out).unwrap();
        assert_eq!(out[19], volume.sample(7, grid.point([1, 0, 1, 1])));
        assert!(
            volume
                .sample(7, from_fn(|other| if other == axis { f64::INFINITY } else { 0.5 }))
                .is_nan()
        );
    }
    let refusal = Noise::<f32, 2>::into_prepared(Perlin.extrude(2), 7).unwrap_err();
    assert_eq!(refusal.to_string(), "extrude needs at least 3 dimensions, but the point has 2");
}

#[test]
fn a_side_is_computed_only_where_it_has_weight() -> Result<(), Error> {
    let (source, mask) = (Counting::default(), Simplex.scale(0.02).boxed());
    let sides = || [Value.fbm().boxed(), source.noise().scale(0.1).boxed()];
    let ([a, b], [c, d]) = (sides(), sides());
    let share = mask.clone().curve([[0.3, 0.0], [0.5, 1.0]]).boxed();
    for land in [a.select(b, mask.clone(), 0.4).falloff(0.1).boxed(), c.blend_by(d, share).boxed()]
    {
        let land = land.add(Simplex.fbm().boxed()).boxed();
        let points: Vec<[f32; 2]> =
            (0..90 * 70).map(|index| [(index % 90) as f32, (index / 90) as f32]).collect();
        let weighted = points.iter().filter(|&&point| mask.sample(7, point) > 0.299).count();
        let axes = [0, 1].map(|axis| points.iter().map(|point| point[axis]).collect::<Vec<_>>());
        let (ready, [mut out, mut east, mut north]) =
            (land.prepare(7)?, [(); 3].map(|()| axes[0].clone()));
        assert!(weighted > 100 && 2 * weighted < points.len());

        assert!(source.in_fill(&land, [90, 70], [0; 2]) <= 2 * weighted);
        assert!(
            source.during(|| land.sample_many(7, [&axes[0], &axes[1]], &mut out))
                <= weighted * 5 / 4
        );
        assert!(
            source.during(|| points.iter().map(|&point| land.sample(7, point)).sum::<f32>())
                <= weighted
        );
        assert!(
            source.during(|| assert!(
                points.iter().zip(&out).all(|(&point, &value)| ready.sample(point) == value)
            )) <= weighted
        );
        // The source's gradient takes five samples.
        let with_gradient = || {
            land.sample_many_with_gradient(
                7,
                [&axes[0], &axes[1]],
                &mut out,
                [&mut east, &mut north],
            )
        };
        assert!(source.during(with_gradient) <= 6 * weighted);
        let same = |(index, &point): (usize, &[f32; 2])| {
            ready.sample_with_gradient(point) == (out[index], [east[index], north[index]])
        };
        assert!(source.during(|| assert!(points.iter().enumerate().all(same))) <= 5 * weighted);
    }
    Ok(())
}

#[test]
fn what_loses_by_its_bounds_is_left_out() {
    let source = Counting::default();
    let detail = || source.noise::<3>().scale(0.1).boxed();
    let depth = || Coordinate::new(1).multiply(-1).boxed();
    let rock = depth().add(detail()).boxed();
    let [air, surface, deep] = [[0, 16, 0], [0, -8, 0], [0, -32, 0]];
    let count = |noise: &BoxedNoise<f32, 3>| {
        [air, surface, deep].map(|start| source.in_fill(noise, [16; 3], start))
    };

    assert_eq!(count(&rock.clone().clamp(-2, 2).boxed()), [0, 4096, 0]);
    assert_eq!(count(&rock.min(Simplex.boxed()).boxed()), [4096, 4096, 0]);
    // Of the rows from −8 to 7, the last six are above all that the detail can be.
    assert_eq!(count(&detail().min(depth()).boxed()), [0, 10 * 256, 4096]);
    assert_eq!(count(&depth().max(detail()).boxed()), [4096, 9 * 256, 0]);
}

#[test]
fn a_source_is_sampled_about_once_for_each_cell() {
    let (source, size) = (Counting::default(), [128, 128]);
    let climate = source.noise().per_cell(Worley::new()).boxed().scale(1.0 / 32.0).boxed();
    // Some 30 cells are met, each by a few of the pieces in which the grid is filled.
    let count = source.in_fill(&climate, size, [-40, 7]);
    assert!((20..150).contains(&count), "{count} samples");

    let bent = climate.warp(Perlin.scale(0.05).boxed(), 8).boxed();
    let count = source.in_fill(&bent, size, [-40, 7]);
    assert!(count < 400, "{count} samples");

    let volume = source.noise().per_cell(Worley::new()).boxed().scale(1.0 / 32.0).boxed();
    let count = source.in_fill(&volume, [32; 3], [5, -9, 0]);
    assert!(count < 600, "{count} samples");
}

#[test]
fn one_component_of_a_vector_is_one_sample() {
    let source = Counting::default();
    let second = source.noise().vector3().component(1).boxed();
    assert_eq!(source.in_fill(&second, [20, 10], [0; 2]), 200);
}

#[test]
fn a_warp_and_a_vector_of_simplex_noise_keep_the_bits_of_their_points() {
    let by = || Simplex.boxed().fbm().octaves(3).boxed().scale(0.7).boxed();
    let others = [
        SuperSimplex.boxed().ridged().boxed(),
        Simplex.boxed().fbm().centred(true).antialias(0.1).boxed(),
    ];
    for by in others.into_iter().chain([by()]) {
        let warped = Simplex.boxed().warp(by, 0.5).levels(2).boxed().scale(0.02).boxed();
        Counting::default().in_fill(&warped, [37, 9, 5], [-20, 3, 8]);
    }
    let (grid, mut parts) = (Grid::new([37, 9, 5]).step(0.02), [[0.0; 1665]; 3]);
    by().vector3().fill(7, &grid, parts.each_mut().map(|part| &mut part[..])).unwrap();
    for index in (0..1665).step_by(7) {
        let point = grid.point([index % 37, index / 37 % 9, index / 333]);
        assert_eq!(parts.each_ref().map(|part| part[index]), by().vector3().sample(7, point));
    }
}

#[test]
fn a_closure_that_joins_noises_takes_each_once() {
    let source = Counting::default();
    let heights = source.noise::<2>().extrude(1).boxed();
    let joined =
        heights.zip_with(Coordinate::new(1), |height: f32, y| height * height + height - y).boxed();
    assert_eq!(source.in_fill(&joined, [16, 8, 16], [0; 3]), 256);
}

#[test]
fn octaves_that_a_level_of_detail_leaves_out_are_not_sampled() {
    let source = Counting::default();
    let land = source.noise::<2>().fbm().octaves(12).boxed().scale(1.0 / 1024.0).boxed();
    let fill =
        |step: f32| land.at_spacing(step).fill(7, &Grid::new([8, 8]).step(step), &mut [0.0; 64]);
    // An octave is gone once its cells are two samples wide.
    assert_eq!([0.1, 1.0, 16.0].map(|step| source.during(|| fill(step)) / 64), [12, 9, 5]);
}
