//! Opens an entry of a directory, and never follows a symlink.

use std::{io, os::fd::OwnedFd};

use rustix::fs::{Mode, OFlags, openat};
use walkdir::cursor::Dir;

pub fn open_subdir(parent: &Dir, name: &[u8]) -> io::Result<Dir> {
    Ok(open(parent, name, OFlags::DIRECTORY)?.into())
}

/// For reading. A pipe that took the file's place holds nothing up.
pub fn open_file(parent: &Dir, name: &[u8]) -> io::Result<OwnedFd> {
    open(parent, name, OFlags::NONBLOCK | OFlags::NOCTTY)
}

/// Refers to an entry of any kind without opening it, which needs no permission on it.
#[cfg(target_os = "linux")]
pub fn point_at(parent: &Dir, name: &[u8]) -> io::Result<OwnedFd> {
    open(parent, name, OFlags::PATH)
}

#[cfg(not(target_os = "linux"))]
pub fn point_at(_: &Dir, _: &[u8]) -> io::Result<OwnedFd> {
    Err(io::ErrorKind::Unsupported.into())
}

fn open(parent: &Dir, name: &[u8], flags: OFlags) -> io::Result<OwnedFd> {
    let flags = flags | OFlags::NOFOLLOW | OFlags::CLOEXEC;
    Ok(openat(parent, name, flags, Mode::empty())?)
}
