//! Waits for a terminal. On macOS, `poll` does not work on every one.

use std::{fs::File, io, thread, time::Duration};

use rustix::event::{PollFd, PollFlags, poll};

/// Tells whether there is something to read before the time is up.
#[cfg(not(target_os = "macos"))]
pub fn wait_for_input(terminal: &File, timeout: Option<Duration>) -> io::Result<bool> {
    let timeout = timeout.and_then(|timeout| timeout.try_into().ok());
    let mut watched = [PollFd::new(terminal, PollFlags::IN)];
    Ok(poll(&mut watched, timeout.as_ref())? > 0)
}

/// Waits with `select`, which is what the `poll` of filedescriptor is made of on macOS.
#[cfg(target_os = "macos")]
pub fn wait_for_input(terminal: &File, timeout: Option<Duration>) -> io::Result<bool> {
    let mut watched = [filedescriptor::pollfd {
        fd: std::os::fd::AsRawFd::as_raw_fd(terminal),
        events: filedescriptor::POLLIN,
        revents: 0,
    }];
    match filedescriptor::poll(&mut watched, timeout) {
        Ok(ready) => Ok(ready > 0),
        Err(filedescriptor::Error::Io(error)) => Err(error),
        Err(error) => Err(io::Error::other(error)),
    }
}

/// Returns when the terminal of stdout is gone. Where `poll` cannot tell that, it never does.
pub fn wait_for_hang_up() {
    const RETRY_INTERVAL: Duration = Duration::from_millis(500);
    let stdout = io::stdout();
    loop {
        let mut watched = [PollFd::new(&stdout, PollFlags::HUP)];
        _ = poll(&mut watched, None);
        let gone = PollFlags::HUP | PollFlags::ERR;
        if watched[0].revents().intersects(gone) {
            return;
        }
        // `poll` was interrupted, or does not work on this terminal.
        thread::sleep(RETRY_INTERVAL);
    }
}
