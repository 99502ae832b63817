//! The numbers of one setting as they are read, any of which may be a parameter.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use crate::argument::Data;
use crate::parameter::{SIGIL, spelled};
use crate::settings::Settings;
use crate::suggest::unknown;
use crate::vocabulary::Link;
use crate::{Error, Parameter};

pub(super) struct Numbers<'a> {
    /// Sorted by name.
    declared: &'a [Parameter],
    count: Cell<usize>,
    /// Each with its place among the numbers.
    used: RefCell<Vec<(usize, Parameter)>>,
    /// A word that is neither a number nor a parameter.
    stray: Cell<Option<String>>,
}

impl<'a> Numbers<'a> {
    pub(super) fn new(declared: &'a [Parameter]) -> Self {
        Self { declared, count: Cell::new(0), used: RefCell::default(), stray: Cell::new(None) }
    }

    fn find(&self, name: &str) -> Option<&'a Parameter> {
        self.declared.binary_search_by_key(&name, Parameter::name).ok().map(|at| &self.declared[at])
    }

    /// The next number: what is given, or the value of the parameter that it stands for.
    pub(super) fn next<'d>(&self, data: &'d Data) -> Cow<'d, Data> {
        let index = self.count.replace(self.count.get() + 1);
        let parameter = match data {
            Data::Text(word) => {
                word.strip_prefix(SIGIL).and_then(|name| self.find(name)).or_else(|| {
                    self.stray.set(Some(word.clone()));
                    None
                })
            }
            Data::Noise(noise) if noise.0.signature.link == Link::Constant => {
                noise.0.settings.parameter("value", 0)
            }
            _ => None,
        };
        let Some(parameter) = parameter else { return Cow::Borrowed(data) };
        self.used.borrow_mut().push((index, parameter.clone()));
        Cow::Owned(Data::Number(parameter.value()))
    }

    /// The setting's refusal, or its cause if that lies with a parameter.
    pub(super) fn explain(&self, refusal: Error) -> Error {
        match (&self.stray.take(), &self.used.borrow()[..]) {
            (Some(word), _) if let Some(name) = word.strip_prefix(SIGIL) => {
                let names: Vec<&str> = self.declared.iter().map(Parameter::name).collect();
                Error::new(unknown("parameter", name, &names))
            }
            (Some(word), _) if let Some(meant) = self.find(word) => Error::new(format_args!(
                "to use the parameter {word}, write \"{}\"",
                spelled(meant)
            )),
            (None, [(_, only)]) if self.count.get() == 1 && refusal.place().is_none() => {
                Error::new(format_args!("{refusal}; {} is {}", only.name(), only.value()))
            }
            _ => refusal,
        }
    }

    pub(super) fn bind(self, settings: &mut Settings, name: &'static str) {
        for (index, parameter) in self.used.into_inner() {
            settings.bind(name, index, parameter);
        }
    }
}
