//! The settings of one link, read from the arguments of a Lua call.

use mlua::{Error, Lua, Result, Table, Value};

use super::Chain;
use super::callback::Callback;
use super::evaluate::to_noise;
use super::vocabulary::{Kind, Link, Setting, Signature, Word};
use crate::{arguments, lua, suggest};

/// Settings that would undo each other if one table gave both.
const RIVALS: [[&str; 2]; 2] = [["gain", "hurst"], ["fade", "cubic"]];

#[derive(Clone, Debug)]
pub(super) enum Argument {
    Number(f64),
    Count(u32),
    Seed(u64),
    Flag(bool),
    List(Vec<f64>),
    Points(Vec<[f64; 2]>),
    Noise(Chain),
    Function(Callback),
    Word(Word),
}

/// Named arguments, in the order in which they take effect.
#[derive(Clone, Debug, Default)]
pub(super) struct Settings(Vec<(&'static str, Argument)>);

impl Settings {
    pub(super) fn of(arguments: Vec<(&'static str, Argument)>) -> Self {
        Self(arguments)
    }

    /// Adds the arguments of a call: required ones in order, and any by name in a table.
    pub(super) fn read_call(&mut self, lua: &Lua, of: &Signature, call: Vec<Value>) -> Result<()> {
        let (mut in_order, mut named) = (Vec::new(), Vec::new());
        for value in call {
            let wants_list = matches!(
                of.required.get(in_order.len()),
                Some((_, Kind::List | Kind::Points | Kind::Levels))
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
        named.extend(of.required.iter().map(|setting| setting.0.to_owned()).zip(in_order));
        named.sort_by(|a, b| a.0.cmp(&b.0));
        if let Some((name, _)) = named.iter().find(|(name, _)| of.setting(name).is_none()) {
            let valid: Vec<&str> = of.settings().map(|setting| setting.0).collect();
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
            given(setting.0).map(|value| self.set(lua, setting, value)).transpose()?;
        }
        match of.required.iter().find(|setting| self.get(setting.0).is_none()) {
            Some((name, _)) => {
                Err(Error::runtime(format!("{name} is missing; the form is {usage}")))
            }
            None => Ok(()),
        }
    }

    pub(super) fn set(&mut self, lua: &Lua, &(name, kind): &Setting, value: &Value) -> Result<()> {
        let argument = convert(lua, name, kind, value)?;
        self.0.retain(|(earlier, _)| *earlier != name);
        self.0.push((name, argument));
        Ok(())
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&'static str, &Argument)> {
        self.0.iter().map(|(name, argument)| (*name, argument))
    }

    pub(super) fn get(&self, name: &str) -> Option<&Argument> {
        self.iter().find(|pair| pair.0 == name).map(|pair| pair.1)
    }

    /// A list that is required, with `rest` for the axes that it leaves out.
    pub(super) fn per_axis(&self, name: &str, rest: f64) -> [f64; 4] {
        let list = self.list(name).unwrap_or_default();
        std::array::from_fn(|axis| list.get(axis).copied().unwrap_or(rest))
    }

    pub(super) fn noises(&self) -> impl Iterator<Item = &Chain> {
        self.iter().filter_map(|(_, argument)| match argument {
            Argument::Noise(chain) => Some(chain),
            _ => None,
        })
    }
}

macro_rules! getters {
    ($($getter:ident: $variant:ident => $type:ty),*) => {
        impl Settings {$(
            pub(super) fn $getter(&self, name: &str) -> Option<$type> {
                match self.get(name) {
                    Some(Argument::$variant(value)) => Some(Clone::clone(value)),
                    _ => None,
                }
            }
        )*}
    };
}

getters!(
    number: Number => f64, count: Count => u32, seed: Seed => u64, flag: Flag => bool,
    list: List => Vec<f64>, points: Points => Vec<[f64; 2]>,
    noise: Noise => Chain, function: Function => Callback
);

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

fn convert(lua: &Lua, name: &str, kind: Kind, value: &Value) -> Result<Argument> {
    let expected = |what: &str| {
        Error::runtime(format!("{name} must be {what}, but is {}", lua::describe_value(value)))
    };
    let number = || lua::number(value).ok_or_else(|| expected("a number"));
    let count = || arguments::whole(name, number()?).map_err(Error::runtime);
    Ok(match (kind, value) {
        (Kind::Number, _) => Argument::Number(number()?),
        (Kind::Count, _) => Argument::Count(count()?),
        // Lua's integers are signed, and its hexadecimal ones wrap.
        (Kind::Seed, Value::Integer(seed)) => Argument::Seed(*seed as u64),
        (Kind::Seed, _) => Argument::Seed(count().map_err(|_| expected("an integer"))?.into()),
        (Kind::Flag, Value::Boolean(flag)) => Argument::Flag(*flag),
        (Kind::Flag, _) => return Err(expected("true or false")),
        (Kind::List, _) => Argument::List(
            numbers(value)
                .filter(|list| (1..=4).contains(&list.len()))
                .ok_or_else(|| expected("a list of 1 to 4 numbers, such as {2, 3}"))?,
        ),
        (Kind::Points, _) => {
            Argument::Points(list(value, |point| numbers(point)?.try_into().ok()).ok_or_else(
                || Error::runtime("points must be a list of pairs, such as {{-1, 0}, {1, 100}}"),
            )?)
        }
        (Kind::Levels, Value::Table(table)) if table.raw_len() == 1 => {
            convert(lua, name, Kind::Count, &table.raw_get(1)?)?
        }
        (Kind::Levels, Value::Table(_)) => Argument::List(
            numbers(value).ok_or_else(|| expected("a list of numbers, such as {-0.5, 0, 0.5}"))?,
        ),
        (Kind::Levels, _) => Argument::Count(count()?),
        (Kind::Cells, _) => {
            let cells =
                to_noise(lua, value)?.filter(|cells| cells.0.signature.link == Link::Worley);
            Argument::Noise(cells.ok_or_else(|| {
                Error::runtime(
                    "cells must be worley or worley{...} alone; put a scale after per_cell",
                )
            })?)
        }
        (Kind::Noise, _) => {
            Argument::Noise(to_noise(lua, value)?.ok_or_else(|| expected("a noise or a number"))?)
        }
        (Kind::Function, Value::Function(f)) => Argument::Function(Callback::register(lua, f)?),
        (Kind::Function, _) => return Err(expected("a function")),
        (Kind::Word(words), Value::String(word)) => Argument::Word(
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
