//! From a basis's name and settings to the library's own.

use fractal_combinators::Real;
use fractal_combinators::prelude::*;

use super::builder::Builder;
use crate::Error;
use crate::error::refuse;
use crate::settings::{Held, Settings};
use crate::vocabulary::Word;

/// Keeps the basis, or its plain form if the settings ask for that.
macro_rules! as_asked {
    ($settings:ident, $basis:expr) => {
        if $settings.flag("refined") == Some(false) {
            B::keep($basis.plain())
        } else {
            B::keep($basis)
        }
    };
}

pub(super) fn perlin<B: Builder, T: Real, const D: usize>(settings: &Settings) -> B::Noise<T, D> {
    as_asked!(settings, Perlin.fade(fade(settings).unwrap_or(Fade::Quintic)))
}

pub(super) fn value<B: Builder, T: Real, const D: usize>(settings: &Settings) -> B::Noise<T, D> {
    if settings.flag("cubic") == Some(true) {
        as_asked!(settings, Value.cubic())
    } else {
        as_asked!(settings, Value.fade(fade(settings).unwrap_or(Fade::Cubic)))
    }
}

pub(super) fn simplex<B: Builder, T: Real, const D: usize>(settings: &Settings) -> B::Noise<T, D> {
    as_asked!(settings, Simplex)
}

pub(super) fn worley<B: Builder, T: Real, const D: usize>(
    settings: &Settings,
) -> Result<B::Noise<T, D>, Error> {
    Ok(as_asked!(settings, cells(settings)?))
}

fn fade(settings: &Settings) -> Option<Fade> {
    match settings.get("fade") {
        Some(&Held::Word(Word::Fade(fade))) => Some(fade),
        _ => None,
    }
}

pub(super) fn cells(settings: &Settings) -> Result<Worley, Error> {
    let mut worley = Worley::new();
    for (name, argument) in settings.iter() {
        worley = match (name, argument) {
            (_, &Held::Word(Word::Metric(metric))) => worley.metric(metric),
            (_, &Held::Word(Word::Output(output))) => worley.output(output),
            ("jitter", &Held::Number(jitter)) => worley.jitter(jitter),
            ("exponent" | "refined", _) => worley,
            (name, _) => unreachable!("{name} is not in the signature of worley"),
        };
    }
    if let (
        Some(Held::Word(Word::Output(WorleyOutput::Edge))),
        Some(Held::Word(Word::Metric(Metric::Manhattan | Metric::Chebyshev))),
    ) = (settings.get("output"), settings.get("metric"))
    {
        refuse!("worley: the distance to an edge needs the euclidean metric");
    }
    match (settings.get("metric"), settings.number("exponent")) {
        (_, None) => Ok(worley),
        (None | Some(Held::Word(Word::Metric(Metric::Minkowski(_)))), Some(exponent)) => {
            Ok(worley.metric(Metric::Minkowski(exponent)))
        }
        _ => refuse!("worley: only the minkowski metric has an exponent"),
    }
}
