//! Columns that tell the time, or count the rows.

use super::dates::Stamps;

/// Months, hours, days, weeks, minutes and degrees start again after so many.
const CYCLES: [f64; 12] = [12., 24., 28., 29., 30., 31., 52., 53., 60., 360., 365., 366.];
/// A clock goes round in 12 hours or 24, or in 60 if its hours are really minutes.
const DIALS: [f64; 3] = [43_200.0, 86_400.0, 216_000.0];

/// A column that may be the times.
pub(super) struct Times {
    pub(super) column: usize,
    /// The first row that is out of step, and how.
    pub(super) fault: Option<(usize, String)>,
    is_dated: bool,
    /// It steps by 1, as a count of the rows would across a gap too.
    may_count: bool,
    /// Nine steps in ten are much alike and at most one goes back, unlike those of a measurement.
    is_regular: bool,
}

impl Times {
    fn new(column: usize, steps: &[f64], is_dated: bool) -> Option<Self> {
        let usual = median(steps.iter().copied().filter(|&step| step != 0.0))?;
        let shares = || steps.iter().map(|step| step / usual);
        // Times are often rounded to few digits, but a missing row doubles a step.
        let fault = shares().position(|share| !(0.45..1.55).contains(&share)).map(|at| {
            let [step, usual] = [steps[at], usual].map(|it| it as f32);
            let unit = if is_dated { " s" } else { "" };
            let remedy = "--ignore-times takes the rows as they are";
            let cause = format!("steps by {step}{unit}, but mostly by {usual}{unit}");
            (at + 1, format!("{cause}, and times must be even; {remedy}"))
        });
        let alike = shares().filter(|share| (0.9..1.1).contains(share)).count();
        let is_regular =
            10 * alike >= 9 * steps.len() && shares().filter(|&share| share < 0.0).count() < 2;
        let may_count = !is_dated && usual.abs() == 1.0;
        Some(Self { column, fault, is_dated, may_count, is_regular })
    }

    /// Numbers may be times if nine steps in ten go the same way.
    pub(super) fn of_numbers(column: usize, values: &[f64]) -> Option<Self> {
        let mut steps = steps(values);
        let finite = || steps.iter().copied().filter(|step| step.is_finite());
        let usual = median(finite())?;
        if 10 * finite().filter(|step| step * usual > 0.0).count() < 9 * finite().count() {
            return None;
        }
        for step in &mut steps {
            if CYCLES.contains(&((usual - *step) * usual.signum())) {
                *step = usual;
            }
        }
        Self::new(column, &steps, false)
    }

    /// Dates, in the order that keeps them even for longest, and alone or with a column of the time of day.
    /// That may be the numbers in the `next` column, if they run as hours do.
    pub(super) fn of_dates(
        column: usize,
        all: &[Stamps],
        next: &[f64],
        rows: usize,
    ) -> Option<Self> {
        let are_hours = next.iter().all(|it| (0.0..=24.0).contains(it))
            && Self::of_numbers(column + 1, next).is_some();
        let hours: Vec<f64> = next.iter().filter(|_| are_hours).map(|it| 3600.0 * it).collect();
        let clocks =
            || all.iter().map(|it| &it.clock).chain([&hours]).filter(|it| it.len() == rows);
        let mut readings = Vec::new();
        for dates in all[column].dates.iter().filter(|dates| dates.len() == rows) {
            readings.push(steps(dates));
            for clock in clocks() {
                readings
                    .push(steps(&dates.iter().zip(clock).map(|(a, b)| a + b).collect::<Vec<_>>()));
            }
        }
        let has_dates = all.iter().flat_map(|it| &it.dates).any(|dates| dates.len() == rows);
        if all[column].clock.len() == rows && !has_dates {
            let steps = steps(&all[column].clock);
            let is_falling = median(steps.iter().copied()).is_some_and(|step| step < 0.0);
            let way = if is_falling { -1.0 } else { 1.0 };
            let onward = |step: f64| {
                let mut turned = DIALS.into_iter().map(|dial| step + way * dial);
                turned.find(|it| step * way < 0.0 && it * way > 0.0).unwrap_or(step)
            };
            readings.push(steps.into_iter().map(onward).collect());
        }
        let times = readings.iter().filter_map(|steps| Self::new(column, steps, true));
        times.max_by_key(|it| it.fault.as_ref().map_or(usize::MAX, |fault| fault.0))
    }

    /// Whether these are even, and so show that `other` is a measurement. An index with no name shows nothing.
    pub(super) fn overrule(&self, other: &Self, is_index: bool) -> bool {
        let is_doubtful = other.fault.is_some() && !other.is_regular;
        is_doubtful && self.fault.is_none() && !(self.may_count && (is_index || other.is_dated))
    }
}

fn steps(values: &[f64]) -> Vec<f64> {
    values.windows(2).map(|pair| pair[1] - pair[0]).collect()
}

fn median(steps: impl Iterator<Item = f64>) -> Option<f64> {
    let mut steps: Vec<f64> = steps.filter(|step| step.is_finite()).collect();
    let middle = Some(steps.len() / 2).filter(|_| steps.len() > 1)?;
    Some(*steps.select_nth_unstable_by(middle, f64::total_cmp).1)
}
