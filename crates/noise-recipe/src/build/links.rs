//! From a tree of names to the library's links, each behind a pointer.

use alloc::string::ToString;
use alloc::vec::Vec;

use fractal_combinators::basis::Profile;
use fractal_combinators::graph::{Joint, Jointed};
use fractal_combinators::links::{Eroded, Flow, Gullies, Kind};
use fractal_combinators::prelude::*;
use fractal_combinators::{Constant, Coordinate, Fractal, Real};

use super::bases::{self, cells};
use super::build;
use super::builder::{Builder, Reliance, Shareable, extrude};
use crate::error::refuse;
use crate::recipe::Node;
use crate::settings::{Held, Settings};
use crate::vocabulary::pointwise::with_pointwise_links;
use crate::vocabulary::{ChartKind, FractalKind, Link, Pointwise, VectorKind, Word};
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

/// [`Builder::keep`], for the end of a chain of calls.
trait Kept<T: Real, const D: usize>: Noise<T, D> + Shareable + Sized {
    #[inline]
    fn kept<B: Builder>(self) -> B::Noise<T, D> {
        B::keep(self)
    }

    #[inline]
    fn jointed<B: Builder>(self, joint: &mut Option<Joint<T>>) -> B::Noise<T, D>
    where
        Self: Jointed<T, D>,
    {
        *joint = Some(self.joint());
        B::keep(self)
    }
}

impl<T: Real, const D: usize, N: Noise<T, D> + Shareable> Kept<T, D> for N {}

fn required<V>(setting: Option<V>) -> V {
    setting.expect("a call without a required setting was refused")
}

/// Only the library knows whether a link reads a range. It tells by refusing a noise that has none.
pub(super) fn stand_in<B: Builder, T: Real, const D: usize>(lacks_range: bool) -> B::Noise<T, D> {
    if lacks_range { B::keep(Coordinate::new(0)) } else { B::keep(Constant::new(0.0)) }
}

/// What follows for a step from a `trial` of it on a [`stand_in`].
pub(super) fn reliance_on_range(node: &Node, trial: &impl Source) -> Option<Reliance> {
    let is_refused = matches!(trial.validate(), Err(fractal_combinators::Error::NoRange { .. }));
    is_refused.then_some(Reliance::Range(node.signature.name))
}

/// Gives the noise of a chain that a step takes, as the setting of this name or as its source.
type Input<'a, N> = dyn Fn(&str, &Recipe) -> Result<N, Error> + 'a;

/// The noise of one step. A pointwise link leaves its rule in `joint`, and takes its operands in that rule's order.
pub(super) fn step<B: Builder, T: Real, const D: usize>(
    node: &Node,
    input: &Input<'_, B::Noise<T, D>>,
    joint: &mut Option<Joint<T>>,
) -> Result<B::Noise<T, D>, Error> {
    let settings = &node.settings;
    let source = || input("", node.before());
    let noise = |name: &str| input(name, &required(settings.noise(name)));
    let number = |name: &str| required(settings.number(name));
    let count = |name: &str| required(settings.count(name));
    let per_axis = |name: &str, rest: f64| settings.per_axis(name, rest);
    Ok(match node.signature.link {
        Link::Perlin => bases::perlin::<B, T, D>(settings),
        Link::Value => bases::value::<B, T, D>(settings),
        Link::Simplex => bases::simplex::<B, T, D>(settings),
        Link::SuperSimplex => B::keep(SuperSimplex),
        Link::Worley => bases::worley::<B, T, D>(settings)?,
        Link::Cosine if settings.flag("quadrature") == Some(true) => B::keep(Cosine.quadrature()),
        Link::Cosine => B::keep(Cosine),
        Link::Constant => Constant::new(number("value")).kept::<B>(),
        Link::Coordinate => Coordinate::new(count("axis") as usize).kept::<B>(),
        Link::Closure | Link::Map | Link::MapInput => B::with_function(node)?,
        Link::Fractal(kind) => fractal::<B, T, D>(kind, source()?, settings),
        Link::Eroded => {
            let eroded = Eroded::of(tune(Perlin.fbm(), settings).with_source(source()?));
            set(eroded, settings.number("erosion"), |eroded, erosion| eroded.erosion(erosion))
                .kept::<B>()
        }
        Link::Gullies => {
            let link = set(source()?.gullies(), settings.count("octaves"), Gullies::octaves);
            let link = set(link, settings.number("frequency"), Gullies::frequency);
            let link = set(link, settings.number("depth"), Gullies::depth);
            let link = set(link, settings.number("gain"), Gullies::gain);
            set(link, settings.flag("planet"), Gullies::planet).kept::<B>()
        }
        Link::Interpolated => source()?.interpolated(per_axis("spacing", 0.0)).kept::<B>(),
        Link::Scale => source()?.scale(number("factor")).kept::<B>(),
        Link::ScaleAxes => source()?.scale_axes(per_axis("factors", 1.0)).kept::<B>(),
        Link::Shift => source()?.shift(per_axis("offsets", 0.0)).kept::<B>(),
        Link::Rotate => source()?.rotate_in(plane(settings)?, number("angle")).kept::<B>(),
        Link::Polar => source()?.polar().kept::<B>(),
        Link::Chart(kind) => match kind {
            ChartKind::Radial => source()?.radial(),
            ChartKind::Azimuthal => source()?.azimuthal(),
            ChartKind::Elliptic => source()?.elliptic(half_axes(settings)?),
            ChartKind::Spiral => source()?.spiral(number("arms"), number("pitch")),
            ChartKind::Transpose => source()?.transpose(),
        }
        .kept::<B>(),
        Link::PerCell => {
            let worley = &required(settings.noise("cells")).0.settings;
            match worley.flag("refined") {
                Some(false) => source()?.per_cell(cells(worley)?.plain()).kept::<B>(),
                _ => source()?.per_cell(cells(worley)?).kept::<B>(),
            }
        }
        Link::Circular => B::circular(node.before(), number("radius"))?,
        Link::Extrude => extrude::<B, T, D>(node.before(), count("axis") as usize)?,
        Link::FixedSeed => source()?.fixed_seed(required(settings.seed("seed"))).kept::<B>(),
        Link::OffsetSeed => source()?.offset_seed(required(settings.seed("offset"))).kept::<B>(),
        Link::Warp => {
            let warp = source()?.warp(noise("by")?, number("strength"));
            set(warp, settings.count("levels"), |warp, levels| warp.levels(levels)).kept::<B>()
        }
        Link::Pointwise(link) => pointwise::<B, T, D>(link, source()?, settings, &noise, joint)?,
        Link::Terrace => {
            let inverted = settings.flag("inverted") == Some(true);
            match settings.list("levels") {
                Some(levels) => source()?.terrace(levels).inverted(inverted).jointed::<B>(joint),
                None => source()?.terrace(count("levels")).inverted(inverted).jointed::<B>(joint),
            }
        }
        Link::Equalise => {
            let source = source()?;
            B::equalisation(node.before(), &source)?.after(source).jointed::<B>(joint)
        }
        Link::WithRange => source()?.with_range(number("min"), number("max")).kept::<B>(),
        Link::WithProfile => {
            let [mean, deviation, spread] = ["mean", "deviation", "mean_deviation"].map(number);
            let range = Profile::uniform(number("min"), number("max"));
            source()?.with_profile(range.with_moments(mean, deviation, spread)).kept::<B>()
        }
        Link::AssumeRange => source()?.assume_range().kept::<B>(),
        Link::BlendBy => {
            let (first, second, mut mask) = (source()?, noise("other")?, noise("mask")?);
            if required(settings.noise("mask")).0.signature.link == Link::Constant {
                mask = mask.with_range(0, 1).kept::<B>();
            }
            first.blend_by(second, mask).jointed::<B>(joint)
        }
        Link::Spline => {
            let (source, mut knots) = (source()?, Vec::new());
            for knot in required(settings.pairs("knots")) {
                let [Held::Number(at), Held::Noise(value)] = knot else {
                    unreachable!("it is a knot")
                };
                knots.push((at, input("knots", &value)?));
            }
            source.spline(knots).jointed::<B>(joint)
        }
        Link::BlendMany => {
            let (source, mut others) = (source()?, Vec::new());
            for other in settings.noises().collect::<Vec<_>>().chunks(2) {
                others.push((input("others", other[0])?, input("others", other[1])?));
            }
            source.blend_many(others).jointed::<B>(joint)
        }
        Link::CrossFade => {
            let mut source = source()?;
            if settings.flag("keep_contrast") != Some(false) {
                source =
                    B::taken(&|| Some(Reliance::Mean(node.signature.name)), node.before(), source);
            }
            let link = source.cross_fade(count("axis") as usize, number("period"));
            let link = set(link, settings.number("start"), |link, start| link.start(start));
            let link = set(link, settings.number("width"), |link, width| link.width(width));
            set(link, settings.flag("keep_contrast"), |link, keep| link.keep_contrast(keep))
                .kept::<B>()
        }
        Link::Tile => source()?.tile(per_axis("periods", 0.0)).kept::<B>(),
        Link::Derivative => source()?.derivative(count("axis") as usize).kept::<B>(),
        Link::DiagonalDerivative => source()?.diagonal_derivative().kept::<B>(),
        Link::Component => {
            let vector = node.before().node();
            component::<B, T, D>(
                vector,
                build::<B, T, D>(vector.before())?,
                count("index") as usize,
            )?
        }
        Link::Vector(_) => unreachable!("a vector is built by its components"),
    })
}

/// A setting of a row of the vocabulary, if it is given.
macro_rules! given {
    ($settings:ident, $noise:ident, $name:ident: $kind:ident) => {
        given!($kind, $settings, $noise, stringify!($name))
    };
    (Number, $settings:ident, $noise:ident, $name:expr) => {
        $settings.number($name)
    };
    (Count, $settings:ident, $noise:ident, $name:expr) => {
        $settings.count($name)
    };
    (Flag, $settings:ident, $noise:ident, $name:expr) => {
        $settings.flag($name)
    };
    (Points, $settings:ident, $noise:ident, $name:expr) => {
        $settings.points($name)
    };
    (Noise, $settings:ident, $noise:ident, $name:expr) => {
        Some($noise($name)?)
    };
}

macro_rules! calls {
    ($(
        $link:ident: $method:ident($($name:ident: $kind:ident = $example:literal),*)
            $([$($setter:ident: $setter_kind:ident = $default:literal),*])?;
    )*) => {
        /// Calls the method that a row of the vocabulary names, and then its setters.
        fn pointwise<B: Builder, T: Real, const D: usize>(
            link: Pointwise,
            source: B::Noise<T, D>,
            settings: &Settings,
            noise: &impl Fn(&str) -> Result<B::Noise<T, D>, Error>,
            joint: &mut Option<Joint<T>>,
        ) -> Result<B::Noise<T, D>, Error> {
            Ok(match link {$(
                Pointwise::$link => {
                    let link = source.$method($(required(given!(settings, noise, $name: $kind))),*);
                    $($(
                        let value = given!(settings, noise, $setter: $setter_kind);
                        let link = set(link, value, |link, value| link.$setter(value));
                    )*)?
                    link.jointed::<B>(joint)
                }
            )*})
        }
    };
}
with_pointwise_links!(calls);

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

fn fractal<B: Builder, T: Real, const D: usize>(
    kind: FractalKind,
    source: B::Noise<T, D>,
    settings: &Settings,
) -> B::Noise<T, D> {
    match kind {
        FractalKind::Fbm => tune(Perlin.fbm(), settings).with_source(source).kept::<B>(),
        FractalKind::Turbulence => {
            tune(Perlin.turbulence(), settings).with_source(source).kept::<B>()
        }
        FractalKind::Ridged => tune(Perlin.ridged(), settings).with_source(source).kept::<B>(),
        FractalKind::RidgedCascade => {
            tune(Perlin.ridged_cascade(), settings).with_source(source).kept::<B>()
        }
        FractalKind::Hybrid => tune(Perlin.hybrid(), settings).with_source(source).kept::<B>(),
        FractalKind::Multifractal => {
            tune(Perlin.multifractal(), settings).with_source(source).kept::<B>()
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

pub(super) fn vector_kind(vector: &Node) -> VectorKind {
    let Link::Vector(kind) = vector.signature.link else { unreachable!("it is a vector") };
    kind
}

pub(super) fn flow<N: Source>(source: N, vector: &Node) -> Flow<N> {
    set(source.flow(), vector.settings.number("turns"), |flow, turns| flow.turns(turns))
}

/// One component of a vector, given the noise of the vector's source.
pub fn component<B: Builder, T: Real, const D: usize>(
    vector: &Node,
    source: B::Noise<T, D>,
    index: usize,
) -> Result<B::Noise<T, D>, Error> {
    let of = |source: B::Noise<T, D>| match vector_kind(vector) {
        VectorKind::Vector2 => B::keep(source.vector2().component(index)),
        VectorKind::Vector3 => B::keep(source.vector3().component(index)),
        VectorKind::Flow => B::keep(flow(source, vector).component(index)),
        VectorKind::Curl2 => B::keep(source.curl2().component(index)),
        VectorKind::Curl3 => B::keep(source.curl3().component(index)),
    };
    let reliance = || reliance_on_range(vector, &of(stand_in::<B, T, D>(true)));
    let built = of(B::taken(&reliance, vector.before(), source));
    checked(vector.signature.name, built).map_err(|error| error.at(&vector.place))
}

/// The noise of a recipe, or that of each component if it is a vector. Its cost is not checked.
pub fn channels<B: Builder, T: Real, const D: usize>(
    recipe: &Recipe,
) -> Result<Vec<B::Noise<T, D>>, Error> {
    if recipe.components() == 1 {
        return Ok([build::<B, T, D>(recipe)?].into());
    }
    let source = build::<B, T, D>(recipe.node().before())?;
    let part = |index: usize| component::<B, T, D>(recipe.node(), source.clone(), index);
    (0..recipe.components()).map(part).collect()
}
