//! Which columns hold numbers, and which rows are titles.

use crate::args::spectrum::{Args, Decimal, Separator};

use super::dates::is_date;
use super::names::Names;
use super::number::{is_figure, is_number, is_quantity, parse};
use super::rows::{Row, rows};

/// So many rows at the end, where titles are not, show what a row is like.
const MODEL_ROWS: usize = 32;

pub(super) struct Layout<'a> {
    text: &'a str,
    pub(super) separator: Separator,
    /// The cells in a row, and the places of those that are numbers.
    pub(super) width: usize,
    pub(super) numbers: Vec<usize>,
    /// The rows above the data, and the names that they give the columns.
    pub(super) titles: usize,
    pub(super) names: Names,
}

impl<'a> Layout<'a> {
    /// The layouts that the text may have.
    pub(super) fn candidates(text: &'a str, args: &Args) -> Vec<Self> {
        let is_filled =
            |line: &&str| line.contains(char::is_alphanumeric) && !line.starts_with("# ");
        let lines: Vec<&str> = text.lines().rev().filter(is_filled).take(2 * MODEL_ROWS).collect();
        let model = &lines[..lines.len().div_ceil(2)];
        let allowed = Separator::ALL.into_iter().filter(|&it| args.separator.unwrap_or(it) == it);
        let mut layouts: Vec<Self> =
            allowed.filter_map(|it| Self::of(text, model, it, args)).collect();
        if args.decimal == Some(Decimal::Comma) && layouts.len() > 1 {
            layouts.retain(|layout| layout.separator != Separator::Comma);
        }
        // Only commas and spaces can be part of a number, and not if they part the names too.
        let is_sure = |it: &Self| {
            let last =
                rows(text, it.separator).take(it.titles).last().filter(|row| row.cells().len() > 1);
            it.separator < Separator::Comma
                || Names::of(last.into_iter(), it.width, &it.numbers).are_given()
        };
        if layouts.first().is_some_and(is_sure) {
            layouts.truncate(1);
        }
        layouts
    }

    fn of(text: &'a str, model: &[&str], separator: Separator, args: &Args) -> Option<Self> {
        let parted: Vec<Row<'_>> =
            model.iter().filter_map(|line| rows(line, separator).next()).collect();
        let is_data = |cells: &Vec<&str>| {
            cells.iter().any(|cell| is_figure(cell))
                && (args.separator.is_some()
                    || !cells.iter().any(|cell| hides_numbers(cell, separator)))
        };
        let data: Vec<Vec<&str>> = parted.iter().map(Row::cells).filter(is_data).collect();
        let width = data.iter().map(Vec::len).max().filter(|_| 2 * data.len() >= model.len())?;
        let is_used = data.iter().all(|cells| cells.len() > 1)
            || data.iter().any(|cells| cells.iter().skip(1).any(|cell| !cell.is_empty()));
        if !is_used && separator != args.separator.unwrap_or(Separator::None) {
            return None;
        }
        let columns = |least: usize, holds: fn(&str) -> bool| -> Vec<usize> {
            let count = |at: usize| {
                data.iter().filter(|row| row.get(at).is_some_and(|it| holds(it))).count()
            };
            (0..width).filter(|&at| count(at) >= least).collect()
        };
        let (numbers, usual) =
            (columns(1, is_quantity), columns(data.len().div_ceil(2), is_figure));
        let titles = count_titles(rows(text, separator), &usual, args.skip);
        let names = Names::of(rows(text, separator).take(titles), width, &numbers);
        Some(Self { text, separator, width, numbers, titles, names })
    }

    /// The rows of data. A comment that has taken in some of those stays, to be reported.
    pub(super) fn body(&self) -> impl Iterator<Item = Row<'a>> {
        rows(self.text, self.separator)
            .skip(self.titles)
            .filter(|row| !row.is_comment() || row.runs_on())
    }

    /// The number that stands for no data, if a title declares one as ESRI's and GRASS's grids do.
    pub(super) fn no_data(&self, decimal: Decimal) -> Option<f64> {
        rows(self.text, self.separator).take(self.titles).find_map(|row| {
            let text = row.text.to_lowercase();
            let mark =
                ["nodata_value", "null:"].into_iter().find_map(|it| text.strip_prefix(it))?;
            parse(decimal, mark.trim_matches([' ', '\t', ',', ';', '=']))
        })
    }

    /// Settles a tie. A comma is part of a number under titles that have none, in `-0,5` and in `1 234,5`.
    pub(super) fn is_natural(&self) -> bool {
        let mut titles = rows(self.text, self.separator).take(self.titles);
        let is_odd = |it: &&str| *it == "-0" || (it.contains(char::is_whitespace) && is_number(it));
        self.separator != Separator::Comma
            || (self.titles == 0 || titles.any(|row| row.text.contains(',')))
                && !self.body().any(|row| row.cells().iter().any(is_odd))
    }
}

/// Titles end with the last row of words above the first whole row of numbers. Unless that row names
/// every column, they go on through settings, such as `Sample rate,1000`.
fn count_titles<'a>(rows: impl Iterator<Item = Row<'a>>, numbers: &[usize], skip: usize) -> usize {
    let (mut count, mut is_named) = (0, false);
    for (index, row) in rows.enumerate() {
        let cells = row.cells();
        let wanted = || numbers.iter().map(|&at| cells.get(at).copied().unwrap_or_default());
        let figures = wanted().filter(|cell| is_figure(cell)).count();
        let is_dated = is_named && cells.len() > 1 && is_date(cells[0]);
        let is_setting =
            !is_named && 2 * figures <= numbers.len() && !wanted().take(1).any(is_figure);
        if row.line <= skip || row.is_comment() || (counts_columns(&cells) && !is_named) {
            count += usize::from(index == count);
        } else if figures == numbers.len() || is_dated {
            break;
        } else if figures == 0 {
            (count, is_named) = (index + 1, !wanted().any(str::is_empty));
        } else {
            count += usize::from(index == count && is_setting);
        }
    }
    count
}

/// Whether a cell of text is numbers that another separator parts, as `5;1` is of `0,5;1,25`.
fn hides_numbers(cell: &str, separator: Separator) -> bool {
    let parts_numbers = |other: Separator| {
        let mut pieces =
            cell.split(char::from(other.byte())).map(str::trim).filter(|it| !it.is_empty());
        cell.contains(char::from(other.byte()))
            && if other < separator { pieces.any(is_number) } else { pieces.all(is_number) }
    };
    !is_number(cell) && Separator::ALL.into_iter().filter(|&it| it != separator).any(parts_numbers)
}

/// pandas names its columns 0, 1, 2 and so on, after a blank for its index.
fn counts_columns(cells: &[&str]) -> bool {
    let names = cells.strip_prefix(&[""]).unwrap_or(cells);
    cells.len() > 1 && names.iter().enumerate().all(|(index, name)| *name == index.to_string())
}
