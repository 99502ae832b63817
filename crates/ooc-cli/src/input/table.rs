//! Reads CSV and other tables of text: our own, NumPy's, pandas' and those that spreadsheets save.

mod dialect;
mod layout;
mod number;

use anyhow::{Context, Result, bail, ensure};
use ooc_front::args::spectrum::Decimal;
use ooc_front::args::values::MAX_VALUES_IN_MEMORY;

use self::layout::Layout;
use super::text::Lines;
use super::{Array, Input};
use crate::console;
use crate::resources;

/// The layout is worked out from this many lines, or from fewer that hold this many bytes.
const SAMPLE_LINES: usize = 400;
const SAMPLE_BYTES: usize = 1 << 20;

/// Reads one row, one column, or a plane whose sides are at least `shortest`.
pub(crate) fn read(
    input: Input,
    (column, decimal): (Option<&str>, Option<Decimal>),
    shortest: usize,
) -> Result<Array> {
    let mut lines = Lines::new(input);
    let (mut sample, mut bytes) = (Vec::new(), 0);
    while (sample.len() < SAMPLE_LINES && bytes < SAMPLE_BYTES) || sample.len() < 4 {
        let Some(line) = next_row(&mut lines)? else { break };
        bytes += line.1.len();
        sample.push(line);
    }
    let texts: Vec<&str> = sample.iter().map(|(_, text)| text.as_str()).collect();
    let layout = Layout::of(&texts, (column, decimal), shortest)?;

    let (mut values, mut sample) = (Vec::new(), sample.into_iter().skip(layout.titles));
    let (mut last_line, mut gaps) = (None, 0);
    while let Some((number, text)) =
        sample.next().map_or_else(|| next_row(&mut lines), |it| Ok(Some(it)))?
    {
        if text.starts_with("# ") {
            continue;
        }
        gaps += usize::from(last_line.replace(number).is_some_and(|last| number > last + 1));
        resources::grow(&mut values, layout.columns.len())?;
        read_row(&layout, &text, &mut values).with_context(|| format!("line {number}"))?;
        let fits = values.len() as u64 <= MAX_VALUES_IN_MEMORY;
        ensure!(fits, "it has more values than the limit of {MAX_VALUES_IN_MEMORY}");
    }
    let (width, rows) = (layout.columns.len(), values.len() / layout.columns.len());
    ensure!(rows > 0, "it is text with no rows of numbers");
    // A blank line after every row is only a way of saving.
    if gaps > 0 && gaps + 1 < rows {
        console::warn(format_args!(
            "the rows are joined across blank lines or comments, which may stand for missing samples (gaps: {gaps})"
        ));
    }
    Ok(Array::new(&[width, rows], values))
}

/// The next line that is not blank. A spreadsheet writes an empty row as bare separators.
fn next_row(lines: &mut Lines) -> Result<Option<(u64, String)>> {
    let is_filler = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '|' | '"');
    loop {
        match lines.read()? {
            Some((_, text)) if text.chars().all(is_filler) => {}
            line => return Ok(line),
        }
    }
}

fn read_row(layout: &Layout, line: &str, values: &mut Vec<f64>) -> Result<()> {
    let (cells, width) = (layout.separator.cells(line), layout.width);
    ensure!(cells.len() <= width, "it has {} cells, but most rows have {width}", cells.len());
    for &index in &layout.columns {
        let cell = cells.get(index).copied().unwrap_or_default();
        match number::parse(layout.decimal, cell) {
            Some(value) if value.is_finite() => values.push(value),
            _ if cell.is_empty() => bail!("column {index} has no value"),
            _ => bail!(
                "column {index} is \"{:.40}\", but must be a finite number with a decimal {}",
                cell.escape_debug().to_string(),
                if layout.decimal == Decimal::Point { "point" } else { "comma" }
            ),
        }
    }
    Ok(())
}
