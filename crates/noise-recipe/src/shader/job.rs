//! From a recipe to a recorded program.

use alloc::vec::Vec;

use fractal_combinators::basis::{Layer, Noise};
use noise_math::array::from_fn;
use noise_math::recording::{
    self, Function, Inputs, Op, Primitive, Program, Recorded, Traced, Type,
};

use super::builder::Recording;
use crate::build::{Builder, channels, check};
use crate::error::refuse;
use crate::{Error, Recipe};

/// What is to be recorded.
#[derive(Clone, Debug)]
pub(super) struct Job {
    pub(super) recipe: Recipe,
    pub(super) seed: u64,
    pub(super) has_gradient: bool,
    /// [`record`], for one builder and dimension.
    pub(super) recorder: fn(&Job, &Inputs) -> Result<Program, Error>,
}

impl Job {
    /// The recipe must hold the parameters' stand-ins.
    pub(super) fn record(&self, inputs: &Inputs) -> Result<Program, Error> {
        (self.recorder)(self, inputs)
    }

    fn program(&self, axes: usize, values: &recording::Body<'_, Traced>) -> Result<Program, Error> {
        let slopes = |point: &[Recorded<Traced>]| {
            let moving: Vec<_> = (0..axes).map(|axis| point[axis].moving_along(axis)).collect();
            let value = values(&moving)[0];
            (0..axes).map(|axis| value.slope(axis)).collect()
        };
        let (what, bodies) = match self.has_gradient {
            true => ("the gradient", &[values, &slopes][..]),
            false => ("the chain", &[values][..]),
        };
        let Some(program) = recording::record(axes, bodies) else {
            refuse!("{what} would be too long for a shader; take fewer octaves, slopes or points")
        };
        if program.mains.iter().any(|main| has_nan(main, &program)) {
            refuse!(
                "a part of {what} is always NaN, which a shader cannot hold; look for a constant that \
                 overflows or is divided by 0"
            );
        }
        Ok(program)
    }
}

pub(super) fn record<B: Builder, const D: usize>(
    job: &Job,
    inputs: &Inputs,
) -> Result<Program, Error> {
    check::<D>(&job.recipe, job.recipe.components())?;
    recording::begin(inputs);
    let parts = channels::<Recording<B>, Traced, D>(&job.recipe)?;
    let layer = Layer::new(inputs.seed.map_or(job.seed, |seed| seed.stand_in));
    job.program(D, &|point| {
        parts.iter().map(|part| part.record(&layer, from_fn(|axis| point[axis]))).collect()
    })
}

fn has_nan(function: &Function, program: &Program) -> bool {
    let is_nan = |op: &Op| matches!(*op, Op::Constant(bits) if f32::from_bits(bits).is_nan());
    function.steps.iter().any(|(op, kind)| match op {
        Op::Call(index, _) => has_nan(&program.functions[*index], program),
        Op::Apply(Primitive::FromBits, word) => is_nan(&function.steps[word[0]].0),
        _ => *kind == Type::Float && is_nan(op),
    })
}
