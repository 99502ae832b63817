//! A context as it is saved.

use alloc::vec::Vec;

use noise_math::Real;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::{Context, FieldId, Store};
use crate::error::Checked;
use crate::stored::{Numbers, ValueType, Version};
use crate::{Checkpoint, Clock, Complex, Error, FieldValue, Window};

#[derive(Serialize, Deserialize)]
struct SavedContext {
    version: Version,
    float: ValueType,
    seed: u64,
    clock: Clock,
    memory_limit: u64,
    real: SavedStore,
    complex: SavedStore,
}

#[derive(Serialize, Deserialize)]
struct SavedStore {
    fields: Vec<SavedField>,
    /// Each with the index of its field.
    operators: Vec<(usize, Checkpoint)>,
}

#[derive(Serialize, Deserialize)]
struct SavedField {
    shape: Vec<usize>,
    values: Numbers,
}

impl SavedStore {
    fn of<T: Real, V: FieldValue<T>>(store: &Store<T, V>) -> Checked<Self> {
        let operators: Vec<_> = store
            .operators
            .iter()
            .map(|(field, operator)| (*field, operator.checkpoint()))
            .collect();
        if !operators.iter().all(|(_, checkpoint)| checkpoint.is_built_in()) {
            return Err(Error::Checkpoint(
                "of a context cannot hold a chain or a law of your own: step that as an `Operator`",
            ));
        }
        let fields = store.fields.iter().map(|field| SavedField {
            shape: field.window.field_shape().into(),
            values: Numbers::of(
                field.values.iter().flat_map(|value| (0..V::COMPONENTS).map(|at| value.part(at))),
            ),
        });
        Ok(Self { fields: fields.collect(), operators })
    }

    fn add_to<T: Real, V: FieldValue<T>>(&self, context: &mut Context<T>) -> Checked {
        for SavedField { shape, values } in &self.fields {
            let read = values.reader(Window::new(shape)?.samples() * V::COMPONENTS as u64)?;
            let field = context.add_field(shape, V::NOUGHT)?;
            for (index, value) in context[field].iter_mut().enumerate() {
                *value = V::from_parts(|at| read(index * V::COMPONENTS + at));
            }
        }
        for (field, checkpoint) in &self.operators {
            context.insert(FieldId::<V>(*field, core::marker::PhantomData), |window, memory| {
                let operator = checkpoint.resume(memory)?;
                let fault = Error::Checkpoint("is damaged: an operator does not fit its field");
                if operator.window() == window { Ok(operator) } else { Err(fault) }
            })?;
        }
        Ok(())
    }
}

impl SavedContext {
    fn of<T: Real>(context: &Context<T>) -> Checked<Self> {
        Ok(Self {
            version: Version,
            float: ValueType::of::<T, T>(),
            seed: context.seed,
            clock: context.clock,
            memory_limit: context.memory.limit,
            real: SavedStore::of(&context.real)?,
            complex: SavedStore::of(&context.complex)?,
        })
    }

    fn resume<T: Real>(&self) -> Checked<Context<T>> {
        self.float.require::<T, T>()?;
        let mut context = Context { clock: self.clock, ..Context::new(self.seed) };
        self.real.add_to::<T, T>(&mut context)?;
        self.complex.add_to::<T, Complex<T>>(&mut context)?;
        context.set_memory_limit(self.memory_limit);
        Ok(context)
    }
}

/// Its fields, clock and operators, in a format that has a version, as a [`Checkpoint`] has.
///
/// It is an error if an operator has a chain or a law of your own.
impl<T: Real> Serialize for Context<T> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        SavedContext::of(self).map_err(ser::Error::custom)?.serialize(to)
    }
}

/// It goes on to the bit. The [`FieldId`]s of the context that was saved serve for it, and can be saved too.
impl<'de, T: Real> Deserialize<'de> for Context<T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        SavedContext::deserialize(from)?.resume().map_err(de::Error::custom)
    }
}
