//! The parts of a checkpoint. Floats are text, since not every format or parser keeps their last bit.

use alloc::format;
use alloc::string::String;
use core::fmt::Write;

use noise_math::Real;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::error::Checked;
use crate::{Error, FieldValue};

const VERSION: u32 = 1;

/// The version of the format, which is checked as it is read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Version;

impl Serialize for Version {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        VERSION.serialize(to)
    }
}

impl<'de> Deserialize<'de> for Version {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        match u32::deserialize(from)? {
            VERSION => Ok(Self),
            other => Err(D::Error::custom(format_args!(
                "the checkpoint has version {other}, but this release reads version {VERSION}"
            ))),
        }
    }
}

/// One number, as the shortest decimal that gives it back.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Exact(pub(crate) f64);

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(&format!("{:?}", self.0))
    }
}

impl<'de> Deserialize<'de> for Exact {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        String::deserialize(from)?.parse().map(Self).map_err(D::Error::custom)
    }
}

/// Many numbers, as the hexadecimal digits of their bits: 8 for an `f32`, and 16 for an `f64`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Numbers(String);

impl Numbers {
    pub(crate) fn of<T: Real>(numbers: impl IntoIterator<Item = T>) -> Self {
        let mut text = String::new();
        for number in numbers.into_iter().map(T::to_f64) {
            let bits =
                if T::IS_DOUBLE { number.to_bits() } else { (number as f32).to_bits().into() };
            write!(text, "{bits:0width$x}", width = digits::<T>())
                .expect("a string takes any text");
        }
        Self(text)
    }

    /// Checks that there are `count` numbers, and gives a way to read each by its index.
    pub(crate) fn reader<T: Real>(&self, count: u64) -> Checked<impl Fn(usize) -> T> {
        let is_whole = self.0.len() as u64 == count * digits::<T>() as u64;
        if !is_whole || !self.0.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return Err(Error::Checkpoint("is damaged: its numbers do not fill its shape"));
        }
        Ok(|index: usize| {
            let text = &self.0[index * digits::<T>()..][..digits::<T>()];
            let bits = u64::from_str_radix(text, 16).expect("the digits were checked");
            match T::IS_DOUBLE {
                true => T::from_f64(f64::from_bits(bits)),
                false => T::from_f32(f32::from_bits(bits as u32)),
            }
        })
    }
}

const fn digits<T>() -> usize {
    2 * size_of::<T>()
}

/// The type of a field's values.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum ValueType {
    F32,
    F64,
    ComplexF32,
    ComplexF64,
}

impl ValueType {
    pub(crate) const fn of<T: Real, V: FieldValue<T>>() -> Self {
        match (V::COMPONENTS, T::IS_DOUBLE) {
            (1, false) => Self::F32,
            (1, true) => Self::F64,
            (_, false) => Self::ComplexF32,
            (_, true) => Self::ComplexF64,
        }
    }

    pub(crate) fn require<T: Real, V: FieldValue<T>>(self) -> Checked {
        let fault = match self {
            _ if self == Self::of::<T, V>() => return Ok(()),
            Self::F32 => "is for real values in f32",
            Self::F64 => "is for real values in f64",
            Self::ComplexF32 => "is for complex values in f32",
            Self::ComplexF64 => "is for complex values in f64",
        };
        Err(Error::Checkpoint(fault))
    }
}
