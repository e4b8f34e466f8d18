//! What removing some entries would do.

use std::{cmp::Reverse, collections::HashMap};

use rustix::fs::CWD;

use crate::{
    scan::Metadata,
    stop::Stop,
    tree::{Entry, Measure, Node, NodeSet, Note, Tree},
};

/// The entries to remove for those that were chosen: largest first, and none that lies inside another.
pub fn entries_to_remove(tree: &Tree, chosen: &NodeSet) -> Vec<Node> {
    let keyed = chosen
        .outermost(tree)
        .map(|node| (Reverse(tree.entry(node).size(Measure::Disk)), node));
    let mut keyed: Vec<_> = keyed.collect();
    keyed.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| tree.path_order(a.1, b.1)));
    keyed.into_iter().map(|(_, node)| node).collect()
}

#[derive(Clone, Copy, Default)]
pub struct Estimate {
    pub items: u64,
    /// The disk space that deleting frees.
    pub frees: u64,
    /// The disk space of files that have a link elsewhere.
    pub linked_elsewhere: u64,
    pub apparent: u64,
    /// Something in the entries was left out, unreadable or not yet scanned.
    pub has_unseen: bool,
}

/// A hard-linked file, and how many of its links are among the entries.
struct LinkedFile {
    node: Node,
    links: u64,
    links_inside: u64,
}

impl Estimate {
    pub fn new(tree: &Tree, nodes: &[Node], stop: &Stop) -> Estimate {
        let mut estimate = Estimate::default();
        let mut linked = HashMap::new();
        let mut visit = |entry: &Entry| {
            estimate.items += 1;
            estimate.has_unseen |= entry.pending || entry.note.is_some();
            if let Some(link) = entry.link {
                let unmet = LinkedFile {
                    node: entry.node,
                    links: link.count,
                    links_inside: 0,
                };
                linked.entry(link.inode).or_insert(unmet).links_inside += 1;
            } else if !entry.note.is_some_and(Note::leaves_out) {
                estimate.frees = estimate.frees.saturating_add(tree.stat(entry.node).disk);
            }
            true
        };
        let mut apparent: u64 = 0;
        for &node in nodes.iter().take_while(|_| !stop.is_requested()) {
            let entry = tree.entry(node);
            apparent = apparent.saturating_add(entry.size(Measure::Apparent));
            visit(&entry);
            if let Some(dir) = entry.dir {
                tree.walk_until(dir, stop, &mut visit);
            }
        }
        for file in linked.into_values().take_while(|_| !stop.is_requested()) {
            // Other links may have been deleted since the scan.
            let links_now = || {
                Metadata::at(CWD, &*tree.path(file.node), false).map_or(file.links, |now| now.links)
            };
            let is_last = file.links_inside >= file.links || file.links_inside >= links_now();
            let sum = if is_last {
                &mut estimate.frees
            } else {
                &mut estimate.linked_elsewhere
            };
            *sum = sum.saturating_add(tree.stat(file.node).disk);
        }
        Estimate {
            apparent,
            ..estimate
        }
    }
}
