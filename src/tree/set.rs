//! A set of entries that stays quick with a million of them.

use fixedbitset::FixedBitSet;
use hashbrown::{HashMap, HashSet};

use super::{DirId, Node, Tree};

#[derive(Clone, Default)]
pub struct NodeSet {
    by_dir: HashMap<DirId, DirMembers>,
    len: usize,
}

#[derive(Clone, Default)]
struct DirMembers {
    /// One bit for each offset in the directory's block.
    bits: FixedBitSet,
    /// How many bits are set. Counting them in a huge directory would take milliseconds.
    count: usize,
}

impl DirMembers {
    fn contains(&self, node: Node) -> bool {
        self.bits.contains(node.at as usize)
    }

    fn set(&mut self, node: Node, is_member: bool) {
        let at = node.at as usize;
        if at >= self.bits.len() {
            self.bits.grow((at + 1).next_power_of_two());
        }
        self.count -= usize::from(self.bits.contains(at));
        self.count += usize::from(is_member);
        self.bits.set(at, is_member);
    }
}

impl NodeSet {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub fn contains(&self, node: Node) -> bool {
        self.by_dir
            .get(&node.parent)
            .is_some_and(|members| members.contains(node))
    }

    /// For each of these entries, whether it is in the set. Siblings in a row cost one look-up.
    pub fn contains_each(&self, nodes: impl Iterator<Item = Node>) -> impl Iterator<Item = bool> {
        let mut last: Option<(DirId, Option<&DirMembers>)> = None;
        nodes.map(move |node| {
            last.take_if(|(dir, _)| *dir != node.parent);
            let (_, members) =
                last.get_or_insert_with(|| (node.parent, self.by_dir.get(&node.parent)));
            members.is_some_and(|members| members.contains(node))
        })
    }

    /// Adds the entries, or takes them out.
    pub fn set(&mut self, nodes: impl Iterator<Item = Node>, is_member: bool) {
        let mut nodes = nodes.peekable();
        while let Some(&Node { parent, .. }) = nodes.peek() {
            let members = self.by_dir.entry(parent).or_default();
            self.len -= members.count;
            while let Some(node) = nodes.next_if(|node| node.parent == parent) {
                members.set(node, is_member);
            }
            self.len += members.count;
            if members.count == 0 {
                self.by_dir.remove(&parent);
            }
        }
    }

    /// Takes out the entries of a directory, and returns them.
    pub fn take_dir(&mut self, dir: DirId) -> Vec<Node> {
        let nodes: Vec<Node> = self.in_dir(dir).collect();
        self.by_dir.remove(&dir);
        self.len -= nodes.len();
        nodes
    }

    /// Whether it holds an entry, or a directory above it.
    pub fn covers(&self, tree: &Tree, node: Node) -> bool {
        let mut above = tree.ancestors(node.parent).filter(|&dir| dir != DirId::TOP);
        self.contains(node) || above.any(|dir| self.contains(tree.dir_entry(dir).node))
    }

    /// The directories that have an entry in the set.
    pub fn dirs(&self) -> impl Iterator<Item = DirId> {
        self.by_dir.keys().copied()
    }

    /// The directories that have an entry of the set somewhere below.
    pub fn holders(&self, tree: &Tree) -> HashSet<DirId> {
        let mut holders = HashSet::new();
        for dir in self.dirs() {
            tree.add_with_ancestors(dir, &mut holders);
        }
        holders
    }

    pub fn count_in(&self, dir: DirId) -> usize {
        self.by_dir.get(&dir).map_or(0, |members| members.count)
    }

    pub fn iter(&self) -> impl Iterator<Item = Node> {
        self.dirs().flat_map(|dir| self.in_dir(dir))
    }

    /// The entries that lie inside none of the others.
    pub fn outermost<'a>(&'a self, tree: &'a Tree) -> impl Iterator<Item = Node> {
        let is_member = |dir: DirId| dir != DirId::TOP && self.contains(tree.dir(dir).node);
        let outer_dirs = self
            .dirs()
            .filter(move |&dir| !tree.ancestors(dir).any(is_member));
        outer_dirs.flat_map(|dir| self.in_dir(dir))
    }

    fn in_dir(&self, parent: DirId) -> impl Iterator<Item = Node> {
        let offsets = self
            .by_dir
            .get(&parent)
            .into_iter()
            .flat_map(|members| members.bits.ones());
        offsets.map(move |at| Node {
            parent,
            at: at as u32,
        })
    }
}

impl FromIterator<Node> for NodeSet {
    fn from_iter<T: IntoIterator<Item = Node>>(nodes: T) -> NodeSet {
        let mut set = NodeSet::default();
        set.set(nodes.into_iter(), true);
        set
    }
}
