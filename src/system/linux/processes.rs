//! The running programs and their files, from `/proc`.

use std::{fs, io, os::unix::fs::MetadataExt, path::Path};

use rustix::{
    fs::{AtFlags, CWD, FileType, StatxFlags, makedev, statx},
    io::Errno,
};

use super::loop_devices;
use crate::{system::Program, text::as_path, threads::Stop, tree::Inode};

/// The inode of the first PID namespace, from linux/proc_ns.h. Any other shows only some of the
/// processes.
const FIRST_PID_NAMESPACE: u64 = 0xEFFF_FFFC;

/// Visits each process with its directory in `/proc`. Tells whether there may be more that could
/// not be looked at: those of other users, or outside the container.
pub fn visit_processes(
    stop: &Stop,
    mut visit: impl FnMut(&Program, &Path) -> io::Result<()>,
) -> bool {
    let namespace = fs::metadata("/proc/self/ns/pid").map(|found| found.ino());
    let mut is_partial = namespace.ok() != Some(FIRST_PID_NAMESPACE);
    // A mount with `hidepid` hides the processes of other users, and process 1 is among those.
    is_partial |= !Path::new("/proc/1").exists();
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    for entry in entries.take_while(|_| !stop.is_requested()) {
        let Some(pid) = entry.file_name().to_str().and_then(|pid| pid.parse().ok()) else {
            continue;
        };
        let dir = entry.path();
        let visited = fs::read(dir.join("comm")).and_then(|name| {
            let name = name.trim_ascii_end().to_vec();
            visit(
                &Program {
                    name,
                    pid: Some(pid),
                },
                &dir,
            )
        });
        is_partial |= visited.is_err_and(|error| error.kind() == io::ErrorKind::PermissionDenied);
    }
    is_partial
}

/// Visits each file that is open or mapped, with its holder. Tells whether there may be processes
/// that could not be looked at.
pub fn visit_open_files(stop: &Stop, mut visit: impl FnMut(&Program, Inode)) -> bool {
    let is_partial = visit_processes(stop, |program, process| {
        let mut inodes = mapped_files(process)?;
        // Our own descriptors do not count, since we close them in time.
        let is_this_process = program.pid == Some(std::process::id());
        if !is_this_process {
            for descriptor in fs::read_dir(process.join("fd"))?.flatten() {
                inodes.extend(regular_file(&descriptor.path()));
            }
        }
        for inode in inodes {
            visit(program, inode);
        }
        Ok(())
    });
    for device in loop_devices() {
        if let Some(inode) = regular_file(as_path(&device.image)) {
            visit(&device.holder, inode);
        }
    }
    is_partial
}

/// The program itself, its libraries, and files that it mapped and closed.
fn mapped_files(process: &Path) -> io::Result<Vec<Inode>> {
    let maps = fs::read(process.join("maps"))?;
    let mut files: Vec<_> = maps
        .split(|&byte| byte == b'\n')
        .filter_map(parse_mapping)
        .collect();
    files.dedup();
    // On btrfs and overlays the device in `maps` is not the one that `stat` gives, so the path is
    // looked up. The path starts at the root of the process if that is in a container.
    let roots = [process.join("root"), "/".into()];
    let look_up = |(number, path): (u64, &Path)| {
        let mut found = roots
            .iter()
            .filter_map(|root| regular_file(&root.join(path)));
        found.find(|inode| inode.ino == number)
    };
    Ok(files.into_iter().filter_map(look_up).collect())
}

/// The inode number, and the path without its first slash. A line of `maps` has the fields
/// `addresses permissions offset device inode path`.
fn parse_mapping(line: &[u8]) -> Option<(u64, &Path)> {
    let slash = memchr::memchr(b'/', line)?;
    let number = str::from_utf8(&line[..slash]).ok()?.split(' ').nth(4)?;
    Some((number.parse().ok()?, as_path(&line[slash + 1..])))
}

/// The inode at a path, if it is a regular file. The kernel's cached status is used, so that a
/// server that does not answer cannot block the call. Without `statx`, a plain `stat` has to do.
fn regular_file(path: &Path) -> Option<Inode> {
    let wanted = StatxFlags::TYPE | StatxFlags::INO;
    let (mode, dev, ino) = match statx(CWD, path, AtFlags::STATX_DONT_SYNC, wanted) {
        Ok(found) => {
            let dev = makedev(found.stx_dev_major, found.stx_dev_minor);
            (found.stx_mode.into(), dev, found.stx_ino)
        }
        Err(Errno::NOSYS) => {
            let found = fs::metadata(path).ok()?;
            (found.mode(), found.dev(), found.ino())
        }
        Err(_) => return None,
    };
    let is_file = FileType::from_raw_mode(mode).is_file();
    is_file.then_some(Inode { dev, ino })
}

/// Linux gives each thread a priority of its own.
pub fn lower_priority_of_thread() {
    const NICER: i32 = 15;
    _ = rustix::process::nice(NICER);
}
