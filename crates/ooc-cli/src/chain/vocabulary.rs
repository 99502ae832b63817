//! Every basis and link, with the settings that it takes. The names are those of the Rust chain.

use fractal_combinators::prelude::{Fade, Metric, Variant, WorleyOutput};

use self::Kind::{Cells, Count, Flag, Function, Levels, List, Noise, Number, Points, Seed};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Link {
    Perlin,
    Value,
    Simplex,
    SuperSimplex,
    Worley,
    Cosine,
    Constant,
    Coordinate,
    Closure,
    Fractal(FractalKind),
    Eroded,
    Scale,
    ScaleAxes,
    Shift,
    Rotate,
    Polar,
    Chart(ChartKind),
    PerCell,
    Circular,
    MapInput,
    FixedSeed,
    OffsetSeed,
    Warp,
    ScaleBias,
    Map,
    Clamp,
    Abs,
    Unipolar,
    Bipolar,
    Posterise,
    Curve,
    Terrace,
    PingPong,
    Equalise,
    WithRange,
    WithProfile,
    Add,
    Multiply,
    Power,
    Min,
    Max,
    Blend,
    BlendBy,
    Select,
    CrossFade,
    Tile,
    Derivative,
    DiagonalDerivative,
    Vector(VectorKind),
    Component,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FractalKind {
    Fbm,
    Turbulence,
    Ridged,
    RidgedCascade,
    Hybrid,
    Multifractal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ChartKind {
    Radial,
    Azimuthal,
    Elliptic,
    Spiral,
    Transpose,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum VectorKind {
    Vector2,
    Vector3,
    Flow,
    Curl2,
    Curl3,
}

impl VectorKind {
    pub(super) fn components(self) -> usize {
        if matches!(self, Self::Vector3 | Self::Curl3) { 3 } else { 2 }
    }

    /// Evaluations of the source for each vector. A gradient counts one more for each axis.
    pub(super) fn cost(self, axes: usize) -> u64 {
        match self {
            Self::Flow => 1,
            Self::Vector2 | Self::Vector3 => self.components() as u64,
            Self::Curl2 => 1 + axes as u64,
            Self::Curl3 => 3 * (1 + axes as u64),
        }
    }
}

/// What a setting holds.
#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    Number,
    Count,
    Seed,
    Flag,
    /// One number for each axis.
    List,
    /// Pairs of numbers.
    Points,
    /// A count, or any list of numbers.
    Levels,
    Noise,
    /// Worley noise, with no link after it.
    Cells,
    Function,
    Word(&'static [(&'static str, Word)]),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Word {
    Fade(Fade),
    Metric(Metric),
    Output(WorleyOutput),
    Variant(Variant),
}

pub(super) type Setting = (&'static str, Kind);

#[derive(Debug)]
pub(super) struct Signature {
    pub(super) name: &'static str,
    pub(super) link: Link,
    /// These may be given in order, without their names.
    pub(super) required: &'static [Setting],
    /// Those in one table take effect in this order.
    pub(super) optional: &'static [Setting],
}

impl Signature {
    pub(super) fn settings(&self) -> impl Iterator<Item = &'static Setting> + use<> {
        self.required.iter().chain(self.optional)
    }

    pub(super) fn setting(&self, name: &str) -> Option<&'static Setting> {
        self.settings().find(|setting| setting.0 == name)
    }

    /// How a call looks.
    pub(super) fn usage(&self) -> String {
        let mut parts: Vec<String> = self.required.iter().map(|setting| setting.0.into()).collect();
        parts.extend(self.optional.first().map(|setting| format!("{{{}=...}}", setting.0)));
        format!("{}({})", self.name, parts.join(", "))
    }
}

const fn entry(
    name: &'static str,
    link: Link,
    required: &'static [Setting],
    optional: &'static [Setting],
) -> Signature {
    Signature { name, link, required, optional }
}

const FADE: Kind = Kind::Word(&[
    ("linear", Word::Fade(Fade::Linear)),
    ("cubic", Word::Fade(Fade::Cubic)),
    ("quintic", Word::Fade(Fade::Quintic)),
]);

const METRIC: Kind = Kind::Word(&[
    ("euclidean", Word::Metric(Metric::Euclidean)),
    ("manhattan", Word::Metric(Metric::Manhattan)),
    ("chebyshev", Word::Metric(Metric::Chebyshev)),
    ("minkowski", Word::Metric(Metric::Minkowski(3.0))),
]);

const OUTPUT: Kind = Kind::Word(&[
    ("f1", Word::Output(WorleyOutput::F1)),
    ("f2", Word::Output(WorleyOutput::F2)),
    ("f2_minus_f1", Word::Output(WorleyOutput::F2MinusF1)),
    ("f2-f1", Word::Output(WorleyOutput::F2MinusF1)),
    ("cell", Word::Output(WorleyOutput::Cell)),
    ("f3", Word::Output(WorleyOutput::F3)),
    ("edge", Word::Output(WorleyOutput::Edge)),
]);

const VARIANT: Kind = Kind::Word(&[
    ("standard", Word::Variant(Variant::Standard)),
    ("turbulent", Word::Variant(Variant::Turbulent)),
    ("smooth", Word::Variant(Variant::Smooth)),
    ("billowy", Word::Variant(Variant::Billowy)),
]);

const REFINED: Setting = ("refined", Flag);
const WORLEY: &[Setting] =
    &[("metric", METRIC), ("exponent", Number), ("output", OUTPUT), ("jitter", Number), REFINED];

const FRACTAL: &[Setting] = &[
    ("octaves", Count),
    ("variant", VARIANT),
    ("lacunarity", Number),
    ("gain", Number),
    ("hurst", Number),
    ("frequency", Number),
    ("normalised", Flag),
    ("centred", Flag),
    ("octave", Count),
    ("antialias", Number),
];

const ERODED: &[Setting] = &[
    ("octaves", Count),
    ("erosion", Number),
    ("lacunarity", Number),
    ("gain", Number),
    ("hurst", Number),
    ("frequency", Number),
    ("normalised", Flag),
    ("antialias", Number),
];

const RANGE: &[Setting] = &[("min", Number), ("max", Number)];
const PROFILE: &[Setting] = &[
    ("min", Number),
    ("max", Number),
    ("mean", Number),
    ("deviation", Number),
    ("mean_deviation", Number),
];
const FADING: &[Setting] = &[("start", Number), ("width", Number), ("keep_contrast", Flag)];
const SELECT: &[Setting] = &[("other", Noise), ("mask", Noise), ("threshold", Number)];
const OTHER: &[Setting] = &[("other", Noise)];

pub(super) static BASES: &[Signature] = &[
    entry("perlin", Link::Perlin, &[], &[("fade", FADE), REFINED]),
    entry("value", Link::Value, &[], &[("fade", FADE), ("cubic", Flag), REFINED]),
    entry("simplex", Link::Simplex, &[], &[REFINED]),
    entry("super_simplex", Link::SuperSimplex, &[], &[]),
    entry("worley", Link::Worley, &[], WORLEY),
    entry("cosine", Link::Cosine, &[], &[("quadrature", Flag)]),
];

pub(super) static CLOSURE: Signature = entry("noise", Link::Closure, &[("f", Function)], &[]);

pub(super) static CONSTANT: Signature =
    entry("constant", Link::Constant, &[("value", Number)], &[]);
static COORDINATE: Signature = entry("coordinate", Link::Coordinate, &[("axis", Count)], &[]);

/// What begins a chain, and must be called to do so.
pub(super) static MAKERS: [&Signature; 3] = [&CLOSURE, &CONSTANT, &COORDINATE];

pub(super) static COMPONENT: Signature =
    entry("component", Link::Component, &[("index", Count)], &[]);

pub(super) static LINKS: &[Signature] = &[
    entry("fbm", Link::Fractal(FractalKind::Fbm), &[], FRACTAL),
    entry("turbulence", Link::Fractal(FractalKind::Turbulence), &[], FRACTAL),
    entry("ridged", Link::Fractal(FractalKind::Ridged), &[], FRACTAL),
    entry("ridged_cascade", Link::Fractal(FractalKind::RidgedCascade), &[], FRACTAL),
    entry("hybrid", Link::Fractal(FractalKind::Hybrid), &[], FRACTAL),
    entry("multifractal", Link::Fractal(FractalKind::Multifractal), &[], FRACTAL),
    entry("eroded", Link::Eroded, &[], ERODED),
    entry("scale", Link::Scale, &[("factor", Number)], &[]),
    entry("scale_axes", Link::ScaleAxes, &[("factors", List)], &[]),
    entry("shift", Link::Shift, &[("offsets", List)], &[]),
    entry("rotate", Link::Rotate, &[("angle", Number)], &[]),
    entry("rotate_in", Link::Rotate, &[("plane", List), ("angle", Number)], &[]),
    entry("polar", Link::Polar, &[], &[]),
    entry("radial", Link::Chart(ChartKind::Radial), &[], &[]),
    entry("azimuthal", Link::Chart(ChartKind::Azimuthal), &[], &[]),
    entry("elliptic", Link::Chart(ChartKind::Elliptic), &[("half_axes", List)], &[]),
    entry("spiral", Link::Chart(ChartKind::Spiral), &[("arms", Number), ("pitch", Number)], &[]),
    entry("transpose", Link::Chart(ChartKind::Transpose), &[], &[]),
    entry("per_cell", Link::PerCell, &[("cells", Cells)], &[]),
    entry("circular", Link::Circular, &[("radius", Number)], &[]),
    entry("map_input", Link::MapInput, &[("f", Function)], &[]),
    entry("fixed_seed", Link::FixedSeed, &[("seed", Seed)], &[]),
    entry("offset_seed", Link::OffsetSeed, &[("offset", Seed)], &[]),
    entry("warp", Link::Warp, &[("by", Noise), ("strength", Number)], &[("levels", Count)]),
    entry("scale_bias", Link::ScaleBias, &[("scale", Number), ("bias", Number)], &[]),
    entry("map", Link::Map, &[("f", Function)], &[]),
    entry("clamp", Link::Clamp, RANGE, &[]),
    entry("abs", Link::Abs, &[], &[]),
    entry("unipolar", Link::Unipolar, &[], &[]),
    entry("bipolar", Link::Bipolar, &[], &[]),
    entry("posterise", Link::Posterise, &[("levels", Count)], &[]),
    entry("curve", Link::Curve, &[("points", Points)], &[]),
    entry("terrace", Link::Terrace, &[("levels", Levels)], &[("inverted", Flag)]),
    entry("ping_pong", Link::PingPong, &[("crossings", Number)], &[]),
    entry("equalise", Link::Equalise, &[], &[]),
    entry("with_range", Link::WithRange, RANGE, &[]),
    entry("with_profile", Link::WithProfile, PROFILE, &[]),
    entry("add", Link::Add, OTHER, &[]),
    entry("multiply", Link::Multiply, OTHER, &[]),
    entry("power", Link::Power, &[("exponent", Noise)], &[]),
    entry("min", Link::Min, OTHER, &[]),
    entry("max", Link::Max, OTHER, &[]),
    entry("blend", Link::Blend, &[("other", Noise), ("share", Number)], &[]),
    entry("blend_by", Link::BlendBy, &[("other", Noise), ("mask", Noise)], &[]),
    entry("select", Link::Select, SELECT, &[("falloff", Number)]),
    entry("cross_fade", Link::CrossFade, &[("axis", Count), ("period", Number)], FADING),
    entry("tile", Link::Tile, &[("periods", List)], &[]),
    entry("derivative", Link::Derivative, &[("axis", Count)], &[]),
    entry("diagonal_derivative", Link::DiagonalDerivative, &[], &[]),
    entry("vector2", Link::Vector(VectorKind::Vector2), &[], &[]),
    entry("vector3", Link::Vector(VectorKind::Vector3), &[], &[]),
    entry("flow", Link::Vector(VectorKind::Flow), &[], &[("turns", Number)]),
    entry("curl2", Link::Vector(VectorKind::Curl2), &[], &[]),
    entry("curl3", Link::Vector(VectorKind::Curl3), &[], &[]),
];

/// Spelled as chains, and held equal to the library's by a test: its own are further types, each
/// of which would be compiled for both floats in four dimensions.
pub(super) const PRESETS: &str = "
    clouds = perlin:fbm{frequency=0.5, octaves=6}
    terrain = perlin:fbm{lacunarity=2.2, gain=0.45}
    marble = perlin:fbm{frequency=2, octaves=3, gain=0.65}
    wood_grain = perlin:scale_axes{10}:fbm{octaves=2}
    water_ripples = perlin:fbm{frequency=5, octaves=2, lacunarity=3, gain=0.3}
    smoke = perlin:fbm{frequency=0.3, octaves=8, gain=0.6}
";
