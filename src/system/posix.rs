//! The plain POSIX side, for macOS and FreeBSD. Where POSIX has no call, it gives the answer that
//! promises least. The Linux side says what each name is for.

use std::{
    io,
    os::fd::{AsFd, BorrowedFd, OwnedFd},
    path::Path,
};

use rustix::{
    fs::{Mode, OFlags, fstatvfs, fsync},
    io::Errno,
};
use walkdir::cursor::Dir;

use super::{
    Extent, FileSystem, LoopDevice, Metadata, Mount, Program, Stored,
    mounts::is_cut_off_from_parent, open_subdir,
};
use crate::{
    threads::Stop,
    tree::{Inode, Precedence},
};

pub const PASS_THROUGH: OFlags = OFlags::RDONLY;
pub const KEEP_ATIME: OFlags = OFlags::empty();

fn needs_linux<T>() -> io::Result<T> {
    Err(io::Error::new(io::ErrorKind::Unsupported, "it needs Linux"))
}

// File systems and mounts.

/// APFS and ZFS share blocks without telling, so none is taken for a plain one.
pub fn file_system_of(_file: impl AsFd) -> io::Result<FileSystem> {
    Ok(FileSystem::Other)
}

/// devfs, fdescfs and procfs have no room, and claim a few blocks at most.
pub fn is_kernel_fs(dir: &Dir) -> bool {
    const LARGEST: u64 = 1 << 20;
    fstatvfs(dir).is_ok_and(|figures| {
        figures.f_bavail == 0 && figures.f_blocks.saturating_mul(figures.f_frsize) <= LARGEST
    })
}

pub fn sync(file: impl AsFd) {
    _ = fsync(file);
}

/// The system and data volumes of macOS have one device number, but not one id.
pub fn is_mount_root(dir: &Dir) -> bool {
    let identity = |dir: &Dir| {
        Some((
            Metadata::of(dir).ok()?.inode.dev,
            fstatvfs(dir).ok()?.f_fsid,
        ))
    };
    let parent = open_subdir(dir, b"..").ok();
    let both = identity(dir).zip(parent.as_ref().and_then(identity));
    both.is_some_and(|(own, parents)| own != parents) || is_cut_off_from_parent(dir)
}

pub fn list_mounts() -> Vec<Mount> {
    Vec::new()
}

pub fn mount_id(_dir: &Path) -> Option<u64> {
    None
}

pub fn detached_copy(_point: &Path) -> io::Result<OwnedFd> {
    needs_linux()
}

/// Nothing asks for one, since no file system is known as btrfs.
pub struct Subvolume {
    pub precedence: Precedence,
}

impl Subvolume {
    pub fn of(_file: BorrowedFd) -> Subvolume {
        Subvolume {
            precedence: Precedence::Live,
        }
    }

    pub fn is_readable(&self) -> bool {
        false
    }

    pub fn stored(&self, _handle: BorrowedFd, _ino: u64) -> io::Result<Vec<Stored>> {
        needs_linux()
    }
}

// Files.

pub fn point_at(_parent: &Dir, _name: &[u8]) -> io::Result<OwnedFd> {
    needs_linux()
}

pub fn set_mode_of_pointed(_entry: &Dir, _mode: Mode) -> io::Result<()> {
    needs_linux()
}

pub fn drop_cached_metadata(_file: &Dir) {}

pub fn is_pinned(_dir: &Dir, _name: &[u8]) -> bool {
    false
}

pub fn rename_no_replace(_from: &Dir, _name: &[u8], _to: &Dir, _new: &[u8]) -> Result<(), Errno> {
    Err(Errno::NOSYS)
}

pub fn reserve(_file: impl AsFd, _length: u64) -> Result<(), Errno> {
    Err(Errno::NOSYS)
}

pub fn stop_read_ahead(_file: impl AsFd) {}

pub fn prefetch(_file: impl AsFd, _start: u64, _length: u64) {}

pub fn extents(_file: impl AsFd) -> io::Result<Vec<Extent>> {
    needs_linux()
}

pub fn compressed_size(_file: BorrowedFd, _extents: &[Extent]) -> Option<u64> {
    None
}

pub fn dedupe(
    _source: impl AsFd,
    _target: impl AsFd,
    _offset: u64,
    _length: u64,
) -> io::Result<io::Result<Option<u64>>> {
    needs_linux()
}

// Programs. None is seen, so any may have a file open.

pub fn visit_processes(
    _stop: &Stop,
    _visit: impl FnMut(&Program, &Path) -> io::Result<()>,
) -> bool {
    true
}

pub fn visit_open_files(_stop: &Stop, _visit: impl FnMut(&Program, Inode)) -> bool {
    true
}

pub fn is_open_elsewhere(_file: OwnedFd) -> io::Result<bool> {
    needs_linux()
}

pub fn loop_devices() -> Vec<LoopDevice> {
    Vec::new()
}

/// `nice` would hold for the whole process.
pub fn lower_priority_of_thread() {}
