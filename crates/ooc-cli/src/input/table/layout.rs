//! Working out from a table's first lines which rows are titles, and which columns are data.

use anyhow::{Context, Result, bail};
use ooc_front::args::spectrum::Decimal;

use super::dialect::{Separator, decimal_of};
use super::number::{self, is_number};
use crate::console;

/// How to read the rows of data.
pub(super) struct Layout {
    pub(super) separator: Separator,
    pub(super) decimal: Decimal,
    /// The cells in a row, and which of them are read.
    pub(super) width: usize,
    pub(super) columns: Vec<usize>,
    /// The lines before the data.
    pub(super) titles: usize,
}

/// The first rows, taken apart.
struct Sample<'a> {
    names: Vec<&'a str>,
    data: &'a [Vec<&'a str>],
    /// The columns that hold numbers, and those that do not.
    numbers: Vec<usize>,
    texts: Vec<usize>,
    decimal: Decimal,
}

impl Layout {
    /// The layout for the named column, or else for the only one, or for a plane with sides from `shortest`.
    pub(super) fn of(
        lines: &[&str],
        (column, decimal): (Option<&str>, Option<Decimal>),
        shortest: usize,
    ) -> Result<Self> {
        let separator = Separator::of(lines, decimal)?;
        let rows: Vec<Vec<&str>> = lines.iter().map(|line| separator.cells(line)).collect();
        let numeric = numeric_columns(&rows).context("it is text with no rows of numbers")?;
        let (titles, width) = (count_titles(&rows, &numeric), numeric.len());
        let (numbers, texts): (Vec<usize>, _) = (0..width).partition(|&index| numeric[index]);
        let data = &rows[titles..];
        let decimal =
            decimal.map_or_else(|| decimal_of(&cells_in(data, &numbers), separator), Ok)?;
        let names = rows[..titles].last().map_or(Vec::new(), |row| without_comment_mark(row));
        let mut sample = Sample { names, data, numbers, texts, decimal };
        // R gives no title to its column of row names.
        if titles > 0 && sample.names.len() + 1 == width && (!numeric[0] || sample.counts_rows(0)) {
            sample.names.insert(0, "");
        }

        let columns = match column {
            Some(wanted) => vec![sample.named(wanted.trim())?],
            None => sample.usual_columns(shortest, titles > 0)?,
        };
        match titles {
            0 => {}
            1 => console::note("note: the first row is taken as a title"),
            _ => console::note(format_args!("note: the first {titles} rows are taken as titles")),
        }
        Ok(Self { separator, decimal, width, columns, titles })
    }
}

impl Sample<'_> {
    fn label(&self, index: usize) -> String {
        match self.names.get(index).filter(|name| !name.is_empty()) {
            Some(name) => format!("{index} ({:.30})", name.escape_debug().to_string()),
            None => index.to_string(),
        }
    }

    fn labels(&self, columns: &[usize]) -> String {
        const MOST: usize = 16;
        let labels: Vec<String> =
            columns.iter().take(MOST).map(|&index| self.label(index)).collect();
        labels.join(", ") + if columns.len() > MOST { ", ..." } else { "" }
    }

    fn counts_rows(&self, index: usize) -> bool {
        rises_evenly(&cells_in(self.data, &[index]), self.decimal)
    }

    /// The column with this title, or else in this place.
    fn named(&self, wanted: &str) -> Result<usize> {
        let titled =
            self.names.iter().position(|name| name.to_lowercase() == wanted.to_lowercase());
        let index = titled.or(wanted.parse().ok()).filter(|index| self.numbers.contains(index));
        index.with_context(|| {
            format!("it has no column of numbers {wanted:?}; it has {}", self.labels(&self.numbers))
        })
    }

    fn usual_columns(&self, shortest: usize, has_titles: bool) -> Result<Vec<usize>> {
        let mut columns = self.numbers.clone();
        // In a plane of our own, every column is data, even one that rises evenly.
        let suspects = if columns.len() < shortest { columns.len() } else { has_titles.into() };
        match (
            columns[..suspects].iter().position(|&index| self.counts_rows(index)),
            &self.texts[..],
        ) {
            (Some(place), _) if columns.len() > 1 => console::note(format_args!(
                "note: column {} rises evenly, so it is taken to count the rows; \
                 --step gives their spacing",
                self.label(columns.remove(place))
            )),
            (Some(_), [.., last]) => bail!(
                "its only column of numbers counts the rows; column {} holds such as \"{:.40}\", \
                 so save that as plain numbers",
                self.label(*last),
                cells_in(self.data, &[*last]).last().unwrap_or(&"").escape_debug().to_string()
            ),
            (Some(_), []) => console::warn("the only column rises evenly, as times do"),
            (None, _) => {}
        }
        if self.data.len() > 1 && (2..shortest).contains(&columns.len()) {
            bail!(
                "it has too few columns for a plane; give --column with one of {}",
                self.labels(&columns)
            );
        }
        if !self.texts.is_empty() {
            console::note(format_args!(
                "note: columns of text are skipped: {}",
                self.labels(&self.texts)
            ));
        }
        if columns.len() >= shortest && self.names.len() >= shortest && self.data.len() > 1 {
            console::note("note: the table is taken as a plane; --column takes one column alone");
        }
        Ok(columns)
    }
}

fn cells_in<'a>(rows: &[Vec<&'a str>], columns: &[usize]) -> Vec<&'a str> {
    let cells = rows.iter().flat_map(|row| columns.iter().filter_map(|&index| row.get(index)));
    cells.copied().collect()
}

/// NumPy and MATLAB write titles as a comment.
fn without_comment_mark<'a>(row: &[&'a str]) -> Vec<&'a str> {
    let mut names = row.to_vec();
    match row.first().and_then(|first| first.strip_prefix(['#', '%'])).map(str::trim) {
        Some("") => drop(names.remove(0)),
        Some(name) => names[0] = name,
        None => {}
    }
    names
}

/// For each column, whether it holds numbers.
fn numeric_columns(rows: &[Vec<&str>]) -> Option<Vec<bool>> {
    let data: Vec<&Vec<&str>> =
        rows.iter().filter(|row| row.iter().any(|cell| is_number(cell))).collect();
    // Titles come first, and may have a number too.
    let data = &data[(data.len() / 2).min(8)..];
    let counts = |index: usize| {
        let filled =
            || data.iter().filter_map(|row| row.get(index)).filter(|cell| !cell.is_empty());
        (filled().filter(|cell| is_number(cell)).count(), filled().count())
    };
    let mut counts: Vec<(usize, usize)> =
        (0..data.iter().map(|row| row.len()).max()?).map(counts).collect();
    // A lone number beyond the usual end of a row is a fault to report.
    while counts.pop_if(|last| *last == (1, 1) && data.len() > 2).is_some() {}
    // With a quarter, the rest are faults too, and no reason to skip the column.
    let numeric: Vec<bool> = counts.iter().map(|&(numbers, filled)| 4 * numbers > filled).collect();
    Some(numeric).filter(|numeric| numeric.contains(&true))
}

/// How many rows stand above the data.
fn count_titles(rows: &[Vec<&str>], numeric: &[bool]) -> usize {
    let wanted = numeric.iter().filter(|&&is_wanted| is_wanted).count();
    let in_place = |row: &Vec<&str>| {
        row.iter().zip(numeric).filter(|&(cell, &is_wanted)| is_wanted && is_number(cell)).count()
    };
    let has_text = |row: &Vec<&str>| !row.iter().all(|cell| is_number(cell));
    // pandas names its columns 0, 1, 2 and so on, after a blank for its index.
    let counts_columns = |row: &Vec<&str>| {
        let names = row.strip_prefix(&[""]).unwrap_or(row);
        row.len() > 1 && names.iter().enumerate().all(|(index, name)| *name == index.to_string())
    };
    // A row that is half in order has a fault, which must be reported, unless a clear title follows.
    let odd =
        &rows[..rows.iter().take_while(|row| has_text(row) && in_place(row) < wanted).count()];
    let titles = odd.iter().rposition(|row| 2 * in_place(row) < wanted).map_or(0, |last| last + 1);
    let may_name = rows.len() > titles + 1 && (titles == 0 || wanted > 2);
    titles + usize::from(may_name && counts_columns(&rows[titles]))
}

/// Whether cells are row numbers or times.
fn rises_evenly(cells: &[&str], decimal: Decimal) -> bool {
    let value = |(row, cell): (usize, &&str)| {
        Some((row as f64, number::parse(decimal, cell).filter(|it| it.is_finite())?))
    };
    let points: Vec<(f64, f64)> = cells.iter().enumerate().filter_map(value).collect();
    let [first, _, .., last] = points[..] else { return false };
    let step = (last.1 - first.1) / (last.0 - first.0);
    // Times are often rounded to few digits.
    let is_on_time = |&(row, value): &(f64, f64)| {
        (value - first.1 - (row - first.0) * step).abs() <= 0.25 * step
    };
    step > 0.0 && points.iter().all(is_on_time)
}
