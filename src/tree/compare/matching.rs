//! Finds the entries of one tree in another, by name.

use crate::tree::{DirId, Entry, Node, Note, Tree};

#[derive(Clone, Copy)]
pub struct Sides<'a> {
    pub own: &'a Tree,
    pub other: &'a Tree,
}

impl<'a> Sides<'a> {
    pub fn new(own: &'a Tree, other: &'a Tree) -> Sides<'a> {
        Sides { own, other }
    }

    /// The two directories at which the comparison starts. Several PATHs are matched by name.
    pub fn roots(self) -> (DirId, DirId) {
        if self.own.root() == DirId::TOP || self.other.root() == DirId::TOP {
            return (DirId::TOP, DirId::TOP);
        }
        (self.own.root(), self.other.root())
    }

    /// The entries of a directory that can be compared, each with its counterpart if it has one.
    /// Filters play no part.
    pub fn matched(
        self,
        dir: DirId,
        other_dir: Option<DirId>,
    ) -> impl Iterator<Item = (Entry<'a>, Option<Entry<'a>>)> {
        let mut others: Vec<Node> = Vec::new();
        let mut is_other_incomplete = false;
        if let Some(other_dir) = other_dir {
            others.extend(
                self.other
                    .unfiltered_entries(other_dir)
                    .map(|entry| entry.node),
            );
            others.sort_unstable_by_key(|&node| self.other.name(node));
            is_other_incomplete = self.other.note(other_dir).is_some();
        }
        let comparable = self.own.unfiltered_entries(dir).filter(is_comparable);
        comparable.filter_map(move |entry| {
            let found = others.binary_search_by_key(&entry.name, |&node| self.other.name(node));
            let Ok(index) = found else {
                // What the other side may merely have failed to list is not new, so it is left out.
                return (!is_other_incomplete).then_some((entry, None));
            };
            let other = self.other.entry(others[index]);
            let is_same_kind = other.dir.is_some() == entry.dir.is_some();
            let counterpart = is_same_kind.then_some(other);
            is_comparable(&other).then_some((entry, counterpart))
        })
    }
}

/// A directory that could be read in part still has entries to compare.
fn is_comparable(entry: &Entry) -> bool {
    match entry.note {
        Some(note) => entry.dir.is_some() && !Note::leaves_out(note),
        None => true,
    }
}
