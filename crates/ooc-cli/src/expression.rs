//! Running an expression: the names that it starts from, and the methods of a chain.

mod call;
mod callback;

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use anyhow::{Context, anyhow, bail};
use mlua::{
    AnyUserData, Error, ErrorContext, Function, Lua, MetaMethod, Result, Table, UserData,
    UserDataMethods, UserDataRef, Value, Variadic,
};
use noise_recipe::internals::{
    BASES, CLOSURE, COMPONENT, CONSTANT, Kind, LINKS, MAKERS, PRESETS, Setting, Settings, Signature,
};
use noise_recipe::{Output, Recipe};

use self::call::{read_call, set};
pub(crate) use self::callback::Callback;
use crate::lua::{self, Budget};
use crate::suggest;

/// The text of a chain, for a grid with some number of axes.
#[derive(Debug)]
pub(crate) struct Expression {
    source: String,
    axes: usize,
    /// The first error in one of its Lua functions, which cannot return errors while sampling.
    failure: OnceLock<String>,
}

/// A recipe, as a Lua value.
#[derive(Clone)]
struct Chain(Recipe);

/// A Lua state in which an expression has run.
struct Evaluation {
    chain: Recipe,
    budget: Budget,
    lua: Lua,
}

impl Expression {
    pub(crate) fn new(source: &str, axes: usize) -> Arc<Self> {
        Arc::new(Self { source: source.into(), axes, failure: OnceLock::new() })
    }

    pub(crate) fn recipe(self: &Arc<Self>) -> anyhow::Result<Recipe> {
        Ok(self.evaluate()?.chain)
    }

    /// Reports an error that one of its functions has met.
    pub(crate) fn check_functions(&self) -> anyhow::Result<()> {
        self.failure.get().map_or(Ok(()), |cause| bail!("in a Lua function: {cause}"))
    }

    fn evaluate(self: &Arc<Self>) -> anyhow::Result<Evaluation> {
        let run = || {
            let (lua, budget) = lua::for_expressions()?;
            lua.set_app_data(self.clone());
            lua.set_app_data(Vec::<Function>::new());
            define_names(&lua)?;
            let values: Variadic<Value> = self.compile(&lua)?.call(())?;
            let chain = match &values[..] {
                [Value::Table(table)] if let Some(recipe) = to_outputs(table)? => Ok(recipe),
                [value] => to_chain(&lua, value)?.ok_or_else(|| lua::describe_value(value)),
                [] => Err("nothing".into()),
                _ => Err("several values".into()),
            };
            Ok(chain.map(|chain| Evaluation { chain, budget, lua }))
        };
        let outcome = run().map_err(lua::explain_briefly).context("in the expression")?;
        outcome.map_err(|found| {
            anyhow!("the expression must give a noise, such as perlin:fbm(), but gives {found}")
        })
    }

    /// Takes an expression, or statements that end in `return`.
    fn compile(&self, lua: &Lua) -> Result<Function> {
        let compile = |source: &str| lua::compile(lua, "EXPR", source.as_bytes());
        compile(&format!("return {}", self.source)).or_else(|error| {
            let is_block =
                ["local", "return"].map(|word| self.source.trim_start().starts_with(word));
            compile(&self.source)
                .map_err(|other| if is_block.contains(&true) { other } else { error })
        })
    }

    fn of(lua: &Lua) -> Arc<Self> {
        lua.app_data_ref::<Arc<Self>>().expect("it is set before any code runs").clone()
    }
}

fn define_names(lua: &Lua) -> Result<()> {
    let globals = lua.globals();
    for basis in BASES {
        globals.set(basis.name, Chain(link(lua, basis, None, Vec::new())?))?;
    }
    for maker in MAKERS {
        let make =
            move |lua: &Lua, call: Variadic<Value>| link(lua, maker, None, call.into()).map(Chain);
        globals.set(maker.name, lua.create_function(make)?)?;
    }
    for (name, ..) in PRESETS {
        globals.set(*name, Chain(Recipe::new(name, []).map_err(Error::runtime)?))?;
    }
    Ok(())
}

/// A new link, with the arguments of its call.
fn link(
    lua: &Lua,
    of: &'static Signature,
    source: Option<Recipe>,
    call: Vec<Value>,
) -> Result<Recipe> {
    let mut settings = Settings::default();
    read_call(&mut settings, lua, of, call).context(of.name)?;
    within_limits(lua, Recipe::of(of, source, settings))
}

/// Checking a chain as it grows means that no later walk over it can take long.
fn within_limits(lua: &Lua, recipe: Recipe) -> Result<Recipe> {
    recipe.check_growth(Expression::of(lua).axes).map_err(Error::runtime).map(|()| recipe)
}

fn to_chain(lua: &Lua, value: &Value) -> Result<Option<Recipe>> {
    match value {
        Value::UserData(chain) => Ok(Some(chain.borrow::<Chain>()?.0.clone())),
        Value::Function(_) => link(lua, &CLOSURE, None, vec![value.clone()]).map(Some),
        _ => Ok(None),
    }
}

/// A table of named chains, in the order of their names.
fn to_outputs(table: &Table) -> Result<Option<Recipe>> {
    let named = table.pairs::<String, UserDataRef<Chain>>().collect::<Result<BTreeMap<_, _>>>();
    let Some(named) = named.ok().filter(|named| !named.is_empty() && table.raw_len() == 0) else {
        return Ok(None);
    };
    let outputs = named.iter().map(|(name, chain)| Output::new(name, &chain.0));
    let outputs = outputs.collect::<std::result::Result<Vec<_>, _>>();
    outputs.and_then(Recipe::from_outputs).map(Some).map_err(Error::runtime)
}

/// A chain with one value per sample, a function of the seed and the coordinates, or a number.
fn to_noise(lua: &Lua, value: &Value) -> Result<Option<Recipe>> {
    if lua::number(value).is_some() {
        return link(lua, &CONSTANT, None, vec![value.clone()]).map(Some);
    }
    Ok(to_chain(lua, value)?.filter(|chain| chain.components() == 1))
}

/// The operators, and the links that they stand for.
const OPERATORS: [(MetaMethod, &str, &str); 4] = [
    (MetaMethod::Add, "+", "add"),
    (MetaMethod::Sub, "-", "subtract"),
    (MetaMethod::Mul, "*", "multiply"),
    (MetaMethod::Div, "/", "divide"),
];

/// Joins the two sides of an operator by a link.
fn operate(lua: &Lua, [sign, name]: [&str; 2], sides: [Value; 2]) -> Result<Chain> {
    let noise = |side: &Value| {
        to_noise(lua, side)?.ok_or_else(|| {
            Error::runtime(match side {
                Value::UserData(_) => {
                    format!("`{sign}` cannot take a vector; take a component(0) first")
                }
                _ => format!(
                    "`{sign}` takes noises and numbers, but is given {}",
                    lua::describe_value(side)
                ),
            })
        })
    };
    let (first, second) = (Chain(noise(&sides[0])?), Chain(noise(&sides[1])?));
    first.apply(lua, first.method(name)?, vec![Value::UserData(lua.create_userdata(second)?)])
}

/// What a name after a colon does.
#[derive(Clone, Copy)]
enum Method {
    Append(&'static Signature),
    Set(&'static Setting),
}

impl Chain {
    fn method(&self, name: &str) -> Result<Method> {
        let own = self.0.node().signature;
        let links = if self.0.components() == 1 { LINKS } else { std::slice::from_ref(&COMPONENT) };
        if let Some(next) = links.iter().find(|next| next.name == name) {
            return Ok(Method::Append(next));
        }
        if let Some(setting) = own.optional.iter().find(|setting| setting.name == name) {
            return Ok(Method::Set(setting));
        }
        let has_option =
            |other: &&Signature| other.optional.iter().any(|option| option.name == name);
        let message = if let Some(owner) = BASES.iter().chain(LINKS).find(has_option) {
            format!("`{name}` must directly follow a link that has it, such as {}", owner.name)
        } else if name == "plain" {
            "for a plain basis or preset, write refined=false, as in perlin{refined=false}".into()
        } else if LINKS.iter().any(|next| next.name == name) {
            format!("`{name}` cannot follow the vector {}; take a component(0) first", own.name)
        } else {
            let names = links.iter().map(|next| next.name);
            let valid: Vec<&str> =
                names.chain(own.optional.iter().map(|option| option.name)).collect();
            suggest::unknown("link", name, &valid)
        };
        Err(Error::runtime(message))
    }

    fn apply(&self, lua: &Lua, method: Method, call: Vec<Value>) -> Result<Self> {
        match method {
            Method::Append(next) => link(lua, next, Some(self.0.clone()), call).map(Self),
            Method::Set(setting) => self.with(lua, |settings, of| match &call[..] {
                [] if matches!(setting.kind, Kind::Flag) => {
                    set(settings, lua, of, setting, &Value::Boolean(true))
                }
                [value] => set(settings, lua, of, setting, value),
                _ => Err(Error::runtime(format!("{} takes one argument", setting.name))),
            }),
        }
    }

    /// This chain, with the settings of its last link changed.
    fn with(
        &self,
        lua: &Lua,
        change: impl FnOnce(&mut Settings, &Signature) -> Result<()>,
    ) -> Result<Self> {
        let (node, mut settings) = (self.0.node(), self.0.node().settings.clone());
        change(&mut settings, node.signature).context(node.signature.name)?;
        within_limits(lua, Recipe::of(node.signature, node.source.clone(), settings)).map(Self)
    }
}

impl UserData for Chain {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_method(MetaMethod::Call, |lua, chain, call: Variadic<Value>| {
            chain.with(lua, |settings, of| read_call(settings, lua, of, call.into()))
        });
        for (method, sign, name) in OPERATORS {
            methods.add_meta_function(method, move |lua, (first, second)| {
                operate(lua, [sign, name], [first, second])
            });
        }
        methods.add_meta_function(MetaMethod::Unm, |lua, chain| {
            operate(lua, ["-", "multiply"], [chain, Value::Integer(-1)])
        });
        methods.add_meta_function(MetaMethod::Index, |lua, (owner, key): (AnyUserData, Value)| {
            let (chain, name) = (owner.borrow::<Self>()?.clone(), key.to_string()?);
            let (method, owner) = (chain.method(&name)?, owner.to_pointer());
            lua.create_function(move |lua, (receiver, call): (Value, Variadic<Value>)| {
                if receiver.to_pointer() != owner {
                    return Err(Error::runtime(format!("write a colon before {name}, not a dot")));
                }
                chain.apply(lua, method, call.into())
            })
        });
    }
}
