//! The bytes of a script or a recipe, however an editor saved them.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::text;

const MOST_MIB: usize = 64;

/// The script as Lua can read it. Lua itself takes any line ending, and any byte in a comment or string.
pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    let (name, mut bytes) = (path.display(), Vec::new());
    File::open(path)
        .and_then(|file| file.take((MOST_MIB << 20) as u64 + 1).read_to_end(&mut bytes))
        .with_context(|| format!("cannot read {name}"))?;
    ensure!(
        bytes.len() <= MOST_MIB << 20,
        "{name} is longer than a script or a recipe may be, {MOST_MIB} MiB"
    );
    ensure!(
        !bytes.starts_with(b"\x1b"),
        "{name} starts with an escape, as bytecode does; only source text is run"
    );
    ensure!(!text::is_utf32(&bytes), "{name} is UTF-32; save it as UTF-8");

    // Other text keeps its bytes, since a string may be the name of a file.
    if text::utf16(&bytes).is_some() {
        bytes = text::decode(bytes).into();
    }
    let mut text = &bytes[..];
    while let Some(rest) = text.strip_prefix("\u{feff}".as_bytes()) {
        text = rest;
    }
    // DOS marks the end of a file.
    text = text.strip_suffix(b"\x1a").unwrap_or(text);
    // As a comment, a #! line keeps the line numbers right.
    let prefix: &[u8] = if text.starts_with(b"#") { b"--" } else { b"" };
    Ok([prefix, text].concat())
}
