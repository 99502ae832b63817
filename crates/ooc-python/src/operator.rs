//! The operators of `ooc-ops`, on a caller's array.

use numpy::Element;
use ooc_ops::{Checkpoint, Clock, Complex, FieldStimulus, FieldValue, Options, Stimulus, Window};
use pyo3::prelude::*;
use serde_json::{Map, Value};
use stochastic::GaussianField;

use crate::errors::{OrRaise, refusal};
use crate::field::{Field, InSpace};
use crate::float::{Float, writable};
use crate::pace::in_pieces;
use crate::recipe::Recipe;
use crate::stack::{DEEP, with_stack};

enum Action {
    BuiltIn(Options),
    Chain(Py<Recipe>, Stimulus),
    /// With a function that gives the law for a number of axes.
    Field(Py<PyAny>, FieldStimulus),
}

/// An operator that is bound to a window and a type of value.
trait Stepper: Send + Sync {
    fn steps(&mut self, clock: &mut Clock, count: usize, field: &Bound<'_, PyAny>) -> PyResult<()>;
    fn checkpoint(&self) -> Checkpoint;
    fn restore(&mut self, checkpoint: &Checkpoint) -> PyResult<()>;
}

impl<T: Float, V: FieldValue<T> + Element> Stepper for ooc_ops::Operator<T, V> {
    fn steps(&mut self, clock: &mut Clock, count: usize, field: &Bound<'_, PyAny>) -> PyResult<()> {
        let mut array = writable::<V>(field)?;
        let values = array.as_slice_mut()?;
        in_pieces(field.py(), count, 1, |_, _| {
            self.apply(clock, values).or_raise()?;
            clock.advance();
            Ok(1)
        })
    }

    fn checkpoint(&self) -> Checkpoint {
        Self::checkpoint(self)
    }

    fn restore(&mut self, checkpoint: &Checkpoint) -> PyResult<()> {
        Self::restore(self, checkpoint).or_raise()
    }
}

#[pyclass(module = "ooc_noise._native")]
pub(crate) struct Operator {
    action: Action,
    clock: Clock,
    stepper: Option<Box<dyn Stepper>>,
}

/// Reads options, and names the one that is at fault where serde does not.
fn read<V>(options: &Map<String, Value>, parse: fn(Value) -> serde_json::Result<V>) -> PyResult<V> {
    parse(options.clone().into()).map_err(|error| {
        let cause = error.to_string();
        let is_culprit = |name: &&String| {
            let mut others = options.clone();
            others.remove(*name);
            *name != "type"
                && parse(others.into()).err().is_none_or(|other| other.to_string() != cause)
        };
        match options.keys().find(is_culprit).filter(|_| !cause.contains("field `")) {
            Some(name) => {
                let cause = cause.replace("f64", "a number").replace("u32", "a count");
                refusal(format!("{name}: {}", cause.replace("u64", "a whole number from 0 up")))
            }
            None => refusal(cause.replace("field `", "option `")),
        }
    })
}

impl Operator {
    /// Also gives a warning, if the pattern is too fine for the grid.
    fn bound<T: Float, V: FieldValue<T> + Element>(
        &self,
        py: Python<'_>,
        window: Window,
    ) -> PyResult<(Box<dyn Stepper>, Option<String>)> {
        let operator = match &self.action {
            Action::BuiltIn(options) => {
                with_stack(DEEP, || ooc_ops::Operator::<T, V>::new(options.clone(), window))
            }
            Action::Chain(recipe, options) => {
                let channels = recipe.get().channels::<T, 2>(py)?;
                let Ok([noise]) = <[_; 1]>::try_from(channels) else {
                    return Err(refusal(
                        "a stimulus needs one value; take a component of the vector",
                    ));
                };
                with_stack(DEEP, || ooc_ops::Operator::from_noise(noise, options.clone(), window))
            }
            Action::Field(law, options) => {
                let (law, options) = (law.bind(py).call1((window.size().len(),))?, options.clone());
                let law = &law.cast::<Field>()?.get().0;
                with_stack(DEEP, || match law {
                    InSpace::Line(law) => {
                        ooc_ops::Operator::from_random_field(law.clone(), options, window)
                    }
                    InSpace::Plane(law) => {
                        ooc_ops::Operator::from_random_field(law.clone(), options, window)
                    }
                    InSpace::Volume(law) => {
                        ooc_ops::Operator::from_random_field(law.clone(), options, window)
                    }
                })
            }
        };
        let operator = operator.or_raise()?;
        let warning = operator.undersampled().map(|warning| warning.to_string());
        Ok((Box::new(operator), warning))
    }
}

#[pymethods]
impl Operator {
    /// `options` are JSON. Without a chain they have a `type`.
    #[new]
    fn new(py: Python<'_>, options: &str, chain: Option<Py<Recipe>>) -> PyResult<Self> {
        let options = serde_json::from_str(options).map_err(refusal)?;
        let action = match chain {
            Some(chain) => Action::Chain(chain, read(&options, serde_json::from_value)?),
            None => Action::BuiltIn(read(&options, serde_json::from_value)?),
        };
        let operator = Self { action, clock: Clock::default(), stepper: None };
        operator.bound::<f64, f64>(py, Window::new(&[1, 1]).or_raise()?).map(|_| operator)
    }

    /// One that adds a random field, where `law(axes)` gives a `Field`.
    #[staticmethod]
    fn of_field(options: &str, law: Py<PyAny>) -> PyResult<Self> {
        let options = serde_json::from_str(options).map_err(refusal)?;
        let options: FieldStimulus = read(&options, serde_json::from_value)?;
        // The law waits for an array's axes, so the options are checked with another.
        let (any, point) =
            (GaussianField::<1>::gaussian(1.0).or_raise()?, Window::new(&[1]).or_raise()?);
        ooc_ops::Operator::<f64>::from_random_field(any, options.clone(), point).or_raise()?;
        Ok(Self { action: Action::Field(law, options), clock: Clock::default(), stepper: None })
    }

    /// Prepares for a part of a field, whose values have NumPy's `kind` of type.
    fn bind(
        &mut self,
        py: Python<'_>,
        kind: &str,
        field: Vec<usize>,
        start: Vec<usize>,
        size: Vec<usize>,
    ) -> PyResult<Option<String>> {
        let window = Window::new(&field).and_then(|field| field.part(&start, &size)).or_raise()?;
        let (stepper, warning) = match kind {
            "float32" => self.bound::<f32, f32>(py, window),
            "float64" => self.bound::<f64, f64>(py, window),
            "complex64" => self.bound::<f32, Complex<f32>>(py, window),
            _ => self.bound::<f64, Complex<f64>>(py, window),
        }?;
        self.stepper = Some(stepper);
        Ok(warning)
    }

    fn apply(&mut self, field: &Bound<'_, PyAny>, dt: Option<f64>, steps: usize) -> PyResult<()> {
        let stepper = self.stepper.as_mut().ok_or_else(|| refusal("it is not bound"))?;
        let before = self.clock;
        dt.map_or(Ok(()), |dt| self.clock.set_timestep(dt)).or_raise()?;
        let outcome = stepper.steps(&mut self.clock, steps, field);
        if outcome.is_err() && self.clock.step_index() == before.step_index() {
            self.clock = before;
        }
        outcome
    }

    /// Its clock, and its checkpoint if it is bound, as JSON.
    fn save(&self) -> PyResult<String> {
        let checkpoint = self.stepper.as_ref().map(|stepper| stepper.checkpoint());
        serde_json::to_string(&(self.clock, checkpoint)).map_err(refusal)
    }

    /// Goes on from what `save` gave. It must be made and bound as that operator was.
    fn restore(&mut self, saved: &str) -> PyResult<()> {
        let (clock, checkpoint): (Clock, Option<Checkpoint>) =
            serde_json::from_str(saved).map_err(refusal)?;
        if let Some(checkpoint) = checkpoint {
            self.stepper
                .as_mut()
                .ok_or_else(|| refusal("it is not bound"))?
                .restore(&checkpoint)?;
        }
        self.clock = clock;
        Ok(())
    }

    /// The time, and the steps taken.
    fn clock(&self) -> (f64, u64) {
        (self.clock.time(), self.clock.step_index())
    }
}
