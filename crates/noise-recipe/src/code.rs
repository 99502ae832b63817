//! A recipe as source code.

mod lua;
mod rust;

use alloc::format;
use alloc::string::String;

/// A name for a part that is no keyword in any language, and no other part's.
fn identifier(index: usize, name: &str) -> String {
    let words =
        name.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let stem = words.fold(String::new(), |stem, word| stem + &word.to_ascii_lowercase() + "_");
    let prefix =
        if stem.starts_with(|letter: char| letter.is_ascii_alphabetic()) { "" } else { "part_" };
    format!("{prefix}{stem}{}", index + 1)
}
