//! Calls on single files.

use std::{
    io,
    num::NonZero,
    os::fd::{AsFd, AsRawFd, OwnedFd},
};

use fiemap::{Fiemap, FiemapExtent, FiemapExtentFlags};
use rustix::{
    fs::{
        Advice, AtFlags, FallocateFlags, Mode, OFlags, RenameFlags, StatxAttributes, StatxFlags,
        chmod, fadvise, fallocate, openat, renameat_with, statx,
    },
    io::Errno,
};
use walkdir::cursor::Dir;

use crate::system::Extent;

/// Passing through a directory needs no right to list it.
pub const PASS_THROUGH: OFlags = OFlags::PATH;
pub const KEEP_ATIME: OFlags = OFlags::NOATIME;

/// Refers to an entry of any kind without opening it, which needs no permission on it.
pub fn point_at(parent: &Dir, name: &[u8]) -> io::Result<OwnedFd> {
    let flags = OFlags::PATH | OFlags::NOFOLLOW | OFlags::CLOEXEC;
    Ok(openat(parent, name, flags, Mode::empty())?)
}

/// A descriptor from [`point_at`] takes no `fchmod`.
pub fn set_mode_of_pointed(entry: &Dir, mode: Mode) -> io::Result<()> {
    Ok(chmod(format!("/proc/self/fd/{}", entry.as_raw_fd()), mode)?)
}

/// FUSE and the network answer from a cache for a while, unless they are told to ask again.
pub fn drop_cached_metadata(file: &Dir) {
    let flags = AtFlags::EMPTY_PATH | AtFlags::STATX_FORCE_SYNC;
    _ = statx(file, "", flags, StatxFlags::BASIC_STATS);
}

/// Whether `chattr +i` or `+a` keeps even root from removing an entry, or those in it. An empty
/// name stands for the directory itself.
pub fn is_pinned(dir: &Dir, name: &[u8]) -> bool {
    let flags = AtFlags::EMPTY_PATH | AtFlags::SYMLINK_NOFOLLOW | AtFlags::STATX_DONT_SYNC;
    let pins = StatxAttributes::IMMUTABLE | StatxAttributes::APPEND;
    statx(dir, name, flags, StatxFlags::empty())
        .is_ok_and(|stat| stat.stx_attributes.intersects(pins))
}

pub fn rename_no_replace(from: &Dir, name: &[u8], to: &Dir, new_name: &[u8]) -> Result<(), Errno> {
    renameat_with(from, name, to, new_name, RenameFlags::NOREPLACE)
}

/// Takes the space for so many bytes, and leaves the file's length as it is.
pub fn reserve(file: impl AsFd, length: u64) -> Result<(), Errno> {
    fallocate(file, FallocateFlags::KEEP_SIZE, 0, length)
}

pub fn stop_read_ahead(file: impl AsFd) {
    _ = fadvise(file, 0, None, Advice::Random);
}

/// Starts to fetch bytes that will soon be read.
pub fn prefetch(file: impl AsFd, start: u64, length: u64) {
    _ = fadvise(file, start, NonZero::new(length), Advice::WillNeed);
}

/// In the order of the file.
pub fn extents(file: impl AsFd) -> io::Result<Vec<Extent>> {
    let packed = FiemapExtentFlags::ENCODED | FiemapExtentFlags::DATA_INLINE;
    let convert = |found: FiemapExtent| Extent {
        offset: found.fe_logical,
        address: found.fe_physical,
        length: found.fe_length,
        is_shared: found.fe_flags.contains(FiemapExtentFlags::SHARED),
        is_packed: found.fe_flags.intersects(packed),
    };
    Fiemap::new(file).map(|found| found.map(convert)).collect()
}
