//! The running programs, from `/proc`.

use std::{fs, io, os::unix::fs::MetadataExt, path::Path, time::Duration};

use rustix::time::{ClockId, clock_gettime};

use crate::stop::Stop;

/// The inode of the first PID namespace, from linux/proc_ns.h. Any other shows only some of the
/// processes.
const FIRST_PID_NAMESPACE: u64 = 0xEFFF_FFFC;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Program {
    pub name: Vec<u8>,
    /// `None` for a loop device, which holds its image open as a program would.
    pub pid: Option<u32>,
}

/// Visits each process with its directory in `/proc`. Tells whether there may be more that could
/// not be looked at: those of other users, or outside the container.
pub fn visit_processes(
    stop: &Stop,
    mut visit: impl FnMut(&Program, &Path) -> io::Result<()>,
) -> bool {
    let namespace = fs::metadata("/proc/self/ns/pid").map(|found| found.ino());
    let mut is_partial = namespace.ok() != Some(FIRST_PID_NAMESPACE);
    // A mount with `hidepid` leaves out the processes of others, and so the first one.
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

/// What this process has used so far, on all its threads.
pub fn cpu_time() -> Duration {
    clock_gettime(ClockId::ProcessCPUTime)
        .try_into()
        .unwrap_or_default()
}
