//! What a file holds beside its chain.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use crate::recipe::Shared;
use crate::{Output, Parameter, Recipe};

/// It stays with the recipe through further links, so that what the chain does not use is stored again.
#[derive(Clone, Default)]
#[cfg_attr(not(feature = "serde"), expect(dead_code, reason = "only files hold comments"))]
pub(crate) struct File {
    pub(crate) parts: Vec<Recipe>,
    pub(crate) parameters: Vec<Parameter>,
    /// Only a whole recipe has any, and never one that is a step of another. Its own step is that of the first.
    pub(crate) outputs: Vec<Output>,
    pub(crate) comment: String,
    pub(crate) chain_comment: String,
}

impl Recipe {
    /// Every step once, with those of its outputs and of the parts that it does not use.
    pub(crate) fn steps_and_parts(&self) -> Vec<&Self> {
        let (mut found, mut seen, mut waiting) = (Vec::new(), BTreeSet::new(), vec![self]);
        while let Some(step) = waiting.pop() {
            if seen.insert((Shared::as_ptr(&step.0), step.1.as_ref().map(Shared::as_ptr))) {
                let before = waiting.len();
                waiting.extend(step.0.inputs().chain(step.parts()));
                waiting.extend(step.outputs().iter().map(|output| &output.chain));
                waiting[before..].reverse();
                found.push(step);
            }
        }
        found
    }

    /// All the parts of the file that it came from.
    pub(crate) fn parts(&self) -> &[Self] {
        self.1.as_ref().map_or(&[], |file| &file.parts)
    }
}
