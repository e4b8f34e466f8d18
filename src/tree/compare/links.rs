//! Tells which hard-linked file of one tree is which of the other.
//!
//! A file counts at its first link, and that changes when a link is made or removed. So two files
//! are taken for the same if they have any path in common, and each is the counterpart of one file
//! at most.

use hashbrown::HashMap;

use super::Sides;
use crate::{
    threads::Stop,
    tree::{Entry, Inode, Node, Tree},
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum File {
    Linked(Inode),
    Single(Node),
}

impl File {
    fn of(tree: &Tree, entry: &Entry) -> File {
        match entry.link.filter(|link| tree.links.is_shared(link)) {
            Some(link) => File::Linked(link.inode),
            None => File::Single(entry.node),
        }
    }
}

/// For the files of one tree that are linked there or in the other tree, the same file in the other
/// tree.
#[derive(Default)]
pub struct Counterparts(HashMap<File, Node>);

impl Counterparts {
    /// The counterparts for the own side, and for the other.
    pub fn of_both(sides: Sides, stop: &Stop) -> (Counterparts, Counterparts) {
        let mut of_own = Counterparts::default();
        let mut of_other = Counterparts::default();
        let mut stack = Vec::new();
        let has_links = !sides.own.links.is_empty() || !sides.other.links.is_empty();
        if has_links {
            stack.push(sides.roots());
        }
        while let Some((dir, other_dir)) = stack.pop().filter(|_| !stop.is_requested()) {
            for (entry, other) in sides.matched(dir, Some(other_dir)) {
                let Some(other) = other else {
                    continue;
                };
                stack.extend(entry.dir.zip(other.dir));
                let file = File::of(sides.own, &entry);
                let other_file = File::of(sides.other, &other);
                let is_linked =
                    matches!(file, File::Linked(_)) || matches!(other_file, File::Linked(_));
                // Each file keeps the first counterpart that is found for it.
                if is_linked
                    && !of_own.0.contains_key(&file)
                    && !of_other.0.contains_key(&other_file)
                {
                    of_own.0.insert(file, other.node);
                    of_other.0.insert(other_file, entry.node);
                }
            }
        }
        (of_own, of_other)
    }

    /// An entry's file in the other tree. `same_path` is what that tree has under the entry's path.
    pub fn of<'a>(
        &self,
        sides: Sides<'a>,
        entry: &Entry,
        same_path: Option<Entry<'a>>,
    ) -> Option<Entry<'a>> {
        let file = File::of(sides.own, entry);
        if let Some(&node) = self.0.get(&file) {
            return Some(sides.other.entry(node));
        }
        let has_links = !sides.own.links.is_empty() || !sides.other.links.is_empty();
        if !has_links {
            return same_path;
        }
        // If either file is linked and the two belonged together, the map would have paired them.
        let is_single = |tree, entry: &Entry| matches!(File::of(tree, entry), File::Single(_));
        same_path.filter(|other| is_single(sides.own, entry) && is_single(sides.other, other))
    }
}
