//! `ooc run`: a Lua script in the sandbox.

use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::lua;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// A Lua 5.4 script
    script: PathBuf,
}

pub(crate) fn execute(args: Args) -> Result<()> {
    let name = args.script.display();
    let source = std::fs::read(&args.script).with_context(|| format!("cannot read {name}"))?;
    let state = lua::for_scripts().map_err(lua::explain)?;
    lua::compile(&state, &name.to_string(), &source).and_then(|f| f.call(())).map_err(lua::explain)
}
