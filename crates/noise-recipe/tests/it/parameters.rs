//! A parameter gives what its number would, wherever it stands.

use noise_recipe::chains::prelude::*;
use noise_recipe::{Error, Recipe};
use serde_json::{Value, json};

use crate::stored::EVERY_LINK;

fn file(parameters: &str, steps: &str) -> Result<Recipe, Error> {
    Recipe::from_json(&format!(
        r#"{{"version": 2, "parameters": {{{parameters}}}, "chain": [{steps}]}}"#
    ))
}

/// Puts a parameter in the place of each number, and lists their values.
fn name_numbers(value: &mut Value, numbers: &mut Vec<f64>) {
    match value {
        Value::Number(number) => {
            numbers.extend(number.as_f64());
            *value = format!("$p{}", numbers.len() - 1).into();
        }
        Value::Array(items) => items.iter_mut().for_each(|item| name_numbers(item, numbers)),
        Value::Object(entries) => entries.values_mut().for_each(|item| name_numbers(item, numbers)),
        _ => {}
    }
}

#[test]
fn every_number_of_every_link_can_be_a_parameter() {
    let (mut stored, mut numbers): (Value, _) =
        (serde_json::from_str(EVERY_LINK).unwrap(), Vec::new());
    for key in ["parts", "chain"] {
        name_numbers(&mut stored[key], &mut numbers);
    }
    assert!(numbers.len() > 60);
    stored["parameters"] =
        (0..numbers.len()).map(|index| (format!("p{index}"), json!(1))).collect();
    let mut recipe = Recipe::from_json(&stored.to_string()).unwrap();
    for (index, &number) in numbers.iter().enumerate() {
        recipe = recipe.with_parameter(&format!("p{index}"), number).unwrap();
    }
    let [named, plain] = [&recipe, &Recipe::from_json(EVERY_LINK).unwrap()]
        .map(|it| it.with_circular().build::<f32, 2>().unwrap());
    for point in crate::points(20) {
        assert_eq!(named.sample(7, point), plain.sample(7, point));
    }

    let written: Value = serde_json::from_str(&recipe.to_json()).unwrap();
    assert_eq!([&written["parts"], &written["chain"]], [&stored["parts"], &stored["chain"]]);
    assert_eq!(Recipe::from_json(&recipe.to_json()).unwrap(), recipe);
    let (lua, rust) = (recipe.to_lua(), recipe.to_rust::<f32, 2>());
    for index in 0..numbers.len() {
        assert_eq!(lua.matches(&format!("p{index}_")).count(), 2, "p{index} in {lua}");
        assert!(rust.contains(&format!("parameters.p{index}")), "p{index} in {rust}");
    }
}

#[test]
fn they_are_listed_and_kept_even_if_unused() {
    let steps = r#""perlin", {"use": "fbm", "octaves": "$n"}, {"use": "add", "other": "$n"}"#;
    let recipe = file(r#""spare": 0.5, "n": {"default": 3, "range": [1, "inf"]}"#, steps).unwrap();
    let changed = recipe.then("abs", []).unwrap().with_parameter("spare", -2.0).unwrap();
    let all = toml::from_str::<Recipe>(&toml::to_string(&changed).unwrap()).unwrap().parameters();
    let mut found: Vec<_> =
        all.iter().map(|it| (it.name(), it.value(), it.range(), it.is_whole())).collect();
    found.sort_by_key(|it| it.0);
    assert_eq!(found, [("n", 3.0, Some([1.0, f64::INFINITY]), true), ("spare", -2.0, None, false)]);
    assert_eq!(recipe.parameters()[0].value(), 0.5);
}

#[test]
fn two_values_of_one_name_stay_apart() {
    let low = file(r#""level": 1"#, r#""$level""#).unwrap();
    let sum =
        low.then("add", [("other", low.with_parameter("level", 10.0).unwrap().into())]).unwrap();
    let value = |recipe: &Recipe| recipe.build::<f32, 2>().unwrap().sample(0, [0.0; 2]);
    for sum in [&sum, &Recipe::from_json(&sum.to_json()).unwrap()] {
        assert_eq!(value(sum), 11.0);
        assert_eq!(value(&sum.with_parameter("level_2", 20.0).unwrap()), 21.0);
    }
}

#[test]
fn a_mistake_names_the_parameter() {
    let octaves = |word: &str| format!(r#""perlin", {{"use": "fbm", "octaves": "{word}"}}"#);
    let recipe = file(
        r#""detail": {"default": 4, "range": [1, 32]}"#,
        &format!("{0}, {1}, {1}", octaves("$detail"), &octaves("$detail")[10..]),
    )
    .unwrap();
    let many: String = (0..300).map(|index| format!(r#""p{index}": 1,"#)).collect();
    for (outcome, cause) in [
        (
            recipe.with_parameter("detial", 2.0),
            "unknown parameter `detial`; did you mean `detail`?",
        ),
        (recipe.with_parameter("detail", 40.0), "detail is 40, but must be from 1 to 32"),
        (recipe.with_parameter("detail", f64::NAN), "must be finite"),
        (
            recipe.with_parameter("detail", 2.5),
            "at chain[3]: detail is 2.5, but as octaves it must be a whole",
        ),
        (recipe.with_parameter("detail", 32.0), "32768 octaves"),
        (
            file(r#""detail": 4"#, &octaves("$detial")),
            "at chain[1].octaves: unknown parameter `detial`; did",
        ),
        (file(r#""detail": 4"#, &octaves("detail")), r#"write "$detail""#),
        (file(r#""detail": 4.5"#, &octaves("$detail")), "; detail is 4.5"),
        (
            file(r#""sea": 4"#, r#""$see""#),
            "at chain[0]: unknown parameter `see`; did you mean `sea`?",
        ),
        (file(r#""sea": 4"#, r#""sea""#), "did you mean `$sea`?"),
        (
            file(r#""sea": 4"#, r#""perlin", {"use": "shift", "offsets": [1, "$see"]}"#),
            "did you mean `sea`?",
        ),
        (
            file(r#""sea": {"default": 4, "range": [0, 1]}"#, "1"),
            "at parameters.sea: sea is 4, but must be from",
        ),
        (file(r#""sea": {"default": 4, "range": [9, 1]}"#, "1"), "must rise"),
        (file(r#""sea": {"defualt": 4}"#, "1"), "did you mean `default`?"),
        (file(r#""sea": "$sea""#, "1"), "must be a number"),
        (file(r#""sea level": 1"#, "1"), "cannot be named `sea level`"),
        (file(r#""sea": 1, "sea": 2"#, "1"), "`sea` is given twice"),
        (file(&many, "1"), "at most 256"),
    ] {
        let found = outcome.unwrap_err().to_string();
        assert!(found.contains(cause), "{found}");
    }
}
