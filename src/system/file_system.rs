//! The kind of a file system, and how much of it is free.

use std::{io, os::fd::AsFd};

use rustix::fs::{fstatfs, fstatvfs};

/// The kinds that behave alike when a file is deleted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
        // From statfs(2) and linux/magic.h.
        Ok(match fstatfs(file)?.f_type as u32 {
            0x0000_ef53 => FileSystem::Plain, // ext2, ext3 and ext4
            0x0102_1994 => FileSystem::Plain, // tmpfs
            0xf2f5_2010 => FileSystem::Plain, // f2fs
            0x0000_4d44 => FileSystem::Plain, // FAT
            0x2011_bab0 => FileSystem::Plain, // exFAT
            0x9123_683e => FileSystem::Btrfs,
            0x5846_5342 => FileSystem::Xfs,
            0x794c_7630 => FileSystem::Overlay,
            _ => FileSystem::Other,
        })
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

/// Has the file system write what it has put off. Until then btrfs counts neither new data nor
/// freed space.
pub fn sync(file: impl AsFd) {
    #[cfg(target_os = "linux")]
    let _ = rustix::fs::syncfs(file);
    #[cfg(not(target_os = "linux"))]
    let _ = rustix::fs::fsync(file);
}
