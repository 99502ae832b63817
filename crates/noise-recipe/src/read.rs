//! From names and data to a recipe, with the place of each mistake.

mod named;
mod numbers;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use self::numbers::Numbers;
use crate::argument::Data;
use crate::comments::{COMMENT, Comments};
use crate::cost::MAX_DEPTH;
use crate::error::refuse;
use crate::parameter::{SIGIL, spelled};
use crate::presets::{self, PRESETS};
use crate::recipe::Shared;
use crate::settings::{Held, RIVALS, Settings};
#[cfg(feature = "serde")]
use crate::stored::version_1;
use crate::suggest::{choose, shown, unknown};
use crate::vocabulary::{
    BASES, COMPONENT, CONSTANT, Kind, LINKS, Link, MAKERS, Setting, Signature,
};
use crate::{Error, Parameter, Recipe};

/// The key that says what a step is.
pub(crate) const USE: &str = "use";
/// JavaScript rounds whole numbers from here up.
pub(crate) const FIRST_UNSAFE: u64 = 1 << 53;

#[derive(Default)]
pub(crate) struct Reader<'a> {
    parts: &'a [(String, Data)],
    outputs: &'a [(String, Data)],
    /// Sorted by name.
    parameters: &'a [Parameter],
    pub(crate) comments: Comments,
    /// The kind and name of each part or output that has been begun, and its recipe once it is finished.
    met: Vec<((&'a str, &'a str), Option<Recipe>)>,
    /// How many chains are open.
    nesting: u32,
    is_stored: bool,
    #[cfg(feature = "serde")]
    is_version_1: bool,
}

fn beginnings() -> impl Iterator<Item = &'static Signature> {
    BASES.iter().chain(MAKERS).filter(|signature| signature.is_data())
}

fn followers() -> impl Iterator<Item = &'static Signature> {
    LINKS.iter().chain([&COMPONENT]).filter(|signature| signature.is_data())
}

pub(crate) fn check_name(name: &str) -> Result<(), Error> {
    if !(1..=64).contains(&name.len()) {
        refuse!("a part's name must have 1 to 64 bytes, but has {}", name.len());
    }
    check_is_free("a part", name)
}

pub(crate) fn check_is_free(kind: &str, name: &str) -> Result<(), Error> {
    if beginnings().chain(followers()).any(|it| it.name == name)
        || PRESETS.iter().any(|it| it.0 == name)
    {
        refuse!("{kind} cannot be named `{name}`, which is a basis, a preset or a link");
    }
    Ok(())
}

/// Such a name serves in code, and on a command line is not taken for that of a file.
pub(crate) fn check_identifier(kind: &str, name: &str) -> Result<(), Error> {
    let is_word =
        |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_alphanumeric());
    if name.len() > 64 || !name.starts_with(char::is_alphabetic) || !name.split('_').all(is_word) {
        refuse!(
            "{kind} cannot be named `{}`: begin with a letter, and use up to 64 ASCII letters and digits, \
             with single underscores between them",
            shown(name)
        );
    }
    Ok(())
}

pub(crate) fn entry<'a>(entries: &'a [(String, Data)], key: &str) -> Option<&'a Data> {
    entries.iter().find(|entry| entry.0 == key).map(|entry| &entry.1)
}

/// Refuses a key that is unknown, or is given twice.
pub(crate) fn check_keys(entries: &[(String, Data)], known: &[&str]) -> Result<(), Error> {
    for (index, (key, _)) in entries.iter().enumerate() {
        if !known.contains(&&key[..]) {
            refuse!("{}", unknown("key", key, known));
        }
        if entry(&entries[..index], key).is_some() {
            refuse!("`{}` is given twice", shown(key));
        }
    }
    Ok(())
}

impl Reader<'_> {
    /// A list of steps, one step, or a number.
    fn chain(&mut self, data: &Data, place: &str) -> Result<Recipe, Error> {
        self.nesting += 1;
        let chain = match data {
            _ if self.nesting > 2 * MAX_DEPTH => {
                Err(Error::new("the chains are nested too deeply"))
            }
            Data::List(steps) => {
                let next = |source, (index, step)| {
                    self.any_step(source, step, &format!("{place}[{index}]")).map(Some)
                };
                let last = steps.iter().enumerate().try_fold(None, next)?;
                last.ok_or_else(|| Error::new("a chain needs a basis, such as \"perlin\""))
            }
            step => self.any_step(None, step, place),
        };
        self.nesting -= 1;
        chain.map_err(|error| error.at(place))
    }

    fn any_step(
        &mut self,
        source: Option<Recipe>,
        data: &Data,
        place: &str,
    ) -> Result<Recipe, Error> {
        match (data, &source) {
            (Data::Noise(recipe), None) => recipe.as_chain(),
            (Data::Whole(_) | Data::Number(_), None) => {
                self.step(None, CONSTANT.name, &[("value".into(), data.clone())], place)
            }
            (Data::Text(name), _) => self.step(source, name, &[], place),
            (Data::Table(entries), _) => match entries.iter().find(|entry| entry.0 == USE) {
                Some((_, Data::Text(name))) => self.step(source, name, entries, place),
                _ => {
                    Err(Error::new("a step needs a name, as in {\"use\": \"fbm\", \"octaves\": 6}"))
                }
            },
            _ => Err(Error::new(format_args!(
                "a step must be a name or a table, but is {}",
                data.described()
            ))),
        }
        .map_err(|error| error.at(place))
    }

    pub(crate) fn step(
        &mut self,
        source: Option<Recipe>,
        name: &str,
        entries: &[(String, Data)],
        place: &str,
    ) -> Result<Recipe, Error> {
        if self.is_stored {
            self.comments.add_from(entries, place)?;
        }
        let is_setting = |key: &str| !(self.is_stored && [USE, COMMENT].contains(&key));
        let entries: Vec<_> = entries.iter().filter(|entry| is_setting(&entry.0)).collect();
        let (signature, source, mut settings) = if source.is_some() {
            (follower(source.as_ref(), name)?, source, Settings::default())
        } else if let Some((named, is_output)) = self.find_named(name) {
            if let Some((setting, _)) = entries.first() {
                refuse!(
                    "the part `{}` takes no settings, but is given `{}`",
                    shown(name),
                    shown(setting)
                );
            }
            return self.named(named, is_output);
        } else if self.is_stored && name.starts_with(SIGIL) && entries.is_empty() {
            let constant =
                self.step(None, CONSTANT.name, &[("value".into(), Data::Text(name.into()))], place);
            return constant.map_err(Error::unplaced);
        } else if let Some(preset) = PRESETS.iter().find(|preset| preset.0 == name) {
            let Recipe(node, _) = presets::build(preset)?;
            (node.signature, node.source.clone(), node.settings.clone())
        } else {
            (self.beginning(name)?, None, Settings::default())
        };
        check_names(signature, &entries)?;
        for setting in signature.settings() {
            if let Some((_, data)) = entries.iter().find(|entry| entry.0 == setting.name) {
                let place = if self.is_stored {
                    format!("{place}.{}", setting.name)
                } else {
                    String::new()
                };
                let numbers = Numbers::new(self.parameters);
                let value = self.value(setting, data, &place, &numbers);
                settings.set(
                    signature,
                    setting.name,
                    value.map_err(|error| numbers.explain(error).at(&place))?,
                );
                numbers.bind(&mut settings, setting.name);
            }
        }
        #[cfg(feature = "serde")]
        let source = if self.is_version_1 {
            version_1::migrate(signature, source, &mut settings)
        } else {
            source
        };
        let mut recipe = Recipe::placed(signature, source, settings, place);
        Shared::make_mut(&mut recipe.0).comment = self.comments.take(place);
        recipe.check_step(1).map(|()| recipe)
    }

    fn beginning(&self, name: &str) -> Result<&'static Signature, Error> {
        refuse_closure(name)?;
        if name.parse::<f64>().is_ok_and(f64::is_finite) {
            refuse!("write the number {} without quotes", shown(name));
        }
        if followers().any(|link| link.name == name) {
            refuse!("`{name}` is a link, and must follow a basis such as `perlin`");
        }
        beginnings().find(|basis| basis.name == name).ok_or_else(|| {
            let bases =
                beginnings().map(|basis| basis.name).chain(PRESETS.iter().map(|preset| preset.0));
            let parameters: Vec<String> = self.parameters.iter().map(spelled).collect();
            let named = self.parts.iter().chain(self.outputs).map(|named| &named.0);
            let valid: Vec<&str> = named
                .chain(&parameters)
                .map(String::as_str)
                .chain(bases.map(|name| name as &str))
                .collect();
            Error::new(unknown(
                if self.parts.is_empty() { "basis" } else { "basis or part" },
                name,
                &valid,
            ))
        })
    }

    fn value(
        &mut self,
        &Setting { name, kind, example }: &Setting,
        data: &Data,
        place: &str,
        numbers: &Numbers<'_>,
    ) -> Result<Held, Error> {
        let number = |data: &Data| number(&numbers.next(data));
        let seed = |data: &Data| seed(&numbers.next(data));
        let expected = |what: &str| {
            Error::new(format_args!(
                "{name} must be {what}, such as {example}, but is {}",
                data.described()
            ))
        };
        let count = || {
            whole(&numbers.next(data))
                .and_then(|count| count.try_into().ok())
                .ok_or_else(|| expected("a whole number from 0 up"))
        };
        Ok(match (kind, data) {
            (Kind::Number, _) => Held::Number(number(data).ok_or_else(|| expected("a number"))?),
            (Kind::Seed, Data::Whole(seed))
                if self.is_stored && seed.unsigned_abs() >= FIRST_UNSAFE.into() =>
            {
                refuse!(
                    "write this {name} in quotes, as \"{seed}\", since some readers round so large a number"
                )
            }
            (Kind::Seed, _) => {
                Held::Seed(seed(data).ok_or_else(|| expected("a whole number of 64 bits"))?)
            }
            (Kind::Flag, Data::Flag(flag)) => Held::Flag(*flag),
            (Kind::Flag, _) => refuse!("{name} must be true or false, but is {}", data.described()),
            (Kind::List, _) => Held::List(
                list(data, number)
                    .filter(|list| (1..=4).contains(&list.len()))
                    .ok_or_else(|| expected("a list of 1 to 4 numbers"))?,
            ),
            (Kind::Points, _) => Held::Points(
                list(data, |point| list(point, number)?.try_into().ok())
                    .ok_or_else(|| expected("a list of pairs"))?,
            ),
            (Kind::Pairs([first, second]), Data::List(pairs)) => {
                let pair = |(index, pair): (usize, &Data)| {
                    let at = |rest: &str| {
                        if place.is_empty() {
                            String::new()
                        } else {
                            format!("{place}[{index}]{rest}")
                        }
                    };
                    let mut item = |setting, data, place: String| {
                        self.value(setting, data, &place, numbers)
                            .map_err(|error| numbers.explain(error).at(&place))
                    };
                    match pair {
                        Data::List(items) if let [a, b] = &items[..] => {
                            Ok([item(first, a, at("[0]"))?, item(second, b, at("[1]"))?])
                        }
                        _ => Err(Error::new(format_args!(
                            "each of the {name} must be a pair, [{}, {}], but one is {}",
                            first.name,
                            second.name,
                            pair.described()
                        ))
                        .at(&at(""))),
                    }
                };
                Held::Pairs(pairs.iter().enumerate().map(pair).collect::<Result<_, _>>()?)
            }
            (Kind::Pairs(_), _) => return Err(expected("a list of pairs")),
            (Kind::Levels, Data::List(_)) => Held::List(
                list(data, number)
                    .filter(|list| list.len() > 1)
                    .ok_or_else(|| expected("several numbers or a count"))?,
            ),
            (Kind::Count | Kind::Levels, _) => Held::Count(count()?),
            (Kind::Noise | Kind::Cells, _) => {
                let noise = self.chain(data, place)?;
                if noise.components() > 1 {
                    refuse!("{name} must have one value, but is a vector; take a component of it");
                }
                if matches!(kind, Kind::Cells) && noise.0.signature.link != Link::Worley {
                    refuse!("{name} must be worley noise alone; put a scale after per_cell");
                }
                Held::Noise(noise)
            }
            (Kind::Word(words), Data::Text(word)) => {
                Held::Word(choose(name, word, words).map_err(Error::new)?)
            }
            (Kind::Word(_) | Kind::Function, _) => return Err(expected("a word")),
        })
    }
}

fn refuse_closure(name: &str) -> Result<(), Error> {
    if LINKS.iter().chain(MAKERS).any(|step| step.name == name && !step.is_data()) {
        refuse!("`{name}` holds a function, which a recipe cannot");
    }
    Ok(())
}

fn follower(source: Option<&Recipe>, name: &str) -> Result<&'static Signature, Error> {
    refuse_closure(name)?;
    let is_vector = source.is_some_and(|source| source.components() > 1);
    match followers().find(|link| link.name == name) {
        Some(link) if (link.link == Link::Component) == is_vector => Ok(link),
        Some(_) if is_vector => refuse!("`{name}` cannot follow a vector; take a component first"),
        Some(_) => refuse!("`{name}` must follow a vector, such as curl2"),
        None if beginnings().any(|basis| basis.name == name) => {
            refuse!("`{name}` can only begin a chain; join it by a link such as add")
        }
        None => Err(Error::new(unknown(
            "link",
            name,
            &followers().map(|link| link.name).collect::<Vec<_>>(),
        ))),
    }
}

fn check_names(of: &Signature, entries: &[&(String, Data)]) -> Result<(), Error> {
    let is_given = |name: &str| entries.iter().any(|entry| entry.0 == name);
    for (index, (name, _)) in entries.iter().enumerate() {
        if of.setting(name).is_none() {
            let valid: Vec<&str> = of.settings().map(|setting| setting.name).collect();
            refuse!("{}: {}", of.name, unknown("setting", name, &valid));
        }
        if entries[..index].iter().any(|earlier| earlier.0 == *name) {
            refuse!("{}: {name} is given twice", of.name);
        }
    }
    if let Some([a, b]) = RIVALS.iter().find(|pair| pair.iter().all(|name| is_given(name))) {
        refuse!("{}: give {a} or {b}, not both", of.name);
    }
    match of.required.iter().find(|setting| !is_given(setting.name)) {
        Some(Setting { name, example, .. }) => {
            refuse!("{}: {name} is missing; it could be {example}", of.name)
        }
        None => Ok(()),
    }
}

/// JSON has no infinities, so they are words.
pub(crate) fn number(data: &Data) -> Option<f64> {
    match data {
        Data::Whole(number) => Some(*number as f64),
        Data::Number(number) => Some(*number).filter(|number| !number.is_nan()),
        Data::Text(word) if word == "inf" || word == "-inf" => word.parse().ok(),
        _ => None,
    }
}

/// A number that is exactly whole, however it is written.
pub(crate) fn whole(data: &Data) -> Option<i128> {
    match *data {
        Data::Whole(number) => Some(number),
        Data::Number(number)
            if number.abs() < FIRST_UNSAFE as f64 && number as i64 as f64 == number =>
        {
            Some(number as i128)
        }
        _ => None,
    }
}

/// A negative one counts back from 2⁶⁴.
pub(crate) fn seed(data: &Data) -> Option<u64> {
    let seed = if let Data::Text(digits) = data { digits.parse().ok()? } else { whole(data)? };
    u64::try_from(seed).or(i64::try_from(seed).map(i64::cast_unsigned)).ok()
}

fn list<V>(data: &Data, item: impl Fn(&Data) -> Option<V>) -> Option<Vec<V>> {
    if let Data::List(items) = data { items.iter().map(item).collect() } else { None }
}
