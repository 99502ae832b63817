//! Compiling for other machines: with rustup's target where it is installed, and otherwise with
//! Debian's compiler and a standard library built from Debian's sources.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::shell;

const DEBIAN_RUSTC: &str = "/usr/bin/rustc";
const DEBIAN_CARGO: &str = "/usr/bin/cargo";
const AARCH64_LINKER: &str = "aarch64-linux-gnu-gcc";

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Target {
    pub(crate) triple: &'static str,
    /// The crates of the standard library that it needs.
    library: &'static str,
}

pub(crate) const AARCH64: Target =
    Target { triple: "aarch64-unknown-linux-gnu", library: "std,panic_abort" };
pub(crate) const WASM: Target =
    Target { triple: "wasm32-unknown-unknown", library: "std,panic_abort" };
pub(crate) const CORTEX_M0: Target = Target { triple: "thumbv6m-none-eabi", library: "core,alloc" };
pub(crate) const CORTEX_M4F: Target =
    Target { triple: "thumbv7em-none-eabihf", library: "core,alloc" };
pub(crate) const RISC_V: Target = Target { triple: "riscv32imc-unknown-none-elf", library: "core" };

pub(crate) const WASM_SIMD: &str = "-Ctarget-feature=+simd128";

/// A build folder apart from the workspace's.
pub(crate) fn folder(name: &str) -> String {
    format!("target/cross/{name}")
}

/// Gives Cargo's debug profile its usual meaning. The workspace's own optimises a little.
pub(crate) fn unoptimised_in_debug(cargo: &mut Command) -> &mut Command {
    cargo.env("CARGO_PROFILE_DEV_OPT_LEVEL", "0").env("CARGO_INCREMENTAL", "0")
}

/// A command for a program, or an error that names the Debian packages to install.
pub(crate) fn tool(program: &str, packages: &str) -> Result<Command> {
    let works = Command::new(program).arg("--version").output().is_ok_and(|o| o.status.success());
    ensure!(works, "{program} is missing: run .ci/install, or `apt-get install {packages}`");
    Ok(Command::new(program))
}

fn rustc_says(rustc: &str, question: &[&str]) -> Result<String> {
    Ok(shell::output(Command::new(rustc).args(question))?.trim().to_owned())
}

impl Target {
    /// `cargo build` for this target, with further flags for the compiler.
    pub(crate) fn build(self, flags: &[&str]) -> Result<Command> {
        let mut flags: Vec<String> = flags.iter().map(|&flag| flag.to_owned()).collect();
        let mut cargo = shell::cargo();
        if self == AARCH64 {
            tool(AARCH64_LINKER, "gcc-aarch64-linux-gnu libc6-dev-arm64-cross")?;
            // The standard library that is built below cannot unwind.
            flags.extend([format!("-Clinker={AARCH64_LINKER}"), "-Cpanic=abort".into()]);
        }
        if !self.is_installed()? {
            let sysroot = self.debian_sysroot()?;
            flags.push(format!("--sysroot={}", sysroot.display()));
            if self != AARCH64 {
                // Debian's compiler comes without this linker.
                let libraries = PathBuf::from(rustc_says("rustc", &["--print=target-libdir"])?);
                flags.push(format!("-Clinker={}", libraries.join("../bin/rust-lld").display()));
            }
            cargo.env("RUSTC", DEBIAN_RUSTC);
        }
        // The two cores share a folder, and so the macros that their programs need.
        let name = if self.triple.starts_with("thumb") { "thumb" } else { self.triple };
        cargo.args(["build", "--target", self.triple, "--target-dir", &folder(name)]);
        cargo.env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"));
        Ok(cargo)
    }

    fn is_installed(self) -> Result<bool> {
        let libraries = rustc_says("rustc", &["--print=target-libdir", "--target", self.triple])?;
        Ok(Path::new(&libraries).is_dir())
    }

    /// The standard library as rustup would lay it out, so that all profiles and flags share one build.
    fn debian_sysroot(self) -> Result<PathBuf> {
        let Self { triple, library } = self;
        let has_sources = rustc_says(DEBIAN_RUSTC, &["--print=sysroot"])
            .is_ok_and(|root| Path::new(&root).join("lib/rustlib/src/rust/library").is_dir());
        ensure!(
            has_sources && Path::new(DEBIAN_CARGO).exists(),
            "there is no standard library for {triple}: run `rustup target add {triple}`, \
             or .ci/install, or `apt-get install rustc-web cargo-web rust-web-src`"
        );
        let version = rustc_says(DEBIAN_RUSTC, &["--version"])?;
        let version = version.replace(|c: char| !c.is_ascii_alphanumeric(), "-");
        let sysroot = shell::workspace_root().join(folder(&version));
        let installed = sysroot.join("lib/rustlib").join(triple);
        // Two checks may want it at once.
        fs::create_dir_all(&sysroot)?;
        let turn = fs::File::create(sysroot.join(format!("{triple}.lock")))?;
        turn.lock()?;
        if installed.is_dir() {
            return Ok(sysroot);
        }

        eprintln!("building the standard library for {triple}");
        let draft = sysroot.join(format!("draft-{triple}"));
        fs::create_dir_all(draft.join("laid-out/lib"))?;
        let manifest = "package = { name = 'empty', edition = '2024' }\n\
                        lib.path = 'lib.rs'\n\
                        workspace = {}\n";
        fs::write(draft.join("Cargo.toml"), manifest)?;
        fs::write(draft.join("lib.rs"), "#![no_std]\n")?;
        let mut cargo = Command::new(DEBIAN_CARGO);
        cargo.args(["build", "--quiet", "--release", "--target", triple, "--target-dir=."]);
        cargo.arg(format!("-Zbuild-std={library}")).current_dir(&draft);
        if self == AARCH64 || self == RISC_V {
            // Nothing that is measured links these.
            cargo.env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0");
        }
        // No library for unwinding is built.
        cargo.env("CARGO_PROFILE_RELEASE_PANIC", "abort");
        // Link-time optimisation needs the bitcode.
        cargo.env("CARGO_ENCODED_RUSTFLAGS", "-Cembed-bitcode=yes");
        shell::output(cargo.env("RUSTC", DEBIAN_RUSTC).env("RUSTC_BOOTSTRAP", "1"))?;
        for file in fs::read_dir(draft.join(triple).join("release/deps"))? {
            let file = file?;
            fs::rename(file.path(), draft.join("laid-out/lib").join(file.file_name()))?;
        }
        // One rename, so that an interrupted build is not taken for a finished one.
        fs::create_dir_all(installed.parent().context("a sysroot has a parent")?)?;
        fs::rename(draft.join("laid-out"), installed)?;
        fs::remove_dir_all(draft)?;
        Ok(sysroot)
    }
}
