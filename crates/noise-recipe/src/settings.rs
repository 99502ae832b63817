//! The settings of one basis or link.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::any::Any;
use core::cell::Cell;

use crate::argument::Data;
use crate::error::refuse;
use crate::read::{seed, whole};
use crate::recipe::Shared;
use crate::vocabulary::{Signature, Word};
use crate::{Error, Parameter, Recipe};

/// Settings that would undo each other if one step gave both.
pub const RIVALS: [[&str; 2]; 2] = [["gain", "hurst"], ["fade", "cubic"]];

/// Each of these undoes the others in its row that were set before it.
const UNDOES: [(&str, &[&str]); 3] =
    [("gain", &["hurst"]), ("hurst", &["gain"]), ("variant", &["lacunarity", "gain", "hurst"])];

/// A setting's value.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "they are the kinds of the vocabulary")]
pub enum Held {
    Number(f64),
    Count(u32),
    Seed(u64),
    Flag(bool),
    List(Vec<f64>),
    Points(Vec<[f64; 2]>),
    Pairs(Vec<[Held; 2]>),
    Noise(Recipe),
    /// Whatever the program that builds it takes for a closure.
    Function(Shared<dyn Any + Send + Sync>),
    Word(Word),
}

impl Held {
    /// The items of its pairs, in order, or else itself.
    pub(crate) fn items(&self) -> &[Self] {
        if let Self::Pairs(pairs) = self {
            pairs.as_flattened()
        } else {
            core::slice::from_ref(self)
        }
    }

    fn items_mut(&mut self) -> &mut [Self] {
        if let Self::Pairs(pairs) = self {
            pairs.as_flattened_mut()
        } else {
            core::slice::from_mut(self)
        }
    }
}

impl PartialEq for Held {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a == b,
            (Self::Count(a), Self::Count(b)) => a == b,
            (Self::Seed(a), Self::Seed(b)) => a == b,
            (Self::Flag(a), Self::Flag(b)) => a == b,
            (Self::List(a), Self::List(b)) => a == b,
            (Self::Points(a), Self::Points(b)) => a == b,
            (Self::Pairs(a), Self::Pairs(b)) => a == b,
            (Self::Noise(a), Self::Noise(b)) => a == b,
            (Self::Function(a), Self::Function(b)) => Shared::ptr_eq(a, b),
            (Self::Word(a), Self::Word(b)) => a == b,
            _ => false,
        }
    }
}

/// Named values, in the order of their signature, which is that in which they take effect.
#[derive(Clone, Debug, Default)]
pub struct Settings(
    Vec<(&'static str, Held)>,
    /// The numbers that came from a parameter, by their setting and their place among its own numbers.
    BTreeMap<(&'static str, usize), Parameter>,
);

impl Settings {
    /// Sets one, as its setter would in Rust.
    pub fn set(&mut self, of: &Signature, name: &'static str, value: Held) {
        let undone = UNDOES.iter().find(|(setter, _)| *setter == name).map_or(&[][..], |row| row.1);
        self.0.retain(|(earlier, _)| *earlier != name && !undone.contains(earlier));
        self.1.retain(|(earlier, _), _| *earlier != name && !undone.contains(earlier));
        self.0.push((name, value));
        self.0.sort_by_key(|(name, _)| of.settings().position(|setting| setting.name == *name));
    }

    /// Takes one out.
    pub(crate) fn take(&mut self, name: &str) -> Option<Held> {
        self.0.iter().position(|pair| pair.0 == name).map(|index| self.0.remove(index).1)
    }

    /// Those that have an effect.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &Held)> {
        let unused = match (self.get("fade"), self.flag("cubic")) {
            (Some(_), Some(true)) => "fade",
            (Some(_), Some(false)) => "cubic",
            _ => "",
        };
        self.0.iter().map(|(name, value)| (*name, value)).filter(move |(name, _)| *name != unused)
    }

    /// The same, for generic code, which would compile the iterator again and again.
    pub(crate) fn listed(&self) -> Vec<(&'static str, &Held)> {
        self.iter().collect()
    }

    /// The value of one.
    pub fn get(&self, name: &str) -> Option<&Held> {
        self.0.iter().find(|pair| pair.0 == name).map(|pair| &pair.1)
    }

    /// A list that is required, with `rest` for the axes that it leaves out.
    pub fn per_axis(&self, name: &str, rest: f64) -> [f64; 4] {
        let list = self.list(name).unwrap_or_default();
        core::array::from_fn(|axis| list.get(axis).copied().unwrap_or(rest))
    }

    /// What the step multiplies each coordinate by, if it is a scale or a fractal; otherwise 1.
    pub fn scale_factors(&self) -> [f64; 4] {
        self.per_axis("factors", self.number("factor").or(self.number("frequency")).unwrap_or(1.0))
    }

    /// The noises among them.
    pub fn noises(&self) -> impl Iterator<Item = &Recipe> {
        self.iter()
            .flat_map(|(_, value)| value.items())
            .filter_map(|value| if let Held::Noise(noise) = value { Some(noise) } else { None })
    }
}

/// Parameters.
impl Settings {
    /// The one that a number came from. `index` counts a setting's own numbers as a file has them.
    pub fn parameter(&self, name: &'static str, index: usize) -> Option<&Parameter> {
        self.1.get(&(name, index))
    }

    /// Each use of one, with its setting and its index.
    pub fn parameters(&self) -> impl Iterator<Item = (&'static str, usize, &Parameter)> {
        self.1.iter().map(|(&(name, index), parameter)| (name, index, parameter))
    }

    /// For a writer, which calls it once for each of a setting's numbers in turn.
    pub(crate) fn parameters_in_turn<'a>(
        &'a self,
        name: &'static str,
    ) -> impl Fn() -> Option<&'a Parameter> {
        let next = Cell::new(0);
        move || self.parameter(name, next.replace(next.get() + 1))
    }

    /// Notes where a number came from.
    pub(crate) fn bind(&mut self, name: &'static str, index: usize, parameter: Parameter) {
        self.1.insert((name, index), parameter);
    }

    /// Takes a number from another parameter.
    pub(crate) fn replace(
        &mut self,
        name: &'static str,
        index: usize,
        new: &Parameter,
    ) -> Result<(), Error> {
        let (value, data) = (new.value(), Data::Number(new.value()));
        let (_, held) =
            self.0.iter_mut().find(|pair| pair.0 == name).expect("it holds a parameter");
        match held {
            Held::Number(number) => *number = value,
            Held::List(list) => list[index] = value,
            Held::Points(points) => points.as_flattened_mut()[index] = value,
            // Only the first of a pair can be a number.
            Held::Pairs(pairs) => pairs[index][0] = Held::Number(value),
            Held::Count(count) if let Some(Ok(whole)) = whole(&data).map(u32::try_from) => {
                *count = whole
            }
            Held::Seed(old) if let Some(seed) = seed(&data) => *old = seed,
            Held::Count(_) => refuse!(
                "{} is {value}, but as {name} it must be a whole number from 0 up",
                new.name()
            ),
            Held::Seed(_) => refuse!(
                "{} is {value}, but as {name} it must be a whole number below 2^53",
                new.name()
            ),
            Held::Flag(_) | Held::Noise(_) | Held::Function(_) | Held::Word(_) => {
                unreachable!("it has no number")
            }
        }
        self.bind(name, index, new.clone());
        Ok(())
    }

    /// The noises among them, to be exchanged.
    pub fn noises_mut(&mut self) -> Vec<&mut Recipe> {
        let mut noises = Vec::new();
        for held in self.0.iter_mut().flat_map(|(_, held)| held.items_mut()) {
            match held {
                Held::Noise(noise) => noises.push(noise),
                Held::Number(_)
                | Held::Count(_)
                | Held::Seed(_)
                | Held::Flag(_)
                | Held::List(_)
                | Held::Points(_)
                | Held::Pairs(_)
                | Held::Function(_)
                | Held::Word(_) => {}
            }
        }
        noises
    }
}

macro_rules! getters {
    ($($getter:ident: $variant:ident => $type:ty),*) => {
        impl Settings {$(
            /// The value of a setting of this kind.
            pub fn $getter(&self, name: &str) -> Option<$type> {
                match self.get(name) {
                    Some(Held::$variant(value)) => Some(Clone::clone(value)),
                    _ => None,
                }
            }
        )*}
    };
}

getters!(
    number: Number => f64, count: Count => u32, seed: Seed => u64, flag: Flag => bool,
    list: List => Vec<f64>, points: Points => Vec<[f64; 2]>, pairs: Pairs => Vec<[Held; 2]>,
    noise: Noise => Recipe, word: Word => Word
);
