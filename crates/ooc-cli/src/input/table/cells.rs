//! Holds every row to a layout, and keeps its numbers.

use crate::args::spectrum::Decimal;

use super::dates::Stamps;
use super::layout::Layout;
use super::rows::{Row, quoted};
use super::{Fault, number};
use crate::resources;

#[derive(Default)]
pub(super) struct Cells {
    /// The columns of numbers, row by row. Beside a chosen column, NaN stands for a cell that is none.
    pub(super) values: Vec<f64>,
    /// The line of each row.
    pub(super) lines: Vec<usize>,
    /// Each column, as far as it holds dates or times of day.
    pub(super) stamps: Vec<Stamps>,
}

pub(super) fn read(
    layout: &Layout<'_>,
    decimal: Decimal,
    chosen: Option<usize>,
) -> Result<Cells, Fault> {
    let (mut all, least) = (Cells::default(), layout.numbers.last().map_or(0, |last| last + 1));
    let mark = format!("{decimal:?}").to_lowercase();
    // A total has a word or nothing where the rows above have a time, a date or another number.
    let (mut is_numbered, mut total) = (None, None);
    let no_data = layout.no_data(decimal);
    all.stamps.resize(layout.width, Stamps::default());
    for row in layout.body() {
        if row.runs_on() {
            return Err(Fault::at(row.line, "a quote is opened and not closed"));
        }
        resources::grow(&mut all.values, least).map_err(|error| Fault::at(row.line, error))?;
        let cells = row.cells();
        for column in 0..cells.len().max(least) {
            let value = cells.get(column).and_then(|cell| number::parse(decimal, cell));
            let is_numeric = layout.numbers.binary_search(&column).is_ok();
            let is_strict = chosen.is_none_or(|it| it == column) || column >= layout.width;
            all.values.extend(is_numeric.then_some(value.unwrap_or(f64::NAN)));
            let cause = match cells.get(column) {
                None => format!("has no value in {}", quoted(row.text)),
                Some(_) if is_strict && value.is_some() && value == no_data => {
                    let cause = "is marked as having no data; fill the gaps, or crop them off";
                    return Err(Fault::at(row.line, format!("column {column} {cause}")));
                }
                _ if !is_strict || is_numeric == value.is_some_and(f64::is_finite) => continue,
                Some(&"") => "has no value".into(),
                _ if !is_numeric => "has a number, unlike in the last rows".into(),
                Some(cell) => format!(
                    "is {}, but must be a finite number with a decimal {mark}",
                    quoted(cell)
                ),
            };
            // A row is no title if it stands below the names, or if the next has the same fault.
            let is_sound = |next: Row<'_>| {
                let value = next.cells().get(column).and_then(|it| number::parse(decimal, it));
                is_numeric == value.is_some_and(f64::is_finite)
            };
            let may_be_title =
                || !layout.names.are_given() && layout.body().nth(1).is_some_and(is_sound);
            let remedy = match all.lines[..] {
                [] if may_be_title() => {
                    &format!("; if that row is a title, give --skip {}", row.line)
                }
                _ if number::is_number(row.text) && least > 1 => {
                    "; for one column, give --separator none"
                }
                _ => "",
            };
            let label = layout.names.labels(&[column]);
            return Err(Fault::at(row.line, format!("column {label} {cause}{remedy}")));
        }
        for (stamps, cell) in all.stamps.iter_mut().zip(&cells) {
            stamps.push(all.lines.len(), cell);
        }
        all.lines.push(row.line);
        let has_digit = cells[0].contains(|c: char| c.is_ascii_digit());
        total = (*is_numbered.get_or_insert(has_digit) && !has_digit)
            .then(|| total.unwrap_or(row.line));
    }
    let cause = "it starts unlike the rows above, as a total does; remove it, or start it with #";
    total.map_or(Ok(all), |line| Err(Fault::at(line, cause)))
}
