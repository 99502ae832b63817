//! Reads NumPy arrays, trusting nothing that their headers claim.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use crate::resources::{self, MAX_VALUES_IN_MEMORY};

/// NumPy's own limit.
const MAX_HEADER_BYTES: u64 = 10_000;
const NOT_NUMBERS: &str = "must be floats of 16 to 64 bits or integers";

pub(super) struct Array {
    /// The axes longer than 1, fastest first. A ring spectrum is the same for either order.
    pub(super) size: Vec<usize>,
    pub(super) values: Vec<f64>,
}

pub(super) fn read(path: &Path) -> Result<Array> {
    let mut reader = BufReader::new(File::open(path)?);
    let header = read_header(&mut reader)?;
    let (width, decode) = decoder(&header.dtype())?;
    let (shape, count) = (header.shape(), header.len());
    ensure!(count > 0, "its shape is {shape:?}, so it is empty");
    ensure!(
        count <= MAX_VALUES_IN_MEMORY,
        "its shape is {shape:?}, but the limit is {MAX_VALUES_IN_MEMORY} values"
    );
    let mut size: Vec<usize> = shape.iter().map(|&n| n as usize).filter(|&n| n > 1).collect();
    ensure!(size.len() <= 2, "its shape is {shape:?}, but it must have one or two axes");
    if header.order() == Order::C {
        size.reverse();
    }

    // Memory grows with the bytes that are there, not with those that are promised.
    let (mut values, mut bytes) = (Vec::new(), Vec::new());
    while (values.len() as u64) < count {
        let wanted = (count - values.len() as u64).min(1 << 16) * width as u64;
        bytes.clear();
        let found = reader.by_ref().take(wanted).read_to_end(&mut bytes)?;
        resources::reserve(&mut values, found / width)?;
        values.extend(bytes.chunks_exact(width).map(&decode));
        ensure!(found as u64 == wanted, "it is truncated: {} of {count} values", values.len());
    }
    ensure!(reader.fill_buf()?.is_empty(), "it has more data than its shape, {shape:?}, holds");

    if let Some(at) = values.iter().position(|value| !value.is_finite()) {
        let along = |(stride, length): (&u64, &u64)| at as u64 / stride % length;
        let index: Vec<u64> = header.strides().iter().zip(shape).map(along).collect();
        bail!("the value at {index:?} is {}, but must be finite", values[at]);
    }
    Ok(Array { size, values })
}

/// Turns away headers on which the parser would exhaust memory, time or its integers.
fn read_header(reader: &mut impl Read) -> Result<NpyHeader> {
    let mut bytes = Vec::new();
    let mut extend = |bytes: &mut Vec<u8>, count: u64| -> Result<bool> {
        Ok(reader.by_ref().take(count).read_to_end(bytes)? as u64 == count)
    };
    extend(&mut bytes, 8)?;
    ensure!(!bytes.starts_with(b"PK"), "it is a .npz archive; save one array with numpy.save");
    ensure!(bytes.starts_with(b"\x93NUMPY"), "it is not a .npy file");
    let length_width = if bytes.get(6) == Some(&1) { 2 } else { 4 };
    ensure!(extend(&mut bytes, length_width)?, "its header is truncated");
    let length = bytes[8..].iter().rev().fold(0, |length, &byte| length << 8 | u64::from(byte));
    ensure!(length <= MAX_HEADER_BYTES, "its header claims {length} bytes, which is too many");
    let text_start = bytes.len();
    ensure!(extend(&mut bytes, length)?, "its header is truncated");

    let text = String::from_utf8_lossy(&bytes[text_start..]);
    let is_plain = text.matches(['(', '[', '{']).count() <= 2;
    ensure!(is_plain, "its values are records or its header is damaged; they {NOT_NUMBERS}");
    let shape = text.split(['(', '[', ')', ']']).nth(1).unwrap_or_default();
    let sides = shape.split(',').map(str::trim).filter(|side| !side.is_empty());
    let mut sides = sides.map(|side| side.parse::<u64>().ok());
    let product = sides.try_fold(1u64, |product, side| product.checked_mul(side?.max(1)));
    ensure!(product.is_some(), "its shape, ({}), is impossible", shape.escape_debug());
    NpyHeader::from_reader(&bytes[..]).context("its header is damaged")
}

/// The bytes per value, and how to read one.
fn decoder(dtype: &DType) -> Result<(usize, impl Fn(&[u8]) -> f64 + use<>)> {
    let DType::Plain(plain) = dtype else { bail!("its values are records, but {NOT_NUMBERS}") };
    let convert: fn(u64) -> f64 = match (plain.type_char(), plain.size_field()) {
        (TypeChar::Float, 2) => half_float,
        (TypeChar::Float, 4) => |bits| f32::from_bits(bits as u32).into(),
        (TypeChar::Float, 8) => f64::from_bits,
        (TypeChar::Int, 1) => |bits| (bits as i8).into(),
        (TypeChar::Int, 2) => |bits| (bits as i16).into(),
        (TypeChar::Int, 4) => |bits| (bits as i32).into(),
        (TypeChar::Int, 8) => |bits| bits as i64 as f64,
        (TypeChar::Uint | TypeChar::Bool, 1 | 2 | 4 | 8) => |bits| bits as f64,
        (TypeChar::Complex, _) => bail!("its values are complex; save the .real or .imag part"),
        _ => bail!("its values have the type {plain}, but {NOT_NUMBERS}"),
    };
    let is_big_endian = plain.endianness() == Endianness::Big;
    let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
    let decode = move |bytes: &[u8]| match is_big_endian {
        true => convert(bytes.iter().fold(0, append)),
        false => convert(bytes.iter().rfold(0, append)),
    };
    Ok((plain.size_field() as usize, decode))
}

fn half_float(bits: u64) -> f64 {
    let (exponent, fraction) = ((bits >> 10 & 31) as i32, (bits & 1023) as f64);
    let magnitude = match exponent {
        0 => fraction * 2f64.powi(-24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (1024.0 + fraction) * 2f64.powi(exponent - 25),
    };
    if bits >> 15 == 1 { -magnitude } else { magnitude }
}
