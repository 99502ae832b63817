//! The stored format: a table of a version, parameters, parts, and a chain or outputs.

mod data;
#[cfg(feature = "json")]
mod json;
mod reading;
#[cfg(feature = "json")]
mod scan;
pub(crate) mod version_1;

use alloc::collections::BTreeSet;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use crate::argument::Data;
use crate::comments::{COMMENT, Comments};
use crate::parameter::{SIGIL, spelled};
use crate::parts::Parts;
use crate::read::{FIRST_UNSAFE, USE, whole};
use crate::recipe::Node;
use crate::settings::Held;
use crate::vocabulary::CONSTANT;
use crate::{Parameter, Recipe};

const VERSION: i128 = 2;

impl Serialize for Recipe {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.check_is_data().map_err(ser::Error::custom)?;
        write(self).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Recipe {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        reading::read(&data::read(deserializer)?, Comments::default()).map_err(de::Error::custom)
    }
}

fn write(recipe: &Recipe) -> Data {
    let parts = Parts::to_store(recipe);
    let is_output = |name: &str| recipe.outputs().iter().any(|output| output.name() == name);
    let chain = |chain, spelled_out: bool, comment: &str, axes: Option<&str>| {
        let axes = axes.map(|axes| ("axes".into(), Data::Text(axes.into())));
        let steps = ("chain".into(), Data::List(steps(&parts, chain, spelled_out)));
        table(comment, axes.into_iter().chain([steps]).collect())
    };
    let parameters = parts.1.list.iter().map(|it| (it.name().into(), parameter(it)));
    let named = parts.0.iter().filter(|(name, _)| !is_output(name));
    let named = named.map(|(name, part)| (name.clone(), chain(part, true, &part.0.heading, None)));
    let outputs = recipe.outputs().iter().map(|output| {
        let is_own = parts.index_of(&output.chain).is_some_and(|at| parts.0[at].0 == output.name());
        let heading = if is_own { &output.chain.0.heading[..] } else { "" };
        let comment = joined([heading, &output.comment]);
        (output.name().into(), chain(&output.chain, is_own, &comment, output.axes()))
    });

    let mut file = vec![("version".into(), Data::Whole(VERSION))];
    let sections: [(&str, Vec<_>); 3] = [
        ("parameters", parameters.collect()),
        ("parts", named.collect()),
        ("outputs", outputs.collect()),
    ];
    let sections = sections.into_iter().filter(|(_, entries)| !entries.is_empty());
    file.extend(sections.map(|(key, entries)| (key.into(), Data::Table(entries))));
    if recipe.outputs().is_empty() {
        let comment = recipe.1.as_ref().map_or("", |file| &file.chain_comment);
        file.push(("chain".into(), chain(recipe, false, comment, None)));
    }
    // A file that has become a step of another has nowhere else for the comment on its chain.
    let files = recipe.steps_and_parts().into_iter().enumerate().filter_map(|(index, step)| {
        step.1
            .as_ref()
            .map(|file| [&file.comment[..], if index == 0 { "" } else { &file.chain_comment }])
    });
    table(&joined(files.flatten()), file)
}

/// A table with its comment. With no comment and one entry, that value alone says as much.
fn table(comment: &str, mut entries: Vec<(String, Data)>) -> Data {
    if comment.is_empty() {
        return shortened(entries);
    }
    entries.insert(0, (COMMENT.into(), Data::Text(comment.into())));
    Data::Table(entries)
}

/// The short form of a step, a chain or a parameter.
fn shortened(mut entries: Vec<(String, Data)>) -> Data {
    match &entries[..] {
        [_] => entries.remove(0).1,
        [(_, Data::Text(name)), (_, value)]
            if name == CONSTANT.name
                && !matches!(value, Data::Text(word) if !word.starts_with(SIGIL)) =>
        {
            entries.remove(1).1
        }
        _ => Data::Table(entries),
    }
}

/// Each comment once.
fn joined<'a>(comments: impl IntoIterator<Item = &'a str>) -> String {
    let mut seen = BTreeSet::from([""]);
    comments.into_iter().filter(|comment| seen.insert(comment)).collect::<Vec<_>>().join("\n")
}

fn parameter(parameter: &Parameter) -> Data {
    let number = |value: f64| match whole(&Data::Number(value)) {
        Some(whole) if parameter.is_whole() && (whole as f64).to_bits() == value.to_bits() => {
            Data::Whole(whole)
        }
        _ => number(&value),
    };
    let range = parameter.range().map(|ends| ("range".into(), Data::List(ends.map(number).into())));
    let default = ("default".into(), number(parameter.value()));
    table(&parameter.comment, [default].into_iter().chain(range).collect())
}

fn number(&number: &f64) -> Data {
    if number.is_infinite() { Data::Text(number.to_string()) } else { Data::Number(number) }
}

fn steps<'a>(parts: &Parts<'a>, chain: &'a Recipe, spelled_out: bool) -> Vec<Data> {
    let (first, steps) = parts.steps(chain, spelled_out);
    let first = first.map(|index| Data::Text(parts.0[index].0.clone()));
    first.into_iter().chain(steps.into_iter().map(|node| step(parts, node))).collect()
}

fn step<'a>(parts: &Parts<'a>, node: &'a Node) -> Data {
    let name = (USE.into(), Data::Text(node.signature.name.into()));
    let entries =
        node.settings.iter().map(|(key, held)| (key.into(), value(parts, node, key, held)));
    table(&node.comment, [name].into_iter().chain(entries).collect())
}

fn value<'a>(parts: &Parts<'a>, node: &Node, key: &'static str, held: &'a Held) -> Data {
    let (of, next) = (node.signature, node.settings.parameters_in_turn(key));
    let named = || next().map(|used| Data::Text(spelled(parts.1.listed(used))));
    let number = |value: &f64| named().unwrap_or_else(|| number(value));
    let numbers = |list: &[f64]| Data::List(list.iter().map(number).collect());
    match held {
        Held::Number(value) => number(value),
        Held::Count(_) | Held::Seed(_) if let Some(name) = named() => name,
        &Held::Count(count) => Data::Whole(count.into()),
        &Held::Seed(seed) if seed < FIRST_UNSAFE => Data::Whole(seed.into()),
        Held::Seed(seed) => Data::Text(seed.to_string()),
        &Held::Flag(flag) => Data::Flag(flag),
        Held::List(list) => numbers(list),
        Held::Points(points) => Data::List(points.iter().map(|point| numbers(point)).collect()),
        Held::Pairs(pairs) => {
            let item = |item: &'a Held| match item {
                Held::Number(input) => number(input),
                noise => value(parts, node, key, noise),
            };
            Data::List(
                pairs.iter().map(|pair| Data::List(pair.iter().map(item).collect())).collect(),
            )
        }
        Held::Noise(noise) => match <[Data; 1]>::try_from(steps(parts, noise, false)) {
            Ok([only]) => only,
            Err(several) => Data::List(several),
        },
        &Held::Word(word) => Data::Text(of.word(key, word).into()),
        Held::Function(_) => Data::Text("a function".into()),
    }
}
