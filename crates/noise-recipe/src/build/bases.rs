//! From a basis's name and settings to the library's own.

use fractal_combinators::Real;
use fractal_combinators::prelude::*;

use super::workshop::Workshop;
use crate::Error;
use crate::error::refuse;
use crate::settings::{Held, Settings};
use crate::vocabulary::{Link, Word};

pub(super) fn basis<W: Workshop, T: Real, const D: usize>(
    link: Link,
    settings: &Settings,
) -> Result<W::Noise<T, D>, Error> {
    let is = |flag: &str| settings.flag(flag) == Some(true);
    macro_rules! as_asked {
        ($basis:expr) => {
            if settings.flag("refined") == Some(false) {
                W::keep($basis.plain())
            } else {
                W::keep($basis)
            }
        };
    }
    Ok(match link {
        Link::Perlin => as_asked!(Perlin.fade(fade(settings).unwrap_or(Fade::Quintic))),
        Link::Value if is("cubic") => as_asked!(Value.cubic()),
        Link::Value => as_asked!(Value.fade(fade(settings).unwrap_or(Fade::Cubic))),
        Link::Simplex => as_asked!(Simplex),
        Link::SuperSimplex => W::keep(SuperSimplex),
        Link::Worley => as_asked!(worley(settings)?),
        Link::Cosine if is("quadrature") => W::keep(Cosine.quadrature()),
        Link::Cosine => W::keep(Cosine),
        _ => unreachable!("{link:?} is no basis"),
    })
}

fn fade(settings: &Settings) -> Option<Fade> {
    match settings.get("fade") {
        Some(&Held::Word(Word::Fade(fade))) => Some(fade),
        _ => None,
    }
}

pub(super) fn worley(settings: &Settings) -> Result<Worley, Error> {
    let mut worley = Worley::new();
    for (name, argument) in settings.iter() {
        worley = match (name, argument) {
            (_, &Held::Word(Word::Metric(metric))) => worley.metric(metric),
            (_, &Held::Word(Word::Output(output))) => worley.output(output),
            ("jitter", &Held::Number(jitter)) => worley.jitter(jitter),
            _ => worley,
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
