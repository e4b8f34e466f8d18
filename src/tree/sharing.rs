//! Counts a block that several files share once: at the first of them in byte order of paths, with
//! snapshots last. That file *carries* it.
//!
//! While a tree grows, whichever file comes first carries it. Only [`Tree::apportion`] makes the
//! sizes the same on every run.

use std::{cmp::Ordering, ops::Range};

use hashbrown::HashMap;
use rangemap::RangeSet;

use super::{DirId, Entry, Inode, Node, Tree, varint};
use crate::threads::Stop;

/// The files of a subvolume carry only what no file of an earlier rank has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    #[default]
    Live,
    /// It can be written to. After a rollback the system runs from such a one.
    Snapshot,
    ReadOnly,
}

/// The blocks that a file may have in common with others.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sharing {
    /// The id of the file system.
    pub volume: u32,
    pub precedence: Precedence,
    /// In bytes of that file system.
    pub extents: Vec<Range<u64>>,
}

/// Bytes of any number of file systems. Each is its offset, with its volume's id above bit 63.
#[derive(Clone, Default)]
pub struct Claimed(RangeSet<u128>);

impl Claimed {
    /// Adds the extents, and tells how many of their bytes are new.
    pub fn claim(&mut self, sharing: &Sharing) -> u64 {
        let base = u128::from(sharing.volume) << u64::BITS;
        let mut new = 0;
        for extent in sharing.extents.iter().filter(|extent| !extent.is_empty()) {
            let range = base + u128::from(extent.start)..base + u128::from(extent.end);
            let unclaimed = bytes(self.0.gaps(&range));
            if unclaimed > 0 {
                self.0.insert(range);
                new += unclaimed;
            }
        }
        new
    }
}

fn bytes(ranges: impl Iterator<Item = Range<u128>>) -> u64 {
    ranges.map(|range| (range.end - range.start) as u64).sum()
}

impl Sharing {
    /// Each extent is written as its distance from the end of the one before, and its length.
    pub(super) fn pack(&self) -> Vec<u8> {
        let mut bytes = vec![self.precedence as u8];
        varint::push(&mut bytes, self.volume.into());
        let mut last_end = 0;
        for extent in &self.extents {
            let distance = extent.start.wrapping_sub(last_end).cast_signed();
            varint::push(&mut bytes, varint::from_signed(distance));
            varint::push(&mut bytes, extent.end - extent.start);
            last_end = extent.end;
        }
        bytes
    }

    /// `None` for no bytes, which is what a file without shared blocks has.
    #[inline]
    pub(super) fn unpack(bytes: &[u8]) -> Option<Sharing> {
        let precedence = [Precedence::Live, Precedence::Snapshot, Precedence::ReadOnly]
            [usize::from(*bytes.first()?)];
        let mut at = 1;
        let volume = varint::read(bytes, &mut at) as u32;
        let mut extents = Vec::new();
        let mut last_end: u64 = 0;
        while at < bytes.len() {
            let distance = varint::to_signed(varint::read(bytes, &mut at));
            let start = last_end.wrapping_add_signed(distance);
            last_end = start + varint::read(bytes, &mut at);
            extents.push(start..last_end);
        }
        Some(Sharing {
            volume,
            precedence,
            extents,
        })
    }
}

impl Tree {
    /// The blocks that a file shares, and how many of their bytes count for it.
    pub fn sharing(&self, node: Node) -> Option<(Sharing, u64)> {
        let record = self.record(node);
        Some((Sharing::unpack(record.sharing)?, record.carried))
    }

    /// Whether files that share blocks have come or gone since [`Tree::apportion`].
    pub fn needs_apportioning(&self) -> bool {
        self.provisional.is_some()
    }

    pub(super) fn note_loss_of_entries(&mut self) {
        if self.recorded.sharing {
            self.provisional = Some(Claimed::default());
        }
    }

    /// Settles which file carries each shared block, whatever a filter hides.
    pub fn apportion(&mut self, stop: &Stop) {
        if self.provisional.take().is_none() {
            return;
        }
        let mut claimed = Claimed::default();
        let mut carried_by_inode: HashMap<Inode, u64> = HashMap::new();
        for (_, node) in self.sharing_files(stop) {
            let record = self.record(node);
            let (end, sharing) = (record.end, Sharing::unpack(record.sharing));
            let mut carried = sharing.map_or(0, |sharing| claimed.claim(&sharing));
            // Each link to a file carries the same bytes, since only one of the links counts.
            if let Some(inode) = self.linked_inode(node) {
                carried = *carried_by_inode.entry(inode).or_insert(carried);
            }
            self.block_mut(node.parent).set_carried(end, carried);
        }
        // A filter may go by size, and sizes have changed, so it is applied anew.
        match self.filter.clone() {
            Some(filter) => *self = self.filtered(Some(filter), stop),
            None => self.recount_all(),
        }
    }

    /// The files that share blocks, in the order in which they claim them.
    fn sharing_files(&self, stop: &Stop) -> Vec<(Precedence, Node)> {
        let mut files = Vec::new();
        let paths = self.unfiltered_entries(DirId::TOP);
        let mut stack = Vec::from_iter(paths.map(|path| path.node));
        stack.reverse();
        while let Some(node) = stack.pop().filter(|_| !stop.is_requested()) {
            let Some(dir) = self.entry(node).dir else {
                files.extend(
                    self.sharing(node)
                        .map(|(sharing, _)| (sharing.precedence, node)),
                );
                continue;
            };
            let mut entries = Vec::from_iter(self.unfiltered_entries(dir));
            // They go on the stack backwards, so that the first comes off first.
            entries.sort_unstable_by(|a, b| order_of_paths(b, a));
            stack.extend(entries.iter().map(|entry| entry.node));
        }
        // The sort is stable, so files of one precedence stay in the order of their paths.
        files.sort_by_key(|&(precedence, _)| precedence);
        files
    }

    /// How many bytes an entry has in common with the rest of the tree.
    pub fn shared_with_others(&self, node: Node, stop: &Stop) -> u64 {
        let own = self.entry(node);
        let (mut inside, mut outside) = (Claimed::default(), Claimed::default());
        self.claim_in(&own, &mut inside, stop);
        self.walk_unfiltered(DirId::TOP, stop, |entry| {
            let is_same_file = entry.link.is_some() && entry.link == own.link;
            let is_other = entry.node != node && !is_same_file;
            if is_other && entry.dir.is_none() {
                self.claim_in(entry, &mut outside, stop);
            }
            is_other
        });
        bytes(inside.0.intersection(&outside.0))
    }

    /// Whether a directory has shared blocks that are not in `before`. A file that was scanned
    /// before those blocks became shared may still count them as its own.
    pub fn shares_more_than(&self, dir: DirId, before: &Claimed, stop: &Stop) -> bool {
        let now = self.shared_blocks(dir, stop);
        now.0
            .iter()
            .any(|range| before.0.gaps(range).next().is_some())
    }

    pub fn shared_blocks(&self, dir: DirId, stop: &Stop) -> Claimed {
        let mut claimed = Claimed::default();
        if self.recorded.sharing {
            self.claim_in(&self.dir_entry(dir), &mut claimed, stop);
        }
        claimed
    }

    /// Adds the shared blocks of a file, or of all files below a directory.
    fn claim_in(&self, entry: &Entry, claimed: &mut Claimed, stop: &Stop) {
        let mut claim = |entry: &Entry| {
            let sharing = entry.dir.is_none().then(|| self.sharing(entry.node));
            if let Some((sharing, _)) = sharing.flatten() {
                claimed.claim(&sharing);
            }
            true
        };
        match entry.dir {
            Some(dir) => self.walk_unfiltered(dir, stop, claim),
            None => _ = claim(entry),
        }
    }
}

/// For siblings. The paths in a directory go on with a slash.
fn order_of_paths(a: &Entry, b: &Entry) -> Ordering {
    let slash = |entry: &Entry| entry.dir.map(|_| &b'/');
    let [a, b] = [a, b].map(|entry| entry.name.iter().chain(slash(entry)));
    a.cmp(b)
}
