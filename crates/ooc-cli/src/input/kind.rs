//! What a file is, by its first bytes.

use super::text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Npy,
    Png,
    Jpeg,
    Tiff,
    Wav,
    Text,
    Empty,
    Other,
}

impl Kind {
    pub(super) fn of(head: &[u8]) -> Self {
        let starts = |signatures: &[&[u8]]| signatures.iter().any(|it| head.starts_with(it));
        let is_control = |c: char| c < ' ' && !"\t\n\r\x0c\x1a\x1b".contains(c);
        match head {
            [] => Self::Empty,
            _ if starts(&[b"\x93NUMPY"]) => Self::Npy,
            _ if starts(&[b"\x89PNG"]) => Self::Png,
            _ if starts(&[b"\xff\xd8\xff"]) => Self::Jpeg,
            _ if starts(&[b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"]) => Self::Tiff,
            _ if starts(&[b"RIFF", b"RIFX", b"RF64"]) && head.get(8..12) == Some(b"WAVE") => {
                Self::Wav
            }
            // The text of a Netpbm picture would pass for one column of numbers.
            [b'P', b'1'..=b'3', b'\n' | b'\r', ..] => Self::Other,
            _ if text::decode(head.into()).contains(is_control) => Self::Other,
            _ => Self::Text,
        }
    }
}
