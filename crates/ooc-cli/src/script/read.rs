//! Arguments from Lua, with errors that say what was given and what was wanted.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use mlua::{Error, Function, Lua, Result, Table, Value};

use crate::{lua, suggest};

/// An error with this message. An `anyhow` error keeps its causes.
pub(crate) fn refusal(message: impl Display) -> Error {
    Error::runtime(format!("{message:#}"))
}

/// What stands for a function that does not exist, so that the error has the line of the call.
pub(crate) fn refusing(lua: &Lua, message: String) -> Result<Function> {
    lua.create_function(move |_, ()| -> Result<()> { Err(refusal(&message)) })
}

pub(crate) fn mismatch(name: impl Display, value: &Value, wanted: &str) -> String {
    let given = match value {
        Value::UserData(_) => format!("the {}", value.to_string().unwrap_or_default()),
        _ => lua::describe_value(value),
    };
    format!("{name} is {given}, but must be {wanted}")
}

pub(crate) fn wrong(name: impl Display, value: &Value, wanted: &str) -> Error {
    refusal(mismatch(name, value, wanted))
}

pub(crate) fn finite(name: impl Display, value: &Value) -> Result<f64> {
    let number = lua::number(value).filter(|number| number.is_finite());
    number.ok_or_else(|| wrong(name, value, "a finite number"))
}

/// A whole number that is not negative, which may be written as 4.0.
pub(crate) fn as_whole(value: &Value) -> Option<u64> {
    match *value {
        Value::Integer(integer) => integer.try_into().ok(),
        Value::Number(number) => ((0.0..u64::MAX as f64).contains(&number)
            && number.fract() == 0.0)
            .then_some(number as u64),
        _ => None,
    }
}

pub(crate) const ANY_WHOLE: &str = "a whole number, at least 0 and below 2^64";

pub(crate) fn whole(name: impl Display, value: &Value, range: RangeInclusive<u64>) -> Result<u64> {
    as_whole(value).filter(|number| range.contains(number)).ok_or_else(|| {
        let wanted = format!("a whole number from {} to {}", range.start(), range.end());
        wrong(name, value, if range == (0..=u64::MAX) { ANY_WHOLE } else { &wanted })
    })
}

pub(crate) fn text(name: &str, value: &Value) -> Result<String> {
    let text = value.as_string().map(|text| text.to_string_lossy());
    text.ok_or_else(|| wrong(name, value, "a string"))
}

/// The name of a file, with its bytes as they are. Replacing any would merge different names.
pub(crate) fn path(name: &str, value: &Value) -> Result<PathBuf> {
    let bytes =
        value.as_string().ok_or_else(|| wrong(name, value, "a string"))?.as_bytes().to_vec();
    #[cfg(unix)]
    return Ok(<std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into());
    #[cfg(not(unix))]
    return String::from_utf8(bytes).map(Into::into).map_err(|_| wrong(name, value, "UTF-8 text"));
}

/// A word from a table of them, in any letter case.
pub(crate) fn word<T: Clone>(name: &str, value: &Value, words: &[(&str, T)]) -> Result<T> {
    suggest::choose(name, &text(name, value)?, words).map_err(refusal)
}

/// A table with the keys 1 to n and no others, and that n.
#[inline]
pub(crate) fn array<'a>(name: &str, value: &'a Value, wanted: &str) -> Result<(&'a Table, usize)> {
    let table = value.as_table().ok_or_else(|| wrong(name, value, wanted))?;
    if table.pairs::<Value, Value>().count() != table.raw_len() {
        return Err(refusal(format!("{name} has a named key or a gap, but must be {wanted}")));
    }
    Ok((table, table.raw_len()))
}

/// The entries of a table of options, in the order of their names. Nil stands for an empty table.
pub(crate) fn entries(value: &Value) -> Result<Vec<(String, Value)>> {
    let mut entries = Vec::new();
    match value {
        Value::Nil => {}
        Value::Table(table) => table.for_each(|key: Value, value: Value| {
            entries.push((text("the name of an option", &key)?, value));
            match entries.len() {
                ..1000 => Ok(()),
                _ => Err(refusal("the table of options has a thousand entries or more")),
            }
        })?,
        _ => return Err(wrong("the argument for options", value, "a table")),
    }
    entries.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(entries)
}

/// The value of each of these options, or nil. Any other option is refused.
pub(crate) fn named<const N: usize>(value: &Value, names: [&str; N]) -> Result<[Value; N]> {
    let mut values = [const { Value::Nil }; N];
    for (name, value) in entries(value)? {
        let index = names.iter().position(|&known| known == name);
        values[index.ok_or_else(|| refusal(suggest::unknown("option", &name, &names)))?] = value;
    }
    Ok(values)
}

/// What `read` makes of a value, unless that is nil.
pub(crate) fn optional<T>(
    value: &Value,
    read: impl FnOnce(&Value) -> Result<T>,
) -> Result<Option<T>> {
    (!value.is_nil()).then(|| read(value)).transpose()
}
