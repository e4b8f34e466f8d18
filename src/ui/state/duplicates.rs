//! The last search for duplicates, and its rows in the list.

use std::sync::Arc;

use super::Marks;
use crate::{
    duplicates::{Found, LocatedSet, ReadProgress},
    tree::{Node, Tree},
};

#[derive(Default)]
pub struct Duplicates {
    /// The result, and the path of the directory that was searched. It is kept, since finding it
    /// can take hours.
    pub last: Option<(Vec<u8>, Arc<Found>)>,
    /// Of the search that is running.
    pub progress: Arc<ReadProgress>,
    /// The results in whose list marks were made. Those files go only as duplicates.
    pub marked_in: Vec<Arc<Found>>,
}

impl Duplicates {
    pub fn found(&self) -> Option<&Arc<Found>> {
        self.last.as_ref().map(|(_, found)| found)
    }

    pub fn note_marks(&mut self) {
        if let Some(found) = self.found().cloned() {
            self.marked_in.retain(|other| !Arc::ptr_eq(other, &found));
            self.marked_in.push(found);
        }
    }
}

/// For each row of the list, its place in its set.
#[derive(Default)]
pub struct SetRows {
    pub rows: Vec<SetRow>,
    pub sets: u64,
    pub wasted: u64,
}

#[derive(Clone, Copy)]
pub struct SetRow {
    pub starts_set: bool,
    pub ends_set: bool,
    /// If not, it is another name of the file in the row above.
    pub starts_copy: bool,
    pub is_reflink: bool,
    /// Of the whole set.
    pub copies: u64,
    pub wasted: u64,
}

impl SetRows {
    /// Also gives the entry of each row.
    pub fn new(sets: Vec<LocatedSet>) -> (SetRows, Vec<Node>) {
        let mut all = SetRows::default();
        let mut entries = Vec::new();
        for LocatedSet { set, nodes } in sets {
            if !set.is_stored_twice() {
                continue;
            }
            let wasted = set.wasted();
            let first = entries.len();
            let last = first + nodes.iter().map(Vec::len).sum::<usize>() - 1;
            for (names, is_reflink) in nodes.iter().zip(set.shares_with_earlier()) {
                for (index, &node) in names.iter().enumerate() {
                    all.rows.push(SetRow {
                        starts_set: entries.len() == first,
                        ends_set: entries.len() == last,
                        starts_copy: index == 0,
                        is_reflink,
                        copies: nodes.len() as u64,
                        wasted,
                    });
                    entries.push(node);
                }
            }
            all.sets += 1;
            all.wasted = all.wasted.saturating_add(wasted);
        }
        (all, entries)
    }

    /// All but one copy of each set. The one that is spared is the first that the user has not
    /// marked.
    pub fn spare_copies(&self, entries: &[Node], tree: &Tree, marks: &Marks) -> Vec<Node> {
        let rows: Vec<(&SetRow, Node)> = self.rows.iter().zip(entries.iter().copied()).collect();
        let is_unmarked = |copy: &&[(&SetRow, Node)]| {
            copy.iter()
                .all(|&(_, node)| !marks.nodes().covers(tree, node))
        };
        let mut spare = Vec::new();
        for set in rows.chunk_by(|_, (next, _)| !next.starts_set) {
            let mut copies: Vec<_> = set.chunk_by(|_, (next, _)| !next.starts_copy).collect();
            copies.remove(copies.iter().position(is_unmarked).unwrap_or(0));
            spare.extend(copies.into_iter().flatten().map(|&(_, node)| node));
        }
        spare
    }
}
