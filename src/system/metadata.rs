//! What the system says of an entry. A tree keeps a part of it, in a [`Leaf`] or a [`Head`].

use std::{
    io,
    os::{fd::AsFd, unix::ffi::OsStrExt},
    path::Path,
    time::{SystemTime, UNIX_EPOCH},
};

use rustix::{
    fs::{self, AtFlags},
    io::retry_on_intr,
    path::Arg,
};
use walkdir::{cursor::Dir, os::unix::MetadataExt};

use super::{SECTOR, side};
use crate::{
    text::as_path,
    tree::{Head, Inode, Kind, Leaf, Stat},
};

const STICKY: u32 = 0o1000;

/// Seconds since 1970, and nanoseconds.
pub type Time = (i64, i64);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Metadata {
    pub kind: Kind,
    pub inode: Inode,
    pub links: u64,
    pub owner: u32,
    /// The permission bits.
    pub mode: u32,
    pub disk: u64,
    pub length: u64,
    /// When the contents last changed. A program can set this time.
    pub modified: Time,
    /// When the inode last changed. No program can set this time.
    pub changed: Time,
    /// Not every file system records a time of birth, and [`Metadata::quick`] does not ask for it.
    pub born: Option<SystemTime>,
}

impl Metadata {
    pub fn of(dir: &Dir) -> io::Result<Metadata> {
        Ok(retry(|| dir.self_metadata())?.into())
    }

    /// Asks past the cache of FUSE and the network, where the system can.
    pub fn uncached(file: &Dir) -> io::Result<Metadata> {
        side::drop_cached_metadata(file);
        Metadata::of(file)
    }

    /// A symlink is not followed.
    pub fn at(dir: &Dir, name: &[u8]) -> io::Result<Metadata> {
        Ok(retry(|| dir.symlink_metadata(as_path(name)))?.into())
    }

    /// A symlink at the end of the path is not followed.
    pub fn of_path(path: &Path) -> io::Result<Metadata> {
        let name = path.file_name().ok_or(io::ErrorKind::InvalidInput)?;
        // A path of one name has an empty parent.
        let parent = Path::new(".").join(path.parent().unwrap_or(path));
        Metadata::at(&Dir::open(parent)?, name.as_bytes())
    }

    /// Leaves out the time of birth, which takes the slower `statx`. A symlink is not followed.
    #[inline]
    pub fn quick(dir: impl AsFd, name: impl Arg + Copy) -> io::Result<Metadata> {
        Ok(retry_on_intr(|| fs::statat(&dir, name, AtFlags::SYMLINK_NOFOLLOW))?.into())
    }

    /// Like [`Metadata::quick`], but a symlink is followed.
    pub fn quick_following(dir: impl AsFd, name: impl Arg + Copy) -> io::Result<Metadata> {
        Ok(retry_on_intr(|| fs::statat(&dir, name, AtFlags::empty()))?.into())
    }

    #[inline]
    pub fn stat(&self) -> Stat {
        Stat {
            disk: self.disk,
            length: self.length,
            mtime: Some(self.modified.0),
            owner: Some(self.owner),
        }
    }

    #[inline]
    pub fn as_leaf(&self) -> Leaf {
        Leaf {
            kind: self.kind,
            is_executable: self.kind.is_executable_with(self.mode),
            stat: self.stat(),
            ..Leaf::default()
        }
    }

    pub fn as_head(&self) -> Head {
        let born = self
            .born
            .and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        Head {
            inode: self.inode,
            stat: self.stat(),
            birth: Head::birth_from(born.unwrap_or_default()),
            unlisted_items: 0,
        }
    }

    /// In a sticky directory, users may remove only their own entries.
    pub fn is_sticky(&self) -> bool {
        self.mode & STICKY != 0
    }

    /// Whether a file still has the contents that it had at an earlier look.
    pub fn is_unchanged_since(&self, earlier: &Metadata) -> bool {
        // Deleting or trashing another link changes the inode, but not the contents.
        let has_other_links = earlier.links > 1;
        self.inode == earlier.inode
            && self.born == earlier.born
            && self.length == earlier.length
            && self.modified == earlier.modified
            && (self.changed == earlier.changed || has_other_links)
    }
}

impl From<fs::Stat> for Metadata {
    #[allow(
        clippy::unnecessary_cast,
        reason = "the fields' types differ between platforms"
    )]
    #[inline]
    fn from(stat: fs::Stat) -> Metadata {
        Metadata {
            kind: Kind::of_mode(stat.st_mode as u32),
            inode: Inode {
                dev: stat.st_dev as u64,
                ino: stat.st_ino as u64,
            },
            links: stat.st_nlink as u64,
            owner: stat.st_uid,
            mode: stat.st_mode as u32 & 0o7777,
            disk: (stat.st_blocks as u64).saturating_mul(SECTOR),
            length: stat.st_size as u64,
            modified: (stat.st_mtime as i64, stat.st_mtime_nsec as i64),
            changed: (stat.st_ctime as i64, stat.st_ctime_nsec as i64),
            born: None,
        }
    }
}

impl From<walkdir::Metadata> for Metadata {
    fn from(found: walkdir::Metadata) -> Metadata {
        Metadata {
            kind: found.file_type().into(),
            inode: Inode {
                dev: found.dev(),
                ino: found.ino(),
            },
            links: found.nlink(),
            owner: found.uid(),
            mode: found.mode() & 0o7777,
            disk: found.blocks().saturating_mul(SECTOR),
            length: found.len(),
            modified: (found.mtime(), found.mtime_nsec()),
            changed: (found.ctime(), found.ctime_nsec()),
            // FreeBSD gives -1 for a time that it does not know.
            born: found.created().ok().filter(|&born| born >= UNIX_EPOCH),
        }
    }
}

impl From<walkdir::FileType> for Kind {
    fn from(file_type: walkdir::FileType) -> Kind {
        if file_type.is_file() {
            Kind::File
        } else if file_type.is_dir() {
            Kind::Dir
        } else if file_type.is_symlink() {
            Kind::Symlink
        } else {
            Kind::Special
        }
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
