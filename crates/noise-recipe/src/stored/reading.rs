//! From a file's table to a recipe: its version, its sections and its parameters.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::VERSION;
use crate::argument::Data;
use crate::comments::{COMMENT, Comments};
use crate::error::refuse;
use crate::file::File;
use crate::output::MOST_OUTPUTS;
use crate::read::{Reader, check_keys, entry, number, whole};
use crate::recipe::Shared;
use crate::suggest::shown;
use crate::{Error, Parameter, Recipe};

const KEYS: [&str; 6] = ["version", "parts", "chain", "parameters", "outputs", COMMENT];
const MOST_PARTS: usize = 1024;
const MOST_PARAMETERS: usize = 256;

pub(super) fn read(file: &Data, mut comments: Comments) -> Result<Recipe, Error> {
    let Data::Table(entries) = file else {
        refuse!("a recipe must be a table with a version and a chain, but is {}", file.described());
    };
    let get = |key: &str| entry(entries, key);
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
    check_keys(entries, &KEYS)?;
    comments.add_from(entries, "")?;
    comments.pass("version", "");
    let mut section = |key: &str, most: usize| section(get(key), key, most, &mut comments);
    let declared = section("parameters", MOST_PARAMETERS)?;
    let (parts, outputs) = (section("parts", MOST_PARTS)?, section("outputs", MOST_OUTPUTS)?);
    match (get("version"), get("chain"), get("outputs")) {
        (_, Some(_), Some(_)) => {
            refuse!("give a chain or outputs, not both; the chain can be one more output")
        }
        (_, None, None)
            if let Some((key, _)) = [("parts", parts), ("parameters", declared)]
                .iter()
                .find(|it| entry(it.1, "chain").is_some()) =>
        {
            refuse!("the chain stands among the {key}; in TOML, put it above [{key}]")
        }
        (None, ..) | (_, None, None) => refuse!(
            "a recipe needs a version and a chain, as in {{\"version\": {VERSION}, \"chain\": [\"perlin\", \"fbm\"]}}"
        ),
        _ => {}
    }

    let declare = |(name, data): &(String, Data)| {
        let place = format!("parameters.{}", shown(name));
        parameter(name, data, &place, &mut comments).map_err(|error| error.at(&place))
    };
    let parameters = declared.iter().map(declare).collect::<Result<Vec<_>, _>>()?;
    let mut sorted = parameters.clone();
    sorted.sort_by(|a, b| a.name().cmp(b.name()));

    let is_version_1 = get("version").and_then(whole) == Some(1);
    let mut reader = Reader::of_file([parts, outputs], &sorted, comments, is_version_1);
    let mut file = File {
        parameters,
        parts: reader.all_parts()?,
        outputs: reader.all_outputs()?,
        ..File::default()
    };
    let chain = get("chain").map(|chain| reader.whole_chain(chain, "chain", &[])).transpose()?;
    file.chain_comment = reader.comments.take("chain");
    file.comment = reader.comments.take("");
    match chain {
        Some(chain) => Ok(Recipe(chain.0, Some(Shared::new(file)))),
        None => Recipe::of_file(file).map_err(|error| error.at("outputs")),
    }
}

/// The entries of a table of named things. A comment above it goes to the first.
fn section<'a>(
    table: Option<&'a Data>,
    key: &str,
    most: usize,
    comments: &mut Comments,
) -> Result<&'a [(String, Data)], Error> {
    let entries = match table {
        None => &[][..],
        Some(Data::Table(entries)) if entries.len() <= most => entries,
        Some(_) => refuse!("{key} must be a table of at most {most} names, each with its value"),
    };
    let names: Vec<&str> = entries.iter().map(|entry| &entry.0[..]).collect();
    check_keys(entries, &names).map_err(|error| error.at(key))?;
    if let Some(first) = names.first() {
        comments.pass(key, &format!("{key}.{}", shown(first)));
    }
    Ok(entries)
}

/// A number, or a table of a default and a range.
fn parameter(
    name: &str,
    data: &Data,
    place: &str,
    comments: &mut Comments,
) -> Result<Parameter, Error> {
    let (default, range) = match data {
        Data::Table(entries) => {
            check_keys(entries, &["default", "range", COMMENT])?;
            comments.add_from(entries, place)?;
            (entry(entries, "default"), entry(entries, "range"))
        }
        number => (Some(number), None),
    };
    let Some(default) = default.and_then(number) else {
        refuse!(
            "a parameter must be a number, or a table such as {{\"default\": 4, \"range\": [1, 8]}}"
        );
    };
    let range = match range {
        None => None,
        Some(Data::List(ends))
            if let [min, max] = &ends[..]
                && let (Some(min), Some(max)) = (number(min), number(max)) =>
        {
            Some([min, max])
        }
        Some(other) => {
            refuse!("a range must be two numbers, such as [1, 8], but is {}", other.described())
        }
    };
    let mut parameter = Parameter::new(name, default, range)?;
    parameter.comment = comments.take(place).into();
    Ok(parameter)
}
