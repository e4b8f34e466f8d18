//! Opens files and directories. An entry that is a symlink is followed only where that is said.

use std::{
    io,
    os::fd::{AsFd, BorrowedFd, OwnedFd},
};

use rustix::{
    fs::{CWD, Mode, OFlags, openat},
    io::{Errno, retry_on_intr},
};
use walkdir::cursor::Dir;

use super::side::PASS_THROUGH;

/// Opens a directory to reach its entries, and not to list them. A path that is too long for one
/// call is walked name by name.
pub fn open_dir_of_any_length(path: &[u8]) -> io::Result<OwnedFd> {
    let flags = PASS_THROUGH | OFlags::DIRECTORY | OFlags::CLOEXEC;
    let open_dir =
        |from: BorrowedFd, path: &[u8]| retry_on_intr(|| openat(from, path, flags, Mode::empty()));
    match open_dir(CWD, path) {
        Err(Errno::NAMETOOLONG) => {}
        opened => return Ok(opened?),
    }
    let start = if path.starts_with(b"/") { b"/" } else { b"." };
    let mut dir = open_dir(CWD, start)?;
    for name in path.split(|&byte| byte == b'/') {
        if !name.is_empty() {
            dir = open_dir(dir.as_fd(), name)?;
        }
    }
    Ok(dir)
}

pub fn open_subdir(parent: &Dir, name: &[u8]) -> io::Result<Dir> {
    Ok(open(parent, name, OFlags::DIRECTORY)?.into())
}

/// Opens a file for reading. The call does not block if a pipe has taken the file's place.
pub fn open_file(parent: &Dir, name: &[u8]) -> io::Result<OwnedFd> {
    open(parent, name, OFlags::NONBLOCK | OFlags::NOCTTY)
}

/// Opens a file for reading as [`open_file`] does, but through a symlink too.
pub fn open_following(dir: impl AsFd, path: &[u8]) -> io::Result<OwnedFd> {
    let flags = OFlags::NONBLOCK | OFlags::NOCTTY | OFlags::CLOEXEC;
    Ok(openat(dir, path, flags, Mode::empty())?)
}

fn open(parent: &Dir, name: &[u8], flags: OFlags) -> io::Result<OwnedFd> {
    let flags = flags | OFlags::NOFOLLOW | OFlags::CLOEXEC;
    Ok(openat(parent, name, flags, Mode::empty())?)
}
