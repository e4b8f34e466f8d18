//! What `df` says of a file system.

use std::path::Path;

/// In bytes.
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
