//! What the system says of an entry, in the tree's terms.
//!
//! walkdir's metadata comes from `statx`, which fills twice the fields, so files go through
//! `fstatat`.

use std::{ffi::CStr, io, os::fd::AsFd, time::UNIX_EPOCH};

use rustix::{
    fs::{self, AtFlags},
    io::{Errno, retry_on_intr},
    path::Arg,
};
use walkdir::{cursor::Dir, os::unix::MetadataExt};

use crate::tree::{Head, Inode, Kind, Note, Stat};

#[derive(Clone, Copy, Debug)]
pub struct Metadata {
    pub kind: Kind,
    pub is_executable: bool,
    pub inode: Inode,
    pub stat: Stat,
    pub links: u64,
}

impl Metadata {
    pub fn of(dir: impl AsFd) -> io::Result<Metadata> {
        Ok(retry_on_intr(|| fs::fstat(&dir))?.into())
    }

    #[inline]
    pub fn at(dir: impl AsFd, name: impl Arg + Copy, follow: bool) -> io::Result<Metadata> {
        let flags = if follow {
            AtFlags::empty()
        } else {
            AtFlags::SYMLINK_NOFOLLOW
        };
        Ok(retry_on_intr(|| fs::statat(&dir, name, flags))?.into())
    }

    /// Directories are few, and worth `statx` for their time of birth.
    pub fn head_of(dir: &Dir) -> io::Result<Head> {
        let found = retry(|| dir.self_metadata())?;
        let born = found
            .created()
            .ok()
            .and_then(|time| time.duration_since(UNIX_EPOCH).ok())
            .unwrap_or_default();
        let stat = Stat {
            disk: found.blocks().saturating_mul(512),
            length: found.len(),
            mtime: Some(found.mtime()),
            owner: Some(found.uid()),
        };
        Ok(Head {
            inode: Inode {
                dev: found.dev(),
                ino: found.ino(),
            },
            stat,
            birth: Head::birth_from(born),
            unlisted_items: 0,
        })
    }

    pub fn head(self) -> Head {
        Head {
            inode: self.inode,
            stat: self.stat,
            ..Head::default()
        }
    }
}

/// Asks about several entries of a directory in one loop. The kernel is about a sixth faster when
/// no other code runs between two calls.
#[derive(Default)]
pub struct StatBatch {
    answers: Vec<Result<fs::Stat, Errno>>,
}

impl StatBatch {
    /// The answers are about symlinks themselves, and not about their targets.
    pub fn ask<'name>(
        &mut self,
        dir: impl AsFd,
        names: impl Iterator<Item = &'name CStr>,
    ) -> &[Result<fs::Stat, Errno>] {
        let dir = dir.as_fd();
        let ask = |name| retry_on_intr(|| fs::statat(dir, name, AtFlags::SYMLINK_NOFOLLOW));
        self.answers.clear();
        self.answers.extend(names.map(ask));
        &self.answers
    }
}

impl From<fs::Stat> for Metadata {
    #[allow(
        clippy::unnecessary_cast,
        reason = "the fields' types differ between platforms"
    )]
    fn from(stat: fs::Stat) -> Metadata {
        let kind = Kind::of_mode(stat.st_mode as u32);
        Metadata {
            kind,
            is_executable: kind.is_executable_with(stat.st_mode as u32),
            inode: Inode {
                dev: stat.st_dev as u64,
                ino: stat.st_ino as u64,
            },
            stat: Stat {
                disk: (stat.st_blocks as u64).saturating_mul(512),
                length: stat.st_size as u64,
                mtime: Some(stat.st_mtime as i64),
                owner: Some(stat.st_uid),
            },
            links: stat.st_nlink as u64,
        }
    }
}

pub fn note(error: &io::Error) -> Note {
    // ENOTDIR is a directory that has been replaced by something else.
    let vanished = error.kind() == io::ErrorKind::NotFound
        || Errno::from_io_error(error) == Some(Errno::NOTDIR);
    if vanished {
        Note::Vanished
    } else {
        Note::from_error(error)
    }
}

/// Repeats a call that a signal interrupted, as can happen on network and FUSE file systems.
pub fn retry<T>(mut call: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match call() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}
