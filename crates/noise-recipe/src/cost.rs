//! What a recipe costs, known as it grows, so that no walk over a downloaded one can take long.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;

use fractal_combinators::MAX_OCTAVES;
use fractal_combinators::prelude::Metric;
use noise_math::array::from_fn;

use crate::error::refuse;
use crate::numbering::Numbering;
use crate::settings::{Held, Settings};
use crate::vocabulary::{Link, VectorKind, Word};
use crate::{Error, Recipe};

pub(crate) const MAX_DEPTH: u32 = 32;
/// The most evaluations of a basis for each sample. Equal steps that pointwise links join count once.
pub const MAX_TOTAL_OCTAVES: u64 = 1024;
/// The most steps and listed numbers, counting a part each time that it is used.
pub(crate) const MAX_SIZE: u64 = 1 << 18;
/// The most steps that are run for one value and its gradient.
const MAX_WORK: u64 = 1 << 16;
/// The most steps, summed over every `equalise`, that are run for each of the samples that it measures.
const MAX_MEASURED: u64 = 512;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cost {
    depth: u32,
    size: u64,
    /// With nothing shared.
    in_dimensions: [Work; 4],
    /// The octaves if as much were shared as could be.
    fewest_octaves: [f64; 4],
}

/// The numbers are floats, which cannot overflow.
#[derive(Clone, Copy, Debug, Default)]
struct Work {
    octaves: f64,
    /// The steps that are run for a value, and for a value with its gradient.
    value: f64,
    gradient: f64,
    measured: f64,
}

type Step<'a> = (Link, Option<&'a Recipe>, &'a Settings);

impl Cost {
    pub(crate) fn of(link: Link, source: Option<&Recipe>, settings: &Settings) -> Self {
        // Migration adds this link, and must take no recipe past a limit. It cannot be free twice in a row.
        if let Some(source) = source.filter(|it| link == Link::AssumeRange && it.0.may_lack_range) {
            return source.0.cost;
        }
        let inputs = || source.into_iter().chain(settings.noises()).map(|input| &input.0.cost);
        let listed = |(_, value): (&str, &Held)| match value {
            Held::List(numbers) => numbers.len() as u64,
            Held::Points(points) => 2 * points.len() as u64,
            _ => 0,
        };
        Self {
            depth: 1 + inputs().map(|cost| cost.depth).max().unwrap_or(0),
            size: inputs()
                .map(|cost| cost.size)
                .chain(settings.iter().map(listed))
                .fold(1, u64::saturating_add),
            in_dimensions: from_fn(|index| {
                Work::of((link, source, settings), index + 1, &mut Recipe::work)
            }),
            fewest_octaves: from_fn(|index| {
                if link.is_pointwise() {
                    return inputs().map(|cost| cost.fewest_octaves[index]).fold(0.0, f64::max);
                }
                let fewest = &mut |input: &Recipe, dimensions: usize| {
                    input.0.cost.fewest_octaves[dimensions - 1]
                };
                Work::octaves_of((link, source, settings), index + 1, fewest)
            }),
        }
    }
}

impl Work {
    /// The octaves of a step, given a way to count those of its noises.
    fn octaves_of(
        step: Step<'_>,
        dimensions: usize,
        count: &mut dyn FnMut(&Recipe, usize) -> f64,
    ) -> f64 {
        let within = &mut |input: &Recipe, dimensions: usize| Self {
            octaves: count(input, dimensions),
            ..Self::default()
        };
        Self::of(step, dimensions, within).octaves
    }

    fn of(
        (link, source, settings): Step<'_>,
        dimensions: usize,
        within: &mut dyn FnMut(&Recipe, usize) -> Self,
    ) -> Self {
        let Some(source) = source else {
            let steps = if link == Link::Worley { search_steps(settings, dimensions) } else { 1.0 };
            return Self { octaves: 1.0, value: steps, gradient: steps, measured: 0.0 };
        };
        let before = Self {
            octaves: within(source, dimensions.min(link.inner_dimensions(dimensions))).octaves,
            ..within(source, link.inner_dimensions(dimensions))
        };
        // A count beyond its own range is left for the link to refuse by name.
        let count = |name: &str, usual: u32, most: u32| {
            f64::from(
                settings
                    .count(name)
                    .or(Some(usual))
                    .filter(|n| (1..=most).contains(n))
                    .unwrap_or(1),
            )
        };
        let (axes, octaves) = (dimensions as f64, count("octaves", 4, MAX_OCTAVES));
        // Where the gradient of a link is not known, it is found from two more samples on each axis.
        let by_differences = |octaves: f64, value: f64| Self {
            octaves,
            value,
            gradient: value * (2.0 * axes + 1.0),
            ..before
        };
        let mut work = match link {
            Link::Fractal(_) => before.times(octaves),
            Link::CrossFade => before.times(2.0),
            // A single point takes each corner of its cell.
            Link::Interpolated => {
                let spacing = &settings.per_axis("spacing", 0.0)[..dimensions];
                before.times(f64::from(1 << spacing.iter().filter(|&&it| it != 0.0).count()))
            }
            Link::Gullies => {
                let is_planet = dimensions > 2 && settings.flag("planet") != Some(false);
                let (probes, own) =
                    (before.times(if is_planet { 7.0 } else { 5.0 }), count("octaves", 5, 12));
                Self {
                    octaves: probes.octaves + own,
                    value: probes.value + own,
                    gradient: probes.gradient + own * (2.0 * axes + 1.0),
                    ..probes
                }
            }
            Link::Eroded => {
                by_differences(before.octaves * octaves * 2.0, before.gradient * octaves)
            }
            Link::Derivative | Link::DiagonalDerivative => {
                by_differences(before.octaves * (1.0 + axes), before.gradient)
            }
            Link::Vector(VectorKind::Curl2) => {
                by_differences(before.octaves * (1.0 + axes), before.gradient)
            }
            Link::Vector(VectorKind::Curl3) => {
                by_differences(before.octaves * 3.0 * (1.0 + axes), before.gradient * 3.0)
            }
            Link::Vector(kind) => {
                let parts = before.times(if kind == VectorKind::Flow {
                    1.0
                } else {
                    kind.components() as f64
                });
                by_differences(parts.octaves, parts.value)
            }
            Link::Equalise => Self { measured: before.measured + before.value, ..before },
            // These sample their source once, if they have one.
            Link::Perlin
            | Link::Value
            | Link::Simplex
            | Link::SuperSimplex
            | Link::Worley
            | Link::Cosine
            | Link::Constant
            | Link::Coordinate
            | Link::Closure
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
            | Link::Terrace
            | Link::Map
            | Link::WithRange
            | Link::WithProfile
            | Link::AssumeRange
            | Link::Tile
            | Link::Component => before,
        };
        let uses = if link == Link::Warp { axes * count("levels", 1, 8) } else { 1.0 };
        for other in settings.noises().map(|other| within(other, dimensions).times(uses)) {
            work.octaves += other.octaves;
            work.value += other.value;
            work.gradient += other.gradient;
            work.measured += other.measured;
        }
        Self { value: work.value + 1.0, gradient: work.gradient + 1.0, ..work }
    }

    /// That of sampling it so often. It is built only once.
    fn times(self, count: f64) -> Self {
        Self {
            octaves: self.octaves * count,
            value: self.value * count,
            gradient: self.gradient * count,
            ..self
        }
    }
}

/// Roughly how many of any other step the dearest search of Worley noise is worth.
fn search_steps(settings: &Settings, dimensions: usize) -> f64 {
    let takes_powers = settings.get("exponent").is_some()
        || matches!(settings.word("metric"), Some(Word::Metric(Metric::Minkowski(_))));
    [1.0, 1.0, 2.0, 12.0][dimensions - 1] * if takes_powers { 4.0 } else { 1.0 }
}

/// Counts the octaves that are really computed, as `build/shared.rs` shares them.
#[derive(Default)]
struct SharedOctaves {
    numbering: Numbering,
    known: BTreeMap<[usize; 2], f64>,
}

impl SharedOctaves {
    fn of(&mut self, recipe: &Recipe, dimensions: usize) -> f64 {
        let key = [self.numbering.of(recipe), dimensions];
        if let Some(&octaves) = self.known.get(&key) {
            return octaves;
        }
        let (mut octaves, mut seen, mut waiting) = (0.0, BTreeSet::new(), vec![recipe]);
        while let Some(next) = waiting.pop() {
            let (node, is_new) = (next.node(), seen.insert(self.numbering.of(next)));
            let link = node.signature.link;
            if is_new && (link.is_pointwise() || link.keeps_values()) {
                waiting.extend(node.inputs());
            } else if is_new {
                let step = (link, node.source.as_ref(), &node.settings);
                octaves += Work::octaves_of(step, dimensions, &mut |input, dimensions| {
                    self.of(input, dimensions)
                });
            }
        }
        *self.known.entry(key).or_insert(octaves)
    }
}

fn check_octaves(octaves: f64) -> Result<(), Error> {
    if octaves > MAX_TOTAL_OCTAVES as f64 {
        refuse!(
            "the chain takes {octaves} octaves for each sample, but the limit is {MAX_TOTAL_OCTAVES}; \
             nested fractals multiply their octaves"
        );
    }
    Ok(())
}

impl Recipe {
    fn work(&self, dimensions: usize) -> Work {
        self.0.cost.in_dimensions[dimensions - 1]
    }

    /// Checks the limits that every chain has as it grows.
    #[doc(hidden)]
    pub fn check_growth(&self, dimensions: usize) -> Result<(), Error> {
        if self.0.cost.depth > MAX_DEPTH {
            refuse!("the chain is too deep: the limit is a depth of {MAX_DEPTH} links");
        }
        check_octaves(self.0.cost.fewest_octaves[dimensions - 1])?;
        let octaves = self.work(dimensions).octaves;
        if octaves > MAX_WORK as f64 {
            refuse!(
                "the chain names {octaves} octaves, counting each use of a part, but the limit is {MAX_WORK}"
            );
        }
        Ok(())
    }

    /// Checks those, and the octaves that are really computed, which takes a walk over the whole.
    #[doc(hidden)]
    pub fn check_octaves(&self, dimensions: usize) -> Result<(), Error> {
        self.check_growth(dimensions)?;
        check_octaves(self.work(dimensions).octaves)
            .or_else(|_| check_octaves(SharedOctaves::default().of(self, dimensions)))
    }

    /// Checks every limit.
    #[doc(hidden)]
    pub fn check_cost(&self, dimensions: usize) -> Result<(), Error> {
        self.check_choice(dimensions)?;
        self.check_step(dimensions)?;
        self.check_octaves(dimensions)
    }

    /// Checks the limits on growth, and the further ones of a recipe that may have come from anywhere.
    pub(crate) fn check_step(&self, dimensions: usize) -> Result<(), Error> {
        self.check_growth(dimensions)?;
        check_sum(&mut core::iter::once(self), dimensions)
    }
}

/// Checks the further limits on chains that are taken together, as the outputs of a recipe are.
pub(crate) fn check_sum(
    chains: &mut dyn Iterator<Item = &Recipe>,
    dimensions: usize,
) -> Result<(), Error> {
    let (mut size, mut gradient, mut measured, mut count) = (0_u64, 0.0, 0.0, 0);
    for chain in chains {
        let work = chain.work(dimensions);
        size = size.saturating_add(chain.0.cost.size);
        (gradient, measured, count) =
            (gradient + work.gradient, measured + work.measured, count + 1);
    }
    let whole = if count == 1 { "the chain" } else { "the recipe" };
    if size > MAX_SIZE {
        refuse!("{whole} has {size} steps and listed numbers, but the limit is {MAX_SIZE}");
    }
    if gradient > MAX_WORK as f64 {
        refuse!(
            "{whole} runs {gradient} steps for a sample and its gradient, but the limit is {MAX_WORK}; \
             slopes of slopes multiply their steps"
        );
    }
    if measured > MAX_MEASURED as f64 {
        refuse!("equalise would measure {measured} steps in all, but the limit is {MAX_MEASURED}");
    }
    Ok(())
}
