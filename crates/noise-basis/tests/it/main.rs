//! The faults that users of other libraries report, over every basis, dimension and float.

mod cells;
mod fields;
mod formulas;
mod grain;
mod grids;
mod patches;
mod paths;
mod reference;

use noise_basis::Real;
use noise_basis::prelude::*;
use noise_math::derive_seed;

struct Basis<T: Real, const D: usize> {
    name: String,
    noise: BoxedNoise<T, D>,
    /// It has no pattern that repeats by design.
    random: bool,
    continuous: bool,
}

fn bases<T: Real, const D: usize>() -> Vec<Basis<T, D>> {
    fn basis<T: Real, const D: usize>(
        noise: impl Noise<T, D> + std::fmt::Debug + Send + Sync + 'static,
    ) -> Basis<T, D> {
        let name = format!("{noise:?} in {D}-D {}", std::any::type_name::<T>());
        let periodic = ["Cosine", "Sine", "jitter: 0.0"].iter().any(|word| name.contains(word));
        Basis { random: !periodic, continuous: !name.contains("Cell"), name, noise: noise.boxed() }
    }
    let mut bases = vec![
        basis(Perlin.plain()),
        basis(Value.plain()),
        basis(Simplex.plain()),
        basis(CubicValue.plain()),
        basis(Cosine),
        basis(Cosine.quadrature()),
    ];
    bases.extend([Fade::Linear, Fade::Cubic].map(|fade| basis(Perlin.plain().fade(fade))));
    bases.extend([Fade::Linear, Fade::Quintic].map(|fade| basis(Value.plain().fade(fade))));
    let worley = Worley::new().plain();
    bases.extend(
        [
            worley,
            worley.output(WorleyOutput::F2),
            worley.output(WorleyOutput::F2MinusF1).jitter(0.9),
            worley.output(WorleyOutput::Cell),
            worley.output(WorleyOutput::Cell).jitter(0),
            worley.output(WorleyOutput::F2).metric(Metric::Manhattan),
            worley.metric(Metric::Chebyshev).jitter(0.6),
        ]
        .map(basis),
    );
    // It is slow, and in higher dimensions the brute-force test covers it.
    bases.extend((D < 3).then(|| basis(worley.metric(Metric::Minkowski(3.0)))));
    bases.extend([basis(Perlin), basis(Value), basis(Simplex), basis(SuperSimplex)]);
    bases.extend([basis(worley.refined()), basis(Value.cubic()), basis(Perlin.fade(Fade::Linear))]);
    let outputs = [worley.output(WorleyOutput::F3), worley.output(WorleyOutput::Edge).jitter(0.8)];
    bases.extend(outputs.map(|worley| basis(worley.refined())));
    bases
}

/// Calls a generic function for each float and dimension.
#[macro_export]
macro_rules! in_every_form {
    ($check:ident($($argument:expr),*)) => {
        $check::<f32, 1>($($argument),*);
        $check::<f32, 2>($($argument),*);
        $check::<f32, 3>($($argument),*);
        $check::<f32, 4>($($argument),*);
        $check::<f64, 1>($($argument),*);
        $check::<f64, 2>($($argument),*);
        $check::<f64, 3>($($argument),*);
        $check::<f64, 4>($($argument),*);
    };
}

/// Points spread over ±`reach`, as one list per axis.
fn scatter<const D: usize>(seed: u64, count: usize, reach: f64) -> [Vec<f64>; D] {
    let uniform = |axis: usize, index: usize| {
        (derive_seed(derive_seed(seed ^ axis as u64, index as u64), 0) >> 11) as f64 / 2f64.powi(53)
    };
    std::array::from_fn(|axis| {
        (0..count).map(|index| reach * (2.0 * uniform(axis, index) - 1.0)).collect()
    })
}

impl<T: Real, const D: usize> Basis<T, D> {
    fn at(&self, seed: u64, points: &[Vec<f64>; D]) -> Vec<f64> {
        let axes =
            points.each_ref().map(|axis| axis.iter().map(|&x| T::from_f64(x)).collect::<Vec<T>>());
        let mut out = vec![T::ZERO; points[0].len()];
        self.noise.sample_many(seed, axes.each_ref().map(Vec::as_slice), &mut out).unwrap();
        out.into_iter().map(T::to_f64).collect()
    }
}
