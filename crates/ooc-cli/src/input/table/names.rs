//! The names of a table's columns.

use crate::args::spectrum::Separator;

use super::rows::{Row, quoted};

/// The title rows that have a cell for each column. There may be several, as of names and of units.
pub(super) struct Names(Vec<Vec<String>>);

impl Names {
    pub(super) fn of<'a>(
        titles: impl Iterator<Item = Row<'a>>,
        width: usize,
        numbers: &[usize],
    ) -> Self {
        let names = |row: Row<'_>| {
            let mut names = row.cells();
            // NumPy and MATLAB write them as a comment.
            match names[0].strip_prefix(['#', '%']).map(str::trim) {
                Some("") if row.separator == Separator::Space => drop(names.remove(0)),
                name => names[0] = name.unwrap_or(names[0]),
            }
            // R quotes them, and has none for its column of row names.
            if names.len() + 1 == width && (row.text.starts_with('"') || numbers[0] > 0) {
                names.insert(0, "");
            }
            let fits =
                names.len() > *numbers.last()? && names.iter().skip(width).all(|it| it.is_empty());
            fits.then(|| names.into_iter().map(String::from).collect())
        };
        Self(titles.filter_map(names).collect())
    }

    pub(super) fn are_given(&self) -> bool {
        !self.0.is_empty()
    }

    /// Whether a column is left blank among the names, as pandas leaves its index.
    pub(super) fn omit(&self, column: usize) -> bool {
        self.are_given() && self.of_column(column).next().is_none()
    }

    fn of_column(&self, column: usize) -> impl Iterator<Item = &String> {
        self.0.iter().filter_map(move |row| row.get(column)).filter(|name| !name.is_empty())
    }

    /// Columns as a message shows them.
    pub(super) fn labels(&self, columns: &[usize]) -> String {
        const MOST: usize = 16;
        let label = |&column: &usize| {
            self.of_column(column)
                .take(3)
                .fold(column.to_string(), |label, name| label + " " + &quoted(name))
        };
        let labels: Vec<String> = columns.iter().take(MOST).map(label).collect();
        labels.join(", ") + if columns.len() > MOST { ", ..." } else { "" }
    }

    /// The one column with this name, in this case or else in any, or else with this number.
    pub(super) fn find(&self, wanted: &str) -> Option<usize> {
        let width = self.0.iter().map(Vec::len).max().unwrap_or(0);
        let named = |spell: fn(&str) -> String| -> Vec<usize> {
            (0..width)
                .filter(|&at| self.of_column(at).any(|it| spell(it) == spell(wanted)))
                .collect()
        };
        match (&named(str::to_owned)[..], &named(str::to_lowercase)[..]) {
            (&[column], _) | (_, &[column]) => Some(column),
            (_, []) => wanted.parse().ok(),
            _ => None,
        }
    }
}
