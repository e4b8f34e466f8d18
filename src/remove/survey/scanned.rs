//! What the scan found in the targets, so that a survey can tell by name what else is there.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap};

use crate::{
    threads::Stop,
    tree::{Node, Note, Stat, Tree},
};

/// Stands for the names from a target down to an entry. There may be millions, so it is a hash.
pub type Key = u64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Knowledge {
    Counted,
    /// The user had the scan leave it out.
    LeftOut,
    New,
}

#[derive(Default)]
pub struct Scanned {
    hasher: DefaultHashBuilder,
    /// What the scan knows of all that lies inside a target. `None` if the targets are no entries
    /// of the tree.
    known: Option<HashMap<Key, Knowledge>>,
    /// The space on disk of what was counted. A hard-linked file counts under each of its names.
    pub(super) disk: u64,
    /// With `--physical` the sum is of lengths, since the tree's sizes are not the file system's.
    is_physical: bool,
    /// The paths of the entries that were left out.
    pub left_out: Vec<Vec<u8>>,
}

impl Scanned {
    /// Notes each entry that the tree has below the targets, and adds up their sizes.
    pub fn new(tree: &Tree, targets: &[Node], stop: &Stop) -> Scanned {
        let mut scanned = Scanned {
            is_physical: tree.recorded().is_physical,
            ..Scanned::default()
        };
        let mut known = HashMap::new();
        for (index, &node) in targets.iter().enumerate() {
            scanned.add(tree.stat(node));
            let mut dirs = Vec::from_iter(tree.entry(node).dir.map(|dir| (dir, index as Key)));
            while let Some((dir, above)) = dirs.pop().filter(|_| !stop.is_requested()) {
                for entry in tree.unfiltered_entries(dir) {
                    let key = scanned.key(above, entry.name);
                    if matches!(entry.note, Some(Note::Excluded | Note::Cache)) {
                        known.insert(key, Knowledge::LeftOut);
                        scanned.left_out.push(tree.path(entry.node));
                    } else if !entry.note.is_some_and(Note::leaves_out) {
                        // What the scan left out for another reason is not noted, so it is `New`.
                        known.insert(key, Knowledge::Counted);
                        scanned.add(tree.stat(entry.node));
                        dirs.extend(entry.dir.map(|dir| (dir, key)));
                    }
                }
            }
        }
        scanned.left_out.sort();
        scanned.known = Some(known);
        scanned
    }

    fn add(&mut self, stat: Stat) {
        self.disk = self.disk.saturating_add(self.size(stat));
    }

    pub(super) fn size(&self, stat: Stat) -> u64 {
        if self.is_physical {
            stat.length
        } else {
            stat.disk
        }
    }

    /// `above` is the key of the entry's directory. That of a target is its index.
    pub(super) fn key(&self, above: Key, name: &[u8]) -> Key {
        self.hasher.hash_one((above, name))
    }

    pub(super) fn knowledge_of(&self, key: Key) -> Knowledge {
        match &self.known {
            Some(known) => known.get(&key).copied().unwrap_or(Knowledge::New),
            None => Knowledge::Counted,
        }
    }

    pub(super) fn is_of_tree(&self) -> bool {
        self.known.is_some()
    }
}
