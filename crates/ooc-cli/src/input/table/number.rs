//! Numbers as spreadsheets write them.

use crate::args::spectrum::{Decimal, Separator};

use super::layout::Layout;
use super::{Fault, WHOLE};

pub(super) fn parse(decimal: Decimal, cell: &str) -> Option<f64> {
    let (mark, other) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    if decimal == Decimal::Point
        && let Ok(value) = cell.parse()
    {
        return Some(value);
    }
    let cell = cell.replace(['−', '–'], "-");
    // Fortran writes the exponent of a double with a D.
    let cell = if cell.contains(mark) { cell.replace(['D', 'd'], "e") } else { cell };
    let groupings = [other, ' ', '\'', '’', '\u{a0}', '\u{202f}'];
    let grouping = cell.chars().find(|c| groupings.contains(c)).unwrap_or(other);
    let (whole, rest) = cell.split_at(cell.find([mark, 'e', 'E']).unwrap_or(cell.len()));
    let is_grouped = || {
        let groups: Vec<&str> = whole.trim_start_matches(['-', '+']).split(grouping).collect();
        // Any more groups would be more digits than a float holds.
        groups.len() <= 6
            && (1..=3).contains(&groups[0].len())
            && !groups[0].starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3)
    };
    if rest == "," || rest.contains(grouping) || (whole.contains(grouping) && !is_grouped()) {
        return None;
    }
    (whole.replace(grouping, "") + &rest.replace(mark, ".")).parse().ok()
}

/// Whether a cell is a number with either mark.
pub(super) fn is_number(cell: &str) -> bool {
    parse(Decimal::Point, cell).or_else(|| parse(Decimal::Comma, cell)).is_some()
}

/// Whether it is that, or a number with a unit, which must not be passed over as a label.
pub(super) fn is_quantity(cell: &str) -> bool {
    let amount = cell.trim_start_matches(['(', '$', '€', '£', '¥']);
    is_number(cell) || is_number(amount.trim_end_matches(|c: char| !c.is_ascii_digit()))
}

/// Whether it is a quantity with no letters, such as `(1.5)` or `51%`, which no title would be.
pub(super) fn is_figure(cell: &str) -> bool {
    is_number(cell) || (is_quantity(cell) && !cell.contains(char::is_alphabetic))
}

/// The mark of the first number that allows only one.
pub(super) fn decimal_mark(layout: &Layout<'_>) -> Result<Decimal, Fault> {
    // For each column, whether it has numbers with no mark, and with one.
    let (mut kinds, mut doubtful) = (vec![[false; 2]; layout.width], None);
    for row in layout.body() {
        for (cell, kinds) in row.cells().into_iter().zip(&mut kinds) {
            let is_marked = cell.contains(['.', ',']);
            match [Decimal::Point, Decimal::Comma].map(|mark| parse(mark, cell)) {
                [Some(_), None] => return Ok(Decimal::Point),
                [None, Some(_)] => return Ok(Decimal::Comma),
                [Some(number), _] if number.is_finite() => kinds[usize::from(is_marked)] = true,
                _ => continue,
            }
            doubtful = doubtful.or_else(|| is_marked.then(|| (row.line, cell.to_owned())));
        }
    }
    // A column in which every number is like 1.234 has three decimals, unless semicolons hint otherwise.
    let is_open = kinds.contains(&[true; 2]) || layout.separator == Separator::Semicolon;
    let Some((line, cell)) = doubtful.filter(|(_, cell)| is_open || cell.contains(',')) else {
        return Ok(Decimal::Point);
    };
    let cause = format!(
        "the mark in {cell} may start a fraction or group thousands; give --decimal comma or --decimal point"
    );
    Err(Fault { reach: WHOLE, ..Fault::at(line, cause) })
}
