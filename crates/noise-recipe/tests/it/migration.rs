//! Recipes of version 1 keep their bits. Release 0.1 wrote the files in `version_1`, and the values beside them.

use noise_recipe::Recipe;
use noise_recipe::chains::Real;
use noise_recipe::chains::prelude::*;
use serde_json::Value as Json;

fn values<T: Real>(recipe: &Recipe) -> Vec<f64> {
    let (noise, mut out) = (recipe.with_circular().build::<T, 2>().unwrap(), [T::ZERO; 4]);
    noise.fill(7, &Grid::new([2, 2]).step(T::from_f64(0.37)), &mut out).unwrap();
    out.map(T::to_f64).into()
}

fn version_1(steps: &str) -> Recipe {
    Recipe::from_json(&format!(r#"{{"version": 1, "chain": [{steps}]}}"#)).unwrap()
}

#[test]
fn a_field_keeps_its_bits_as_it_is_read_and_once_it_is_stored_again() {
    for line in include_str!("version_1/fields.jsonl").lines() {
        let case: Json = serde_json::from_str(line).unwrap();
        let read = Recipe::from_json(&case["recipe"].to_string()).unwrap();
        assert!(read.to_json().contains(r#""version": 2"#));
        for recipe in [Recipe::from_json(&read.to_json()).unwrap(), read] {
            assert_eq!(Json::from(values::<f32>(&recipe)), case["f32"], "{recipe:?}");
            assert_eq!(Json::from(values::<f64>(&recipe)), case["f64"], "{recipe:?}");
        }
    }
    let every_link = Recipe::from_json(include_str!("version_1/every_link.json")).unwrap();
    assert_eq!(
        values::<f32>(&every_link),
        [0.29337871074676514, 0.6530696153640747, 0.46324077248573303, 0.5814416408538818]
    );
}

#[test]
fn a_range_is_assumed_only_where_one_is_read_and_may_be_lacking() {
    let slope = r#""super_simplex", "diagonal_derivative""#;
    for (links, is_assumed) in [
        (r#""unipolar""#, true),
        (r#""fbm", "ridged""#, true),
        (r#"{"use": "clamp", "min": 0, "max": "inf"}, "unipolar""#, true),
        (r#""fbm", "abs""#, false),
        (
            r#"{"use": "clamp", "min": -2, "max": 2}, {"use": "power", "exponent": 2}, "unipolar""#,
            false,
        ),
    ] {
        let lua = version_1(&format!("{slope}, {links}")).to_lua();
        assert_eq!(lua.contains("assume_range"), is_assumed, "{lua}");
    }
}

#[test]
fn migration_takes_no_recipe_past_the_limit_of_depth() {
    let deepest = version_1(&format!(
        r#"{{"use": "coordinate", "axis": 0}}{}, "unipolar""#,
        r#", "abs""#.repeat(30)
    ));
    assert_eq!(Recipe::from_json(&deepest.to_json()).unwrap(), deepest);
    assert!(
        crate::chain(&format!(
            r#""perlin", "diagonal_derivative"{}"#,
            r#", "assume_range""#.repeat(40)
        ))
        .is_err()
    );
}
