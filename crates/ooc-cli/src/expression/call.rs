//! The settings of one link, read from the arguments of a Lua call.

use std::sync::Arc;

use mlua::{Error, Lua, Result, Table, Value};
use noise_recipe::internals::{Held, Kind, Link, RIVALS, Setting, Settings, Signature};

use super::callback::Callback;
use super::to_noise;
use crate::{lua, suggest};

/// Adds the arguments of a call: required ones in order, and any by name in a table.
pub(super) fn read_call(
    settings: &mut Settings,
    lua: &Lua,
    of: &Signature,
    call: Vec<Value>,
) -> Result<()> {
    let (mut in_order, mut named) = (Vec::new(), Vec::new());
    for value in call {
        let wants_list = matches!(
            of.required.get(in_order.len()).map(|setting| setting.kind),
            Some(Kind::List | Kind::Points | Kind::Pairs(_) | Kind::Levels)
        );
        match value {
            Value::Table(table) if !(wants_list && is_sequence(&table)) => {
                unpack(&table, &mut in_order, &mut named)?;
            }
            value => in_order.push(value),
        }
    }
    let usage = of.usage();
    if in_order.len() > of.required.len() {
        return Err(Error::runtime(format!("too many unnamed arguments; the form is {usage}")));
    }
    named.extend(of.required.iter().map(|setting| setting.name.to_owned()).zip(in_order));
    named.sort_by(|a, b| a.0.cmp(&b.0));
    if let Some((name, _)) = named.iter().find(|(name, _)| of.setting(name).is_none()) {
        let valid: Vec<&str> = of.settings().map(|setting| setting.name).collect();
        return Err(Error::runtime(suggest::unknown("option", name, &valid)));
    }
    if let Some(pair) = named.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err(Error::runtime(format!("{} is given twice", pair[0].0)));
    }
    let given = |name: &str| named.iter().find(|pair| pair.0 == name).map(|pair| &pair.1);
    if let Some([a, b]) = RIVALS.iter().find(|pair| pair.iter().all(|n| given(n).is_some())) {
        return Err(Error::runtime(format!("give {a} or {b}, not both")));
    }
    for setting in of.settings() {
        given(setting.name).map(|value| set(settings, lua, of, setting, value)).transpose()?;
    }
    match of.required.iter().find(|setting| settings.get(setting.name).is_none()) {
        Some(Setting { name, .. }) => {
            Err(Error::runtime(format!("{name} is missing; the form is {usage}")))
        }
        None => Ok(()),
    }
}

pub(super) fn set(
    settings: &mut Settings,
    lua: &Lua,
    of: &Signature,
    setting: &Setting,
    value: &Value,
) -> Result<()> {
    settings.set(of, setting.name, convert(lua, setting.name, setting.kind, value)?);
    Ok(())
}

fn is_sequence(table: &Table) -> bool {
    table.pairs::<Value, Value>().count() == table.raw_len()
}

fn unpack(
    table: &Table,
    in_order: &mut Vec<Value>,
    named: &mut Vec<(String, Value)>,
) -> Result<()> {
    let unnamed = table.sequence_values().collect::<Result<Vec<Value>>>()?;
    table.for_each(|key: Value, value: Value| {
        if !key.as_integer().is_some_and(|at| (1..=unnamed.len() as i64).contains(&at)) {
            named.push((key.to_string()?, value));
        }
        Ok(())
    })?;
    in_order.extend(unnamed);
    Ok(())
}

fn convert(lua: &Lua, name: &str, kind: Kind, value: &Value) -> Result<Held> {
    let expected = |what: &str| {
        Error::runtime(format!("{name} must be {what}, but is {}", lua::describe_value(value)))
    };
    let number = || lua::number(value).ok_or_else(|| expected("a number"));
    let count = || crate::args::values::whole(name, number()?).map_err(Error::runtime);
    Ok(match (kind, value) {
        (Kind::Number, _) => Held::Number(number()?),
        (Kind::Count, _) => Held::Count(count()?),
        // Lua's integers are signed, and its hexadecimal ones wrap.
        (Kind::Seed, Value::Integer(seed)) => Held::Seed(*seed as u64),
        (Kind::Seed, _) => Held::Seed(count().map_err(|_| expected("an integer"))?.into()),
        (Kind::Flag, Value::Boolean(flag)) => Held::Flag(*flag),
        (Kind::Flag, _) => return Err(expected("true or false")),
        (Kind::List, _) => Held::List(
            numbers(value)
                .filter(|list| (1..=4).contains(&list.len()))
                .ok_or_else(|| expected("a list of 1 to 4 numbers, such as {2, 3}"))?,
        ),
        (Kind::Points, _) => {
            Held::Points(list(value, |point| numbers(point)?.try_into().ok()).ok_or_else(|| {
                Error::runtime("points must be a list of pairs, such as {{-1, 0}, {1, 100}}")
            })?)
        }
        (Kind::Pairs([first, second]), _) => {
            let pair =
                |pair: &Value| <[Value; 2]>::try_from(list(pair, |it| Some(it.clone()))?).ok();
            let pairs = list(value, pair).ok_or_else(|| {
                let (first, second) = (first.name, second.name);
                Error::runtime(format!(
                    "{name} must be a list of pairs, as in {{{{{first}, {second}}}, ...}}"
                ))
            })?;
            let item = |of: &Setting, value| convert(lua, of.name, of.kind, value);
            let pairs = pairs.iter().map(|[a, b]| Ok([item(first, a)?, item(second, b)?]));
            Held::Pairs(pairs.collect::<Result<_>>()?)
        }
        (Kind::Levels, Value::Table(table)) if table.raw_len() == 1 => {
            convert(lua, name, Kind::Count, &table.raw_get(1)?)?
        }
        (Kind::Levels, Value::Table(_)) => Held::List(
            numbers(value).ok_or_else(|| expected("a list of numbers, such as {-0.5, 0, 0.5}"))?,
        ),
        (Kind::Levels, _) => Held::Count(count()?),
        (Kind::Cells, _) => {
            let cells =
                to_noise(lua, value)?.filter(|cells| cells.node().signature.link == Link::Worley);
            Held::Noise(cells.ok_or_else(|| {
                Error::runtime(
                    "cells must be worley or worley{...} alone; put a scale after per_cell",
                )
            })?)
        }
        (Kind::Noise, _) => {
            Held::Noise(to_noise(lua, value)?.ok_or_else(|| expected("a noise or a number"))?)
        }
        (Kind::Function, Value::Function(f)) => {
            Held::Function(Arc::new(Callback::register(lua, f)?))
        }
        (Kind::Function, _) => return Err(expected("a function")),
        (Kind::Word(words), Value::String(word)) => Held::Word(
            suggest::choose(name, &word.to_string_lossy(), words).map_err(Error::runtime)?,
        ),
        (Kind::Word(words), _) => {
            return Err(expected(&format!("a word such as \"{}\"", words[0].0)));
        }
    })
}

fn list<V>(value: &Value, item: impl Fn(&Value) -> Option<V>) -> Option<Vec<V>> {
    let table = value.as_table().filter(|table| is_sequence(table))?;
    table.sequence_values::<Value>().map(|value| item(&value.ok()?)).collect()
}

fn numbers(value: &Value) -> Option<Vec<f64>> {
    list(value, lua::number)
}
