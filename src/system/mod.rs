//! What the kernel knows beyond a directory's listing.

mod extents;
mod file_system;
mod mounts;
mod open_files;
mod status;

pub use extents::{Extent, extents};
pub use file_system::{FileSystem, free_space, sync};
pub use mounts::{Mount, Mounts, has_mounts_below, is_mount_root};
pub use open_files::{OpenFiles, Program};
pub use status::Status;
