//! Comments stay with what they are about.

use noise_recipe::Recipe;

const TYPED: &str = r#"/* Title
   and more */
{ "version": 2, // of the format
  // Knobs
  "parameters": {"n": 3 /* count */, "a": {"default": 0.5, "comment": "share"}},
  "parts": {
    "a//\"b": ["perlin", "abs"], // odd name
    "hills": [ // on the hills
      "value", // basis
      /* layers */ {"use": "fbm",
        "octaves": "$n", // slow
      },
      // "abs",
    ],
    "twin": "hills",
  },
  // Last
  "chain": [
    "hills", // reused
    {"use": "add", "other": 2 /* metres */},
    {"use": "curve", "points": [[0, 0], // shore
      [1, 1]]},
  ],
} // End"#;

const WRITTEN: &str = r#"// Title
// and more
// of the format
// End
{
  "version": 2,
  "parameters": {
    // Knobs
    // count
    "n": 3,
    // share
    "a": 0.5
  },
  "parts": {
    // odd name
    "a//\"b": [
      "perlin",
      "abs"
    ],
    // on the hills
    // "abs",
    "hills": [
      // basis
      "value",
      // layers
      // octaves: slow
      {"use": "fbm", "octaves": "$n"}
    ]
  },
  // Last
  // reused
  "chain": [
    "hills",
    {
      "use": "add",
      // metres
      "other": 2.0
    },
    // points[0]: shore
    {"use": "curve", "points": [[0.0, 0.0], [1.0, 1.0]]}
  ]
}
"#;

fn without_twin(text: &str) -> String {
    text.replace("\"twin\": \"hills\",", "")
}

#[test]
fn each_is_written_above_its_subject() {
    for typed in [without_twin(TYPED), without_twin(TYPED).replace('\n', "\r\n")] {
        assert_eq!(Recipe::from_json(&typed).unwrap().to_json(), WRITTEN);
    }
    assert_eq!(Recipe::from_json(WRITTEN).unwrap().to_json(), WRITTEN);
}

#[test]
fn they_survive_other_formats_and_changes() {
    let recipe = Recipe::from_json(TYPED).unwrap();
    let json = serde_json::to_string(&recipe).unwrap();
    for changed in [
        Recipe::from_json(&json).unwrap(),
        toml::from_str(&toml::to_string(&recipe).unwrap()).unwrap(),
        ron::from_str(&ron::to_string(&recipe).unwrap()).unwrap(),
        recipe.with_parameter("n", 5.0).unwrap(),
        recipe.then("abs", []).unwrap(),
        recipe.named("all").unwrap(),
    ] {
        let text = changed.to_json();
        for comment in WRITTEN.lines().map(str::trim).filter(|line| line.starts_with("//")) {
            assert_eq!(text.matches(comment).count(), 1, "{comment} in {text}");
        }
    }
}

#[test]
fn any_text_stays_a_comment() {
    let comment = format!("*/ \r\"chain\": 1\n\n// ö {}", "long ".repeat(500));
    let file = serde_json::json!({"version": 2, "chain": [{"use": "perlin", "comment": comment}]});
    let text = Recipe::from_json(&file.to_string()).unwrap().to_json();
    assert_eq!(Recipe::from_json(&text).unwrap(), Recipe::new("perlin", []).unwrap());
    assert_eq!(text.matches("long").count(), 500);

    let levels: String = (0..10_000).map(|level| format!("{level}, // note\n")).collect();
    let noted = crate::chain(&format!(r#""perlin", {{"use": "terrace", "levels": [{levels}]}}"#));
    assert_eq!(noted.unwrap().to_json().matches("note").count(), 10_000);
}
