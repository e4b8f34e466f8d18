//! From what the user chose to the entries that go, however they were chosen.

use std::{cmp::Reverse, os::unix::ffi::OsStrExt, sync::Arc};

use hashbrown::HashSet;

use crate::{
    system::Mounts,
    text::as_path,
    threads::Stop,
    tree::{DirId, Entry, Measure, Node, NodeSet, Tree},
};

#[derive(Clone, Default)]
pub struct Choice {
    /// Under a filter, a directory among them stands for the files in it that match.
    pub nodes: Arc<NodeSet>,
    /// The directories that go whole under a filter too, since a part of them is of no use.
    pub whole: Arc<NodeSet>,
}

#[derive(Default)]
pub struct Going {
    /// The largest first, and none that lies inside another.
    pub nodes: Vec<Node>,
    /// The paths of the mount points at which the search for matching files has stopped.
    pub mount_points: Vec<Vec<u8>>,
}

impl Choice {
    /// Whether the filter hides all of it.
    pub fn is_hidden(&self, tree: &Tree) -> bool {
        self.whole.is_empty() && !self.nodes.iter().any(|node| tree.shows(node))
    }

    /// Each chosen entry, with the size of what would go of it.
    pub fn sized(&self, tree: &Arc<Tree>, measure: Measure, stop: &Stop) -> Vec<(Node, u64)> {
        let unfiltered = (!self.whole.is_empty()).then(|| tree.unfiltered(stop));
        let size = |node| {
            let unfiltered_if_whole = unfiltered.as_ref().filter(|_| self.whole.contains(node));
            unfiltered_if_whole
                .unwrap_or(tree)
                .entry(node)
                .size(measure)
        };
        let unstopped = self.nodes.iter().take_while(|_| !stop.is_requested());
        unstopped.map(|node| (node, size(node))).collect()
    }

    /// The size of all that would go. An entry inside another counts once.
    pub fn size(&self, tree: &Arc<Tree>, measure: Measure, stop: &Stop) -> u64 {
        let outermost = Choice {
            nodes: Arc::new(self.nodes.outermost(tree).collect()),
            whole: self.whole.clone(),
        };
        let sizes = outermost.sized(tree, measure, stop).into_iter();
        sizes.map(|(_, size)| size).fold(0, u64::saturating_add)
    }

    /// The entries that go. Under a filter, a directory gives way to its matching files, and the
    /// system is asked for its mounts, which the search does not enter.
    pub fn going(&self, tree: &Tree, stop: &Stop) -> Going {
        let has_filter = tree.filter().is_some();
        let mounted = if has_filter {
            mount_points(tree)
        } else {
            HashSet::new()
        };
        let mut going = Going::default();
        let mut by_size = Vec::new();
        // Notes an entry that goes, or a mount point. Tells whether to look into the entry.
        let mut add = |entry: &Entry| {
            let is_matching_file = entry.dir.is_none() && !entry.is_hidden;
            if !has_filter || is_matching_file || self.whole.contains(entry.node) {
                by_size.push((Reverse(entry.size(Measure::Disk)), entry.node));
                return false;
            }
            let is_mounted = mounted.contains(&entry.node);
            if is_mounted && !entry.is_hidden {
                going.mount_points.push(tree.path(entry.node));
            }
            !is_mounted
        };
        for entry in self.nodes.outermost(tree).map(|node| tree.entry(node)) {
            if add(&entry)
                && let Some(dir) = entry.dir
            {
                tree.walk_unfiltered(dir, stop, &mut add);
            }
        }
        by_size.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| tree.path_order(a.1, b.1)));
        going.nodes = by_size.into_iter().map(|(_, node)| node).collect();
        going.mount_points.sort();
        going
    }
}

/// The entries below the PATHs on which something is mounted. A missed one costs no data: the files
/// in it are listed, but `ScannedPath::open` enters no mount at or below a chosen entry.
fn mount_points(tree: &Tree) -> HashSet<Node> {
    let mounts = Mounts::around(tree);
    let mut points = HashSet::new();
    for root in tree.unfiltered_entries(DirId::TOP) {
        // Mounts are listed by canonical path, so without one this PATH cannot be matched.
        let Ok(real) = as_path(root.name).canonicalize() else {
            continue;
        };
        let below = mounts.below(&real);
        for relative in below.filter_map(|mount| mount.point.strip_prefix(&real).ok()) {
            let names = relative.iter().map(|name| name.as_bytes());
            let (reached, is_whole_path_in_tree) = tree.descend(root, names);
            if is_whole_path_in_tree {
                points.insert(reached.node);
            }
        }
    }
    points
}
