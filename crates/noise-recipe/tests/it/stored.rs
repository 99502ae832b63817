//! The stored formats. The files of version 1 must open for good, with the same bits.

use noise_recipe::Recipe;
use noise_recipe::chains::prelude::*;

use crate::random::Draws;
use crate::{chain, points};

pub(crate) const EVERY_LINK: &str = include_str!("version_2/every_link.json");

#[test]
fn files_of_version_1_give_the_chain_that_they_spell() {
    let hills = Simplex.fbm().octaves(5).gain(0.45);
    let island =
        hills.warp(hills.offset_seed(12_345_678_901_234_567_890), 1).clamp(-0.2, f64::INFINITY);
    let recipes: [Recipe; 2] = [
        toml::from_str(include_str!("version_1/island.toml")).unwrap(),
        ron::from_str(include_str!("version_1/island.ron")).unwrap(),
    ];
    for recipe in recipes {
        let (single, double) =
            (recipe.with_circular().build::<f32, 3>().unwrap(), recipe.build::<f64, 1>().unwrap());
        for point in points::<3>(20) {
            assert_eq!(
                single.sample_with_gradient(7, point),
                island.sample_with_gradient(7, point)
            );
            assert_eq!(
                double.sample(7, [point[0].into()]),
                island.sample(7, [f64::from(point[0])])
            );
        }
    }
}

#[test]
fn a_file_is_written_as_it_was_read_with_its_parts() {
    assert_eq!(Recipe::from_json(EVERY_LINK).unwrap().to_json(), EVERY_LINK);
}

#[test]
fn parts_that_the_chain_does_not_use_are_kept() {
    let text = r#"{"version": 2, "parts": {"spare": ["base", "abs"], "base": "value", "twin": "base"}, "chain": "perlin"}"#;
    let recipe = Recipe::from_json(text).unwrap();
    for recipe in [recipe.then("fbm", []).unwrap(), recipe.named("all").unwrap(), recipe.clone()] {
        let stored: serde_json::Value = serde_json::from_str(&recipe.to_json()).unwrap();
        assert_eq!(stored["parts"]["spare"], serde_json::json!(["base", "abs"]));
        assert_eq!(stored["parts"]["base"], serde_json::json!(["value"]));
        assert_eq!(stored["parts"]["twin"], serde_json::json!(["value"]));
        assert_eq!(Recipe::from_json(&recipe.to_json()).unwrap().to_json(), recipe.to_json());
    }
    assert!(toml::to_string(&recipe).unwrap().contains("spare"));
    assert_eq!(recipe.to_lua(), "perlin");
}

#[test]
fn comments_and_trailing_commas_are_passed_over() {
    let edited = "// Hills\r\n{\"version\": 2, /* new */ \"chain\": [\n\"perlin\", // base\n\"fbm\",\n],}\n// end";
    for text in
        [edited.into(), edited.replace('\n', "\r"), edited.replace("// base", "/*/ \"abs\", /**/")]
    {
        assert_eq!(Recipe::from_json(&text).unwrap(), chain(r#""perlin", "fbm""#).unwrap());
    }
}

#[test]
fn any_recipe_survives_every_format_and_javascript() {
    /// JavaScript holds every number as a double, and writes a whole one with no point.
    fn as_javascript(value: &mut serde_json::Value) {
        match value {
            serde_json::Value::Number(number) => {
                *value = serde_json::from_str(&number.as_f64().unwrap().to_string()).unwrap();
            }
            serde_json::Value::Array(items) => items.iter_mut().for_each(as_javascript),
            serde_json::Value::Object(entries) => entries.values_mut().for_each(as_javascript),
            _ => {}
        }
    }
    let mut draws = Draws::new(2);
    let extreme =
        chain(r#"1e300, {"use": "scale_bias", "scale": 5e-324, "bias": 1.2345678901234567e19}"#)
            .unwrap();
    for recipe in (0..300)
        .map(|index| draws.chain(index % 7))
        .filter(|it| it.check_cost(1).is_ok())
        .chain([extreme])
    {
        let mut value: serde_json::Value = serde_json::from_str(&recipe.to_json()).unwrap();
        as_javascript(&mut value);
        assert_eq!(Recipe::from_json(&value.to_string()).unwrap(), recipe);
        assert_eq!(ron::from_str::<Recipe>(&ron::to_string(&recipe).unwrap()).unwrap(), recipe);
        assert_eq!(
            toml::from_str::<Recipe>(&toml::to_string_pretty(&recipe).unwrap()).unwrap(),
            recipe
        );
    }
}

#[test]
fn two_parts_of_one_name_stay_apart() {
    let [first, second] =
        ["perlin", "value"].map(|basis| Recipe::new(basis, []).unwrap().named("a \"b\"").unwrap());
    let both = first.then("add", [("other", second.into())]).unwrap();
    assert_eq!(Recipe::from_json(&both.to_json()).unwrap(), both);
    assert_eq!(
        both.to_lua(),
        "local a_b_1 = perlin local a_b_2_2 = value return a_b_1:add(a_b_2_2)"
    );
}

#[test]
fn a_mistake_has_its_place_and_the_nearest_name() {
    for (steps, message) in [
        (r#""perlin", "fmb""#, "at chain[1]: unknown link `fmb`; did you mean `fbm`?"),
        (r#""fbm""#, "at chain[0]: `fbm` is a link"),
        (r#""perlin", "value""#, "at chain[1]: `value` can only begin"),
        ("", "at chain: a chain needs a basis"),
        (
            r#""perlin", {"use": "warp", "by": ["simplx"], "strength": 1}"#,
            "at chain[1].by[0]: unknown basis `simplx`; did you mean `simplex`?",
        ),
        (r#""perlin", {"use": "warp", "by": 1}"#, "at chain[1]: warp: strength is missing"),
        (
            r#"{"use": "worley", "metric": "manhatan"}"#,
            "at chain[0].metric: unknown metric `manhatan`; did you mean `manhattan`?",
        ),
        (
            r#"{"use": "clouds", "octaves": 2.5}"#,
            "at chain[0].octaves: octaves must be a whole number",
        ),
        (r#"{"use": "clouds", "gain": 1, "gain": 2}"#, "gain is given twice"),
        (r#"{"use": "clouds", "gain": 1, "hurst": 2}"#, "give gain or hurst, not both"),
        (r#"{"octaves": 2}"#, "at chain[0]: a step needs a name"),
        (
            r#""perlin", {"use": "fixed_seed", "seed": 9007199254740993}"#,
            "in quotes, as \"9007199254740993\"",
        ),
        (r#""perlin", "curl2", "abs""#, "at chain[2]: `abs` cannot follow a vector"),
        (
            r#""perlin", {"use": "add", "other": ["value", "flow"]}"#,
            "at chain[1].other: other must have one value",
        ),
        (r#""perlin", {"use": "per_cell", "cells": "value"}"#, "must be worley"),
        (r#""perlin", {"use": "map", "f": 1}"#, "at chain[1]: `map` holds a function"),
        (r#""perlin",, "fbm""#, "line 1 column 35"),
    ] {
        let found = chain(steps).unwrap_err().to_string();
        assert!(found.contains(message), "{steps}: {found}");
    }
    for (text, message) in [
        (r#"{"version": 3, "new": 1}"#, "has version 3, but this program reads versions 1 to 2"),
        (r#"{"chain": "perlin"}"#, "needs a version and a chain"),
        (r#"{"version": 1, "chian": "perlin"}"#, "did you mean `chain`?"),
        (
            r#"{"version": 1, "parts": {"hills": "perlin"}, "chain": "hils"}"#,
            "did you mean `hills`?",
        ),
        (
            r#"{"version": 1, "parts": {"a": ["b", "abs"], "b": "a"}, "chain": 1}"#,
            "at parts.b: the part `a` is made of itself",
        ),
        (r#"{"version": 1, "parts": {"fbm": 1}, "chain": 1}"#, "cannot be named `fbm`"),
        ("[]", "must be a table"),
    ] {
        let found = Recipe::from_json(text).unwrap_err().to_string();
        assert!(found.contains(message), "{text}: {found}");
    }
}

#[test]
fn what_cannot_be_built_says_where_and_why() {
    let refusal = |steps: &str| chain(steps).unwrap().build::<f64, 1>().unwrap_err().to_string();
    let octaves = r#""perlin", {"use": "add", "other": ["value", {"use": "fbm", "octaves": 40}]}"#;
    assert_eq!(
        refusal(octaves),
        "at chain[1].other[1]: fbm: octaves is 40, but must be from 1 to 32"
    );
    assert!(refusal(r#""perlin", "polar""#).contains("at least 2 dimensions"));
    assert!(refusal(r#""perlin", {"use": "circular", "radius": 1}"#).contains("with_circular"));
    assert!(refusal(r#""perlin", "vector3""#).contains("build_vector3"));
    let curl = chain(r#""perlin", "curl2""#).unwrap().build_vector2::<f64, 1>();
    assert!(curl.err().unwrap().to_string().starts_with("at chain[1]: curl2"));
}

#[test]
fn damaged_files_never_panic() {
    let mut draws = Draws::new(3);
    let outcomes = (0..1500).map(|_| {
        let mut bytes = EVERY_LINK.as_bytes().to_vec();
        let (from, to, length) =
            (draws.below(bytes.len() - 9), draws.below(bytes.len() - 9), draws.below(9));
        bytes.copy_within(from..from + length, to);
        Recipe::from_json(std::str::from_utf8(&bytes).unwrap()).is_ok()
    });
    assert!((100..1400).contains(&outcomes.filter(|&is_read| is_read).count()));
}

#[test]
fn slips_of_each_format_say_what_to_do() {
    let json = |text| Recipe::from_json(text).unwrap_err().to_string();
    let ron = ron::from_str::<Recipe>(r#"(version: 1, chain: (use: "worley", metric: manhattan))"#);
    let toml = toml::from_str::<Recipe>("version = 1\n[parts]\nh = 'perlin'\nchain = 'h'");
    for (message, remedy) in [
        (ron.unwrap_err().to_string(), "quote it"),
        (toml.unwrap_err().to_string(), "above [parts]"),
        (crate::chain(r#""0.5""#).unwrap_err().to_string(), "without quotes"),
        (json(r#"{"version": "1", "chain": "perlin"}"#), "number without quotes"),
        (json(" \n"), "there is no text"),
        (json("```json\n{}\n```"), "fence must be removed at line 1"),
        (json("{\n\"chain\": NaN}"), "no setting can be NaN at line 2"),
        (json(r#"{"chain": -Infinity}"#), r#"as "inf" or "-inf""#),
    ] {
        assert!(message.contains(remedy), "{message}");
    }
}

#[test]
fn a_knot_takes_parameters_and_names_the_place_of_a_mistake() -> Result<(), noise_recipe::Error> {
    let file = |knots: &str| {
        Recipe::from_json(&format!(
            r#"{{"version": 2, "parameters": {{"at": 0.5, "top": 3}},
                "chain": ["perlin", {{"use": "spline", "knots": {knots}}}]}}"#
        ))
    };
    let named = file(r#"[[-0.5, "$top"], [0, "value"], ["$at", ["simplex", "abs"]]]"#)?;
    assert_eq!(Recipe::from_json(&named.to_json())?.to_json(), named.to_json());
    let set = named.with_parameter("at", 0.25)?.with_parameter("top", 9.0)?.build::<f32, 2>()?;
    let plain =
        file(r#"[[-0.5, 9], [0, "value"], [0.25, ["simplex", "abs"]]]"#)?.build::<f32, 2>()?;
    assert!(
        crate::points(40).into_iter().all(|point| set.sample(7, point) == plain.sample(7, point))
    );

    for (knots, words) in [
        (
            r#"[[0, 1], [1, "perlin", "fbm"]]"#,
            "chain[1].knots[1]: each of the knots must be a pair",
        ),
        (r#"[[0, 1], ["$att", 2]]"#, "chain[1].knots[1][0]: unknown parameter"),
        (r#"[[0, 1], [1, ["perlin", "fmb"]]]"#, "chain[1].knots[1][1][1]: unknown link"),
    ] {
        let refusal = file(knots).unwrap_err().to_string();
        assert!(refusal.contains(words), "{refusal}");
    }
    Ok(())
}

#[test]
fn the_example_worlds_have_land_and_sea() -> Result<(), noise_recipe::Error> {
    for text in
        [include_str!("../../examples/island.json"), include_str!("../../examples/continents.json")]
    {
        let recipe = Recipe::from_json(text)?;
        assert_eq!(Recipe::from_json(&recipe.to_json())?, recipe);
        let (height, forest) =
            (recipe.output("height")?.build()?, recipe.output("forest")?.build()?);
        let places = || crate::points::<2>(200).into_iter().map(|point| point.map(|at| 500.0 * at));
        assert!(
            places().any(|at| height.sample(7, at) < 0.0)
                && places().any(|at| forest.sample(7, at) > 0.5)
        );
        assert!(places().all(|at| height.sample(7, at) > 0.0 || forest.sample(7, at) == 0.0));
    }
    Ok(())
}
