//! Building the programs of `crates/firmware`, running them under QEMU, and measuring them.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use object::{Object, ObjectSegment, ObjectSymbol};

use crate::cross::{self, CORTEX_M0, CORTEX_M4F, Target};
use crate::shell;

/// A core, a feature of `footprint`, and the bytes of flash and of stack that it must stay under.
const GOALS: [(Target, &str, u64, u64); 6] = [
    (CORTEX_M4F, "point", 4096, 512),
    (CORTEX_M4F, "grid", 4096, 4096),
    (CORTEX_M4F, "point,grid", 6144, 4096),
    (CORTEX_M0, "integer-grid", 2048, 512),
    (CORTEX_M4F, "sound", 16_384, 4096),
    (CORTEX_M4F, "integer-sound", 1024, 128),
];

pub(super) fn pins(target: Target) -> Result<String> {
    let mut cargo = cargo(target, "pins", "pins")?;
    // They are too much code to wait for in firmware's own profile.
    cargo.env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "1").env("CARGO_PROFILE_RELEASE_LTO", "off");
    emulate(target, &shell::build_program(&mut cargo)?, &[])
}

pub(super) fn measure() -> Result<String> {
    let (mut report, mut met) = (String::new(), true);
    for lamp in ["lamp", "integer_lamp"] {
        let [large, small] = [CORTEX_M4F, CORTEX_M0].map(|core| Footprint::of(core, lamp, ""));
        let (large, small) = (large?, small?);
        let (left, right) = (&large.printed, &small.printed);
        ensure!(left == right, "the cores' frames of {lamp} differ:\n{left}\n{right}");
        report += left;
        for (core, Footprint { flash, stack, unwanted, .. }) in [("M4F", large), ("M0", small)] {
            report += &format!(
                "{lamp} on {core}: {flash} B of flash, {stack} B of stack, unwanted {unwanted:?}\n"
            );
            met &= unwanted.is_empty();
        }
    }
    for (core, routes, most_flash, most_stack) in GOALS {
        let Footprint { flash, stack, unwanted, .. } = Footprint::of(core, "footprint", routes)?;
        let flash = flash - Footprint::of(core, "footprint", "")?.flash;
        report += &format!(
            "footprint with {routes} on {}: adds {flash} B of flash (limit {most_flash}), \
             {stack} B of stack (limit {most_stack}), unwanted {unwanted:?}\n",
            core.triple
        );
        met &= flash < most_flash && stack < most_stack && unwanted.is_empty();
    }
    let parts = shell::build_program(&mut cargo(CORTEX_M0, "integer_parts", "")?)?;
    emulate(CORTEX_M0, &parts, &[])?;
    let is_unwanted = |name: &str| is_float_or_long_routine(name) || is_division_or_panic(name);
    let (flash, unwanted) = flash_and_symbols(&parts, is_unwanted)?;
    report += &format!("integer_parts on M0: {flash} B of flash, unwanted {unwanted:?}\n");
    ensure!(met && unwanted.is_empty(), "{report}");
    Ok(report)
}

struct Footprint {
    flash: u64,
    stack: u64,
    /// The routines that it links and should not.
    unwanted: Vec<String>,
    /// What it printed before its stack.
    printed: String,
}

impl Footprint {
    fn of(target: Target, program: &str, features: &str) -> Result<Self> {
        let path = shell::build_program(&mut cargo(target, program, features)?)?;
        let output = emulate(target, &path, &[])?;
        let (printed, stack) = output.rsplit_once("stack: ").context("it printed no stack")?;
        let is_integer = program.starts_with("integer") || features.starts_with("integer");
        let is_unwanted = if is_integer { is_float_or_long_routine } else { is_double_routine };
        // The checks of `audio` are made at run time, and an error holds its value as an `f64`.
        let is_excused = |name: &str| features == "sound" && is_widening(name);
        let (flash, unwanted) =
            flash_and_symbols(&path, |name| is_unwanted(name) && !is_excused(name))?;
        Ok(Self { flash, stack: stack.trim().parse()?, unwanted, printed: printed.to_owned() })
    }
}

/// A program's bytes of flash, and those of its symbols that `is_listed`.
fn flash_and_symbols(path: &str, is_listed: impl Fn(&str) -> bool) -> Result<(u64, Vec<String>)> {
    let bytes = fs::read(path)?;
    let elf = object::File::parse(&*bytes)?;
    let names = elf.symbols().filter_map(|symbol| symbol.name().ok());
    let flash = elf.segments().map(|segment| segment.file_range().1).sum();
    Ok((flash, names.filter(|name| is_listed(name)).map(str::to_owned).collect()))
}

fn is_widening(name: &str) -> bool {
    ["__aeabi_f2d", "__extendsfdf2"].contains(&name)
}

/// Whether a symbol is such as `__aeabi_uidiv`, `__umodsi3` or `core::panicking::panic_fmt`.
fn is_division_or_panic(name: &str) -> bool {
    let divides = name.starts_with("__") && (name.contains("div") || name.contains("mod"));
    divides || name.contains("panic")
}

/// Whether a symbol is such as `__aeabi_dmul`, `__aeabi_f2d` or `__muldf3`.
fn is_double_routine(name: &str) -> bool {
    match name.strip_prefix("__aeabi_") {
        Some(rest) => rest.starts_with('d') || rest.starts_with("cd") || rest.ends_with("2d"),
        None => name.starts_with("__") && name.contains("df"),
    }
}

/// Whether a symbol is such as `__aeabi_fadd`, `__aeabi_i2f` or `__aeabi_lmul`.
fn is_float_or_long_routine(name: &str) -> bool {
    let is_single = |rest: &str| rest.starts_with('f') || rest.ends_with("2f");
    let is_long = |rest: &str| rest.starts_with('l') || rest.starts_with("ul");
    is_double_routine(name)
        || name.strip_prefix("__aeabi_").is_some_and(|rest| is_single(rest) || is_long(rest))
}

pub(super) fn cargo(target: Target, program: &str, features: &str) -> Result<Command> {
    let mut cargo = target.build(&[])?;
    cargo.args(["--manifest-path", "crates/firmware/Cargo.toml", "--bin", program]);
    cargo.args(["--release", "--features", features]);
    Ok(cargo)
}

pub(super) fn emulate(target: Target, program: &str, options: &[&str]) -> Result<String> {
    let mut qemu = cross::tool("qemu-system-arm", "qemu-system-arm")?;
    if target == CORTEX_M0 {
        // The one board with a true Cortex-M0, given the memory that `memory.x` states.
        qemu.args(["-M", "microbit", "-global", "nrf51-soc.flash-size=0x400000"]);
        qemu.args(["-global", "nrf51-soc.sram-size=0x400000"]);
    } else {
        qemu.args(["-M", "mps2-an386"]);
    }
    qemu.args(["-display", "none", "-monitor", "none", "-serial", "none", "-nic", "none"]);
    let output = super::report(qemu.args(options).args(["-semihosting", "-kernel", program]))?;
    // QEMU warns of the board's unconnected network port.
    Ok(output.split_inclusive('\n').filter(|line| !line.starts_with("qemu-system")).collect())
}

#[test]
fn unwanted_routines_are_told_from_others() {
    for name in ["__aeabi_dmul", "__aeabi_f2d", "__aeabi_cdcmple", "__muldf3", "__truncdfsf2"] {
        assert!(is_double_routine(name), "{name}");
    }
    for name in ["__aeabi_fmul", "__aeabi_l2f", "__aeabi_uidiv", "__mulsf3", "DefaultHandler"] {
        assert!(!is_double_routine(name), "{name}");
    }
    for name in ["__aeabi_fmul", "__aeabi_ui2f", "__aeabi_lmul", "__aeabi_uldivmod", "__muldf3"] {
        assert!(is_float_or_long_routine(name), "{name}");
    }
    assert!(!is_float_or_long_routine("__aeabi_memclr4"));
    for name in ["__aeabi_uidiv", "__aeabi_idivmod", "__umodsi3", "_ZN4core9panicking9panic_fmtE"] {
        assert!(is_division_or_panic(name), "{name}");
    }
    assert!(!is_division_or_panic("_ZN11noise_fixed10arithmetic6divideE"));
}
