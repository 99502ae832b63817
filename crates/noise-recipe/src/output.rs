//! Several named chains in one recipe.

use alloc::string::String;
use alloc::vec::Vec;

use crate::error::refuse;
use crate::file::File;
use crate::maps::{self, Implied};
use crate::read::{check_identifier, check_is_free};
use crate::recipe::Shared;
use crate::suggest::{shown, unknown};
use crate::{Error, Recipe, cost};

pub(crate) const MOST_OUTPUTS: usize = 64;
const AXES: &str = "xyzw";

/// One of the named chains of a recipe, such as the height of a world. [`Recipe::build_outputs`] has an example.
#[derive(Clone, Debug)]
pub struct Output {
    name: String,
    axes: Option<String>,
    implied: Option<Implied>,
    pub(crate) chain: Recipe,
    pub(crate) comment: String,
}

impl Output {
    /// A chain under a name, for [`Recipe::from_outputs`].
    ///
    /// # Errors
    /// If the name is that of a basis, preset or link, or would not do for a [parameter](Recipe::parameter).
    pub fn new(name: &str, chain: &Recipe) -> Result<Self, Error> {
        check_identifier("an output", name)?;
        check_is_free("an output", name)?;
        Ok(Self {
            name: name.into(),
            axes: None,
            implied: None,
            chain: chain.as_chain()?,
            comment: String::new(),
        })
    }

    /// Says which of the world's axes the chain takes, such as `"xz"` for a map of a world in which y is up.
    ///
    /// Alone, it is then built only in that many dimensions. Beside a volume, it has one value for each column.
    /// Another output may use it only along these axes, so a volume takes it through `extrude`. A [part](Recipe::named) serves any dimension.
    ///
    /// # Errors
    /// Unless they are some of `"xyzw"`, in that order.
    pub fn along(self, axes: &str) -> Result<Self, Error> {
        let lowered = axes.to_ascii_lowercase();
        let ordered: String = AXES.chars().filter(|&axis| lowered.contains(axis)).collect();
        if axes.is_empty() || ordered != lowered {
            refuse!(
                "axes must be some of x, y, z and w in that order, such as \"xz\", but are \"{}\"",
                shown(axes)
            );
        }
        Ok(Self { axes: Some(ordered), ..self })
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The axes that it takes. With none, it serves any dimension.
    pub fn axes(&self) -> Option<&str> {
        self.axes.as_deref()
    }

    pub(crate) fn dimensions(&self) -> Option<usize> {
        self.axes().map(str::len).or(self.implied.as_ref().map(|it| it.dimensions))
    }

    fn check_implied(&self, dimensions: usize) -> Result<(), Error> {
        self.implied.as_ref().map_or(Ok(()), |implied| implied.check(&self.name, dimensions))
    }

    /// The axes of a grid along which it has only one value, rising.
    pub(crate) fn flat_axes(&self, dimensions: usize) -> Result<Vec<u32>, Error> {
        let Some(own) = self.axes().filter(|own| own.len() != dimensions) else {
            return self.check_implied(dimensions).map(|()| Vec::new());
        };
        let of_grid = &AXES[..dimensions];
        if !own.chars().all(|axis| of_grid.contains(axis)) {
            refuse!("the output {} takes the axes {own}, but there are only {of_grid}", self.name);
        }
        Ok((0..).zip(of_grid.chars()).filter(|it| !own.contains(it.1)).map(|it| it.0).collect())
    }
}

impl Recipe {
    /// A recipe of several named chains.
    ///
    /// # Errors
    /// Unless there are 1 to 64, each with a name of its own; if together they cost too much; or if one uses another
    /// against its [axes](Output::along).
    pub fn from_outputs(outputs: impl IntoIterator<Item = Output>) -> Result<Self, Error> {
        Self::of_file(File { outputs: outputs.into_iter().collect(), ..File::default() })
    }

    pub(crate) fn of_file(mut file: File) -> Result<Self, Error> {
        Self::check_outputs(&file.outputs)?;
        for (implied, output) in maps::implied(&file.outputs)?.into_iter().zip(&mut file.outputs) {
            output.implied = implied.or(output.implied.take());
        }
        Ok(Self::of_checked(file))
    }

    fn of_checked(file: File) -> Self {
        Self(file.outputs[0].chain.0.clone(), Some(Shared::new(file)))
    }

    fn check_outputs(outputs: &[Output]) -> Result<(), Error> {
        if !(1..=MOST_OUTPUTS).contains(&outputs.len()) {
            refuse!("there must be 1 to {MOST_OUTPUTS} outputs, but there are {}", outputs.len());
        }
        for (index, Output { name, .. }) in outputs.iter().enumerate() {
            if outputs[..index].iter().any(|earlier| earlier.name == *name) {
                refuse!("the output {name} is given twice");
            }
        }
        cost::check_sum(&mut outputs.iter().map(|output| &output.chain), 1)
    }

    /// Its outputs, in the order of its file. A recipe of one plain chain has none.
    pub fn outputs(&self) -> &[Output] {
        self.1.as_ref().map_or(&[], |file| &file.outputs)
    }

    /// This recipe with only one of its outputs. That can be built, written as a shader or followed by links.
    ///
    /// # Errors
    /// If there is no such output.
    pub fn output(&self, name: &str) -> Result<Self, Error> {
        self.with_outputs(&[name])
    }

    /// This recipe with only these outputs, in this order.
    ///
    /// # Errors
    /// If one is unknown or is named twice, or none is named.
    pub fn with_outputs(&self, names: &[&str]) -> Result<Self, Error> {
        let known: Vec<&str> = self.outputs().iter().map(Output::name).collect();
        let find = |name: &&str| match known.iter().position(|known| known == name) {
            Some(index) => Ok(self.outputs()[index].clone()),
            None => Err(Error::new(unknown("output", name, &known))),
        };
        let outputs: Vec<Output> = names.iter().map(find).collect::<Result<_, _>>()?;
        Self::check_outputs(&outputs)?;
        Ok(Self::of_checked(File { outputs, ..self.1.as_deref().cloned().unwrap_or_default() }))
    }

    /// The number of axes that its only output takes, if it says or if that follows from the axes of an output that it uses.
    pub fn dimensions(&self) -> Option<usize> {
        if let [only] = self.outputs() { only.dimensions() } else { None }
    }

    /// A recipe for each output, or else itself.
    #[doc(hidden)]
    pub fn each_output(&self) -> Vec<Self> {
        let alone =
            |output: &Output| self.output(output.name()).expect("it was valid among the others");
        match self.outputs() {
            [] => [self.clone()].into(),
            outputs => outputs.iter().map(alone).collect(),
        }
    }

    /// Refuses a recipe that is not one chain for points of so many axes.
    #[doc(hidden)]
    pub fn check_choice(&self, dimensions: usize) -> Result<(), Error> {
        match self.only_output()? {
            Some(Output { name, axes: Some(axes), .. }) if axes.len() != dimensions => {
                refuse!(
                    "the output {name} takes {} coordinates ({axes}), but is given {dimensions}",
                    axes.len()
                )
            }
            only => only.map_or(Ok(()), |output| output.check_implied(dimensions)),
        }
    }

    fn only_output(&self) -> Result<Option<&Output>, Error> {
        if self.outputs().len() > 1 {
            let names: Vec<&str> = self.outputs().iter().map(Output::name).collect();
            refuse!("the recipe has several outputs ({}), so choose one", names.join(", "));
        }
        Ok(self.outputs().first())
    }

    /// Its one chain, fit to be a step of another.
    pub(crate) fn as_chain(&self) -> Result<Self, Error> {
        Ok(match (self.only_output()?, self.1.as_deref()) {
            // An output that was made in code has kept its own file.
            (Some(only), _) if only.chain.1.is_some() => only.chain.clone(),
            (Some(only), Some(file)) => {
                let file = File {
                    outputs: Vec::new(),
                    chain_comment: only.comment.clone(),
                    ..file.clone()
                };
                Self(self.0.clone(), Some(Shared::new(file)))
            }
            _ => self.clone(),
        })
    }

    /// Whether both have the same several outputs, or neither has several.
    pub(crate) fn has_outputs_of(&self, other: &Self) -> bool {
        let (own, other) = (self.outputs(), other.outputs());
        let is_same = |(a, b): (&Output, &Output)| {
            (&a.name, &a.axes, &a.chain) == (&b.name, &b.axes, &b.chain)
        };
        own.len().max(other.len()) <= 1
            || own.len() == other.len() && own.iter().zip(other).all(is_same)
    }
}
