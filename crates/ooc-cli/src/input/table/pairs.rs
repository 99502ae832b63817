//! A table that gives one quantity against another.

use crate::args::field::table_options;
use anyhow::{Result, bail, ensure};

use super::layout::Layout;
use super::{Fault, NO_ROWS, cells, number};
use crate::input::{Input, Kind, text};

/// Reads its two columns of numbers.
pub(crate) fn read(input: Input) -> Result<[Vec<f64>; 2]> {
    ensure!(matches!(input.kind, Kind::Text), "it is not a table of text, such as CSV");
    let text = text::decode(input.bytes()?).replace("\r\n", "\n").replace('\r', "\n");
    let layouts = Layout::candidates(text.trim_start_matches('\u{feff}'), &table_options());
    let (mut readings, mut faults) = (Vec::new(), Vec::new());
    for layout in &layouts {
        match columns(layout) {
            Ok(columns) => readings.push(columns),
            Err(fault) => faults.push(fault),
        }
    }
    ensure!(
        readings.len() < 2,
        "its rows have two readings; save it with commas and decimal points"
    );
    if let Some(columns) = readings.pop() {
        return Ok(columns);
    }
    let furthest = faults.iter().max_by_key(|fault| fault.reach).map_or(NO_ROWS, |it| &it.cause);
    // The remedies are options of `ooc spectrum`.
    bail!(
        "{}",
        furthest.rsplit_once("; ").filter(|it| it.1.contains("--")).map_or(furthest, |it| it.0)
    )
}

fn columns(layout: &Layout<'_>) -> Result<[Vec<f64>; 2], Fault> {
    let width = layout.numbers.len();
    let values = cells::read(layout, number::decimal_mark(layout)?, None)?.values;
    let column = |at: usize| values.iter().copied().skip(at).step_by(width);
    // pandas counts the rows in a column of its own.
    let is_indexed = width == 3 && column(0).zip(0_u32..).all(|(it, row)| it == f64::from(row));
    if width != 2 && !is_indexed {
        let cause = format!("it must have 2 columns of numbers, but has {width}");
        return Err(Fault { reach: 0, cause });
    }
    Ok([width - 2, width - 1].map(|at| column(at).collect()))
}
