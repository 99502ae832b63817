//! No wrapper loses a hook.

use std::sync::{Arc, Mutex};

use fractal_combinators::Error;
use fractal_combinators::basis::{Layer, Tile};
use fractal_combinators::prelude::*;
use noise_core::machinery::{Engine, Fold, Interval, Recorded, Region, Sites, Slab, Visit};

type Layers<'a> = &'a [Layer<f32, 2>];
type Sample = (f32, [f32; 2]);

/// It notes each hook that is called, with the frequency that it was given.
#[derive(Clone, Default)]
struct Spy(Arc<Mutex<Vec<(&'static str, f32)>>>);

impl Source for Spy {}

macro_rules! spied {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty, $frequency:expr;)*) => {
        impl Noise<f32, 2> for Spy {
            fn sample(&self, _: u64, _: [f32; 2]) -> f32 {
                0.0
            }

            $(fn $name(&self, $($argument: $type),*) -> $result {
                self.0.lock().unwrap().push((stringify!($name), $frequency));
                Noise::<f32, 2>::$name(&Perlin, $($argument),*)
            })*
        }
    };
}

spied! {
    point_value(layer: &Layer<f32, 2>, at: [f32; 2]) -> f32, layer.frequency()[0];
    point_sum(layers: Layers, at: [f32; 2], sum: f32) -> f32, layers[0].frequency()[0];
    block_values(layers: Layers, at: [&[f32]; 2], out: &mut [f32]) -> (), layers[0].frequency()[0];
    tile_values(layers: Layers, tile: &Tile<f32, 2>, out: &mut [f32], stride: usize) -> (), layers[0].frequency()[0];
    point_gradient_sum(layers: Layers, at: [f32; 2], sum: Sample) -> Sample, layers[0].frequency()[0];
    point_gradient(layer: &Layer<f32, 2>, at: [f32; 2]) -> Sample, layer.frequency()[0];
    block_gradients(layer: &Layer<f32, 2>, at: [&[f32]; 2], out: &mut [f32], slopes: [&mut [f32]; 2]) -> (), layer.frequency()[0];
    check_layer(layer: &Layer<f32, 2>) -> Result<(), Error>, layer.frequency()[0];
    layer_bounds(layer: &Layer<f32, 2>, region: &Region<f32, 2>) -> Interval<f32>, layer.frequency()[0];
    slab_values(layers: Layers, slab: &Slab<f32, 2>, out: &mut [f32]) -> (), layers[0].frequency()[0];
    fold_values(layers: Layers, fold: &Fold<f32>, sites: &Sites<f32, 2>, out: &mut [f32]) -> bool, layers[0].frequency()[0];
    visit_sum(layers: Layers, at: [f32; 2], sum: f32, visit: &mut Visit<f32>) -> f32, layers[0].frequency()[0];
    visit_gradient_sum(layers: Layers, at: [f32; 2], sum: Sample, visit: &mut Visit<f32>) -> Sample, layers[0].frequency()[0];
    point_engine(layers: &mut [Layer<f32, 2>]) -> Option<Engine<f32, 2>>, layers[0].frequency()[0];
    record(layer: &Layer<f32, 2>, at: [Recorded<f32>; 2]) -> Recorded<f32>, layer.frequency()[0];
}

/// The names of the trait's hooks, read from its source, so that a new one cannot be overlooked.
fn declared_hooks() -> Vec<&'static str> {
    let source = include_str!("../../../noise-core/src/vocabulary/noise.rs");
    let name = |doc: &'static str| doc.split_once("    fn ").unwrap().1.split('(').next().unwrap();
    source.split("/// Hook:").skip(1).map(name).collect()
}

fn call_every_hook(noise: &dyn Noise<f32, 2>) {
    let (layers, at, sample) = ([Layer::new(1); 2], [0.5; 2], (0.0, [0.0; 2]));
    let (points, tile, out) = ([&[0.5][..]; 2], Tile::new(&[0.5], &[0.5], at), &mut [0.0]);
    noise.point_value(&layers[0], at);
    noise.point_sum(&layers, at, 0.0);
    noise.block_values(&layers, points, out);
    noise.tile_values(&layers, &tile, out, 1);
    noise.point_gradient_sum(&layers, at, sample);
    noise.point_gradient(&layers[0], at);
    noise.block_gradients(&layers[0], points, out, [&mut [0.0], &mut [0.0]]);
    noise.check_layer(&layers[0]).unwrap();
    noise.layer_bounds(&layers[0], &[Interval::at(0.5); 2]);
    noise.slab_values(&layers, &tile.slab(1), out);
    assert!(noise.fold_values(&layers, &Fold::plain(), &Sites::Points(points), out));
    noise.visit_sum(&layers, at, 0.0, &mut Visit::plain());
    noise.visit_gradient_sum(&layers, at, sample, &mut Visit::plain());
    assert!(noise.point_engine(&mut layers.clone()).is_some());
    noise_math::recording::record(2, &[&|at| vec![noise.record(&layers[0], [at[0], at[1]])]]);
}

#[test]
fn every_wrapper_passes_on_every_hook() {
    let spy = Spy::default();
    let (borrowed, shared): (&dyn Noise<f32, 2>, Box<dyn Noise<f32, 2> + Send + Sync>) =
        (&spy, Box::new(spy.clone()));
    let owned: Box<dyn Noise<f32, 2>> = Box::new(spy.clone());
    let wrappers: [(&dyn Noise<f32, 2>, f32); 8] = [
        (&spy.clone().boxed(), 1.0),
        (&spy.clone().typed(), 1.0),
        (&borrowed, 1.0),
        (&shared, 1.0),
        (&owned, 1.0),
        (&spy.clone().scale(3), 3.0),
        (&spy.clone().offset_seed(1).with_range(0, 1), 1.0),
        (&spy.clone().scale(3).boxed().scale(2).boxed(), 6.0),
    ];
    for (index, (wrapper, frequency)) in wrappers.into_iter().enumerate() {
        spy.0.lock().unwrap().clear();
        call_every_hook(wrapper);
        let mut calls = spy.0.lock().unwrap().clone();
        // The refusals in `surface.rs` show that this one is passed on.
        calls.insert(0, ("accepts", frequency));
        let wanted = declared_hooks().into_iter().map(|hook| (hook, frequency));
        assert_eq!(calls, wanted.collect::<Vec<_>>(), "wrapper {index}");
    }
}

#[test]
fn a_fractal_hands_a_custom_noise_all_its_octaves_through_a_box() -> Result<(), Error> {
    struct Summing;
    impl Noise<f32, 2> for Summing {
        fn sample(&self, _: u64, _: [f32; 2]) -> f32 {
            0.0
        }

        fn point_sum(&self, layers: Layers, _: [f32; 2], sum: f32) -> f32 {
            sum + (layers.len() * layers.len()) as f32
        }
    }
    let fractal = Summing.boxed().fbm().octaves(5);
    assert_eq!([fractal.sample(7, [0.0; 2]), fractal.prepare(7)?.sample([0.0; 2])], [25.0; 2]);
    Ok(())
}

#[test]
fn more_layers_than_a_fractal_makes_pass_through_a_scale() {
    let layers: Vec<Layer<f32, 2>> = (0..40).map(Layer::new).collect();
    let scaled: Vec<Layer<f32, 2>> = layers.iter().map(|layer| layer.scaled([3.0; 2])).collect();
    let (tile, mut outs) = (Tile::new(&[0.1, 0.2], &[0.3], [0.0; 2]), [[0.0; 2]; 3]);
    Perlin.tile_values(&scaled, &tile, &mut outs[0], 2);
    Perlin.scale(3).tile_values(&layers, &tile, &mut outs[1], 2);
    Perlin.scale(3).block_values(&layers, [&[0.1, 0.2], &[0.3; 2]], &mut outs[2]);
    assert_eq!([outs[1], outs[2]], [outs[0]; 2]);
}
