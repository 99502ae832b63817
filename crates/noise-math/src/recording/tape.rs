//! The tape that this thread writes to. It folds constants, and writes no step twice.

use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;
use std::collections::HashMap;

use super::inputs::Settings;
use super::program::{Function, Id, Op, Primitive, Program, Type};
use crate::Real;

/// The most steps in a main function, before those that are not needed are dropped.
const MOST_STEPS: usize = 400_000;
/// The most calls in a program.
const MOST_CALLS: usize = 8192;
/// Every function begins with the float 0.
const ZERO: Id = 0;

/// A step and its four slopes, by their place in a list, so that it is cheap to pass.
#[derive(Clone, Copy, Debug)]
pub struct Wire(u32);

pub(super) struct Frame {
    pub(super) function: Function,
    known: HashMap<(Op, Type), Id>,
    /// The steps of the settings that are here too.
    pub(super) copies: HashMap<Id, Id>,
    wires: Vec<(Id, [Id; 4])>,
}

#[derive(Default)]
pub(super) struct Tape {
    program: Program,
    /// The main function, and any that it is in the middle of calling.
    pub(super) frames: Vec<Frame>,
    pub(super) settings: Settings,
    calls: usize,
    is_full: bool,
}

std::thread_local! {
    pub(super) static TAPE: RefCell<Tape> = RefCell::default();
}

#[inline(never)]
fn with_frame<R>(work: impl FnOnce(&mut Frame) -> R) -> R {
    TAPE.with_borrow_mut(|tape| {
        work(match tape.settings.is_tracing {
            true => &mut tape.settings.frame,
            false => tape.frames.last_mut().expect("a recording has begun"),
        })
    })
}

impl Default for Frame {
    fn default() -> Self {
        let (function, known, copies, wires) = Default::default();
        let mut frame = Self { function, known, copies, wires };
        frame.find_or_push(Op::Constant(0), Type::Float);
        frame
    }
}

impl Frame {
    fn push(&mut self, op: Op, kind: Type) -> Id {
        self.function.steps.push((op, kind));
        self.function.steps.len() - 1
    }

    /// For a step whose result depends on its operands alone.
    pub(super) fn find_or_push(&mut self, op: Op, kind: Type) -> Id {
        let step = (op, kind);
        self.known.get(&step).copied().unwrap_or_else(|| {
            let id = self.push(step.0.clone(), kind);
            self.known.insert(step, id);
            id
        })
    }

    pub(super) fn wire(&mut self, id: Id) -> Wire {
        self.wires.push((id, [ZERO; 4]));
        Wire(self.wires.len() as u32 - 1)
    }

    pub(super) fn id(&self, wire: Wire) -> Id {
        self.wires[wire.0 as usize].0
    }

    pub(super) fn kind(&self, id: Id) -> Type {
        self.function.steps[id].1
    }

    /// Those of a constant, even one that is made from a word. Left to a shader's compiler, its overflow is an error.
    pub(super) fn bits(&self, id: Id) -> Option<u32> {
        match &self.function.steps[id].0 {
            &Op::Constant(bits) => Some(bits),
            Op::Apply(Primitive::FromBits, word) => self.bits(word[0]),
            _ => None,
        }
    }

    /// The word itself, if the wire only carries one. A GPU may change the bits of a float that is no number.
    fn unpacked(&self, wire: Wire) -> Id {
        match &self.function.steps[self.id(wire)].0 {
            Op::Apply(Primitive::FromBits, word) => word[0],
            _ => self.id(wire),
        }
    }

    fn packed(&mut self, id: Id) -> Wire {
        let is_word = self.kind(id) == Type::Word;
        let float = if is_word {
            self.find_or_push(Op::Apply(Primitive::FromBits, vec![id]), Type::Float)
        } else {
            id
        };
        self.wire(float)
    }

    pub(super) fn apply(&mut self, primitive: Primitive, operands: Vec<Id>) -> Id {
        use Primitive::*;
        let given = self.kind(operands[operands.len() - 1]);
        let kind = match primitive {
            Lt | Le | Eq => Type::Truth,
            ToBits => Type::Word,
            FromBits | Signed => Type::Float,
            _ => given,
        };
        let constant = |place: usize| self.bits(*operands.get(place)?);
        // A carried word must stay a word.
        if !matches!(primitive, FromBits | Select)
            && let Some(bits) = (0..operands.len()).map(constant).collect::<Option<Vec<u32>>>()
        {
            return self.find_or_push(Op::Constant(folded(primitive, given, &bits)), kind);
        }
        let is = |place: usize, value: u8| match (constant(place), given) {
            (Some(bits), Type::Float) => f32::from_bits(bits) == f32::from(value),
            (bits, _) => bits == Some(value.into()),
        };
        let is_all =
            |place: usize| constant(place) == Some(if given == Type::Word { !0 } else { 1 });
        match (primitive, &operands[..]) {
            (Select, &[_, yes, no]) if yes == no || constant(0) == Some(1) => return yes,
            (Select, &[_, _, no]) if constant(0) == Some(0) => return no,
            (Add | Sub | Or | Xor | Shl | Shr, &[a, _]) if is(1, 0) => return a,
            (Add | Or | Xor, &[_, b]) if is(0, 0) => return b,
            (Mul | Div, &[a, _]) if is(1, 1) || is(0, 0) => return a,
            (Mul, &[_, b]) if is(0, 1) || is(1, 0) => return b,
            (And, &[a, _]) if is_all(1) || is(0, 0) => return a,
            (And, &[_, b]) if is_all(0) || is(1, 0) => return b,
            (ToBits, &[a]) if let Op::Apply(FromBits, word) = &self.function.steps[a].0 => {
                return word[0];
            }
            (Select, &[condition, yes, no])
                if let [Op::Apply(FromBits, yes), Op::Apply(FromBits, no)] =
                    [yes, no].map(|id| &self.function.steps[id].0) =>
            {
                let word = self.apply(Select, vec![condition, yes[0], no[0]]);
                return self.apply(FromBits, vec![word]);
            }
            _ => {}
        }
        self.find_or_push(Op::Apply(primitive, operands), kind)
    }
}

/// `given` is the type of the last operand.
pub(super) fn folded(primitive: Primitive, given: Type, operands: &[u32]) -> u32 {
    use Primitive::*;
    let (a, b) = (operands[0], operands[operands.len() - 1]);
    let (x, y) = (f32::from_bits(a), f32::from_bits(b));
    match (primitive, given) {
        (Add, Type::Word) => a.wrapping_add(b),
        (Sub, Type::Word) => a.wrapping_sub(b),
        (Mul, Type::Word) => a.wrapping_mul(b),
        (Lesser, Type::Word) => a.min(b),
        (Add, _) => (x + y).to_bits(),
        (Sub, _) => (x - y).to_bits(),
        (Mul, _) => (x * y).to_bits(),
        (Div, _) => (x / y).to_bits(),
        (Lesser, _) => x.lesser(y).to_bits(),
        (Greater, _) => x.greater(y).to_bits(),
        (Neg, _) => (-x).to_bits(),
        (Abs, _) => x.abs().to_bits(),
        (Sqrt, _) => x.sqrt().to_bits(),
        (Round, _) => x.round_ties_even_scalar().to_bits(),
        (Signed, _) => (a as i32 as f32).to_bits(),
        (Lt, _) => (x < y).into(),
        (Le, _) => (x <= y).into(),
        (Eq, _) => (x == y).into(),
        (And, _) => a & b,
        (Or, _) => a | b,
        (Xor, _) => a ^ b,
        (Not, _) => a ^ 1,
        (Shl, _) => a << b,
        (Shr, _) => a >> b,
        (ToBits | FromBits, _) => a,
        (Select, _) => operands[2 - a as usize],
    }
}

impl Wire {
    /// A step that has no operands.
    pub(super) fn of(op: Op, kind: Type) -> Self {
        with_frame(|frame| {
            let id = frame.find_or_push(op, kind);
            frame.wire(id)
        })
    }

    pub(super) fn constant(bits: u32, kind: Type) -> Self {
        Self::of(Op::Constant(bits), kind)
    }

    /// Those of a constant.
    pub(super) fn bits(self) -> Option<u32> {
        with_frame(|frame| frame.bits(frame.id(self)))
    }

    pub(super) fn float(value: f32) -> Self {
        Self::constant(value.to_bits(), Type::Float)
    }

    /// Its result has no slopes.
    pub(super) fn apply(primitive: Primitive, operands: &[Self]) -> Self {
        with_frame(|frame| {
            let id = frame.apply(primitive, operands.iter().map(|&wire| frame.id(wire)).collect());
            frame.wire(id)
        })
    }

    pub(super) fn look_up(self, words: [u32; 32]) -> Self {
        let table = TAPE.with_borrow_mut(|tape| place_of(words, &mut tape.program.tables));
        with_frame(|frame| {
            let id = frame.find_or_push(Op::LookUp(table, frame.id(self)), Type::Word);
            frame.wire(id)
        })
    }

    pub(super) fn slopes(self) -> [Self; 4] {
        with_frame(|frame| frame.wires[self.0 as usize].1.map(|id| frame.wire(id)))
    }

    pub(super) fn moves(self) -> bool {
        with_frame(|frame| frame.wires[self.0 as usize].1 != [ZERO; 4])
    }

    pub(super) fn with_slopes(self, slopes: [Self; 4]) -> Self {
        with_frame(|frame| {
            let wire = frame.wire(frame.id(self));
            frame.wires[wire.0 as usize].1 = slopes.map(|slope| frame.id(slope));
            wire
        })
    }
}

fn place_of<V: PartialEq>(item: V, list: &mut Vec<V>) -> usize {
    list.iter().position(|known| *known == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}

type Body<'a> = dyn FnMut(&[Wire]) -> Vec<Wire> + 'a;

pub(super) fn finish(mains: Vec<Function>) -> Option<Program> {
    let tape = TAPE.take();
    (!tape.is_full).then_some(Program { mains, ..tape.program })
}

pub(super) fn is_full() -> bool {
    TAPE.with_borrow_mut(|tape| {
        let steps = tape.frames.first().map_or(0, |main| main.function.steps.len());
        tape.is_full |= tape.calls > MOST_CALLS || steps > MOST_STEPS;
        tape.is_full
    })
}

pub(super) fn main(inputs: usize, body: &mut Body<'_>) -> Function {
    function(vec![Type::Float; inputs], body)
}

fn function(kinds: Vec<Type>, body: &mut Body<'_>) -> Function {
    let mut frame = Frame::default();
    let argument = |(index, &kind): (usize, &Type)| {
        let id = frame.push(Op::Argument(index), kind);
        frame.packed(id)
    };
    let arguments: Vec<Wire> = kinds.iter().enumerate().map(argument).collect();
    TAPE.with_borrow_mut(|tape| tape.frames.push(frame));
    let results = body(&arguments);
    is_full();
    let frame = TAPE.with_borrow_mut(|tape| tape.frames.pop()).expect("it was pushed above");
    let results = results.into_iter().map(|wire| frame.id(wire)).collect();
    Function { arguments: kinds, results, ..frame.function }.pruned()
}

pub(super) fn call(arguments: &[Wire], body: &mut Body<'_>) -> Vec<Wire> {
    let (ids, kinds): (Vec<Id>, Vec<Type>) = with_frame(|frame| {
        arguments.iter().map(|&wire| frame.unpacked(wire)).map(|id| (id, frame.kind(id))).unzip()
    });
    let function = function(kinds, body);
    let (results, kind) = (function.results.len(), function.kind());
    let index = TAPE.with_borrow_mut(|tape| {
        tape.calls += usize::from(kind == Type::Float);
        tape.is_full |= function.steps.len() > MOST_STEPS;
        place_of(function, &mut tape.program.functions)
    });
    with_frame(|frame| {
        let call = frame.find_or_push(Op::Call(index, ids), kind);
        let result = |place: usize| {
            let id =
                if results == 1 { call } else { frame.find_or_push(Op::Result(call, place), kind) };
            frame.wire(id)
        };
        (0..results).map(result).collect()
    })
}

pub(super) fn repeat(
    count: Wire,
    state: &[Wire],
    turn: &mut dyn FnMut(Wire, &[Wire]) -> Vec<Wire>,
) -> Vec<Wire> {
    fn read(frame: &mut Frame, variables: &[Id]) -> Vec<Wire> {
        let read = |&variable: &Id| {
            let id = frame.push(Op::Read(variable), frame.kind(variable));
            frame.packed(id)
        };
        variables.iter().map(read).collect()
    }
    let (variables, start, index, before) = with_frame(|frame| {
        let declare = |&wire: &Wire| {
            let first = frame.unpacked(wire);
            frame.push(Op::Variable(first), frame.kind(first))
        };
        let variables: Vec<Id> = state.iter().map(declare).collect();
        let start = frame.push(Op::Loop(frame.id(count)), Type::Word);
        let before = read(frame, &variables);
        (variables, start, frame.wire(start), before)
    });
    let after = turn(index, &before);
    with_frame(|frame| {
        for (&variable, wire) in variables.iter().zip(after) {
            frame.push(Op::Write(variable, frame.unpacked(wire)), frame.kind(variable));
        }
        frame.push(Op::End, Type::Truth);
        // What the loop worked out is no longer in scope.
        frame.known.retain(|_, id| *id < start);
        frame.copies.retain(|_, id| *id < start);
        read(frame, &variables)
    })
}
