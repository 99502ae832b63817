//! Tells the crate how it is optimised, which no `cfg` of the compiler's does.

use std::env::var;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(unoptimised, for_size, debug_profile)");
    match var("OPT_LEVEL").as_deref() {
        Ok("0") => println!("cargo::rustc-cfg=unoptimised"),
        Ok("s" | "z") => println!("cargo::rustc-cfg=for_size"),
        _ => {}
    }
    if var("PROFILE").as_deref() == Ok("debug") {
        println!("cargo::rustc-cfg=debug_profile");
    }
}
