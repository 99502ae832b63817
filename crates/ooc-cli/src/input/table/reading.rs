//! The choice of the columns to measure.

use crate::args::spectrum::Args;

use super::cells::{self, Cells};
use super::layout::Layout;
use super::{Fault, WHOLE, number, times};
use crate::input::Array;
use crate::spectrum::SHORTEST_SEGMENT;

/// The numbers to measure, and remarks on all that is left out.
pub(super) fn read(layout: &Layout<'_>, args: &Args) -> Result<(Array, Vec<String>), Fault> {
    let Layout { numbers, names, .. } = layout;
    let choose = |reach, cause: &str, columns: &[usize]| Fault {
        reach,
        cause: format!("{cause}; give --column with one of {}", names.labels(columns)),
    };
    let find = |name: &String| {
        let found = names.find(name.trim()).filter(|column| numbers.contains(column));
        found.ok_or_else(|| {
            choose(0, &format!("it has no single column of numbers {name:?}"), numbers)
        })
    };
    let chosen = args.column.as_ref().map(find).transpose()?;
    let decimal = args.decimal.map_or_else(|| number::decimal_mark(layout), Ok)?;
    let Cells { mut values, lines, dates } = cells::read(layout, decimal, chosen)?;

    let column = |at: usize| match numbers.binary_search(&at) {
        _ if at == 0 && dates.len() == lines.len() => dates.clone(),
        Ok(place) => values.iter().copied().skip(place).step_by(numbers.len()).collect(),
        Err(_) => Vec::new(),
    };
    let is_time = |&at: &usize| Some(at) != chosen && times::usual_step(&column(at)).is_some();
    // Only the first column of a plane can be its index, and not if the whole plane slopes.
    let is_plane = numbers.len() >= SHORTEST_SEGMENT;
    let suspects =
        if is_plane { usize::from(names.are_given() && !is_time(&1)) } else { layout.width };
    let clocks: Vec<usize> = (0..suspects).filter(is_time).collect();
    let is_measured = |at: &usize| chosen.map_or(!clocks.contains(at), |it| it == *at);
    let measured: Vec<usize> = numbers.iter().copied().filter(is_measured).collect();
    if measured.is_empty() {
        return Err(choose(
            0,
            "it has no data: its only numbers rise or fall steadily, as times do",
            numbers,
        ));
    } else if lines.len() > 1 && (2..SHORTEST_SEGMENT).contains(&measured.len()) {
        return Err(choose(WHOLE, "it has too few columns for a plane", &measured));
    } else if measured.windows(2).any(|pair| pair[1] > pair[0] + 1) {
        return Err(choose(
            WHOLE,
            "it is no plane, since columns with no numbers part it",
            &measured,
        ));
    }
    for &at in clocks.iter().filter(|_| !args.ignore_times) {
        let fault =
            |(row, cause)| Fault::at(lines[row], format!("column {} {cause}", names.labels(&[at])));
        times::check(&column(at)).map_err(fault)?;
    }

    let skipped: Vec<usize> =
        (0..layout.width).filter(|at| measured.binary_search(at).is_err()).collect();
    let gaps =
        lines.iter().zip(lines.iter().skip(1)).filter(|&(last, next)| next - last > 1).count();
    let remarks = [
        (layout.titles > 0).then(|| format!("note: rows taken as titles: {}", layout.titles)),
        (!skipped.is_empty()).then(|| format!("note: columns skipped: {}", names.labels(&skipped))),
        // A blank line after every row is only a way of saving.
        (clocks.is_empty() && gaps > 0 && gaps + 1 < lines.len()).then(|| format!(
            "warning: the rows are joined across blank lines or comments, which may stand for missing samples (gaps: {gaps})"
        )),
    ];
    let mut is_kept = numbers.iter().map(is_measured).cycle();
    values.retain(|_| is_kept.next() == Some(true));
    Ok((
        Array::new(&[measured.len(), lines.len()], values),
        remarks.into_iter().flatten().collect(),
    ))
}
