//! Reading files. A file is known by its first bytes and not by its name, and nothing it claims is trusted.

mod byte_order;
mod kind;
pub(crate) mod npy;
pub(crate) mod picture;
pub(crate) mod source;
pub(crate) mod table;
mod text;
pub(crate) mod wav;

use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read, Seek};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

pub(crate) use self::kind::Kind;
use crate::resources;

/// Enough to tell every kind of file.
const HEAD_BYTES: u64 = 1024;
/// The most that is taken from a pipe by a format that must be held whole.
const MOST_PIPED_MIB: u64 = 1024;

/// An open file.
pub(crate) struct Input {
    pub(crate) kind: Kind,
    head: Vec<u8>,
    file: File,
    /// Its size in bytes, unless it is a pipe.
    length: Option<u64>,
}

/// Numbers along one axis or two.
pub(crate) struct Array {
    /// The axes longer than 1, fastest first.
    pub(crate) size: Vec<usize>,
    /// Whether a plane is stored column by column.
    pub(crate) is_by_columns: bool,
    /// One list for each channel.
    pub(crate) channels: Vec<Vec<f64>>,
    /// Samples in a second, if the file says.
    pub(crate) rate: Option<u32>,
}

impl Array {
    fn new(sides: &[usize], values: Vec<f64>) -> Self {
        let size = sides.iter().copied().filter(|&side| side > 1).collect();
        Self { size, is_by_columns: false, channels: vec![values], rate: None }
    }

    /// Takes each row of a plane as a channel of its own.
    pub(crate) fn into_rows(self) -> Result<Self> {
        let [fast, slow] = self.size[..] else { return Ok(self) };
        let ([length, count], [along, across]) = match self.is_by_columns {
            true => ([slow, fast], [fast, 1]),
            false => ([fast, slow], [1, fast]),
        };
        let row = |index: usize| {
            let mut row = Vec::new();
            resources::reserve(&mut row, length)?;
            row.extend(self.channels[0][index * across..].iter().step_by(along).take(length));
            Ok(row)
        };
        let channels = (0..count).map(row).collect::<Result<_>>()?;
        Ok(Self { size: vec![length], channels, ..self })
    }
}

trait Seekable: BufRead + Seek {}

impl<R: BufRead + Seek> Seekable for R {}

/// Opens a file for `read`. Any failure is an error that names the file, even a decoder's panic.
pub(crate) fn open<R>(path: &Path, read: impl FnOnce(Input) -> Result<R>) -> Result<R> {
    let report = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| Input::open(path).and_then(read)));
    panic::set_hook(report);
    let outcome = outcome.unwrap_or_else(|_| bail!("it is damaged: the decoder gave up"));
    outcome.with_context(|| format!("cannot read {}", path.display()))
}

impl Input {
    fn open(path: &Path) -> Result<Self> {
        let (mut file, mut head) = (File::open(path)?, Vec::new());
        let length = Some(file.metadata()?).filter(|it| it.is_file()).map(|it| it.len());
        Read::by_ref(&mut file).take(HEAD_BYTES).read_to_end(&mut head)?;
        Ok(Self { kind: Kind::of(&head), head, file, length })
    }

    /// All its bytes, in order.
    fn stream(self) -> Box<dyn BufRead> {
        Box::new(BufReader::with_capacity(1 << 16, Cursor::new(self.head).chain(self.file)))
    }

    /// All its bytes at once.
    fn bytes(self) -> Result<Vec<u8>> {
        let (length, mut bytes) = (self.length, Vec::new());
        resources::reserve(&mut bytes, usize::try_from(length.unwrap_or(0))?)?;
        let most = length.unwrap_or(0).max(MOST_PIPED_MIB << 20);
        self.stream().take(most + 1).read_to_end(&mut bytes)?;
        ensure!(bytes.len() as u64 <= most, "it is a pipe of over {MOST_PIPED_MIB} MiB");
        Ok(bytes)
    }

    /// All its bytes in any order, and their number.
    fn seekable(mut self) -> Result<(Box<dyn Seekable>, u64)> {
        if let Some(length) = self.length {
            self.file.rewind()?;
            return Ok((Box::new(BufReader::new(self.file)), length));
        }
        let bytes = self.bytes()?;
        let length = bytes.len() as u64;
        Ok((Box::new(Cursor::new(bytes)), length))
    }
}

/// The index that `--channel` names among so many.
fn channel_index(wanted: &str, count: usize) -> Result<usize> {
    let index = wanted.trim().parse().ok().filter(|&index: &usize| index < count);
    index.with_context(|| {
        format!("it has no column or channel {wanted:?}: there are {count}, counted from 0")
    })
}
