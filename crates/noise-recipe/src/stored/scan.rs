//! Finds the comments in JSON, which its reader passes over, and the value that each is about.
//!
//! One that ends a line is about what stands before it there. Any other is about what follows, or else about the list
//! or table that it ends.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::comments::Comments;
use crate::suggest::shown;

/// Later comments are kept as the file's own, since a place can be far longer than its comment.
const MOST_PLACED: usize = 4096;
const LONGEST_PLACE: usize = 1024;

/// An open list or table, and its latest item.
enum Level<'a> {
    List(Option<usize>),
    /// The key is as it is written, in its quotes.
    Table(Option<&'a str>),
}

#[derive(Default)]
struct Scanner<'a> {
    levels: Vec<Level<'a>>,
    /// Those that have no place yet. The first so many follow a value on their line.
    waiting: Vec<String>,
    trailing: usize,
    placed: usize,
    found: Comments,
}

/// The text must be valid.
pub(super) fn comments(mut text: &str) -> Comments {
    let mut scanner = Scanner::default();
    let (mut line_has_value, mut expects_item) = (false, false);
    while let Some(first) = text.chars().next() {
        let token;
        (token, text) = text.split_at(token_length(text));
        match first {
            '/' => {
                scanner.waiting.push(wording(token));
                if line_has_value {
                    scanner.trailing = scanner.waiting.len();
                }
                continue;
            }
            ' ' | '\t' | ':' => continue,
            '\n' | '\r' | ',' => {
                scanner.settle(scanner.trailing);
                expects_item |= first == ',';
            }
            ']' | '}' => {
                scanner.settle(scanner.trailing);
                scanner.levels.pop();
                scanner.settle(scanner.waiting.len());
                expects_item = false;
            }
            _ => {
                match scanner.levels.last_mut().filter(|_| expects_item) {
                    Some(Level::List(index)) => *index = Some(index.map_or(0, |last| last + 1)),
                    Some(Level::Table(key)) => *key = Some(token),
                    None => {}
                }
                scanner.settle(scanner.waiting.len());
                expects_item = matches!(first, '[' | '{');
                if expects_item {
                    scanner.levels.push(if first == '[' {
                        Level::List(None)
                    } else {
                        Level::Table(None)
                    });
                }
            }
        }
        line_has_value = !matches!(first, '\n' | '\r');
    }
    scanner.settle(scanner.waiting.len());
    scanner.found
}

/// The text as the reader needs it, which ends a comment at no lone carriage return, but at its own `/*/`.
pub(super) fn normalised(text: &str) -> String {
    let (text, mut all) = (text.replace("\r\n", "\n").replace('\r', "\n"), String::new());
    while all.len() < text.len() {
        let token = &text[all.len()..][..token_length(&text[all.len()..])];
        match token.strip_prefix("/*/") {
            Some(rest) => all.extend(["/* ", rest]),
            None => all.push_str(token),
        }
    }
    all
}

/// A comment or a string is one token, and so is any other letter.
fn token_length(text: &str) -> usize {
    let length = if text.starts_with("//") {
        text.find('\n')
    } else if let Some(rest) = text.strip_prefix("/*") {
        rest.find("*/").map(|end| end + 4)
    } else if let Some(rest) = text.strip_prefix('"') {
        let mut is_escaped = false;
        let closes = |letter: char| {
            let was_escaped = is_escaped;
            is_escaped = letter == '\\' && !was_escaped;
            letter == '"' && !was_escaped
        };
        rest.find(closes).map(|end| end + 2)
    } else {
        text.chars().next().map(char::len_utf8)
    };
    length.unwrap_or(text.len())
}

/// A comment without its marks.
fn wording(token: &str) -> String {
    if let Some(line) = token.strip_prefix("//") {
        return line.strip_prefix(' ').unwrap_or(line).trim_end().into();
    }
    let lines = token[2..].trim_end_matches("*/").trim().lines();
    lines.map(str::trim).collect::<Vec<_>>().join("\n")
}

impl Scanner<'_> {
    /// Gives the first so many comments to the latest value.
    fn settle(&mut self, count: usize) {
        if count > 0 {
            self.placed += 1;
            let place = if self.placed > MOST_PLACED { String::new() } else { self.place() };
            self.found.add(&place, self.waiting.drain(..count));
            self.trailing = 0;
        }
    }

    fn place(&self) -> String {
        let mut place = String::new();
        for (depth, level) in self.levels.iter().enumerate() {
            match level {
                _ if place.len() > LONGEST_PLACE => break,
                Level::List(Some(index)) => place += &format!("[{index}]"),
                Level::Table(Some(written)) => {
                    let key: String = serde_json_lenient::from_str(written).unwrap_or_default();
                    // A chain has the same place with or without a table around it.
                    if key != "chain" || depth == 0 || (depth == 1 && place != "chain") {
                        place += &format!("{}{}", if depth == 0 { "" } else { "." }, shown(&key));
                    }
                }
                _ => {}
            }
        }
        place
    }
}
