//! Counts a hard-linked file once, at the first of its links in byte order of paths, in whatever
//! order they arrive.
//!
//! That link *carries* the size, and the others are *spare*.

use std::{cmp::Ordering, hash::BuildHasher, mem};

use hashbrown::{DefaultHashBuilder, HashTable};

use super::{Body, DirId, FileState, Inode, Link, Node, Tree};

#[derive(Clone, Default)]
pub(super) struct Links {
    /// The inode is in the carrier's record, so it is not stored again.
    carriers: HashTable<Node>,
    hasher: DefaultHashBuilder,
    /// Hard links all count. A file that is merely named twice still counts once.
    pub count_all: bool,
}

impl Links {
    pub fn new(count_all: bool) -> Links {
        Links {
            count_all,
            ..Links::default()
        }
    }

    pub fn is_empty(&self) -> bool {
        self.carriers.is_empty()
    }

    /// Whether a link may stand for the same space as another.
    pub fn is_shared(&self, link: &Link) -> bool {
        !self.count_all || link.count == 1
    }
}

impl Tree {
    /// Takes a new link, which has been counted. If the file was met before, one of the two links
    /// gives up its size.
    pub(super) fn count_once(&mut self, node: Node, link: Link) {
        if !self.links.is_shared(&link) {
            return;
        }
        // The table is taken out, since its closures read the tree.
        let mut carriers = mem::take(&mut self.links.carriers);
        let spare = self.elect(&mut carriers, node, link.inode);
        self.links.carriers = carriers;
        if let Some(spare) = spare {
            self.make_spare(spare);
        }
    }

    /// Starts over, after links have been taken out of the tree.
    pub(super) fn elect_carriers(&mut self) {
        self.links.carriers.clear();
        let dirs: Vec<DirId> = self.live_dirs().collect();
        for dir in dirs {
            let links = self
                .entries(dir)
                .filter_map(|entry| Some((entry.node, entry.link?)));
            for (node, link) in links.collect::<Vec<_>>() {
                if self.entry(node).is_spare_link() {
                    self.make_counted(node);
                }
                self.count_once(node, link);
            }
        }
    }

    /// Makes `node` the carrier of its file, unless the carrier so far has an earlier path. Returns
    /// the link that loses, or `None` if `node` is the only one so far.
    fn elect(&self, carriers: &mut HashTable<Node>, node: Node, inode: Inode) -> Option<Node> {
        let hash = |inode: Option<Inode>| self.links.hasher.hash_one(inode);
        let is_same_file = |&other: &Node| self.linked_inode(other) == Some(inode);
        let rehash = |&other: &Node| hash(self.linked_inode(other));
        let entry = carriers.entry(hash(Some(inode)), is_same_file, rehash);
        let carrier = entry.or_insert(node).into_mut();
        if *carrier == node {
            None
        } else if self.path_order(*carrier, node).is_le() {
            Some(node)
        } else {
            Some(mem::replace(carrier, node))
        }
    }

    pub(super) fn linked_inode(&self, node: Node) -> Option<Inode> {
        match self.record(node).body {
            Body::Leaf(leaf, _) => leaf.link.map(|link| link.inode),
            Body::Dir(_) => None,
        }
    }

    fn make_counted(&mut self, node: Node) {
        self.block_mut(node.parent)
            .set_state(node.at, FileState::Counted);
        let totals = self.entry(node).totals;
        self.update_upwards(node.parent, |tree, id| tree.dir_mut(id).totals.add(&totals));
    }

    fn make_spare(&mut self, node: Node) {
        let totals = self.entry(node).totals;
        self.block_mut(node.parent)
            .set_state(node.at, FileState::SpareLink);
        self.update_upwards(node.parent, |tree, id| {
            let rest = tree.dir(id).totals.without(&totals);
            tree.dir_mut(id).totals = rest.unwrap_or_else(|| tree.recount(id));
        });
    }

    /// The byte order of two entries' paths, except that PATHs keep the order in which they were
    /// given.
    pub fn path_order(&self, a: Node, b: Node) -> Ordering {
        let (above_a, above_b) = self.first_to_differ(a, b);
        let are_in_two_paths = above_a.parent == DirId::TOP && above_a != above_b;
        if are_in_two_paths {
            return above_a.cmp(&above_b);
        }
        // A path that goes on has a slash next.
        let bytes = |above: Node, node: Node| {
            let slash = (above != node).then_some(&b'/');
            self.name(above).iter().chain(slash)
        };
        bytes(above_a, a).cmp(bytes(above_b, b))
    }

    /// Climbs from two nodes until they lie in one directory, and gives the entries reached there.
    /// Those are the same entry if one node is the other, or lies below it.
    fn first_to_differ(&self, mut a: Node, mut b: Node) -> (Node, Node) {
        let up = |node: Node| self.dir(node.parent).node;
        let depth_a = self.ancestors(a.parent).count();
        let depth_b = self.ancestors(b.parent).count();
        // The deeper node climbs to the depth of the other, so at most one of these loops runs.
        for _ in depth_b..depth_a {
            a = up(a);
        }
        for _ in depth_a..depth_b {
            b = up(b);
        }
        while a.parent != b.parent {
            a = up(a);
            b = up(b);
        }
        (a, b)
    }
}
