//! Tells the crate whether this is a build for size, and whether it compiles kernels itself.
//! See `src/bases/precompiled.rs`.

use std::env::var;

fn main() {
    println!("cargo::rerun-if-env-changed=OOC_PRECOMPILE");
    println!("cargo::rustc-check-cfg=cfg(precompile, values(\"common\", \"all\", \"bulk\"))");
    println!("cargo::rustc-check-cfg=cfg(debug_build, for_size, holds_all)");
    let is = |name: &str, value: &str| var(name).is_ok_and(|found| found == value);
    if is("OPT_LEVEL", "s") || is("OPT_LEVEL", "z") {
        println!("cargo::rustc-cfg=for_size");
    }
    if is("PROFILE", "debug") {
        println!("cargo::rustc-cfg=debug_build");
    }
    let has = |feature: &str| var(format!("CARGO_FEATURE_{feature}")).is_ok();
    if is("PROFILE", "release") && has("_LEAN") && !has("_EVERY_KERNEL") {
        println!("cargo::rustc-cfg=precompile=\"bulk\"");
        println!("cargo::rustc-cfg=holds_all");
    }
    if is("PROFILE", "debug") && !is("OPT_LEVEL", "0") {
        println!("cargo::rustc-cfg=precompile=\"common\"");
        // For this workspace, each of whose test programs uses every float and dimension.
        if is("OOC_PRECOMPILE", "all") {
            println!("cargo::rustc-cfg=precompile=\"all\"");
            println!("cargo::rustc-cfg=holds_all");
        }
    }
}
