//! What changed between two trees.
//!
//! What grew is a tree of its own, which holds only the entries that did, sized by how much; so is what shrank. Every
//! view works on those as on any tree, and growth is never hidden by something beside it that shrank.

use std::{mem, thread};

use super::{
    Address, Batch, DirId, Entry, Head, Intake, Leaf, Measure, Node, Note, Packer, Stat, Tree,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Facet {
    Grew,
    Shrank,
    Current,
}

impl Facet {
    pub fn verb(self) -> Option<&'static str> {
        match self {
            Facet::Grew => Some("grew"),
            Facet::Shrank => Some("shrank"),
            Facet::Current => None,
        }
    }
}

/// One entry in both trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change {
    pub old: Option<u64>,
    pub new: Option<u64>,
    /// Of what both sides could see.
    pub net: i128,
}

/// The trees that are not being shown. The methods take the one that is.
pub struct Comparison {
    pub old: Tree,
    /// When the old tree was scanned.
    pub since: Option<i64>,
    /// The old tree's path, if it is of another directory.
    pub other_root: Option<Vec<u8>>,
    /// What the changes are of. `None` until the first update.
    pub measure: Option<Measure>,
    pub facet: Facet,
    /// By facet. That of `facet` is an empty stand-in.
    shelf: [Tree; 3],
}

impl Comparison {
    /// Starts with the current tree shown.
    pub fn new(old: Tree, since: Option<i64>, other_root: Option<Vec<u8>>) -> Comparison {
        Comparison {
            old,
            since,
            other_root,
            measure: None,
            facet: Facet::Current,
            shelf: empty_shelf(),
        }
    }

    /// Compares anew. The current tree must be finished, and the one that is shown. Items are not compared.
    pub fn update(&mut self, current: &Tree, measure: Measure) {
        let measure = if measure == Measure::Items {
            Measure::Disk
        } else {
            measure
        };
        (self.shelf, self.measure) = (empty_shelf(), Some(measure));
        let (old, name) = (&self.old, current.dir_entry(current.root()).name);
        let shrank = || excess([old, current], name, measure);
        thread::scope(|scope| {
            let helper = thread::Builder::new().spawn_scoped(scope, shrank);
            self.shelf[Facet::Grew as usize] = excess([current, old], name, measure);
            self.shelf[Facet::Shrank as usize] = helper
                .ok()
                .and_then(|helper| helper.join().ok())
                .unwrap_or_else(shrank);
        });
    }

    /// Exchanges the shown tree for another facet's.
    pub fn show(&mut self, facet: Facet, shown: &mut Tree) {
        mem::swap(shown, &mut self.shelf[self.facet as usize]);
        mem::swap(shown, &mut self.shelf[facet as usize]);
        self.facet = facet;
    }

    pub fn tree<'a>(&'a self, facet: Facet, shown: &'a Tree) -> &'a Tree {
        if facet == self.facet {
            shown
        } else {
            &self.shelf[facet as usize]
        }
    }

    pub fn changes(&self, shown: &Tree, nodes: &[Node]) -> Vec<Change> {
        let measure = self.measure.unwrap_or_default();
        let sizes = |tree: &Tree| -> Vec<_> {
            let root = tree.dir_entry(tree.root()).name;
            let addresses: Vec<Address> = nodes
                .iter()
                .map(|&node| shown.address(node).under(root))
                .collect();
            tree.resolve_all(&addresses)
                .into_iter()
                .map(|node| Some(tree.entry(node?).size(measure)))
                .collect()
        };
        let [grew, shrank, new] = [Facet::Grew, Facet::Shrank, Facet::Current]
            .map(|facet| sizes(self.tree(facet, shown)));
        let net = |index: usize| {
            i128::from(grew[index].unwrap_or(0)) - i128::from(shrank[index].unwrap_or(0))
        };
        sizes(&self.old)
            .into_iter()
            .enumerate()
            .map(|(index, old)| Change {
                old,
                new: new[index],
                net: net(index),
            })
            .collect()
    }
}

fn empty_shelf() -> [Tree; 3] {
    [(); 3].map(|()| Tree::new(false))
}

/// A directory of the first tree, and the same in the second if it is there.
struct Pair {
    dirs: (DirId, Option<DirId>),
    parent: u32,
    has_excess: bool,
}

/// The tree of what the first tree has more of than the second.
fn excess(trees: [&Tree; 2], root_name: &[u8], measure: Measure) -> Tree {
    let is_some = |excess: Stat| {
        (if measure == Measure::Disk {
            excess.disk
        } else {
            excess.length
        }) > 0
    };
    // A directory is listed before its entries, so it must first be known which hold any excess. Breadth first.
    let mut pairs = Vec::with_capacity(trees[0].dirs.len());
    pairs.push(Pair {
        dirs: (trees[0].root(), Some(trees[1].root())),
        parent: 0,
        has_excess: true,
    });
    let mut next = 0;
    while let Some(&Pair { dirs, .. }) = pairs.get(next) {
        let mut has_excess = is_some(own_excess(trees, dirs));
        for (entry, other) in matched(trees, dirs) {
            match entry.dir {
                Some(dir) => pairs.push(Pair {
                    dirs: (dir, other.and_then(|other| other.dir)),
                    parent: next as u32,
                    has_excess: false,
                }),
                None => has_excess |= is_some(leaf_excess(trees[0], &entry, other)),
            }
        }
        pairs[next].has_excess |= has_excess;
        next += 1;
    }
    for index in (1..pairs.len()).rev() {
        let Pair {
            parent, has_excess, ..
        } = pairs[index];
        pairs[parent as usize].has_excess |= has_excess;
    }
    let mut kept = pairs.iter().enumerate().filter(|(_, pair)| pair.has_excess);
    let mut subdirs = kept.clone().skip(1).peekable();

    let (mut tree, mut intake, mut packer) =
        (Tree::new(false), Intake::default(), Packer::default());
    tree.dirs.reserve(1 + kept.clone().count());
    packer.dir(root_name);
    for ticket in 0.. {
        let mut batch = Batch::default();
        batch.push(ticket, &mut packer, None, 0);
        intake.add(&mut tree, &batch);
        let Some((index, &Pair { dirs, .. })) = kept.next() else {
            break;
        };
        packer.start(Head {
            stat: own_excess(trees, dirs),
            ..Head::default()
        });
        for (entry, other) in matched(trees, dirs).filter(|(entry, _)| entry.dir.is_none()) {
            let stat = leaf_excess(trees[0], &entry, other);
            if is_some(stat) {
                packer.leaf(
                    entry.name,
                    Leaf {
                        kind: entry.kind,
                        stat,
                        ..Leaf::default()
                    },
                );
            }
        }
        while let Some((_, subdir)) = subdirs.next_if(|(_, subdir)| subdir.parent as usize == index)
        {
            packer.dir(trees[0].dir_entry(subdir.dirs.0).name);
        }
    }
    tree
}

/// The entries of the first directory that can be compared, each with its counterpart if it has one.
fn matched<'a>(
    trees: [&'a Tree; 2],
    (dir, other): (DirId, Option<DirId>),
) -> impl Iterator<Item = (Entry<'a>, Option<Entry<'a>>)> {
    let mut others: Vec<Node> = other
        .into_iter()
        .flat_map(|other| trees[1].entries(other))
        .map(|entry| entry.node)
        .collect();
    others.sort_unstable_by_key(|&node| trees[1].name(node));
    let may_lack_some = other.is_some_and(|other| trees[1].dir_entry(other).note.is_some());
    let is_unknown = |entry: &Entry| {
        entry
            .note
            .is_some_and(|note| entry.dir.is_none() || Note::leaves_out(note))
    };
    trees[0].entries(dir).filter_map(move |entry| {
        let found = others
            .binary_search_by_key(&entry.name, |&node| trees[1].name(node))
            .ok()
            .map(|at| trees[1].entry(others[at]));
        let is_known =
            !is_unknown(&entry) && found.map_or(!may_lack_some, |found| !is_unknown(&found));
        is_known.then_some((
            entry,
            found.filter(|found| found.dir.is_some() == entry.dir.is_some()),
        ))
    })
}

fn leaf_excess(tree: &Tree, entry: &Entry, other: Option<Entry>) -> Stat {
    let more = |measure| {
        entry
            .size(measure)
            .saturating_sub(other.map_or(0, |other| other.size(measure)))
    };
    Stat {
        disk: more(Measure::Disk),
        length: more(Measure::Apparent),
        mtime: tree.stat(entry.node).mtime,
    }
}

fn own_excess(trees: [&Tree; 2], (dir, other): (DirId, Option<DirId>)) -> Stat {
    let (own, other) = (
        trees[0].head(dir).stat,
        other.map(|other| trees[1].head(other).stat.disk),
    );
    // gdu does not record a directory's own size.
    Stat {
        disk: if other == Some(0) {
            0
        } else {
            own.disk.saturating_sub(other.unwrap_or(0))
        },
        length: 0,
        mtime: own.mtime,
    }
}
