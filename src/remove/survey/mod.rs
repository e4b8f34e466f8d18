//! Asks the file system what deleting some entries would free. It changes nothing.

mod judge;
mod shared;
mod surveyor;

use std::{collections::BTreeMap, sync::atomic::AtomicU64};

use surveyor::Surveyor;

use super::{Error, Target};
use crate::{
    stop::Stop,
    system::{Mounts, OpenFiles, Program},
    tree::{Entry, Node, Note, Tree},
};

/// What becomes of some space if its entries are deleted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Freed,
    /// The user may not delete them.
    Forbidden,
    /// A program has them open.
    Open,
    /// So has one of another user, or in another container.
    OpenUnseen,
    /// They have a hard link that stays.
    Linked,
    /// A copy or a snapshot that stays has the same extents.
    Shared,
    LowerLayer,
    /// The entries share these extents among themselves, and perhaps with something that stays.
    SharedInside,
    /// It is compressed or inline, and takes less than it is said to.
    Packed,
    UnknownLayer,
    UnknownSharing,
    /// They could not be checked for such a program.
    PerhapsOpen,
}

impl Verdict {
    fn may_be_freed(self) -> bool {
        self == Verdict::Freed || self >= Verdict::SharedInside
    }
}

/// Entries, and their space on disk. A hard-linked file counts under each of its names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Count {
    pub items: u64,
    pub disk: u64,
}

impl Count {
    /// What the scan found in an entry.
    pub fn scanned(tree: &Tree, node: Node, stop: &Stop) -> Count {
        let mut count = Count::default();
        let mut visit = |entry: &Entry| {
            if !entry.note.is_some_and(Note::leaves_out) {
                count.add(tree.stat(entry.node).disk);
            }
            true
        };
        let entry = tree.entry(node);
        visit(&entry);
        if let Some(dir) = entry.dir {
            tree.walk_until(dir, stop, &mut visit);
        }
        count
    }

    fn add(&mut self, disk: u64) {
        self.items += 1;
        self.disk = self.disk.saturating_add(disk);
    }
}

#[derive(Debug, Default)]
pub struct Survey {
    pub items: u64,
    /// The space on disk of each target that will not be refused.
    pub sizes: Vec<Option<u64>>,
    pub apparent: u64,
    pub space: BTreeMap<Verdict, u64>,
    /// The space of the files that each program has open.
    pub holders: BTreeMap<Program, u64>,
    /// How much more there is than the scan found.
    pub unscanned: Count,
    /// How many items the user may not delete.
    pub forbidden: u64,
    /// How many of the user's own directories could not be looked into. They go all the same.
    pub locked_dirs: u64,
    /// The targets that will be refused, and the mount points and unreadable directories in the
    /// others.
    pub staying: Vec<Error>,
}

impl Survey {
    /// `scanned` has what the scan found in each target, or is empty. `progress` counts the items.
    pub fn take(
        targets: &[Target],
        scanned: &[Count],
        progress: &AtomicU64,
        stop: &Stop,
    ) -> Survey {
        let mounts = Mounts::read();
        let open_files = OpenFiles::read(stop);
        let mut surveyor = Surveyor::new(&mounts, &open_files, progress, stop);
        let mut unscanned = Count::default();
        for (index, target) in targets.iter().enumerate() {
            if stop.is_requested() {
                break;
            }
            let found = surveyor.add(target);
            if let Some(scanned) = scanned.get(index) {
                unscanned.items += found.items.saturating_sub(scanned.items);
                unscanned.disk += found.disk.saturating_sub(scanned.disk);
            }
        }
        Survey {
            unscanned,
            ..surveyor.finish()
        }
    }

    /// So much comes back for certain.
    pub fn least(&self) -> u64 {
        self.space_with(Verdict::Freed)
    }

    pub fn space_with(&self, verdict: Verdict) -> u64 {
        self.space.get(&verdict).copied().unwrap_or(0)
    }

    /// No more comes back, unless there are locked directories.
    pub fn most(&self) -> u64 {
        let possible = self
            .space
            .iter()
            .filter(|(verdict, _)| verdict.may_be_freed());
        possible
            .map(|(_, &bytes)| bytes)
            .fold(0, u64::saturating_add)
    }

    pub fn on_disk(&self) -> u64 {
        self.space.values().copied().fold(0, u64::saturating_add)
    }

    fn add_space(&mut self, verdict: Verdict, bytes: u64) {
        if bytes > 0 {
            let sum = self.space.entry(verdict).or_default();
            *sum = sum.saturating_add(bytes);
        }
    }
}
