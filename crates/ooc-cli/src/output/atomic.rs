use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::TempPath;

use super::identity;
use crate::interrupt;

/// A file that takes its name only once it is complete.
pub(crate) struct AtomicFile {
    name: PathBuf,
    file: File,
    /// The draft and the file that it will replace. Pipes and devices are written directly.
    draft: Option<(TempPath, PathBuf)>,
    /// That file, if the draft must be copied into it to keep its owner or its hard links.
    kept: Option<File>,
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
        // Renaming would ignore the file's own write protection.
        let old = existing.as_ref().map(|_| File::options().write(true).open(path)).transpose()?;
        let old = match old.zip(existing) {
            Some((file, existing)) if !existing.is_file() => {
                return Ok(Self { name, file, draft: None, kept: None });
            }
            old => old,
        };
        let target = follow_links(std::path::absolute(path)?);
        let folder = target.parent().unwrap_or(&target);
        let mut unfinished = interrupt::unfinished();
        let draft = tempfile::Builder::new()
            .prefix(".ooc-")
            .suffix(".part")
            .make_in(folder, |draft| File::create_new(draft))?;
        let (file, draft) = draft.into_parts();
        let kept = old.filter(|(old, metadata)| !identity::pass_on(old, metadata, &file));
        unfinished.push(draft.to_path_buf());
        Ok(Self { name, file, draft: Some((draft, target)), kept: kept.map(|(old, _)| old) })
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.file.write_all(bytes).with_context(|| cannot_write(&self.name))
    }

    pub(crate) fn commit(mut self) -> Result<()> {
        let Some((draft, target)) = self.draft.take() else { return Ok(()) };
        let mut unfinished = interrupt::unfinished();
        unfinished.retain(|path| *path != *draft);
        let failed = cannot_write(&self.name);
        let Some(old) = &mut self.kept else {
            return draft.persist(target).map_err(|failure| failure.error).context(failed);
        };
        identity::make_room(old, &mut self.file).context(failed.clone())?;
        identity::overwrite(old, &mut self.file).with_context(|| match draft.keep() {
            Ok(draft) => {
                format!("{failed}, which is now damaged; the result is in {}", draft.display())
            }
            Err(_) => failed,
        })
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_removes_the_draft_and_leaves_the_earlier_file() {
        let folder = tempfile::tempdir().unwrap();
        let (path, count) =
            (folder.path().join("a.csv"), || folder.path().read_dir().unwrap().count());
        fs::write(&path, "earlier").unwrap();
        let mut file = AtomicFile::create(&path).unwrap();
        assert_eq!(count(), 2);
        let writer = std::thread::spawn(move || {
            file.write(b"half").unwrap();
            panic!("midway");
        });
        assert!(writer.join().is_err());
        assert_eq!((count(), fs::read(&path).unwrap()), (1, b"earlier".into()));
    }
}
