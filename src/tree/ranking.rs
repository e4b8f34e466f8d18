//! A directory's entries in order, sorted only as far as anyone looks.
//!
//! A screen shows a few dozen of what may be a million entries. Each request partitions the keys
//! around the ranks it needs, and later requests reuse those partitions.

use std::{cmp::Ordering, collections::BTreeSet, ops::Range};

use super::{DirId, Entry, Measure, Node, Totals, Tree};

/// Ties go by name, so an order never depends on how the scan went.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    Largest(Measure),
    Name,
    Oldest,
}

impl Order {
    /// Entries with smaller values come first. Where two are equal, their names decide.
    fn sort_value(self, entry: &Entry) -> u64 {
        match self {
            Order::Largest(measure) => u64::MAX - entry.size(measure),
            Order::Name => first_eight_bytes(entry.name),
            // The distance from `i64::MIN` makes a time unsigned and keeps its order.
            Order::Oldest => entry
                .newest()
                .map_or(u64::MAX, |time| time.abs_diff(i64::MIN)),
        }
    }
}

fn first_eight_bytes(name: &[u8]) -> u64 {
    let mut bytes = [0; 8];
    let length = name.len().min(bytes.len());
    bytes[..length].copy_from_slice(&name[..length]);
    u64::from_be_bytes(bytes)
}

/// An entry's place in its directory, and what it is sorted by. Packed, it takes twelve bytes
/// instead of sixteen.
#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
struct Key {
    value: u64,
    at: u32,
}

/// An entry's *rank* is its position in the order, from 0.
///
/// The order is that of the moment when it was made: later changes to the tree do not move an
/// entry.
pub struct Ranking {
    dir: DirId,
    /// The directory's totals when it was ranked.
    totals: Totals,
    keys: Vec<Key>,
    /// Ranks at which every earlier key precedes every later one.
    partitions: BTreeSet<usize>,
    /// Once all is sorted: the sum of the sizes before each multiple of `STRIDE`.
    sums: Option<Vec<u128>>,
}

const STRIDE: usize = 1024;

impl Ranking {
    pub fn new(tree: &Tree, dir: DirId, order: Order) -> Ranking {
        let keys = tree
            .entries(dir)
            .map(|entry| Key {
                value: order.sort_value(&entry),
                at: entry.node.at,
            })
            .collect();
        Ranking {
            dir,
            totals: tree.dir(dir).totals,
            keys,
            partitions: BTreeSet::new(),
            sums: None,
        }
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// Whether the directory is as it was, in a tree that has grown or been edited since.
    pub(super) fn is_still_right(&self, tree: &Tree) -> bool {
        let dir = tree.dirs.get(self.dir.0 as usize);
        dir.is_some_and(|dir| !dir.is_dead && dir.pending == 0 && dir.totals == self.totals)
    }

    pub(super) fn is_sorted(&self) -> bool {
        self.sums.is_some()
    }

    /// Does all the sorting now, so that every later request is quick.
    pub(super) fn sort(&mut self, tree: &Tree) {
        let dir = self.dir;
        self.keys.sort_unstable_by(|a, b| compare(tree, dir, a, b));
        self.sum_strides();
    }

    fn sum_strides(&mut self) {
        let mut sums = vec![0];
        for stride in self.keys.chunks_exact(STRIDE) {
            sums.push(sums[sums.len() - 1] + sum_of(stride));
        }
        self.sums = Some(sums);
    }

    /// A ranking of only the entries with these ranks.
    pub(super) fn part(&mut self, tree: &Tree, ranks: Range<usize>) -> Ranking {
        let ranks = self.isolate(tree, ranks);
        let mut part = Ranking {
            dir: self.dir,
            totals: self.totals,
            keys: self.keys[ranks].to_vec(),
            partitions: BTreeSet::new(),
            sums: None,
        };
        if self.is_sorted() {
            part.sum_strides();
        }
        part
    }

    pub(super) fn reorder(&mut self, tree: &Tree, order: Order) {
        for key in &mut self.keys {
            key.value = order.sort_value(&tree.entry(Node {
                parent: self.dir,
                at: key.at,
            }));
        }
        self.partitions.clear();
        self.sums = None;
    }

    /// The entries with these ranks, in order.
    pub fn get(&mut self, tree: &Tree, ranks: Range<usize>) -> Vec<Node> {
        let ranks = self.isolate(tree, ranks);
        let dir = self.dir;
        self.keys[ranks.clone()].sort_unstable_by(|a, b| compare(tree, dir, a, b));
        self.keys[ranks]
            .iter()
            .map(|key| Node {
                parent: dir,
                at: key.at,
            })
            .collect()
    }

    /// The entries with these ranks, in no order.
    pub fn nodes(
        &mut self,
        tree: &Tree,
        ranks: Range<usize>,
    ) -> impl Iterator<Item = Node> + Clone + use<'_> {
        let ranks = self.isolate(tree, ranks);
        let parent = self.dir;
        self.keys[ranks]
            .iter()
            .map(move |key| Node { parent, at: key.at })
    }

    pub fn nth(&mut self, tree: &Tree, rank: usize) -> Option<Node> {
        self.get(tree, rank..rank.saturating_add(1)).pop()
    }

    pub fn rank_of(&self, tree: &Tree, node: Node) -> Option<usize> {
        let index = self
            .keys
            .iter()
            .position(|key| key.at == node.at)
            .filter(|_| node.parent == self.dir)?;
        // All keys before this part precede the entry, so only those in the part are compared.
        let part = self.part_around(index);
        let earlier = |key: &&Key| compare(tree, self.dir, key, &self.keys[index]).is_lt();
        Some(part.start + self.keys[part].iter().filter(earlier).count())
    }

    /// The sum of the sizes with these ranks, in a ranking by size.
    pub fn size_of(&mut self, tree: &Tree, ranks: Range<usize>) -> u64 {
        self.exact_size_of(tree, ranks)
            .try_into()
            .unwrap_or(u64::MAX)
    }

    /// The sum of the sizes with these ranks, in a type that cannot saturate.
    pub fn exact_size_of(&mut self, tree: &Tree, ranks: Range<usize>) -> u128 {
        let ranks = self.isolate(tree, ranks);
        let Some(sums) = &self.sums else {
            return sum_of(&self.keys[ranks]);
        };
        let before = |rank: usize| {
            let stride = rank / STRIDE;
            sums[stride] + sum_of(&self.keys[stride * STRIDE..rank])
        };
        before(ranks.end) - before(ranks.start)
    }

    /// Moves the keys with these ranks to their range, in any order, and returns the part of the
    /// range that exists.
    fn isolate(&mut self, tree: &Tree, ranks: Range<usize>) -> Range<usize> {
        let ranks = ranks.start.min(self.len())..ranks.end.min(self.len());
        for rank in [ranks.end, ranks.start] {
            let part = self.part_around(rank);
            let needs_split = part.start < rank && rank < part.end;
            if needs_split {
                let dir = self.dir;
                self.keys[part.clone()]
                    .select_nth_unstable_by(rank - part.start, |a, b| compare(tree, dir, a, b));
                self.partitions.insert(rank);
            }
        }
        ranks
    }

    /// The ranks that the key at this index may have, by the partitions so far.
    fn part_around(&self, index: usize) -> Range<usize> {
        if self.is_sorted() {
            return index..index + 1;
        }
        let start = self.partitions.range(..=index).next_back();
        let end = self.partitions.range(index + 1..).next();
        start.copied().unwrap_or(0)..end.copied().unwrap_or(self.len())
    }
}

/// The sum of the sizes, for keys of [`Order::Largest`], whose value is `u64::MAX` less the size.
fn sum_of(keys: &[Key]) -> u128 {
    keys.iter()
        .map(|key| u128::from(u64::MAX - key.value))
        .sum()
}

fn compare(tree: &Tree, parent: DirId, a: &Key, b: &Key) -> Ordering {
    let value = |key: &Key| key.value;
    let name = |key: &Key| (tree.name(Node { parent, at: key.at }), key.at);
    value(a).cmp(&value(b)).then_with(|| name(a).cmp(&name(b)))
}
