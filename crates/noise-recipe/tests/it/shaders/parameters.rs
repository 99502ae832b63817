//! Parameters as uniforms.

use noise_recipe::Recipe;
use noise_recipe::internals::{Kind, Signature};
use serde_json::{Value as Json, json};

use super::{case, hand_over};
use crate::random::{bases, links};

/// With carries between their halves.
const SEEDS: [u64; 4] = [0, u32::MAX as u64, 1 << 63, u64::MAX - 1];

/// The settings that are worked out in `f64`, or that choose axes or octaves.
const FIXED: [&str; 4] = ["hurst", "half_axes", "plane", "antialias"];

fn recipe(parameters: &Json, steps: &str) -> Recipe {
    let text = format!(r#"{{"version": 2, "parameters": {parameters}, "chain": [{steps}]}}"#);
    Recipe::from_json(&text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn ranged(default: f64, range: [f64; 2]) -> Json {
    json!({"default": default, "range": range})
}

/// A step with its examples, in which each number of one setting is a parameter.
fn step(of: &Signature, varied: &str, parameters: &mut Json) -> Json {
    fn vary(example: &mut Json, parameters: &mut Json) {
        if let Some(number) = example.as_f64() {
            let name = format!("a{}", parameters.as_object().unwrap().len());
            let other = if number == 0.0 { 0.1 } else { 0.8 * number };
            parameters[&name] = ranged(number, [number.min(other), number.max(other)]);
            *example = format!("${name}").into();
        }
        example.as_array_mut().into_iter().flatten().for_each(|item| vary(item, parameters));
    }
    let mut step = json!({"use": of.name});
    for setting in of.settings().filter(|it| of.is_required(it.name) || it.name == varied) {
        step[setting.name] = serde_json::from_str(setting.example).unwrap();
    }
    vary(&mut step[varied], parameters);
    step
}

#[test]
fn any_number_of_a_link_can_be_a_uniform() {
    let (mut cases, mut seen) = (Vec::new(), Vec::new());
    for of in bases().into_iter().chain(links()) {
        let is_numeric =
            |kind| matches!(kind, Kind::Number | Kind::List | Kind::Points | Kind::Pairs(_));
        for setting in of.settings().filter(|it| is_numeric(it.kind)) {
            // The fractals share their settings, of which only the gain differs in its effect.
            let is_repeated =
                of.settings().any(|it| it.name == "lacunarity") && seen.contains(&setting.name);
            if FIXED.contains(&setting.name) || is_repeated && setting.name != "gain" {
                continue;
            }
            seen.push(setting.name);
            let mut parameters = json!({});
            let step = step(of, setting.name, &mut parameters);
            let source =
                if bases().iter().any(|it| it.name == of.name) { "" } else { r#""value","# };
            let recipe = recipe(&parameters, &format!("{source}{step}"));
            let read = recipe.then("unipolar", []).unwrap_or(recipe);
            let found = case::<2>(&read, &SEEDS[1..]).or_else(|| case::<3>(&read, &SEEDS[1..]));
            cases.push(found.unwrap_or_else(|| panic!("{read:?} makes no shader")));
        }
    }
    assert!(cases.len() > 40, "{}", cases.len());
    hand_over("settings.json", cases);
}

#[test]
fn later_links_read_the_range_that_a_uniform_gives() {
    // Each range has a point at which some link would branch. `step` is a name that the languages have.
    let parameters = json!({"level": ranged(0.2, [-1.5, 1.5]), "step": ranged(1.0, [0.0, 2.0])});
    let chains = [
        r#"{"use": "multiply", "other": "$step"}, {"use": "add", "other": "$level"}, "unipolar""#,
        r#"{"use": "scale_bias", "scale": "$step", "bias": "$level"}, "abs", "bipolar""#,
        r#"{"use": "scale_bias", "scale": "$level", "bias": "$step"}, {"use": "ridged", "octaves": 2}"#,
        r#"{"use": "fbm", "gain": "$step", "normalised": false}, {"use": "max", "other": "$level"}, "unipolar""#,
        r#"{"use": "select", "other": 3, "mask": "perlin", "threshold": "$level", "falloff": "$step"}, "unipolar""#,
        r#"{"use": "clamp", "min": "$level", "max": 1.5}, {"use": "power", "exponent": 3}, "unipolar""#,
        r#"{"use": "add", "other": "$level"}, {"use": "curve", "points": [[-1, 0], [0, "$step"], [0.5, 1], [2, "$level"]]}, "unipolar""#,
        r#"{"use": "curve", "points": [[-2, 0], ["$level", 1], [2, 3]]}, {"use": "turbulence", "octaves": 2}"#,
        r#"{"use": "terrace", "levels": [-2, "$level", 2]}, {"use": "scale", "factor": "$step"}, "bipolar""#,
        r#"{"use": "spline", "knots": [[-0.5, "$level"], [0, 0], [0.5, ["value", {"use": "multiply", "other": "$step"}]]]}, "unipolar""#,
        r#"{"use": "smooth_min", "other": "$level", "width": "$step"}, "unipolar""#,
        r#"{"use": "warp", "by": ["value", {"use": "add", "other": "$level"}], "strength": "$step"}"#,
    ];
    let case = |steps| case::<2>(&recipe(&parameters, &format!(r#""simplex", {steps}"#)), &SEEDS);
    hand_over("ranges.json", chains.map(|steps| case(steps).expect(steps)).into());
}

#[test]
fn gullies_follow_the_scale_that_a_uniform_gives() {
    // The range passes 0, and the scales of the other parts.
    let parameters = json!({"size": ranged(0.3, [0.0, 1.2])});
    let chains = [
        r#""value", {"use": "scale", "factor": "$size"}, {"use": "scale", "factor": 0.5}"#,
        r#""value", {"use": "scale_axes", "factors": [0.4, "$size"]}, {"use": "fbm", "octaves": 1, "frequency": 0.5}"#,
        r#""value", {"use": "add", "other": ["value", {"use": "scale", "factor": "$size"}]}"#,
    ];
    let case = |steps| {
        let carved = format!(r#"{steps}, {{"use": "gullies", "octaves": 1}}"#);
        case::<2>(&recipe(&parameters, &carved), &SEEDS).expect(steps)
    };
    hand_over("gullies.json", chains.map(case).into());

    let text = |setting: &str| {
        let steps = format!(
            r#""value", {{"use": "scale", "factor": 0.25}}, {{"use": "gullies"{setting}}}"#
        );
        let text = recipe(&json!({}), &steps).shader::<2>(0).unwrap().wgsl();
        text.lines().filter(|line| !line.starts_with("//")).collect::<String>()
    };
    assert!(text("") == text(r#", "frequency": 2"#) && text("") != text(r#", "frequency": 8"#));
}

#[test]
fn a_parameter_that_changes_the_form_is_stated_as_fixed() {
    let parameters = json!({"a": ranged(1.0, [0.0, 2.0]), "height": 3});
    let scaled = r#"{"use": "multiply", "other": "$height"}"#;
    for (steps, reason) in [
        (r#"{"use": "fbm", "octaves": "$a"}"#, "a count"),
        (r#"{"use": "offset_seed", "offset": "$a"}"#, "a seed"),
        (r#"{"use": "fbm", "hurst": "$a"}"#, "form"),
        (r#"{"use": "tile", "periods": ["$a", 2]}"#, "form, as at 0"),
        (r#"{"use": "add", "other": "$a"}, "equalise""#, "form"),
        (r#"{"use": "rotate_in", "plane": [0, "$a"], "angle": 1}"#, "no value near"),
    ] {
        let shader = |steps: &str| recipe(&parameters, steps).shader::<2>(0).unwrap();
        let shader =
            shader(&format!(r#""value", {steps}, {scaled}"#)).with_uniform_parameters().unwrap();
        let fixed: Vec<_> = shader.fixed_parameters().collect();
        assert!(
            matches!(fixed[..], [(it, why)] if it.name() == "a" && why.contains(reason)),
            "{steps}: {fixed:?}"
        );
        let text = shader.glsl();
        assert!(
            text.contains("// a is fixed at 1, since") && text.contains("parameters.height"),
            "{text}"
        );
    }
    let counted = recipe(&json!({"a": 2}), r#""value", {"use": "fbm", "octaves": "$a"}"#);
    let refusal = counted.shader::<2>(0).unwrap().with_uniform_parameters().unwrap_err();
    assert!(refusal.to_string().starts_with("no parameter can be a uniform: a is fixed"));
}
