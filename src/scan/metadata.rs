//! What the system says of an entry, in the tree's terms.

use std::io;

use rustix::io::Errno;
use walkdir::{FileType, Metadata, os::unix::MetadataExt};

use crate::tree::{Head, Inode, Kind, Note, Stat};

pub fn note(error: &io::Error) -> Note {
    // ENOTDIR is a directory that has been replaced by something else.
    let vanished = error.kind() == io::ErrorKind::NotFound || Errno::from_io_error(error) == Some(Errno::NOTDIR);
    if vanished { Note::Vanished } else { Note::from_error(error) }
}

pub fn head(metadata: &Metadata) -> Head {
    Head { inode: inode(metadata), stat: stat(metadata) }
}

pub fn inode(metadata: &Metadata) -> Inode {
    Inode { dev: metadata.dev(), ino: metadata.ino() }
}

pub fn stat(metadata: &Metadata) -> Stat {
    Stat { disk: metadata.blocks().saturating_mul(512), length: metadata.len(), mtime: metadata.mtime() }
}

pub fn kind(file_type: FileType) -> Kind {
    match file_type {
        _ if file_type.is_file() => Kind::File,
        _ if file_type.is_dir() => Kind::Dir,
        _ if file_type.is_symlink() => Kind::Symlink,
        _ => Kind::Special,
    }
}
