//! What changed between two trees.
//!
//! What grew is a tree of its own, which holds only the entries that did, sized by how much; so is what shrank. Every
//! view works on those as on any tree, and growth is never hidden by something beside it that shrank.

use std::{sync::Arc, thread};

use super::{Batch, DirId, Entry, Head, Intake, Leaf, Measure, Node, Note, Packer, Stat, Tree};
use crate::stop::Stop;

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

/// The older tree of a comparison.
pub struct Baseline {
    pub tree: Arc<Tree>,
    /// When it was scanned.
    pub since: Option<i64>,
    /// Its path, if it is of another directory.
    pub other_root: Option<Vec<u8>>,
}

pub struct Changes {
    pub measure: Measure,
    old: Arc<Tree>,
    pub grew: Arc<Tree>,
    pub shrank: Arc<Tree>,
}

impl Changes {
    /// The current tree must be finished. Items are not compared, and stand for space on disk.
    pub fn new(old: Arc<Tree>, current: &Tree, measure: Measure, stop: &Stop) -> Changes {
        let measure = measure.in_bytes();
        let name = current.dir_entry(current.root()).name;
        let shrank = || excess([&old, current], name, measure, stop);
        let (grew, shrank) = thread::scope(|scope| {
            let helper = thread::Builder::new().spawn_scoped(scope, shrank);
            let grew = excess([current, &old], name, measure, stop);
            (
                grew,
                helper
                    .ok()
                    .and_then(|helper| helper.join().ok())
                    .unwrap_or_else(shrank),
            )
        });
        Changes {
            measure,
            old,
            grew: grew.into(),
            shrank: shrank.into(),
        }
    }

    /// How some entries of the tree that is shown changed.
    pub fn of(&self, current: &Tree, shown: &Tree, nodes: &[Node]) -> Vec<Change> {
        let sizes = |tree: &Tree| -> Vec<Option<u64>> {
            let root = tree.dir_entry(tree.root()).name;
            let addresses: Vec<_> = nodes
                .iter()
                .map(|&node| shown.address(node).under(root))
                .collect();
            let found = tree.resolve_all(&addresses).into_iter();
            found
                .map(|node| Some(tree.entry(node?).size(self.measure)))
                .collect()
        };
        let [old, new, grew, shrank] = [&self.old, current, &self.grew, &self.shrank].map(sizes);
        let change = |index: usize| Change {
            old: old[index],
            new: new[index],
            net: i128::from(grew[index].unwrap_or(0)) - i128::from(shrank[index].unwrap_or(0)),
        };
        (0..nodes.len()).map(change).collect()
    }
}

/// A directory of the first tree, and the same in the second if it is there.
struct Pair {
    dirs: (DirId, Option<DirId>),
    parent: u32,
    has_excess: bool,
}

/// The tree of what the first tree has more of than the second.
fn excess(trees: [&Tree; 2], root_name: &[u8], measure: Measure, stop: &Stop) -> Tree {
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
    while let Some(&Pair { dirs, .. }) = pairs.get(next).filter(|_| !stop.is_requested()) {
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
        let Some((index, &Pair { dirs, .. })) = kept.next().filter(|_| !stop.is_requested()) else {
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
