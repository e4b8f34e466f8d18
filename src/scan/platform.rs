//! The calls that differ between systems.

use rustix::process::{Resource, getrlimit};
use walkdir::cursor::Dir;

pub fn descriptor_limit() -> usize {
    getrlimit(Resource::Nofile)
        .current
        .and_then(|limit| limit.try_into().ok())
        .unwrap_or(usize::MAX)
}

/// Whether the directory is on a file system that the kernel makes up, and that takes no space.
#[cfg(target_os = "linux")]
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
    rustix::fs::fstatfs(dir).is_ok_and(|fs| MAGICS.contains(&(fs.f_type as u32)))
}

#[cfg(not(target_os = "linux"))]
pub fn is_kernel_fs(_: &Dir) -> bool {
    false
}

/// Only Linux gives each thread a priority of its own.
pub fn lower_priority_of_thread() {
    const NICER: i32 = 15;
    if cfg!(target_os = "linux") {
        _ = rustix::process::nice(NICER);
    }
}
