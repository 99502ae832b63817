//! Fields as a script makes, reads, writes and saves them.

use std::fmt::Display;
use std::path::Path;

use crate::script::read::{self, refusal};
use mlua::{
    Function, Lua, MetaMethod, MultiValue, Result, Table, UserData, UserDataMethods, Value,
};
use ooc_ops::{Complex, FieldId, Window};

use super::session::MEMORY_CAP_MIB;
use super::simulation::{Handle, over_cap};
use crate::output::{self, ArrayWriter, Channels, Shape};
use crate::{resources, suggest};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Id {
    Real(FieldId<f64>),
    Complex(FieldId<Complex<f64>>),
}

#[derive(Clone, PartialEq)]
pub(super) struct Field {
    pub(super) owner: Handle,
    pub(super) id: Id,
}

impl UserData for Field {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_method("shape", |_, field, ()| field.shape());
        methods.add_method("rank", |_, field, ()| Ok(field.shape()?.len()));
        methods.add_method("components", |_, field, ()| Ok(field.channels().count()));
        methods.add_method("values", |lua, field, ()| field.values(lua));
        methods.add_method("set_values", |_, field, values: Value| field.set_values(&values));
        methods.add_method("save", |_, field, path: Value| {
            field.save(&read::path("the name of the file", &path)?)
        });
        methods.add_meta_method(MetaMethod::Eq, |_, field, other: Value| {
            Ok(Field::of(&other).is_ok_and(|other| other == *field))
        });
        methods.add_meta_method(MetaMethod::ToString, |_, _, ()| Ok("field"));
        methods.add_meta_method(MetaMethod::Index, |lua, _, name: Value| {
            let known = ["shape", "rank", "components", "values", "set_values", "save"];
            read::refusing(lua, suggest::unknown("method of a field", &name.to_string()?, &known))
        });
    }
}

impl Field {
    /// Adds a field to `owner`, unless an argument or the initializer fails.
    pub(super) fn add(lua: &Lua, owner: Handle, shape: &Value, options: &Value) -> Result<Self> {
        let shape = read_shape(shape)?;
        #[rustfmt::skip]
        let names = [
            "type", "fill", "initializer", "origin", "spacing", "domain", "value_kind", "representation",
        ];
        let [kind, fill, initializer, origin, spacing, ..] = read::named(options, names)?;
        let kinds = [("double", Channels::Real), ("complex_double", Channels::Complex)];
        let channels = read::optional(&kind, |word| read::word("field type", word, &kinds))?;
        let channels = channels.unwrap_or(Channels::Real);
        let fill = read::optional(&fill, |fill| read_sample("fill", fill, channels))?;
        let axes = Axes {
            origin: per_axis("origin", &origin, shape.len(), 0.0)?,
            spacing: per_axis("spacing", &spacing, shape.len(), 1.0)?,
            shape: &shape,
        };
        let parts = match &initializer {
            Value::Nil => None,
            Value::Function(function) => Some(axes.initialise(function, fill, channels)?),
            other => return Err(read::wrong("initializer", other, "a function")),
        };

        let [re, im] = fill.unwrap_or_default();
        let id = owner.grow(lua, |context| match channels {
            Channels::Real => context.add_field(&shape, re).map(Id::Real),
            _ => context.add_field(&shape, Complex::new(re, im)).map(Id::Complex),
        })?;
        owner.write()?.fields.push(id);
        let field = Self { owner, id };
        parts.map_or(Ok(()), |parts| field.assign(&parts)).map(|()| field)
    }

    pub(super) fn of(value: &Value) -> Result<Self> {
        let field = value.as_userdata().and_then(|data| Some(data.borrow::<Self>().ok()?.clone()));
        field.ok_or_else(|| {
            read::wrong("the second argument", value, "a field from ooc.add_field()")
        })
    }

    pub(super) fn layout(&self) -> Result<Shape> {
        let size = self.shape()?.into_iter().rev().collect();
        Ok(Shape { size, frames: None, channels: self.channels() })
    }

    /// Refuses a field whose values have overflowed.
    pub(super) fn check_finite(&self) -> Result<()> {
        let simulation = self.owner.read()?;
        let count = match self.id {
            Id::Real(id) => simulation.context[id].iter().filter(|x| !x.is_finite()).count(),
            Id::Complex(id) => {
                let values = simulation.context[id].iter();
                values.filter(|z| !z.re.is_finite() || !z.im.is_finite()).count()
            }
        };
        if count == 0 {
            return Ok(());
        }
        let index = simulation.fields.iter().position(|&id| id == self.id).unwrap_or(0);
        let of = match simulation.number {
            0 => String::new(),
            number => format!(" of context {number}"),
        };
        Err(refusal(format!(
            "field {index}{of} has overflowed: by step {}, {count} of its values are infinite or NaN; \
             lower the operators' strength or the timestep",
            simulation.context.clock().step_index(),
        )))
    }

    pub(super) fn save(&self, path: &Path) -> Result<()> {
        self.check_finite()?;
        let (layout, simulation) = (self.layout()?, self.owner.read()?);
        let (context, picture) = (&simulation.context, &simulation.session.picture);
        let save_complex = |values: &[Complex<f64>]| {
            let range = output::widen(output::NO_RANGE, values.iter().map(|value| value.re));
            let mut writer = ArrayWriter::create(path, &layout, picture, range)?;
            for band in values.chunks(1 << 14) {
                writer.write(&band.iter().flat_map(|z| [z.re, z.im]).collect::<Vec<f64>>())?;
            }
            writer.finish()
        };
        let saved = match self.id {
            Id::Real(id) => output::save(path, &layout, picture, &context[id]),
            Id::Complex(id) => save_complex(&context[id]),
        };
        saved.map_err(refusal)
    }

    fn channels(&self) -> Channels {
        match self.id {
            Id::Real(_) => Channels::Real,
            Id::Complex(_) => Channels::Complex,
        }
    }

    fn shape(&self) -> Result<Vec<usize>> {
        let context = &self.owner.read()?.context;
        Ok(match self.id {
            Id::Real(id) => context.shape(id).to_vec(),
            Id::Complex(id) => context.shape(id).to_vec(),
        })
    }

    fn values(&self, lua: &Lua) -> Result<Table> {
        self.check_finite()?;
        let context = &self.owner.read()?.context;
        match self.id {
            Id::Real(id) => lua.create_sequence_from(context[id].iter().copied()),
            Id::Complex(id) => lua.create_sequence_from(context[id].iter().map(|z| [z.re, z.im])),
        }
    }

    fn set_values(&self, values: &Value) -> Result<()> {
        let (count, channels) = (self.shape()?.iter().product(), self.channels());
        let (table, given) = read::array("the argument of set_values", values, "a flat array")?;
        if given != count {
            return Err(refusal(format!(
                "set_values has {given} values, but the field has {count}"
            )));
        }
        self.assign(&gather(count, channels, |index| {
            read_sample(format_args!("value {}", index + 1), &table.raw_get(index + 1)?, channels)
        })?)
    }

    /// Overwrites the field with its real numbers, in order.
    fn assign(&self, parts: &[f64]) -> Result<()> {
        let context = &mut self.owner.write()?.context;
        match self.id {
            Id::Real(id) => context[id].copy_from_slice(parts),
            Id::Complex(id) => {
                for (value, &[re, im]) in context[id].iter_mut().zip(parts.as_chunks().0) {
                    *value = Complex::new(re, im);
                }
            }
        }
        Ok(())
    }
}

/// The positions that an initializer sees, slowest axis first.
struct Axes<'a> {
    shape: &'a [usize],
    origin: Vec<f64>,
    spacing: Vec<f64>,
}

impl Axes<'_> {
    /// Calls `function` with each sample's indices and then its positions. Nil keeps a given `fill`.
    fn initialise(
        &self,
        function: &Function,
        fill: Option<[f64; 2]>,
        channels: Channels,
    ) -> Result<Vec<f64>> {
        gather(self.shape.iter().product(), channels, |mut rest| {
            let mut arguments = MultiValue::from_vec(vec![Value::Nil; 2 * self.shape.len()]);
            for (axis, side) in self.shape.iter().enumerate().rev() {
                let position = self.origin[axis] + (rest % side) as f64 * self.spacing[axis];
                arguments[axis] = Value::Integer((rest % side) as i64);
                arguments[self.shape.len() + axis] = Value::Number(position);
                rest /= side;
            }
            match (function.call(arguments)?, fill) {
                (Value::Nil, Some(fill)) => Ok(fill),
                (value, _) => read_sample("the initializer's result", &value, channels),
            }
        })
    }
}

/// The real numbers of `count` samples, in order.
fn gather(
    count: usize,
    channels: Channels,
    mut sample: impl FnMut(usize) -> Result<[f64; 2]>,
) -> Result<Vec<f64>> {
    let (bytes, mut parts) = (count as f64 * (8 * channels.count()) as f64, Vec::new());
    if bytes > (MEMORY_CAP_MIB << 20) as f64 {
        return Err(over_cap(bytes));
    }
    resources::reserve(&mut parts, count * channels.count()).map_err(refusal)?;
    for index in 0..count {
        parts.extend_from_slice(&sample(index)?[..channels.count()]);
    }
    Ok(parts)
}

fn read_sample(name: impl Display, value: &Value, channels: Channels) -> Result<[f64; 2]> {
    let (Value::Table(pair), Channels::Complex) = (value, channels) else {
        return Ok([read::finite(name, value)?, 0.0]);
    };
    let parts: [Value; 2] = match pair.raw_len() {
        0 => [pair.raw_get("re")?, pair.raw_get("im")?],
        1 | 2 => [pair.raw_get(1)?, pair.raw_get(2)?],
        _ => return Err(read::wrong(name, value, "a number or a pair {re, im}")),
    };
    Ok([
        read::finite(format_args!("the real part of {name}"), &parts[0])?,
        read::finite(format_args!("the imaginary part of {name}"), &parts[1])?,
    ])
}

fn read_shape(value: &Value) -> Result<Vec<usize>> {
    let (table, rank) = read::array("the shape", value, "an array of sides, such as {64, 64}")?;
    if !(1..=3).contains(&rank) {
        return Err(refusal(format!("the shape has {rank} axes, but must have from 1 to 3")));
    }
    let side = |axis: usize| {
        let name = format!("side {axis} of the shape");
        Ok(read::whole(name, &table.raw_get(axis)?, 1..=u32::MAX.into())? as usize)
    };
    let shape: Vec<usize> = (1..=rank).map(side).collect::<Result<_>>()?;
    Window::new(&shape).map_err(refusal).map(|_| shape)
}

/// One number for all the axes, or one for each.
fn per_axis(name: &str, value: &Value, rank: usize, default: f64) -> Result<Vec<f64>> {
    if !value.is_table() {
        let number = read::optional(value, |number| read::finite(name, number))?;
        return Ok(vec![number.unwrap_or(default); rank]);
    }
    match read::array(name, value, "a number, or one for each axis")? {
        (table, given) if given == rank => {
            (1..=rank).map(|axis| read::finite(name, &table.raw_get(axis)?)).collect()
        }
        (_, given) => Err(refusal(format!("{name} has {given} entries, but the shape has {rank}"))),
    }
}
