//! JSON, laid out with a line for each step.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::argument::Data;
use crate::comments::COMMENT;
use crate::error::refuse;
use crate::{Error, Recipe};

impl Recipe {
    /// Reads a recipe, with every digit of its numbers. It needs the feature `json`.
    ///
    /// Trailing commas are passed over. Comments (`//` and `/* */`) stay with the step, part, output or parameter that
    /// they stand above or beside, and [`to_json`](Self::to_json) writes them above it.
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
        let text = &super::scan::normalised(text);
        let mut reader = serde_json_lenient::Deserializer::from_str(text);
        let data = super::data::read(&mut reader).and_then(|data| reader.end().map(|()| data));
        super::reading::read(
            &data.map_err(|error| explained(text, &error))?,
            super::scan::comments(text),
        )
    }

    /// The recipe as JSON, with a line for each step. It needs the feature `json`.
    ///
    /// Comments are written after `//`. For strict JSON use `Serialize`, which puts them under the key `comment`.
    pub fn to_json(&self) -> String {
        let (comment, file) = without_comment(super::write(self), "");
        comment + &laid_out(file, 0, 2) + "\n"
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

/// The lines of a value's comment, each followed by the margin, and the value as it would be without one.
fn without_comment(data: Data, margin: &str) -> (String, Data) {
    match &data {
        Data::Table(entries)
            if let [(key, Data::Text(comment)), rest @ ..] = &entries[..]
                && key == COMMENT =>
        {
            let lines = comment.lines().flat_map(|line| line.split('\r')).map(|line| {
                let gap = if line.is_empty() || line.starts_with('/') { "" } else { " " };
                format!("//{gap}{line}\n{margin}")
            });
            (lines.collect(), super::shortened(rest.into()))
        }
        _ => (String::new(), data),
    }
}

/// Lists and tables get a line for each item, down to so many `levels`, and wherever there is a comment.
fn laid_out(data: Data, indent: usize, levels: usize) -> String {
    let plain =
        |data: &Data| serde_json_lenient::to_string(data).expect("a string has room for anything");
    let margin = " ".repeat(indent + 2);
    let item = |key: Option<String>, value: Data| {
        let (comment, value) = without_comment(value, &margin);
        let levels = match (key.as_deref(), &value) {
            (None, _) => 0,
            // The chains of parts and outputs lie one level further in, or two if they have axes.
            (Some("parts" | "outputs"), _) if indent == 0 => levels,
            (_, Data::Table(_)) if levels == 2 && indent == 2 => levels,
            _ => levels.saturating_sub(1),
        };
        let key = key.map(|key| plain(&Data::Text(key)) + ": ").unwrap_or_default();
        format!("{comment}{key}{}", laid_out(value, indent + 2, levels))
    };
    let ([open, close], items): ([char; 2], Vec<String>) = match data {
        Data::List(items) => {
            (['[', ']'], items.into_iter().map(|value| item(None, value)).collect())
        }
        Data::Table(entries) => {
            (['{', '}'], entries.into_iter().map(|(key, value)| item(Some(key), value)).collect())
        }
        other => return plain(&other),
    };
    if levels == 0 && !items.iter().any(|item| item.contains('\n')) {
        return format!("{open}{}{close}", items.join(", "));
    }
    format!("{open}\n{margin}{}\n{}{close}", items.join(&format!(",\n{margin}")), &margin[2..])
}
