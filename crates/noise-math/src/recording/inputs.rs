//! What a shader takes besides its point, and the settings that follow from that.
//!
//! A chain is built with a stand-in for each input: a number that nothing else in it equals. Arithmetic on [`Traced`]
//! floats is written to a frame of its own, and a function copies from there the steps that it comes to use.

use alloc::vec;
use alloc::vec::Vec;
use std::collections::HashMap;

use super::program::{Id, Op, Primitive, Type};
use super::seeds::Origin;
use super::tape::{self, Frame, TAPE, Wire};
use super::traced::Traced;

/// A number that is to be an input of the program.
#[derive(Clone, Copy, Debug)]
pub struct Input<V> {
    /// The value that the chain is given in its place.
    pub stand_in: V,
    /// Makes it this constant after all, to compare the program with that of a chain which has this value.
    pub trial: Option<V>,
}

/// All of them. By default there are none.
#[derive(Clone, Debug, Default)]
pub struct Inputs {
    /// The seed.
    pub seed: Option<Input<u64>>,
    /// In the order of [`Op::Parameter`]. No stand-in may be an `f32`.
    pub parameters: Vec<Input<f64>>,
}

#[derive(Default)]
pub(super) struct Settings {
    pub(super) frame: Frame,
    /// Whether operations go to that frame.
    pub(super) is_tracing: bool,
    parameters: Vec<Input<f64>>,
    /// The bits of the first steps, at the stand-ins.
    values: Vec<u32>,
    /// The steps that are known by an `f64`, which is how links hold their settings.
    tags: HashMap<u64, Id>,
    pub(super) seeds: HashMap<u64, Origin>,
}

/// Begins a recording. Its chain must be built afterwards, on this thread.
pub fn begin(inputs: &Inputs) {
    TAPE.take();
    TAPE.with_borrow_mut(|tape| {
        let settings = &mut tape.settings;
        settings.seeds.extend(inputs.seed.map(|seed| (seed.stand_in, Origin::Input(seed.trial))));
        settings.parameters.clone_from(&inputs.parameters);
        for (index, parameter) in inputs.parameters.iter().enumerate() {
            let step = settings.frame.find_or_push(Op::Parameter(index), Type::Float);
            settings.tags.insert(parameter.stand_in.to_bits(), step);
        }
    });
}

impl Settings {
    fn traced(&mut self, step: Id) -> Traced {
        for (op, _) in &self.frame.function.steps[self.values.len()..] {
            let bits = match op {
                &Op::Constant(bits) => bits,
                &Op::Parameter(index) => (self.parameters[index].stand_in as f32).to_bits(),
                Op::Apply(primitive, operands) => {
                    let given = self.frame.kind(operands[operands.len() - 1]);
                    let bits: Vec<u32> = operands.iter().map(|&id| self.values[id]).collect();
                    tape::folded(*primitive, given, &bits)
                }
                _ => unreachable!("a setting is worked out by primitives alone"),
            };
            self.values.push(bits);
        }
        let step_or_none = if self.frame.bits(step).is_some() { 0 } else { step as u32 };
        Traced { value: f32::from_bits(self.values[step]), step: step_or_none }
    }

    /// Copies a step to a function, with all that it needs.
    fn copy(&self, step: Id, to: &mut Frame) -> Id {
        let mut waiting = vec![step];
        while let Some(&next) = waiting.last() {
            let (op, kind) = &self.frame.function.steps[next];
            let copy = match op {
                Op::Apply(primitive, operands) => {
                    if let Some(&first) = operands.iter().find(|id| !to.copies.contains_key(id)) {
                        waiting.push(first);
                        continue;
                    }
                    let operands = operands.iter().map(|id| to.copies[id]).collect();
                    to.apply(*primitive, operands)
                }
                &Op::Parameter(index) if let Some(value) = self.parameters[index].trial => {
                    to.find_or_push(Op::Constant((value as f32).to_bits()), *kind)
                }
                _ => to.find_or_push(op.clone(), *kind),
            };
            to.copies.insert(next, copy);
            waiting.pop();
        }
        to.copies[&step]
    }
}

/// The setting that `work` records from other settings.
pub(super) fn trace(work: &dyn Fn() -> Wire) -> Traced {
    let was_tracing =
        TAPE.with_borrow_mut(|it| core::mem::replace(&mut it.settings.is_tracing, true));
    let result = work();
    TAPE.with_borrow_mut(|tape| {
        tape.settings.is_tracing = was_tracing;
        tape.settings.traced(tape.settings.frame.id(result))
    })
}

pub(super) fn apply(primitive: Primitive, operands: &[Traced]) -> Traced {
    if operands.iter().all(|operand| operand.step == 0) {
        let bits = [operands[0], operands[operands.len() - 1]].map(|it| it.value.to_bits());
        return Traced::constant(f32::from_bits(tape::folded(primitive, Type::Float, &bits)));
    }
    trace(&|| Wire::apply(primitive, &operands.iter().map(|&it| wire(it)).collect::<Vec<_>>()))
}

/// A setting, where operations now go.
pub(super) fn wire(setting: Traced) -> Wire {
    if setting.step == 0 {
        return Wire::float(setting.value);
    }
    TAPE.with_borrow_mut(|tape| match tape.frames.last_mut() {
        Some(frame) if !tape.settings.is_tracing => {
            let copy = tape.settings.copy(setting.step as Id, frame);
            frame.wire(copy)
        }
        _ => tape.settings.frame.wire(setting.step as Id),
    })
}

/// A number near its value, by which [`tagged`] finds it again. The step lies in the bits that an `f32` lacks.
pub(super) fn tag(setting: Traced) -> f64 {
    if setting.step == 0 {
        return setting.value.into();
    }
    let near = if setting.value.is_finite() { setting.value } else { f32::MAX };
    let bits = f64::from(near).to_bits() | u64::from(setting.step);
    TAPE.with_borrow_mut(|tape| tape.settings.tags.insert(bits, setting.step as Id));
    f64::from_bits(bits)
}

/// The setting that a stand-in or a [`tag`] stands for. Any other number is a constant.
pub(super) fn tagged(number: f64) -> Traced {
    TAPE.with_borrow_mut(|tape| match tape.settings.tags.get(&number.to_bits()) {
        Some(&step) => tape.settings.traced(step),
        None => Traced::constant(number as f32),
    })
}
