//! An operator as it is saved.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use noise_math::Real;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use stochastic::RoundingWatch;

use super::{Action, Operator};
use crate::error::Checked;
use crate::memory::Memory;
use crate::stored::{Exact, Numbers, ValueType, Version};
use crate::{Clock, Error, FieldValue, Options, Window};

/// All that an [`Operator`] needs to go on to the bit, in any format of serde that describes itself.
///
/// An operator is stored as its checkpoint, and a built-in one can be read straight back. Save the [`Clock`] and
/// your values with it. The format has a version, which is 1, and every later release will read it.
///
/// ```
/// use ooc_ops::{Clock, Operator, StochasticNoise, Window};
///
/// let mut forcing = Operator::new(StochasticNoise::new(0.3).tau(0.2), Window::new(&[64])?)?;
/// let (mut clock, mut values) = (Clock::new(0.01)?, [0.0_f64; 64]);
/// forcing.apply(&clock, &mut values)?;
/// clock.advance();
/// let saved = serde_json::to_string(&(&forcing, clock))?;
///
/// let (mut resumed, same_clock): (Operator<f64>, Clock) = serde_json::from_str(&saved)?;
/// let mut copy = values;
/// forcing.apply(&clock, &mut values)?;
/// resumed.apply(&same_clock, &mut copy)?;
/// assert_eq!(copy, values);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// A chain or a law of your own is not stored. Make that operator again, read the text as a `Checkpoint`, and
/// pass it to [`restore`](Operator::restore).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Checkpoint {
    version: Version,
    operator: String,
    options: Option<Options>,
    /// The options once more, where they have so many digits that a parser might change the last bit.
    long_options: BTreeMap<String, Exact>,
    values: ValueType,
    field_shape: Vec<usize>,
    start: Vec<usize>,
    size: Vec<usize>,
    /// The key of its draws, which may have come from a context. A pattern has none.
    key: u64,
    first_step: Option<Clock>,
    next_step: u64,
    /// The allowance of its watch on rounding, and what has been lost.
    rounding: Option<[Exact; 2]>,
    state: Numbers,
}

/// A decimal of this many characters, with no exponent, is read exactly by one division.
const SHORT: usize = 15;

impl Checkpoint {
    fn options(&self) -> Option<Options> {
        let mut options = self.options.clone()?;
        options.each_number(&mut |name, number| {
            *number = self.long_options.get(name).map_or(*number, |exact| exact.0);
        });
        Some(options)
    }

    fn window(&self) -> Checked<Window> {
        Window::new(&self.field_shape)?.part(&self.start, &self.size)
    }

    pub(crate) const fn is_built_in(&self) -> bool {
        self.options.is_some()
    }

    /// The built-in operator that was saved.
    pub(crate) fn resume<T: Real, V: FieldValue<T>>(
        &self,
        memory: &mut Memory,
    ) -> Checked<Operator<T, V>> {
        let options = self.options().ok_or(Error::Checkpoint(
            "is of a chain or a law of your own: make the operator again, and call `restore`",
        ))?;
        let mut operator = Operator::build(&options, self.window()?, 0, memory)?;
        operator.restore(self).map(|()| operator)
    }
}

impl<T: Real, V: FieldValue<T>> Operator<T, V> {
    /// What it needs to go on from here.
    pub fn checkpoint(&self) -> Checkpoint {
        let (mut options, mut long_options) = (self.options.clone(), BTreeMap::new());
        if let Some(options) = &mut options {
            options.each_number(&mut |name, number| {
                let text = format!("{number:?}");
                if text.len() > SHORT || text.contains('e') {
                    long_options.insert(name.into(), Exact(*number));
                }
            });
        }
        let (key, state) = match &self.action {
            Action::Zero | Action::Pattern(_) => (0, Numbers::default()),
            Action::Process(process) => process.save(self.window, V::COMPONENTS),
            Action::Field(field) => field.save(),
        };
        Checkpoint {
            version: Version,
            operator: self.name.into(),
            options,
            long_options,
            values: ValueType::of::<T, V>(),
            field_shape: self.window.field_shape().into(),
            start: self.window.start().into(),
            size: self.window.size().into(),
            key,
            first_step: self.first,
            next_step: self.next_step,
            rounding: self.watch.map(|watch| [watch.allowance, watch.lost].map(Exact)),
            state,
        }
    }

    /// Goes on from a checkpoint of an operator that was made as this one was.
    ///
    /// Its next step then refuses a clock that is behind the checkpoint, which would repeat the noise.
    ///
    /// # Errors
    /// If the checkpoint is damaged, or is for other built-in options, another window or another type of value.
    pub fn restore(&mut self, checkpoint: &Checkpoint) -> Result<(), Error> {
        checkpoint.values.require::<T, V>()?;
        if checkpoint.operator != self.name || checkpoint.options() != self.options {
            return Err(Error::Checkpoint("is of another operator, or of other options"));
        }
        if checkpoint.window()? != self.window {
            return Err(Error::Checkpoint("is for another shape or window"));
        }
        let Checkpoint { key, state, .. } = checkpoint;
        match &mut self.action {
            Action::Zero | Action::Pattern(_) => {}
            Action::Process(process) => process.restore(*key, state, self.window, V::COMPONENTS)?,
            Action::Field(field) => field.restore(*key, state)?,
        }
        self.watch = checkpoint
            .rounding
            .map(|[Exact(allowance), Exact(lost)]| RoundingWatch { allowance, lost });
        (self.first, self.next_step) = (checkpoint.first_step, checkpoint.next_step);
        (self.next_watch, self.is_just_restored) = (self.watch, true);
        Ok(())
    }
}

/// As its [`Checkpoint`].
impl<T: Real, V: FieldValue<T>> Serialize for Operator<T, V> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        self.checkpoint().serialize(to)
    }
}

/// From the [`Checkpoint`] of a built-in operator.
impl<'de, T: Real, V: FieldValue<T>> Deserialize<'de> for Operator<T, V> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Checkpoint::deserialize(from)?.resume(&mut { Memory::UNLIMITED }).map_err(D::Error::custom)
    }
}
