//! What a recording is.

use alloc::vec;
use alloc::vec::Vec;

/// The place of an operation in its function, which stands for its result.
pub type Id = usize;

/// The type of a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// `f32`.
    Float,
    /// `u32`, whose arithmetic wraps.
    Word,
    /// `bool`.
    Truth,
}

/// An operation that every shading language has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "they are named as in the lanes")]
pub enum Primitive {
    Add,
    Sub,
    Mul,
    Div,
    Lesser,
    Greater,
    Neg,
    Abs,
    Sqrt,
    Round,
    Lt,
    Le,
    Eq,
    /// Its operands are the condition, and the results if that is true and false.
    Select,
    And,
    Or,
    Xor,
    Not,
    Shl,
    Shr,
    ToBits,
    FromBits,
    Signed,
}

/// One step of a function.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// These bits, or for a truth 0 or 1.
    Constant(u32),
    /// The argument with this index.
    Argument(usize),
    /// The low or the high word of the seed, which any function may read.
    Seed(usize),
    /// Likewise, the parameter with this index.
    Parameter(usize),
    /// A primitive and its operands.
    Apply(Primitive, Vec<Id>),
    /// The word of a table, at a place below 32.
    LookUp(usize, Id),
    /// All the results of a function for these arguments.
    Call(usize, Vec<Id>),
    /// One result of a call.
    Result(Id, usize),
    /// A variable and its first value.
    Variable(Id),
    /// The present value of a variable.
    Read(Id),
    /// Gives a variable a value.
    Write(Id, Id),
    /// Begins a loop of so many turns. Its result is the index.
    Loop(Id),
    /// Ends the loop.
    End,
}

impl Op {
    /// Calls `visit` on each earlier step that it uses.
    pub fn each_operand(&mut self, mut visit: impl FnMut(&mut Id)) {
        match self {
            Self::Constant(_)
            | Self::Argument(_)
            | Self::Seed(_)
            | Self::Parameter(_)
            | Self::End => {}
            Self::Apply(_, operands) | Self::Call(_, operands) => {
                operands.iter_mut().for_each(visit)
            }
            Self::LookUp(_, id)
            | Self::Result(id, _)
            | Self::Variable(id)
            | Self::Read(id)
            | Self::Loop(id) => visit(id),
            Self::Write(variable, value) => [variable, value].into_iter().for_each(visit),
        }
    }
}

/// A function whose results have one type.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Function {
    /// The types of its arguments.
    pub arguments: Vec<Type>,
    /// Its steps, each with the type of its result.
    pub steps: Vec<(Op, Type)>,
    /// What it returns.
    pub results: Vec<Id>,
}

impl Function {
    /// The type of its results.
    pub fn kind(&self) -> Type {
        self.steps[self.results[0]].1
    }

    /// Drops the steps that no result depends on.
    pub(super) fn pruned(mut self) -> Self {
        let mut is_live = vec![false; self.steps.len()];
        self.results.iter().for_each(|&id| is_live[id] = true);
        // A loop carries values backwards, so one pass may not find them all.
        let mut has_changed = true;
        while core::mem::take(&mut has_changed) {
            for (id, (op, _)) in self.steps.iter_mut().enumerate().rev() {
                is_live[id] |= match *op {
                    Op::Loop(_) | Op::End => true,
                    Op::Write(variable, _) => is_live[variable],
                    _ => false,
                };
                if is_live[id] {
                    op.each_operand(|&mut used| {
                        has_changed |= !core::mem::replace(&mut is_live[used], true)
                    });
                }
            }
        }
        let (mut places, mut steps) = (Vec::new(), Vec::new());
        for ((mut op, kind), is_live) in self.steps.into_iter().zip(is_live) {
            places.push(steps.len());
            if is_live {
                op.each_operand(|used| *used = places[*used]);
                steps.push((op, kind));
            }
        }
        Self { steps, results: self.results.iter().map(|&id| places[id]).collect(), ..self }
    }
}

/// Main functions, and what they may use.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Program {
    /// Some may not be called at all.
    pub functions: Vec<Function>,
    /// Some may not be used.
    pub tables: Vec<[u32; 32]>,
    /// In the order in which they were given.
    pub mains: Vec<Function>,
}
