//! Reading files. A file is known by its first bytes and not by its name, and nothing it claims is trusted.

mod kind;
pub(crate) mod npy;
pub(crate) mod picture;
pub(crate) mod source;
pub(crate) mod table;
pub(crate) mod text;
pub(crate) mod wav;

use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read, Seek};
use std::path::Path;

use anyhow::{Context, Result, ensure};

pub(crate) use self::kind::Kind;
use crate::{interrupt, resources};

/// Enough to tell every kind of file.
const HEAD_BYTES: u64 = 1024;
/// The most that is taken from a pipe by a format that must be held whole.
const MOST_PIPED_MIB: usize = 1024;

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
    /// One list for each channel.
    pub(crate) channels: Vec<Vec<f64>>,
    /// Samples in a second, if the file says.
    pub(crate) rate: Option<u32>,
}

impl Array {
    fn new(sides: &[usize], values: Vec<f64>) -> Self {
        let size = sides.iter().copied().filter(|&side| side > 1).collect();
        Self { size, channels: vec![values], rate: None }
    }
}

trait Seekable: BufRead + Seek {}

impl<R: BufRead + Seek> Seekable for R {}

/// Opens a file for `read`. Any failure is an error that names the file, even a decoder's panic.
pub(crate) fn open<R>(path: &Path, read: impl FnOnce(Input) -> Result<R>) -> Result<R> {
    let failure = format!("cannot read {}", path.display());
    let _blame = interrupt::Blame::on(format!("{failure}: it is damaged"));
    Input::open(path).and_then(read).context(failure)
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

    /// All its bytes in any order, and their number.
    fn seekable(mut self) -> Result<(Box<dyn Seekable>, u64)> {
        if let Some(length) = self.length {
            self.file.rewind()?;
            return Ok((Box::new(BufReader::new(self.file)), length));
        }
        let (mut stream, mut bytes) = (self.stream(), Vec::new());
        while let more @ [_, ..] = stream.fill_buf()? {
            let count = more.len();
            resources::grow(&mut bytes, count)?;
            bytes.extend_from_slice(more);
            stream.consume(count);
            ensure!(
                bytes.len() <= MOST_PIPED_MIB << 20,
                "it is a pipe of over {MOST_PIPED_MIB} MiB"
            );
        }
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
