//! The Python package: its tests, and the ways to install it.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::path::{Path, absolute};
use std::process::Command;

use anyhow::{Context, Result, bail};

use crate::python;
use crate::shell::{self, output, show};

const CRATE: &str = "crates/ooc-python";
/// The package with a debug build of its module, which shares the kernels of the workspace's tests.
const STAGE: &str = "target/python-package";

pub(crate) fn run(args: &[String]) -> Result<()> {
    match args {
        [action, options @ ..] if action == "test" => test(options),
        [action] if action == "wheel" => test_wheel(),
        [action] if action == "install" => try_installing(),
        _ => bail!("usage: cargo xtask python [test [PYTEST OPTIONS] | wheel | install]"),
    }
}

fn test(options: &[String]) -> Result<()> {
    let (python, ooc) = (absolute(python::for_checks()?)?, shell::ooc()?);
    let mut build = shell::cargo();
    // With any one test, every dependency has the features that the workspace's tests built it with.
    build.args([
        "build",
        "--quiet",
        "--workspace",
        "--lib",
        "--test=pins",
        "--features",
        "ooc-python/extension",
    ]);
    output(build.env("PYO3_PYTHON", &python).env("PYO3_BUILD_EXTENSION_MODULE", "1"))?;

    let package = format!("{STAGE}/ooc_noise");
    let _ = fs::remove_dir_all(STAGE);
    copy_folder(format!("{CRATE}/python/ooc_noise").as_ref(), package.as_ref())?;
    let module =
        std::env::current_exe()?.with_file_name(format!("{DLL_PREFIX}ooc_python{DLL_SUFFIX}"));
    fs::copy(module, format!("{package}/_native.abi3.so"))?;

    let run = |python: &Path, args: &[&str], more: &[String]| {
        let mut command = Command::new(python);
        command.current_dir(STAGE).env("OOC", &ooc).env("PYTHONDONTWRITEBYTECODE", "1");
        show(command.env("PYTHONPATH", absolute(STAGE)?).arg("-m").args(args).args(more))
    };
    let tests = absolute(format!("{CRATE}/tests"))?;
    let tests = tests.to_string_lossy();
    let pytest = ["pytest", "-q", "-p", "no:cacheprovider", &tests];
    run(&python, &pytest, options)?;
    // The cluster's test needs a newer Zarr and Dask.
    let cluster = format!("--ignore={tests}/test_cluster.py");
    let without_cluster = [&pytest[..], &[&cluster]].concat();
    run(&absolute(python::oldest()?)?, &without_cluster, options)?;
    run(&python, &["mypy.stubtest", "--concise", "ooc_noise._native"], &[])
}

fn copy_folder(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            copy_folder(&entry.path(), &to.join(entry.file_name()))?;
        } else {
            fs::copy(entry.path(), to.join(entry.file_name()))?;
        }
    }
    Ok(())
}

/// The same tests on what users install, which is optimised and so runs other code.
fn test_wheel() -> Result<()> {
    const FOLDER: &str = "target/python-wheel";
    let (python, ooc) = (python::for_checks()?, shell::ooc()?);
    let _ = fs::remove_dir_all(FOLDER);
    pip(&python, &["install", "--no-deps", "--target", FOLDER, &format!("./{CRATE}")])?;
    let mut pytest = Command::new(python);
    pytest.env("OOC", ooc).env("PYTHONDONTWRITEBYTECODE", "1").env("PYTHONPATH", absolute(FOLDER)?);
    show(pytest.args(["-m", "pytest", "-q", "-p", "no:cacheprovider", &format!("{CRATE}/tests")]))
}

/// Installs an optimised build for this interpreter.
pub(crate) fn install(python: &str) -> Result<()> {
    pip(python, &["install", "--force-reinstall", "--no-deps", &format!("./{CRATE}")])
}

fn pip(python: &str, args: &[&str]) -> Result<()> {
    show(
        Command::new(python)
            .args(["-m", "pip", "--quiet", "--disable-pip-version-check"])
            .args(args),
    )
}

/// From the folder, from a wheel and from git's last commit, each into a fresh environment.
fn try_installing() -> Result<()> {
    const FOLDER: &str = "target/python-install";
    let _ = fs::remove_dir_all(FOLDER);
    let wheels = format!("{FOLDER}/wheels");
    pip(
        &python::for_checks()?,
        &["wheel", "--no-deps", "--wheel-dir", &wheels, &format!("./{CRATE}")],
    )?;
    let wheel = fs::read_dir(wheels)?.next().context("no wheel was built")??.path();
    let url = format!("git+file://{}#subdirectory={CRATE}", absolute(".")?.display());
    for (index, source) in
        [format!("./{CRATE}"), wheel.display().to_string(), url].iter().enumerate()
    {
        let python = python::bare(&format!("{FOLDER}/{index}"))?;
        pip(&python, &["install", source])?;
        let trial = "import ooc_noise as on; print(on.perlin().fbm().grid((2, 3), seed=7).sum())";
        print!("{source}: {}", output(Command::new(python).args(["-c", trial]))?);
    }
    Ok(())
}
