//! What removing some entries would do.

use std::collections::{BTreeSet, HashMap};

use rustix::fs::CWD;

use crate::{
    scan::Metadata,
    tree::{Entry, Node, Note, Tree},
};

pub struct Plan {
    /// Largest first. None lies inside another.
    pub nodes: Vec<Node>,
    pub items: u64,
    /// The disk space that deleting frees.
    pub frees: u64,
    /// The disk space of files that have a link elsewhere.
    pub linked_elsewhere: u64,
    /// Something in them was left out, unreadable or not yet scanned.
    pub has_unseen: bool,
}

impl Plan {
    pub fn new(tree: &Tree, chosen: &BTreeSet<Node>) -> Plan {
        let mut nodes = tree.outermost(chosen);
        nodes.sort_by_cached_key(|&node| (!tree.entry(node).totals.disk, tree.path(node)));
        let mut plan = Plan {
            nodes: Vec::new(),
            items: 0,
            frees: 0,
            linked_elsewhere: 0,
            has_unseen: false,
        };
        let mut links = HashMap::new();
        let mut visit = |entry: &Entry| {
            plan.items += 1;
            plan.has_unseen |= entry.pending || entry.note.is_some();
            match entry.link {
                Some(link) => {
                    links
                        .entry(link.inode)
                        .or_insert((entry.node, link.count, 0))
                        .2 += 1
                }
                None if entry.note.is_some_and(Note::leaves_out) => {}
                None => plan.frees = plan.frees.saturating_add(tree.stat(entry.node).disk),
            }
            true
        };
        for entry in nodes.iter().map(|&node| tree.entry(node)) {
            visit(&entry);
            entry
                .dir
                .into_iter()
                .for_each(|dir| tree.walk(dir, &mut visit));
        }
        for (node, count, inside) in links.into_values() {
            // Other links may have been deleted since the scan.
            let is_last = inside >= count
                || Metadata::at(CWD, &*tree.path(node), false).is_ok_and(|now| inside >= now.links);
            let sum = if is_last {
                &mut plan.frees
            } else {
                &mut plan.linked_elsewhere
            };
            *sum = sum.saturating_add(tree.stat(node).disk);
        }
        Plan { nodes, ..plan }
    }
}
