//! Sums over a subtree.

use super::{FileState, Head, Leaf, Note};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Measure {
    #[default]
    Disk,
    Apparent,
    Items,
}

impl Measure {
    /// Where items make no sense, space on disk stands in for them.
    pub fn in_bytes(self) -> Measure {
        if self == Measure::Items {
            Measure::Disk
        } else {
            self
        }
    }
}

/// Stands for no time, and is earlier than any. An `Option` would take eight more bytes for each
/// directory.
const NO_TIME: i64 = i64::MIN;

/// Sums saturate, since sparse files can add up to more than 2⁶⁴ bytes.
///
/// Every directory has one, so it is packed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(Rust, packed)]
pub struct Totals {
    disk: u64,
    apparent: u64,
    /// The latest modification of a file. Directories' own times say when they were copied or
    /// tidied, not how old their contents are, and are left out.
    newest: i64,
    items: u32,
    /// There is a file that no filter hides, if only a link that is counted elsewhere.
    pub(super) has_files: bool,
}

impl Default for Totals {
    fn default() -> Self {
        Totals {
            disk: 0,
            apparent: 0,
            newest: NO_TIME,
            items: 0,
            has_files: false,
        }
    }
}

impl Totals {
    #[inline]
    pub(super) fn of_leaf(leaf: &Leaf, state: FileState) -> Totals {
        let own = match state {
            FileState::Counted => Totals::of_one(leaf.stat.disk, leaf.stat.length, leaf.note),
            FileState::SpareLink => Totals::default(),
            FileState::Hidden => return Totals::default(),
        };
        Totals {
            newest: leaf.stat.mtime.unwrap_or(NO_TIME),
            has_files: true,
            ..own
        }
    }

    /// A directory's own length is no part of the apparent size. The figures of an unlisted one are
    /// the totals of all in it, so there the length counts.
    pub(super) fn of_bare_dir(head: &Head, note: Option<Note>) -> Totals {
        if head.unlisted_items == 0 {
            return Totals::of_one(head.stat.disk, 0, note);
        }
        Totals {
            items: head.unlisted_items,
            ..Totals::of_one(head.stat.disk, head.stat.length, note)
        }
    }

    fn of_one(disk: u64, apparent: u64, note: Option<Note>) -> Totals {
        if note.is_some_and(Note::leaves_out) {
            return Totals::default();
        }
        Totals {
            disk,
            apparent,
            items: 1,
            ..Totals::default()
        }
    }

    pub fn get(&self, measure: Measure) -> u64 {
        match measure {
            Measure::Disk => self.disk,
            Measure::Apparent => self.apparent,
            Measure::Items => self.items.into(),
        }
    }

    pub fn newest(&self) -> Option<i64> {
        (self.newest != NO_TIME).then_some(self.newest)
    }

    pub fn add(&mut self, other: &Totals) {
        self.disk = self.disk.saturating_add(other.disk);
        self.apparent = self.apparent.saturating_add(other.apparent);
        self.items = self.items.saturating_add(other.items);
        self.newest = self.newest.max(other.newest);
        self.has_files |= other.has_files;
    }

    /// Takes away the sizes of a part. `None` if a sum has saturated, and so no longer knows what
    /// is left.
    pub(super) fn without(&self, part: &Totals) -> Option<Totals> {
        if self.disk == u64::MAX || self.apparent == u64::MAX || self.items == u32::MAX {
            return None;
        }
        Some(Totals {
            disk: self.disk - part.disk,
            apparent: self.apparent - part.apparent,
            items: self.items - part.items,
            ..*self
        })
    }
}
