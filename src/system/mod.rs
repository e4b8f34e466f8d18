//! What the kernel knows beyond a directory's listing, and all that differs between systems.
//!
//! `linux` and `posix` offer the same names, and `build.rs` chooses one of them as the `side`. What
//! macOS needs on top of POSIX is in `macos`.

mod extents;
mod file_system;
mod limits;
#[cfg(linux_side)]
mod linux;
pub mod macos;
mod metadata;
mod mounts;
mod open;
mod open_files;
mod overlay;
#[cfg(not(linux_side))]
mod posix;
mod terminal;
mod unlock;
mod users;

#[cfg(linux_side)]
use linux as side;
#[cfg(not(linux_side))]
use posix as side;

pub use extents::{Extent, Stored};
pub use file_system::{FileSystem, Usage, free_space, volume_id};
pub use limits::{cores, cpu_time, descriptor_limit};
pub use metadata::{Metadata, retry};
pub use mounts::{Mount, Mounts, has_mounts_below};
pub use open::{open_dir_of_any_length, open_file, open_following, open_subdir};
pub use open_files::{LoopDevice, OpenFiles, Program};
pub use overlay::{Layer, Overlay};
pub use side::{
    KEEP_ATIME, Subvolume, compressed_size, dedupe, detached_copy, extents, is_kernel_fs,
    is_mount_root, is_open_elsewhere, is_pinned, loop_devices, lower_priority_of_thread, point_at,
    prefetch, rename_no_replace, reserve, stop_read_ahead, sync, visit_processes,
};
pub use terminal::{wait_for_hang_up, wait_for_input};
pub use unlock::{Unlocked, can_unlock};
pub use users::{user_id, user_name};

/// If not, what needs Linux is not offered, and says so when it is asked for.
pub const IS_LINUX: bool = cfg!(linux_side);
/// The unit, in bytes, in which the kernel counts the blocks of a file or a device.
pub const SECTOR: u64 = 512;
/// No system call takes a longer path.
pub const LONGEST_PATH: usize = 4095;
/// The directories in which all users keep temporary files.
pub const TEMPORARY_DIRS: &[&str] = &["/tmp", "/var/tmp", "/dev/shm"];
