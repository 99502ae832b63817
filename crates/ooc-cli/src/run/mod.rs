//! `ooc run`: a Lua script of noise operators, with the calls of Oakfield's documentation.

mod calls;
mod field;
mod session;
mod simulation;

use std::rc::Rc;

use crate::args::run::Args;
use anyhow::{Context, Result, bail, ensure};
use mlua::{AnyUserData, Value};

use self::session::Session;
use self::simulation::Handle;
use crate::console::{self, Progress};
use crate::output::{self, Format};
use crate::{lua, resources};

pub(crate) fn execute(args: Args) -> Result<()> {
    let source = crate::input::source::read(&args.script)?;
    if let Some(path) = &args.output {
        output::check_destination(path)?;
    }
    resources::start_threads()?;
    let session = Rc::new(Session::new(args.seed, args.picture.clone()));
    let seeder = session.clone();
    let state = lua::for_scripts(move || seeder.own_seed()).map_err(lua::explain)?;
    let name = args.script.display();
    let returned: Value = calls::install(&state, &session)
        .and_then(|()| lua::compile(&state, &name.to_string(), &source)?.call(()))
        .map_err(lua::explain)?;

    let contexts = contexts_in(returned);
    if args.steps.is_none() && args.output.is_none() {
        if contexts.iter().any(|context| steps_taken(context).is_ok_and(|steps| steps == 0)) {
            console::note("note: the context was never stepped; add --steps N -o FILE");
        }
        return Ok(());
    }
    match &contexts[..] {
        [context] => finish(context, &args),
        [] => bail!("{name} returns no context for --steps or -o; end it with `return ctx`"),
        _ => bail!("{name} returns several contexts; put the one to step under the key `ctx`"),
    }
}

/// The context that a script returned, or those in the table that it returned.
fn contexts_in(returned: Value) -> Vec<AnyUserData> {
    let context = |value: Value| value.as_userdata().filter(|data| data.is::<Handle>()).cloned();
    let Value::Table(table) = returned else { return context(returned).into_iter().collect() };
    if let Some(named) = table.raw_get("ctx").ok().and_then(context) {
        return vec![named];
    }
    let values = table.pairs::<Value, Value>().filter_map(|pair| context(pair.ok()?.1));
    let mut contexts: Vec<AnyUserData> = values.collect();
    contexts.dedup_by_key(|context| context.to_pointer());
    contexts
}

fn steps_taken(context: &AnyUserData) -> mlua::Result<u64> {
    Ok(context.borrow::<Handle>()?.read()?.context.clock().step_index())
}

/// Steps and saves as the command line asks.
fn finish(context: &AnyUserData, args: &Args) -> Result<()> {
    let taken = steps_taken(context).map_err(lua::explain)?;
    let mut destination = None;
    if let Some(path) = &args.output {
        let handle = context.borrow::<Handle>().map_err(lua::explain)?;
        ensure!(
            handle.field_count().map_err(lua::explain)? > 0,
            "the context has no field to save"
        );
        let field = handle.field(args.field).map_err(lua::explain).context("--field")?;
        if !matches!(Format::of(path)?, Format::Npy | Format::Csv) {
            output::check_shape(path, &field.layout().map_err(lua::explain)?, &args.picture)?;
        }
        destination = Some((field, path));
    }

    let steps = args.steps.unwrap_or(u64::from(taken == 0));
    let mut progress = Progress::new("Stepping", steps);
    for _ in 0..steps {
        simulation::step(context).map_err(lua::explain)?;
        progress.advance(1);
    }
    drop(progress);
    // A sound field is saved before another's overflow is reported, so that the run is not lost.
    destination.map_or(Ok(()), |(field, path)| field.save(path)).map_err(lua::explain)?;
    let handle = context.borrow::<Handle>().map_err(lua::explain)?;
    // A callback may have shut the context down, which leaves no fields.
    let mut fields = (0..).map_while(|index| handle.field(index).ok());
    fields.try_for_each(|field| field.check_finite()).map_err(lua::explain)
}
