//! Takes the paths of a system from each given time to the next.

use noise_math::check::{Checked, count, finite, product, require};

use super::chooser::Chooser;
use super::driven::{Batch, Driven, Sources};
use super::stepping::{Length, Scheme, SolveError, Stepping};
use crate::Law;

/// Overwrites `states` with the rows of the state at each time.
pub(super) fn solve<'a>(
    system: Batch<'a>,
    law: Law,
    stepping: Stepping,
    sources: Sources<'a>,
    (initial, times): (&[f64], &[f64]),
    states: &mut [f64],
) -> Result<(), SolveError> {
    let (start, shape) = (times.first().copied().unwrap_or(0.0), system.shape());
    let at_start = SolveError::at(start);
    check([shape.parts, shape.paths], initial, times, states).map_err(at_start)?;
    if shape.paths == 0 {
        return Ok(());
    }
    let scheme = stepping.scheme.unwrap_or(match (law, stepping.length) {
        (Law::Stratonovich, _) => Scheme::Heun,
        (Law::Ito, Length::Fixed { .. }) => Scheme::EulerMaruyama,
        (Law::Ito, Length::Chosen { .. }) => Scheme::Platen,
    });
    let mut driven = Driven::new(system, law, sources, scheme).map_err(at_start)?;
    states.chunks_exact_mut(shape.paths).zip(initial).for_each(|(row, &part)| row.fill(part));
    match stepping.length {
        Length::Fixed { dt } => {
            tabulate(times, states, |x, span| driven.equal_steps(scheme, x, span, dt))
        }
        Length::Chosen { tolerance } => {
            let whole = [start, times[times.len() - 1]];
            let mut chooser =
                Chooser::new(driven, scheme, tolerance, initial, whole).map_err(at_start)?;
            tabulate(times, states, |x, span| chooser.chosen_steps(x, span))
        }
    }
}

fn check(
    [parts, paths]: [usize; 2],
    initial: &[f64],
    times: &[f64],
    states: &[f64],
) -> Checked<()> {
    count("the length of the state", initial.len(), initial.len() == parts, "the number of parts")?;
    let fits = !times.is_empty() && product(&[times.len(), parts, paths]) == Some(states.len());
    let allowed = "a state for each path, at each of 1 or more times";
    count("the length of the results", states.len(), fits, allowed)?;
    for &part in initial {
        finite("a part of the initial state", part)?;
    }
    let allowed = "from 0 to 1e30, and no earlier than the one before";
    let rise = |last, &time| require("a time", time, (last..=1e30).contains(&time), allowed);
    times.iter().try_fold(0.0, rise).map(drop)
}

/// Gives each later time what `advance` makes of the states at the time before, over the span between them.
fn tabulate(
    times: &[f64],
    states: &mut [f64],
    mut advance: impl FnMut(&mut [f64], [f64; 2]) -> Result<(), SolveError>,
) -> Result<(), SolveError> {
    let length = states.len() / times.len();
    for (index, span) in (1..).zip(times.windows(2)) {
        states.copy_within((index - 1) * length..index * length, index * length);
        advance(&mut states[index * length..][..length], [span[0], span[1]])?;
    }
    Ok(())
}
