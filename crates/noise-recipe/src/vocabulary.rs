//! Every basis and link, with the settings that it takes. The names are those of the Rust chain.
#![expect(missing_docs, reason = "the manual describes each")]

pub(crate) mod pointwise;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use fractal_combinators::prelude::{Fade, Metric, Variant, WorleyOutput};

use self::Kind::{Cells, Count, Flag, Function, Levels, List, Noise, Number, Pairs, Seed};
use self::pointwise::POINTWISE;
pub use self::pointwise::Pointwise;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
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
    Gullies,
    Scale,
    ScaleAxes,
    Shift,
    Rotate,
    Polar,
    Chart(ChartKind),
    PerCell,
    Circular,
    Extrude,
    Interpolated,
    MapInput,
    FixedSeed,
    OffsetSeed,
    Warp,
    Pointwise(Pointwise),
    BlendBy,
    BlendMany,
    Spline,
    Terrace,
    Equalise,
    Map,
    WithRange,
    WithProfile,
    AssumeRange,
    CrossFade,
    Tile,
    Derivative,
    DiagonalDerivative,
    Vector(VectorKind),
    Component,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FractalKind {
    Fbm,
    Turbulence,
    Ridged,
    RidgedCascade,
    Hybrid,
    Multifractal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChartKind {
    Radial,
    Azimuthal,
    Elliptic,
    Spiral,
    Transpose,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VectorKind {
    Vector2,
    Vector3,
    Flow,
    Curl2,
    Curl3,
}

impl VectorKind {
    pub fn components(self) -> usize {
        if matches!(self, Self::Vector3 | Self::Curl3) { 3 } else { 2 }
    }
}

/// What a setting holds.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Number,
    Count,
    Seed,
    Flag,
    /// One number for each axis.
    List,
    /// Pairs of numbers.
    Points,
    /// A list of pairs, each of these two settings.
    Pairs(&'static [Setting; 2]),
    /// A count, or any list of numbers.
    Levels,
    Noise,
    /// Worley noise, with no link after it.
    Cells,
    Function,
    Word(&'static [(&'static str, Word)]),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Word {
    Fade(Fade),
    Metric(Metric),
    Output(WorleyOutput),
    Variant(Variant),
}

#[derive(Clone, Copy, Debug)]
pub struct Setting {
    pub name: &'static str,
    pub kind: Kind,
    /// A value that it could have, as JSON. Where it has one default, it is that.
    pub example: &'static str,
}

const fn setting(name: &'static str, kind: Kind, example: &'static str) -> Setting {
    Setting { name, kind, example }
}

#[derive(Clone, Copy, Debug)]
pub struct Signature {
    pub name: &'static str,
    pub link: Link,
    /// These may be given in order, without their names.
    pub required: &'static [Setting],
    /// Those in one table take effect in this order.
    pub optional: &'static [Setting],
}

impl Signature {
    pub fn settings(&self) -> impl Iterator<Item = &'static Setting> + use<> {
        self.required.iter().chain(self.optional)
    }

    pub fn setting(&self, name: &str) -> Option<&'static Setting> {
        self.settings().find(|setting| setting.name == name)
    }

    /// How a call looks.
    pub fn usage(&self) -> String {
        let mut parts: Vec<String> =
            self.required.iter().map(|setting| setting.name.into()).collect();
        parts.extend(self.optional.first().map(|setting| format!("{{{}=...}}", setting.name)));
        format!("{}({})", self.name, parts.join(", "))
    }

    pub fn is_required(&self, name: &str) -> bool {
        self.required.iter().any(|setting| setting.name == name)
    }

    /// Whether it can be stored, which a closure cannot.
    pub fn is_data(&self) -> bool {
        !self.settings().any(|setting| matches!(setting.kind, Function))
    }

    /// The first spelling of a setting's word.
    pub fn word(&self, name: &str, word: Word) -> &'static str {
        let Some(Kind::Word(words)) = self.setting(name).map(|setting| setting.kind) else {
            return "";
        };
        words.iter().find(|pair| pair.1 == word).map_or("", |pair| pair.0)
    }
}

impl Link {
    /// Whether its value follows from those of its noises at the same point, by a rule that a graph can hold.
    pub(crate) fn is_pointwise(self) -> bool {
        matches!(
            self,
            Self::Pointwise(_)
                | Self::BlendBy
                | Self::BlendMany
                | Self::Spline
                | Self::Terrace
                | Self::Equalise
        )
    }

    /// Whether it has the values of its source.
    pub(crate) fn keeps_values(self) -> bool {
        matches!(self, Self::WithRange | Self::WithProfile | Self::AssumeRange)
    }

    /// The dimensions of its source, given its own.
    pub(crate) fn inner_dimensions(self, dimensions: usize) -> usize {
        (dimensions + usize::from(self == Self::Circular) - usize::from(self == Self::Extrude))
            .clamp(1, 4)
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

const REFINED: Setting = setting("refined", Flag, "true");
const WORLEY: &[Setting] = &[
    setting("metric", METRIC, r#""euclidean""#),
    setting("exponent", Number, "3"),
    setting("output", OUTPUT, r#""f1""#),
    setting("jitter", Number, "1"),
    REFINED,
];

/// Those of a fractal, and last that of its basis.
const OF_PRESET: &[Setting] = &[
    setting("octaves", Count, "4"),
    setting("variant", VARIANT, r#""standard""#),
    setting("lacunarity", Number, "2"),
    setting("gain", Number, "0.5"),
    setting("hurst", Number, "1"),
    setting("frequency", Number, "1"),
    setting("normalised", Flag, "true"),
    setting("centred", Flag, "true"),
    setting("octave", Count, "0"),
    setting("antialias", Number, "0.01"),
    setting("keep_range", Flag, "true"),
    REFINED,
];
const FRACTAL: &[Setting] = OF_PRESET.split_at(OF_PRESET.len() - 1).0;

const ERODED: &[Setting] = &[
    setting("octaves", Count, "4"),
    setting("erosion", Number, "1"),
    setting("lacunarity", Number, "2"),
    setting("gain", Number, "0.5"),
    setting("hurst", Number, "1"),
    setting("frequency", Number, "1"),
    setting("normalised", Flag, "true"),
    setting("antialias", Number, "0.01"),
    setting("keep_range", Flag, "true"),
];

const GULLIES: &[Setting] = &[
    setting("octaves", Count, "5"),
    setting("frequency", Number, "8"),
    setting("depth", Number, "0.2"),
    setting("gain", Number, "0.45"),
    setting("planet", Flag, "true"),
];

const KNOTS: Setting = setting(
    "knots",
    Pairs(&[setting("input", Number, "0.5"), setting("value", Noise, "1")]),
    r#"[[-0.4, -1], [0, 0.1], [0.5, "simplex"]]"#,
);
const WEIGHTED: Setting = setting(
    "others",
    Pairs(&[setting("noise", Noise, r#""simplex""#), setting("weight", Noise, "0.5")]),
    r#"[["simplex", "value"], ["cosine", 0.2]]"#,
);

const RANGE: &[Setting] = &[setting("min", Number, "-0.5"), setting("max", Number, "0.5")];
const PROFILE: &[Setting] = &[
    setting("min", Number, "-0.5"),
    setting("max", Number, "0.5"),
    setting("mean", Number, "0"),
    setting("deviation", Number, "0.3"),
    setting("mean_deviation", Number, "0.25"),
];
const FADING: &[Setting] = &[
    setting("start", Number, "0"),
    setting("width", Number, "0.5"),
    setting("keep_contrast", Flag, "true"),
];

pub static BASES: &[Signature] = &[
    entry("perlin", Link::Perlin, &[], &[setting("fade", FADE, r#""quintic""#), REFINED]),
    entry(
        "value",
        Link::Value,
        &[],
        &[setting("fade", FADE, r#""cubic""#), setting("cubic", Flag, "false"), REFINED],
    ),
    entry("simplex", Link::Simplex, &[], &[REFINED]),
    entry("super_simplex", Link::SuperSimplex, &[], &[]),
    entry("worley", Link::Worley, &[], WORLEY),
    entry("cosine", Link::Cosine, &[], &[setting("quadrature", Flag, "false")]),
];

pub static CLOSURE: Signature = entry("noise", Link::Closure, &[setting("f", Function, "")], &[]);

pub static CONSTANT: Signature =
    entry("constant", Link::Constant, &[setting("value", Number, "0.5")], &[]);
static COORDINATE: Signature =
    entry("coordinate", Link::Coordinate, &[setting("axis", Count, "0")], &[]);

/// What begins a chain, and must be called to do so.
pub static MAKERS: [&Signature; 3] = [&CLOSURE, &CONSTANT, &COORDINATE];

/// The fractal that a preset ends in. It passes `refined` on to its basis.
pub static PRESET: Signature = entry("fbm", Link::Fractal(FractalKind::Fbm), &[], OF_PRESET);

pub static COMPONENT: Signature =
    entry("component", Link::Component, &[setting("index", Count, "0")], &[]);

pub static LINKS: &[Signature] = &{
    let mut all = [COMPONENT; OF_INPUTS.len() + POINTWISE.len() + OTHERS.len()];
    let (first, rest) = all.split_at_mut(OF_INPUTS.len());
    let (second, third) = rest.split_at_mut(POINTWISE.len());
    first.copy_from_slice(OF_INPUTS);
    second.copy_from_slice(POINTWISE);
    third.copy_from_slice(OTHERS);
    all
};

/// The links that choose where their source is sampled, and with which seed.
const OF_INPUTS: &[Signature] = &[
    entry("fbm", Link::Fractal(FractalKind::Fbm), &[], FRACTAL),
    entry("turbulence", Link::Fractal(FractalKind::Turbulence), &[], FRACTAL),
    entry("ridged", Link::Fractal(FractalKind::Ridged), &[], FRACTAL),
    entry("ridged_cascade", Link::Fractal(FractalKind::RidgedCascade), &[], FRACTAL),
    entry("hybrid", Link::Fractal(FractalKind::Hybrid), &[], FRACTAL),
    entry("multifractal", Link::Fractal(FractalKind::Multifractal), &[], FRACTAL),
    entry("eroded", Link::Eroded, &[], ERODED),
    entry("gullies", Link::Gullies, &[], GULLIES),
    entry("scale", Link::Scale, &[setting("factor", Number, "2")], &[]),
    entry("scale_axes", Link::ScaleAxes, &[setting("factors", List, "[2, 1]")], &[]),
    entry("shift", Link::Shift, &[setting("offsets", List, "[0.5, 0]")], &[]),
    entry("rotate", Link::Rotate, &[setting("angle", Number, "0.5")], &[]),
    entry(
        "rotate_in",
        Link::Rotate,
        &[setting("plane", List, "[0, 1]"), setting("angle", Number, "0.5")],
        &[],
    ),
    entry("polar", Link::Polar, &[], &[]),
    entry("radial", Link::Chart(ChartKind::Radial), &[], &[]),
    entry("azimuthal", Link::Chart(ChartKind::Azimuthal), &[], &[]),
    entry(
        "elliptic",
        Link::Chart(ChartKind::Elliptic),
        &[setting("half_axes", List, "[2, 1]")],
        &[],
    ),
    entry(
        "spiral",
        Link::Chart(ChartKind::Spiral),
        &[setting("arms", Number, "2"), setting("pitch", Number, "1")],
        &[],
    ),
    entry("transpose", Link::Chart(ChartKind::Transpose), &[], &[]),
    entry("per_cell", Link::PerCell, &[setting("cells", Cells, r#""worley""#)], &[]),
    entry("circular", Link::Circular, &[setting("radius", Number, "1")], &[]),
    entry("extrude", Link::Extrude, &[setting("axis", Count, "1")], &[]),
    entry("interpolated", Link::Interpolated, &[setting("spacing", List, "[0.25, 0.5]")], &[]),
    entry("map_input", Link::MapInput, &[setting("f", Function, "")], &[]),
    entry("fixed_seed", Link::FixedSeed, &[setting("seed", Seed, "1")], &[]),
    entry("offset_seed", Link::OffsetSeed, &[setting("offset", Seed, "1")], &[]),
    entry(
        "warp",
        Link::Warp,
        &[setting("by", Noise, r#""simplex""#), setting("strength", Number, "0.3")],
        &[setting("levels", Count, "1")],
    ),
];

const OTHERS: &[Signature] = &[
    entry(
        "blend_by",
        Link::BlendBy,
        &[setting("other", Noise, r#""simplex""#), setting("mask", Noise, r#""value""#)],
        &[],
    ),
    entry("blend_many", Link::BlendMany, &[WEIGHTED], &[]),
    entry("spline", Link::Spline, &[KNOTS], &[]),
    entry(
        "terrace",
        Link::Terrace,
        &[setting("levels", Levels, "5")],
        &[setting("inverted", Flag, "false")],
    ),
    entry("equalise", Link::Equalise, &[], &[]),
    entry("map", Link::Map, &[setting("f", Function, "")], &[]),
    entry("with_range", Link::WithRange, RANGE, &[]),
    entry("with_profile", Link::WithProfile, PROFILE, &[]),
    entry("assume_range", Link::AssumeRange, &[], &[]),
    entry(
        "cross_fade",
        Link::CrossFade,
        &[setting("axis", Count, "0"), setting("period", Number, "4")],
        FADING,
    ),
    entry("tile", Link::Tile, &[setting("periods", List, "[4, 4]")], &[]),
    entry("derivative", Link::Derivative, &[setting("axis", Count, "0")], &[]),
    entry("diagonal_derivative", Link::DiagonalDerivative, &[], &[]),
    entry("vector2", Link::Vector(VectorKind::Vector2), &[], &[]),
    entry("vector3", Link::Vector(VectorKind::Vector3), &[], &[]),
    entry("flow", Link::Vector(VectorKind::Flow), &[], &[setting("turns", Number, "2")]),
    entry("curl2", Link::Vector(VectorKind::Curl2), &[], &[]),
    entry("curl3", Link::Vector(VectorKind::Curl3), &[], &[]),
];
