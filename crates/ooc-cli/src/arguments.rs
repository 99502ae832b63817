//! Parsers for values on the command line.

/// The most samples in one output: 65536².
pub(crate) const MAX_SAMPLES: u64 = 1 << 32;

/// Samples along each axis, x first.
#[derive(Clone, Debug)]
pub(crate) struct Size(pub(crate) Vec<usize>);

pub(crate) fn size(text: &str) -> Result<Size, String> {
    let side = |word: &str| match word.trim().parse::<u64>() {
        Ok(count @ 1..=MAX_SAMPLES) => usize::try_from(count).map_err(|error| error.to_string()),
        _ => Err(format!("a side must be a whole number from 1 to {MAX_SAMPLES}, as in 640x480")),
    };
    let sides: Vec<usize> = text.split(['x', 'X', '×']).map(side).collect::<Result<_, _>>()?;
    if sides.len() > 3 {
        return Err("a size has at most three sides: N, WxH or WxHxD".into());
    }
    Ok(Size(sides))
}

/// A finite number, or a fraction such as 1/64.
pub(crate) fn number(text: &str) -> Result<f64, String> {
    let parse = |word: &str| word.trim().parse::<f64>().ok();
    let value = match text.split_once('/') {
        Some((above, below)) => parse(above).zip(parse(below)).map(|(above, below)| above / below),
        None => parse(text),
    };
    value.filter(|value| value.is_finite()).ok_or(format!("`{text}` is not a finite number"))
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
    text.trim().parse().map_err(|_| format!("a seed is a whole number from 0 to {}", u64::MAX))
}
