//! Lua functions as the closures of a chain.
//!
//! A Lua state belongs to one thread. So each worker runs the expression again in a state of its
//! own, and finds a function by the order in which the chain met it.

use std::cell::OnceCell;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use fractal_combinators::Real;
use mlua::{Function, Lua, MultiValue, Value};
use noise_recipe::internals::{Held, MAX_TOTAL_OCTAVES, Node};

use super::{Evaluation, Expression};
use crate::lua;

thread_local! {
    /// A process renders one expression.
    static OWN: OnceCell<Result<Evaluation>> = const { OnceCell::new() };
}

#[derive(Clone, Debug)]
pub(crate) struct Callback {
    expression: Arc<Expression>,
    index: usize,
}

impl Callback {
    pub(super) fn register(lua: &Lua, function: &Function) -> mlua::Result<Self> {
        let expression = Expression::of(lua);
        let mut functions = lua.app_data_mut::<Vec<Function>>().expect("it is set at the start");
        // Each holds a slot on a Lua stack, of which there are only so many.
        if functions.len() == MAX_TOTAL_OCTAVES as usize {
            return Err(mlua::Error::runtime("there are too many functions"));
        }
        functions.push(function.clone());
        Ok(Self { expression, index: functions.len() - 1 })
    }

    /// The function that a step holds.
    pub(crate) fn of(node: &Node) -> Self {
        let Some(Held::Function(function)) = node.settings.get("f") else {
            unreachable!("it is required")
        };
        function.downcast_ref::<Self>().expect("only an expression makes one").clone()
    }

    /// The function's `E` results. After an error they are NaN, and the expression holds the cause.
    #[inline(never)]
    pub(crate) fn call<T: Real, const E: usize>(&self, seed: Option<u64>, inputs: &[T]) -> [T; E] {
        let mut results = [f64::NAN; E];
        if self.expression.failure.get().is_none() {
            let inputs = inputs.iter().map(|input| input.to_f64());
            if let Err(error) = self.try_call(arguments(seed, inputs), &mut results) {
                let _ = self.expression.failure.set(format!("{error:#}"));
            }
        }
        results.map(T::from_f64)
    }

    /// How many values the function returns for a point.
    pub(crate) fn count_results(&self, axes: usize) -> Result<usize> {
        Ok(self.results(arguments(None, std::iter::repeat_n(0.5, axes)))?.len())
    }

    #[inline]
    fn try_call(&self, arguments: MultiValue, numbers: &mut [f64]) -> Result<()> {
        let results = self.results(arguments)?;
        let (found, needed) = (results.len(), numbers.len());
        ensure!(found == needed, "it returns {found} values, but must return {needed}");
        for (number, value) in numbers.iter_mut().zip(&results) {
            let refusal = || format!("it must return a number, not {}", lua::describe_value(value));
            *number = lua::number(value).with_context(refusal)?;
        }
        Ok(())
    }

    #[inline]
    fn results(&self, arguments: MultiValue) -> Result<MultiValue> {
        OWN.with(|own| {
            let own = own.get_or_init(|| self.expression.evaluate()).as_ref();
            let own = own.map_err(|error| anyhow::anyhow!("{error:#}"))?;
            let functions = own.lua.app_data_ref::<Vec<Function>>();
            let function = functions.and_then(|functions| functions.get(self.index).cloned());
            own.budget.renew();
            function.context("it is missing")?.call(arguments).map_err(lua::explain_briefly)
        })
    }
}

fn arguments(seed: Option<u64>, inputs: impl Iterator<Item = f64>) -> MultiValue {
    let seed = seed.map(|seed| Value::Integer(seed as i64));
    seed.into_iter().chain(inputs.map(Value::Number)).collect()
}
