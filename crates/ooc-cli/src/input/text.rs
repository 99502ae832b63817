//! Text, however an editor or a spreadsheet saved it.

use std::io::{self, BufRead};

use anyhow::{Result, ensure};
use ooc_front::lookalike::from_code_page;

const LONGEST_LINE_MIB: usize = 256;

/// How to read the units of UTF-16, if the text is that. With no byte-order mark, the zero in its
/// first character shows it.
pub(crate) fn utf16_order(head: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match head {
        [0xFF, 0xFE, ..] | [b'\t'..0x7F, 0] | [b'\t'..0x7F, 0, 1..=255, ..] => {
            Some(u16::from_le_bytes)
        }
        [0xFE, 0xFF, ..] | [0, b'\t'..0x7F, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

/// Lines with any ending, in UTF-8, UTF-16 or an 8-bit code page, each with its number from 1.
pub(super) struct Lines {
    stream: Box<dyn BufRead>,
    utf16: Option<fn([u8; 2]) -> u16>,
    follows_return: bool,
    number: u64,
}

impl Lines {
    pub(super) fn new(input: super::Input) -> Self {
        let utf16 = utf16_order(&input.head);
        Self { stream: input.stream(), utf16, follows_return: false, number: 0 }
    }

    /// The bytes up to the next line ending, and that ending unless the file has ended.
    fn read_raw(&mut self) -> Result<(Vec<u8>, Option<u16>)> {
        let mut bytes = Vec::new();
        loop {
            let too_long = bytes.len() > LONGEST_LINE_MIB << 20;
            ensure!(!too_long, "line {} is longer than {LONGEST_LINE_MIB} MiB", self.number + 1);
            let ready = self.stream.fill_buf()?;
            if ready.is_empty() {
                return Ok((bytes, None));
            }
            if let Some(order) = self.utf16 {
                let mut pair = [0; 2];
                self.stream.read_exact(&mut pair).map_err(|error| match error.kind() {
                    io::ErrorKind::UnexpectedEof => io::Error::other("it is truncated UTF-16"),
                    _ => error,
                })?;
                match order(pair) {
                    ending @ (10 | 13) => return Ok((bytes, Some(ending))),
                    _ => bytes.extend(pair),
                }
            } else {
                let end = ready.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
                let (ending, count) =
                    (end.map(|end| ready[end].into()), end.unwrap_or(ready.len()));
                bytes.extend_from_slice(&ready[..count]);
                self.stream.consume(count + usize::from(end.is_some()));
                if ending.is_some() {
                    return Ok((bytes, ending));
                }
            }
        }
    }

    pub(super) fn read(&mut self) -> Result<Option<(u64, String)>> {
        let (mut bytes, mut ending) = self.read_raw()?;
        if self.follows_return && bytes.is_empty() && ending == Some(10) {
            (bytes, ending) = self.read_raw()?;
        }
        if bytes.is_empty() && ending.is_none() {
            return Ok(None);
        }
        (self.follows_return, self.number) = (ending == Some(13), self.number + 1);
        let mut line = match self.utf16 {
            Some(order) => {
                let units = bytes.as_chunks().0.iter().copied().map(order);
                char::decode_utf16(units).map(|unit| unit.unwrap_or('\u{fffd}')).collect()
            }
            None => String::from_utf8(bytes).unwrap_or_else(|other| {
                other.as_bytes().iter().copied().map(from_code_page).collect()
            }),
        };
        // DOS marks the end of a file, and joined files have a byte-order mark at each start.
        if line.starts_with('\u{feff}') || line.ends_with('\x1a') {
            line = line.trim_start_matches('\u{feff}').trim_end_matches('\x1a').into();
        }
        Ok(Some((self.number, line)))
    }
}
