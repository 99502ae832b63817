//! The stored format: a table of a version, parts and a chain.

mod data;
#[cfg(feature = "json")]
mod json;
pub(crate) mod version_1;

use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use crate::argument::Data;
use crate::error::refuse;
use crate::parts::Parts;
use crate::read::{FIRST_UNSAFE, Reader, USE, whole};
use crate::recipe::Node;
use crate::settings::Held;
use crate::suggest::{shown, unknown};
use crate::vocabulary::{Link, Signature};
use crate::{Error, Recipe};

const VERSION: i128 = 2;
const KEYS: [&str; 3] = ["version", "parts", "chain"];
const MOST_PARTS: usize = 1024;

impl Serialize for Recipe {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.check_is_data().map_err(ser::Error::custom)?;
        write(self).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Recipe {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read(&data::read(deserializer)?).map_err(de::Error::custom)
    }
}

fn read(file: &Data) -> Result<Recipe, Error> {
    let Data::Table(entries) = file else {
        refuse!("a recipe must be a table with a version and a chain, but is {}", file.described());
    };
    let get = |key: &str| entries.iter().find(|entry| entry.0 == key).map(|entry| &entry.1);
    if let Some(Data::Text(version)) = get("version") {
        refuse!("the version must be a number without quotes, but is \"{}\"", shown(version));
    }
    // A later version may have other keys, so this comes first.
    if let Some(version) =
        get("version").filter(|version| !matches!(whole(version), Some(1..=VERSION)))
    {
        refuse!(
            "the recipe has version {}, but this program reads versions 1 to {VERSION}",
            version.described()
        );
    }
    if let Some((key, _)) = entries.iter().find(|entry| !KEYS.contains(&&entry.0[..])) {
        refuse!("{}", unknown("key", key, &KEYS));
    }
    check_distinct(entries)?;
    if let (None, Some(Data::Table(parts))) = (get("chain"), get("parts"))
        && parts.iter().any(|part| part.0 == "chain")
    {
        refuse!("the chain stands among the parts; in TOML, put it above [parts]");
    }
    let (Some(version), Some(chain)) = (get("version"), get("chain")) else {
        refuse!(
            "a recipe needs a version and a chain, as in {{\"version\": {VERSION}, \"chain\": [\"perlin\", \"fbm\"]}}"
        );
    };
    let parts = match get("parts") {
        None => &[][..],
        Some(Data::Table(parts)) if parts.len() <= MOST_PARTS => parts,
        Some(_) => refuse!("parts must be a table of at most {MOST_PARTS} named chains"),
    };
    check_distinct(parts).map_err(|error| error.at("parts"))?;
    Reader::read(parts, chain, whole(version) == Some(1))
}

fn check_distinct(entries: &[(String, Data)]) -> Result<(), Error> {
    for (index, (key, _)) in entries.iter().enumerate() {
        if entries[..index].iter().any(|earlier| earlier.0 == *key) {
            refuse!("`{}` is given twice", shown(key));
        }
    }
    Ok(())
}

fn write(recipe: &Recipe) -> Data {
    let parts = Parts::to_store(recipe);
    let mut file = vec![("version".into(), Data::Whole(VERSION))];
    if !parts.0.is_empty() {
        let named = parts
            .0
            .iter()
            .map(|(name, part)| (name.clone(), Data::List(steps(&parts, part, true))));
        file.push(("parts".into(), Data::Table(named.collect())));
    }
    file.push(("chain".into(), Data::List(steps(&parts, recipe, false))));
    Data::Table(file)
}

fn steps<'a>(parts: &Parts<'a>, chain: &'a Recipe, spelled_out: bool) -> Vec<Data> {
    let (first, steps) = parts.steps(chain, spelled_out);
    let first = first.map(|index| Data::Text(parts.0[index].0.clone()));
    first.into_iter().chain(steps.into_iter().map(|node| step(parts, node))).collect()
}

fn step<'a>(parts: &Parts<'a>, Node { signature, settings, .. }: &'a Node) -> Data {
    let name = Data::Text(signature.name.into());
    let entries =
        settings.iter().map(|(key, held)| (key.into(), value(parts, signature, key, held)));
    match (signature.link, &mut entries.collect::<Vec<(String, Data)>>()[..]) {
        (_, []) => name,
        (Link::Constant, [(_, number @ Data::Number(_))]) => number.clone(),
        (_, entries) => Data::Table([&[(USE.into(), name)], &*entries].concat()),
    }
}

fn value<'a>(parts: &Parts<'a>, of: &Signature, key: &str, held: &'a Held) -> Data {
    let number = |&number: &f64| {
        if number.is_infinite() { Data::Text(number.to_string()) } else { Data::Number(number) }
    };
    let numbers = |list: &[f64]| Data::List(list.iter().map(number).collect());
    match held {
        Held::Number(value) => number(value),
        &Held::Count(count) => Data::Whole(count.into()),
        &Held::Seed(seed) if seed < FIRST_UNSAFE => Data::Whole(seed.into()),
        Held::Seed(seed) => Data::Text(seed.to_string()),
        &Held::Flag(flag) => Data::Flag(flag),
        Held::List(list) => numbers(list),
        Held::Points(points) => Data::List(points.iter().map(|point| numbers(point)).collect()),
        Held::Noise(noise) => match <[Data; 1]>::try_from(steps(parts, noise, false)) {
            Ok([only]) => only,
            Err(several) => Data::List(several),
        },
        &Held::Word(word) => Data::Text(of.word(key, word).into()),
        Held::Function(_) => Data::Text("a function".into()),
    }
}
