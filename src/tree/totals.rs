//! Sums over a subtree.

use super::{Note, Stat};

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

/// Sums saturate, since sparse files can add up to more than 2⁶⁴ bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Totals {
    pub disk: u64,
    pub apparent: u64,
    pub items: u64,
    /// The latest modification of a file. Directories' own times say when they were copied or tidied, not how old
    /// their contents are, and are left out.
    newest: i64,
}

impl Default for Totals {
    fn default() -> Self {
        Totals {
            disk: 0,
            apparent: 0,
            items: 0,
            newest: i64::MIN,
        }
    }
}

impl Totals {
    pub(super) fn of_leaf(stat: Stat, note: Option<Note>, counted: bool) -> Totals {
        let newest = if stat.mtime == 0 {
            i64::MIN
        } else {
            stat.mtime
        };
        let own = if counted {
            Totals::own(stat.disk, stat.length, note)
        } else {
            Totals::default()
        };
        Totals { newest, ..own }
    }

    pub(super) fn of_bare_dir(stat: Stat, note: Option<Note>) -> Totals {
        Totals::own(stat.disk, 0, note)
    }

    fn own(disk: u64, apparent: u64, note: Option<Note>) -> Totals {
        let left_out = note.is_some_and(Note::leaves_out);
        if left_out {
            Totals::default()
        } else {
            Totals {
                disk,
                apparent,
                items: 1,
                ..Totals::default()
            }
        }
    }

    pub fn get(&self, measure: Measure) -> u64 {
        match measure {
            Measure::Disk => self.disk,
            Measure::Apparent => self.apparent,
            Measure::Items => self.items,
        }
    }

    pub fn newest(&self) -> Option<i64> {
        (self.newest != i64::MIN).then_some(self.newest)
    }

    pub fn add(&mut self, other: &Totals) {
        self.disk = self.disk.saturating_add(other.disk);
        self.apparent = self.apparent.saturating_add(other.apparent);
        self.items += other.items;
        self.newest = self.newest.max(other.newest);
    }

    /// `None` if a sum has saturated, and so no longer knows what is left.
    pub(super) fn without(&self, part: &Totals) -> Option<Totals> {
        (self.disk < u64::MAX && self.apparent < u64::MAX).then(|| Totals {
            disk: self.disk - part.disk,
            apparent: self.apparent - part.apparent,
            items: self.items - part.items,
            newest: self.newest,
        })
    }
}
