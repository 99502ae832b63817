//! Working out from a table's first lines how its cells are parted and its numbers written.

use anyhow::{Result, bail};
use ooc_front::args::spectrum::Decimal;

use super::number::{self, is_number};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    Mark(char),
    Spaces,
    /// There is one column.
    None,
}

impl Separator {
    /// The cells of a line, without their quotes, and without empty ones at its end.
    pub(super) fn cells(self, line: &str) -> Vec<&str> {
        let mut is_quoted = false;
        let parts = line.split(|c: char| {
            is_quoted ^= c == '"';
            !is_quoted
                && (self == Self::Mark(c) || (self == Self::Spaces && c.is_ascii_whitespace()))
        });
        let parts = parts.filter(|part| self != Self::Spaces || !part.is_empty());
        let mut cells: Vec<&str> = parts.map(|part| part.trim().trim_matches('"').trim()).collect();
        while cells.pop_if(|last| last.is_empty()).is_some() {}
        cells
    }

    /// The separator of some lines that are not blank.
    pub(super) fn of(lines: &[&str], decimal: Option<Decimal>) -> Result<Self> {
        // Excel's way of saying it.
        let stated = lines.first().and_then(|line| line.trim_matches('"').strip_prefix("sep="));
        if let Some(mark) = stated.and_then(|rest| rest.chars().next()) {
            return Ok(Self::Mark(mark));
        }
        // Titles come first, so the later half are rows of data.
        let data = &lines[lines.len() / 2..];
        let is_in_most =
            |mark: char| 2 * data.iter().filter(|line| line.contains(mark)).count() > data.len();
        if let Some(mark) = ['\t', ';', '|'].into_iter().find(|&mark| is_in_most(mark)) {
            return Ok(Self::Mark(mark));
        }
        let [by_commas, by_spaces, whole] =
            [Self::Mark(','), Self::Spaces, Self::None].map(|it| it.share_of_numbers(data));
        if by_spaces > by_commas.max(whole) {
            Ok(Self::Spaces)
        } else if whole > by_commas
            || by_commas == 0.0
            || !data.iter().any(|line| line.contains(','))
        {
            Ok(Self::None)
        } else if whole < by_commas {
            Ok(Self::Mark(','))
        } else {
            Self::of_lone_commas(lines, decimal)
        }
    }

    fn share_of_numbers(self, lines: &[&str]) -> f64 {
        let cells: Vec<&str> = lines.iter().flat_map(|line| self.cells(line)).collect();
        cells.iter().filter(|cell| is_number(cell)).count() as f64 / cells.len().max(1) as f64
    }

    /// Decides for lines such as `12,5`, which are one number or two.
    fn of_lone_commas(lines: &[&str], decimal: Option<Decimal>) -> Result<Self> {
        let commas = Self::Mark(',');
        let rows: Vec<Vec<&str>> = lines.iter().map(|line| commas.cells(line)).collect();
        let first =
            rows.iter().position(|row| !row.is_empty() && row.iter().all(|cell| is_number(cell)));
        let (titles, data) = rows.split_at(first.unwrap_or(0));
        let is_fraction = |row: &Vec<&str>| match row[..] {
            [whole, fraction, ..] => {
                whole == "-0" || (fraction.len() > 1 && fraction.starts_with('0'))
            }
            _ => true,
        };
        Ok(match (decimal, titles.last().map(Vec::len)) {
            (Some(Decimal::Comma), _) => Self::None,
            _ if data.iter().any(is_fraction) => Self::None,
            (Some(Decimal::Point), _) | (None, Some(2..)) => commas,
            _ if data.iter().flatten().any(|cell| cell.contains('.')) => commas,
            (None, Some(_)) => Self::None,
            (None, None) => bail!(
                "a line such as {:.40} may be one number or two; \
                 give --decimal comma for one, or --decimal point for two",
                lines[lines.len() - 1].escape_debug().to_string()
            ),
        })
    }
}

/// The decimal mark of some cells, most of which are numbers.
pub(super) fn decimal_of(cells: &[&str], separator: Separator) -> Result<Decimal> {
    let (mut points, mut commas, mut ambiguous) = (0, 0, None);
    for cell in cells {
        match (number::parse(Decimal::Point, cell), number::parse(Decimal::Comma, cell)) {
            (Some(_), None) => points += 1,
            (None, Some(_)) => commas += 1,
            // Only where commas are decimal does a point group thousands, and there cells are parted otherwise.
            (Some(a), Some(b))
                if a.to_bits() != b.to_bits()
                    && (cell.contains(',') || separator == Separator::Mark(';')) =>
            {
                ambiguous = Some(cell);
            }
            _ => {}
        }
    }
    match ambiguous {
        Some(cell) if points + commas == 0 => bail!(
            "the mark in {cell} may start a fraction or group thousands; \
             give --decimal comma or --decimal point"
        ),
        _ => Ok(if commas > points { Decimal::Comma } else { Decimal::Point }),
    }
}
