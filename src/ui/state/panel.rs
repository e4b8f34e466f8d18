//! A list of entries from anywhere in the tree, in the place of the directory's own.

use std::collections::BTreeSet;

use super::Cursor;
use crate::{
    query::{Finding, largest_files, rebuildable},
    tree::{Address, DirId, Measure, Node, Tree},
};

/// A panel holds the largest so many.
const LONGEST: usize = 1000;
const LONGEST_QUERY: usize = 255;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Find,
    Largest,
    Rebuildable,
    Marks,
    Errors,
}

pub struct Panel {
    pub topic: Topic,
    pub nodes: Vec<Node>,
    /// For each rebuildable directory.
    pub evidence: Vec<String>,
    pub cursor: Cursor,
    /// Until then the cursor stays on the first row, whatever the scan puts there.
    has_moved: bool,
    /// The cursor's entry from before a new scan, until that finds it again or the user moves.
    bookmark: Option<Address>,
    pub query: String,
    pub finding: Option<Finding>,
    /// Keys go to the query.
    pub is_typing: bool,
    /// The query has changed since the search.
    pub is_stale: bool,
}

impl Panel {
    pub fn new(topic: Topic) -> Panel {
        let (nodes, evidence, cursor, query) = Default::default();
        Panel {
            topic,
            nodes,
            evidence,
            cursor,
            has_moved: false,
            bookmark: None,
            query,
            finding: None,
            is_typing: topic == Topic::Find,
            is_stale: false,
        }
    }

    /// What the list is measured in. Every file is one item, so the largest files go by space on disk instead.
    pub fn measure(&self, chosen: Measure) -> Measure {
        if self.topic == Topic::Largest && chosen == Measure::Items {
            Measure::Disk
        } else {
            chosen
        }
    }

    /// Asks its question of the tree. The cursor stays on its entry.
    pub fn fill(
        &mut self,
        tree: &Tree,
        dir: DirId,
        measure: Measure,
        marks: &BTreeSet<Node>,
        has_tag: impl Fn(Node) -> bool,
    ) {
        let (measure, kept) = (
            self.measure(measure),
            self.current().filter(|_| self.has_moved && !self.is_stale),
        );
        match self.topic {
            Topic::Errors => self.nodes = tree.errors().into_iter().map(|(node, _)| node).collect(),
            Topic::Marks => {
                self.nodes = marks.iter().copied().collect();
                self.nodes
                    .sort_by_cached_key(|&node| !tree.entry(node).size(measure));
            }
            Topic::Largest => self.nodes = largest_files(tree, dir, measure, LONGEST),
            Topic::Rebuildable => {
                (self.nodes, self.evidence) =
                    rebuildable(tree, dir, measure, has_tag).into_iter().unzip()
            }
            Topic::Find => {
                let (finding, nodes) = Finding::new(tree, &self.query, measure, LONGEST).unzip();
                (self.finding, self.nodes) = (finding, nodes.unwrap_or_default());
            }
        }
        let found = self
            .bookmark
            .as_ref()
            .and_then(|address| tree.resolve(address));
        self.bookmark.take_if(|_| tree.is_finished());
        let kept = found.or(kept);
        let row = self.nodes.iter().position(|&node| Some(node) == kept);
        self.cursor
            .place(row.unwrap_or(self.cursor.row), self.nodes.len());
        self.is_stale = false;
    }

    pub fn put_aside(&mut self, tree: &Tree) {
        let current = self
            .current()
            .filter(|&node| self.has_moved && tree.exists(node));
        self.bookmark = self
            .bookmark
            .take()
            .or(current.map(|node| tree.address(node)));
        self.nodes.clear();
    }

    pub fn move_to(&mut self, row: usize) {
        self.cursor.place(row, self.nodes.len());
        (self.is_typing, self.has_moved, self.bookmark) = (false, true, None);
    }

    pub fn current(&self) -> Option<Node> {
        self.nodes.get(self.cursor.row).copied()
    }

    pub fn edit_query(&mut self, edit: impl FnOnce(&mut String)) {
        edit(&mut self.query);
        self.query = self
            .query
            .chars()
            .filter(|char| !char.is_control())
            .take(LONGEST_QUERY)
            .collect();
        (self.is_stale, self.cursor) = (true, Cursor::default());
    }
}
