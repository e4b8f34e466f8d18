//! Asks the file system what deleting some entries would free. It changes nothing.

mod judge;
mod scanned;
mod shared;
mod surveyor;

use std::{collections::BTreeMap, sync::atomic::AtomicU64};

pub use scanned::Scanned;
use surveyor::Surveyor;

use super::{Error, Saving, Target};
use crate::{
    system::{Mounts, OpenFiles, Program},
    threads::Stop,
};

/// What becomes of some space if its entries are deleted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    Freed,
    /// The user may not delete them.
    Forbidden,
    /// A program has them open.
    Open,
    /// A program of another user, or in another container, has them open.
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
    /// It could not be checked whether an unseen program has them open.
    PerhapsOpen,
}

impl Fate {
    /// The uncertain fates are declared last, from `SharedInside` on.
    pub fn is_uncertain(self) -> bool {
        self >= Fate::SharedInside
    }

    fn may_be_freed(self) -> bool {
        self == Fate::Freed || self.is_uncertain()
    }
}

/// Entries, and their space on disk. A hard-linked file counts under each of its names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Count {
    pub items: u64,
    pub disk: u64,
}

impl Count {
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
    pub space: BTreeMap<Fate, u64>,
    /// The space of the files that each program has open.
    pub holders: BTreeMap<Program, u64>,
    /// What the scan was told to leave out.
    pub left_out: Count,
    /// What else the scan did not find, and the paths of the first few such entries.
    pub new: Count,
    pub new_paths: Vec<Vec<u8>>,
    /// How much more space the entries take that the scan did find.
    pub growth: u64,
    /// How many items the user may not delete.
    pub forbidden: u64,
    /// Some of those lie on a read-only file system or snapshot.
    pub is_read_only: bool,
    /// How many of the user's own directories could not be looked into. They go all the same.
    pub locked_dirs: u64,
    /// The targets that will be refused, and the mount points and unreadable directories in the
    /// others.
    pub staying: Vec<Error>,
    /// If the targets are duplicates that can share their blocks instead.
    pub saving: Option<Saving>,
}

impl Survey {
    /// `progress` counts the items.
    pub fn take(
        targets: &[Target],
        scanned: &Scanned,
        progress: &AtomicU64,
        stop: &Stop,
    ) -> Survey {
        let mounts = Mounts::read();
        let open_files = OpenFiles::read(stop);
        let mut surveyor = Surveyor::new(&mounts, &open_files, scanned, progress, stop);
        for target in targets.iter().take_while(|_| !stop.is_requested()) {
            surveyor.add(target);
        }
        Survey {
            saving: Saving::of(targets, stop),
            ..surveyor.finish()
        }
    }

    /// So much comes back for certain.
    pub fn least(&self) -> u64 {
        self.space_with(Fate::Freed)
    }

    pub fn space_with(&self, fate: Fate) -> u64 {
        self.space.get(&fate).copied().unwrap_or(0)
    }

    /// No more comes back, unless there are locked directories.
    pub fn most(&self) -> u64 {
        let possible = self.space.iter().filter(|(fate, _)| fate.may_be_freed());
        possible
            .map(|(_, &bytes)| bytes)
            .fold(0, u64::saturating_add)
    }

    pub fn on_disk(&self) -> u64 {
        self.space.values().copied().fold(0, u64::saturating_add)
    }

    fn add_space(&mut self, fate: Fate, bytes: u64) {
        if bytes > 0 {
            let sum = self.space.entry(fate).or_default();
            *sum = sum.saturating_add(bytes);
        }
    }
}
