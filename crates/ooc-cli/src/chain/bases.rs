//! From a basis's name and settings to the library's own.

use anyhow::{Result, bail};
use fractal_combinators::Real;
use fractal_combinators::prelude::*;

use super::bulk::{Bulk, IntoBulk};
use super::settings::{Argument, Settings};
use super::vocabulary::{Link, Word};

pub(super) fn basis<T: Real, const D: usize>(
    link: Link,
    settings: &Settings,
) -> Result<Bulk<T, D>> {
    let is = |flag: &str| settings.flag(flag) == Some(true);
    macro_rules! as_asked {
        ($basis:expr) => {
            if is("refined") { $basis.refined().bulk() } else { $basis.bulk() }
        };
    }
    Ok(match link {
        Link::Perlin => as_asked!(Perlin.fade(fade(settings).unwrap_or(Fade::Quintic))),
        Link::Value if is("cubic") => as_asked!(Value.cubic()),
        Link::Value => as_asked!(Value.fade(fade(settings).unwrap_or(Fade::Cubic))),
        Link::Simplex => as_asked!(Simplex),
        Link::SuperSimplex => SuperSimplex.bulk(),
        Link::Worley => as_asked!(worley(settings)?),
        Link::Cosine if is("quadrature") => Cosine.quadrature().bulk(),
        Link::Cosine => Cosine.bulk(),
        _ => unreachable!("{link:?} is no basis"),
    })
}

fn fade(settings: &Settings) -> Option<Fade> {
    match settings.get("fade") {
        Some(&Argument::Word(Word::Fade(fade))) => Some(fade),
        _ => None,
    }
}

pub(super) fn worley(settings: &Settings) -> Result<Worley> {
    let mut worley = Worley::new();
    for (name, argument) in settings.iter() {
        worley = match (name, argument) {
            (_, &Argument::Word(Word::Metric(metric))) => worley.metric(metric),
            (_, &Argument::Word(Word::Output(output))) => worley.output(output),
            ("jitter", &Argument::Number(jitter)) => worley.jitter(jitter),
            _ => worley,
        };
    }
    if let (
        Some(Argument::Word(Word::Output(WorleyOutput::Edge))),
        Some(Argument::Word(Word::Metric(Metric::Manhattan | Metric::Chebyshev))),
    ) = (settings.get("output"), settings.get("metric"))
    {
        bail!("worley: the distance to an edge needs the euclidean metric");
    }
    match (settings.get("metric"), settings.number("exponent")) {
        (_, None) => Ok(worley),
        (None | Some(Argument::Word(Word::Metric(Metric::Minkowski(_)))), Some(exponent)) => {
            Ok(worley.metric(Metric::Minkowski(exponent)))
        }
        _ => bail!("worley: only the minkowski metric has an exponent"),
    }
}
