//! Finds what was only moved: an entry that is gone in one place and new in another.
//!
//! Two files are the same if they agree in name and length, and two directories if all in them
//! does.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap};

use super::Sides;
use crate::{
    threads::Stop,
    tree::{DirId, Entry, Measure, Node, Tree},
};

#[derive(Default)]
pub struct Moves {
    /// In the current tree.
    pub arrived: Moved,
    /// In the old tree.
    pub departed: Moved,
}

/// The entries of one tree that were moved.
#[derive(Default)]
pub struct Moved {
    /// Each with its place in the other tree.
    entries: HashMap<Node, Node>,
    /// For each directory above one of them, the sum of their sizes.
    sums: HashMap<DirId, u64>,
}

impl Moves {
    /// Pairs the entries that are `new` in the current tree, which is the own side, with equal ones
    /// that are `gone` from the old tree. A directory that is paired takes all in it along.
    pub fn find(sides: Sides, new: &[Node], gone: &[Node], measure: Measure, stop: &Stop) -> Moves {
        let mut moves = Moves::default();
        if new.is_empty() || gone.is_empty() {
            return moves;
        }
        let hasher = DefaultHashBuilder::default();
        let mut by_digest: HashMap<u64, Vec<Node>> = HashMap::new();
        for (node, digest) in digests(sides.other, gone, &hasher, stop) {
            by_digest.entry(digest).or_default().push(node);
        }
        for (node, digest) in digests(sides.own, new, &hasher, stop) {
            if moves.arrived.covers(sides.own, node) {
                continue;
            }
            let Some(origins) = by_digest.get_mut(&digest) else {
                continue;
            };
            while let Some(origin) = origins.pop() {
                // No part of an origin may have moved to two places.
                let is_unpaired = moves.departed.within(sides.other, Some(origin)) == 0;
                if is_unpaired {
                    moves.arrived.add(sides.own, node, origin, measure);
                    moves.departed.add(sides.other, origin, node, measure);
                    break;
                }
            }
        }
        moves
    }
}

impl Moved {
    pub fn partner(&self, node: Node) -> Option<Node> {
        self.entries.get(&node).copied()
    }

    /// How much of an entry was moved. It is `u64::MAX` for one that was moved whole, by itself or
    /// with a directory above it.
    pub fn within(&self, tree: &Tree, node: Option<Node>) -> u64 {
        match node {
            Some(node) if self.covers(tree, node) => u64::MAX,
            Some(node) => tree.entry(node).dir.map_or(0, |dir| self.inside(dir)),
            None => 0,
        }
    }

    pub fn inside(&self, dir: DirId) -> u64 {
        self.sums.get(&dir).copied().unwrap_or(0)
    }

    fn covers(&self, tree: &Tree, node: Node) -> bool {
        let is_moved = |node: &Node| self.entries.contains_key(node);
        !self.entries.is_empty() && tree.lineage(node).iter().any(is_moved)
    }

    fn add(&mut self, tree: &Tree, node: Node, partner: Node, measure: Measure) {
        let size = tree.entry(node).size(measure);
        self.entries.insert(node, partner);
        for dir in tree.ancestors(node.parent) {
            let sum = self.sums.entry(dir).or_default();
            *sum = sum.saturating_add(size);
        }
    }
}

/// A digest of each of the `outermost` entries and of each entry below them, unless its length is
/// 0. A directory comes before its entries.
fn digests(
    tree: &Tree,
    outermost: &[Node],
    hasher: &DefaultHashBuilder,
    stop: &Stop,
) -> Vec<(Node, u64)> {
    let mut found = Vec::new();
    let mut visit = |entry: &Entry| {
        let has_content = entry.size(Measure::Apparent) > 0;
        if has_content {
            // The digest is filled in below.
            found.push((entry.node, 0));
        }
        has_content
    };
    for entry in outermost.iter().map(|&node| tree.entry(node)) {
        if visit(&entry)
            && let Some(dir) = entry.dir
        {
            tree.walk_until(dir, stop, &mut visit);
        }
    }
    // A directory's digest is the sum over its entries, so their order and its own name play no
    // part. Going backwards, that sum is complete by the time the directory is reached.
    let mut of_dirs: HashMap<DirId, u64> = HashMap::new();
    for (node, digest) in found.iter_mut().rev() {
        let entry = tree.entry(*node);
        *digest = match entry.dir {
            Some(dir) => of_dirs.remove(&dir).unwrap_or(0),
            None => hasher.hash_one((entry.name, entry.size(Measure::Apparent))),
        };
        let of_parent = of_dirs.entry(node.parent).or_default();
        *of_parent = of_parent.wrapping_add(hasher.hash_one((entry.name, *digest)));
    }
    found
}
