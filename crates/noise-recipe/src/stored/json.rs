//! JSON, laid out with a line for each step.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::argument::Data;
use crate::error::refuse;
use crate::{Error, Recipe};

impl Recipe {
    /// Reads a recipe, with every digit of its numbers. It needs the feature `json`.
    ///
    /// Comments (`//` and `/* */`) and trailing commas are passed over.
    ///
    /// ```
    /// use noise_recipe::Recipe;
    ///
    /// let text = r#"{"version": 2, "chain": ["perlin", {"use": "fbm", "octave": 6, "gian": 0.4}]}"#;
    /// let error = Recipe::from_json(text).unwrap_err();
    /// assert_eq!(error.to_string(), "at chain[1]: fbm: unknown setting `gian`; did you mean `gain`?");
    /// ```
    ///
    /// # Errors
    /// The first mistake, with its place. Ranges are checked when the recipe is built.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        if text.trim().is_empty() {
            refuse!("there is no text, and so no recipe");
        }
        let mut reader = serde_json_lenient::Deserializer::from_str(text);
        let data = super::data::read(&mut reader).and_then(|data| reader.end().map(|()| data));
        super::read(&data.map_err(|error| explained(text, &error))?)
    }

    /// The recipe as JSON, with a line for each step. It needs the feature `json`.
    pub fn to_json(&self) -> String {
        laid_out(&super::write(self), 0, 2) + "\n"
    }
}

/// Names what other programs write but JSON lacks, where the reader would only expect a value.
fn explained(text: &str, error: &serde_json_lenient::Error) -> Error {
    const SLIPS: [(&str, &str); 3] = [
        ("```", "a Markdown fence must be removed"),
        ("NaN", "no setting can be NaN"),
        ("Infinity", "infinity must be written as \"inf\" or \"-inf\""),
    ];
    let (line, column) = (error.line(), error.column());
    let rest =
        text.lines().nth(line.saturating_sub(1)).and_then(|it| it.get(column.saturating_sub(1)..));
    match SLIPS
        .iter()
        .find(|slip| error.is_syntax() && rest.is_some_and(|rest| rest.starts_with(slip.0)))
    {
        Some((_, cause)) => Error::new(format!("{cause} at line {line} column {column}")),
        None => Error::new(error),
    }
}

/// Lists and tables get a line for each item, down to so many `levels`.
fn laid_out(data: &Data, indent: usize, levels: usize) -> String {
    let plain =
        |data: &Data| serde_json_lenient::to_string(data).expect("a string has room for anything");
    let entry = |(key, value): &(String, Data)| {
        // The chains of the parts lie one level further in.
        let levels = if indent == 0 && key == "parts" { levels } else { levels.saturating_sub(1) };
        format!("{}: {}", plain(&Data::Text(key.clone())), laid_out(value, indent + 2, levels))
    };
    let ([open, close], items): ([char; 2], Vec<String>) = match data {
        Data::List(items) => {
            (['[', ']'], items.iter().map(|item| laid_out(item, indent + 2, 0)).collect())
        }
        Data::Table(entries) => (['{', '}'], entries.iter().map(entry).collect()),
        other => return plain(other),
    };
    if levels == 0 {
        return format!("{open}{}{close}", items.join(", "));
    }
    let margin = " ".repeat(indent);
    format!("{open}\n{margin}  {}\n{margin}{close}", items.join(&format!(",\n{margin}  ")))
}
