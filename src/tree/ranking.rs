//! A directory's entries in order, sorted only as far as anyone looks.
//!
//! A screen shows a few dozen of what may be a million entries. Each request partitions the keys around the ranks it
//! needs, and later requests reuse those partitions.

use std::{cmp::Ordering, collections::BTreeSet, ops::Range};

use super::{DirId, Entry, Measure, Node, Tree};

/// Ties go by name, so an order never depends on how the scan went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Largest(Measure),
    Name,
    Oldest,
}

impl Order {
    fn rank(self, entry: &Entry) -> u64 {
        match self {
            Order::Largest(measure) => !entry.size(measure),
            Order::Name => {
                let (mut prefix, length) = ([0; 8], entry.name.len().min(8));
                prefix[..length].copy_from_slice(&entry.name[..length]);
                u64::from_be_bytes(prefix)
            }
            Order::Oldest => entry
                .totals
                .newest()
                .map_or(u64::MAX, |time| time.abs_diff(i64::MIN)),
        }
    }
}

/// Twelve bytes instead of sixteen.
#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
struct Key {
    rank: u64,
    at: u32,
}

/// The order is that of the moment when it was made: later changes to the tree do not move an entry.
pub struct Ranking {
    dir: DirId,
    keys: Vec<Key>,
    /// Ranks at which every earlier key precedes every later one.
    partitions: BTreeSet<usize>,
}

impl Ranking {
    pub fn new(tree: &Tree, dir: DirId, order: Order) -> Ranking {
        let keys = tree
            .entries(dir)
            .map(|entry| Key {
                rank: order.rank(&entry),
                at: entry.node.at,
            })
            .collect();
        Ranking {
            dir,
            keys,
            partitions: BTreeSet::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn clear(&mut self) {
        (self.keys, self.partitions) = Default::default();
    }

    /// Keeps only the entries with these ranks.
    pub fn narrow(&mut self, tree: &Tree, ranks: Range<usize>) {
        let ranks = self.isolate(tree, ranks);
        self.keys.truncate(ranks.end);
        self.keys.drain(..ranks.start);
        self.partitions.clear();
    }

    pub fn reorder(&mut self, tree: &Tree, order: Order) {
        for key in &mut self.keys {
            key.rank = order.rank(&tree.entry(Node {
                parent: self.dir,
                at: key.at,
            }));
        }
        self.partitions.clear();
    }

    /// The entries with these ranks, in order.
    pub fn get(&mut self, tree: &Tree, ranks: Range<usize>) -> Vec<Node> {
        let (ranks, dir) = (self.isolate(tree, ranks), self.dir);
        self.keys[ranks.clone()].sort_unstable_by(|a, b| compare(tree, dir, a, b));
        self.keys[ranks]
            .iter()
            .map(|key| Node {
                parent: dir,
                at: key.at,
            })
            .collect()
    }

    /// All the entries, in no order.
    pub fn nodes(&self) -> impl Iterator<Item = Node> {
        self.keys.iter().map(|key| Node {
            parent: self.dir,
            at: key.at,
        })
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
        let part = self.part_around(index);
        let earlier = |key: &&Key| compare(tree, self.dir, key, &self.keys[index]).is_lt();
        Some(part.start + self.keys[part].iter().filter(earlier).count())
    }

    /// The sum of the sizes with these ranks, in a ranking by size.
    pub fn size_of(&mut self, tree: &Tree, ranks: Range<usize>) -> u64 {
        let ranks = self.isolate(tree, ranks);
        self.keys[ranks]
            .iter()
            .fold(0, |sum: u64, key| sum.saturating_add(!key.rank))
    }

    /// The sum of all the sizes, which does not saturate, in a ranking by size.
    pub fn exact_size(&self) -> u128 {
        self.sizes().map(u128::from).sum()
    }

    /// All the sizes, in no order, in a ranking by size.
    pub fn sizes(&self) -> impl Iterator<Item = u64> {
        self.keys.iter().map(|key| !key.rank)
    }

    /// Moves the keys with these ranks to their range, in any order, and returns the part of the range that exists.
    fn isolate(&mut self, tree: &Tree, ranks: Range<usize>) -> Range<usize> {
        let ranks = ranks.start.min(self.len())..ranks.end.min(self.len());
        for rank in [ranks.end, ranks.start] {
            let part = self.part_around(rank);
            if part.start < rank && rank < part.end {
                let dir = self.dir;
                self.keys[part.clone()]
                    .select_nth_unstable_by(rank - part.start, |a, b| compare(tree, dir, a, b));
                self.partitions.insert(rank);
            }
        }
        ranks
    }

    fn part_around(&self, index: usize) -> Range<usize> {
        let start = self
            .partitions
            .range(..=index)
            .next_back()
            .copied()
            .unwrap_or(0);
        start
            ..self
                .partitions
                .range(index + 1..)
                .next()
                .copied()
                .unwrap_or(self.len())
    }
}

fn compare(tree: &Tree, parent: DirId, a: &Key, b: &Key) -> Ordering {
    let name = |key: &Key| (tree.name(Node { parent, at: key.at }), key.at);
    { a.rank }
        .cmp(&{ b.rank })
        .then_with(|| name(a).cmp(&name(b)))
}
