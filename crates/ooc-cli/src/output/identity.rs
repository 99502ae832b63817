//! Making a draft stand in for the file that it replaces.

use std::fs::{File, Metadata};
use std::io::{self, Read, Seek, SeekFrom};

/// Gives the draft the old file's owner, permissions and attributes, and says whether renaming it
/// will then lose nothing.
pub(super) fn pass_on(old: &File, metadata: &Metadata, draft: &File) -> bool {
    #[cfg(unix)]
    let is_kept = {
        use std::os::unix::fs::{MetadataExt, fchown};
        let owner = |metadata: &Metadata| (metadata.uid(), metadata.gid());
        let is_owned = draft.metadata().is_ok_and(|own| owner(&own) == owner(metadata))
            || fchown(draft, Some(metadata.uid()), Some(metadata.gid())).is_ok();
        is_owned && metadata.nlink() == 1
    };
    #[cfg(not(unix))]
    let is_kept = true;
    // Some file systems have no permissions to keep.
    let _ = draft.set_permissions(metadata.permissions());
    copy_attributes(old, draft);
    is_kept
}

/// Copies the extended attributes that we may, among which are access lists.
#[cfg(target_os = "linux")]
fn copy_attributes(old: &File, draft: &File) {
    use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fsetxattr};
    const MOST_BYTES: usize = 1 << 16;
    let (mut names, mut value) = (vec![0; MOST_BYTES], vec![0; MOST_BYTES]);
    let length = flistxattr(old, &mut names[..]).unwrap_or(0);
    for name in names[..length].split(|&byte| byte == 0).filter(|name| !name.is_empty()) {
        if let Ok(length) = fgetxattr(old, name, &mut value[..]) {
            let _ = fsetxattr(draft, name, &value[..length], XattrFlags::empty());
        }
    }
}

#[cfg(not(target_os = "linux"))]
fn copy_attributes(_old: &File, _draft: &File) {}

/// Gives the old file the room that the draft's bytes need. If that fails, it is left as it was.
pub(super) fn make_room(old: &mut File, draft: &mut File) -> io::Result<()> {
    let length = old.seek(SeekFrom::End(0))?;
    draft.seek(SeekFrom::Start(length))?;
    io::copy(draft, old).map(drop).inspect_err(|_| drop(old.set_len(length)))
}

/// Copies the draft over the old file, which has room for it.
pub(super) fn overwrite(old: &mut File, draft: &mut File) -> io::Result<()> {
    let length = draft.metadata()?.len();
    old.rewind()?;
    draft.rewind()?;
    io::copy(&mut draft.take(length), old)?;
    old.set_len(length)
}
