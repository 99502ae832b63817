//! Rust that was exported, compiled here, beside the recipe that it came from.

use noise_recipe::Recipe;
use noise_recipe::chains::prelude::*;

use crate::random::{bases, links};
use crate::stored::EVERY_LINK;
use crate::{chain, points};

#[expect(unreachable_pub, reason = "it is written for any crate")]
mod exported {
    include!("version_2/every_link.rs");
}

#[test]
fn exported_rust_has_the_bits_of_the_recipe() {
    let recipe = Recipe::from_json(EVERY_LINK).unwrap();
    for step in bases().into_iter().chain(links()) {
        assert!(
            EVERY_LINK.contains(&format!("\"{}\"", step.name)) || step.name == "constant",
            "{}",
            step.name
        );
    }
    assert_eq!(recipe.to_rust::<f32, 2>(), include_str!("version_2/every_link.rs"));
    let (built, written) = (recipe.with_circular().build::<f32, 2>().unwrap(), exported::noise());
    for point in points(30) {
        assert_eq!(built.sample(7, point), written.sample(7, point));
    }
}

#[test]
fn vectors_have_the_bits_of_their_chains() {
    let recipe = |link: &str| chain(&format!(r#""value", {link}"#)).unwrap();
    let two = |link| {
        recipe(link).with_circular().build_vector2::<f32, 3>().unwrap().sample(7, [0.3, 1.2, 0.4])
    };
    let three = |link| {
        recipe(link).with_circular().build_vector3::<f32, 3>().unwrap().sample(7, [0.3, 1.2, 0.4])
    };
    assert_eq!(two(r#""vector2""#), Value.vector2().sample(7, [0.3, 1.2, 0.4]));
    assert_eq!(two(r#""curl2""#), Value.curl2().sample(7, [0.3, 1.2, 0.4]));
    assert_eq!(
        two(r#"{"use": "flow", "turns": 3}"#),
        Value.flow().turns(3).sample(7, [0.3, 1.2, 0.4])
    );
    assert_eq!(three(r#""vector3""#), Value.vector3().sample(7, [0.3, 1.2, 0.4]));
    assert_eq!(three(r#""curl3""#), Value.curl3().sample(7, [0.3, 1.2, 0.4]));
}
