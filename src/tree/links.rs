//! Counts a hard-linked file once, at the first of its links in byte order of paths, in whatever order they arrive.

use std::{cmp::Ordering, hash::BuildHasher};

use hashbrown::{DefaultHashBuilder, HashTable, hash_table};

use super::{Body, Dir, DirId, Inode, Link, Node, Share, Tree};

/// The link that carries each file's size. The inode is in that link's record, so it is not stored again.
#[derive(Default)]
pub(super) struct Links {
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
    /// Takes a new link, which has been counted. If the file was met before, one of the two links gives up its size.
    pub(super) fn count_once(&mut self, node: Node, link: Link) {
        if !self.links.is_shared(&link) {
            return;
        }
        let inode = link.inode;
        let Tree {
            dirs,
            links: Links {
                carriers, hasher, ..
            },
            ..
        } = self;
        let hash = |inode: Option<Inode>| hasher.hash_one(inode);
        let is_same = |&other: &Node| inode_of(dirs, other) == Some(inode);
        let carrier = match carriers.entry(hash(Some(inode)), is_same, |&other| {
            hash(inode_of(dirs, other))
        }) {
            hash_table::Entry::Occupied(found) => *found.get(),
            hash_table::Entry::Vacant(place) => {
                place.insert(node);
                return;
            }
        };
        let key = hash(Some(inode));
        if self.path_order(carrier, node).is_le() {
            return self.uncount(node);
        }
        if let Some(slot) = self.links.carriers.find_mut(key, |&other| other == carrier) {
            *slot = node;
        }
        self.uncount(carrier);
    }

    /// Starts over, after links have been taken out of the tree.
    pub(super) fn elect_carriers(&mut self) {
        self.links.carriers.clear();
        for dir in self.live_dirs().collect::<Vec<_>>() {
            let links = self
                .entries(dir)
                .filter_map(|entry| Some((entry.node, entry.link?, entry.is_spare_link())));
            for (node, link, is_spare) in links.collect::<Vec<_>>() {
                if is_spare {
                    self.dir_mut(dir).block.set_share(node.at, Share::Counted);
                    let totals = self.entry(node).totals;
                    self.update_upwards(dir, |tree, id| tree.dir_mut(id).totals.add(&totals));
                }
                self.count_once(node, link);
            }
        }
    }

    fn uncount(&mut self, node: Node) {
        let totals = self.entry(node).totals;
        self.dir_mut(node.parent)
            .block
            .set_share(node.at, Share::SpareLink);
        self.update_upwards(node.parent, |tree, id| {
            tree.dir_mut(id).totals = tree
                .dir(id)
                .totals
                .without(&totals)
                .unwrap_or_else(|| tree.recount(id));
        });
    }

    /// The byte order of two entries' paths, except that PATHs keep the order in which they were given.
    pub fn path_order(&self, a: Node, b: Node) -> Ordering {
        let depths = [a, b].map(|node| self.ancestors(node.parent).count());
        let lift = |node, steps| (0..steps).fold(node, |node: Node, _| self.dir(node.parent).node);
        let common = depths[0].min(depths[1]);
        let (mut above_a, mut above_b) = (lift(a, depths[0] - common), lift(b, depths[1] - common));
        while above_a.parent != above_b.parent {
            (above_a, above_b) = (lift(above_a, 1), lift(above_b, 1));
        }
        if above_a.parent == DirId::TOP && above_a != above_b {
            return above_a.cmp(&above_b);
        }
        let bytes = |above, node| {
            self.name(above)
                .iter()
                .chain((above != node).then_some(&b'/'))
        };
        bytes(above_a, a).cmp(bytes(above_b, b))
    }
}

fn inode_of(dirs: &[Dir], node: Node) -> Option<Inode> {
    let block = &dirs[node.parent.0 as usize].block;
    match block.record(&block.head().0, node.at).body {
        Body::Leaf(leaf, _) => leaf.link.map(|link| link.inode),
        Body::Dir(_) => None,
    }
}
