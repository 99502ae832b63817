//! Reads CSV and other tables of text: our own, NumPy's, pandas' and those that spreadsheets save.
//!
//! Each separator that suits the last rows gives a [`Layout`], by which the whole text is read.
//! The table is taken if exactly one of those readings fits every row.

mod cells;
mod dates;
mod layout;
mod names;
mod number;
pub(crate) mod pairs;
mod reading;
mod rows;
mod times;

use crate::args::spectrum::Args;
use anyhow::{Context, Result, bail};

use self::layout::Layout;
use super::{Array, Input, text};
use crate::console;

const NO_ROWS: &str = "it is text with no rows of numbers";

/// Why a reading gives no numbers, and the line up to which it fits.
struct Fault {
    reach: usize,
    cause: String,
}

/// The reach of a reading that fits every row, though it may leave a choice to the user.
const WHOLE: usize = usize::MAX;

impl Fault {
    fn at(line: usize, cause: impl std::fmt::Display) -> Self {
        Self { reach: line, cause: format!("line {line}: {cause}") }
    }
}

/// Reads one row, one column or a plane.
pub(crate) fn read(input: Input, args: &Args) -> Result<Array> {
    let mut text = text::decode(input.bytes()?);
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    let layouts = Layout::candidates(text.trim_start_matches('\u{feff}'), args);
    let read = |layout| {
        let reading = reading::read(layout, args);
        // If none fits, the one that gets furthest is likeliest to be what was meant.
        let reach = reading.as_ref().map_or_else(|fault| fault.reach, |_| WHOLE);
        ((reach, layouts.len() == 1 || layout.is_natural()), layout, reading)
    };
    let mut readings: Vec<_> = layouts.iter().map(read).collect();
    readings.sort_by_key(|&(rank, ..)| std::cmp::Reverse(rank));
    if let [(rank @ (WHOLE, _), one, _), (same, other, _), ..] = &readings[..]
        && rank == same
    {
        let flags = [one, other].map(|layout| layout.separator.flag()).join(" or ");
        let row = one.body().next().context(NO_ROWS)?;
        let (line, text) = (row.line, rows::quoted(row.text));
        bail!(
            "line {line}: {text} has two readings; give {flags}, or for decimal commas, --decimal comma"
        );
    }
    let (.., best) = readings.into_iter().next().context(NO_ROWS)?;
    let (array, remarks) = best.or_else(|fault| bail!(fault.cause))?;
    remarks.iter().for_each(console::note);
    Ok(array)
}
