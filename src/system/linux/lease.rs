//! Whether anyone has a file open, also where `/proc` does not show them.
//!
//! The kernel grants a write lease only on a file that has no other open descriptor or mapping.
//! Neither rustix nor the standard library wraps that request, hence the `unsafe`.

use std::{
    io,
    os::fd::{AsRawFd, OwnedFd},
};

/// Tries to take a write lease, which fails for a file of another user unless this is root. The
/// descriptor is closed on return, and that ends the lease.
#[allow(unsafe_code, reason = "F_SETLEASE has no safe wrapper")]
pub fn is_open_elsewhere(file: OwnedFd) -> io::Result<bool> {
    /// From asm-generic/fcntl.h. The libc crate lacks it.
    const F_SETSIG: libc::c_int = 10;

    let fcntl = |command, value: libc::c_int| {
        // SAFETY: The descriptor is open, and both commands take a plain number.
        match unsafe { libc::fcntl(file.as_raw_fd(), command, value) } {
            -1 => Err(io::Error::last_os_error()),
            _ => Ok(()),
        }
    };
    // If a program opens the file during the lease, the kernel sends a signal. The default SIGIO
    // would end this process, while SIGURG is ignored.
    fcntl(F_SETSIG, libc::SIGURG)?;
    match fcntl(libc::F_SETLEASE, libc::F_WRLCK) {
        Ok(()) => Ok(false),
        Err(error) if error.kind() == io::ErrorKind::WouldBlock => Ok(true),
        Err(error) => Err(error),
    }
}
