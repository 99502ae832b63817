#[cfg(not(target_has_atomic = "ptr"))]
pub(crate) use alloc::rc::Rc as Shared;
use alloc::string::String;
#[cfg(target_has_atomic = "ptr")]
pub(crate) use alloc::sync::Arc as Shared;
use alloc::vec::Vec;
use core::fmt;

use crate::argument::Data;
use crate::cost::Cost;
use crate::error::refuse;
use crate::file::File;
use crate::read::{Reader, check_name};
use crate::settings::Settings;
use crate::vocabulary::{Link, Signature};
use crate::{Argument, Error, presets, ranges};

/// A basis and the links after it, or several such [outputs](Self::outputs), as data. It knows neither its float nor its dimension.
///
/// Clones share their parts. Recipes are equal if their steps and settings are, whatever their parts are named.
/// The [crate](crate) has an example.
#[derive(Clone)]
pub struct Recipe(
    pub(crate) Shared<Node>,
    /// The rest of the file that it came from.
    pub(crate) Option<Shared<File>>,
);

/// A basis, or a link and all that stands before it.
#[derive(Clone, Debug)]
pub struct Node {
    /// What it is.
    pub signature: &'static Signature,
    /// What it follows, unless it is a basis.
    pub source: Option<Recipe>,
    /// Its own settings.
    pub settings: Settings,
    /// The name of the part that ends here.
    pub(crate) name: Option<String>,
    /// A file's comment on that part.
    pub(crate) heading: String,
    /// Its comment on this step.
    pub(crate) comment: String,
    /// Where a file has it.
    pub(crate) place: String,
    pub(crate) cost: Cost,
    /// Whether a link that reads its range could be refused.
    pub(crate) may_lack_range: bool,
}

impl Node {
    /// What a link follows.
    pub fn before(&self) -> &Recipe {
        self.source.as_ref().expect("only a basis has no source")
    }

    /// Its source, and then the noises among its settings.
    pub fn inputs(&self) -> impl Iterator<Item = &Recipe> {
        self.source.iter().chain(self.settings.noises())
    }
}

impl Recipe {
    /// Begins with a basis such as `"perlin"`, a preset such as `"clouds"`, `"constant"` or `"coordinate"`.
    ///
    /// # Errors
    /// If a name is unknown, or a setting is missing or of the wrong kind. Ranges are checked when it is built.
    pub fn new<'a>(
        basis: &str,
        settings: impl IntoIterator<Item = (&'a str, Argument)>,
    ) -> Result<Self, Error> {
        Reader::default().step(None, basis, &entries(settings), "")
    }

    /// This recipe, followed by a link such as `"fbm"` or `"warp"`.
    ///
    /// # Errors
    /// As for [`new`](Self::new), and if the chain grows too deep or too dear.
    pub fn then<'a>(
        &self,
        link: &str,
        settings: impl IntoIterator<Item = (&'a str, Argument)>,
    ) -> Result<Self, Error> {
        Reader::default().step(Some(self.as_chain()?), link, &entries(settings), "")
    }

    /// This recipe as a named part, which is stored once however often it is used.
    ///
    /// A part has no seed of its own, so two uses of it are related unless one has an `offset_seed`.
    ///
    /// # Errors
    /// If the name is empty, longer than 64 bytes, or that of a basis, preset or link.
    pub fn named(&self, name: &str) -> Result<Self, Error> {
        check_name(name)?;
        Ok(Self(
            Shared::new(Node { name: Some(name.into()), ..(*self.0).clone() }),
            self.as_chain()?.1,
        ))
    }

    /// The number of values in a sample: 1, or for a vector 2 or 3.
    pub fn components(&self) -> usize {
        if let Link::Vector(kind) = self.0.signature.link { kind.components() } else { 1 }
    }

    /// A step whose settings fit its signature. Its cost is not checked.
    #[doc(hidden)]
    pub fn of(signature: &'static Signature, source: Option<Self>, settings: Settings) -> Self {
        Self::placed(signature, source, settings, "")
    }

    pub(crate) fn placed(
        signature: &'static Signature,
        mut source: Option<Self>,
        mut settings: Settings,
        place: &str,
    ) -> Self {
        if let Some(before) = &source
            && let Some(refined) = settings.take("refined")
        {
            source = Some(presets::with_refined(before, refined));
        }
        let cost = Cost::of(signature.link, source.as_ref(), &settings);
        let may_lack_range = ranges::may_lack(signature.link, source.as_ref(), &settings);
        let node = Node {
            signature,
            source,
            settings,
            name: None,
            heading: String::new(),
            comment: String::new(),
            place: place.into(),
            cost,
            may_lack_range,
        };
        Self(Shared::new(node), None)
    }

    /// This step with other settings, and with each of its inputs changed. It keeps its name and its comments.
    pub(crate) fn remade(
        &self,
        mut settings: Settings,
        change: &mut dyn FnMut(&Self) -> Result<Self, Error>,
    ) -> Result<Self, Error> {
        let source = self.0.source.as_ref().map(&mut *change).transpose()?;
        for noise in settings.noises_mut() {
            *noise = change(noise)?;
        }
        let mut step = Self::placed(self.0.signature, source, settings, &self.0.place);
        let (old, new) = (self.node(), Shared::make_mut(&mut step.0));
        (new.name, new.heading, new.comment) =
            (old.name.clone(), old.heading.clone(), old.comment.clone());
        Ok(step)
    }

    #[doc(hidden)]
    pub fn node(&self) -> &Node {
        &self.0
    }

    /// Whether any step is one of these.
    #[doc(hidden)]
    pub fn find(&self, links: &[Link]) -> Option<&Node> {
        let own = Some(self.node()).filter(|node| links.contains(&node.signature.link));
        own.or_else(|| self.0.inputs().find_map(|input| input.find(links)))
    }

    /// Refuses a closure, which only the program that made it can call.
    #[doc(hidden)]
    pub fn check_is_data(&self) -> Result<(), Error> {
        let mut chains = self.outputs().iter().map(|output| &output.chain).chain([self]);
        match chains.find_map(|chain| chain.find(&[Link::Closure, Link::Map, Link::MapInput])) {
            Some(node) => {
                refuse!("`{}` holds a function, which cannot be exported", node.signature.name)
            }
            None => Ok(()),
        }
    }
}

fn entries<'a>(settings: impl IntoIterator<Item = (&'a str, Argument)>) -> Vec<(String, Data)> {
    settings.into_iter().map(|(name, argument)| (name.into(), argument.0)).collect()
}

impl PartialEq for Recipe {
    fn eq(&self, whole @ Self(other, _): &Self) -> bool {
        let Self(own, _) = self;
        let is_same = Shared::ptr_eq(own, other)
            || own.signature.name == other.signature.name
                && own.source == other.source
                && own.settings.iter().eq(other.settings.iter())
                && own.settings.parameters().eq(other.settings.parameters());
        is_same && self.has_outputs_of(whole)
    }
}

/// As [`to_lua`](Self::to_lua) writes it.
impl fmt::Debug for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Recipe({})", self.to_lua())
    }
}
