//! Prepared chains, and what a single point costs.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use fractal_combinators::Error;
use fractal_combinators::basis::{Layer, Profile, Usage};
use fractal_combinators::prelude::*;
use noise_core::machinery::Engine;
use noise_math::Level;

use crate::{Plane, SEED, scatter};

/// A lopsided noise that counts how often it is asked for its profile.
#[derive(Clone, Default)]
struct Counted(Arc<AtomicUsize>);

impl Source for Counted {}

impl Noise<f64, 2> for Counted {
    fn sample(&self, seed: u64, point: [f64; 2]) -> f64 {
        Worley::new().sample(seed, point)
    }

    fn profile(&self) -> Profile<f64> {
        self.0.fetch_add(1, Ordering::Relaxed);
        Noise::<f64, 2>::profile(&Worley::new())
    }
}

impl Counted {
    fn asked_during<R>(&self, work: impl FnOnce() -> R) -> usize {
        self.0.store(0, Ordering::Relaxed);
        work();
        self.0.load(Ordering::Relaxed)
    }
}

/// Unlike a `BoxedNoise`, it remembers nothing of its chain.
type Bare = Box<dyn Noise<f64, 2>>;

/// Single points, prepared or not, have the bits of a batch, whose links ask for profiles the long way.
#[track_caller]
fn assert_points_agree(noise: &impl Noise<f64, 2>) {
    let ready = noise.prepare(SEED).unwrap();
    let points: Vec<[f64; 2]> = scatter(1, 5, 3.0).collect();
    let [xs, ys] = [0, 1].map(|axis| points.iter().map(|point| point[axis]).collect::<Vec<_>>());
    let [mut values, mut east, mut north] = [[0.0; 5]; 3];
    noise
        .sample_many_with_gradient(SEED, [&xs, &ys], &mut values, [&mut east, &mut north])
        .unwrap();
    for (index, point) in points.into_iter().enumerate() {
        let wanted = (values[index], [east[index], north[index]]);
        assert_eq!([noise.sample(SEED, point), ready.sample(point)], [wanted.0; 2]);
        assert_eq!(
            [noise.sample_with_gradient(SEED, point), ready.sample_with_gradient(point)],
            [wanted; 2]
        );
    }
}

#[test]
fn a_box_at_every_link_asks_for_no_profile() {
    let leaf = Counted::default();
    let layer = |chain: Plane, _| chain.add(leaf.clone().boxed()).boxed().unipolar().boxed();
    let chain = (0..16).fold(leaf.clone().boxed(), layer);
    assert_eq!(leaf.asked_during(|| chain.sample(SEED, [0.3, 1.2])), 0);
}

#[test]
fn a_point_asks_each_source_for_its_profile_once_at_any_depth() {
    let leaf = Counted::default();
    let bare = || Box::new(leaf.clone()) as Bare;
    // Each link, with the number of samples that it takes of further sources.
    let links: [(&dyn Fn(Bare) -> Bare, usize); 5] = [
        (&|chain| Box::new(chain.add(bare())), 1),
        (&|chain| Box::new(bare().blend_by(bare(), chain)), 2),
        (&|chain| Box::new(chain.warp(bare(), 0.1)), 2),
        (&|chain| Box::new(chain.scale(1.1).add(bare())), 1),
        (&|chain| Box::new(chain.fbm().octaves(1).add(bare())), 1),
    ];
    for (link, sources) in links {
        let chain = (0..40).fold(bare(), |chain, _| Box::new(link(chain).unipolar()));
        assert_eq!(leaf.asked_during(|| chain.sample(SEED, [0.3, 1.2])), 1 + 40 * sources);
        assert_eq!(
            leaf.asked_during(|| chain.sample_with_gradient(SEED, [0.3, 1.2])),
            1 + 40 * sources
        );
        assert_points_agree(&chain);
    }
}

#[test]
fn every_link_reports_its_own_profile() {
    let bare = || Box::new(Counted::default()) as Bare;
    let other = || Box::new(Perlin.scale_bias(2, 1)) as Bare;
    let links: [Bare; 10] = [
        Box::new(bare().multiply(other())),
        Box::new(bare().blend_by(other(), bare())),
        Box::new(bare().warp(other(), 0.2).levels(2)),
        Box::new(bare().cross_fade(0, 2)),
        Box::new(bare().with_range(-1, 3)),
        Box::new(bare().posterise(4)),
        Box::new(bare().derivative(1).assume_range().scale_axes([1.3, 0.4])),
        Box::new(bare().flow().component(0)),
        Box::new(bare().ridged()),
        Box::new(Worley::new().fbm().centred(true)),
    ];
    for link in links {
        assert_points_agree(&link.add(Perlin.fbm()).bipolar());
    }
}

#[test]
fn a_prepared_chain_asks_for_nothing_and_calls_no_closure_early() {
    let leaf = Counted::default();
    let chain = leaf.clone().ridged().warp(leaf.clone(), 0.2).unipolar();
    let ready = chain.prepare(SEED).unwrap();
    assert_eq!(leaf.asked_during(|| ready.sample([0.3, 1.2])), 0);

    let never = |_: u64, _: [f64; 2]| -> f64 { panic!("sampled") };
    let closures = never
        .map(|_: f64| panic!("mapped"))
        .map_input(|_: [f64; 2]| -> [f64; 2] { panic!("moved") });
    closures.add(closures.derivative(0)).prepare(SEED).unwrap();
}

/// Each octave has a period of its own, in a lane of its own.
#[test]
fn tiled_points_have_the_bits_of_a_batch() {
    let lattices: [Plane; 5] = [
        Perlin.boxed(),
        Value.plain().boxed(),
        Value.cubic().boxed(),
        Worley::new().boxed(),
        Worley::new().output(WorleyOutput::Edge).boxed(),
    ];
    for (basis, level) in lattices.iter().flat_map(|it| Level::available().map(move |l| (it, l))) {
        level.force(|| {
            assert_points_agree(&basis.clone().tile([2, 1]));
            for octaves in [1, 2, 4, 5, 9, 32] {
                let fbm = basis.clone().fbm().octaves(octaves).lacunarity(1.3);
                assert_points_agree(&fbm.clone().boxed().tile([1.5, 2.0]));
                assert_points_agree(&fbm.boxed().tile([0, 1]).boxed().add(basis.clone()));
                assert_points_agree(&basis.clone().tile([1, 0]).boxed().hybrid().octaves(octaves));
            }
        });
    }
}

/// Perlin noise that counts the layers that it is asked to work out or to sample.
struct Planned<'a>(&'a Counted);

impl Source for Planned<'_> {
    fn check(&self, _: Usage) -> Result<(), Error> {
        Ok(())
    }
}

impl Noise<f32, 2> for Planned<'_> {
    fn sample(&self, seed: u64, point: [f32; 2]) -> f32 {
        self.0.0.fetch_add(1, Ordering::Relaxed);
        Perlin.sample(seed, point)
    }

    fn point_engine(&self, layers: &mut [Layer<f32, 2>]) -> Option<Engine<f32, 2>> {
        self.0.0.fetch_add(layers.len() as _, Ordering::Relaxed);
        Perlin.point_engine(layers)
    }
}

#[test]
fn a_tiled_chain_is_planned_once() {
    let (count, point) = (Counted::default(), [7.3, -1.2]);
    let chain = Planned(&count).fbm().octaves(6).tile([3, 2]);
    assert_eq!(count.asked_during(|| chain.sample(SEED, point)), 6);
    let ready = chain.prepare(SEED).unwrap();
    assert_eq!(count.asked_during(|| ready.sample(point)), 0);
    assert_eq!(ready.sample(point), Perlin.fbm().octaves(6).tile([3, 2]).sample(SEED, point));
}

#[test]
fn chains_too_large_for_the_plan_keep_their_bits() {
    let fractal = |index: u32| Perlin.boxed().fbm().octaves(1 + index * 7 % 20).boxed();
    let layer = |chain: Plane, index| chain.add(fractal(index)).boxed().unipolar().boxed();
    let chain = (1..40).fold(fractal(0), layer);
    assert_points_agree(&chain);
    assert_points_agree(&chain.tile([2, 3]));
}

#[test]
fn preparing_checks_the_chain_and_the_result_can_be_kept() -> Result<(), Error> {
    let hills = Simplex.fbm().octaves(6);
    let ready = hills.prepare(7)?;
    let height: f32 = ready.sample([0.3, 1.2]);
    assert_eq!(height, hills.sample(7, [0.3, 1.2]));
    assert!(ready.sample([f32::NAN, 1.2]).is_nan());

    let owned = Simplex.fbm().octaves(6).into_prepared(7)?;
    assert_eq!(std::thread::spawn(move || owned.sample([0.3_f32, 1.2])).join().unwrap(), height);

    let error = Noise::<f32, 2>::into_prepared(hills.octaves(0), 7).unwrap_err();
    assert_eq!(error.to_string(), "octaves is 0, but must be from 1 to 32");
    Ok(())
}

#[test]
fn preparing_and_sampling_allocate_nothing() {
    let chain: Plane = Perlin.boxed().ridged().boxed().warp(Worley::new().boxed(), 0.2).boxed();
    let allocations = allocation_counter::measure(|| {
        let ready = chain.prepare(SEED).unwrap();
        assert_eq!(ready.sample([0.3, 1.2]), ready.sample_with_gradient([0.3, 1.2]).0);
    });
    assert_eq!(allocations.count_total, 0);
}

#[test]
fn a_plan_takes_the_room_that_its_documentation_states() {
    use fractal_combinators::basis::Prepared;
    assert!(size_of::<Prepared<Perlin, f32, 3>>() <= 6 << 10);
    assert!(size_of::<Prepared<Perlin, f64, 3>>() <= 11 << 10);
}

/// Octaves lie across the lanes, a vector at a time, and their seeds are mixed in one of two ways.
#[test]
fn any_number_of_octaves_has_the_bits_of_a_batch() {
    fn check<const D: usize>(basis: BoxedNoise<f32, D>) {
        for octaves in 1..=32 {
            let (fbm, hybrid) = (basis.clone().fbm(), basis.clone().hybrid());
            let fractals = [
                fbm.clone().octaves(octaves).lacunarity(1.3).gain(0.9).frequency(0.7).boxed(),
                // So steep that the last products would underflow if they were fused.
                fbm.octaves(octaves).gain(0.04).boxed(),
                hybrid.octaves(octaves).lacunarity(1.3).boxed(),
            ];
            for (fractal, level) in
                fractals.iter().flat_map(|it| Level::available().map(move |level| (it, level)))
            {
                let (point, mut wanted) = (std::array::from_fn(|axis| 0.37 - axis as f32), [0.0]);
                fractal
                    .sample_many(SEED, point.each_ref().map(std::slice::from_ref), &mut wanted)
                    .unwrap();
                let found = level.force(|| {
                    [fractal.sample(SEED, point), fractal.prepare(SEED).unwrap().sample(point)]
                });
                assert_eq!(found, Some([wanted[0]; 2]), "{octaves} octaves on {level:?}");
            }
        }
    }
    for basis in
        [Perlin.boxed(), Value.boxed(), Simplex.boxed(), Worley::new().boxed(), Cosine.boxed()]
    {
        check::<2>(basis);
    }
    for basis in [Perlin.boxed(), Value.boxed(), Simplex.boxed(), Worley::new().boxed()] {
        check::<3>(basis);
    }
}

/// The short formulas have a kernel for one octave, for two, for up to 8 and for up to 16.
#[test]
fn each_kernel_for_a_point_has_the_bits_of_a_batch() {
    fn check<const D: usize>() {
        let bases: [BoxedNoise<f32, D>; 6] = [
            Perlin.boxed(),
            Value.boxed(),
            Simplex.boxed(),
            Perlin.fade(Fade::Linear).plain().boxed(),
            Value.plain().boxed(),
            Simplex.plain().boxed(),
        ];
        let mut points: Vec<[f32; D]> = [2.0, 300.0, 1e7, 1e20]
            .into_iter()
            .flat_map(|reach| scatter::<D>(2, 4, reach).map(|point| point.map(|x| x as f32)))
            .collect();
        points.push([-0.0; D]);
        let axes: [Vec<f32>; D] =
            std::array::from_fn(|axis| points.iter().map(|point| point[axis]).collect());
        for (index, basis) in bases.iter().enumerate() {
            for octaves in [1, 2, 3, 4, 8, 9, 16, 17] {
                let fbm = basis.clone().fbm().octaves(octaves).lacunarity(1.3).gain(0.9);
                let ridged = basis.clone().ridged().octaves(octaves).centred(true);
                let fractals = [
                    fbm.clone().boxed(),
                    fbm.clone().antialias(0.2).boxed(),
                    ridged.clone().boxed(),
                    basis.clone().ridged_cascade().octaves(octaves).boxed(),
                ];
                for (kind, fractal) in fractals.iter().enumerate() {
                    let mut wanted = vec![0.0; points.len()];
                    fractal
                        .sample_many(SEED, axes.each_ref().map(Vec::as_slice), &mut wanted)
                        .unwrap();
                    for level in Level::available() {
                        let what =
                            format!("basis {index}, kind {kind}, {octaves} octaves, {level:?}");
                        level.force(|| {
                            let ready = fractal.prepare(SEED).unwrap();
                            for (&point, wanted) in points.iter().zip(&wanted) {
                                assert_eq!(
                                    ready.sample(point).to_bits(),
                                    wanted.to_bits(),
                                    "{what}"
                                );
                                assert_eq!(
                                    fractal.sample(SEED, point).to_bits(),
                                    wanted.to_bits(),
                                    "{what}"
                                );
                            }
                        });
                    }
                }
            }
        }
    }
    check::<2>();
    check::<3>();
}

/// A user's wrapper may call a hook and never ask whether the chain is valid.
#[test]
fn hooks_do_not_panic_on_a_bad_number_of_octaves() {
    let layer = Layer::new(SEED);
    for octaves in [0, 33, u32::MAX] {
        let (fbm, hybrid) = (Perlin.fbm().octaves(octaves), Perlin.hybrid().octaves(octaves));
        for fractal in [fbm.boxed(), hybrid.boxed()] as [Plane; 2] {
            let (value, mut batch) = (fractal.point_value(&layer, [0.3, 1.2]), [0.0]);
            fractal.block_values(&[layer], [&[0.3], &[1.2]], &mut batch);
            let with_gradient = fractal.point_gradient(&layer, [0.3, 1.2]).0;
            assert!([batch[0], with_gradient].iter().all(|&it| it == value || !it.is_finite()));
            assert!(fractal.sample(SEED, [0.3, 1.2]).is_nan());
        }
    }
}

/// One layer takes short cuts that a sum of layers does not.
#[test]
fn one_layer_has_the_bits_of_a_sum() {
    fn check(noise: impl Noise<f64, 2>) {
        let layer = Layer::new(SEED).scaled([0.7, 1.9]).with_amplitude(0.3);
        for point in scatter(1, 5, 3.0) {
            let wanted = noise.point_gradient_sum(&[layer], point, (0.0, [0.0; 2]));
            assert_eq!(noise.point_gradient(&layer, point), wanted);
            assert_eq!(noise.point_value(&layer, point), wanted.0);
        }
    }
    check(Perlin);
    let sources: [Plane; 4] =
        [Simplex.boxed(), Worley::new().boxed(), Value.tile([3, 3]).boxed(), Perlin.abs().boxed()];
    for (source, octaves) in sources.iter().flat_map(|it| (1..=5).map(move |count| (it, count))) {
        for [centred, normalised] in [[false, true], [true, true], [true, false]] {
            let fbm = source.clone().fbm().octaves(octaves).frequency(0.6).gain(0.7);
            check(fbm.centred(centred).normalised(normalised).scale(1.3));
            check(source.clone().hybrid().octaves(octaves).centred(centred).normalised(normalised));
        }
    }
}

/// In `f32` in the plane, two octaves of a bare basis have a kernel of their own.
#[test]
fn few_octaves_have_the_bits_of_a_batch() {
    fn check(noise: impl Noise<f32, 2>) {
        let (layer, far) = (Layer::new(SEED), [[3e7, -5e6], [1e30, 0.5], [f64::NAN, 0.0]]);
        for point in scatter(1, 9, 3.0).chain(far).map(|at| at.map(|x| x as f32)) {
            let mut wanted = [0.0];
            noise.sample_many(SEED, [&point[..1], &point[1..]], &mut wanted).unwrap();
            for level in Level::available() {
                let found = level.force(|| noise.point_value(&layer, point)).unwrap();
                let agrees = found == wanted[0] || (found.is_nan() && wanted[0].is_nan());
                assert!(agrees, "at {point:?} on {level:?}");
            }
        }
    }
    for octaves in 2..=5 {
        check(Perlin.fbm().octaves(octaves).frequency(0.6).gain(0.7));
        check(Perlin.plain().ridged_cascade().octaves(octaves).centred(true));
        check(Value.multifractal().octaves(octaves).normalised(false));
        check(Simplex.turbulence().octaves(octaves).scale(1.3));
        check(Perlin.fbm().octaves(octaves).tile([3, 0]));
    }
}
