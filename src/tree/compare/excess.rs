//! Builds the tree of what one tree has more of than another.

use super::{Counterparts, Sides};
use crate::{
    threads::Stop,
    tree::{Batch, DirId, Entry, Head, Intake, Leaf, Measure, Node, Packer, Stat, Ticket, Tree},
};

pub struct Excess {
    pub tree: Tree,
    /// The outermost entries of the own side that the other lacks.
    pub unmatched: Vec<Node>,
}

/// A directory of the own side, and the same in the other if it is there.
#[derive(Clone, Copy)]
struct Pair {
    dir: DirId,
    other: Option<DirId>,
    /// The index of the pair above it.
    parent: u32,
    has_excess: bool,
}

struct Builder<'a> {
    sides: Sides<'a>,
    counterparts: &'a Counterparts,
    measure: Measure,
    stop: &'a Stop,
}

impl Excess {
    pub fn new(
        sides: Sides,
        counterparts: &Counterparts,
        root_name: &[u8],
        measure: Measure,
        stop: &Stop,
    ) -> Excess {
        let builder = Builder {
            sides,
            counterparts,
            measure,
            stop,
        };
        let mut unmatched = Vec::new();
        // A listing names only the subdirectories with an excess, so those are found first.
        let pairs = builder.pair_dirs(&mut unmatched);
        Excess {
            tree: builder.build(&pairs, root_name),
            unmatched,
        }
    }
}

impl Builder<'_> {
    /// Pairs all directories, breadth first, and finds out which hold an excess. Adds the outermost
    /// entries that the other side lacks to `unmatched`.
    fn pair_dirs(&self, unmatched: &mut Vec<Node>) -> Vec<Pair> {
        let (root, other_root) = self.sides.roots();
        let mut pairs = Vec::with_capacity(self.sides.own.dirs.len());
        pairs.push(Pair {
            dir: root,
            other: Some(other_root),
            parent: 0,
            has_excess: true,
        });
        let mut next = 0;
        while let Some(&pair) = pairs.get(next).filter(|_| !self.stop.is_requested()) {
            let mut has_excess = self.bare_excess(pair).stat.size(self.measure) > 0;
            for (entry, other) in self.shown_entries(pair) {
                let is_outermost_unmatched = other.is_none() && pair.other.is_some();
                if is_outermost_unmatched {
                    unmatched.push(entry.node);
                }
                match entry.dir {
                    Some(dir) => pairs.push(Pair {
                        dir,
                        other: other.and_then(|other| other.dir),
                        parent: next as u32,
                        // A PATH is kept even if it has no excess.
                        has_excess: pair.dir == DirId::TOP,
                    }),
                    None => has_excess |= self.file_excess(&entry, other).is_some(),
                }
            }
            pairs[next].has_excess |= has_excess;
            next += 1;
        }
        // A pair comes after its parent, so going backwards carries an excess all the way up.
        for index in (1..pairs.len()).rev() {
            let pair = pairs[index];
            pairs[pair.parent as usize].has_excess |= pair.has_excess;
        }
        pairs
    }

    /// Makes a tree of the pairs that have an excess, with one listing for each.
    fn build(&self, pairs: &[Pair], root_name: &[u8]) -> Tree {
        let kept = pairs.iter().zip(0..).filter(|(pair, _)| pair.has_excess);
        // Pairs are breadth first, so the subdirectories of each follow in a row, and the listings
        // come in the order of their tickets.
        let mut subdirs = kept.clone().skip(1).map(|(pair, _)| pair).peekable();
        let mut tree = Tree::default();
        let mut intake = Intake::default();
        let mut ticket: Ticket = 0;
        let mut add_listing = |packer: &mut Packer| {
            let mut batch = Batch::default();
            let (note, parts_to_come) = (None, 0);
            batch.push(ticket, packer, note, parts_to_come);
            intake.add(&mut tree, &batch);
            ticket += 1;
        };

        let mut packer = Packer::default();
        // Ticket 0 is the top. If no pair stands for it, it needs a listing that holds the root.
        if pairs[0].dir != DirId::TOP {
            packer.dir(root_name);
            add_listing(&mut packer);
        }
        for (&pair, index) in kept.take_while(|_| !self.stop.is_requested()) {
            packer.start(self.bare_excess(pair));
            for (entry, other) in self.shown_entries(pair) {
                if let Some(file) = self.file_excess(&entry, other) {
                    packer.leaf(entry.name, file);
                }
            }
            while let Some(subdir) = subdirs.next_if(|subdir| subdir.parent == index) {
                packer.dir(self.sides.own.dir_name(subdir.dir));
            }
            add_listing(&mut packer);
        }
        tree
    }

    fn shown_entries(&self, pair: Pair) -> impl Iterator<Item = (Entry<'_>, Option<Entry<'_>>)> {
        let matched = self.sides.matched(pair.dir, pair.other);
        matched.filter(|(entry, _)| !entry.is_hidden)
    }

    /// `None` unless the entry is a file that is larger than its counterpart.
    fn file_excess(&self, entry: &Entry, same_path: Option<Entry>) -> Option<Leaf> {
        let file = entry.as_leaf().filter(|_| !entry.is_spare_link())?;
        let counterpart = self.counterparts.of(self.sides, entry, same_path);
        let other = counterpart.and_then(|other| other.stat).unwrap_or_default();
        let stat = Stat {
            disk: file.stat.disk.saturating_sub(other.disk),
            length: file.stat.length.saturating_sub(other.length),
            ..file.stat
        };
        (stat.size(self.measure) > 0).then_some(Leaf {
            stat,
            link: None,
            ..file
        })
    }

    /// What a directory itself takes more than its counterpart.
    fn bare_excess(&self, pair: Pair) -> Head {
        let Sides { own, other } = self.sides;
        let mut excess = Head {
            stat: own.head(pair.dir).stat,
            ..Head::default()
        };
        let other_head = pair.other.map(|dir| other.head(dir));
        if own.head(pair.dir).unlisted_items > 0
            || other_head.is_some_and(|head| head.unlisted_items > 0)
        {
            // One side has only the totals, so nothing finer can be compared.
            let other_size = |measure| {
                pair.other
                    .map_or(0, |dir| other.dir_entry(dir).size(measure))
            };
            let more = |measure| {
                own.dir_entry(pair.dir)
                    .size(measure)
                    .saturating_sub(other_size(measure))
            };
            excess.stat.disk = more(Measure::Disk);
            excess.stat.length = more(Measure::Apparent);
            // Any count above 0 makes the tree take these sizes as totals.
            excess.unlisted_items = 1;
            return excess;
        }
        let disk = own.bare_size(pair.dir, Measure::Disk);
        excess.stat.length = 0;
        excess.stat.disk = match other_head.map(|head| head.stat.disk) {
            // gdu does not record a directory's own size.
            Some(0) => 0,
            Some(other_disk) => disk.saturating_sub(other_disk),
            None => disk,
        };
        excess
    }
}
