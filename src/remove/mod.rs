//! Moving entries to the trash, deleting them, and finding out beforehand what that frees.
//!
//! Everything goes by directory descriptors, follows no symlink, and starts by checking that an
//! entry is still the one that the user was asked about.

mod delete;
mod meter;
mod outcome;
mod run;
mod size;
mod survey;
mod target;
#[cfg(test)]
mod tests;
mod walk;
mod way;

use std::{
    cmp::Reverse,
    sync::atomic::{AtomicU64, Ordering::Relaxed},
};

pub use outcome::{EntryResult, Error, Outcome};
pub use run::{delete, put_back, trash};
pub use size::size_on_disk;
pub use survey::{Count, Survey, Verdict};
pub use target::{Compared, Target};

use crate::{
    stop::Stop,
    tree::{Entry, Measure, Node, NodeSet, Tree},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Trash,
    Delete,
    PutBack,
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

/// The entries to remove for those that were chosen: largest first, and none that lies inside
/// another.
///
/// Under a filter they are the files that match, among the chosen entries and in them.
pub fn entries_to_remove(tree: &Tree, chosen: &NodeSet, stop: &Stop) -> Vec<Node> {
    let mut keyed = Vec::new();
    let mut add = |entry: &Entry| {
        let goes_whole = tree.filter().is_none() || entry.dir.is_none();
        if goes_whole {
            keyed.push((Reverse(entry.size(Measure::Disk)), entry.node));
        }
        !goes_whole
    };
    for entry in chosen.outermost(tree).map(|node| tree.entry(node)) {
        if !entry.is_hidden
            && add(&entry)
            && let Some(dir) = entry.dir
        {
            tree.walk_until(dir, stop, &mut add);
        }
    }
    keyed.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| tree.path_order(a.1, b.1)));
    keyed.into_iter().map(|(_, node)| node).collect()
}
