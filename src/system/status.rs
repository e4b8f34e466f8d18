//! All that the system says of an entry. A scan keeps less, and asks in a cheaper way.

use std::{
    io,
    os::unix::ffi::OsStrExt,
    path::Path,
    time::{SystemTime, UNIX_EPOCH},
};

use walkdir::{cursor::Dir, os::unix::MetadataExt};

use super::side;
use crate::{
    text::as_path,
    tree::{Inode, Kind, Leaf, Stat},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Status {
    pub kind: Kind,
    pub inode: Inode,
    pub links: u64,
    pub owner: u32,
    /// The permission bits.
    pub mode: u32,
    pub disk: u64,
    pub length: u64,
    /// When the contents last changed, in seconds and nanoseconds. A program can set this time.
    pub modified: (i64, i64),
    /// When the inode last changed, which no program can set.
    pub changed: (i64, i64),
    /// Not every file system records it.
    pub born: Option<SystemTime>,
}

impl Status {
    pub fn of(dir: &Dir) -> io::Result<Status> {
        Ok(dir.self_metadata()?.into())
    }

    /// Past the cache of FUSE and the network, where the system has a way.
    pub fn uncached(file: &Dir) -> io::Result<Status> {
        side::drop_cached_status(file);
        Status::of(file)
    }

    /// Of a symlink itself, not of its target.
    pub fn at(dir: &Dir, name: &[u8]) -> io::Result<Status> {
        Ok(dir.symlink_metadata(as_path(name))?.into())
    }

    pub fn of_path(path: &Path) -> io::Result<Status> {
        let name = path.file_name().ok_or(io::ErrorKind::InvalidInput)?;
        // A path of one name has an empty parent.
        let parent = Path::new(".").join(path.parent().unwrap_or(path));
        Status::at(&Dir::open(parent)?, name.as_bytes())
    }

    /// The figures that a filter looks at, in the form in which a scan stores them.
    pub fn as_leaf(&self) -> Leaf {
        let stat = Stat {
            disk: self.disk,
            length: self.length,
            mtime: Some(self.modified.0),
            owner: Some(self.owner),
        };
        Leaf {
            kind: self.kind,
            is_executable: self.kind.is_executable_with(self.mode),
            stat,
            ..Leaf::default()
        }
    }

    /// Whether a file still has the contents that it had at an earlier look.
    pub fn is_unchanged_since(&self, earlier: &Status) -> bool {
        // Deleting or trashing another link changes the inode, but not the contents.
        let has_other_links = earlier.links > 1;
        self.inode == earlier.inode
            && self.born == earlier.born
            && self.length == earlier.length
            && self.modified == earlier.modified
            && (self.changed == earlier.changed || has_other_links)
    }
}

impl From<walkdir::Metadata> for Status {
    fn from(found: walkdir::Metadata) -> Status {
        Status {
            kind: found.file_type().into(),
            inode: Inode {
                dev: found.dev(),
                ino: found.ino(),
            },
            links: found.nlink(),
            owner: found.uid(),
            mode: found.mode() & 0o7777,
            disk: found.blocks().saturating_mul(512),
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
