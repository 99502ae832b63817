//! Building the programs of `crates/firmware`, running them under QEMU, and measuring them.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use object::{Object, ObjectSegment, ObjectSymbol};

use crate::cross::{self, CORTEX_M0, CORTEX_M4F, Target};
use crate::shell;

/// What Perlin fBm must stay under on Cortex-M4F, in bytes: its routes, its flash and its stack.
const GOALS: [(&str, u64, u64); 3] =
    [("point", 4096, 512), ("grid", 4096, 4096), ("point,grid", 6144, 4096)];

pub(super) fn pins(target: Target) -> Result<String> {
    let mut cargo = cargo(target, "pins", "pins")?;
    // They are too much code to wait for in firmware's own profile.
    cargo.env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "1").env("CARGO_PROFILE_RELEASE_LTO", "off");
    emulate(target, &shell::build_program(&mut cargo)?)
}

pub(super) fn measure() -> Result<String> {
    let [large, small] =
        [Footprint::of(CORTEX_M4F, "lamp", "")?, Footprint::of(CORTEX_M0, "lamp", "")?];
    ensure!(
        large.printed == small.printed,
        "the lamps differ:\n{}\n{}",
        large.printed,
        small.printed
    );
    let mut report = large.printed.clone();
    for (core, Footprint { flash, stack, doubles, .. }) in [("M4F", large), ("M0", small)] {
        report += &format!(
            "lamp on {core}: {flash} B of flash, {stack} B of stack, doubles {doubles:?}\n"
        );
    }

    let (baseline, mut met) = (Footprint::of(CORTEX_M4F, "footprint", "")?.flash, true);
    for (routes, most_flash, most_stack) in GOALS {
        let Footprint { flash, stack, doubles, .. } =
            Footprint::of(CORTEX_M4F, "footprint", routes)?;
        let flash = flash - baseline;
        report += &format!(
            "Perlin fBm by {routes} on M4F: adds {flash} B of flash (limit {most_flash}), \
             {stack} B of stack (limit {most_stack}), doubles {doubles:?} (none allowed)\n"
        );
        met &= flash < most_flash && stack < most_stack && doubles.is_empty();
    }
    ensure!(met, "{report}");
    Ok(report)
}

struct Footprint {
    flash: u64,
    stack: u64,
    /// The double-precision routines that it links.
    doubles: Vec<String>,
    /// What it printed before its stack.
    printed: String,
}

impl Footprint {
    fn of(target: Target, program: &str, features: &str) -> Result<Self> {
        let path = shell::build_program(&mut cargo(target, program, features)?)?;
        let output = emulate(target, &path)?;
        let (printed, stack) = output.rsplit_once("stack: ").context("it printed no stack")?;
        let bytes = fs::read(path)?;
        let elf = object::File::parse(&*bytes)?;
        let names = elf.symbols().filter_map(|symbol| symbol.name().ok());
        Ok(Self {
            flash: elf.segments().map(|segment| segment.file_range().1).sum(),
            stack: stack.trim().parse()?,
            doubles: names.filter(|name| is_double_routine(name)).map(str::to_owned).collect(),
            printed: printed.to_owned(),
        })
    }
}

/// Whether a symbol is such as `__aeabi_dmul`, `__aeabi_f2d` or `__muldf3`.
fn is_double_routine(name: &str) -> bool {
    match name.strip_prefix("__aeabi_") {
        Some(rest) => rest.starts_with('d') || rest.starts_with("cd") || rest.ends_with("2d"),
        None => name.starts_with("__") && name.contains("df"),
    }
}

fn cargo(target: Target, program: &str, features: &str) -> Result<Command> {
    let mut cargo = target.build(&[])?;
    cargo.args(["--manifest-path", "crates/firmware/Cargo.toml", "--bin", program]);
    cargo.args(["--release", "--features", features]);
    Ok(cargo)
}

fn emulate(target: Target, program: &str) -> Result<String> {
    let mut qemu = cross::tool("qemu-system-arm", "qemu-system-arm")?;
    if target == CORTEX_M0 {
        // The one board with a true Cortex-M0, given the memory that `memory.x` states.
        qemu.args(["-M", "microbit", "-global", "nrf51-soc.flash-size=0x400000"]);
        qemu.args(["-global", "nrf51-soc.sram-size=0x400000"]);
    } else {
        qemu.args(["-M", "mps2-an386"]);
    }
    qemu.args(["-display", "none", "-monitor", "none", "-serial", "none", "-nic", "none"]);
    let output = super::report(qemu.args(["-semihosting", "-kernel", program]))?;
    // QEMU warns of the board's unconnected network port.
    Ok(output.split_inclusive('\n').filter(|line| !line.starts_with("qemu-system")).collect())
}

#[test]
fn double_routines_are_told_from_others() {
    for name in ["__aeabi_dmul", "__aeabi_f2d", "__aeabi_cdcmple", "__muldf3", "__truncdfsf2"] {
        assert!(is_double_routine(name), "{name}");
    }
    for name in ["__aeabi_fmul", "__aeabi_l2f", "__aeabi_uidiv", "__mulsf3", "DefaultHandler"] {
        assert!(!is_double_routine(name), "{name}");
    }
}
