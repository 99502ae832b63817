//! A file's comments by their places, until each is taken by the step, part, output or parameter that it is about.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Bound;

use crate::Error;
use crate::argument::Data;
use crate::error::refuse;

/// The key that holds a comment, in formats that lose their own.
pub(crate) const COMMENT: &str = "comment";

/// Places are those of an [`Error`], and the file's own is empty.
#[derive(Default)]
pub(crate) struct Comments {
    /// Each has its number in the file.
    by_place: BTreeMap<String, Vec<(usize, String)>>,
    count: usize,
}

impl Comments {
    pub(crate) fn add(&mut self, place: &str, texts: impl IntoIterator<Item = String>) {
        for text in texts {
            self.count += 1;
            self.by_place.entry(place.into()).or_default().push((self.count, text));
        }
    }

    /// Adds the one that a table holds, if any.
    pub(crate) fn add_from(
        &mut self,
        entries: &[(String, Data)],
        place: &str,
    ) -> Result<(), Error> {
        for (_, data) in entries.iter().filter(|entry| entry.0 == COMMENT) {
            let Data::Text(text) = data else {
                refuse!("a comment must be text in quotes, but is {}", data.described());
            };
            self.add(place, [text.clone()]);
        }
        Ok(())
    }

    /// Hands on those of a place that can keep none.
    #[cfg(feature = "serde")]
    pub(crate) fn pass(&mut self, from: &str, to: &str) {
        if let Some(texts) = self.by_place.remove(from) {
            self.by_place.entry(to.into()).or_default().extend(texts);
        }
    }

    /// Takes those of a place, and those within it that nothing has taken. The latter say what they are about.
    pub(crate) fn take(&mut self, place: &str) -> String {
        let onwards = self.by_place.range::<str, _>((Bound::Included(place), Bound::Unbounded));
        let rests = onwards.map_while(|(other, _)| other.strip_prefix(place));
        let is_within =
            |rest: &&str| place.is_empty() || rest.is_empty() || rest.starts_with(['.', '[']);
        let mut found = Vec::new();
        for rest in rests.filter(is_within).map(String::from).collect::<Vec<_>>() {
            let texts = self.by_place.remove(&format!("{place}{rest}")).unwrap_or_default();
            found.extend(texts.into_iter().map(
                |(number, text)| match rest.trim_start_matches('.') {
                    "" | "[0]" | "use" | "default" | COMMENT => (number, text),
                    setting => (number, format!("{setting}: {text}")),
                },
            ));
        }
        found.sort();
        found.into_iter().map(|(_, text)| text).collect::<Vec<_>>().join("\n")
    }
}
