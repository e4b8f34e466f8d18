//! Opens a candidate for reading, whatever has taken its place since the scan.

use std::{
    io,
    os::fd::{AsFd, BorrowedFd, OwnedFd},
};

use rustix::{
    fs::{CWD, Mode, OFlags, openat},
    io::{Errno, retry_on_intr},
};
use walkdir::cursor::Dir;

use super::candidates::{Candidate, Candidates};
use crate::{
    system::{KEEP_ATIME, Metadata, is_kernel_fs, open_dir_of_any_length},
    tree::Kind,
};

/// Why a file is not compared.
#[derive(Debug)]
pub enum LeftOut {
    /// It is gone, or is not the file that it was.
    Changed,
    /// The kernel makes up its content, and reading it may have effects.
    KernelFile,
    Stopped,
    Unreadable(io::Error),
}

impl From<io::Error> for LeftOut {
    fn from(error: io::Error) -> LeftOut {
        match Errno::from_io_error(&error) {
            // ELOOP is a symlink in the file's place, and ENXIO a socket.
            Some(Errno::NOENT | Errno::NOTDIR | Errno::LOOP | Errno::NXIO) => LeftOut::Changed,
            _ => LeftOut::Unreadable(error),
        }
    }
}

impl From<Errno> for LeftOut {
    fn from(errno: Errno) -> LeftOut {
        io::Error::from(errno).into()
    }
}

/// A regular file of the length that the scan found.
pub struct OpenFile {
    /// It is no directory, but walkdir gives the status of a descriptor only in this wrapping.
    handle: Dir,
    /// As it was opened.
    pub metadata: Metadata,
}

impl OpenFile {
    /// Its status now, if it has not changed since it was opened.
    pub fn check_unchanged(&self) -> Result<Metadata, LeftOut> {
        let now = Metadata::of(&self.handle)?;
        if now.is_unchanged_since(&self.metadata) {
            Ok(now)
        } else {
            Err(LeftOut::Changed)
        }
    }
}

impl AsFd for OpenFile {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.handle.as_fd()
    }
}

/// Keeps the last directory open, as the next file is likely to be in it too.
pub struct FileOpener<'a> {
    candidates: &'a Candidates,
    parent: Option<OpenParent<'a>>,
}

struct OpenParent<'a> {
    path: &'a [u8],
    dir: Dir,
    dev: u64,
    is_kernel_fs: bool,
}

impl<'a> FileOpener<'a> {
    pub fn new(candidates: &'a Candidates) -> FileOpener<'a> {
        FileOpener {
            candidates,
            parent: None,
        }
    }

    /// Opens a candidate, if it is still a regular file of the length that the scan found.
    pub fn open(&mut self, file: &Candidate) -> Result<OpenFile, LeftOut> {
        let candidates = self.candidates;
        let name = candidates.name(file);
        let dir = candidates.dir(file);
        let (descriptor, parent_dev) = if dir.is_empty() {
            // The file was itself named as a PATH, and the scan follows a PATH that is a symlink.
            let follows_symlink = true;
            (open_file(CWD, name, follows_symlink)?, None)
        } else {
            let parent = self.enter(dir)?;
            if parent.is_kernel_fs {
                return Err(LeftOut::KernelFile);
            }
            let descriptor = open_file(parent.dir.as_fd(), name, candidates.follows_symlinks)?;
            (descriptor, Some(parent.dev))
        };
        let handle = Dir::from(descriptor);
        let metadata = Metadata::of(&handle)?;
        if metadata.kind != Kind::File || metadata.length != file.length {
            return Err(LeftOut::Changed);
        }
        // The directory has been checked, so only a file on another device needs to be.
        if parent_dev != Some(metadata.inode.dev) && is_kernel_fs(&handle) {
            return Err(LeftOut::KernelFile);
        }
        // Some FUSE file systems give every file the number 0. A file that is met twice there would
        // pass for a copy of itself.
        if metadata.inode.ino == 0 {
            return Err(io::Error::other("its file system gives no inode numbers").into());
        }
        Ok(OpenFile { handle, metadata })
    }

    /// Opens the directory at `path`, unless it is the one that is already open.
    fn enter(&mut self, path: &'a [u8]) -> io::Result<&OpenParent<'a>> {
        let parent = match self.parent.take().filter(|last| last.path == path) {
            Some(last) => last,
            None => {
                let dir = Dir::from(open_dir_of_any_length(path)?);
                OpenParent {
                    path,
                    dev: Metadata::of(&dir)?.inode.dev,
                    is_kernel_fs: is_kernel_fs(&dir),
                    dir,
                }
            }
        };
        Ok(self.parent.insert(parent))
    }
}

fn open_file(dir: BorrowedFd, name: &[u8], follow: bool) -> Result<OwnedFd, Errno> {
    // Without NONBLOCK, a pipe in the file's place would wait for a writer.
    let mut flags = OFlags::RDONLY | OFlags::NONBLOCK | OFlags::NOCTTY;
    flags.set(OFlags::NOFOLLOW, !follow);
    match open(dir, name, flags | KEEP_ATIME) {
        // Only a file's owner may ask to keep its time of access.
        Err(Errno::PERM) => open(dir, name, flags),
        opened => opened,
    }
}

fn open(dir: BorrowedFd, path: &[u8], flags: OFlags) -> Result<OwnedFd, Errno> {
    retry_on_intr(|| openat(dir, path, flags | OFlags::CLOEXEC, Mode::empty()))
}
