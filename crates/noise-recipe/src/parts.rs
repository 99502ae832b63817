//! What is written once and then used by name: the named parts of a recipe, and any others that it uses twice.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::Recipe;
use crate::parameter::{Parameters, spelled};
use crate::recipe::{Node, Shared};

/// Each comes after those that it uses. The outputs are among them, unless one only gives a part another name.
pub(crate) struct Parts<'a>(pub(crate) Vec<(String, &'a Recipe)>, pub(crate) Parameters);

impl<'a> Parts<'a> {
    pub(crate) fn of(recipe: &'a Recipe) -> Self {
        Self::listed(recipe, false)
    }

    /// With those of its files that it does not use.
    #[cfg(feature = "serde")]
    pub(crate) fn to_store(recipe: &'a Recipe) -> Self {
        Self::listed(recipe, true)
    }

    fn listed(recipe: &'a Recipe, with_unused: bool) -> Self {
        fn walk<'a>(
            recipe: &'a Recipe,
            with_unused: bool,
            uses: &mut BTreeMap<*const Node, usize>,
            order: &mut Vec<&'a Recipe>,
        ) {
            for part in recipe.parts().iter().filter(|_| with_unused) {
                walk(part, with_unused, uses, order);
            }
            if !recipe.outputs().is_empty() {
                return recipe
                    .outputs()
                    .iter()
                    .for_each(|it| walk(&it.chain, with_unused, uses, order));
            }
            let count = uses.entry(Shared::as_ptr(&recipe.0)).or_default();
            *count += 1;
            if *count == 1 {
                recipe.0.inputs().for_each(|input| walk(input, with_unused, uses, order));
                order.push(recipe);
            }
        }
        let (mut uses, mut order, mut parts) =
            (BTreeMap::new(), Vec::new(), Self(Vec::new(), Parameters::of(recipe)));
        walk(recipe, with_unused, &mut uses, &mut order);
        let outputs = recipe.outputs().iter().map(|output| output.name().into());
        let reserved: Vec<String> = outputs.chain(parts.1.list.iter().map(spelled)).collect();
        for part in order {
            let own = recipe.outputs().iter().find(|output| {
                Shared::ptr_eq(&output.chain.0, &part.0)
                    && part.0.name.as_ref().is_none_or(|name| name == output.name())
            });
            if let Some(output) = own {
                parts.0.push((output.name().into(), part));
                continue;
            }
            let is_long = part.0.source.is_some() || !part.0.comment.is_empty();
            let is_shared = uses[&Shared::as_ptr(&part.0)] > 1 && is_long;
            let Some(wanted) = part.0.name.as_deref().or(is_shared.then_some("part")) else {
                continue;
            };
            let stem = &wanted[..wanted.floor_char_boundary(56)];
            let mut names = [wanted.into()]
                .into_iter()
                .chain((2..).map(|number: u32| format!("{stem}_{number}")));
            let name = names.find(|name: &String| {
                !reserved.contains(name) && parts.0.iter().all(|taken| taken.0 != *name)
            });
            parts.0.push((name.unwrap_or_default(), part));
        }
        parts
    }

    /// The place of a part in the list.
    pub(crate) fn index_of(&self, recipe: &Recipe) -> Option<usize> {
        self.0.iter().position(|(_, part)| Shared::ptr_eq(&part.0, &recipe.0))
    }

    /// The part that a chain begins with, if any, and its steps after that. A part's own chain is `spelled_out`.
    pub(crate) fn steps(
        &self,
        chain: &'a Recipe,
        spelled_out: bool,
    ) -> (Option<usize>, Vec<&'a Node>) {
        let (mut steps, mut next) = (Vec::new(), Some(chain));
        while let Some(recipe) =
            next.filter(|it| (spelled_out && steps.is_empty()) || self.index_of(it).is_none())
        {
            steps.insert(0, recipe.node());
            next = recipe.0.source.as_ref();
        }
        (next.and_then(|part| self.index_of(part)), steps)
    }
}
