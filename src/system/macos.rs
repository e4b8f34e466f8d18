//! What macOS needs on top of the POSIX side.

use rustix::io::Errno;

use crate::tree::Note;

/// Whether a path is that of the data volume, whose directories also show at `/Users` and the like.
pub fn is_data_volume(path: &[u8]) -> bool {
    path.ends_with(b"System/Volumes/Data")
}

/// What an error means on macOS, where its usual words mislead.
pub fn explain(note: Note) -> Option<&'static str> {
    let is = |errno: Errno| cfg!(target_os = "macos") && note == Note::from_error(&errno.into());
    if is(Errno::PERM) {
        Some("the terminal lacks Full Disk Access")
    } else if is(Errno::DEADLK) {
        Some("only in the cloud")
    } else {
        None
    }
}

/// Opening a file or directory that is only in the cloud would download it, and fill the disk. From
/// here on it fails with `EDEADLK` instead.
#[cfg(target_os = "macos")]
#[allow(unsafe_code, reason = "no crate wraps setiopolicy_np")]
pub fn refuse_downloads() {
    use std::ffi::c_int;

    // From sys/resource.h.
    const MATERIALIZE_DATALESS_FILES: c_int = 3;
    const SCOPE_PROCESS: c_int = 0;
    const OFF: c_int = 1;

    // SAFETY: This is the declaration of that header, and the call takes only plain numbers.
    unsafe extern "C" {
        safe fn setiopolicy_np(kind: c_int, scope: c_int, policy: c_int) -> c_int;
    }
    // It fails only on a macOS that has no such files.
    setiopolicy_np(MATERIALIZE_DATALESS_FILES, SCOPE_PROCESS, OFF);
}

#[cfg(not(target_os = "macos"))]
pub fn refuse_downloads() {}
