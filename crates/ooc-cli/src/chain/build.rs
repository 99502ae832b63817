//! From a tree of names to the library's links, each behind a pointer.

use anyhow::{Context, Result, bail};
use fractal_combinators::basis::Profile;
use fractal_combinators::links::{Eroded, Kind};
use fractal_combinators::prelude::*;
use fractal_combinators::{Constant, Coordinate, Fractal, Real};

use super::bases::{basis, worley};
use super::bulk::{Bulk, IntoBulk};
use super::settings::{Argument, Settings};
use super::vocabulary::{ChartKind, FractalKind, Link, VectorKind, Word};
use super::watch::Reliance;
use super::{Chain, Looping, Node};
use crate::arguments;

/// A number of dimensions, as a type.
pub(crate) struct Axes<const D: usize>;

/// The link that samples its source in one more dimension, which generic code cannot name.
pub(crate) trait Lift<const D: usize> {
    fn circular<T: Real>(source: &Chain, radius: f64) -> Result<Bulk<T, D>>;
}

macro_rules! lift {
    ($($D:literal => $E:literal),*) => {$(
        impl Lift<$D> for Axes<$D> {
            fn circular<T: Real>(source: &Chain, radius: f64) -> Result<Bulk<T, $D>> {
                Ok(build::<T, $E>(source)?.circular(radius).bulk())
            }
        }
    )*};
}
lift!(1 => 2, 2 => 3, 3 => 4);

impl Lift<4> for Axes<4> {
    fn circular<T: Real>(_: &Chain, _: f64) -> Result<Bulk<T, 4>> {
        bail!("circular adds a dimension, but there are already four")
    }
}

/// One noise for each channel. A vector loops by its source, so it keeps its length or its curl.
pub(crate) fn build_channels<T: Real, const D: usize>(
    chain: &Chain,
    looping: Option<Looping>,
) -> Result<Vec<Bulk<T, D>>>
where
    Axes<D>: Lift<D>,
{
    let looped = |chain: &Chain, held: bool| match looping {
        Some(looping) => looping.close::<T, D>(chain, held),
        None => build(chain),
    };
    if chain.channels() == 1 {
        return Ok(vec![looped(chain, true)?]);
    }
    // A flow and a curl take any values, and a clamp would crease them.
    let is_copied =
        matches!(chain.0.signature.link, Link::Vector(VectorKind::Vector2 | VectorKind::Vector3));
    let source = looped(chain.0.source(), is_copied)?;
    (0..chain.channels()).map(|index| component(&chain.0, source.clone(), index)).collect()
}

#[inline(never)]
pub(super) fn checked<T: Real, const D: usize>(
    name: &str,
    noise: Bulk<T, D>,
) -> Result<Bulk<T, D>> {
    noise.validate().with_context(|| name.to_owned())?;
    Ok(noise)
}

impl Node {
    pub(super) fn source(&self) -> &Chain {
        self.source.as_ref().expect("only a basis has no source")
    }
}

fn required<V>(setting: Option<V>) -> V {
    setting.expect("a call without a required setting was refused")
}

/// The noise built from a chain, watched if a link relies on a profile that is not certain.
#[inline(never)]
pub(super) fn relied_on<T: Real, const D: usize>(
    reliance: Reliance,
    chain: &Chain,
    noise: Bulk<T, D>,
) -> Bulk<T, D> {
    if noise.profile().is_known() && !chain.has_declaration() {
        noise
    } else {
        noise.watched(reliance)
    }
}

pub(super) fn build<T: Real, const D: usize>(chain: &Chain) -> Result<Bulk<T, D>>
where
    Axes<D>: Lift<D>,
{
    let (node, settings) = (&*chain.0, &chain.0.settings);
    let source = || build::<T, D>(node.source());
    let noise = |name: &str| build::<T, D>(&required(settings.noise(name)));
    let number = |name: &str| required(settings.number(name));
    let count = |name: &str| required(settings.count(name));
    let function = || required(settings.function("f"));
    let per_axis = |name: &str, rest: f64| settings.per_axis(name, rest);
    let ranged = |chain: &Chain| {
        build(chain).map(|it| relied_on::<T, D>(Reliance::Range(node.signature.name), chain, it))
    };
    let built = match node.signature.link {
        link @ (Link::Perlin
        | Link::Value
        | Link::Simplex
        | Link::SuperSimplex
        | Link::Worley
        | Link::Cosine) => basis(link, settings)?,
        Link::Constant => Constant::new(number("value")).bulk(),
        Link::Coordinate => Coordinate::new(count("axis") as usize).bulk(),
        Link::Closure => {
            let function = function();
            (move |seed: u64, point: [T; D]| function.call::<T, 1>(Some(seed), &point)[0]).bulk()
        }
        Link::Fractal(kind @ FractalKind::Fbm) => fractal(kind, source()?, settings),
        Link::Fractal(kind) => fractal(kind, ranged(node.source())?, settings),
        Link::Eroded => {
            let eroded =
                Eroded::of(tune(Perlin.fbm(), settings).with_source(ranged(node.source())?));
            set(eroded, settings.number("erosion"), |eroded, erosion| eroded.erosion(erosion))
                .bulk()
        }
        Link::Scale => source()?.scale(number("factor")).bulk(),
        Link::ScaleAxes => source()?.scale_axes(per_axis("factors", 1.0)).bulk(),
        Link::Shift => source()?.shift(per_axis("offsets", 0.0)).bulk(),
        Link::Rotate => source()?.rotate_in(plane(settings)?, number("angle")).bulk(),
        Link::Polar => source()?.polar().bulk(),
        Link::Chart(kind) => match kind {
            ChartKind::Radial => source()?.radial(),
            ChartKind::Azimuthal => source()?.azimuthal(),
            ChartKind::Elliptic => source()?.elliptic(half_axes(settings)?),
            ChartKind::Spiral => source()?.spiral(number("arms"), number("pitch")),
            ChartKind::Transpose => source()?.transpose(),
        }
        .bulk(),
        Link::PerCell => {
            let cells = &required(settings.noise("cells")).0.settings;
            match cells.flag("refined") {
                Some(true) => source()?.per_cell(worley(cells)?.refined()).bulk(),
                _ => source()?.per_cell(worley(cells)?).bulk(),
            }
        }
        Link::Circular => Axes::<D>::circular(node.source(), number("radius"))?,
        Link::MapInput => match function().count_results(D).context("map_input")? {
            1 => map_input::<T, D, 1>(node)?,
            2 => map_input::<T, D, 2>(node)?,
            3 => map_input::<T, D, 3>(node)?,
            4 => map_input::<T, D, 4>(node)?,
            found => {
                bail!("map_input: the function returns {found} values, but must return 1 to 4")
            }
        },
        Link::FixedSeed => source()?.fixed_seed(required(settings.seed("seed"))).bulk(),
        Link::OffsetSeed => source()?.offset_seed(required(settings.seed("offset"))).bulk(),
        Link::Warp => {
            let warp = source()?.warp(noise("by")?, number("strength"));
            set(warp, settings.count("levels"), |warp, levels| warp.levels(levels)).bulk()
        }
        Link::ScaleBias => source()?.scale_bias(number("scale"), number("bias")).bulk(),
        Link::Map => {
            let function = function();
            source()?.map(move |value: T| function.call::<T, 1>(None, &[value])[0]).bulk()
        }
        Link::Clamp => source()?.clamp(number("min"), number("max")).bulk(),
        Link::Abs => source()?.abs().bulk(),
        Link::Unipolar => ranged(node.source())?.unipolar().bulk(),
        Link::Bipolar => ranged(node.source())?.bipolar().bulk(),
        Link::Posterise => ranged(node.source())?.posterise(count("levels")).bulk(),
        Link::Curve => source()?.curve(required(settings.points("points"))).bulk(),
        Link::Terrace => {
            let inverted = settings.flag("inverted") == Some(true);
            match settings.list("levels") {
                Some(levels) => source()?.terrace(levels).inverted(inverted).bulk(),
                None => ranged(node.source())?.terrace(count("levels")).inverted(inverted).bulk(),
            }
        }
        Link::PingPong => source()?.ping_pong(number("crossings")).bulk(),
        Link::Equalise => source()?.equalise().bulk(),
        Link::WithRange => source()?.with_range(number("min"), number("max")).bulk(),
        Link::WithProfile => {
            let [mean, deviation, spread] = ["mean", "deviation", "mean_deviation"].map(number);
            let range = Profile::uniform(number("min"), number("max"));
            source()?.with_profile(range.with_moments(mean, deviation, spread)).bulk()
        }
        Link::Add => source()?.add(noise("other")?).bulk(),
        Link::Multiply => source()?.multiply(noise("other")?).bulk(),
        Link::Power => source()?.power(noise("exponent")?).bulk(),
        Link::Min => source()?.min(noise("other")?).bulk(),
        Link::Max => source()?.max(noise("other")?).bulk(),
        Link::Blend => source()?.blend(noise("other")?, number("share")).bulk(),
        Link::BlendBy => {
            let (first, second) = (source()?, noise("other")?);
            let mask = required(settings.noise("mask"));
            let mask = match mask.0.signature.link {
                Link::Constant => build(&mask)?.with_range(0, 1).bulk(),
                _ => ranged(&mask)?,
            };
            first.blend_by(second, mask).bulk()
        }
        Link::Select => {
            let select = source()?.select(noise("other")?, noise("mask")?, number("threshold"));
            select.falloff(settings.number("falloff").unwrap_or(0.0)).bulk()
        }
        Link::CrossFade => {
            let mut source = source()?;
            if settings.flag("keep_contrast") != Some(false) {
                source = relied_on(Reliance::Mean(node.signature.name), node.source(), source);
            }
            let link = source.cross_fade(count("axis") as usize, number("period"));
            let link = set(link, settings.number("start"), |link, start| link.start(start));
            let link = set(link, settings.number("width"), |link, width| link.width(width));
            set(link, settings.flag("keep_contrast"), |link, keep| link.keep_contrast(keep)).bulk()
        }
        Link::Tile => source()?.tile(per_axis("periods", 0.0)).bulk(),
        Link::Derivative => source()?.derivative(count("axis") as usize).bulk(),
        Link::DiagonalDerivative => source()?.diagonal_derivative().bulk(),
        Link::Component => {
            let vector = &node.source().0;
            component(vector, build(vector.source())?, count("index") as usize)?
        }
        Link::Vector(_) => unreachable!("a vector is built by its components"),
    };
    checked(node.signature.name, built)
}

/// Leaves the library's default where nothing is given.
fn set<L, V>(link: L, value: Option<V>, setter: impl FnOnce(L, V) -> L) -> L {
    match value {
        Some(value) => setter(link, value),
        None => link,
    }
}

fn half_axes(settings: &Settings) -> Result<[f64; 2]> {
    let list = required(settings.list("half_axes"));
    list.try_into().ok().context("elliptic: half_axes must be two numbers, such as {2, 1}")
}

fn plane(settings: &Settings) -> Result<[usize; 2]> {
    let axis = |number: f64| arguments::whole("axis", number).map(|axis| axis as usize);
    match settings.list("plane").as_deref() {
        None => Ok([0, 1]),
        Some(&[from, to]) if let (Ok(from), Ok(to)) = (axis(from), axis(to)) => Ok([from, to]),
        Some(_) => bail!("rotate_in: plane must be two axes counted from 0, such as {{0, 2}}"),
    }
}

fn fractal<T: Real, const D: usize>(
    kind: FractalKind,
    source: Bulk<T, D>,
    settings: &Settings,
) -> Bulk<T, D> {
    match kind {
        FractalKind::Fbm => tune(Perlin.fbm(), settings).with_source(source).bulk(),
        FractalKind::Turbulence => tune(Perlin.turbulence(), settings).with_source(source).bulk(),
        FractalKind::Ridged => tune(Perlin.ridged(), settings).with_source(source).bulk(),
        FractalKind::RidgedCascade => {
            tune(Perlin.ridged_cascade(), settings).with_source(source).bulk()
        }
        FractalKind::Hybrid => tune(Perlin.hybrid(), settings).with_source(source).bulk(),
        FractalKind::Multifractal => {
            tune(Perlin.multifractal(), settings).with_source(source).bulk()
        }
    }
}

#[inline(never)]
fn tune<K: Kind>(fractal: Fractal<Perlin, K>, settings: &Settings) -> Fractal<Perlin, K> {
    settings.iter().fold(fractal, |fractal, setting| match setting {
        ("octaves", &Argument::Count(octaves)) => fractal.octaves(octaves),
        ("variant", &Argument::Word(Word::Variant(variant))) => fractal.variant(variant),
        ("lacunarity", &Argument::Number(lacunarity)) => fractal.lacunarity(lacunarity),
        ("gain", &Argument::Number(gain)) => fractal.gain(gain),
        ("hurst", &Argument::Number(hurst)) => fractal.hurst(hurst),
        ("frequency", &Argument::Number(frequency)) => fractal.frequency(frequency),
        ("normalised", &Argument::Flag(normalised)) => fractal.normalised(normalised),
        ("centred", &Argument::Flag(centred)) => fractal.centred(centred),
        ("octave", &Argument::Count(octave)) => fractal.octave(octave),
        ("antialias", &Argument::Number(spacing)) => fractal.antialias(spacing),
        ("erosion", _) => fractal,
        (name, _) => unreachable!("{name} is not in a fractal's signature"),
    })
}

fn map_input<T: Real, const D: usize, const E: usize>(node: &Node) -> Result<Bulk<T, D>>
where
    Axes<E>: Lift<E>,
{
    let function = required(node.settings.function("f"));
    let map = move |point: [T; D]| function.call::<T, E>(None, &point);
    Ok(build::<T, E>(node.source())?.map_input(map).bulk())
}

fn component<T: Real, const D: usize>(
    vector: &Node,
    source: Bulk<T, D>,
    index: usize,
) -> Result<Bulk<T, D>> {
    let Link::Vector(kind) = vector.signature.link else { unreachable!("it follows a vector") };
    let turns = vector.settings.number("turns");
    let built = match kind {
        VectorKind::Vector2 => source.vector2().component(index).bulk(),
        VectorKind::Vector3 => source.vector3().component(index).bulk(),
        VectorKind::Flow => {
            let source = relied_on(Reliance::Range(vector.signature.name), vector.source(), source);
            set(source.flow(), turns, |flow, n| flow.turns(n)).component(index).bulk()
        }
        VectorKind::Curl2 => source.curl2().component(index).bulk(),
        VectorKind::Curl3 => source.curl3().component(index).bulk(),
    };
    checked(vector.signature.name, built)
}
