//! The chains of a file that have a name: its parts and its outputs.

use alloc::format;
use alloc::string::String;
#[cfg(feature = "serde")]
use alloc::vec::Vec;

use super::{Reader, check_keys, entry};
use crate::argument::Data;
use crate::comments::COMMENT;
use crate::error::refuse;
use crate::recipe::{Node, Shared};
use crate::suggest::shown;
use crate::{Error, Recipe};

#[cfg(feature = "serde")]
impl<'a> Reader<'a> {
    pub(crate) fn of_file(
        [parts, outputs]: [&'a [(String, Data)]; 2],
        parameters: &'a [crate::Parameter],
        comments: crate::comments::Comments,
        is_version_1: bool,
    ) -> Self {
        Self {
            parts,
            outputs,
            parameters,
            comments,
            is_stored: true,
            is_version_1,
            ..Self::default()
        }
    }

    pub(crate) fn all_parts(&mut self) -> Result<Vec<Recipe>, Error> {
        for (name, _) in self.parts {
            super::check_name(&self.part_name(name)).map_err(|error| error.at("parts"))?;
        }
        self.parts.iter().map(|part| self.named(part, false)).collect()
    }

    pub(crate) fn all_outputs(&mut self) -> Result<Vec<crate::Output>, Error> {
        let outputs = self.outputs.iter().map(|named @ (name, data)| {
            let (chain, place) = (self.named(named, true)?, format!("outputs.{}", shown(name)));
            let axes = if let Data::Table(entries) = data { entry(entries, "axes") } else { None };
            let mut output =
                crate::Output::new(name, &chain).map_err(|error| error.at("outputs"))?;
            output.comment = self.comments.take(&place);
            match axes {
                None => Ok(output),
                Some(Data::Text(axes)) => output.along(axes),
                Some(other) => Err(Error::new(format_args!(
                    "axes must be a word such as \"xz\", but are {}",
                    other.described()
                ))),
            }
            .map_err(|error| error.at(&format!("{place}.axes")))
        });
        outputs.collect()
    }
}

impl<'a> Reader<'a> {
    fn part_name(&self, name: &str) -> String {
        #[cfg(feature = "serde")]
        if self.is_version_1 {
            return crate::stored::version_1::part_name(name);
        }
        name.into()
    }

    /// The part of this name, or else the output, and whether it is the latter.
    pub(super) fn find_named(&self, name: &str) -> Option<(&'a (String, Data), bool)> {
        let among = |all: &'a [(String, Data)]| all.iter().find(|named| named.0 == name);
        among(self.parts).map(|part| (part, false)).or_else(|| Some((among(self.outputs)?, true)))
    }

    /// A chain, which may stand in a table with a comment and these further keys.
    pub(crate) fn whole_chain(
        &mut self,
        data: &Data,
        place: &str,
        keys: &[&str],
    ) -> Result<Recipe, Error> {
        let (entries, chain) = match data {
            Data::Table(entries) if let Some(chain) = entry(entries, "chain") => (entries, chain),
            _ => return self.chain(data, place),
        };
        check_keys(entries, &[&["chain", COMMENT], keys].concat())
            .and_then(|()| self.comments.add_from(entries, place))
            .map_err(|error| error.at(place))?;
        self.chain(chain, place)
    }

    /// It is read once, however often it is used.
    pub(super) fn named(
        &mut self,
        (name, data): &'a (String, Data),
        is_output: bool,
    ) -> Result<Recipe, Error> {
        let kind = if is_output { "output" } else { "part" };
        match self.met.iter().find(|met| met.0 == (kind, &name[..])) {
            Some((_, Some(recipe))) => return Ok(recipe.clone()),
            Some(_) => refuse!("the {kind} `{}` is made of itself", shown(name)),
            None => self.met.push(((kind, name), None)),
        }
        let (index, place) = (self.met.len() - 1, format!("{kind}s.{}", shown(name)));
        let mut chain = self.whole_chain(data, &place, if is_output { &["axes"] } else { &[] })?;
        if !is_output {
            let mut node = Node {
                name: Some(self.part_name(name)),
                heading: self.comments.take(&place),
                ..Node::clone(&chain.0)
            };
            // A second name for a chain copies its last step, whose comment is already kept.
            if self
                .met
                .iter()
                .flat_map(|met| &met.1)
                .any(|other| Shared::ptr_eq(&other.0, &chain.0))
            {
                node.comment = String::new();
            }
            chain = Recipe(Shared::new(node), None);
        }
        Ok(self.met[index].1.insert(chain).clone())
    }
}
