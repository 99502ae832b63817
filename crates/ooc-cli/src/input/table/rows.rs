//! Text as rows of cells.

use crate::args::spectrum::Separator;
use csv::{ReaderBuilder, StringRecord};

pub(super) struct Row<'a> {
    /// Where it starts, counted from 1.
    pub(super) line: usize,
    pub(super) text: &'a str,
    record: StringRecord,
    pub(super) separator: Separator,
}

/// The rows that are not blank. A spreadsheet writes a blank row as bare separators.
pub(super) fn rows(text: &str, separator: Separator) -> impl Iterator<Item = Row<'_>> {
    let mut builder = ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(separator.byte());
    let (mut reader, mut room) = (builder.from_reader(text.as_bytes()), (0, 0));
    let next = move || {
        let (start, mut record) =
            (reader.position().clone(), StringRecord::with_capacity(room.0, room.1));
        reader.read_record(&mut record).expect("text in memory is readable").then_some(())?;
        room = (2 * record.as_slice().len(), record.len() + 1);
        let span = &text[start.byte() as usize..reader.position().byte() as usize];
        let line = start.line() as usize + span.len() - span.trim_start_matches('\n').len();
        Some(Row { line, text: span.trim_matches(is_padding), record, separator })
    };
    std::iter::from_fn(next)
        .filter(|row| !row.text.chars().all(|c| is_padding(c) || ",;|\"".contains(c)))
}

/// DOS marks the end of a file, and joined files have a byte-order mark at each start.
fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\x1a' | '\u{feff}')
}

impl Row<'_> {
    pub(super) fn cells(&self) -> Vec<&str> {
        // The reader keeps quotes that follow a space.
        fn bare(cell: &str) -> &str {
            let cell = cell.trim_matches(is_padding);
            cell.strip_prefix('"').and_then(|it| it.strip_suffix('"')).map_or(cell, str::trim)
        }
        if self.separator == Separator::Space {
            let words = self.record.iter().flat_map(|cell| cell.split('\t'));
            return words.filter(|word| !word.is_empty()).map(bare).collect();
        }
        self.record.iter().map(bare).collect()
    }

    /// A spreadsheet's errors, such as `#N/A`, are no comments.
    pub(super) fn is_comment(&self) -> bool {
        let rest = self.text.strip_prefix(['#', '%']);
        rest.is_some_and(|rest| !rest.starts_with(|c: char| c.is_uppercase() || "¡¿".contains(c)))
    }

    /// Whether a stray quote has made it take in the lines that follow.
    pub(super) fn runs_on(&self) -> bool {
        self.text.contains('\n') && (self.is_comment() || self.text.matches('"').count() % 2 == 1)
    }
}

/// A part of the file, fit for a message.
pub(super) fn quoted(text: &str) -> String {
    format!("{:?}", text.chars().take(40).collect::<String>())
}
