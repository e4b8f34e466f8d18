//! Sharing work among threads, and ending it early.

mod parallel;
mod stop;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use parallel::{Workers, both, map_on_both};
pub use stop::{Stop, StopOnDrop};

/// A panic ends the process, so a poisoned lock needs no handling of its own.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
