//! Every basis and each of its settings, in every dimension, with gradients in the plane.
//!
//! A name that does not say "refined" is that of the plain basis.

use alloc::format;

use fractal_combinators::prelude::*;
use noise_math::Real;

use crate::Results;
use crate::routes::Places;

pub(crate) fn cases<T: Real>(results: &mut Results) {
    plain::<T, 1>(results);
    plain::<T, 2>(results);
    plain::<T, 3>(results);
    plain::<T, 4>(results);
    refined::<T, 1>(results);
    refined::<T, 2>(results);
    refined::<T, 3>(results);
    refined::<T, 4>(results);
}

fn plain<T: Real, const D: usize>(results: &mut Results) {
    let (many, few) = (Places::<T, D>::new(), Places::<T, D>::few());
    for fade in [Fade::Linear, Fade::Cubic, Fade::Quintic] {
        case(results, &many, &format!("Perlin {fade:?}"), Perlin.plain().fade(fade));
        case(results, &many, &format!("Value {fade:?}"), Value.plain().fade(fade));
    }
    case(results, if D < 4 { &many } else { &few }, "CubicValue", Value.plain().cubic());
    case(results, &many, "Simplex", Simplex.plain());
    case(results, &many, "Cosine", Cosine);
    case(results, &many, "Sine", Cosine.quadrature());
    case(results, if D < 4 { &many } else { &few }, "Worley", Worley::new().plain());
    case(results, &few, "Worley jitter", Worley::new().plain().jitter(0.4));

    if const { D == 2 || D == 3 } {
        let deep = Places::<T, D>::deep();
        deep.noise(results, "deep grid of Perlin", &Perlin.plain().fade(Fade::Quintic));
        deep.noise(results, "deep grid of Value", &Value.plain().fade(Fade::Cubic));
        deep.noise(results, "deep grid of Simplex", &Simplex.plain());
        deep.noise(results, "deep grid of Worley", &Worley::new().plain());
    }

    let metrics = [
        ("Minkowski", Metric::Minkowski(2.5)),
        ("Euclidean", Metric::Euclidean),
        ("Manhattan", Metric::Manhattan),
        ("Chebyshev", Metric::Chebyshev),
    ];
    let outputs = [WorleyOutput::F1, WorleyOutput::F2, WorleyOutput::F2MinusF1, WorleyOutput::Cell];
    for (row, (name, metric)) in metrics.into_iter().enumerate() {
        for (column, output) in outputs.into_iter().enumerate() {
            // Beyond the plane, where searches are long, each metric takes one output.
            if D <= 2 || row == column {
                let worley = Worley::new().plain().metric(metric).output(output);
                case(results, &few, &format!("Worley {name} {output:?}"), worley);
            }
        }
    }
}

fn refined<T: Real, const D: usize>(results: &mut Results) {
    let (many, few, cells) = (Places::<T, D>::new(), Places::<T, D>::few(), Worley::new());
    for fade in [Fade::Linear, Fade::Cubic, Fade::Quintic] {
        case(results, &few, &format!("refined Perlin {fade:?}"), Perlin.fade(fade));
    }
    case(results, &many, "refined Simplex", Simplex);
    case(results, &few, "SuperSimplex", SuperSimplex);
    case(results, &few, "refined Worley", cells);
    for output in [WorleyOutput::F3, WorleyOutput::Edge] {
        case(results, &few, &format!("Worley {output:?}"), cells.plain().output(output));
    }
    // These only join the hash to a formula, each of which is pinned in every dimension.
    if const { D == 2 } {
        many.noise(results, "refined Value", &Value);
        few.noise(results, "refined CubicValue", &Value.cubic());
    }
    if const { D == 2 || D == 3 } {
        let deep = Places::<T, D>::deep();
        deep.noise(results, "deep grid of refined Perlin", &Perlin.fade(Fade::Quintic));
        deep.noise(results, "deep grid of refined Simplex", &Simplex);
        deep.noise(results, "deep grid of refined Worley", &cells);
    }
}

fn case<T: Real, const D: usize>(
    results: &mut Results,
    places: &Places<T, D>,
    name: &str,
    basis: impl Noise<T, D> + Send + Sync + 'static,
) {
    if const { D == 2 } {
        places.gradients(results, name, &basis.boxed());
    } else {
        places.noise(results, name, &basis);
    }
}
