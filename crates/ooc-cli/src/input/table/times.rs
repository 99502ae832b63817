//! Columns that tell the time, or count the rows.

fn steps(values: &[f64]) -> impl Iterator<Item = f64> {
    values.windows(2).map(|pair| pair[1] - pair[0])
}

/// The usual step, if these are times: if nine steps in ten go the same way.
pub(super) fn usual_step(values: &[f64]) -> Option<f64> {
    let mut steps: Vec<f64> = steps(values).filter(|step| step.is_finite()).collect();
    let middle = Some(steps.len() / 2).filter(|&middle| middle > 0)?;
    let median = *steps.select_nth_unstable_by(middle, f64::total_cmp).1;
    let onward = steps.iter().filter(|&step| step * median > 0.0).count();
    (10 * onward >= 9 * steps.len()).then_some(median)
}

/// Finds the first row that is out of step, if these are times.
pub(super) fn check(values: &[f64]) -> Result<(), (usize, String)> {
    let Some(usual) = usual_step(values) else { return Ok(()) };
    // Times are often rounded to few digits, but a missing row doubles a step.
    let uneven = (1..).zip(steps(values)).find(|(_, step)| !(0.45..1.55).contains(&(step / usual)));
    let Some((row, step)) = uneven else { return Ok(()) };
    let [step, usual] = [step, usual].map(|it| it as f32);
    let remedy = "--ignore-times takes the rows as they are";
    Err((row, format!("steps by {step}, but mostly by {usual}, and times must be even; {remedy}")))
}

/// A date such as `20240309`, `2024-03-09` or `2024-03-09T14:05:00.5+01:00`, in seconds from a day long ago.
pub(super) fn seconds(cell: &str) -> Option<f64> {
    let parts = |text: &str, mark: char| -> Option<[f64; 3]> {
        let mut parts = text.split(mark).chain(["0"; 2]).map(|part| part.parse().ok());
        Some([parts.next()??, parts.next()??, parts.next()??])
    };
    let (date, time) = cell.trim_end_matches('Z').split_once([' ', 'T']).unwrap_or((cell, "0"));
    let [year, month, day] = match date.parse::<u32>() {
        Ok(digits @ 1800_0101..2200_0101) => {
            [digits / 10_000, digits / 100 % 100, digits % 100].map(f64::from)
        }
        _ => parts(date, '-').filter(|_| date.find('-') == Some(4))?,
    };
    ((1.0..=12.0).contains(&month) && (1.0..=31.0).contains(&day)).then_some(())?;
    // From March on, months follow a rule, and the leap day ends the year.
    let (year, month) = if month < 3.0 { (year - 1.0, month + 9.0) } else { (year, month - 3.0) };
    let leap_days = (year / 4.0).floor() - (year / 100.0).floor() + (year / 400.0).floor();
    let days = 365.0 * year + leap_days + ((153.0 * month + 2.0) / 5.0).floor() + day;
    let (time, zone) = time.split_at(time.find(['+', '-']).unwrap_or(time.len()));
    let [hours, minutes, seconds] = parts(time.trim(), ':')?;
    let ahead = zone.get(..3).map_or(Some(0.0), |hours| hours.parse().ok())?;
    Some(((days * 24.0 + hours - ahead) * 60.0 + minutes) * 60.0 + seconds)
}
