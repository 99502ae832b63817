//! The elementary functions, one value at a time and in a vector loop.

use alloc::vec::Vec;
use core::hint::black_box;

use noise_math::{Real, atan2, cos, cos_turns, exp, ln, powf, sin, sin_turns, vectorize};

use crate::Results;
use crate::routes::ROW;

pub(crate) fn cases<T: Real>(results: &mut Results) {
    let ordinary = (0..ROW as i32).map(|index| T::from_i32(index - 20) * T::from_f64(0.37));
    // Subnormals are among these, which some vector units would flush to zero.
    let extreme = [-0.0, 0.5, 2.5, 1e-40, 1e-310, -100.0, -720.0, 1e9, 1e30, f64::INFINITY];
    let inputs: Vec<T> = extreme.into_iter().map(T::from_f64).chain(ordinary).collect();

    macro_rules! case {
        ($name:literal, $x:ident => $value:expr) => {
            let values: Vec<T> = inputs.iter().map(|&x| black_box(x)).map(|$x| $value).collect();
            results.record($name, "point", &values);
            let mut values = inputs.clone();
            vectorize(
                #[inline(always)]
                || {
                    for value in &mut values {
                        let $x = *value;
                        *value = $value;
                    }
                },
            );
            results.record($name, "batch", &values);
        };
    }
    case!("sin", x => sin(x));
    case!("cos", x => cos(x));
    case!("sin_turns", x => sin_turns(x));
    case!("cos_turns", x => cos_turns(x));
    case!("atan2", x => atan2(x, T::ONE - x));
    case!("ln", x => ln(x));
    case!("exp", x => exp(x));
    case!("powf", x => powf(x, T::from_f64(1.7)));
    case!("sqrt", x => x.sqrt());
    case!("round_ties_even", x => x.round_ties_even());
}
