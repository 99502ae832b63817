//! Builds the explorer as one HTML file, and drives it in a browser.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};

use crate::cross::{self, WASM, WASM_SIMD};
use crate::{gallery, shell};

const PAGE: &str = "crates/explorer/page";
/// They share one scope, in this order.
const SCRIPTS: [&str; 17] = [
    "engine.js",
    "common.js",
    "typed.js",
    "memory.js",
    "plot.js",
    "stage.js",
    "octaves.js",
    "draft.js",
    "glossary.js",
    "menu.js",
    "steps.js",
    "parameters.js",
    "undo.js",
    "picture.js",
    "editor.js",
    "opening.js",
    "main.js",
];
const BROWSER: &str = "crates/explorer/browser";
const OUTPUT: &str = "target/explorer.html";

pub(crate) fn run(args: &[String]) -> Result<()> {
    let then: fn() -> Result<()> = match args {
        [] => || Ok(()),
        [action] if action == "test" => test,
        [action] if action == "measure" => || drive(&["measure.mjs"], None),
        [action] if action == "screenshot" => || drive(&["screenshot.mjs"], None),
        _ => bail!("usage: cargo xtask explorer [test | measure | screenshot]"),
    };
    build()?;
    then()
}

fn build() -> Result<()> {
    let mut cargo = WASM.build(&[WASM_SIMD, "-Cstrip=symbols"])?;
    // The profile is tuned for `ooc`, whose size does not matter.
    shell::output(cargo.args(["--quiet", "--release", "--package=explorer"]))?;
    let module =
        fs::read(format!("{}/{}/release/explorer.wasm", cross::folder(WASM.triple), WASM.triple))?;

    let read = |name: &str| fs::read_to_string(format!("{PAGE}/{name}")).context(name.to_owned());
    let scripts = SCRIPTS.into_iter().map(read).collect::<Result<Vec<_>>>()?;
    let page = read("index.html")?
        .replace("/*STYLE*/", &(read("style.css")? + &read("editor.css")?))
        .replace("/*GALLERY*/", &fs::read_to_string(gallery::ENTRIES)?)
        .replace("/*SCRIPT*/", &scripts.join("\n"))
        .replace("/*WASM*/", &BASE64_STANDARD.encode(module));
    fs::write(OUTPUT, &page)?;
    println!("{OUTPUT}: {} KB", page.len() / 1024);
    Ok(())
}

fn test() -> Result<()> {
    let ooc = shell::ooc()?;
    ensure!(
        gallery::entries(ooc.as_os_str())? == fs::read_to_string(gallery::ENTRIES)?,
        "{} is out of date: run `cargo xtask figures`",
        gallery::ENTRIES
    );
    drive(&["--test", "--test-concurrency=1"], Some(ooc))
}

fn drive(args: &[&str], ooc: Option<PathBuf>) -> Result<()> {
    let mut node: Command = cross::tool("node", "nodejs")?;
    ensure!(
        fs::exists(format!("{BROWSER}/node_modules/playwright-core"))?,
        "playwright-core is missing: run .ci/install, or `npm ci` in {BROWSER}"
    );
    node.args(args).current_dir(BROWSER).envs(ooc.map(|path| ("OOC", path)));
    ensure!(node.status()?.success(), "node {} failed", args.join(" "));
    Ok(())
}
