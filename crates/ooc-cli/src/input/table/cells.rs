//! Holds every row to a layout, and keeps its numbers.

use crate::args::spectrum::Decimal;

use super::layout::Layout;
use super::rows::quoted;
use super::{Fault, number, times};
use crate::resources;

#[derive(Default)]
pub(super) struct Cells {
    /// The columns of numbers, row by row. Beside a chosen column, NaN stands for a cell that is none.
    pub(super) values: Vec<f64>,
    /// The line of each row.
    pub(super) lines: Vec<usize>,
    /// The first column in seconds, as far as it holds dates.
    pub(super) dates: Vec<f64>,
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
                _ if !is_strict || is_numeric == value.is_some_and(f64::is_finite) => continue,
                Some(&"") => "has no value".into(),
                _ if !is_numeric => "has a number, unlike in the last rows".into(),
                Some(cell) => format!(
                    "is {}, but must be a finite number with a decimal {mark}",
                    quoted(cell)
                ),
            };
            let remedy = match all.lines[..] {
                [] => &format!("; if that row is a title, give --skip {}", row.line),
                _ if number::is_number(row.text) && least > 1 => {
                    "; for one column, give --separator none"
                }
                _ => "",
            };
            let label = layout.names.labels(&[column]);
            return Err(Fault::at(row.line, format!("column {label} {cause}{remedy}")));
        }
        if all.dates.len() == all.lines.len() {
            all.dates.extend(times::seconds(cells[0]));
        }
        all.lines.push(row.line);
        let has_digit = cells[0].contains(|c: char| c.is_ascii_digit());
        total = (*is_numbered.get_or_insert(has_digit) && !has_digit)
            .then(|| total.unwrap_or(row.line));
    }
    let cause = "it starts unlike the rows above, as a total does; remove it, or start it with #";
    total.map_or(Ok(all), |line| Err(Fault::at(line, cause)))
}
