//! Finds the files of a comparison again in a tree that may have changed since.

use std::{os::unix::ffi::OsStringExt, path::Path};

use hashbrown::{HashMap, HashSet};

use super::{DuplicateSets, FileCopy, Set};
use crate::{
    text::as_path,
    threads::Stop,
    tree::{DirId, Kind, Node, Tree},
};

/// What is left of a set.
#[derive(Default)]
pub struct LocatedSet {
    pub set: Set,
    /// For each copy, the entry of each of its paths.
    pub nodes: Vec<Vec<Node>>,
}

impl DuplicateSets {
    /// A name that the tree no longer has is dropped, and so is a set of which nothing is left.
    pub fn locate(&self, tree: &Tree, stop: &Stop) -> Vec<LocatedSet> {
        let nodes = self.nodes_by_path(tree, stop);
        let sets = self.sets.iter().map(|set| locate_set(set, &nodes));
        sets.filter(|located| !located.nodes.is_empty()).collect()
    }

    /// These sets, for a tree in which a PATH has another name.
    pub fn renamed(&self, old: &Path, new: &Path) -> DuplicateSets {
        let mut sets = self.sets.clone();
        let copies = sets.iter_mut().flat_map(|set| &mut set.copies);
        for path in copies.flat_map(|copy| &mut copy.paths) {
            if let Ok(below) = as_path(path).strip_prefix(old) {
                *path = new.join(below).into_os_string().into_vec();
            }
        }
        DuplicateSets {
            sets,
            unreadable: Vec::new(),
        }
    }

    /// The tree's files by path. All copies that the tree still has are among them.
    fn nodes_by_path(&self, tree: &Tree, stop: &Stop) -> HashMap<Vec<u8>, Node> {
        let copies = self.sets.iter().flat_map(|set| &set.copies);
        let paths = copies.flat_map(|copy| &copy.paths);
        // Most entries are ruled out by their name, without the work of making their path.
        let names: HashSet<&[u8]> = paths.map(|path| last_name(path)).collect();
        let mut nodes = HashMap::new();
        tree.walk_unfiltered(DirId::TOP, stop, |entry| {
            if entry.kind == Kind::File && names.contains(last_name(entry.name)) {
                nodes.insert(tree.path(entry.node), entry.node);
            }
            true
        });
        nodes
    }
}

fn last_name(path: &[u8]) -> &[u8] {
    path.rsplit(|&byte| byte == b'/').next().unwrap_or(path)
}

/// Keeps the paths of a set that are in `nodes`, and counts the other paths as deleted links.
fn locate_set(set: &Set, nodes: &HashMap<Vec<u8>, Node>) -> LocatedSet {
    let mut copies: Vec<FileCopy> = set.copies.clone();
    for copy in &mut copies {
        let before = copy.paths.len();
        copy.paths.retain(|path| nodes.contains_key(path));
        copy.deleted_links += (before - copy.paths.len()) as u64;
    }
    copies.retain(|copy| !copy.paths.is_empty());
    let nodes_of = |copy: &FileCopy| copy.paths.iter().map(|path| nodes[path]).collect();
    LocatedSet {
        nodes: copies.iter().map(nodes_of).collect(),
        set: Set { copies },
    }
}
