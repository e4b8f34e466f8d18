//! The kind of a file system, and how much of it is free.

use std::{io, os::fd::AsFd};

use rustix::fs::fstatvfs;

use super::side;

/// The kinds that behave alike when a file is deleted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(linux_side), allow(dead_code, reason = "POSIX tells no kind"))]
pub enum FileSystem {
    /// A file's blocks are its own, and are free as soon as it has gone.
    Plain,
    Btrfs,
    Xfs,
    Overlay,
    /// ZFS, the network, FUSE and all the rest.
    Other,
}

impl FileSystem {
    pub fn of(file: impl AsFd) -> io::Result<FileSystem> {
        side::file_system_of(file)
    }

    /// Whether two files can have blocks in common.
    pub fn may_share(self) -> bool {
        self != FileSystem::Plain
    }
}

/// The same for all of one file system. A subvolume of btrfs changes only the upper half of the id.
pub fn volume_id(file: impl AsFd) -> io::Result<u32> {
    Ok(fstatvfs(file)?.f_fsid as u32)
}

/// The bytes that are not in use, those reserved for root included. `None` if the file system
/// counts no blocks.
pub fn free_space(file: impl AsFd) -> Option<u64> {
    let figures = fstatvfs(file).ok().filter(|figures| figures.f_blocks > 0)?;
    Some(figures.f_bfree.saturating_mul(figures.f_frsize))
}
