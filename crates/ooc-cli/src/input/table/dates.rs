//! Dates and times of day, as seconds.

use super::number::is_number;

/// The places of the year, the month and the day in the ways that dates are written.
const ORDERS: [[usize; 3]; 3] = [[0, 1, 2], [2, 1, 0], [2, 0, 1]];
const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// One column, as far as it holds dates or times of day.
#[derive(Clone, Default)]
pub(super) struct Stamps {
    /// For each of the orders.
    pub(super) dates: [Vec<f64>; 3],
    pub(super) clock: Vec<f64>,
    /// Whether its first cell looks like either.
    pub(super) is_likely: bool,
}

impl Stamps {
    pub(super) fn push(&mut self, row: usize, cell: &str) {
        self.is_likely |= row == 0 && looks_like_time(cell);
        for (dates, order) in self.dates.iter_mut().zip(ORDERS).filter(|it| it.0.len() == row) {
            dates.extend(date(cell, order));
        }
        if self.clock.len() == row && cell.contains(':') {
            self.clock.extend(clock(cell));
        }
    }

    /// The number of rows that could be read.
    pub(super) fn reach(&self) -> usize {
        self.dates.iter().map(Vec::len).fold(self.clock.len(), usize::max)
    }
}

pub(super) fn is_date(cell: &str) -> bool {
    ORDERS.into_iter().any(|order| date(cell, order).is_some())
}

fn looks_like_time(cell: &str) -> bool {
    let lower = cell.to_lowercase();
    let digits = cell.matches(|c: char| c.is_ascii_digit()).count();
    let is_marked =
        cell.contains([':', '/', '-', '.']) && digits >= 4 && cell.starts_with(char::is_numeric);
    let mut words = lower.split(|c: char| !c.is_alphabetic());
    let has_month = words.any(|word| MONTHS.iter().any(|month| word.starts_with(month)));
    !is_number(cell) && (is_marked || (has_month && digits > 0))
}

/// Such as `20240309`, `9.3.24`, `09-Mar-2024` or `2024-03-09T14:05:00.5+01:00`, from a day long ago.
fn date(cell: &str, order: [usize; 3]) -> Option<f64> {
    let (date, time) = cell.split_once([' ', 'T']).unwrap_or((cell, "0"));
    let number = |part: &str| {
        let month = || (1..).zip(MONTHS).find(|it| part.eq_ignore_ascii_case(it.1));
        part.parse::<u32>().ok().or_else(|| Some(month()?.0))
    };
    let parts: Vec<u32> = date.split(['-', '/', '.']).map(number).collect::<Option<_>>()?;
    let [year, month, day] = match parts[..] {
        [digits @ 1800_0101..2200_0101] => [digits / 10_000, digits / 100 % 100, digits % 100],
        [digits @ 180_001..220_001] => [digits / 100, digits % 100, 1],
        [year @ 1000..10_000, month] | [month, year @ 1000..10_000] if !date.contains('.') => {
            [year, month, 1]
        }
        [_, _, _] => order.map(|at| parts[at]),
        _ => return None,
    };
    ((1..=12).contains(&month) && (1..=31).contains(&day)).then_some(())?;
    // Years of two digits run from 69 to 68, as in POSIX.
    let year = if year < 100 { 1969 + (year + 31) % 100 } else { year };
    let [year, month, day] = [year, month, day].map(f64::from);
    // From March on, months follow a rule, and the leap day ends the year.
    let (year, month) = if month < 3.0 { (year - 1.0, month + 9.0) } else { (year, month - 3.0) };
    let leap_days = (year / 4.0).floor() - (year / 100.0).floor() + (year / 400.0).floor();
    let days = 365.0 * year + leap_days + ((153.0 * month + 2.0) / 5.0).floor() + day;
    Some(days * 86_400.0 + clock(time)?)
}

/// Such as `14:05`, `2:05:00 PM` or `14:05:00,5+01:00`, from midnight.
fn clock(text: &str) -> Option<f64> {
    let (time, word) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let (time, zone) = time.split_at(time.find(['+', '-']).unwrap_or(time.len()));
    let mut parts = time.split(':').map(|part| part.trim().replace(',', ".").parse::<f64>().ok());
    let mut next = || parts.next().unwrap_or(Some(0.0));
    let [hours, minutes, seconds] = [next()?, next()?, next()?];
    let hours = match &*word.to_lowercase() {
        "am" => hours % 12.0,
        "pm" => hours % 12.0 + 12.0,
        "" | "z" | "utc" | "gmt" => hours,
        _ => return None,
    };
    let ahead = zone.get(..3).map_or(Some(0.0), |hours| hours.parse().ok())?;
    parts.next().is_none().then_some(((hours - ahead) * 60.0 + minutes) * 60.0 + seconds)
}
