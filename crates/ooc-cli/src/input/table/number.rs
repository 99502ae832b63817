//! Numbers as spreadsheets write them.

use std::borrow::Cow;

use ooc_front::args::spectrum::Decimal;

pub(super) fn parse(decimal: Decimal, cell: &str) -> Option<f64> {
    let (mark, other) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    if decimal == Decimal::Point
        && let Ok(value) = cell.parse()
    {
        return Some(value);
    }
    let cell: Cow<'_, str> =
        if cell.is_ascii() { cell.into() } else { cell.replace(['−', '–'], "-").into() };
    let is_separator =
        |c: char| c == other || matches!(c, ' ' | '\'' | '’' | '\u{a0}' | '\u{202f}');
    let (whole, rest) = cell.split_at(cell.find([mark, 'e', 'E']).unwrap_or(cell.len()));
    if rest == ","
        || rest.contains(is_separator)
        || (whole.contains(is_separator) && !is_grouped(whole, is_separator))
    {
        return None;
    }
    (whole.replace(is_separator, "") + &rest.replace(mark, ".")).parse().ok()
}

/// Whether separators part these digits into thousands.
fn is_grouped(whole: &str, is_separator: impl Fn(char) -> bool) -> bool {
    let mut groups = whole.trim_start_matches(['-', '+']).split(is_separator);
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3)
}

/// Whether a cell is a number with either mark.
pub(super) fn is_number(cell: &str) -> bool {
    parse(Decimal::Point, cell).or_else(|| parse(Decimal::Comma, cell)).is_some()
}
