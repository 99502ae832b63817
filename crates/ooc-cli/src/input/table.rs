//! Reads CSV and other tables of text: our own, NumPy's, pandas' and those that spreadsheets save.

mod dialect;
mod number;

use anyhow::{Context, Result, bail, ensure};

use self::dialect::{Separator, decimal_of};
pub(crate) use self::number::Decimal;
use self::number::is_number;
use super::text::Lines;
use super::{Array, Input};
use crate::console;
use crate::resources::{self, MAX_VALUES_IN_MEMORY};

/// The layout is worked out from this many lines, or from fewer that hold this many bytes.
const SAMPLE_LINES: usize = 400;
const SAMPLE_BYTES: usize = 1 << 20;

/// How to read the rows of data.
struct Layout {
    separator: Separator,
    decimal: Decimal,
    /// The cells in a row, and which of them are read.
    width: usize,
    columns: Vec<usize>,
    /// The lines before the data.
    titles: usize,
}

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
    while let Some((number, text)) =
        sample.next().map_or_else(|| next_row(&mut lines), |it| Ok(Some(it)))?
    {
        resources::grow(&mut values, layout.columns.len())?;
        layout.read_row(&text, &mut values).with_context(|| format!("line {number}"))?;
        let fits = values.len() as u64 <= MAX_VALUES_IN_MEMORY;
        ensure!(fits, "it has more values than the limit of {MAX_VALUES_IN_MEMORY}");
    }
    let width = layout.columns.len();
    Ok(Array::new(&[width, values.len() / width], values))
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

impl Layout {
    fn of(
        lines: &[&str],
        (column, decimal): (Option<&str>, Option<Decimal>),
        shortest: usize,
    ) -> Result<Self> {
        let separator = Separator::of(lines, decimal)?;
        let rows: Vec<Vec<&str>> = lines.iter().map(|line| separator.cells(line)).collect();
        let numeric = usual_pattern(&rows).context("it is text with no rows of numbers")?;
        let titles = count_titles(&rows, &numeric);
        let (names, data) =
            (titles.checked_sub(1).map_or(&[][..], |last| &rows[last]), &rows[titles..]);
        let mut columns: Vec<usize> = (0..numeric.len()).filter(|&index| numeric[index]).collect();
        let cells_of = |columns: &[usize]| -> Vec<&str> {
            data.iter()
                .flat_map(|row| columns.iter().filter_map(|&index| row.get(index).copied()))
                .collect()
        };
        let decimal = decimal.map_or_else(|| decimal_of(&cells_of(&columns), separator), Ok)?;

        let label = |index: usize| match names.get(index).filter(|name| !name.is_empty()) {
            Some(name) => format!("{index} ({:.30})", name.escape_debug().to_string()),
            None => index.to_string(),
        };
        let choices = |columns: &[usize]| {
            let labels: Vec<String> =
                columns.iter().take(shortest).map(|&index| label(index)).collect();
            labels.join(", ") + if columns.len() > shortest { ", ..." } else { "" }
        };
        if let Some(wanted) = column.map(str::trim) {
            let named = names.iter().position(|name| name.to_lowercase() == wanted.to_lowercase());
            let index = wanted.parse().ok().or(named).filter(|index| columns.contains(index));
            let absent =
                || format!("it has no column of numbers {wanted:?}; it has {}", choices(&columns));
            columns = vec![index.with_context(absent)?];
        } else {
            // In a plane of our own, the first column is data even if it rises evenly.
            let may_count = columns.len() > 1 && (titles > 0 || columns.len() < shortest);
            if may_count && rises_evenly(&cells_of(&columns[..1]), decimal) {
                console::note(format_args!(
                    "note: column {} rises evenly, so it is taken to count the rows; \
                     --step gives their spacing",
                    label(columns.remove(0))
                ));
            }
            if data.len() > 1 && (2..shortest).contains(&columns.len()) {
                bail!(
                    "it has too few columns for a plane; give --column with one of {}",
                    choices(&columns)
                );
            }
        }
        match titles {
            0 => {}
            1 => console::note("note: the first row is taken as a title"),
            _ => console::note(format_args!("note: the first {titles} rows are taken as titles")),
        }
        Ok(Self { separator, decimal, width: numeric.len(), columns, titles })
    }

    fn read_row(&self, line: &str, values: &mut Vec<f64>) -> Result<()> {
        let (cells, width) = (self.separator.cells(line), self.width);
        // Text at the end of a row may be left out.
        let fits = (self.columns[self.columns.len() - 1] + 1..=width).contains(&cells.len());
        ensure!(fits, "it has {} cells, but most rows have {width}", cells.len());
        for &index in &self.columns {
            match self.decimal.parse(cells[index]) {
                Some(value) if value.is_finite() => values.push(value),
                _ => bail!(
                    "column {index} is \"{:.40}\", but must be a finite number with a decimal {}",
                    cells[index].escape_debug().to_string(),
                    if self.decimal == Decimal::Point { "point" } else { "comma" }
                ),
            }
        }
        Ok(())
    }
}

/// Which cells are numbers, in the most common kind of row that has any.
fn usual_pattern(rows: &[Vec<&str>]) -> Option<Vec<bool>> {
    let pattern = |row: &Vec<&str>| row.iter().map(|cell| is_number(cell)).collect::<Vec<bool>>();
    let patterns: Vec<Vec<bool>> =
        rows.iter().map(pattern).filter(|it| it.contains(&true)).collect();
    let count = |pattern: &&Vec<bool>| patterns.iter().filter(|other| other == pattern).count();
    let mut usual = patterns.iter().max_by_key(count)?.clone();
    // A column of remarks may be empty in most rows.
    let widest = rows[rows.len() / 2..]
        .iter()
        .filter(|row| !row.iter().skip(usual.len()).any(|cell| is_number(cell)));
    usual.resize(widest.map(Vec::len).max().unwrap_or(0).max(usual.len()), false);
    Some(usual)
}

/// How many rows stand above the data.
fn count_titles(rows: &[Vec<&str>], numeric: &[bool]) -> usize {
    let wanted = numeric.iter().filter(|&&is_wanted| is_wanted).count();
    let is_title = |row: &Vec<&str>| {
        let in_place = row
            .iter()
            .zip(numeric)
            .filter(|&(cell, &is_wanted)| is_wanted && is_number(cell))
            .count();
        // A row that is mostly in order has a fault, which must be reported.
        !row.iter().all(|cell| is_number(cell)) && 2 * in_place <= wanted
    };
    // pandas names its columns 0, 1, 2 and so on, after a blank for its index.
    let counts_columns = |row: &Vec<&str>| {
        let names = row.strip_prefix(&[""]).unwrap_or(row);
        row.len() > 1 && names.iter().enumerate().all(|(index, name)| *name == index.to_string())
    };
    let titles = rows.iter().take_while(|row| is_title(row)).count();
    titles
        + usize::from(
            rows.len() > titles + 1 && counts_columns(&rows[titles]) && (titles == 0 || wanted > 2),
        )
}

/// Whether cells are row numbers or times.
fn rises_evenly(cells: &[&str], decimal: Decimal) -> bool {
    let values: Vec<f64> =
        cells.iter().map(|cell| decimal.parse(cell).unwrap_or(f64::NAN)).collect();
    let [first, _, .., last] = values[..] else { return false };
    let step = (last - first) / (values.len() - 1) as f64;
    // Times are often rounded to few digits.
    step > 0.0 && values.windows(2).all(|pair| (pair[1] - pair[0] - step).abs() <= 0.1 * step)
}
