//! An operator's options from a Lua table. The names and words come from `ooc-ops`, through serde.

use std::fmt;

use mlua::Value;
use ooc_ops::{
    Fbm, HybridFbm, Multifractal, Options, OrnsteinUhlenbeck, RandomField, RandomFourier,
    RidgedNoise, SpectralShells, StochasticNoise, Turbulence, WhiteNoise, WorleyNoise, ZeroField,
};
use serde::de::value::MapDeserializer;
use serde::de::{DeserializeOwned, Deserializer, IntoDeserializer, Visitor};

use super::read::{self, refusal};
use crate::{lua, suggest};

type Entries = [(String, Value)];

/// An operator's name, and the way to read its options.
pub(crate) type Kind = (&'static str, fn(&Entries) -> Result<Options, Fault>);

/// What an operator allows for the option of this name, if it refuses the value given.
pub(crate) type RangeRefused = fn(Options, &str) -> Option<&'static str>;

/// The operators that have a call of their own, `add_NAME_operator`.
pub(crate) const CALLED: [Kind; 3] = [
    ("zero_field", parse::<ZeroField>),
    ("stochastic_noise", parse::<StochasticNoise>),
    ("ornstein_uhlenbeck", parse::<OrnsteinUhlenbeck>),
];

const STIMULI: [Kind; 10] = [
    ("stimulus_white_noise", parse::<WhiteNoise>),
    ("stimulus_random_fourier", parse::<RandomFourier>),
    ("stimulus_spectral_shells", parse::<SpectralShells>),
    ("stimulus_fbm", parse::<Fbm>),
    ("stimulus_turbulence", parse::<Turbulence>),
    ("stimulus_multifractal", parse::<Multifractal>),
    ("stimulus_hybrid_fbm", parse::<HybridFbm>),
    ("stimulus_ridged_noise", parse::<RidgedNoise>),
    ("stimulus_worley_noise", parse::<WorleyNoise>),
    ("stimulus_random_field", parse::<RandomField>),
];

pub(crate) fn of_kind(
    kind: Kind,
    table: &Value,
    range_refused: RangeRefused,
) -> mlua::Result<Options> {
    from_entries(kind, read::entries(table)?, range_refused)
}

/// The options of the stimulus that the table's `type` names.
pub(crate) fn of_stimulus(table: &Value, range_refused: RangeRefused) -> mlua::Result<Options> {
    let (mut entries, names) = (read::entries(table)?, STIMULI.map(|(name, _)| name));
    let Some(index) = entries.iter().position(|(name, _)| name == "type") else {
        let misspelt = entries.iter().find(|(name, _)| suggest::nearest(name, &["type"]).is_some());
        return Err(refusal(match misspelt {
            Some((name, _)) => suggest::unknown("option", name, &["type"]),
            None => format!("a stimulus needs `type`, one of: {}", names.join(", ")),
        }));
    };
    let word = read::text("type", &entries.remove(index).1)?;
    let Some(&kind) = STIMULI.iter().find(|(name, _)| name.eq_ignore_ascii_case(&word)) else {
        // Every name is near every other until the prefix is set aside.
        let ends = names.map(|name| name.trim_start_matches("stimulus_"));
        let hint =
            match suggest::nearest(word.to_lowercase().trim_start_matches("stimulus_"), &ends) {
                Some(end) => format!("did you mean `stimulus_{end}`?"),
                None => format!("ooc has only the noise stimuli: {}", names.join(", ")),
            };
        return Err(refusal(format!(
            "unknown stimulus type `{:.64}`; {hint}",
            word.escape_debug().to_string()
        )));
    };
    from_entries(kind, entries, range_refused)
}

fn from_entries(
    (operator, parse): Kind,
    mut entries: Vec<(String, Value)>,
    range_refused: RangeRefused,
) -> mlua::Result<Options> {
    let message = match parse(&entries) {
        Ok(options) => return Ok(options),
        Err(Fault::Message(message)) => message,
        Err(Fault::Count(name, value)) => {
            // No count may be 0, so the operator's refusal of that gives the range.
            entries.retain(|(other, _)| *other != name);
            entries.push((name.clone(), Value::Integer(0)));
            let range = parse(&entries).ok().and_then(|options| range_refused(options, &name));
            read::mismatch(
                name,
                &value,
                &format!("a whole number {}", range.unwrap_or("from 1 up")),
            )
        }
    };
    Err(refusal(format!("{operator}: {message}")))
}

fn parse<Typed: DeserializeOwned + Into<Options>>(entries: &Entries) -> Result<Options, Fault> {
    Typed::deserialize(as_map(entries)).map(Into::into)
}

/// Apart from [`parse`], so that it is one type for every operator.
fn as_map(entries: &Entries) -> impl Deserializer<'_, Error = Fault> {
    MapDeserializer::new(entries.iter().map(|(name, value)| (name.as_str(), Entry { name, value })))
}

#[derive(Debug)]
pub(crate) enum Fault {
    Message(String),
    /// An option, and its value that is no count.
    Count(String, Value),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Message(message) => f.write_str(message),
            Self::Count(name, value) => f.write_str(&read::mismatch(name, value, "a count")),
        }
    }
}

impl std::error::Error for Fault {}

impl serde::de::Error for Fault {
    fn custom<Message: fmt::Display>(message: Message) -> Self {
        Self::Message(message.to_string())
    }

    fn unknown_field(name: &str, valid: &'static [&'static str]) -> Self {
        Self::Message(suggest::unknown("option", name, valid))
    }

    fn missing_field(name: &'static str) -> Self {
        Self::Message(format!("the option `{name}` is required"))
    }
}

#[derive(Clone, Copy)]
struct Entry<'a> {
    name: &'a str,
    value: &'a Value,
}

impl Entry<'_> {
    fn wanted(self, wanted: &str) -> Fault {
        Fault::Message(read::mismatch(self.name, self.value, wanted))
    }
}

impl IntoDeserializer<'_, Fault> for Entry<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> Deserializer<'de> for Entry<'_> {
    type Error = Fault;

    /// An option of no other type is a number.
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_f64(lua::number(self.value).ok_or_else(|| self.wanted("a number"))?)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_bool(self.value.as_boolean().ok_or_else(|| self.wanted("true or false"))?)
    }

    fn deserialize_u32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let count = read::as_whole(self.value).and_then(|count| count.try_into().ok());
        visitor.visit_u32(count.ok_or_else(|| Fault::Count(self.name.into(), self.value.clone()))?)
    }

    fn deserialize_u64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_u64(read::as_whole(self.value).ok_or_else(|| self.wanted(read::ANY_WHOLE))?)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_some(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        words: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let given = self.value.as_string().map(|given| given.to_string_lossy());
        let given = given.ok_or_else(|| self.wanted(&format!("one of: {}", words.join(", "))))?;
        let table: Vec<_> = words.iter().map(|&word| (word, word)).collect();
        let word = suggest::choose(self.name, &given, &table).map_err(Fault::Message)?;
        visitor.visit_enum(word.into_deserializer())
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 i128 u8 u16 u128 f32 f64 char str string bytes byte_buf unit unit_struct
        newtype_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}
