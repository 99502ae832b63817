//! Chains, which are recipes.

use noise_recipe::chains::Ramp;
use noise_recipe::internals::{
    BASES, Bulk, COMPONENT, Grids, Kind, LINKS, Link, MAKERS, PRESETS, Signature, channels,
};
use noise_recipe::{Argument, Error, Output};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyList};

use crate::errors::refusal;
use crate::float::Float;
use crate::outputs::JointSampler;
use crate::pace::whole;
use crate::sampler::Sampler;
use crate::stack::{SHALLOW, with_stack};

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
    pub(crate) fn channels<T: Float, const D: usize>(
        &self,
        py: Python<'_>,
    ) -> PyResult<Vec<Bulk<T, D>>> {
        self.build(py, |recipe| {
            recipe.check_cost(D).and_then(|_| channels::<Grids, T, D>(recipe)).map_err(refusal)
        })
    }

    fn build<V: Send + 'static>(
        &self,
        py: Python<'_>,
        how: fn(&noise_recipe::Recipe) -> PyResult<V>,
    ) -> PyResult<V> {
        let recipe = self.0.clone();
        whole(py, if self.is_slow_to_build() { usize::MAX } else { 0 }, move || how(&recipe))
    }

    /// An `equalise` measures all that stands before it.
    fn is_slow_to_build(&self) -> bool {
        self.0.each_output().iter().any(|chain| chain.find(&[Link::Equalise]).is_some())
    }

    /// Refuses what can be built in no dimension. One that is slow to build waits for its use.
    fn checked(
        py: Python<'_>,
        read: impl FnOnce() -> Result<noise_recipe::Recipe, Error>,
    ) -> PyResult<Self> {
        let recipe = Self(with_stack(SHALLOW, read).map_err(refusal)?);
        for chain in recipe.0.each_output().into_iter().map(Self) {
            if !chain.is_slow_to_build()
                && let Err(error) = chain.samplers(py, chain.0.dimensions().unwrap_or(2), true)
                && [3, 4, 1].into_iter().all(|other| chain.samplers(py, other, true).is_err())
            {
                return Err(error);
            }
        }
        Ok(recipe)
    }

    fn samplers_in<const D: usize>(
        &self,
        py: Python<'_>,
        is_double: bool,
    ) -> PyResult<Vec<Sampler>> {
        Ok(if is_double {
            self.channels::<_, D>(py)?.into_iter().map(|it| Sampler::double(it, D)).collect()
        } else {
            self.channels::<_, D>(py)?.into_iter().map(|it| Sampler::single(it, D)).collect()
        })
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
        Self::checked(settings.py(), || match source {
            Some(Self(source)) => source.then(name, given),
            None => noise_recipe::Recipe::new(name, given),
        })
    }

    #[staticmethod]
    fn from_json(py: Python<'_>, text: &str) -> PyResult<Self> {
        Self::checked(py, || noise_recipe::Recipe::from_json(text))
    }

    #[staticmethod]
    fn parameter(name: &str, default: f64, range: Option<[f64; 2]>) -> PyResult<Self> {
        noise_recipe::Recipe::parameter(name, default, range).map(Self).map_err(refusal)
    }

    fn parameters(&self) -> Vec<Parameter> {
        let row = |it: noise_recipe::Parameter| {
            (it.name().into(), it.value(), it.range().map(Into::into), it.is_whole())
        };
        self.0.parameters().into_iter().map(row).collect()
    }

    fn with_parameters(&self, py: Python<'_>, values: Vec<(String, f64)>) -> PyResult<Self> {
        Self::checked(py, || {
            values.iter().try_fold(self.0.clone(), |recipe, (name, value)| {
                recipe.with_parameter(name, *value)
            })
        })
    }

    /// Takes the name, chain and axes of each.
    #[staticmethod]
    fn from_outputs(outputs: Vec<(String, PyRef<'_, Self>, Option<String>)>) -> PyResult<Self> {
        let outputs = outputs.iter().map(|(name, chain, axes)| {
            axes.iter().try_fold(Output::new(name, &chain.0)?, |output, axes| output.along(axes))
        });
        let outputs = outputs.collect::<Result<Vec<_>, _>>();
        outputs.and_then(noise_recipe::Recipe::from_outputs).map(Self).map_err(refusal)
    }

    fn outputs(&self) -> Vec<&str> {
        self.0.outputs().iter().map(Output::name).collect()
    }

    fn with_outputs(&self, names: Vec<String>) -> PyResult<Self> {
        self.0
            .with_outputs(&names.iter().map(String::as_str).collect::<Vec<_>>())
            .map(Self)
            .map_err(refusal)
    }

    fn joint_sampler(
        &self,
        py: Python<'_>,
        dimensions: usize,
        is_double: bool,
    ) -> PyResult<JointSampler> {
        let builders = match dimensions {
            1 => [JointSampler::of::<f32, 1>, JointSampler::of::<f64, 1>],
            2 => [JointSampler::of::<f32, 2>, JointSampler::of::<f64, 2>],
            3 => [JointSampler::of::<f32, 3>, JointSampler::of::<f64, 3>],
            4 => [JointSampler::of::<f32, 4>, JointSampler::of::<f64, 4>],
            _ => return Err(wrong_dimensions(dimensions)),
        };
        self.build(py, builders[usize::from(is_double)])
    }

    fn named(&self, name: &str) -> PyResult<Self> {
        self.0.named(name).map(Self).map_err(refusal)
    }

    fn to_json(&self) -> String {
        with_stack(SHALLOW, || self.0.to_json())
    }

    fn to_lua(&self) -> String {
        with_stack(SHALLOW, || self.0.to_lua())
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
        match dimensions {
            1 => self.samplers_in::<1>(py, is_double),
            2 => self.samplers_in::<2>(py, is_double),
            3 => self.samplers_in::<3>(py, is_double),
            4 => self.samplers_in::<4>(py, is_double),
            _ => Err(wrong_dimensions(dimensions)),
        }
    }
}

fn wrong_dimensions(dimensions: usize) -> PyErr {
    refusal(format!("a chain has 1 to 4 dimensions, not {dimensions}"))
}

/// A parameter's name, value and range, and whether it must be whole.
type Parameter = (String, f64, Option<(f64, f64)>, bool);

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
