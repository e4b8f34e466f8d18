//! What `df` says of a file system.

use std::path::Path;

use walkdir::{cursor::Dir, os::unix::MetadataExt};

use crate::system::is_mount_root;

/// In bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Usage {
    pub used: u64,
    /// For ordinary users.
    pub free: u64,
    /// Free for root alone.
    pub reserved: u64,
}

impl Usage {
    /// `None` unless the one PATH is a mount point.
    pub fn of(paths: &[impl AsRef<Path>]) -> Option<Usage> {
        let [path] = paths else { return None };
        let dir = Dir::open(path).ok()?;
        let (own, parent) = (dir.self_metadata().ok()?, dir.symlink_metadata("..").ok()?);
        let is_mount_point =
            own.dev() != parent.dev() || own.ino() == parent.ino() || is_mount_root(&dir);
        let fs = rustix::fs::fstatvfs(&dir)
            .ok()
            .filter(|fs| is_mount_point && fs.f_blocks > 0)?;
        let bytes = |blocks: u64| blocks.saturating_mul(fs.f_frsize);
        Some(Usage {
            used: bytes(fs.f_blocks.saturating_sub(fs.f_bfree)),
            free: bytes(fs.f_bavail),
            reserved: bytes(fs.f_bfree.saturating_sub(fs.f_bavail)),
        })
    }
}
