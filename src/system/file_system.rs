//! The kind of a file system, and how much of it is free.

use std::{io, os::fd::AsFd, path::Path};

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

/// An id that all files of one file system share. A subvolume of btrfs changes only the upper half
/// of the kernel's.
pub fn volume_id(file: impl AsFd) -> io::Result<u32> {
    Ok(fstatvfs(file)?.f_fsid as u32)
}

/// The bytes that are not in use, those reserved for root included. `None` if the file system
/// counts no blocks.
pub fn free_space(file: impl AsFd) -> Option<u64> {
    let figures = fstatvfs(file).ok().filter(|figures| figures.f_blocks > 0)?;
    Some(figures.f_bfree.saturating_mul(figures.f_frsize))
}

/// What `df` says of a file system, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Usage {
    pub used: u64,
    /// For ordinary users.
    pub free: u64,
    /// Free for root alone.
    pub reserved: u64,
    /// No further file can be made, however many blocks are free.
    pub is_out_of_inodes: bool,
}

impl Usage {
    /// `None` if the file system counts no blocks.
    pub fn of(path: &Path) -> Option<Usage> {
        let figures = rustix::fs::statvfs(path).ok()?;
        if figures.f_blocks == 0 {
            return None;
        }
        let bytes = |blocks: u64| blocks.saturating_mul(figures.f_frsize);
        Some(Usage {
            used: bytes(figures.f_blocks.saturating_sub(figures.f_bfree)),
            free: bytes(figures.f_bavail),
            reserved: bytes(figures.f_bfree.saturating_sub(figures.f_bavail)),
            // A file system that makes inodes as it needs them, such as btrfs, counts none.
            is_out_of_inodes: figures.f_files > 0 && figures.f_ffree == 0,
        })
    }
}
