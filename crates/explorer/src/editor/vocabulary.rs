//! The bases, links and settings that the page offers, from the list of `noise-recipe`.

use noise_recipe::Recipe;
use noise_recipe::internals::{BASES, COMPONENT, Kind, LINKS, MAKERS, PRESETS, Setting, Signature};
use serde_json::{Value, json};

use crate::settings::{bases, fractals};

/// The vocabulary as JSON, in the shape that `page/engine.js` declares.
pub fn vocabulary() -> Value {
    let steps = |all: &mut dyn Iterator<Item = &Signature>| -> Vec<Value> {
        all.filter(|it| it.is_data()).map(|it| step(it.name, it)).collect()
    };
    let preset = |name: &str| Some(step(name, Recipe::new(name, []).ok()?.node().signature));
    json!({
        "bases": steps(&mut BASES.iter().chain(MAKERS)),
        "presets": PRESETS.iter().filter_map(|it| preset(it.0)).collect::<Vec<_>>(),
        "links": steps(&mut LINKS.iter().chain([&COMPONENT])),
        "demonstration": {
            "basis": bases().map(|it| it.name).collect::<Vec<_>>(),
            "fractal": fractals().map(|it| it.name).collect::<Vec<_>>(),
        },
    })
}

fn step(name: &str, signature: &Signature) -> Value {
    let setting = |&Setting { name, kind, example }: &Setting| {
        let choices: Option<Vec<Value>> = match kind {
            Kind::Flag => Some(vec![true.into(), false.into()]),
            Kind::Word(words) => {
                let first_spellings = words.iter().filter(|it| signature.word(name, it.1) == it.0);
                Some(first_spellings.map(|it| it.0.into()).collect())
            }
            _ => None,
        };
        let item = |it: &Setting| json!({ "name": it.name, "example": it.example, "kind": name_of(it.kind), "isRequired": true });
        let items =
            if let Kind::Pairs(items) = kind { items.iter().map(item).collect() } else { vec![] };
        json!({
            "name": name, "example": example, "kind": name_of(kind), "choices": choices, "items": items,
            "isRequired": signature.is_required(name),
        })
    };
    json!({ "name": name, "settings": signature.settings().map(setting).collect::<Vec<_>>() })
}

/// It tells the page how to read what is typed.
fn name_of(kind: Kind) -> &'static str {
    match kind {
        Kind::Number => "number",
        Kind::Count => "count",
        Kind::Seed => "seed",
        Kind::Flag => "flag",
        Kind::List => "list",
        Kind::Points => "points",
        Kind::Pairs(_) => "pairs",
        Kind::Levels => "levels",
        Kind::Noise | Kind::Cells => "noise",
        Kind::Word(_) => "word",
        Kind::Function => unreachable!("only what is data is offered"),
    }
}
