//! A seed and parameters that a shader takes when it runs.
//!
//! The links' own code says how their numbers follow from those, but a link may also branch on one, or use it in a way
//! that is not traced. So the program is tried: with constants for its inputs, it must be that of the recipe with those values.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use noise_math::derive_seed;
use noise_math::recording::{Input, Inputs, Program};

use super::job::Job;
use super::language::Language;
use super::text;
use crate::error::refuse;
use crate::{Error, Parameter};

/// Any two seeds that a recipe is unlikely to name.
const SEED_STAND_IN: u64 = derive_seed(1, 1);
const TRIAL_SEED: u64 = derive_seed(2, 2);
/// A range is tried at the ends of so many equal parts.
const PARTS: u8 = 8;
const JOINT_TRIALS: u64 = 16;
/// How far a stand-in lies from its parameter's value, as a share of that. It keeps off special values such as 0.
const NUDGE: f64 = 1.0 / 16_384.0;

#[derive(Clone, Debug, Default)]
pub(super) struct Uniforms {
    pub(super) has_seed: bool,
    pub(super) parameters: Vec<Uniform>,
    /// The parameters that were asked for but keep their values, each with the reason.
    pub(super) fixed: Vec<(Parameter, String)>,
}

#[derive(Clone, Debug)]
pub(super) struct Uniform {
    pub(super) parameter: Parameter,
    stand_in: f64,
}

impl Uniforms {
    pub(super) fn record(&self, job: &Job) -> Result<Program, Error> {
        let seed = self.has_seed.then_some(Input { stand_in: SEED_STAND_IN, trial: None });
        with_inputs(job, seed, &self.parameters, &vec![None; self.parameters.len()])
    }

    pub(super) fn add_seed(&mut self, job: &Job) -> Result<(), Error> {
        let seed = Input { stand_in: SEED_STAND_IN, trial: Some(TRIAL_SEED) };
        let exact = Job { seed: TRIAL_SEED, ..job.clone() }.record(&Inputs::default())?;
        if !are_alike(&with_inputs(job, Some(seed), &[], &[])?, &exact) {
            refuse!("a link of this chain cannot take its seed from a uniform");
        }
        self.has_seed = true;
        Ok(())
    }

    pub(super) fn add_parameters(&mut self, job: &Job) -> Result<(), Error> {
        (self.parameters, self.fixed) = Default::default();
        for (index, parameter) in (0..).zip(job.recipe.parameters()) {
            match Uniform::tried(job, &parameter, index) {
                Ok(uniform) => self.parameters.push(uniform),
                Err(reason) => self.fixed.push((parameter, reason)),
            }
        }
        while let Some(culprit) = joint_culprit(job, &self.parameters) {
            let reason = "it changes the shader's form, together with other parameters";
            self.fixed.push((self.parameters.remove(culprit).parameter, reason.into()));
        }
        match &self.fixed[..] {
            _ if !self.parameters.is_empty() => Ok(()),
            [] => refuse!("the recipe has no parameters to be uniforms"),
            [(first, reason), ..] => {
                refuse!("no parameter can be a uniform: {} is fixed, since {reason}", first.name())
            }
        }
    }
}

impl Uniform {
    /// The reason why a parameter cannot be one, if it fails a trial by itself.
    fn tried(job: &Job, parameter: &Parameter, index: u64) -> Result<Self, String> {
        if parameter.is_whole() {
            return Err("it is a count or a seed".into());
        }
        let width = parameter.range().map_or(f64::INFINITY, |[min, max]| max - min);
        let size = if parameter.value() == 0.0 { 1.0 } else { parameter.value().abs() };
        let unique = 1.0 + derive_seed(index, 0) as f64 / u64::MAX as f64;
        let nudge = NUDGE * size.min(width) * unique;
        let nudged = [nudge, -nudge].into_iter().filter(|_| nudge > 0.0).map(|nudge| {
            [Self { parameter: parameter.clone(), stand_in: parameter.value() + nudge }]
        });
        let Some(alone) = { nudged }.find(|it| with_inputs(job, None, it, &[None]).is_ok()) else {
            return Err("no value near its own is valid".into());
        };
        match alone[0].trials().into_iter().find(|&value| fails(job, &alone, &[value])) {
            Some(value) => Err(format!("it changes the shader's form, as at {value}")),
            None => Ok(alone[0].clone()),
        }
    }

    /// Values across its range, and those at which links are apt to branch.
    fn trials(&self) -> Vec<f64> {
        let (value, range) = (self.parameter.value(), self.parameter.range());
        let [min, max] = range.unwrap_or([f64::MIN, f64::MAX]);
        let shares = (0..=PARTS).map(|part| f64::from(part) / f64::from(PARTS));
        let across = shares.filter(|_| range.is_some()).map(|it| min * (1.0 - it) + max * it);
        let mut trials: Vec<f64> =
            [1.0, 0.1, 0.5, 2.0, 10.0, -1.0].map(|factor| factor * value).into();
        trials.extend(across.chain([-1.0, 0.0, 1.0]));
        trials.retain(|value| value.is_finite() && (min..=max).contains(value));
        trials.sort_by(f64::total_cmp);
        trials.dedup();
        trials
    }
}

/// Tries all at once. If that fails, it gives the one to blame.
fn joint_culprit(job: &Job, uniforms: &[Uniform]) -> Option<usize> {
    let last = uniforms.len().checked_sub(1).filter(|&last| last > 0)?;
    let drawn = |trial: u64| -> Vec<f64> {
        let draw = |(index, uniform): (u64, &Uniform)| {
            let values = uniform.trials();
            match (trial, derive_seed(derive_seed(trial, index), 0) % values.len() as u64) {
                (0, _) => uniform.parameter.value(),
                (_, place) => values[place as usize],
            }
        };
        (0..).zip(uniforms).map(draw).collect()
    };
    let values = (0..JOINT_TRIALS).map(drawn).find(|values| fails(job, uniforms, values))?;
    let passes_without = |&index: &usize| {
        let (mut others, mut values) = (uniforms.to_vec(), values.clone());
        let (left_out, value) = (others.remove(index), values.remove(index));
        with_values(job, &[left_out], &[value]).is_ok_and(|job| !fails(&job, &others, &values))
    };
    Some((0..last).find(passes_without).unwrap_or(last))
}

/// Whether the program is wrong at these values. Those that the recipe refuses do not count.
fn fails(job: &Job, uniforms: &[Uniform], values: &[f64]) -> bool {
    let exact = with_values(job, uniforms, values).and_then(|job| job.record(&Inputs::default()));
    let trials: Vec<Option<f64>> = values.iter().copied().map(Some).collect();
    exact.is_ok_and(|exact| {
        !with_inputs(job, None, uniforms, &trials).is_ok_and(|tried| are_alike(&tried, &exact))
    })
}

fn with_values(job: &Job, uniforms: &[Uniform], values: &[f64]) -> Result<Job, Error> {
    let mut job = job.clone();
    for (uniform, &value) in uniforms.iter().zip(values) {
        job.recipe = job.recipe.with_parameter(uniform.parameter.name(), value)?;
    }
    Ok(job)
}

fn with_inputs(
    job: &Job,
    seed: Option<Input<u64>>,
    uniforms: &[Uniform],
    trials: &[Option<f64>],
) -> Result<Program, Error> {
    let stand_ins: Vec<f64> = uniforms.iter().map(|uniform| uniform.stand_in).collect();
    let parameters =
        stand_ins.iter().zip(trials).map(|(&stand_in, &trial)| Input { stand_in, trial });
    with_values(job, uniforms, &stand_ins)?
        .record(&Inputs { seed, parameters: parameters.collect() })
}

/// By their text, which leaves out what is not used.
fn are_alike(first: &Program, second: &Program) -> bool {
    let [first, second] =
        [first, second].map(|it| text::functions(it, Language::Wgsl, "", &Uniforms::default()));
    first == second
}
