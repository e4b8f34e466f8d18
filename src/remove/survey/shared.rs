//! The extents that the entries have in common with other files.

use std::ops::Range;

/// For one file system. An extent is added once for each file that has it.
#[derive(Default)]
pub struct SharedExtents(Vec<Range<u64>>);

#[derive(Debug, Default, PartialEq, Eq)]
pub struct SharedTotals {
    /// In extents that were met once, so that the other file is one that stays.
    pub met_once: u64,
    /// In the others. The file system does not tell whether yet another file has them.
    pub met_again: u64,
}

impl SharedExtents {
    pub fn add(&mut self, address: u64, length: u64) {
        self.0.push(address..address.saturating_add(length));
    }

    /// Extents that overlap count as one, because btrfs frees an extent whole or not at all.
    pub fn totals(mut self) -> SharedTotals {
        self.0.sort_unstable_by_key(|extent| extent.start);
        let mut totals = SharedTotals::default();
        let mut extents = self.0.into_iter().peekable();
        while let Some(mut joined) = extents.next() {
            let mut total = &mut totals.met_once;
            // If any further extent overlaps this one, their joined length counts as met again.
            while let Some(next) = extents.next_if(|next| next.start < joined.end) {
                joined.end = joined.end.max(next.end);
                total = &mut totals.met_again;
            }
            *total += joined.end - joined.start;
        }
        totals
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overlapping_extents_count_once_and_touching_ones_apart() {
        let extents = SharedExtents(vec![100..110, 0..10, 10..20, 15..18, 17..30]);
        let expected = SharedTotals {
            met_once: 20,
            met_again: 20,
        };
        assert_eq!(extents.totals(), expected);
    }
}
