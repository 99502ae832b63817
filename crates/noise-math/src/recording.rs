//! Formulas as programs, for shaders. No promise covers this module.
//!
//! [`Recorder`] is a kind of vector whose operations compute nothing, and are written to a tape. Each of its
//! floats also carries its slopes along four axes, so a recorded formula comes with its gradient. The chain
//! is built in [`Traced`] floats, so that its settings can depend on the program's [`Inputs`].

mod inputs;
mod program;
mod recorder;
pub(crate) mod seeds;
mod tape;
mod traced;

use alloc::vec::Vec;
use core::array::from_fn;

pub use self::inputs::{Input, Inputs, begin};
pub use self::program::{Function, Id, Op, Primitive, Program, Type};
pub use self::recorder::Recorder;
pub use self::seeds::seed_words;
use self::tape::Wire;
pub use self::traced::Traced;
use crate::Real;
use crate::lanes::{Lanes, Simd, Words};

/// A float of a program.
pub type Recorded<T> = Lanes<Recorder<T>>;

/// Records a main function of so many floats for each of `bodies`, and ends the recording. Gives `None` if they
/// are too long.
pub fn record<T: Real>(inputs: usize, bodies: &[&Body<'_, T>]) -> Option<Program> {
    let record = |body: &&Body<'_, T>| tape::main(inputs, &mut |wires| through(wires, body));
    let mains: Vec<Function> = bodies.iter().map(record).collect();
    tape::finish(mains)
}

/// A setting that a formula gives for other settings. Unlike a branch, its choices follow the parameters.
pub fn trace<T: Real>(formula: &dyn Fn() -> Recorded<T>) -> T {
    T::from_f64(inputs::tag(inputs::trace(&|| formula().0)))
}

/// Whether a setting depends on a parameter.
pub fn varies<T: Real>(setting: T) -> bool {
    inputs::tagged(setting.to_f64()).step != 0
}

/// Whether the tape is too long already, so that there is no point in recording more.
pub fn is_full() -> bool {
    tape::is_full()
}

/// From the arguments of a function to its results.
pub type Body<'a, T> = dyn Fn(&[Recorded<T>]) -> Vec<Recorded<T>> + 'a;

fn through<T: Real>(wires: &[Wire], body: &Body<'_, T>) -> Vec<Wire> {
    unwrap(&body(&wrap(wires)))
}

fn wrap<T: Real>(wires: &[Wire]) -> Vec<Recorded<T>> {
    wires.iter().map(|&wire| Lanes(wire)).collect()
}

fn unwrap<T: Real>(values: &[Recorded<T>]) -> Vec<Wire> {
    values.iter().map(|value| value.0).collect()
}

/// Records `body` as a function, which equal ones share, and calls it. Its results have no slopes.
///
/// It may use no recorded value from outside but its arguments, which may be [carried](Words::carried) words.
pub fn call<T: Real>(arguments: &[Recorded<T>], body: &Body<'_, T>) -> Vec<Recorded<T>> {
    wrap(&tape::call(&unwrap(arguments), &mut |wires| through(wires, body)))
}

/// Records a loop. `turn` takes the index and the state, and gives the next state. It keeps no slopes.
///
/// It makes at `most` so many turns, even if `count` is a NaN.
pub fn repeat<T: Real>(
    count: Recorded<T>,
    most: u32,
    state: &[Recorded<T>],
    mut turn: impl FnMut(Recorded<T>, &[Recorded<T>]) -> Vec<Recorded<T>>,
) -> Vec<Recorded<T>> {
    let count = count.biased_index() - Words::splat(Recorded::<T>::INDEX_BIAS);
    let count = Wire::apply(Primitive::Lesser, &[count.0, Wire::constant(most, Type::Word)]);
    wrap(&tape::repeat(count, &unwrap(state), &mut |index, state| {
        unwrap(&turn(Lanes(Recorder::<T>::signed(index)), &wrap(state)))
    }))
}

impl<T: Real> Recorded<T> {
    /// The same value, with a slope of 1 along an axis and of 0 along the others.
    pub fn moving_along(self, axis: usize) -> Self {
        Self(self.0.with_slopes(from_fn(|other| Wire::float(f32::from(other == axis)))))
    }

    /// The slope along an axis, which has no slopes of its own.
    pub fn slope(self, axis: usize) -> Self {
        Self(self.0.slopes()[axis])
    }

    /// Its value, if that is known already.
    pub fn constant(self) -> Option<f32> {
        self.0.bits().map(f32::from_bits)
    }

    /// Whether any slope may be other than 0.
    pub fn moves(self) -> bool {
        self.0.moves()
    }

    /// The same value, as one that changes at these `rates` with these `inputs`.
    pub fn following(self, inputs: &[Self], rates: &[Self]) -> Self {
        let slope = |axis: usize| {
            let terms = inputs
                .iter()
                .zip(rates)
                .map(|(input, &rate)| Self(recorder::scaled(input.slope(axis).0, rate.0)));
            terms.fold(Self::number(0.0), |sum, term| sum + term).0
        };
        Self(self.0.with_slopes(from_fn(slope)))
    }
}
