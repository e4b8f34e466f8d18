//! One region of a map, and what it stands for.

use std::{
    cmp::Reverse,
    iter,
    ops::{Bound, RangeBounds},
};

use super::cells::{Cells, Run};
use crate::{
    layout::Point,
    style::Look,
    text,
    threads::Stop,
    tree::{Entry, Measure, Node, Scope, Tree},
};

#[derive(Clone, Debug)]
pub struct Tile {
    pub subject: Subject,
    pub size: u64,
    pub form: Form,
    /// `None` for a tile of the first level.
    pub parent: Option<usize>,
    /// The tiles inside it are those after it, up to this one.
    pub end: usize,
    /// How many frames lie around it.
    pub nesting: usize,
    /// Its region. The regions of siblings partition their parent's.
    pub outline: Vec<Point>,
    /// What the frames around it leave of its region.
    pub cells: Cells,
    /// What its own heading, bar, rail and rim leave of those cells. For a leaf this is its *face*.
    pub inside: Cells,
    /// Where a frame is named; in a picture, only whether. The entries of a frame without one carry
    /// its name in their own labels.
    pub heading: Option<Run>,
    /// The largest entries in a leaf that is a directory or a group.
    pub members: Vec<Node>,
    /// What a group is, such as `39 × *.gz`.
    pub likeness: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A file, a closed directory or a group.
    Leaf,
    /// An open directory.
    Frame,
    /// A directory that is nearly all one subdirectory. The next tile is that, and its heading
    /// names both.
    Folded,
}

impl Tile {
    /// A leaf of the first level that has no place yet.
    pub(super) fn new(subject: Subject, size: u64) -> Tile {
        Tile {
            subject,
            size,
            form: Form::Leaf,
            parent: None,
            end: 0,
            nesting: 0,
            outline: Vec::new(),
            cells: Cells::default(),
            inside: Cells::default(),
            heading: None,
            members: Vec::new(),
            likeness: None,
        }
    }

    pub fn is_leaf(&self) -> bool {
        self.form == Form::Leaf
    }

    /// In pixels: whether it is a leaf whose first row has its label, above its fine tiles.
    pub fn has_bar(&self) -> bool {
        self.is_leaf() && self.inside != self.cells
    }

    /// Whether it is a group that is no more than what is left over.
    pub fn is_rest(&self) -> bool {
        self.is_group() && self.likeness.is_none()
    }

    pub fn is_group(&self) -> bool {
        matches!(self.subject, Subject::Group(_))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subject {
    Entry(Node),
    Group(Group),
}

impl Subject {
    /// The entry, or the group's largest.
    pub fn first(&self) -> Node {
        match self {
            Subject::Entry(node) => *node,
            Subject::Group(group) => group.largest,
        }
    }

    pub fn name(&self, tree: &Tree, look: &Look) -> String {
        match self {
            Subject::Entry(node) => look.name(&tree.entry(*node)),
            Subject::Group(group) => group.name(),
        }
    }

    /// The entry, or all of the group's.
    pub fn entries<'a>(
        &'a self,
        tree: &'a Tree,
        measure: Measure,
        stop: &'a Stop,
    ) -> Box<dyn Iterator<Item = Entry<'a>> + 'a> {
        match self {
            Subject::Entry(node) => Box::new(iter::once(tree.entry(*node))),
            Subject::Group(group) => Box::new(group.entries(tree, measure, stop)),
        }
    }
}

/// Entries that are too small for a tile each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    pub scope: Scope,
    pub count: usize,
    pub largest: Node,
    /// `None` if it takes in all the rest of the directory.
    pub(super) smallest: Option<Node>,
}

impl Group {
    pub fn name(&self) -> String {
        format!("{} more", self.short_name())
    }

    pub fn short_name(&self) -> String {
        format!("+{}", text::count(self.count as u64))
    }

    pub fn holds(&self, tree: &Tree, measure: Measure, node: Node) -> bool {
        let key = sort_key(&tree.entry(node), measure);
        node.parent == self.scope.dir && self.keys(tree, measure).contains(&key)
    }

    /// Its entries, in no order. Reading through a huge directory is much quicker than ranking it.
    pub fn entries<'a>(
        &self,
        tree: &'a Tree,
        measure: Measure,
        stop: &'a Stop,
    ) -> impl Iterator<Item = Entry<'a>> + use<'a> {
        let keys = self.keys(tree, measure);
        tree.entries(self.scope.dir)
            .take_while(|_| !stop.is_requested())
            .filter(move |entry| keys.contains(&sort_key(entry, measure)))
    }

    /// The range of its entries' keys.
    fn keys<'a>(
        &self,
        tree: &'a Tree,
        measure: Measure,
    ) -> impl RangeBounds<SortKey<'a>> + use<'a> {
        let bound = |node| Bound::Included(sort_key(&tree.entry(node), measure));
        let end = self.smallest.map_or(Bound::Unbounded, bound);
        (bound(self.largest), end)
    }
}

/// It puts entries in the order of a ranking by size.
type SortKey<'a> = (Reverse<u64>, &'a [u8], Node);

fn sort_key<'a>(entry: &Entry<'a>, measure: Measure) -> SortKey<'a> {
    (Reverse(entry.size(measure)), entry.name, entry.node)
}
