//! Goes through a subtree with one open directory at a time, and so to any depth.

use std::{io, os::unix::ffi::OsStrExt, sync::Arc};

use walkdir::{
    cursor::{Dir, ReadDirBuffer},
    os::unix::DirEntryExt,
};

use crate::{
    system::{FileSystem, Metadata, is_mount_root, open_subdir},
    tree::{Inode, push_name},
};

/// The inode number of the top of every subvolume of btrfs.
const SUBVOLUME_INODE: u64 = 256;

pub struct Listed {
    pub name: Vec<u8>,
    /// It may have changed since, so it only tells how much work to expect.
    pub is_dir: bool,
    inode: u64,
}

/// `Notes` is what the caller keeps for each directory that the walk is in.
pub struct Walk<Notes> {
    dir: Arc<Dir>,
    /// The path of `dir`.
    path: Vec<u8>,
    /// The entries of that directory that are still to come, from last to first.
    remaining: Vec<Listed>,
    above: Vec<Level<Notes>>,
}

/// A directory above the current one, and the step down from it.
struct Level<Notes> {
    /// To be sure of the way back up.
    inode: Inode,
    path_length: usize,
    remaining: Vec<Listed>,
    entered: Vec<u8>,
    notes: Notes,
}

pub enum Visit<Notes> {
    Entry(Vec<u8>),
    /// All of the directory with this name has been visited, and the walk is back above it.
    Exit(Vec<u8>, Notes),
}

/// A directory with its entries.
pub struct Opened {
    pub dir: Dir,
    entries: Vec<Listed>,
    parent: Inode,
}

impl<Notes> Walk<Notes> {
    /// Starts at one entry of a directory. Paths are those from that directory.
    pub fn new(dir: Arc<Dir>, name: &[u8]) -> Walk<Notes> {
        let first = Listed {
            name: name.to_vec(),
            is_dir: false,
            inode: 0,
        };
        Walk {
            dir,
            path: Vec::new(),
            remaining: vec![first],
            above: Vec::new(),
        }
    }

    /// The directory that holds what was last visited.
    pub fn dir(&self) -> &Arc<Dir> {
        &self.dir
    }

    pub fn path_of(&self, name: &[u8]) -> Vec<u8> {
        let mut path = self.path.clone();
        push_name(&mut path, name);
        path
    }

    /// `None` in the directory that the walk started in.
    pub fn notes(&mut self) -> Option<&mut Notes> {
        self.above.last_mut().map(|level| &mut level.notes)
    }

    /// After an error the walk cannot go on, since it has lost the way back up.
    pub fn next(&mut self) -> io::Result<Option<Visit<Notes>>> {
        if let Some(entry) = self.remaining.pop() {
            return Ok(Some(Visit::Entry(entry.name)));
        }
        let Some(level) = self.above.pop() else {
            return Ok(None);
        };
        let dir = open_subdir(&self.dir, b"..")?;
        if Metadata::of(&dir)?.inode != level.inode {
            return Err(io::Error::other("it was moved meanwhile"));
        }
        self.dir = Arc::new(dir);
        self.path.truncate(level.path_length);
        self.remaining = level.remaining;
        Ok(Some(Visit::Exit(level.entered, level.notes)))
    }

    /// Reads a directory in the current one, unless it is a mount point.
    pub fn open(&self, name: &[u8]) -> io::Result<Opened> {
        let dir = open_subdir(&self.dir, name)?;
        let parent = Metadata::of(&self.dir)?.inode;
        if is_mount_point(&dir, parent)? {
            return Err(mount_point());
        }
        Ok(Opened {
            entries: list(&dir)?,
            dir,
            parent,
        })
    }

    pub fn enter(&mut self, name: Vec<u8>, opened: Opened, notes: Notes) {
        let path_length = self.path.len();
        push_name(&mut self.path, &name);
        self.dir = Arc::new(opened.dir);
        self.above.push(Level {
            inode: opened.parent,
            path_length,
            remaining: std::mem::replace(&mut self.remaining, opened.entries),
            entered: name,
            notes,
        });
    }

    /// The entries of the current directory that are still to come.
    pub fn remaining(&self) -> &[Listed] {
        &self.remaining
    }

    /// Gives the later half of the remaining entries to a walk of their own.
    pub fn split(&mut self) -> Walk<Notes> {
        // They are stored from last to first, so the tail is the earlier half.
        let earlier = self.remaining.split_off(self.remaining.len() / 2);
        Walk {
            dir: self.dir.clone(),
            path: self.path.clone(),
            remaining: std::mem::replace(&mut self.remaining, earlier),
            above: Vec::new(),
        }
    }

    /// Passes over the rest of the current directory.
    pub fn skip_rest(&mut self) {
        self.remaining.clear();
    }
}

/// Lists a directory from the highest inode number to the lowest. The walk pops from the end, and a
/// file system is quickest when asked in the order of its tables.
fn list(dir: &Dir) -> io::Result<Vec<Listed>> {
    let mut entries = Vec::new();
    let mut reader = dir.try_clone()?.read_dir(ReadDirBuffer::default())?;
    while let Some(entry) = reader.next() {
        let entry = match entry {
            Err(error) if error.kind() == io::ErrorKind::NotFound => continue,
            entry => entry?,
        };
        entries.push(Listed {
            name: entry.file_name().as_bytes().to_vec(),
            is_dir: entry.file_type().is_dir(),
            inode: entry.ino(),
        });
    }
    entries.sort_unstable_by_key(|entry| std::cmp::Reverse(entry.inode));
    Ok(entries)
}

/// A subvolume of btrfs has a device of its own too, but is no mount point.
pub fn is_mount_point(dir: &Dir, parent: Inode) -> io::Result<bool> {
    let inode = Metadata::of(dir)?.inode;
    let is_subvolume = || {
        inode.ino == SUBVOLUME_INODE
            && FileSystem::of(dir).is_ok_and(|kind| kind == FileSystem::Btrfs)
    };
    let is_on_other_device = inode.dev != parent.dev;
    Ok(is_mount_root(dir) || is_on_other_device && !is_subvolume())
}

pub fn mount_point() -> io::Error {
    io::Error::other("it is a mount point")
}
