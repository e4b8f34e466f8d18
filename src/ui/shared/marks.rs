//! The entries of the current tree that the user has marked.

use std::{os::unix::ffi::OsStrExt, path::Path, sync::Arc};

use hashbrown::{HashMap, HashSet};

use crate::{
    duplicates::DuplicateSets,
    remove::Choice,
    style::Mark,
    tree::{Anchor, DirId, Entry, Head, Node, NodeSet, Tree},
};

/// What a removal must keep to, by the list in which its entries were chosen.
#[derive(Clone, Default)]
pub enum RemovalMode {
    /// Under a filter, a directory stands for the files in it that match.
    #[default]
    Plain,
    /// A part of such a directory is of no use, so it goes whole under any filter.
    Whole,
    /// The files go only as duplicates that this search has found.
    Duplicates(Arc<DuplicateSets>),
}

#[derive(Default)]
pub struct Marks {
    nodes: Arc<NodeSet>,
    /// The marked directories that go whole under any filter.
    whole: Arc<NodeSet>,
    /// The filters under which marks were made. A directory stands for more once its filter is
    /// gone.
    pub made_under: Vec<String>,
    /// The searches for duplicates in whose list marks were made, the latest last.
    pub searches: Vec<Arc<DuplicateSets>>,
    /// The directories with a mark somewhere below.
    holders: HashSet<DirId>,
    released: Vec<ReleasedMarks>,
    /// Goes up with every change.
    pub revision: u64,
}

/// The marks of a directory that is being scanned again.
struct ReleasedMarks {
    /// `None` for the directory of the PATHs.
    dir: Option<Anchor>,
    names: HashMap<Vec<u8>, MarkedEntry>,
}

struct MarkedEntry {
    is_dir: bool,
    is_whole: bool,
    head: Option<Head>,
}

impl MarkedEntry {
    /// A mark does not pass to an entry of another kind, or to a new directory of the same name.
    fn is_same_as(&self, tree: &Tree, entry: &Entry) -> bool {
        let is_same_dir = |old: Head| {
            let now = tree.identity(entry.node);
            now.is_some_and(|now| old.is_still(&now))
        };
        self.is_dir == entry.dir.is_some() && self.head.is_none_or(is_same_dir)
    }
}

impl Marks {
    pub fn nodes(&self) -> &Arc<NodeSet> {
        &self.nodes
    }

    /// Marks that wait for a scan count too.
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty() && self.released.is_empty()
    }

    pub fn len(&self) -> usize {
        self.nodes.len() + self.released()
    }

    pub fn choice(&self) -> Choice {
        Choice {
            nodes: self.nodes.clone(),
            whole: self.whole.clone(),
        }
    }

    pub fn clear(&mut self) {
        *self = Marks {
            revision: self.revision + 1,
            ..Marks::default()
        };
    }

    /// How many marks wait for a scan to find their entries again.
    pub fn released(&self) -> usize {
        self.released
            .iter()
            .map(|released| released.names.len())
            .sum()
    }

    pub fn holders(&self) -> impl Iterator<Item = DirId> {
        self.holders.iter().copied()
    }

    pub fn of(&self, entry: &Entry) -> Option<Mark> {
        if self.nodes.contains(entry.node) {
            Some(Mark::Marked)
        } else {
            entry
                .dir
                .filter(|dir| self.holders.contains(dir))
                .map(|_| Mark::Holds)
        }
    }

    /// Whether an entry has no mark of its own, but lies in a marked directory.
    pub fn is_in_marked_dir(&self, tree: &Tree, node: Node) -> bool {
        !self.nodes.contains(node) && self.nodes.covers(tree, node)
    }

    /// Marks them all, or unmarks them if all are marked.
    pub fn toggle(
        &mut self,
        tree: &Tree,
        nodes: impl Iterator<Item = Node> + Clone,
        mode: RemovalMode,
        filter: Option<&str>,
    ) {
        self.note_origin(nodes.clone(), mode, filter);
        let marks = Arc::make_mut(&mut self.nodes);
        let before = marks.len();
        // To test each node would take another pass over what may be a million. So if the first
        // node is marked, unmark them all, and count the marks that went.
        let starts_marked = nodes
            .clone()
            .next()
            .is_some_and(|first| marks.contains(first));
        if starts_marked {
            marks.set(nodes.clone(), false);
        }
        let unmarked = before - marks.len();
        let were_all_marked = unmarked >= nodes.clone().count();
        if !were_all_marked {
            marks.set(nodes, true);
        }
        self.changed(tree);
    }

    /// Notes in which kind of list, and under which filter, these entries are being marked.
    fn note_origin(
        &mut self,
        nodes: impl Iterator<Item = Node>,
        mode: RemovalMode,
        filter: Option<&str>,
    ) {
        match &mode {
            RemovalMode::Duplicates(search) => {
                self.searches.retain(|other| !Arc::ptr_eq(other, search));
                self.searches.push(search.clone());
                return;
            }
            RemovalMode::Whole => Arc::make_mut(&mut self.whole).set(nodes, true),
            RemovalMode::Plain => {}
        }
        let is_new = |text: &&str| !self.made_under.iter().any(|known| known == text);
        if let Some(text) = filter.filter(is_new) {
            self.made_under.push(text.to_owned());
        }
    }

    /// Keeps the marks below a directory by name, before the entries there go away.
    pub fn release(&mut self, tree: &Tree, dir: DirId) {
        let inside = |&marked: &DirId| tree.is_within(marked, dir);
        for parent in self.nodes.dirs().filter(inside).collect::<Vec<_>>() {
            let named = |node| {
                let entry = tree.entry(node);
                (
                    entry.name.to_vec(),
                    MarkedEntry {
                        is_dir: entry.dir.is_some(),
                        is_whole: self.whole.contains(node),
                        head: tree.identity(node),
                    },
                )
            };
            let names = Arc::make_mut(&mut self.nodes)
                .take_dir(parent)
                .into_iter()
                .map(named)
                .collect();
            self.released.push(ReleasedMarks {
                dir: Anchor::of_dir(tree, parent),
                names,
            });
        }
        self.changed(tree);
    }

    /// Rewrites the paths of released marks when the scan moves up to the parent of its PATH.
    /// `typed` is that PATH, and `real` is its canonical path.
    pub fn move_below(&mut self, typed: &Path, real: &Path) {
        let parent = real.parent().unwrap_or(real).as_os_str().as_bytes();
        let name = real.file_name().unwrap_or_default().as_bytes();
        for dir in self.released.iter_mut().flat_map(|marks| &mut marks.dir) {
            dir.move_below(parent, name);
        }
        for found in &mut self.searches {
            *found = found.renamed(typed, real).into();
        }
    }

    /// Finds the released marks again in a finished tree. Tells how many found no entry.
    pub fn attach(&mut self, tree: &Tree) -> usize {
        if self.released.is_empty() {
            return 0;
        }
        let released_count = self.released();
        let mut found = Vec::new();
        for ReleasedMarks { dir, names } in self.released.drain(..) {
            let Some(mut anchor) = dir else {
                continue;
            };
            anchor.attach(tree);
            let was_marked = |entry: &Entry| {
                let old = names.get(entry.name);
                old.is_some_and(|old| old.is_same_as(tree, entry))
            };
            let entries = anchor
                .node()
                .and_then(|node| tree.entry(node).dir)
                .into_iter()
                .flat_map(|dir| tree.unfiltered_entries(dir));
            for entry in entries.filter(was_marked) {
                found.push(entry.node);
                if names.get(entry.name).is_some_and(|old| old.is_whole) {
                    Arc::make_mut(&mut self.whole).set([entry.node].into_iter(), true);
                }
            }
        }
        Arc::make_mut(&mut self.nodes).set(found.iter().copied(), true);
        self.changed(tree);
        released_count - found.len()
    }

    /// Drops the marks of entries that were removed or have vanished.
    pub fn drop_missing(&mut self, tree: &Tree) {
        let missing: Vec<Node> = self
            .nodes
            .iter()
            .filter(|&node| !tree.exists(node))
            .collect();
        if !missing.is_empty() {
            Arc::make_mut(&mut self.nodes).set(missing.into_iter(), false);
            self.changed(tree);
        }
    }

    /// Brings all that follows from `nodes` up to date.
    fn changed(&mut self, tree: &Tree) {
        self.revision += 1;
        if !self.whole.is_empty() {
            let still_marked = self.whole.iter().filter(|&node| self.nodes.contains(node));
            self.whole = Arc::new(still_marked.collect());
        }
        if self.is_empty() {
            self.made_under.clear();
            self.searches.clear();
        }
        self.holders = self.nodes.holders(tree);
    }
}
