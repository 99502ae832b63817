//! Reads NumPy arrays.
//!
//! The header is read here, since the crates for it refuse forms that NumPy opens.

use std::io::{BufRead, Read};

use crate::args::values::MAX_VALUES_IN_MEMORY;
use anyhow::{Context, Result, bail, ensure};

use super::byte_order::ByteOrder;
use super::{Array, Input, channel_index};
use crate::resources;

/// NumPy's own limit.
const MAX_HEADER_BYTES: u64 = 10_000;
const NOT_NUMBERS: &str = "must be floats of 16 to 64 bits or integers";
const DAMAGED: &str = "its header is damaged";

/// NumPy's other names for types, each beside its usual one.
#[rustfmt::skip]
const SYNONYMS: &[(&str, &[&str])] = &[
    ("f2", &["e", "float16", "half"]), ("f4", &["f", "float32", "single"]),
    ("f8", &["d", "float64", "double", "float"]), ("b1", &["?", "bool"]),
    ("i1", &["b", "int8"]), ("i2", &["h", "int16"]), ("i4", &["i", "int32"]), ("i8", &["q", "int64"]),
    ("u1", &["B", "uint8"]), ("u2", &["H", "uint16"]), ("u4", &["I", "uint32"]), ("u8", &["Q", "uint64"]),
];

struct Header {
    descr: String,
    is_fortran: bool,
    shape: Vec<u64>,
}

/// The whole array, or one column of it.
pub(crate) fn read(input: Input, column: Option<&str>) -> Result<Array> {
    let (length, mut reader) = (input.length, input.stream());
    let Header { descr, is_fortran, shape } = parse_header(&read_header(&mut reader)?)?;
    let (width, decode) = decoder(&descr)?;
    let count: u64 = shape.iter().product();
    ensure!(count > 0, "its shape is {shape:?}, so it is empty");
    ensure!(
        count <= MAX_VALUES_IN_MEMORY,
        "its shape is {shape:?}, but the limit is {MAX_VALUES_IN_MEMORY} values"
    );
    let axes = shape.iter().filter(|&&side| side > 1).count();
    ensure!(axes <= 2, "its shape is {shape:?}, but it must have one or two axes");
    let mut sides: Vec<usize> = shape.iter().map(|&side| side as usize).collect();
    if !is_fortran {
        sides.reverse();
    }

    // Memory follows the bytes that are there, not those that are promised.
    let (mut values, mut bytes) = (Vec::new(), Vec::new());
    resources::reserve(&mut values, count.min(length.unwrap_or(0) / width as u64) as usize)?;
    while (values.len() as u64) < count {
        let wanted = (count - values.len() as u64).min(1 << 16) * width as u64;
        bytes.clear();
        let found = reader.by_ref().take(wanted).read_to_end(&mut bytes)?;
        resources::grow(&mut values, found / width)?;
        values.extend(bytes.chunks_exact(width).map(&decode));
        ensure!(found as u64 == wanted, "it is truncated: {} of {count} values", values.len());
    }
    ensure!(reader.fill_buf()?.is_empty(), "it has more data than its shape, {shape:?}, holds");

    if let Some(at) = values.iter().position(|value| !value.is_finite()) {
        let along =
            |rest: &mut usize, &side: &usize| Some(std::mem::replace(rest, *rest / side) % side);
        let mut index: Vec<usize> = sides.iter().scan(at, along).collect();
        if !is_fortran {
            index.reverse();
        }
        bail!("the value at {index:?} is {}, but must be finite", values[at]);
    }
    let Some(wanted) = column else {
        return Ok(Array { is_by_columns: is_fortran, ..Array::new(&sides, values) });
    };
    let (columns, mut at) = (shape.last().map_or(1, |&side| side as usize), 0..);
    let (index, rows) = (channel_index(wanted, columns)?, values.len() / columns);
    values.retain(|_| {
        at.next().map(|at| if is_fortran { at / rows } else { at % columns }) == Some(index)
    });
    Ok(Array::new(&[rows], values))
}

fn read_header(reader: &mut dyn Read) -> Result<String> {
    let mut take = |count: u64| -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let found = reader.take(count).read_to_end(&mut bytes)?;
        ensure!(found as u64 == count, "its header is truncated");
        Ok(bytes)
    };
    let version = take(8)?[6];
    ensure!((1..=3).contains(&version), "its format has version {version}, but must have 1 to 3");
    let length = ByteOrder::Little.number(&take(if version == 1 { 2 } else { 4 })?);
    ensure!(length <= MAX_HEADER_BYTES, "its header claims {length} bytes, which is too many");
    Ok(String::from_utf8_lossy(&take(length)?).into_owned())
}

/// Reads a Python dictionary such as `{'descr': '<f8', 'fortran_order': False, 'shape': (4, 3)}`.
fn parse_header(text: &str) -> Result<Header> {
    let text: String = text.replace('"', "'").split_whitespace().collect();
    ensure!(text.starts_with('{') && text.ends_with('}'), DAMAGED);
    let value = |key: &str| Some(text.split_once(&format!("'{key}':"))?.1);
    let (descr, shape) = value("descr").zip(value("shape")).context(DAMAGED)?;
    ensure!(!descr.starts_with(['[', '(', '{']), "its values are records, but {NOT_NUMBERS}");
    // Python 2 marks text with a u, and long integers with an L.
    let descr = descr.trim_start_matches('u').strip_prefix('\'').and_then(|it| it.split_once('\''));
    let shape = shape.strip_prefix('(').and_then(|it| it.split_once(')'));
    let ((descr, _), (shape, _)) = descr.zip(shape).context(DAMAGED)?;
    ensure!(!shape.contains('('), DAMAGED);
    let sides = shape.split_terminator(',').map(|side| side.trim_end_matches('L').parse().ok());
    let fits = |sides: &Vec<u64>| {
        sides.iter().try_fold(1_u64, |product, &side| product.checked_mul(side.max(1))).is_some()
    };
    let sides = sides.collect::<Option<Vec<u64>>>().filter(fits);
    let impossible =
        || format!("its shape, ({:.80}), is impossible", shape.escape_debug().to_string());
    let is_fortran = match value("fortran_order") {
        Some(rest) if rest.starts_with("True") => true,
        Some(rest) if rest.starts_with("False") => false,
        _ => bail!(DAMAGED),
    };
    Ok(Header { descr: descr.into(), is_fortran, shape: sides.with_context(impossible)? })
}

/// The bytes per value, and how to read one.
fn decoder(descr: &str) -> Result<(usize, impl Fn(&[u8]) -> f64 + use<>)> {
    let name = descr.strip_prefix(['<', '>', '=', '|']).unwrap_or(descr);
    let name = SYNONYMS.iter().find(|(_, others)| others.contains(&name)).map_or(name, |it| it.0);
    let convert: fn(u64) -> f64 = match name {
        "f2" => |bits| half::f16::from_bits(bits as u16).into(),
        "f4" => |bits| f32::from_bits(bits as u32).into(),
        "f8" => f64::from_bits,
        "i1" => |bits| (bits as i8).into(),
        "i2" => |bits| (bits as i16).into(),
        "i4" => |bits| (bits as i32).into(),
        "i8" => |bits| bits as i64 as f64,
        "b1" | "u1" | "u2" | "u4" | "u8" => |bits| bits as f64,
        _ if name.starts_with('c') => bail!("its values are complex; save the .real or .imag part"),
        _ => bail!(
            "its values have the type {:.40}, but {NOT_NUMBERS}",
            descr.escape_debug().to_string()
        ),
    };
    let is_big_endian =
        descr.starts_with('>') || (cfg!(target_endian = "big") && !descr.starts_with('<'));
    let order = if is_big_endian { ByteOrder::Big } else { ByteOrder::Little };
    Ok((name[1..].parse()?, move |bytes: &[u8]| convert(order.number(bytes))))
}
