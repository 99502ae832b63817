//! Lua states with no shell, no files, no native modules and no bytecode.

mod mistakes;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use anyhow::anyhow;
use mlua::chunk::ChunkMode;
use mlua::{Error, Function, HookTriggers, Lua, LuaOptions, Result, StdLib, Table, Value, VmState};

use crate::{console, suggest};

const SCRIPT_MEMORY_MIB: usize = 1024;
const EXPRESSION_MEMORY_MIB: usize = 4;
const EXPRESSION_INSTRUCTIONS: u32 = 100_000;
const INSTRUCTIONS_PER_CHECK: u32 = 1000;

/// Takes away what reaches outside the state.
const RESTRICT_SCRIPT: &str = r#"
    local write_line, run_seed = ...
    local load, select, tostring, concat = load, select, tostring, table.concat
    dofile, loadfile, string.dump = nil, nil, nil
    os = { clock = os.clock, date = os.date, difftime = os.difftime, time = os.time }
    function _G.load(chunk, name, _, ...) return load(chunk, name, "t", ...) end
    function print(...)
        local words = { ... }
        for i = 1, select('#', ...) do words[i] = tostring(words[i]) end
        write_line(concat(words, "\t"))
    end
    local randomseed = math.randomseed
    function math.randomseed(...)
        if select('#', ...) == 0 then return randomseed(run_seed()) end
        return randomseed(...)
    end
    randomseed(0)
"#;

/// A state for `ooc run`. Its `print` raises an error if standard output is closed.
/// `run_seed` takes the place of the clock in a bare `math.randomseed()`.
pub(crate) fn for_scripts(run_seed: impl Fn() -> u64 + 'static) -> Result<Lua> {
    let libraries = StdLib::TABLE | StdLib::STRING | StdLib::UTF8 | StdLib::COROUTINE | StdLib::OS;
    let lua = capped(libraries | StdLib::MATH, SCRIPT_MEMORY_MIB)?;
    let write_line = lua.create_function(|_, line: mlua::LuaString| {
        console::print_line(&line.as_bytes()).map_err(|error| Error::runtime(format!("{error:#}")))
    })?;
    let run_seed = lua.create_function(move |_, ()| Ok(run_seed() as i64))?;
    lua.load(RESTRICT_SCRIPT).set_name("=[ooc]").call::<()>((write_line, run_seed))?;

    let has_warned = Cell::new(false);
    let report_tie = lua.create_function(move |_, ()| {
        if !has_warned.replace(true) {
            console::warn(
                "a table has keys that nothing tells apart, such as functions or contexts with \
                 equal values, so their order may differ between runs; keep them in a list",
            );
        }
        Ok(())
    })?;
    lua.load(include_str!("lua/ordered.lua")).set_name("=[ooc]").call::<()>(report_tie)?;
    show_warnings(&lua);
    Ok(lua)
}

/// Sends `warn` to standard error. Unlike in plain Lua, it starts switched on.
fn show_warnings(lua: &Lua) {
    let (is_on, so_far) = (Cell::new(true), RefCell::new(None::<String>));
    lua.set_warning_function(move |_, piece, continues| {
        let earlier = so_far.take();
        if earlier.is_none() && !continues && piece.starts_with('@') {
            is_on.set(piece == "@on" || (is_on.get() && piece != "@off"));
        } else if continues {
            so_far.replace(Some(earlier.unwrap_or_default() + piece));
        } else if is_on.get() {
            console::warn(earlier.unwrap_or_default() + piece);
        }
        Ok(())
    });
}

/// The instructions left to an expression, or to one call of a function within it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Budget(Rc<Cell<u32>>);

impl Budget {
    #[inline]
    pub(crate) fn renew(&self) {
        self.0.set(0);
    }

    fn spend(&self) -> Result<VmState> {
        self.0.set(self.0.get().saturating_add(INSTRUCTIONS_PER_CHECK));
        if self.0.get() <= EXPRESSION_INSTRUCTIONS {
            return Ok(VmState::Continue);
        }
        Err(Error::runtime(format!(
            "the limit of {EXPRESSION_INSTRUCTIONS} instructions is passed"
        )))
    }
}

/// A state whose only global is `math`, less its random numbers. With no `pcall` and no
/// metatables, nothing can outlast the budget. Reading an unknown global is an error.
pub(crate) fn for_expressions() -> Result<(Lua, Budget)> {
    let lua = capped(StdLib::MATH, EXPRESSION_MEMORY_MIB)?;
    let globals = lua.globals();
    let math: Table = globals.get("math")?;
    math.raw_remove("random")?;
    math.raw_remove("randomseed")?;
    globals.clear()?;
    refuse_unknown_keys(&lua, &math, "function of math")?;
    globals.set("math", math)?;
    refuse_unknown_keys(&lua, &globals, "name")?;

    let budget = Budget::default();
    let spender = budget.clone();
    let triggers = HookTriggers::new().every_nth_instruction(INSTRUCTIONS_PER_CHECK);
    lua.set_hook(triggers, move |_, _| spender.spend())?;
    Ok((lua, budget))
}

/// Makes reading an absent key an error that offers the nearest present one.
pub(crate) fn refuse_unknown_keys(lua: &Lua, table: &Table, kind: &'static str) -> Result<()> {
    let refuse = lua.create_function(move |_, (table, key): (Table, Value)| -> Result<()> {
        let keys = table.pairs::<String, Value>().filter_map(|pair| Some(pair.ok()?.0));
        let mut keys: Vec<String> = keys.collect();
        keys.sort();
        let keys: Vec<&str> = keys.iter().map(String::as_str).collect();
        Err(Error::runtime(suggest::unknown(kind, &key.to_string()?, &keys)))
    })?;
    table.set_metatable(Some(lua.create_table_from([("__index", refuse)])?))
}

fn capped(libraries: StdLib, mebibytes: usize) -> Result<Lua> {
    let lua = Lua::new_with(libraries, LuaOptions::default())?;
    lua.set_memory_limit(mebibytes << 20)?;
    Ok(lua)
}

/// Compiles source text, never bytecode. Errors in it will start with `name:line:`.
pub(crate) fn compile(lua: &Lua, name: &str, source: &[u8]) -> Result<Function> {
    let load = |source: &[u8]| {
        lua.load(source).set_name(format!("@{name}")).set_mode(ChunkMode::Text).into_function()
    };
    load(source).map_err(|error| {
        let fault_in = |source: &[u8]| load(source).err().map(|error| describe(&error, false));
        mistakes::in_syntax(&describe(&error, false), source, fault_in)
            .map_or(error, Error::runtime)
    })
}

/// An error as one message, with the file and line in place of a traceback.
pub(crate) fn explain(error: Error) -> anyhow::Error {
    anyhow!(describe(&error, true))
}

/// An error's message, without the place that a traceback would give.
pub(crate) fn explain_briefly(error: Error) -> anyhow::Error {
    anyhow!(describe(&error, false))
}

fn describe(error: &Error, with_place: bool) -> String {
    match error {
        Error::CallbackError { cause, traceback } => {
            let message = describe(cause, with_place);
            match innermost_place(traceback).filter(|_| with_place) {
                Some(place) if !starts_with_place(&message) => format!("{place}: {message}"),
                _ => message,
            }
        }
        Error::RuntimeError(message) | Error::SyntaxError { message, .. } => {
            let message = message.split("\nstack traceback:").next().unwrap_or(message);
            mistakes::in_absence(message).unwrap_or_else(|| {
                message.replace("C stack overflow", "the nesting is too deep (C stack overflow)")
            })
        }
        Error::WithContext { context, cause } => {
            format!("{context}: {}", describe(cause, with_place))
        }
        Error::MemoryError(_) => format!(
            "Lua ran out of memory; the cap is {SCRIPT_MEMORY_MIB} MiB for a script \
             and {EXPRESSION_MEMORY_MIB} MiB for an expression"
        ),
        other => other.to_string(),
    }
}

/// The first `file:line` of a traceback that lies in the user's code.
fn innermost_place(traceback: &str) -> Option<&str> {
    let mut places = traceback.lines().filter_map(|line| Some(line.trim().split_once(": in ")?.0));
    places.find(|place| !place.starts_with("[C]") && !place.starts_with("[ooc]"))
}

fn starts_with_place(message: &str) -> bool {
    let line = message.split_once(": ").and_then(|(place, _)| place.rsplit_once(':'));
    line.is_some_and(|(_, line)| line.parse::<u32>().is_ok())
}

/// A float or an integer, but no string that looks like one.
#[inline]
pub(crate) fn number(value: &Value) -> Option<f64> {
    value.as_number().or(value.as_integer().map(|integer| integer as f64))
}

/// A value as a message shows it.
pub(crate) fn describe_value(value: &Value) -> String {
    match value {
        Value::String(text) => {
            format!("the string \"{:.40}\"", text.to_string_lossy().escape_debug().to_string())
        }
        Value::Table(_) | Value::Function(_) => format!("a {}", value.type_name()),
        Value::UserData(_) => "a noise or a vector of them".into(),
        other => other.to_string().unwrap_or_default(),
    }
}

/// An expression in the frequency `f`, as a function.
pub(crate) fn density(source: &str) -> anyhow::Result<impl Fn(f64) -> anyhow::Result<f64>> {
    let (state, budget) = for_expressions().map_err(explain)?;
    let source = format!("local f = ...; return {source}");
    let density = compile(&state, "EXPR", source.as_bytes()).map_err(explain)?;
    Ok(move |frequency: f64| {
        // A function does not keep its state alive.
        let _ = &state;
        budget.renew();
        let value: mlua::Value = density.call(frequency).map_err(explain_briefly)?;
        let valid = number(&value).filter(|density| (0.0..f64::INFINITY).contains(density));
        valid.ok_or_else(|| {
            anyhow!("the density at f = {frequency} must be a finite number from 0 up")
        })
    })
}
