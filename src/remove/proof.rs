//! Proves that another copy outlives a duplicate.
//!
//! Two paths can be one file, through an overlay, a pool or the network, and inode numbers do not
//! always tell. So the duplicate is renamed for a moment, and a copy that stays must not notice.

use std::{io, os::unix::ffi::OsStrExt, sync::Arc};

use walkdir::cursor::Dir;

use crate::{
    system::{Metadata, open_dir_of_any_length, open_file},
    text::{as_path, cause, escape},
    trash::{move_entry, shorten},
};

/// If the program is killed during the proof, the duplicate is left with this after its name.
const ASIDE: &[u8] = b".orthodu-duplicate";

/// A file as it was when it was found to be a duplicate.
#[derive(Clone)]
pub struct Compared {
    pub metadata: Metadata,
    /// The copies that are to stay. There are none if the user has been warned of that.
    pub kept: Arc<Vec<KeptCopy>>,
}

pub struct KeptCopy {
    pub path: Vec<u8>,
    /// As it was compared.
    pub metadata: Metadata,
}

pub(super) struct OpenCopy {
    dir: Dir,
    pub file: Dir,
    /// It is read past any cache.
    metadata: Metadata,
}

impl Compared {
    /// Whether the file is still what was compared, and so is a copy that stays.
    pub(super) fn check(&self, now: &Metadata) -> io::Result<()> {
        if !now.is_unchanged_since(&self.metadata) {
            return Err(io::Error::other("it has changed since it was compared"));
        }
        if !self.kept.is_empty() && self.intact_copies().next().is_none() {
            return Err(changed_or_gone());
        }
        Ok(())
    }

    /// Renames the duplicate and back, to prove that some copy that stays is a separate file.
    /// With no copy to stay, there is nothing to prove.
    pub(super) fn prove(&self, dir: &Dir, name: &[u8]) -> io::Result<()> {
        let mut failure = changed_or_gone();
        for (kept, before) in self.intact_copies() {
            let aside = [shorten(name), ASIDE].concat();
            move_entry(dir, name, dir, &aside).map_err(|error| {
                let cause = cause(&error);
                io::Error::other(format!(
                    "it cannot be renamed to test the copy that stays: {cause}"
                ))
            })?;
            let is_apart = self.is_apart(kept, &before, name, &aside);
            move_entry(dir, &aside, dir, name).map_err(|error| {
                let [aside, cause] = [escape(&aside), cause(&error)];
                io::Error::other(format!("it is left under the name {aside}: {cause}"))
            })?;
            if is_apart {
                return Ok(());
            }
            failure = io::Error::other(format!(
                "it is no copy, but the same file as {}",
                escape(&kept.path)
            ));
        }
        if self.kept.is_empty() {
            Ok(())
        } else {
            Err(failure)
        }
    }

    /// The copies to stay that are unchanged since the comparison, each with its present metadata.
    pub(super) fn intact_copies(&self) -> impl Iterator<Item = (&KeptCopy, Metadata)> {
        self.kept.iter().filter_map(|kept| {
            let now = kept.open().ok()?.metadata;
            now.is_unchanged_since(&kept.metadata)
                .then_some((kept, now))
        })
    }

    /// Whether `kept` is untouched by the renaming of the duplicate, which is named `aside` now.
    fn is_apart(&self, kept: &KeptCopy, before: &Metadata, name: &[u8], aside: &[u8]) -> bool {
        let Ok(OpenCopy {
            dir, metadata: now, ..
        }) = kept.open()
        else {
            return false;
        };
        // An overlay still finds the old name in its cache, so opening the copy proves too little.
        // A rename also sets the time of change. A hard link of the duplicate gets that new time
        // too, yet outlives the duplicate.
        let is_other_link = before.inode == self.metadata.inode;
        let has_changed = now.changed != before.changed && !is_other_link;
        // If both paths are one entry, the duplicate's new name shows in the copy's directory.
        let has_moved = || kept.name() == name && Metadata::at(&dir, aside).is_ok();
        now.is_unchanged_since(before) && !has_changed && !has_moved()
    }
}

impl KeptCopy {
    fn name(&self) -> &[u8] {
        as_path(&self.path)
            .file_name()
            .unwrap_or_default()
            .as_bytes()
    }

    /// Opens it anew by its path.
    pub(super) fn open(&self) -> io::Result<OpenCopy> {
        let parent = as_path(&self.path).parent().unwrap_or(as_path(b""));
        let parent = as_path(b".").join(parent);
        let dir = Dir::from(open_dir_of_any_length(parent.as_os_str().as_bytes())?);
        let file = Dir::from(open_file(&dir, self.name())?);
        Ok(OpenCopy {
            metadata: Metadata::uncached(&file)?,
            dir,
            file,
        })
    }
}

fn changed_or_gone() -> io::Error {
    io::Error::other("the copy that was to stay has changed or gone")
}
