//! What the kernel knows beyond a directory's listing.

mod btrfs;
mod extents;
mod file_system;
mod ioctl;
mod lease;
mod loop_devices;
mod mounts;
mod open;
mod open_files;
mod overlay;
mod processes;
mod status;
mod unlock;
mod usage;
mod users;

pub use btrfs::{Stored, Subvolume};
pub use extents::{Extent, extents};
pub use file_system::{FileSystem, free_space, sync, volume_id};
pub use ioctl::dedupe;
pub use lease::is_open_elsewhere;
pub use loop_devices::loop_devices;
pub use mounts::{Mount, Mounts, detached_copy, has_mounts_below, is_mount_root};
pub use open::{open_dir_of_any_length, open_file, open_following, open_subdir, point_at};
pub use open_files::OpenFiles;
pub use overlay::{Layer, Overlay};
pub use processes::{Program, cpu_time, visit_processes};
pub use status::{Status, is_pinned};
pub use unlock::{Unlocked, can_unlock};
pub use usage::Usage;
pub use users::{user_id, user_name};
