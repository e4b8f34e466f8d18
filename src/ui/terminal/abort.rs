//! Gives the terminal back when the process aborts, as it does when memory runs out.
//!
//! A failed allocation runs neither the panic hook nor any destructor. The process ends as soon as
//! the handler of SIGABRT returns, so the work cannot be left to a thread. No crate can wrap
//! `sigaction` safely for a handler of the caller's own, hence the one `unsafe` block.

use std::{io, sync::MutexGuard, thread, time::Duration};

use rustix::io::{Errno, write};
use signal_hook::{consts::SIGABRT, low_level};

use super::takeover::{TAKEOVER, Takeover};
use crate::failure::NO_RESULT;

const OUT_OF_MEMORY: &[u8] = b"orthodu: out of memory\n";
const LOCK_ATTEMPTS: u32 = 1000;
const LOCK_INTERVAL: Duration = Duration::from_millis(1);

#[allow(unsafe_code, reason = "a signal handler has no safe wrapper")]
pub fn install_handler() -> io::Result<()> {
    // SAFETY: The handler does not allocate or panic, and never blocks on a lock. It makes only
    // plain system calls, on descriptors that are open already.
    unsafe { low_level::register(SIGABRT, handle_abort) }.map(drop)
}

fn handle_abort() {
    // The handler runs in the thread that aborted, where `malloc` has left its error.
    let is_out_of_memory = Errno::from_io_error(&io::Error::last_os_error()) == Some(Errno::NOMEM);
    // The lock is held until the exit, so that no other thread draws over the message.
    let mut takeover = try_lock();
    if let Some(takeover) = &mut takeover {
        takeover.leave();
    }
    if is_out_of_memory {
        _ = write(io::stderr(), OUT_OF_MEMORY);
        low_level::exit(NO_RESULT.into());
    }
    // A SIGABRT from another process must still end this one.
    _ = low_level::emulate_default_handler(SIGABRT);
}

/// Gives up after a while, since the signal may have interrupted the thread that holds the lock.
fn try_lock() -> Option<MutexGuard<'static, Takeover>> {
    for _ in 0..LOCK_ATTEMPTS {
        if let Ok(takeover) = TAKEOVER.try_lock() {
            return Some(takeover);
        }
        thread::sleep(LOCK_INTERVAL);
    }
    None
}
