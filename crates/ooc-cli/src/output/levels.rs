//! Values as levels from 0 to 1, for the formats that are stretched to a range.

use std::path::Path;

use super::{Channels, Sample};

/// Of a complex value, only the real part has a level.
pub(super) fn of<T: Sample>(values: &[T], channels: Channels, [low, high]: [f64; 2]) -> Vec<f64> {
    // Halves cannot overflow. A constant is drawn at the middle level, and NaN at the lowest.
    let scale = 1.0 / (0.5 * high - 0.5 * low);
    let level = |&value: &T| match (0.5 * value.into() - 0.5 * low) * scale {
        _ if low >= high => 0.5,
        level if level > 0.0 => level.min(1.0),
        _ => 0.0,
    };
    match channels {
        Channels::Complex => values.iter().step_by(2).map(level).collect(),
        _ => values.iter().map(level).collect(),
    }
}

pub(super) fn word(level: f64) -> u16 {
    (level * 65535.0 + 0.5) as u16
}

/// A range as `--range` takes it, with every digit. There is none if no value is finite.
pub(super) fn as_option([low, high]: [f64; 2]) -> Option<String> {
    (low <= high).then(|| format!("{low:?},{high:?}"))
}

/// Tells the user of a range that `ooc` has chosen.
pub(super) fn note(path: &Path, range @ [low, high]: [f64; 2]) -> Option<String> {
    let (path, option) = (path.display(), as_option(range)?);
    Some(if low == high {
        format!("note: every value is {low:?}, which {path} holds as the middle level")
    } else {
        format!("note: {path} is stretched to --range {option}")
    })
}
