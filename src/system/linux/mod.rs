//! The Linux side.

mod btrfs;
mod file_systems;
mod files;
mod ioctl;
mod lease;
mod loop_devices;
mod mounts;
mod processes;

pub use btrfs::{Subvolume, compressed_size};
pub use file_systems::{file_system_of, is_kernel_fs, sync};
pub use files::{
    KEEP_ATIME, PASS_THROUGH, drop_cached_metadata, extents, is_pinned, point_at, prefetch,
    rename_no_replace, reserve, set_mode_of_pointed, stop_read_ahead,
};
pub use ioctl::dedupe;
pub use lease::is_open_elsewhere;
pub use loop_devices::loop_devices;
pub use mounts::{detached_copy, is_mount_root, list_mounts, mount_id};
pub use processes::{lower_priority_of_thread, visit_open_files, visit_processes};
