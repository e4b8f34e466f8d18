//! What the kernel knows beyond a directory's listing.

mod extents;
mod file_system;
mod lease;
mod mounts;
mod open;
mod open_files;
mod overlay;
mod status;
mod unlock;

pub use extents::{Extent, extents};
pub use file_system::{FileSystem, free_space, sync};
pub use lease::is_open_elsewhere;
pub use mounts::{Mount, Mounts, has_mounts_below, is_mount_root};
pub use open::{open_file, open_subdir, point_at};
pub use open_files::{OpenFiles, Program};
pub use overlay::{Layer, Overlay};
pub use status::Status;
pub use unlock::{Unlocked, can_unlock};
