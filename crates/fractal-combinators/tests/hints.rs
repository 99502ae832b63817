//! What the compiler tells a user whose chain does not compile.

use std::env::{current_exe, var_os};
use std::fs;
use std::process::Command;

/// The errors in a library that depends on the build of this crate that lies beside this test.
fn errors_in(code: &str) -> String {
    let libraries = current_exe().unwrap().parent().unwrap().to_owned();
    let builds = fs::read_dir(&libraries).unwrap().map(Result::unwrap).filter(|file| {
        let name = file.file_name().to_string_lossy().into_owned();
        name.starts_with("libfractal_combinators-") && name.ends_with(".rlib")
    });
    let newest = builds.max_by_key(|file| file.metadata().unwrap().modified().unwrap()).unwrap();
    let source = concat!(env!("CARGO_TARGET_TMPDIR"), "/hint.rs");
    fs::write(source, format!("use fractal_combinators::prelude::*; {code}")).unwrap();
    let output = Command::new(var_os("RUSTC").unwrap_or("rustc".into()))
        .args([source, "--edition=2024", "--crate-type=lib", "--emit=metadata"])
        .args(["--out-dir", env!("CARGO_TARGET_TMPDIR")])
        .arg(format!("-Ldependency={}", libraries.display()))
        .arg(format!("--extern=fractal_combinators={}", newest.path().display()))
        .output();
    String::from_utf8(output.unwrap().stderr).unwrap()
}

#[test]
fn a_returned_noise_that_cannot_be_chained_gets_a_hint_that_works() {
    for chain in ["land().scale(2)", "Perlin.add(land())", "Perlin.spline(((0, land()), (1, 2)))"] {
        let with = |returned: &str, chain: &str| {
            errors_in(&format!(
                "fn land() -> {returned} {{ Perlin }} pub fn f() {{ let _ = {chain}; }}"
            ))
        };
        let errors = with("impl Noise<f32, 2>", chain);
        assert!(
            errors.contains("return `impl Noise<T, D> + Source`, or call `typed()`"),
            "{errors}"
        );
        assert_eq!(with("impl Noise<f32, 2> + Source", chain), "");
        assert_eq!(with("impl Noise<f32, 2>", &chain.replace("land()", "land().typed()")), "");
    }
}
