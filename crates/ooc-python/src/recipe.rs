//! Chains, which are recipes.

use noise_recipe::chains::Ramp;
use noise_recipe::internals::{
    BASES, Bulk, COMPONENT, Grids, Kind, LINKS, Link, MAKERS, PRESETS, Signature, channels,
};
use noise_recipe::{Argument, Error};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyList};

use crate::errors::refusal;
use crate::float::Float;
use crate::sampler::Sampler;

#[pyclass(frozen, eq, module = "ooc_noise._native")]
#[derive(PartialEq)]
pub(crate) struct Recipe(noise_recipe::Recipe);

/// The package has made every list a `list`, and cut off those that nest too deeply.
fn argument(name: &str, value: &Bound<'_, PyAny>) -> PyResult<Argument> {
    Ok(if let Ok(flag) = value.cast::<PyBool>() {
        flag.is_true().into()
    } else if let Ok(number) = value.cast::<PyFloat>() {
        number.value().into()
    } else if let Ok(whole) = value.extract::<i64>() {
        whole.into()
    } else if let Ok(whole) = value.extract::<u64>() {
        whole.into()
    } else if let Ok(word) = value.extract::<String>() {
        word.into()
    } else if let Ok(recipe) = value.cast::<Recipe>() {
        (&recipe.get().0).into()
    } else if let Ok(items) = value.cast::<PyList>() {
        items.iter().map(|item| argument(name, &item)).collect::<PyResult<Vec<_>>>()?.into()
    } else {
        let found = value.get_type().name()?;
        return Err(PyTypeError::new_err(format!("{name} cannot be this {found}")));
    })
}

impl Recipe {
    pub(crate) fn channels<T: Float, const D: usize>(&self) -> Result<Vec<Bulk<T, D>>, Error> {
        self.0.check_cost(D)?;
        channels::<Grids, T, D>(&self.0)
    }

    /// Refuses what can be built in no dimension. An `equalise` measures, so that waits for its use.
    fn checked(recipe: Result<noise_recipe::Recipe, Error>) -> PyResult<Self> {
        let recipe = Self(recipe.map_err(refusal)?);
        if recipe.0.find(&[Link::Equalise]).is_none()
            && let Err(error) = recipe.samplers_in(2, true)
            && [3, 4, 1].into_iter().all(|other| recipe.samplers_in(other, true).is_err())
        {
            return Err(error);
        }
        Ok(recipe)
    }

    fn samplers_in(&self, dimensions: usize, is_double: bool) -> PyResult<Vec<Sampler>> {
        fn both<const D: usize>(recipe: &Recipe, is_double: bool) -> Result<Vec<Sampler>, Error> {
            Ok(if is_double {
                recipe.channels::<_, D>()?.into_iter().map(|it| Sampler::double(it, D)).collect()
            } else {
                recipe.channels::<_, D>()?.into_iter().map(|it| Sampler::single(it, D)).collect()
            })
        }
        let Some(build) =
            [both::<1>, both::<2>, both::<3>, both::<4>].get(dimensions.wrapping_sub(1)).copied()
        else {
            return Err(refusal(format!("a chain has 1 to 4 dimensions, not {dimensions}")));
        };
        build(self, is_double).map_err(refusal)
    }
}

#[pymethods]
impl Recipe {
    #[staticmethod]
    fn step(source: Option<&Self>, name: &str, settings: &Bound<'_, PyDict>) -> PyResult<Self> {
        let names: Vec<String> = settings.keys().extract()?;
        let given = names.iter().zip(settings.values());
        let given = given.map(|(name, value)| Ok((&name[..], argument(name, &value)?)));
        let given = given.collect::<PyResult<Vec<_>>>()?;
        Self::checked(match source {
            Some(Self(source)) => source.then(name, given),
            None => noise_recipe::Recipe::new(name, given),
        })
    }

    #[staticmethod]
    fn from_json(text: &str) -> PyResult<Self> {
        Self::checked(noise_recipe::Recipe::from_json(text))
    }

    fn named(&self, name: &str) -> PyResult<Self> {
        self.0.named(name).map(Self).map_err(refusal)
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }

    fn to_lua(&self) -> String {
        self.0.to_lua()
    }

    fn components(&self) -> usize {
        self.0.components()
    }

    /// The names of its own steps, from the last.
    fn names(&self) -> Vec<&'static str> {
        let steps = std::iter::successors(Some(&self.0), |step| step.node().source.as_ref());
        steps.map(|step| step.node().signature.name).collect()
    }

    /// One for each component.
    fn samplers(
        &self,
        py: Python<'_>,
        dimensions: usize,
        is_double: bool,
    ) -> PyResult<Vec<Sampler>> {
        py.detach(|| self.samplers_in(dimensions, is_double))
    }
}

/// A setting's name, whether it is required, its example as JSON, and its words.
type Setting = (&'static str, bool, &'static str, Vec<&'static str>);

/// The name of each basis, preset and link, whether it is a link, and its settings.
#[pyfunction]
pub(crate) fn vocabulary() -> PyResult<Vec<(&'static str, bool, Vec<Setting>)>> {
    let entry = |name: &'static str, is_link: bool, of: &Signature| {
        let settings = of.settings().map(|setting| {
            let words = if let Kind::Word(words) = setting.kind { words } else { &[] };
            let words = words.iter().filter(|it| of.word(setting.name, it.1) == it.0);
            (
                setting.name,
                of.is_required(setting.name),
                setting.example,
                words.map(|it| it.0).collect(),
            )
        });
        (name, is_link, settings.collect())
    };
    let bases = BASES.iter().chain(MAKERS).map(|it| (it, false));
    let steps = bases.chain(LINKS.iter().chain([&COMPONENT]).map(|it| (it, true)));
    let steps =
        steps.filter(|(it, _)| it.is_data()).map(|(it, is_link)| Ok(entry(it.name, is_link, it)));
    let presets = PRESETS.iter().map(|&(name, ..)| {
        Ok(entry(
            name,
            false,
            noise_recipe::Recipe::new(name, []).map_err(refusal)?.node().signature,
        ))
    });
    steps.chain(presets).collect()
}

/// The red, green and blue of 256 levels.
#[pyfunction]
pub(crate) fn palette() -> Vec<u8> {
    (0..=255_u8).flat_map(|level| Ramp::SLATE_TO_AMBER.colour(f32::from(level) / 255.0)).collect()
}
