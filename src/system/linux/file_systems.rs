//! Calls on whole file systems.

use std::{io, os::fd::AsFd};

use rustix::fs::{fstatfs, syncfs};
use walkdir::cursor::Dir;

use crate::system::FileSystem;

pub fn file_system_of(file: impl AsFd) -> io::Result<FileSystem> {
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

/// Whether the directory is on a file system that the kernel makes up, and that takes no space.
pub fn is_kernel_fs(dir: &Dir) -> bool {
    // From statfs(2) and linux/magic.h.
    const MAGICS: [u32; 16] = [
        0x4249_4e4d, // binfmt_misc
        0xcafe_4a11, // bpf
        0x0027_e0eb, // cgroup
        0x6367_7270, // cgroup2
        0x6265_6570, // configfs
        0x6462_6720, // debugfs
        0x0000_1cd1, // devpts
        0xde5e_81e4, // efivarfs
        0x6573_5543, // fusectl
        0x1980_0202, // mqueue
        0x0000_9fa0, // proc
        0x6165_676c, // pstore
        0x7363_6673, // securityfs
        0xf97c_ff8c, // selinuxfs
        0x6265_6572, // sysfs
        0x7472_6163, // tracefs
    ];
    fstatfs(dir).is_ok_and(|fs| MAGICS.contains(&(fs.f_type as u32)))
}

/// Has the file system write what it has put off. Until then btrfs counts neither new data nor
/// freed space.
pub fn sync(file: impl AsFd) {
    _ = syncfs(file);
}
