use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::TempPath;

use crate::interrupt;

/// A file that takes its name only once it is complete.
pub(crate) struct AtomicFile {
    name: PathBuf,
    file: File,
    /// The draft and the file that it will replace. Pipes and devices are written directly.
    draft: Option<(TempPath, PathBuf)>,
}

impl AtomicFile {
    pub(crate) fn create(path: &Path) -> Result<Self> {
        Self::open(path).with_context(|| cannot_write(path))
    }

    /// Tries the destination without writing to it, or waking the reader of a pipe.
    pub(crate) fn probe(path: &Path) -> Result<()> {
        match fs::metadata(path) {
            Ok(existing) if !existing.is_file() && !existing.is_dir() => Ok(()),
            _ => Self::create(path).map(drop),
        }
    }

    fn open(path: &Path) -> io::Result<Self> {
        let name = path.to_owned();
        let existing = match fs::metadata(path) {
            Ok(existing) => Some(existing),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        if let Some(existing) = &existing {
            // Renaming would ignore the file's own write protection.
            let file = File::options().write(true).open(path)?;
            if !existing.is_file() {
                return Ok(Self { name, file, draft: None });
            }
        }
        let target = follow_links(std::path::absolute(path)?);
        let folder = target.parent().unwrap_or(&target);
        let mut unfinished = interrupt::unfinished();
        let draft = tempfile::Builder::new()
            .prefix(".ooc-")
            .suffix(".part")
            .make_in(folder, |draft| File::create_new(draft))?;
        if let Some(existing) = existing {
            // Some file systems have no permissions to keep.
            let _ = draft.as_file().set_permissions(existing.permissions());
        }
        let (file, draft) = draft.into_parts();
        unfinished.push(draft.to_path_buf());
        Ok(Self { name, file, draft: Some((draft, target)) })
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.file.write_all(bytes).with_context(|| cannot_write(&self.name))
    }

    pub(crate) fn commit(mut self) -> Result<()> {
        let Some((draft, target)) = self.draft.take() else { return Ok(()) };
        let mut unfinished = interrupt::unfinished();
        unfinished.retain(|path| *path != *draft);
        draft.persist(target).map_err(|failure| failure.error).context(cannot_write(&self.name))
    }
}

impl Drop for AtomicFile {
    fn drop(&mut self) {
        if let Some((draft, _)) = self.draft.take() {
            let mut unfinished = interrupt::unfinished();
            unfinished.retain(|path| *path != *draft);
            drop(draft);
        }
    }
}

/// The file behind symbolic links, which need not exist yet. A loop of links has already failed.
fn follow_links(mut path: PathBuf) -> PathBuf {
    while let Ok(next) = fs::read_link(&path) {
        path.pop();
        path.push(next);
    }
    path
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}
