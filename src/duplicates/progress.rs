//! How far a comparison has come, for another thread to show.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

#[derive(Debug, Default)]
pub struct ReadProgress {
    read: AtomicU64,
    to_read: AtomicU64,
}

impl ReadProgress {
    /// The bytes that are dealt with. Holes count, and so does the rest of a file that was given
    /// up.
    pub fn read(&self) -> u64 {
        self.read.load(Relaxed)
    }

    /// The most that [`ReadProgress::read`] can reach. It falls once samples have ruled files out,
    /// so the share that is read only grows.
    pub fn to_read(&self) -> u64 {
        self.to_read.load(Relaxed)
    }

    pub(super) fn advance(&self, bytes: u64) {
        // Sparse files can add up to more than 2⁶⁴ bytes.
        let add = |read: u64| read.saturating_add(bytes);
        self.read.update(Relaxed, Relaxed, add);
    }

    /// Says what is still to be read.
    pub(super) fn plan(&self, amounts: impl Iterator<Item = u64>) {
        let total = amounts.fold(self.read(), u64::saturating_add);
        self.to_read.store(total, Relaxed);
    }
}
