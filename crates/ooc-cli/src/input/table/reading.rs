//! The choice of the columns to measure.

use crate::args::spectrum::Args;

use super::cells::{self, Cells};
use super::layout::Layout;
use super::times::Times;
use super::{Fault, WHOLE, number};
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
    let Cells { mut values, lines, stamps } = cells::read(layout, decimal, chosen)?;

    let column = |at: usize| match numbers.binary_search(&at) {
        Ok(place) => values.iter().copied().skip(place).step_by(numbers.len()).collect(),
        Err(_) => Vec::new(),
    };
    let times_in = |at: usize| match stamps[at].reach() == lines.len() {
        _ if Some(at) == chosen => None,
        true => Times::of_dates(at, &stamps, &column(at + 1), lines.len()),
        false => Times::of_numbers(at, &column(at)),
    };
    // Of a plane's numbers only the first column can be its index, and not if the whole plane slopes.
    let is_plane = numbers.len() >= SHORTEST_SEGMENT;
    let is_suspect = |at: &usize| {
        !is_plane
            || numbers.binary_search(at).is_err()
            || (*at == 0 && names.are_given() && times_in(1).is_none_or(|_| numbers[1] != 1))
    };
    let suspects: Vec<Times> = (0..layout.width).filter(is_suspect).filter_map(times_in).collect();
    let stands = |it: &&Times| !suspects.iter().any(|by| by.overrule(it, names.omit(by.column)));
    let times: Vec<&Times> = suspects.iter().filter(stands).collect();
    let clocks: Vec<usize> = times.iter().map(|it| it.column).collect();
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
    let faults = times.iter().filter_map(|it| Some((it.fault.as_ref()?, it.column)));
    if let Some(((row, cause), at)) = faults.min().filter(|_| !args.ignore_times) {
        return Err(Fault::at(lines[*row], format!("column {} {cause}", names.labels(&[at]))));
    }
    if clocks.is_empty()
        && let Some(row) = total(&column(measured[0]), &lines)
    {
        let cause = "it looks like a total of the rows above; remove it, or start it with #";
        return Err(Fault { reach: WHOLE, ..Fault::at(lines[row], cause) });
    }

    let unread = (0..layout.width)
        .find(|&at| stamps[at].is_likely && stamps[at].reach() < lines.len() && !args.ignore_times);
    let skipped: Vec<usize> =
        (0..layout.width).filter(|at| measured.binary_search(at).is_err()).collect();
    let gaps =
        lines.iter().zip(lines.iter().skip(1)).filter(|&(last, next)| next - last > 1).count();
    let remarks = [
        (layout.titles > 0).then(|| format!("note: rows taken as titles: {}", layout.titles)),
        (!skipped.is_empty()).then(|| format!("note: columns skipped: {}", names.labels(&skipped))),
        unread.map(|at| format!(
            "warning: column {} looks like dates or times, but line {} cannot be read as one, so gaps in it go unseen",
            names.labels(&[at]),
            lines[stamps[at].reach()],
        )),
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

/// Finds a total that has no label: a few last rows that alone stand apart, or a last row that sums the rest.
fn total(values: &[f64], lines: &[usize]) -> Option<usize> {
    let (&last, rest) = values.split_last().filter(|_| values.len() > SHORTEST_SEGMENT)?;
    let apart = (1..lines.len()).find(|&row| lines[row] > lines[row - 1] + 1);
    let is_sum = (last - rest.iter().sum::<f64>()).abs() < 1e-3 * last.abs()
        && rest.iter().all(|value| value.abs() < last.abs());
    apart.filter(|row| lines.len() - row <= 3).or(is_sum.then_some(rest.len()))
}
