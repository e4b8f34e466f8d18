//! The scanned tree: directories in an arena, and each directory's entries in one packed block.
//!
//! A source fills it with [`Batch`]es of listings through an [`Intake`]. Nothing here does I/O or
//! recurses on depth.

mod address;
mod block;

mod compare;
mod edit;
mod entry;
mod filter;
#[cfg(test)]
pub mod fixture;
mod intake;
mod links;
mod per_dir;
mod ranking;
mod rankings;
mod repair;
mod set;
mod sharing;
mod store;
#[cfg(test)]
mod tests;
mod totals;
mod varint;

use std::{iter::successors, sync::Arc};

pub use address::Anchor;
pub use block::Packer;
use block::{Block, BlockMut, Body, FileState, Record};
use hashbrown::HashSet;

pub use compare::{Baseline, Change, Changes, Facet, Recent};
pub use entry::{Entry, Head, Inode, Kind, Leaf, Link, Note, Stat};
pub use filter::{DirFilter, DirMask, Filter};
pub use intake::{Batch, Intake, Progress, Ticket};
pub use per_dir::PerDir;
pub use ranking::{Order, Ranking};
pub use rankings::{Rankings, Scope};
pub use set::NodeSet;
pub use sharing::{Claimed, Precedence, Sharing};
use store::{Span, Store, large_buffer, large_copy};
pub use totals::Measure;
use totals::Totals;

use crate::threads::Stop;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DirId(u32);

impl DirId {
    /// The made-up directory whose entries are the PATHs, each named as it was typed.
    pub const TOP: DirId = DirId(0);
}

/// An entry's identity: its directory and its place in that directory's block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Node {
    pub parent: DirId,
    at: u32,
}

#[derive(Clone)]
struct Dir {
    /// Its entry in its parent.
    node: Node,
    block: Span,
    totals: Totals,
    /// Listings still to come, plus unfinished subdirectories.
    pending: u32,
    note: Option<Note>,
    incomplete: bool,
    /// It has been removed or renewed.
    is_dead: bool,
}

impl Dir {
    fn unlisted(node: Node) -> Dir {
        Dir {
            node,
            block: Span::default(),
            totals: Totals::default(),
            pending: 1,
            note: None,
            incomplete: false,
            is_dead: false,
        }
    }
}

/// What a tree has taken in, whatever has been filtered out or removed since.
#[derive(Clone, Copy, Debug, Default)]
pub struct Recorded {
    pub entries: u64,
    /// Whether any entry has these. A snapshot may lack them.
    pub times: bool,
    pub owners: bool,
    /// Whether any file shares blocks.
    pub sharing: bool,
    /// The sizes are those of `--physical`, on a file system where that makes a difference.
    pub is_physical: bool,
}

pub struct Tree {
    dirs: Vec<Dir>,
    store: Store,
    /// Ids to use again.
    free: Vec<DirId>,
    links: links::Links,
    filter: Option<Arc<dyn Filter>>,
    recorded: Recorded,
    /// `Some` while [`Tree::apportion`] is due. It holds the shared blocks that new files have
    /// claimed in the meantime.
    provisional: Option<Claimed>,
}

impl Clone for Tree {
    fn clone(&self) -> Tree {
        Tree {
            dirs: large_copy(&self.dirs),
            store: self.store.clone(),
            free: self.free.clone(),
            links: self.links.clone(),
            filter: self.filter.clone(),
            recorded: self.recorded,
            provisional: self.provisional.clone(),
        }
    }
}

impl Default for Tree {
    /// An empty tree without a filter, in which a hard-linked file counts once.
    fn default() -> Tree {
        let count_links = false;
        Tree::new(count_links, None)
    }
}

impl Tree {
    /// With `count_links`, a hard-linked file counts at every link.
    pub fn new(count_links: bool, filter: Option<Arc<dyn Filter>>) -> Tree {
        // The top is an entry of no directory, so its node is only a placeholder.
        let top = Node {
            parent: DirId::TOP,
            at: 0,
        };
        let mut dirs = large_buffer();
        dirs.push(Dir::unlisted(top));
        Tree {
            dirs,
            store: Store::new(),
            free: Vec::new(),
            links: links::Links::new(count_links),
            filter,
            recorded: Recorded::default(),
            provisional: None,
        }
    }

    pub fn recorded(&self) -> Recorded {
        self.recorded
    }

    pub fn note_physical(&mut self) {
        self.recorded.is_physical = true;
    }

    /// Where a view starts: the PATH if that is one directory, else the top.
    pub fn root(&self) -> DirId {
        let mut paths = self.unfiltered_entries(DirId::TOP);
        match (paths.next(), paths.next()) {
            (Some(only), None) => only.dir.unwrap_or(DirId::TOP),
            _ => DirId::TOP,
        }
    }

    /// The one entry of `dir`, if it has just one.
    pub fn only_entry(&self, dir: DirId) -> Option<Entry<'_>> {
        let mut entries = self.entries(dir);
        entries.next().filter(|_| entries.next().is_none())
    }

    pub fn only_subdir(&self, dir: DirId) -> Option<DirId> {
        self.only_entry(dir)?.dir
    }

    /// The entries of a directory that the filter lets through, in no particular order.
    pub fn entries(&self, dir: DirId) -> impl Iterator<Item = Entry<'_>> {
        self.unfiltered_entries(dir)
            .filter(|entry| !entry.is_hidden)
    }

    pub fn unfiltered_entries(&self, dir: DirId) -> impl Iterator<Item = Entry<'_>> {
        self.block(dir)
            .records()
            .map(move |record| self.decode(dir, record))
    }

    pub fn entry(&self, node: Node) -> Entry<'_> {
        self.decode(node.parent, self.record(node))
    }

    /// A directory as an entry. The top has no name.
    pub fn dir_entry(&self, id: DirId) -> Entry<'_> {
        self.describe_dir(id, self.dir_name(id))
    }

    pub fn dir_name(&self, id: DirId) -> &[u8] {
        if id == DirId::TOP {
            &[]
        } else {
            self.name(self.dir(id).node)
        }
    }

    pub fn name(&self, node: Node) -> &[u8] {
        self.block(node.parent).name(node.at)
    }

    /// The entry's own figures, whether or not they count.
    pub fn stat(&self, node: Node) -> Stat {
        match self.record(node).body {
            Body::Dir(id) => self.block(id).head().0.stat,
            Body::Leaf(leaf, _) => leaf.stat,
        }
    }

    /// False once the entry has vanished or been removed.
    pub fn exists(&self, node: Node) -> bool {
        !self.dir(node.parent).is_dead
            && node.at < self.block(node.parent).end()
            && !self.record(node).is_gone
    }

    /// Whether the entry exists, and the filter lets it through.
    pub fn shows(&self, node: Node) -> bool {
        self.exists(node) && !self.entry(node).is_hidden
    }

    pub fn dir_exists(&self, dir: DirId) -> bool {
        dir == DirId::TOP || !self.dir(dir).is_dead && self.exists(self.dir(dir).node)
    }

    pub fn child(&self, dir: DirId, name: &[u8]) -> Option<Entry<'_>> {
        self.block(dir)
            .records()
            .find(|record| record.name == name)
            .map(|record| self.decode(dir, record))
    }

    #[cfg(test)]
    pub fn walk(&self, dir: DirId, visit: impl FnMut(&Entry) -> bool) {
        self.walk_until(dir, &Stop::default(), visit);
    }

    /// Visits everything below a directory, except what is inside one for which `visit` returns
    /// false.
    pub fn walk_until(&self, dir: DirId, stop: &Stop, mut visit: impl FnMut(&Entry) -> bool) {
        self.walk_unfiltered(dir, stop, |entry| !entry.is_hidden && visit(entry));
    }

    /// Like [`Tree::walk_until`], and it also visits what the filter hides.
    pub fn walk_unfiltered(&self, dir: DirId, stop: &Stop, mut visit: impl FnMut(&Entry) -> bool) {
        let mut stack = vec![dir];
        while let Some(dir) = stack.pop().filter(|_| !stop.is_requested()) {
            for entry in self.unfiltered_entries(dir) {
                if visit(&entry) {
                    stack.extend(entry.dir);
                }
            }
        }
    }

    /// Whether an entry lies in a directory, at any depth.
    pub fn is_below(&self, node: Node, dir: DirId) -> bool {
        self.is_within(node.parent, dir)
    }

    /// Whether a directory is another, or lies in it.
    pub fn is_within(&self, inner: DirId, outer: DirId) -> bool {
        self.ancestors(inner).any(|above| above == outer)
    }

    /// The entries that lead from a directory down to `node`. Empty if that lies elsewhere.
    pub fn lineage_from(&self, dir: DirId, node: Node) -> impl Iterator<Item = Node> {
        let lineage = self.lineage(node).into_iter();
        lineage.skip_while(move |above| above.parent != dir)
    }

    pub fn is_finished(&self) -> bool {
        self.dir(DirId::TOP).pending == 0
    }

    pub fn parent(&self, dir: DirId) -> Option<DirId> {
        (dir != DirId::TOP).then(|| self.dir(dir).node.parent)
    }

    /// `dir` and the directories above it, the top last.
    pub fn ancestors(&self, dir: DirId) -> impl Iterator<Item = DirId> {
        successors(Some(dir), |&dir| self.parent(dir))
    }

    /// Adds `dir` and the directories above it to a set that was filled only in this way.
    pub fn add_with_ancestors(&self, dir: DirId, dirs: &mut HashSet<DirId>) {
        for above in self.ancestors(dir) {
            // Those above a known directory are known too.
            if !dirs.insert(above) {
                break;
            }
        }
    }

    /// The entries that lead from a PATH down to `node`.
    pub fn lineage(&self, node: Node) -> Vec<Node> {
        let up = |node: &Node| (node.parent != DirId::TOP).then(|| self.dir(node.parent).node);
        let mut nodes: Vec<_> = successors(Some(node), up).collect();
        nodes.reverse();
        nodes
    }

    /// The entry's path, starting with its PATH as typed.
    pub fn path(&self, node: Node) -> Vec<u8> {
        let mut path = Vec::new();
        for node in self.lineage(node) {
            push_name(&mut path, self.name(node));
        }
        path
    }

    /// A directory's path. That of the top is empty.
    pub fn dir_path(&self, dir: DirId) -> Vec<u8> {
        if dir == DirId::TOP {
            return Vec::new();
        }
        self.path(self.dir_entry(dir).node)
    }

    /// Why a directory was not counted in full. This may be asked of one that is gone.
    pub fn note(&self, dir: DirId) -> Option<Note> {
        self.dir(dir).note
    }

    pub fn head(&self, dir: DirId) -> Head {
        self.block(dir).head().0
    }

    /// What tells an entry from one that takes its place. `None` for a file, and for a directory
    /// that is not listed, whose head has inode 0.
    pub fn identity(&self, node: Node) -> Option<Head> {
        self.entry(node)
            .dir
            .map(|dir| self.head(dir))
            .filter(|head| head.inode.ino != 0)
    }

    fn inode(&self, dir: DirId) -> Inode {
        self.head(dir).inode
    }

    /// The directories that lie on another device than the one above them. The PATHs are among
    /// them.
    pub fn device_changes(&self) -> impl Iterator<Item = DirId> {
        let is_change = |&dir: &DirId| match self.parent(dir) {
            Some(DirId::TOP) => true,
            Some(parent) => self.inode(parent).dev != self.inode(dir).dev,
            None => false,
        };
        self.live_dirs().filter(is_change)
    }

    /// Each directory with its name, hidden or not.
    pub fn dir_names(&self) -> impl Iterator<Item = (DirId, &[u8])> {
        self.live_dirs().map(|dir| (dir, self.dir_name(dir)))
    }

    /// What could not be read, by path.
    pub fn errors(&self) -> Vec<(Node, Note)> {
        let mut errors = Vec::new();
        self.walk_unfiltered(DirId::TOP, &Stop::default(), |entry| {
            if let Some(note) = entry.note.filter(|note| note.is_error()) {
                errors.push((entry.node, note));
            }
            // Only an incomplete directory has errors below it.
            entry.incomplete
        });
        errors.sort_by(|a, b| self.path_order(a.0, b.0));
        errors
    }

    fn dir(&self, id: DirId) -> &Dir {
        &self.dirs[id.0 as usize]
    }

    #[inline]
    fn block(&self, id: DirId) -> Block<'_> {
        Block(self.store.get(self.dir(id).block))
    }

    fn block_mut(&mut self, id: DirId) -> BlockMut<'_> {
        let span = self.dir(id).block;
        BlockMut(self.store.get_mut(span))
    }

    fn dir_mut(&mut self, id: DirId) -> &mut Dir {
        &mut self.dirs[id.0 as usize]
    }

    /// Changes `dir` and every directory above it, from the bottom up.
    fn update_upwards(&mut self, dir: DirId, mut update: impl FnMut(&mut Tree, DirId)) {
        let mut next = Some(dir);
        while let Some(dir) = next {
            update(self, dir);
            next = self.parent(dir);
        }
    }

    fn record(&self, node: Node) -> Record<'_> {
        let block = self.block(node.parent);
        block.record(&block.head().0, node.at)
    }

    #[inline]
    fn decode<'a>(&'a self, parent: DirId, record: Record<'a>) -> Entry<'a> {
        match record.body {
            Body::Dir(id) => self.describe_dir(id, record.name),
            Body::Leaf(leaf, state) => Entry {
                node: Node {
                    parent,
                    at: record.at,
                },
                name: record.name,
                kind: leaf.kind,
                dir: None,
                totals: Totals::of_leaf(&leaf, state),
                stat: Some(leaf.stat),
                is_executable: leaf.is_executable,
                link: leaf.link,
                note: leaf.note,
                is_hidden: state == FileState::Hidden,
                counts_itself: false,
                pending: false,
                incomplete: leaf.note.is_some_and(Note::is_error),
            },
        }
    }

    fn describe_dir<'a>(&self, id: DirId, name: &'a [u8]) -> Entry<'a> {
        let dir = self.dir(id);
        let is_path = dir.node.parent == DirId::TOP;
        let is_emptied_by_filter = self.filter.is_some() && !dir.totals.has_files;
        Entry {
            node: dir.node,
            name,
            kind: Kind::Dir,
            dir: Some(id),
            totals: dir.totals,
            stat: None,
            is_executable: false,
            link: None,
            note: dir.note,
            is_hidden: is_emptied_by_filter && !is_path,
            counts_itself: self.filter.is_none() && id != DirId::TOP,
            pending: dir.pending > 0,
            incomplete: dir.incomplete,
        }
    }

    /// What the directory itself adds, without its entries. Under a filter only files count.
    fn bare_totals(&self, id: DirId) -> Totals {
        match self.filter {
            Some(_) => Totals::default(),
            None => self.unfiltered_bare_totals(id),
        }
    }

    fn unfiltered_bare_totals(&self, id: DirId) -> Totals {
        if id == DirId::TOP || self.block(id).is_empty() {
            return Totals::default();
        }
        Totals::of_bare_dir(&self.head(id), self.dir(id).note)
    }

    /// The size of a directory without its entries.
    pub fn bare_size(&self, dir: DirId, measure: Measure) -> u64 {
        self.bare_totals(dir).get(measure)
    }

    /// The directory's totals, summed anew from its entries.
    fn recount(&self, id: DirId) -> Totals {
        let mut totals = self.bare_totals(id);
        self.entries(id).for_each(|entry| totals.add(&entry.totals));
        totals
    }
}

/// Appends a name to a path, with a slash between them if there is none.
pub fn push_name(path: &mut Vec<u8>, name: &[u8]) {
    if path.last().is_some_and(|&last| last != b'/') {
        path.push(b'/');
    }
    path.extend_from_slice(name);
}
