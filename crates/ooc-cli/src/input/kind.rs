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
    /// One that is not read, in words that follow "it is".
    Other(&'static str),
}

use Kind::Other;

/// Bytes that a file starts with, in which `?` stands for any. The first that fits counts.
const SIGNATURES: &[(&[u8], Kind)] = &[
    (b"\x93NUMPY", Kind::Npy),
    (b"\x89PNG", Kind::Png),
    (b"\xff\xd8\xff", Kind::Jpeg),
    (b"II*\0", Kind::Tiff),
    (b"MM\0*", Kind::Tiff),
    (b"II+\0", Kind::Tiff),
    (b"MM\0+", Kind::Tiff),
    (b"RIFF????WAVE", Kind::Wav),
    (b"RIFX????WAVE", Other("big-endian WAV sound")),
    (b"RF64", Other("RF64 sound")),
    (b"RIFF????WEBP", Other("a WebP picture")),
    (b"RIFF????AVI", Other("an AVI video")),
    (b"GIF8", Other("a GIF picture")),
    (b"BM????\0\0\0\0", Other("a BMP picture")),
    (b"\0\0\x01\0", Other("an icon")),
    (b"8BPS", Other("a Photoshop picture")),
    (b"gimp xcf", Other("a GIMP picture")),
    (b"qoif", Other("a QOI picture")),
    (b"DDS |", Other("a DDS texture")),
    (b"v/1\x01", Other("an OpenEXR picture")),
    (b"#?RADIANCE", Other("a Radiance HDR picture")),
    (b"\xff\x0a", Other("a JPEG XL picture")),
    (b"\0\0\0\x0cJXL", Other("a JPEG XL picture")),
    (b"\0\0\0\x0cjP", Other("a JPEG 2000 picture")),
    (b"????ftypavi", Other("an AVIF picture")),
    (b"????ftyphei", Other("a HEIC picture")),
    (b"????ftypmif", Other("a HEIC picture")),
    (b"????ftyp", Other("MP4 sound or video")),
    (b"\x1aE\xdf\xa3", Other("a Matroska or WebM video")),
    (b"fLaC", Other("FLAC sound")),
    (b"OggS", Other("Ogg sound")),
    (b"ID3?\0", Other("MP3 sound")),
    (b"\xff\xfb", Other("MP3 sound")),
    (b"\xff\xf3", Other("MP3 sound")),
    (b"FORM????AIF", Other("AIFF sound")),
    (b"\x89HDF", Other("an HDF5 file")),
    (b"CDF\x01", Other("a NetCDF file")),
    (b"CDF\x02", Other("a NetCDF file")),
    (b"MATLAB ?.0 MAT", Other("a MATLAB file")),
    (b"MATLAB 7.3 MAT", Other("a MATLAB file")),
    (b"SIMPLE  =", Other("a FITS file")),
    (b"PAR1\x15", Other("a Parquet table")),
    (b"SQLite format", Other("an SQLite database")),
    (b"\x80\x04\x95", Other("a Python pickle")),
    (b"\x80\x05\x95", Other("a Python pickle")),
    (b"\xd0\xcf\x11\xe0", Other("an old Excel or Office document")),
    (b"%PDF", Other("a PDF document")),
    (b"\x1f\x8b", Other("compressed by gzip")),
    (b"BZh?1AY", Other("compressed by bzip2")),
    (b"\xfd7zXZ", Other("compressed by xz")),
    (b"\x28\xb5\x2f\xfd", Other("compressed by Zstandard")),
    (b"7z\xbc\xaf", Other("a 7-Zip archive")),
    (b"\xff\xfe\0\0", Other("UTF-32 text")),
    (b"\0\0\xfe\xff", Other("UTF-32 text")),
];

impl Kind {
    pub(super) fn of(head: &[u8]) -> Self {
        let fits = |signature: &[u8]| {
            head.len() >= signature.len()
                && signature
                    .iter()
                    .zip(head)
                    .all(|(&wanted, &byte)| wanted == b'?' || wanted == byte)
        };
        if let Some(&(_, kind)) = SIGNATURES.iter().find(|(signature, _)| fits(signature)) {
            return kind;
        }
        let holds = |part: &[u8]| head.windows(part.len()).any(|window| window == part);
        let is_control = |&byte: &u8| byte < b' ' && !b"\t\n\r\x0c\x1a".contains(&byte);
        let is_plain = !head.iter().any(is_control);
        match head.strip_prefix("\u{feff}".as_bytes()).unwrap_or(head).trim_ascii_start() {
            _ if head.is_empty() => Other("empty"),
            [b'P', b'K', 0..8, ..] if holds(b".npy") => Other("a .npz archive of several arrays"),
            [b'P', b'K', 0..8, ..] if holds(b"xl/") || holds(b"[Content_Types]") => {
                Other("an Excel workbook or Office document")
            }
            [b'P', b'K', 0..8, ..] if holds(b"opendocument") => Other("an OpenDocument file"),
            [b'P', b'K', 0..8, ..] => Other("a ZIP or .npz archive"),
            [b'P', b'1'..=b'7' | b'f' | b'F', b'\n' | b'\r', ..] => Other("a Netpbm picture"),
            [b'<', ..] if holds(b"<svg") => Other("an SVG drawing"),
            [b'<', b'?' | b'!' | b'h', ..] => Other("HTML or XML"),
            [b'{', ..] | [b'[', b'[' | b'{' | b'-' | b'0'..=b'9' | b'\n', ..] if is_plain => {
                Other("JSON")
            }
            _ if is_plain || text::utf16_order(head).is_some() => Self::Text,
            _ => Other("binary data of no known format"),
        }
    }

    /// Words that follow "it is".
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Npy => "a NumPy array",
            Self::Png => "a PNG picture",
            Self::Jpeg => "a JPEG picture",
            Self::Tiff => "a TIFF picture",
            Self::Wav => "WAV sound",
            Self::Text => "text",
            Other(name) => name,
        }
    }
}
