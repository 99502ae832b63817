//! Named numbers, which a program or a slider can set.
//!
//! A setting always holds its numbers, so building knows nothing of parameters. It only remembers which came from one.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::error::refuse;
use crate::file::File;
use crate::read::check_identifier;
use crate::recipe::{Node, Shared};
use crate::settings::{Held, Settings};
use crate::suggest::unknown;
use crate::vocabulary::CONSTANT;
use crate::{Error, Recipe};

/// What stands before a parameter's name where a file uses it.
pub(crate) const SIGIL: char = '$';

/// A named number of a recipe. [`Recipe::parameters`] lists them, and [`Recipe::with_parameter`] sets one.
#[derive(Clone, Debug)]
pub struct Parameter {
    name: Shared<str>,
    value: f64,
    range: Option<[f64; 2]>,
    is_whole: bool,
    #[cfg_attr(not(feature = "serde"), expect(dead_code, reason = "only files hold comments"))]
    pub(crate) comment: Shared<str>,
}

/// What tells two parameters apart.
type Identity = (Shared<str>, u64, Option<[u64; 2]>);

impl Parameter {
    pub(crate) fn new(name: &str, value: f64, range: Option<[f64; 2]>) -> Result<Self, Error> {
        check_identifier("a parameter", name)?;
        if let Some([min, max]) =
            range.filter(|[min, max]| min.is_nan() || max.is_nan() || min > max)
        {
            refuse!("the range of {name} must rise, but is from {min} to {max}");
        }
        Self { name: name.into(), value, range, is_whole: false, comment: "".into() }.at(value)
    }

    fn at(self, value: f64) -> Result<Self, Error> {
        match self.range {
            _ if !value.is_finite() => refuse!("{} is {value}, but must be finite", self.name),
            Some([min, max]) if !(min..=max).contains(&value) => {
                refuse!("{} is {value}, but must be from {min} to {max}", self.name)
            }
            _ => Ok(Self { value, ..self }),
        }
    }

    /// Its name, without the `$` by which a file uses it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its default, or what it has been set to.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The least and the most that it may be set to.
    pub fn range(&self) -> Option<[f64; 2]> {
        self.range
    }

    /// Whether it must be a whole number, since the recipe uses it as a count or a seed.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    pub(crate) fn identity(&self) -> Identity {
        (self.name.clone(), self.value.to_bits(), self.range.map(|ends| ends.map(f64::to_bits)))
    }
}

impl PartialEq for Parameter {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

/// All those of a recipe. Unlike ones of one name, which code can bring together, get a name each.
#[derive(Clone, Default)]
pub(crate) struct Parameters {
    pub(crate) list: Vec<Parameter>,
    places: BTreeMap<Identity, usize>,
}

impl Parameters {
    pub(crate) fn of(recipe: &Recipe) -> Self {
        let (mut all, steps) = (Self::default(), recipe.steps_and_parts());
        for declared in steps.iter().flat_map(|step| &step.1).flat_map(|file| &file.parameters) {
            all.add(declared);
        }
        for Node { settings, .. } in steps.iter().map(|step| step.node()) {
            for (setting, _, used) in settings.parameters() {
                all.add(used).is_whole |=
                    matches!(settings.get(setting), Some(Held::Count(_) | Held::Seed(_)));
            }
        }
        all
    }

    fn add(&mut self, parameter: &Parameter) -> &mut Parameter {
        let place = *self.places.entry(parameter.identity()).or_insert(self.list.len());
        if place == self.list.len() {
            let stem = parameter.name[..parameter.name.len().min(56)].trim_end_matches('_');
            let numbered = (2..).map(|number: u32| format!("{stem}_{number}").into());
            let mut names = [parameter.name.clone()].into_iter().chain(numbered);
            let name = names.find(|name| self.list.iter().all(|taken| taken.name != *name));
            self.list.push(Parameter { name: name.unwrap_or_default(), ..parameter.clone() });
        }
        &mut self.list[place]
    }

    /// The place in the list of one that a setting holds.
    pub(crate) fn index_of(&self, parameter: &Parameter) -> usize {
        self.places[&parameter.identity()]
    }

    /// One that a setting holds, as it is listed.
    pub(crate) fn listed(&self, parameter: &Parameter) -> &Parameter {
        &self.list[self.index_of(parameter)]
    }
}

impl Recipe {
    /// A named number, with its default and perhaps a range. Give it as any setting that takes a number or a noise.
    ///
    /// ```
    /// use noise_recipe::Recipe;
    ///
    /// let detail = Recipe::parameter("detail", 4.0, Some([1.0, 8.0]))?;
    /// let hills = Recipe::new("perlin", [])?.then("fbm", [("octaves", detail.into())])?;
    /// let rough = hills.with_parameter("detail", 7.0)?;
    /// assert_eq!(rough.to_lua(), "local detail_1 = 7 return perlin:fbm{octaves=detail_1}");
    /// assert!(hills.with_parameter("detail", 9.0).is_err());
    /// # Ok::<(), noise_recipe::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the default is not finite or not in the range. Or unless the name is an ASCII letter, followed by letters,
    /// digits and single underscores between them, in at most 64 bytes.
    pub fn parameter(name: &str, default: f64, range: Option<[f64; 2]>) -> Result<Self, Error> {
        let mut settings = Settings::default();
        settings.set(&CONSTANT, "value", Held::Number(default));
        settings.bind("value", 0, Parameter::new(name, default, range)?);
        Ok(Self::of(&CONSTANT, None, settings))
    }

    /// Its parameters, in the order of its file, whether or not they are used.
    ///
    /// If it was joined from recipes that have unlike parameters of one name, the later names end in a number.
    pub fn parameters(&self) -> Vec<Parameter> {
        Parameters::of(self).list
    }

    /// This recipe with another value for a parameter, which is then stored as its default.
    ///
    /// # Errors
    /// If there is no such parameter, the value is outside its range or is not the whole number that a setting needs,
    /// or the chain would cost too much.
    pub fn with_parameter(&self, name: &str, value: f64) -> Result<Self, Error> {
        let all = Parameters::of(self);
        let names: Vec<&str> = all.list.iter().map(Parameter::name).collect();
        let Some(index) = names.iter().position(|known| *known == name) else {
            refuse!("{}", unknown("parameter", name, &names));
        };
        let new = all.list[index].clone().at(value)?;
        Change { all: &all, index, new, steps: BTreeMap::new(), files: BTreeMap::new() }.of(self)
    }
}

/// Makes a recipe anew with one parameter changed. What it shared stays shared.
struct Change<'a> {
    all: &'a Parameters,
    index: usize,
    new: Parameter,
    steps: BTreeMap<*const Node, Shared<Node>>,
    files: BTreeMap<*const File, Shared<File>>,
}

impl Change<'_> {
    fn of(&mut self, recipe: &Recipe) -> Result<Recipe, Error> {
        let file = recipe.1.as_ref().map(|file| self.of_file(file)).transpose()?;
        if let Some(step) = self.steps.get(&Shared::as_ptr(&recipe.0)) {
            return Ok(Recipe(step.clone(), file));
        }
        let (node, mut settings) = (recipe.node(), recipe.0.settings.clone());
        for (setting, index, used) in node.settings.parameters() {
            if self.all.index_of(used) == self.index {
                settings
                    .replace(setting, index, &self.new)
                    .map_err(|error| error.at(&node.place))?;
            }
        }
        let step = recipe.remade(settings, &mut |input| self.of(input))?;
        step.check_step(1).map_err(|error| error.at(&node.place))?;
        self.steps.insert(Shared::as_ptr(&recipe.0), step.0.clone());
        Ok(Recipe(step.0, file))
    }

    fn of_file(&mut self, old: &Shared<File>) -> Result<Shared<File>, Error> {
        if let Some(file) = self.files.get(&Shared::as_ptr(old)) {
            return Ok(file.clone());
        }
        let mut file = File::clone(old);
        for declared in file.parameters.iter_mut().filter(|it| self.all.index_of(it) == self.index)
        {
            *declared = self.new.clone();
        }
        for chain in file.parts.iter_mut().chain(file.outputs.iter_mut().map(|it| &mut it.chain)) {
            *chain = self.of(chain)?;
        }
        Ok(self.files.entry(Shared::as_ptr(old)).or_insert(Shared::new(file)).clone())
    }
}

/// How a file uses a parameter.
pub(crate) fn spelled(parameter: &Parameter) -> String {
    format!("{SIGIL}{}", parameter.name)
}
