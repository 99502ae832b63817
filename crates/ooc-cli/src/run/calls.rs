//! The table `ooc`.

use std::rc::Rc;

use crate::script::options;
use crate::script::read::{self, refusal};
use mlua::{FromLuaMulti, Function, IntoLuaMulti, Lua, MultiValue, Result, Table, Value};
use ooc_ops::{Clock, Operator, Options, Window};

use super::field::Field;
use super::session::Session;
use super::simulation::{self, Handle};
use crate::{console, lua, suggest};

const LOG_LEVELS: [&str; 6] = ["TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL"];
const DEFAULT_LOG_LEVEL: u64 = 2;

/// Our errors are userdata. A script that catches one gets a string, as it does from Lua's own.
const CATCH_AS_STRINGS: &str = r#"
    local as_string = ...
    local pcall, xpcall, resume = pcall, xpcall, coroutine.resume
    local function outcome(ok, ...)
        if ok then return ok, ... end
        return ok, as_string((...))
    end
    function _G.pcall(...) return outcome(pcall(...)) end
    function coroutine.resume(...) return outcome(resume(...)) end
    function _G.xpcall(f, handler, ...)
        return xpcall(f, function(fault) return handler(as_string(fault)) end, ...)
    end
"#;

struct Calls<'a> {
    lua: &'a Lua,
    table: Table,
    names: Vec<String>,
}

impl Calls<'_> {
    /// Defines a call under its name, and under the older spelling with `sim_`.
    fn define<A: FromLuaMulti, R: IntoLuaMulti>(
        &mut self,
        name: &str,
        call: impl Fn(&Lua, A) -> Result<R> + 'static,
    ) -> Result<()> {
        let function = self.lua.create_function(call)?;
        self.names.push(name.into());
        self.table.set(format!("sim_{name}"), &function)?;
        self.table.set(name, function)
    }

    /// Defines a call that takes a context and up to two more arguments.
    fn on_context<R: IntoLuaMulti>(
        &mut self,
        name: &str,
        call: impl Fn(&Lua, Handle, [Value; 2]) -> Result<R> + 'static,
    ) -> Result<()> {
        self.define(name, move |lua, (context, first, second): (Value, Value, Value)| {
            call(lua, Handle::of(&context)?, [first, second])
        })
    }
}

pub(super) fn install(lua: &Lua, session: &Rc<Session>) -> Result<()> {
    let mut calls = Calls { lua, table: lua.create_table()?, names: Vec::new() };
    define_contexts(&mut calls, session.clone())?;
    define_contents(&mut calls)?;
    let format: Function = lua.globals().get::<Table>("string")?.get("format")?;
    calls.define("log", move |_, arguments| log(&format, arguments))?;
    for (level, name) in LOG_LEVELS.iter().enumerate() {
        calls.table.set(format!("LOG_LEVEL_{name}"), level)?;
    }

    let Calls { table, names, .. } = calls;
    let missing = lua.create_function(move |lua, (_, name): (Value, Value)| {
        missing_call(lua, &name.to_string()?, &names)
    })?;
    table.set_metatable(Some(lua.create_table_from([("__index", missing)])?))?;
    lua.globals().set("sim", &table)?;
    lua.globals().set("ooc", table)?;

    let as_string = lua.create_function(|lua, fault: Value| match fault {
        Value::Error(error) => {
            lua.create_string(lua::explain(*error).to_string()).map(Value::String)
        }
        other => Ok(other),
    })?;
    lua.load(CATCH_AS_STRINGS).set_name("=[ooc]").call(as_string)
}

fn define_contexts(calls: &mut Calls<'_>, session: Rc<Session>) -> Result<()> {
    fn clock(context: &Handle) -> Result<Clock> {
        Ok(*context.read()?.context.clock())
    }
    calls.define("create", move |lua, config: Value| Handle::create(lua, &session, &config))?;
    calls.on_context("shutdown", |_, context, _| context.shut_down())?;
    calls.on_context("get_time", |_, context, _| Ok(clock(&context)?.time()))?;
    calls.on_context("get_timestep", |_, context, _| Ok(clock(&context)?.timestep()))?;
    calls.on_context("get_step_index", |_, context, _| Ok(clock(&context)?.step_index()))?;
    calls.on_context("set_timestep", |_, context, [dt, _]| {
        let dt = lua::number(&dt).ok_or_else(|| read::wrong("dt", &dt, "a number above 0"))?;
        context.write()?.context.set_timestep(dt).map_err(refusal)
    })?;
    calls.define("step", |_, (context, extra): (Value, Value)| {
        if lua::number(&extra).is_some() {
            return Err(refusal("step takes only the context; use a loop, or set_timestep"));
        }
        simulation::step(simulation::userdata(&context)?).map(|()| true)
    })?;
    calls.define("on_step", |_, (context, callback): (Value, Value)| {
        Handle::of(&context)?.read()?;
        if !callback.is_function() && !callback.is_nil() {
            return Err(read::wrong("the callback", &callback, "a function or nil"));
        }
        simulation::userdata(&context)?.set_user_value(callback)
    })
}

fn define_contents(calls: &mut Calls<'_>) -> Result<()> {
    calls.on_context("add_field", |lua, context, [shape, options]| {
        Field::add(lua, context, &shape, &options)
    })?;
    calls.on_context("get_field", |_, context, [index, _]| {
        context.field(read::whole("the index of the field", &index, 0..=u64::MAX)?)
    })?;
    calls.on_context("field_count", |_, context, _| context.field_count())?;
    calls.on_context("operator_count", |_, context, _| {
        Ok(context.read()?.context.operator_count())
    })?;
    for kind in options::CALLED {
        calls.on_context(
            &format!("add_{}_operator", kind.0),
            move |lua, context, [field, table]| {
                Field::of(&field)?;
                let options = options::of_kind(kind, &table, range_refused)?;
                context.add_operator(lua, &field, options, has_seed(&table))
            },
        )?;
    }
    calls.on_context("add_stimulus_operator", |lua, context, [field, table]| {
        Field::of(&field)?;
        let options = options::of_stimulus(&table, range_refused)?;
        context.add_operator(lua, &field, options, has_seed(&table))
    })
}

fn has_seed(options: &Value) -> bool {
    read::entries(options).is_ok_and(|entries| entries.iter().any(|(name, _)| name == "seed"))
}

fn range_refused(options: Options, name: &str) -> Option<&'static str> {
    match Operator::<f64>::new(options, Window::new(&[1]).ok()?) {
        Err(ooc_ops::Error::Option { fault, .. }) if fault.name() == name => Some(fault.allowed()),
        _ => None,
    }
}

/// `log([ctx], [level], format, ...)`.
fn log(format: &Function, mut arguments: MultiValue) -> Result<()> {
    let is_context = |value: &Value| value.is_nil() || simulation::userdata(value).is_ok();
    arguments.pop_front_if(|first| is_context(first));
    let has_more = arguments.len() > 1;
    let level =
        arguments.pop_front_if(|next| has_more && (next.is_nil() || lua::number(next).is_some()));
    let level = read::optional(&level.unwrap_or_default(), |level| {
        read::whole("the log level", level, 0..=5)
    })?;
    let line: mlua::LuaString = format.call(arguments)?;
    let level = LOG_LEVELS[level.unwrap_or(DEFAULT_LOG_LEVEL) as usize];
    console::note(format_args!("[{level}] {}", line.to_string_lossy()));
    Ok(())
}

/// A function that refuses `name` when it is called. A constant is refused at once.
fn missing_call(lua: &Lua, name: &str, known: &[String]) -> Result<Function> {
    if name.starts_with(char::is_uppercase) {
        let levels = LOG_LEVELS.map(|level| format!("LOG_LEVEL_{level}"));
        return Err(refusal(suggest::unknown(
            "constant",
            name,
            &levels.each_ref().map(String::as_str),
        )));
    }
    // Oakfield's other calls differ from ours by whole words, and a slip of the finger by less.
    let slip = |known: &&String| suggest::edits_between(name.trim_start_matches("sim_"), known);
    let nearest = known.iter().filter(|_| name.len() <= 64).min_by_key(slip);
    let hint = match nearest.filter(|nearest| slip(nearest) <= 2) {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None if name.contains("integrator") => {
            "there are no integrators here, as each operator steps its field itself".into()
        }
        None => format!("of Oakfield's calls there are only those for noise: {}", known.join(", ")),
    };
    let message = format!("`ooc.{:.64}` is not supported; {hint}", name.escape_debug().to_string());
    read::refusing(lua, message)
}
