use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::identifier;
use crate::parts::Parts;
use crate::recipe::Node;
use crate::settings::Held;
use crate::{Output, Recipe};

impl Recipe {
    /// The expression that gives this chain in `ooc render`. It is one line, and has no double quote.
    ///
    /// Parameters are local variables. Several outputs are a table of chains, which does not hold their axes.
    ///
    /// ```
    /// let hills = noise_recipe::Recipe::new("perlin", [])?.then("fbm", [("octaves", 6.into())])?;
    /// assert_eq!(hills.to_lua(), "perlin:fbm{octaves=6}");
    /// # Ok::<(), noise_recipe::Error>(())
    /// ```
    pub fn to_lua(&self) -> String {
        let parts = Parts::of(self);
        let mut text = String::new();
        for (index, parameter) in parts.1.list.iter().enumerate() {
            text += &format!("local {} = {} ", variable(&parts, index), number(&parameter.value()));
        }
        for (index, (name, part)) in parts.0.iter().enumerate() {
            text += &format!("local {} = {} ", identifier(index, name), chain(&parts, part, true));
        }
        let keyword = if text.is_empty() { "" } else { "return " };
        let entry = |output: &Output| {
            format!("['{}']={}", output.name(), chain(&parts, &output.chain, false))
        };
        let whole = match self.outputs() {
            [] | [_] => chain(&parts, self, false),
            several => table(several.iter().map(entry)),
        };
        text + keyword + &whole
    }
}

/// The name of the parameter at a place in their list.
fn variable(parts: &Parts<'_>, index: usize) -> String {
    identifier(parts.0.len() + index, parts.1.list[index].name())
}

fn chain<'a>(parts: &Parts<'a>, recipe: &'a Recipe, spelled_out: bool) -> String {
    let (first, steps) = parts.steps(recipe, spelled_out);
    let first = first.map(|index| identifier(index, &parts.0[index].0));
    first
        .into_iter()
        .chain(steps.into_iter().map(|node| step(parts, node)))
        .collect::<Vec<_>>()
        .join(":")
}

fn step<'a>(parts: &Parts<'a>, Node { signature, settings, source, .. }: &'a Node) -> String {
    let (mut required, mut optional) = (Vec::new(), Vec::new());
    for (name, held) in settings.iter() {
        let next = settings.parameters_in_turn(name);
        let named = || next().map(|used| variable(parts, parts.1.index_of(used)));
        let number = |value: &f64| named().unwrap_or_else(|| number(value));
        let value = match held {
            Held::Count(_) | Held::Seed(_) if let Some(name) = named() => name,
            Held::Number(value) => number(value),
            Held::Count(count) => count.to_string(),
            Held::Seed(seed) if i64::try_from(*seed).is_ok() => seed.to_string(),
            Held::Seed(seed) => format!("{seed:#x}"),
            Held::Flag(flag) => flag.to_string(),
            Held::List(list) => table(list.iter().map(number)),
            Held::Points(points) => {
                table(points.iter().map(|point| table(point.iter().map(number))))
            }
            Held::Pairs(pairs) => {
                let item = |item: &'a Held| match item {
                    Held::Number(input) => number(input),
                    Held::Noise(noise) => chain(parts, noise, false),
                    _ => unreachable!("a pair holds numbers and noises"),
                };
                table(pairs.iter().map(|pair| table(pair.iter().map(item))))
            }
            Held::Noise(noise) => chain(parts, noise, false),
            Held::Function(_) => "function".into(),
            Held::Word(word) => format!("'{}'", signature.word(name, *word)),
        };
        if signature.is_required(name) {
            required.push(value)
        } else {
            optional.push(format!("{name}={value}"))
        }
    }
    let (name, options) =
        (signature.name, (!optional.is_empty()).then(|| table(optional.into_iter())));
    match options {
        None if required.is_empty() && source.is_none() => name.into(),
        Some(options) if required.is_empty() => format!("{name}{options}"),
        options => format!(
            "{name}({})",
            required.into_iter().chain(options).collect::<Vec<_>>().join(", ")
        ),
    }
}

fn number(value: &f64) -> String {
    format!("{value:?}").trim_end_matches(".0").replace("inf", "math.huge")
}

fn table(items: impl Iterator<Item = String>) -> String {
    format!("{{{}}}", items.collect::<Vec<_>>().join(", "))
}
