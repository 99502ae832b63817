//! Bytes as text.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The kind of UTF-16, if the text is that: by its byte-order mark, or by the zero in its first character.
pub(super) fn utf16(head: &[u8]) -> Option<&'static Encoding> {
    match head {
        [0xFF, 0xFE, ..] | [b'\t'..0x7F, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, b'\t'..0x7F, ..] => Some(UTF_16BE),
        _ => None,
    }
}

pub(super) fn is_utf32(head: &[u8]) -> bool {
    matches!(head, [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..])
}

/// Takes UTF-16, UTF-8, or else Windows' Western code page, which has a character for every byte.
pub(super) fn decode(bytes: Vec<u8>) -> String {
    match utf16(&bytes) {
        Some(encoding) => encoding.decode(&bytes).0.into(),
        None => String::from_utf8(bytes)
            .unwrap_or_else(|other| WINDOWS_1252.decode(other.as_bytes()).0.into()),
    }
}
