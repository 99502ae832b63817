//! A context as a script holds it.

use std::cell::{Ref, RefCell, RefMut};
use std::collections::BTreeSet;
use std::rc::Rc;

use crate::script::read::{self, refusal};
use mlua::{AnyUserData, Function, Lua, MetaMethod, Result, UserData, UserDataMethods, Value};
use ooc_ops::{Context, Error, Options, OrnsteinUhlenbeck, RandomField, StochasticNoise};

use super::field::{Field, Id};
use super::session::{MEMORY_CAP_MIB, Session};

/// What an empty context counts for, so that the cap ends a runaway loop of them.
const EMPTY_BYTES: u64 = 64 << 10;
/// The most fields and operators in one context.
const MOST_ITEMS: usize = 100_000;

pub(super) struct Simulation {
    pub(super) context: Context<f64>,
    pub(super) fields: Vec<Id>,
    pub(super) session: Rc<Session>,
    /// How many contexts were made before it.
    pub(super) number: u64,
    /// The kinds of operator that it has with their default seed, where that is a fixed number.
    default_seeded: BTreeSet<&'static str>,
    takes_run_seed: bool,
    parallel: bool,
}

impl Drop for Simulation {
    fn drop(&mut self) {
        self.session.release(EMPTY_BYTES + self.context.memory_used());
    }
}

/// A simulation, until it is shut down. Its fields share it.
#[derive(Clone)]
pub(super) struct Handle(Rc<RefCell<Option<Simulation>>>);

impl UserData for Handle {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_method(MetaMethod::ToString, |_, _, ()| Ok("context"));
        methods.add_meta_method(MetaMethod::Index, |lua, _, _: Value| {
            read::refusing(lua, "a context has no methods; pass it, as in ooc.step(ctx)".into())
        });
    }
}

impl PartialEq for Handle {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

pub(super) struct Operator(&'static str);

impl UserData for Operator {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_method("name", |_, operator, ()| Ok(operator.0));
        methods.add_meta_method(MetaMethod::ToString, |_, operator, ()| Ok(operator.0));
    }
}

impl Handle {
    pub(super) fn create(lua: &Lua, session: &Rc<Session>, config: &Value) -> Result<Self> {
        let names = [
            "base_seed",
            "worker_count",
            "enable_logging",
            "enable_profiling",
            "log_path",
            "backend",
        ];
        let [base_seed, workers, logging, profiling, log_path, backend] =
            read::named(config, names)?;
        let base_seed =
            read::optional(&base_seed, |seed| read::whole("base_seed", seed, 0..=u64::MAX))?;
        let workers =
            read::optional(&workers, |count| read::whole("worker_count", count, 0..=65_536))?;
        for (name, value) in [("enable_logging", logging), ("enable_profiling", profiling)] {
            if !value.is_nil() && !value.is_boolean() {
                return Err(read::wrong(name, &value, "true or false"));
            }
        }
        read::optional(&backend, |word| read::word("backend", word, &[("cpu", ()), ("auto", ())]))?;
        if read::optional(&log_path, |path| read::text("log_path", path))?.is_some() {
            session.warn("log_path is not written: the log goes to standard error".into());
        }

        session.collect_if_due(lua)?;
        if session.bytes_free() < EMPTY_BYTES {
            session.collect(lua)?;
        }
        if session.bytes_free() < EMPTY_BYTES {
            return Err(over_cap(EMPTY_BYTES as f64));
        }
        session.hold(EMPTY_BYTES);
        Ok(Self(Rc::new(RefCell::new(Some(Simulation {
            context: Context::new(session.seed_for(base_seed)),
            fields: Vec::new(),
            session: session.clone(),
            number: session.count_context(),
            default_seeded: BTreeSet::new(),
            takes_run_seed: base_seed.is_none(),
            parallel: workers != Some(1),
        })))))
    }

    pub(super) fn of(value: &Value) -> Result<Self> {
        Ok(userdata(value)?.borrow::<Self>()?.clone())
    }

    pub(super) fn read(&self) -> Result<Ref<'_, Simulation>> {
        Ref::filter_map(self.0.try_borrow().map_err(busy)?, Option::as_ref).map_err(shut_down)
    }

    pub(super) fn write(&self) -> Result<RefMut<'_, Simulation>> {
        RefMut::filter_map(self.0.try_borrow_mut().map_err(busy)?, Option::as_mut)
            .map_err(shut_down)
    }

    pub(super) fn shut_down(&self) -> Result<()> {
        *self.0.try_borrow_mut().map_err(busy)? = None;
        Ok(())
    }

    pub(super) fn field_count(&self) -> Result<usize> {
        Ok(self.read()?.fields.len())
    }

    pub(super) fn field(&self, index: u64) -> Result<Field> {
        let fields = &self.read()?.fields;
        let id = usize::try_from(index).ok().and_then(|index| fields.get(index));
        id.map(|&id| Field { owner: self.clone(), id }).ok_or_else(|| {
            let count = fields.len();
            refusal(format!("there is no field {index}: the context has {count}, counted from 0"))
        })
    }

    pub(super) fn add_operator(
        &self,
        lua: &Lua,
        field: &Value,
        options: Options,
        has_seed: bool,
    ) -> Result<Operator> {
        let field = Field::of(field)?;
        if field.owner != *self {
            return Err(refusal(Error::UnknownField));
        }
        let warning = self.grow(lua, |context| match field.id {
            Id::Real(id) => Ok(context.add(id, options.clone())?.undersampled()),
            Id::Complex(id) => Ok(context.add(id, options.clone())?.undersampled()),
        })?;
        let mut simulation = self.write()?;
        if let Some(warning) = warning {
            simulation.session.warn(format!("{}{warning}", place(lua)));
        }
        let derives_seed = matches!(
            options,
            Options::StochasticNoise(StochasticNoise { seed: 0, .. })
                | Options::OrnsteinUhlenbeck(OrnsteinUhlenbeck { seed: 0, .. })
                | Options::RandomField(RandomField { seed: 0, .. })
        );
        if derives_seed && simulation.takes_run_seed {
            simulation.session.report_seed();
        }
        let name = options.name();
        // Scripts carry no version, so these draws can be neither changed nor refused.
        let has_fixed_seed =
            !has_seed && !derives_seed && !matches!(options, Options::ZeroField(_));
        if has_fixed_seed && !simulation.default_seeded.insert(name) {
            simulation.session.warn(format!(
                "{}{name} draws the same numbers as an earlier one, since neither has a seed; give \
                 each its own, or both the same if that is meant",
                place(lua)
            ));
        }
        Ok(Operator(name))
    }

    /// Makes a change that takes memory, within the run's cap.
    pub(super) fn grow<R>(
        &self,
        lua: &Lua,
        change: impl Fn(&mut Context<f64>) -> std::result::Result<R, Error>,
    ) -> Result<R> {
        let session = self.read()?.session.clone();
        let attempt = || -> Result<_> {
            let Simulation { context, fields, .. } = &mut *self.write()?;
            if fields.len() + context.operator_count() >= MOST_ITEMS {
                return Err(refusal(format!(
                    "a context holds at most {MOST_ITEMS} fields and operators"
                )));
            }
            let before = context.memory_used();
            context.set_memory_limit(before + session.bytes_free());
            let outcome = change(context);
            session.hold(context.memory_used() - before);
            Ok(outcome)
        };
        session.collect_if_due(lua)?;
        let mut outcome = attempt()?;
        if matches!(outcome, Err(Error::Memory { .. })) {
            session.collect(lua)?;
            outcome = attempt()?;
        }
        outcome.map_err(|error| match error {
            Error::Memory { bytes, over_limit: true, .. } => over_cap(bytes as f64),
            other => refusal(other),
        })
    }
}

pub(super) fn userdata(value: &Value) -> Result<&AnyUserData> {
    let context = value.as_userdata().filter(|data| data.is::<Handle>());
    context.ok_or_else(|| read::wrong("the first argument", value, "a context from ooc.create()"))
}

/// Takes a step, then calls the function from `on_step`, which the userdata holds for the collector's sake.
pub(super) fn step(context: &AnyUserData) -> Result<()> {
    {
        let handle = context.borrow::<Handle>()?;
        let Simulation { context, parallel, .. } = &mut *handle.write()?;
        if *parallel { context.par_step() } else { context.step() }.map_err(refusal)?;
    }
    context.user_value::<Option<Function>>()?.map_or(Ok(()), |callback| callback.call(context))
}

pub(super) fn over_cap(bytes: f64) -> mlua::Error {
    let mebibytes = (bytes / 1_048_576.0).ceil();
    refusal(format!(
        "not enough memory: {mebibytes} MiB more would pass the cap of {MEMORY_CAP_MIB} MiB on a \
         script's contexts"
    ))
}

/// `file:line: ` for the script's call in hand, or nothing.
fn place(lua: &Lua) -> String {
    let place = lua.inspect_stack(1, |frame| {
        Some(format!("{}:{}: ", frame.source().short_src?, frame.current_line()?))
    });
    place.flatten().unwrap_or_default()
}

/// Only a finaliser can run while a context is in use.
fn busy<Cause>(_: Cause) -> mlua::Error {
    refusal("the context is in use")
}

fn shut_down<Cause>(_: Cause) -> mlua::Error {
    refusal("the context has been shut down")
}
