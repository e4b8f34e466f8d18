//! Moving entries to the trash, deleting them, and finding out beforehand what that frees.
//!
//! Everything goes by directory descriptors, follows no symlink, and starts by checking that an
//! entry is still the one that the user was asked about.

mod choice;
mod delete;
mod meter;
mod outcome;
mod proof;
mod run;
mod scanned_path;
mod share;
mod size;
mod survey;
mod target;
#[cfg(test)]
mod tests;
mod walk;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub use choice::{Choice, Going};
pub use outcome::{EntryResult, Error, Outcome};
pub use proof::{Compared, KeptCopy};
pub use run::{delete, put_back, trash};
pub use share::{Saving, share};
pub use size::{size_on_disk, size_without};
pub use survey::{Fate, Scanned, Survey};
pub use target::Target;
pub use walk::mount_point;

use crate::threads::Stop;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Trash,
    Delete,
    PutBack,
    /// Duplicates stay, and share their blocks.
    Share,
}

/// Shared between the threads that remove and the one that watches.
#[derive(Debug, Default)]
pub struct Tally {
    pub items: AtomicU64,
    pub stop: Stop,
    /// Stands in for a user who presses Esc after exactly so many items.
    #[cfg(test)]
    pub stop_after: Option<u64>,
}

impl Tally {
    fn count_item(&self) {
        self.items.fetch_add(1, Relaxed);
    }

    fn is_stopped(&self) -> bool {
        #[cfg(test)]
        if self
            .stop_after
            .is_some_and(|items| self.items.load(Relaxed) >= items)
        {
            self.stop.request();
        }
        self.stop.is_requested()
    }
}
