//! From a tree of names to the library's links, each behind a pointer.

use alloc::string::ToString;
use alloc::vec;
use alloc::vec::Vec;

use fractal_combinators::basis::Profile;
use fractal_combinators::links::{Equalisation, Eroded, Flow, Kind};
use fractal_combinators::prelude::*;
use fractal_combinators::{Constant, Coordinate, Fractal, Real};
use noise_math::SMALL_STACK;

use super::bases::{basis, worley};
use super::workshop::{Reliance, Shareable, Workshop};
use crate::error::refuse;
use crate::recipe::Node;
use crate::settings::{Held, Settings};
use crate::vocabulary::{ChartKind, FractalKind, Link, VectorKind, Word};
use crate::{Error, Recipe};

/// The noise, if its settings are valid. An error names the step.
#[inline(never)]
pub fn checked<N: Source>(name: &str, noise: N) -> Result<N, Error> {
    match noise.validate() {
        Ok(()) => Ok(noise),
        Err(cause) if cause.to_string().split(' ').take(2).eq([name, "needs"]) => {
            Err(Error::new(cause))
        }
        Err(cause) => refuse!("{name}: {cause}"),
    }
}

/// [`Workshop::keep`], for the end of a chain of calls.
trait Kept<T: Real, const D: usize>: Noise<T, D> + Shareable + Sized {
    #[inline]
    fn kept<W: Workshop>(self) -> W::Noise<T, D> {
        W::keep(self)
    }
}

impl<T: Real, const D: usize, N: Noise<T, D> + Shareable> Kept<T, D> for N {}

fn required<V>(setting: Option<V>) -> V {
    setting.expect("a call without a required setting was refused")
}

/// The noise of a recipe that is no vector. Its cost is not checked.
pub fn build<W: Workshop, T: Real, const D: usize>(
    recipe: &Recipe,
) -> Result<W::Noise<T, D>, Error> {
    let node = recipe.node();
    let noise = step::<W, T, D>(node).and_then(|noise| checked(node.signature.name, noise));
    noise.map_err(|error| error.at(&node.place))
}

fn step<W: Workshop, T: Real, const D: usize>(node: &Node) -> Result<W::Noise<T, D>, Error> {
    let settings = &node.settings;
    let source = || build::<W, T, D>(node.before());
    let noise = |name: &str| build::<W, T, D>(&required(settings.noise(name)));
    let number = |name: &str| required(settings.number(name));
    let count = |name: &str| required(settings.count(name));
    let per_axis = |name: &str, rest: f64| settings.per_axis(name, rest);
    let ranged = |chain: &Recipe| {
        build::<W, T, D>(chain)
            .map(|it| W::relied_on(Reliance::Range(node.signature.name), chain, it))
    };
    Ok(match node.signature.link {
        link @ (Link::Perlin
        | Link::Value
        | Link::Simplex
        | Link::SuperSimplex
        | Link::Worley
        | Link::Cosine) => basis::<W, T, D>(link, settings)?,
        Link::Constant => Constant::new(number("value")).kept::<W>(),
        Link::Coordinate => Coordinate::new(count("axis") as usize).kept::<W>(),
        Link::Closure | Link::Map | Link::MapInput => W::with_function(node)?,
        Link::Fractal(kind @ FractalKind::Fbm) => fractal::<W, T, D>(kind, source()?, settings),
        Link::Fractal(kind) => fractal::<W, T, D>(kind, ranged(node.before())?, settings),
        Link::Eroded => {
            let eroded =
                Eroded::of(tune(Perlin.fbm(), settings).with_source(ranged(node.before())?));
            set(eroded, settings.number("erosion"), |eroded, erosion| eroded.erosion(erosion))
                .kept::<W>()
        }
        Link::Scale => source()?.scale(number("factor")).kept::<W>(),
        Link::ScaleAxes => source()?.scale_axes(per_axis("factors", 1.0)).kept::<W>(),
        Link::Shift => source()?.shift(per_axis("offsets", 0.0)).kept::<W>(),
        Link::Rotate => source()?.rotate_in(plane(settings)?, number("angle")).kept::<W>(),
        Link::Polar => source()?.polar().kept::<W>(),
        Link::Chart(kind) => match kind {
            ChartKind::Radial => source()?.radial(),
            ChartKind::Azimuthal => source()?.azimuthal(),
            ChartKind::Elliptic => source()?.elliptic(half_axes(settings)?),
            ChartKind::Spiral => source()?.spiral(number("arms"), number("pitch")),
            ChartKind::Transpose => source()?.transpose(),
        }
        .kept::<W>(),
        Link::PerCell => {
            let cells = &required(settings.noise("cells")).0.settings;
            match cells.flag("refined") {
                Some(false) => source()?.per_cell(worley(cells)?.plain()).kept::<W>(),
                _ => source()?.per_cell(worley(cells)?).kept::<W>(),
            }
        }
        Link::Circular => W::circular(node.before(), number("radius"))?,
        Link::FixedSeed => source()?.fixed_seed(required(settings.seed("seed"))).kept::<W>(),
        Link::OffsetSeed => source()?.offset_seed(required(settings.seed("offset"))).kept::<W>(),
        Link::Warp => {
            let warp = source()?.warp(noise("by")?, number("strength"));
            set(warp, settings.count("levels"), |warp, levels| warp.levels(levels)).kept::<W>()
        }
        Link::ScaleBias => source()?.scale_bias(number("scale"), number("bias")).kept::<W>(),
        Link::Clamp => source()?.clamp(number("min"), number("max")).kept::<W>(),
        Link::Abs => source()?.abs().kept::<W>(),
        Link::Unipolar => ranged(node.before())?.unipolar().kept::<W>(),
        Link::Bipolar => ranged(node.before())?.bipolar().kept::<W>(),
        Link::Posterise => ranged(node.before())?.posterise(count("levels")).kept::<W>(),
        Link::Curve => source()?.curve(required(settings.points("points"))).kept::<W>(),
        Link::Terrace => {
            let inverted = settings.flag("inverted") == Some(true);
            match settings.list("levels") {
                Some(levels) => source()?.terrace(levels).inverted(inverted).kept::<W>(),
                None => {
                    ranged(node.before())?.terrace(count("levels")).inverted(inverted).kept::<W>()
                }
            }
        }
        Link::PingPong => source()?.ping_pong(number("crossings")).kept::<W>(),
        Link::Equalise => {
            let room = if SMALL_STACK { 0 } else { Equalisation::ROOM };
            Equalisation::after(source()?, &mut vec![T::ZERO; room]).kept::<W>()
        }
        Link::WithRange => source()?.with_range(number("min"), number("max")).kept::<W>(),
        Link::WithProfile => {
            let [mean, deviation, spread] = ["mean", "deviation", "mean_deviation"].map(number);
            let range = Profile::uniform(number("min"), number("max"));
            source()?.with_profile(range.with_moments(mean, deviation, spread)).kept::<W>()
        }
        Link::AssumeRange => source()?.assume_range().kept::<W>(),
        Link::Add => source()?.add(noise("other")?).kept::<W>(),
        Link::Multiply => source()?.multiply(noise("other")?).kept::<W>(),
        Link::Power => source()?.power(noise("exponent")?).kept::<W>(),
        Link::Min => source()?.min(noise("other")?).kept::<W>(),
        Link::Max => source()?.max(noise("other")?).kept::<W>(),
        Link::Blend => source()?.blend(noise("other")?, number("share")).kept::<W>(),
        Link::BlendBy => {
            let (first, second) = (source()?, noise("other")?);
            let mask = required(settings.noise("mask"));
            let mask = match mask.0.signature.link {
                Link::Constant => build::<W, T, D>(&mask)?.with_range(0, 1).kept::<W>(),
                _ => ranged(&mask)?,
            };
            first.blend_by(second, mask).kept::<W>()
        }
        Link::Select => {
            let select = source()?.select(noise("other")?, noise("mask")?, number("threshold"));
            select.falloff(settings.number("falloff").unwrap_or(0.0)).kept::<W>()
        }
        Link::CrossFade => {
            let mut source = source()?;
            if settings.flag("keep_contrast") != Some(false) {
                source = W::relied_on(Reliance::Mean(node.signature.name), node.before(), source);
            }
            let link = source.cross_fade(count("axis") as usize, number("period"));
            let link = set(link, settings.number("start"), |link, start| link.start(start));
            let link = set(link, settings.number("width"), |link, width| link.width(width));
            set(link, settings.flag("keep_contrast"), |link, keep| link.keep_contrast(keep))
                .kept::<W>()
        }
        Link::Tile => source()?.tile(per_axis("periods", 0.0)).kept::<W>(),
        Link::Derivative => source()?.derivative(count("axis") as usize).kept::<W>(),
        Link::DiagonalDerivative => source()?.diagonal_derivative().kept::<W>(),
        Link::Component => {
            let vector = node.before().node();
            component::<W, T, D>(
                vector,
                build::<W, T, D>(vector.before())?,
                count("index") as usize,
            )?
        }
        Link::Vector(_) => unreachable!("a vector is built by its components"),
    })
}

/// Leaves the library's default where nothing is given.
fn set<L, V>(link: L, value: Option<V>, setter: impl FnOnce(L, V) -> L) -> L {
    match value {
        Some(value) => setter(link, value),
        None => link,
    }
}

fn half_axes(settings: &Settings) -> Result<[f64; 2], Error> {
    let list = required(settings.list("half_axes"));
    list.try_into()
        .map_err(|_| Error::new("elliptic: half_axes must be two numbers, such as 2 and 1"))
}

fn plane(settings: &Settings) -> Result<[usize; 2], Error> {
    let axis = |number: f64| Some(number as u32 as usize).filter(|&axis| axis as f64 == number);
    match settings.list("plane").as_deref() {
        None => Ok([0, 1]),
        Some(&[from, to]) if let (Some(from), Some(to)) = (axis(from), axis(to)) => Ok([from, to]),
        Some(_) => refuse!("rotate_in: plane must be two axes counted from 0, such as 0 and 2"),
    }
}

fn fractal<W: Workshop, T: Real, const D: usize>(
    kind: FractalKind,
    source: W::Noise<T, D>,
    settings: &Settings,
) -> W::Noise<T, D> {
    match kind {
        FractalKind::Fbm => tune(Perlin.fbm(), settings).with_source(source).kept::<W>(),
        FractalKind::Turbulence => {
            tune(Perlin.turbulence(), settings).with_source(source).kept::<W>()
        }
        FractalKind::Ridged => tune(Perlin.ridged(), settings).with_source(source).kept::<W>(),
        FractalKind::RidgedCascade => {
            tune(Perlin.ridged_cascade(), settings).with_source(source).kept::<W>()
        }
        FractalKind::Hybrid => tune(Perlin.hybrid(), settings).with_source(source).kept::<W>(),
        FractalKind::Multifractal => {
            tune(Perlin.multifractal(), settings).with_source(source).kept::<W>()
        }
    }
}

#[inline(never)]
fn tune<K: Kind>(mut fractal: Fractal<Perlin, K>, settings: &Settings) -> Fractal<Perlin, K> {
    for setting in settings.listed() {
        fractal = match setting {
            ("octaves", &Held::Count(octaves)) => fractal.octaves(octaves),
            ("variant", &Held::Word(Word::Variant(variant))) => fractal.variant(variant),
            ("lacunarity", &Held::Number(lacunarity)) => fractal.lacunarity(lacunarity),
            ("gain", &Held::Number(gain)) => fractal.gain(gain),
            ("hurst", &Held::Number(hurst)) => fractal.hurst(hurst),
            ("frequency", &Held::Number(frequency)) => fractal.frequency(frequency),
            ("normalised", &Held::Flag(normalised)) => fractal.normalised(normalised),
            ("centred", &Held::Flag(centred)) => fractal.centred(centred),
            ("octave", &Held::Count(octave)) => fractal.octave(octave),
            ("antialias", &Held::Number(spacing)) => fractal.antialias(spacing),
            ("keep_range", &Held::Flag(keep_range)) => fractal.keep_range(keep_range),
            ("erosion", _) => fractal,
            (name, _) => unreachable!("{name} is not in a fractal's signature"),
        };
    }
    fractal
}

pub(super) fn flow<N: Source>(source: N, vector: &Node) -> Flow<N> {
    set(source.flow(), vector.settings.number("turns"), |flow, turns| flow.turns(turns))
}

/// One component of a vector, given the noise of the vector's source.
pub fn component<W: Workshop, T: Real, const D: usize>(
    vector: &Node,
    source: W::Noise<T, D>,
    index: usize,
) -> Result<W::Noise<T, D>, Error> {
    let Link::Vector(kind) = vector.signature.link else { unreachable!("it follows a vector") };
    let built = match kind {
        VectorKind::Vector2 => W::keep(source.vector2().component(index)),
        VectorKind::Vector3 => W::keep(source.vector3().component(index)),
        VectorKind::Flow => {
            let source =
                W::relied_on(Reliance::Range(vector.signature.name), vector.before(), source);
            W::keep(flow(source, vector).component(index))
        }
        VectorKind::Curl2 => W::keep(source.curl2().component(index)),
        VectorKind::Curl3 => W::keep(source.curl3().component(index)),
    };
    checked(vector.signature.name, built).map_err(|error| error.at(&vector.place))
}

/// The noise of a recipe, or that of each component if it is a vector. Its cost is not checked.
pub fn channels<W: Workshop, T: Real, const D: usize>(
    recipe: &Recipe,
) -> Result<Vec<W::Noise<T, D>>, Error> {
    if recipe.components() == 1 {
        return Ok([build::<W, T, D>(recipe)?].into());
    }
    let source = build::<W, T, D>(recipe.node().before())?;
    let part = |index: usize| component::<W, T, D>(recipe.node(), source.clone(), index);
    (0..recipe.components()).map(part).collect()
}
