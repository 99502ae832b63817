//! Which steps may have no range, as far as that can be told without a float and a dimension.
//!
//! It serves the migration from version 1, which a later link never meets.

use crate::Recipe;
use crate::settings::Settings;
use crate::vocabulary::{Link, Pointwise, VectorKind};

/// Whether a step may lack a range in some float and dimension.
pub(crate) fn may_lack(link: Link, source: Option<&Recipe>, settings: &Settings) -> bool {
    let lacks = |recipe: &Recipe| recipe.0.may_lack_range;
    let (before, beside) =
        (source.is_some_and(lacks), settings.noise("other").as_ref().is_some_and(lacks));
    let is_finite = |name: &str| settings.number(name).is_some_and(|end| (end as f32).is_finite());
    match link {
        Link::Coordinate
        | Link::Derivative
        | Link::DiagonalDerivative
        | Link::Vector(VectorKind::Curl2 | VectorKind::Curl3) => true,
        Link::Pointwise(Pointwise::Power) => {
            let constant = settings.noise("exponent").and_then(|it| it.0.settings.number("value"));
            before || constant.is_none_or(|exponent| exponent < 0.0)
        }
        Link::Pointwise(Pointwise::Clamp) => before && !(is_finite("min") && is_finite("max")),
        Link::WithRange
        | Link::WithProfile
        | Link::AssumeRange
        | Link::Map
        | Link::Pointwise(Pointwise::Curve)
        | Link::Terrace
        | Link::Equalise => false,
        Link::Perlin
        | Link::Value
        | Link::Simplex
        | Link::SuperSimplex
        | Link::Worley
        | Link::Cosine
        | Link::Constant
        | Link::Closure
        | Link::Fractal(_)
        | Link::Eroded
        | Link::Gullies
        | Link::Interpolated
        | Link::Scale
        | Link::ScaleAxes
        | Link::Shift
        | Link::Rotate
        | Link::Polar
        | Link::Chart(_)
        | Link::PerCell
        | Link::Circular
        | Link::Extrude
        | Link::MapInput
        | Link::FixedSeed
        | Link::OffsetSeed
        | Link::Warp
        | Link::Pointwise(_)
        | Link::BlendBy
        | Link::BlendMany
        | Link::Spline
        | Link::CrossFade
        | Link::Tile
        | Link::Vector(_)
        | Link::Component => before || beside,
    }
}
