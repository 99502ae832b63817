//! Data in any format that describes itself, read within limits.

use alloc::string::String;
use alloc::vec::Vec;
use core::cell::Cell;
use core::fmt;

use serde::de::{DeserializeSeed, Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserializer, Serialize, Serializer};

use crate::argument::Data;
use crate::comments::COMMENT;
use crate::cost::{MAX_DEPTH, MAX_SIZE};

/// Each link can open a list and a table.
const MOST_NESTING: u32 = 2 * MAX_DEPTH + 8;
/// A pair of numbers is three values, and a table has its keys too.
const MOST_VALUES: u64 = 2 * MAX_SIZE;
const LONGEST_TEXT: usize = 256;

pub(super) fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Data, D::Error> {
    Limited { is_comment: false, nesting: 0, values: &Cell::new(0) }.deserialize(deserializer)
}

#[derive(Clone, Copy)]
struct Limited<'a> {
    /// A comment may be as long as the file.
    is_comment: bool,
    nesting: u32,
    values: &'a Cell<u64>,
}

impl<'de> DeserializeSeed<'de> for Limited<'_> {
    type Value = Data;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Data, D::Error> {
        self.values.set(self.values.get() + 1);
        if self.values.get() > MOST_VALUES {
            return Err(Error::custom(format_args!(
                "the recipe is too large: the limit is {MOST_VALUES} values"
            )));
        }
        if self.nesting > MOST_NESTING {
            return Err(Error::custom(format_args!(
                "the recipe is too deep: the limit is a depth of {MAX_DEPTH} links"
            )));
        }
        deserializer.deserialize_any(Self { nesting: self.nesting + 1, ..self })
    }
}

impl<'de> Visitor<'de> for Limited<'_> {
    type Value = Data;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, a word, true or false, a list or a table")
    }

    fn visit_bool<E: Error>(self, flag: bool) -> Result<Data, E> {
        Ok(Data::Flag(flag))
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<Data, E> {
        Ok(Data::Whole(number.into()))
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<Data, E> {
        Ok(Data::Whole(number.into()))
    }

    fn visit_f64<E: Error>(self, number: f64) -> Result<Data, E> {
        Ok(Data::Number(number))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Data, E> {
        if text.len() > LONGEST_TEXT && !self.is_comment {
            return Err(Error::custom(format_args!(
                "a word has {} bytes, but the limit is {LONGEST_TEXT}",
                text.len()
            )));
        }
        Ok(Data::Text(text.into()))
    }

    /// RON reads a word without quotes as this.
    fn visit_unit<E: Error>(self) -> Result<Data, E> {
        Err(Error::custom("a value is null, or a word has no quotes; leave it out, or quote it"))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Data, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = access.next_element_seed(Self { is_comment: false, ..self })? {
            items.push(item);
        }
        Ok(Data::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Data, A::Error> {
        let mut entries: Vec<(String, Data)> = Vec::new();
        while let Some(key) = access.next_key_seed(Self { is_comment: false, ..self })? {
            let Data::Text(key) = key else {
                return Err(Error::custom(format_args!(
                    "a key must be a word, but is {}",
                    key.described()
                )));
            };
            let value = access.next_value_seed(Self { is_comment: key == COMMENT, ..self })?;
            entries.push((key, value));
        }
        Ok(Data::Table(entries))
    }
}

impl Serialize for Data {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Flag(flag) => serializer.serialize_bool(*flag),
            // Larger ones are written as text.
            Self::Whole(number) => serializer.serialize_i64(*number as i64),
            Self::Number(number) => serializer.serialize_f64(*number),
            Self::Text(text) => serializer.serialize_str(text),
            Self::List(items) => serializer.collect_seq(items),
            Self::Table(entries) => {
                serializer.collect_map(entries.iter().map(|(key, value)| (key, value)))
            }
            Self::Noise(recipe) => recipe.serialize(serializer),
        }
    }
}
