//! Parsers for values on the command line.

use std::ops::RangeInclusive;

use crate::lookalike::lookalike;

/// The most samples in one output: 65536².
pub(crate) const MAX_SAMPLES: u64 = 1 << 32;
/// The most values in an array that is held whole: 16384².
pub(crate) const MAX_VALUES_IN_MEMORY: u64 = 1 << 28;
pub(crate) const ANY_INDEX: RangeInclusive<i128> = i64::MIN as i128..=i64::MAX as i128;

/// Samples along each axis, x first.
#[derive(Clone, Debug)]
pub(crate) struct Size(pub(crate) Vec<usize>);

pub(crate) fn size(text: &str) -> Result<Size, String> {
    let side = |word: &str| {
        let count = integer(word, 1..=MAX_SAMPLES.into());
        count.map_err(|cause| format!("a side {}, as in 640x480", cause.trim_start_matches("it ")))
    };
    let sides: Vec<usize> = text.split(['x', 'X', '×']).map(side).collect::<Result<_, _>>()?;
    if sides.len() > 3 {
        return Err("a size has at most three sides: N, WxH or WxHxD".into());
    }
    Ok(Size(sides))
}

/// A whole number in a range, which may be written as 4.0 or 1e3.
pub(crate) fn integer<N: TryFrom<i128>>(
    text: &str,
    range: RangeInclusive<i128>,
) -> Result<N, String> {
    let value = exact_integer(text.trim()).filter(|value| range.contains(value));
    value.and_then(|value| value.try_into().ok()).ok_or_else(|| {
        format!("it must be a whole number from {} to {}{}", range.start(), range.end(), hint(text))
    })
}

/// Goes by the digits, since a float would round a seed.
fn exact_integer(text: &str) -> Option<i128> {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    if !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let value: i128 = [whole, fraction].concat().parse().ok()?;
    let shift = i64::from(exponent.parse::<i32>().ok()?) - fraction.len() as i64;
    let factor = 10_i128.checked_pow(shift.unsigned_abs().try_into().ok()?)?;
    if shift >= 0 {
        value.checked_mul(factor)
    } else {
        (value % factor == 0).then(|| value / factor)
    }
}

/// Names a character that only looks right.
fn hint(text: &str) -> String {
    text.chars().find_map(lookalike).map_or(String::new(), |cause| format!(" ({cause})"))
}

/// A finite number, or a fraction such as 1/64.
pub(crate) fn number(text: &str) -> Result<f64, String> {
    let parse = |word: &str| word.trim().parse::<f64>().ok();
    let value = match text.split_once('/') {
        Some((above, below)) => parse(above).zip(parse(below)).map(|(above, below)| above / below),
        None => parse(text),
    };
    let refusal = || format!("`{text}` is not a finite number{}", hint(text));
    value.filter(|value| value.is_finite()).ok_or_else(refusal)
}

pub(crate) fn positive(text: &str) -> Result<f64, String> {
    Some(number(text)?).filter(|&value| value > 0.0).ok_or("it must be above 0".into())
}

/// Two numbers in rising order.
pub(crate) fn interval(text: &str) -> Result<[f64; 2], String> {
    let (low, high) = text.split_once(',').ok_or("expected two numbers, as in 0.1,2")?;
    let (low, high) = (number(low)?, number(high)?);
    if low < high { Ok([low, high]) } else { Err("the first number must be the lower".into()) }
}

/// A count, which may be written as 4.0.
pub(crate) fn whole(name: &str, value: f64) -> Result<u32, String> {
    match value as u32 {
        count if f64::from(count) == value => Ok(count),
        _ => Err(format!("{name} is {value:?}, but must be a whole number within its range")),
    }
}

pub(crate) fn non_zero(text: &str) -> Result<f64, String> {
    Some(number(text)?).filter(|&value| value != 0.0).ok_or("it must not be 0".into())
}

pub(crate) fn seed(text: &str) -> Result<u64, String> {
    integer(text, 0..=u64::MAX.into()).map_err(|cause| cause.replace("it must be", "a seed is"))
}
