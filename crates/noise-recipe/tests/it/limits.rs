//! A downloaded recipe cannot exhaust the stack, the memory or the time.

use noise_recipe::Recipe;

use crate::chain;

fn repeated(link: &str, times: usize) -> String {
    format!(r#""perlin"{}"#, format!(", {link}").repeat(times))
}

#[test]
fn each_limit_is_named() {
    let doubling: String = (1..40)
        .map(|n| format!(r#", "p{n}": ["p{0}", {{"use": "add", "other": "p{0}"}}]"#, n - 1))
        .collect();
    let aliases: String = (0..1000).map(|n| format!(r#""p{n}": "p{}", "#, n + 1)).collect();
    let file = |parts: &str| {
        Recipe::from_json(&format!(r#"{{"version": 1, "parts": {{{parts}}}, "chain": "p0"}}"#))
    };
    let levels = format!(r#"{{"use": "terrace", "levels": [{}0]}}"#, "0, ".repeat(40_000));
    let shared = r#""p1": ["p0", {"use": "add", "other": "p0"}], "p2": ["p1", {"use": "add", "other": "p1"}]"#;
    for (outcome, cause) in [
        (chain(&repeated(r#""abs""#, 32)), "depth of 32"),
        (chain(&"[".repeat(100_000)), "depth of 32"),
        (chain(&repeated(r#""fbm""#, 6)), "4096 octaves"),
        (file(&format!(r#""p0": "perlin"{doubling}"#)), "the limit is 65536"),
        (file(&format!(r#"{aliases} "p1000": 1"#)), "nested too deeply"),
        (
            file(&format!(
                r#""p0": ["value", {levels}], {shared}, "p3": ["p2", {{"use": "add", "other": "p2"}}]"#
            )),
            "listed numbers",
        ),
        (chain(&"0, ".repeat(600_000)), "too large"),
        (chain(&format!("\"{}\"", "a".repeat(300))), "limit is 256"),
        (chain(&repeated(r#"{"use": "eroded", "octaves": 1}"#, 10)), "slopes of slopes"),
        (chain(&format!(r#"{}, "equalise""#, repeated(r#""fbm""#, 5))), "equalise would measure"),
    ] {
        let found = outcome.unwrap_err().to_string();
        assert!(found.contains(cause), "{found}");
    }
    let cells = chain(r#"{"use": "worley", "exponent": 2.5}, "fbm", "fbm", "equalise""#).unwrap();
    let refusal = cells.with_circular().build::<f32, 4>().unwrap_err().to_string();
    assert!(refusal.contains("equalise would measure"), "{refusal}");
    // A warp costs more in more dimensions.
    let warped = chain(
        r#""perlin", {"use": "warp", "by": ["value", "fbm", "fbm", "fbm"], "strength": 1, "levels": 8}"#,
    );
    assert!(
        warped
            .unwrap()
            .with_circular()
            .build::<f32, 2>()
            .unwrap_err()
            .to_string()
            .contains("1025 octaves")
    );
}

#[test]
fn the_deepest_recipe_is_read_in_every_format() {
    let nest = |inner: String, _| format!(r#""value", {{"use": "add", "other": [{inner}]}}"#);
    let recipe = chain(&(0..31).fold(r#""value""#.into(), nest)).unwrap();
    assert_eq!(Recipe::from_json(&recipe.to_json()).unwrap(), recipe);
    assert_eq!(ron::from_str::<Recipe>(&ron::to_string(&recipe).unwrap()).unwrap(), recipe);
    assert_eq!(toml::from_str::<Recipe>(&toml::to_string(&recipe).unwrap()).unwrap(), recipe);
}
