//! Measures the spread of each basis, and prints the tables of `src/bases/statistics.rs`.
//!
//! `cargo run --release -p noise-basis --example statistics`

use noise_basis::Error;
use noise_basis::prelude::*;
use noise_math::derive_seed;

const FADES: [Fade; 3] = [Fade::Linear, Fade::Cubic, Fade::Quintic];
const POINTS_PER_SEED: usize = 4096;

/// Only `sample_many`, since `dyn Noise` would compile every hook of every basis.
type SampleMany<'a, const D: usize> =
    dyn Fn(u64, [&[f32]; D], &mut [f32]) -> Result<(), Error> + 'a;

/// The mean, standard deviation and mean absolute deviation at scattered points.
fn measure<const D: usize>(sample_many: &SampleMany<'_, D>, seeds: u64) -> [f64; 3] {
    let mut values = vec![0.0; POINTS_PER_SEED * seeds as usize];
    for (seed, out) in (0..).zip(values.chunks_mut(POINTS_PER_SEED)) {
        let scatter = |axis: usize, index: u64| {
            derive_seed(derive_seed(seed * 4 + axis as u64, index), 0) >> 40
        };
        let points: [Vec<f32>; D] = std::array::from_fn(|axis| {
            (0..POINTS_PER_SEED as u64).map(|index| scatter(axis, index) as f32 / 16384.0).collect()
        });
        sample_many(seed, points.each_ref().map(Vec::as_slice), out)
            .expect("the settings are valid");
    }
    let average = |of: &dyn Fn(f64) -> f64| {
        values.iter().map(|&value| of(value.into())).sum::<f64>() / values.len() as f64
    };
    let mean = average(&|value| value);
    [
        mean,
        average(&|value| (value - mean) * (value - mean)).sqrt(),
        average(&|value| (value - mean).abs()),
    ]
}

fn in_each_dimension<N>(noise: N, seeds: u64) -> [[f64; 3]; 4]
where
    N: Noise<f32, 1> + Noise<f32, 2> + Noise<f32, 3> + Noise<f32, 4>,
{
    [
        measure::<1>(&|seed, points, out| noise.sample_many(seed, points, out), seeds),
        measure::<2>(&|seed, points, out| noise.sample_many(seed, points, out), seeds),
        measure::<3>(&|seed, points, out| noise.sample_many(seed, points, out), seeds),
        measure::<4>(&|seed, points, out| noise.sample_many(seed, points, out), seeds),
    ]
}

fn spreads(figures: [[f64; 3]; 4]) -> [[f64; 2]; 4] {
    figures.map(|[_, deviation, mean_deviation]| [deviation, mean_deviation])
}

fn main() {
    println!(
        "// Standard and mean absolute deviation, by fade (where there is one) and dimension."
    );
    let perlin = FADES.map(|fade| spreads(in_each_dimension(Perlin.plain().fade(fade), 1024)));
    let value = FADES.map(|fade| spreads(in_each_dimension(Value.plain().fade(fade), 1024)));
    let refined = FADES.map(|fade| spreads(in_each_dimension(Perlin.fade(fade), 1024)));
    for (name, table) in [("PERLIN", perlin), ("REFINED_PERLIN", refined), ("VALUE", value)] {
        println!("pub(crate) const {name}: [[[f32; 2]; 4]; 3] = {table:.4?};");
    }
    for (name, table) in [
        ("SIMPLEX", in_each_dimension(Simplex.plain(), 1024)),
        ("REFINED_SIMPLEX", in_each_dimension(Simplex, 1024)),
        ("SUPER_SIMPLEX", in_each_dimension(SuperSimplex, 1024)),
        ("CUBIC_VALUE", in_each_dimension(CubicValue.plain(), 1024)),
    ] {
        println!("pub(crate) const {name}: [[f32; 2]; 4] = {:.4?};", spreads(table));
    }

    let metrics = [
        Metric::Chebyshev,
        Metric::Minkowski(4.0),
        Metric::Euclidean,
        Metric::Minkowski(4.0 / 3.0),
        Metric::Manhattan,
    ];
    let worley = |output| {
        let setting = |node: usize| {
            Worley::new()
                .plain()
                .output(output)
                .metric(metrics[node / 5])
                .jitter((node % 5) as f64 / 4.0)
        };
        std::array::from_fn::<_, 25, _>(|node| in_each_dimension(setting(node), 32))
    };
    println!(
        "\n/// In units of 10⁻⁴, by dimension, output and figure (mean, standard and mean absolute deviation)."
    );
    println!(
        "/// A line runs through 1/exponent from 0 to 1 in quarters, and within that through jitter likewise."
    );
    println!("#[rustfmt::skip]\npub(crate) static WORLEY: [[[[u16; 25]; 3]; 3]; 4] = [");
    let outputs = [WorleyOutput::F1, WorleyOutput::F2, WorleyOutput::F2MinusF1].map(worley);
    for dimension in 0..4 {
        println!("    [");
        outputs.iter().for_each(|nodes| print_nodes(nodes, dimension, 8));
        println!("    ],");
    }
    println!("];");

    let edges =
        |node: u8| Worley::new().plain().output(WorleyOutput::Edge).jitter(f64::from(node) / 4.0);
    let edges = [0, 1, 2, 3, 4].map(|node| in_each_dimension(edges(node), 32));
    for (name, nodes) in [("F3", &worley(WorleyOutput::F3)[..]), ("EDGE", &edges)] {
        println!(
            "\n#[rustfmt::skip]\npub(crate) static WORLEY_{name}: [[[u16; {}]; 3]; 4] = [",
            nodes.len()
        );
        (0..4).for_each(|dimension| print_nodes(nodes, dimension, 4));
        println!("];");
    }
}

fn print_nodes(nodes: &[[[f64; 3]; 4]], dimension: usize, indent: usize) {
    let [means, deviations, mean_deviations] = [0, 1, 2].map(|figure| {
        nodes.iter().map(|node| (node[dimension][figure] * 1e4).round() as u16).collect::<Vec<_>>()
    });
    println!(
        "{:indent$}[{means:?},\n{0:indent$} {deviations:?},\n{0:indent$} {mean_deviations:?}],",
        ""
    );
}
