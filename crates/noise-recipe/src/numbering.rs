//! Telling which steps are equal, named or not, in time that grows with the file and not with the uses of its parts.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::Recipe;
use crate::recipe::{Node, Shared};
use crate::settings::Held;

/// Gives equal steps one number. The recipes must outlive it.
#[derive(Default)]
pub(crate) struct Numbering {
    by_address: BTreeMap<*const Node, usize>,
    by_content: BTreeMap<(Vec<&'static str>, Vec<u64>), usize>,
}

impl Numbering {
    pub(crate) fn of(&mut self, recipe: &Recipe) -> usize {
        if let Some(&number) = self.by_address.get(&Shared::as_ptr(&recipe.0)) {
            return number;
        }
        let Node { signature, source, settings, .. } = recipe.node();
        let mut words = Vec::from([signature.name]);
        let mut bits: Vec<u64> = source.iter().map(|source| self.of(source) as u64).collect();
        let items =
            settings.iter().flat_map(|(name, held)| held.items().iter().map(move |it| (name, it)));
        for (name, held) in items {
            let before = bits.len();
            words.push(name);
            match held {
                Held::Number(number) => bits.push(number.to_bits()),
                &Held::Count(count) => bits.push(count.into()),
                &Held::Seed(seed) => bits.push(seed),
                &Held::Flag(flag) => bits.push(flag.into()),
                Held::List(list) => bits.extend(list.iter().map(|number| number.to_bits())),
                Held::Points(points) => {
                    bits.extend(points.as_flattened().iter().map(|number| number.to_bits()))
                }
                Held::Pairs(_) => unreachable!("pairs do not nest"),
                Held::Noise(noise) => bits.push(self.of(noise) as u64),
                Held::Function(function) => bits.push(Shared::as_ptr(function).addr() as u64),
                &Held::Word(word) => words.push(signature.word(name, word)),
            }
            bits.push((bits.len() - before) as u64);
        }
        // A shader may take a parameter as a uniform, and so needs its steps apart from those that only equal them for now.
        for (name, index, parameter) in settings.parameters() {
            words.push(name);
            bits.extend(parameter.name().bytes().map(u64::from).chain([u64::MAX, index as u64]));
        }
        let next = self.by_content.len();
        let number = *self.by_content.entry((words, bits)).or_insert(next);
        self.by_address.insert(Shared::as_ptr(&recipe.0), number);
        number
    }
}
