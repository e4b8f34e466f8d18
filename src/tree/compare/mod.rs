//! What changed between two trees.
//!
//! What grew is a tree of its own, which holds only the entries that did, sized by how much; so is
//! what shrank. Every view works on those as on any tree, and growth is never hidden by something
//! beside it that shrank.

mod excess;
mod links;
mod matching;
mod moves;
mod recent;

use std::{sync::Arc, time::Duration};

use excess::Excess;
use links::Counterparts;
use matching::Sides;
use moves::Moves;
use recent::Moment;
pub use recent::Recent;

use super::{DirId, Measure, Node, Tree};
use crate::threads::{Stop, both};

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
    /// The sums over the files in it that grew, and over those that shrank, of what both sides
    /// could see.
    pub grew: u64,
    pub shrank: u64,
    /// How much of the larger of those two is in entries that only went to another place.
    pub moved: u64,
    /// While watching, how much it has lately grown in a second. Below 0 if it has shrunk.
    pub rate: Option<i128>,
    /// If it was moved as a whole, the same entry at its other place, in the other tree.
    partner: Option<Node>,
}

impl Change {
    pub fn net(&self) -> i128 {
        net(self.grew, self.shrank)
    }

    /// Whether all of it is a move, but for the blocks of a few new directories.
    pub fn is_move(&self) -> bool {
        let changed = self.grew.max(self.shrank);
        self.moved > 0 && self.moved >= changed - changed / 100
    }
}

/// The older tree of a comparison.
pub struct Baseline {
    pub tree: Arc<Tree>,
    /// When it was scanned.
    pub since: Option<i64>,
    /// If it is the start of watching, the time from its scan to that of the current tree.
    pub watched: Option<Duration>,
    /// Its path, if it is of another directory.
    pub other_root: Option<Vec<u8>>,
}

pub struct Changes {
    pub measure: Measure,
    pub grew: Arc<Tree>,
    pub shrank: Arc<Tree>,
    /// While watching, the time of the current tree, and the round that rates start from.
    watched: Option<(Duration, Option<Moment>)>,
    old: Arc<Tree>,
    moves: Moves,
    /// Each tree is of one directory, and the two are compared whatever their names.
    is_of_one_dir: bool,
}

impl Changes {
    /// The current tree must be finished. If the measure is items, space on disk is compared.
    ///
    /// Under a filter, growth counts in the files that match now, and shrinking in those that
    /// matched then.
    pub fn new(mut old: Arc<Tree>, current: &Tree, measure: Measure, stop: &Stop) -> Changes {
        if old.filter().is_some() || current.filter().is_some() {
            old = old.filtered(current.filter().cloned(), stop).into();
        }
        let measure = measure.in_bytes();
        let forwards = Sides::new(current, &old);
        let backwards = Sides::new(&old, current);
        let root_name = current.dir_entry(current.root()).name;
        let (of_current, of_old) = Counterparts::of_both(forwards, stop);
        let (grew, shrank) = both(
            || Excess::new(forwards, &of_current, root_name, measure, stop),
            || Excess::new(backwards, &of_old, root_name, measure, stop),
        );
        Changes {
            measure,
            moves: Moves::find(forwards, &grew.unmatched, &shrank.unmatched, measure, stop),
            is_of_one_dir: forwards.roots().0 != DirId::TOP,
            grew: grew.tree.into(),
            shrank: shrank.tree.into(),
            watched: None,
            old,
        }
    }

    /// Gives the changes rates. `time` is that from the first scan of watching to the current one.
    pub fn set_time(&mut self, time: Duration, recent: &mut Recent) {
        let now = Moment {
            time,
            grew: self.grew.clone(),
            shrank: self.shrank.clone(),
        };
        self.watched = Some((time, recent.add(now, self.measure)));
    }

    /// How some entries of the tree that is shown changed.
    pub fn of(&self, current: &Tree, shown: &Tree, nodes: &[Node]) -> Vec<Change> {
        let in_old = self.find_in(&self.old, shown, nodes);
        let in_current = self.find_in(current, shown, nodes);
        let in_grew = self.find_in(&self.grew, shown, nodes);
        let in_shrank = self.find_in(&self.shrank, shown, nodes);
        let size = |tree: &Tree, node: Option<Node>| Some(tree.entry(node?).size(self.measure));
        let earlier_nets = self
            .earlier()
            .map(|earlier| self.nets_at(earlier, shown, nodes));
        let change = |index: usize| {
            // These two are `u64::MAX` for an entry that moved whole, so they are capped below.
            let arrived = self.moves.arrived.within(current, in_current[index]);
            let departed = self.moves.departed.within(&self.old, in_old[index]);
            let grew = size(&self.grew, in_grew[index]).unwrap_or(0);
            let shrank = size(&self.shrank, in_shrank[index]).unwrap_or(0);
            Change {
                old: size(&self.old, in_old[index]),
                new: size(current, in_current[index]),
                grew,
                shrank,
                moved: arrived.min(grew).max(departed.min(shrank)),
                rate: self.rate(
                    net(grew, shrank),
                    earlier_nets.as_ref().map(|nets| nets[index]),
                ),
                partner: match in_current[index] {
                    Some(node) => self.moves.arrived.partner(node),
                    None => in_old[index].and_then(|node| self.moves.departed.partner(node)),
                },
            }
        };
        (0..nodes.len()).map(change).collect()
    }

    /// How a directory changed, which may be the top.
    pub fn of_dir(&self, current: &Tree, shown: &Tree, dir: DirId) -> Change {
        if dir != DirId::TOP {
            return self.of(current, shown, &[shown.dir_entry(dir).node])[0];
        }
        let size = |tree: &Tree| tree.dir_entry(DirId::TOP).size(self.measure);
        Change {
            old: Some(size(&self.old)),
            new: Some(size(current)),
            grew: size(&self.grew),
            shrank: size(&self.shrank),
            moved: self.moves.arrived.inside(DirId::TOP).min(size(&self.grew)),
            rate: self.rate(
                net(size(&self.grew), size(&self.shrank)),
                self.earlier()
                    .map(|earlier| net(size(&earlier.grew), size(&earlier.shrank))),
            ),
            partner: None,
        }
    }

    /// Where a new entry was moved from, or one that is gone was moved to, and the tree that has it
    /// there.
    pub fn other_place<'a>(
        &'a self,
        current: &'a Tree,
        change: &Change,
    ) -> Option<(&'a Tree, Node)> {
        let tree = if change.new.is_some() {
            &self.old
        } else {
            current
        };
        Some((tree, change.partner?))
    }

    fn earlier(&self) -> Option<&Moment> {
        let (_, earlier) = self.watched.as_ref()?;
        earlier.as_ref()
    }

    /// The net change that each of these entries had in an earlier round.
    fn nets_at(&self, earlier: &Moment, shown: &Tree, nodes: &[Node]) -> Vec<i128> {
        let sizes = |tree: &Tree| {
            let size = |node| tree.entry(node).size(self.measure);
            let found = self.find_in(tree, shown, nodes).into_iter();
            Vec::from_iter(found.map(|node| node.map_or(0, size)))
        };
        let pairs = sizes(&earlier.grew).into_iter().zip(sizes(&earlier.shrank));
        Vec::from_iter(pairs.map(|(grew, shrank)| net(grew, shrank)))
    }

    /// How much an entry's net change has grown in a second since the earlier round. It is 0 in the
    /// first round, and `None` unless the tree is watched.
    fn rate(&self, net: i128, earlier_net: Option<i128>) -> Option<i128> {
        let (time, earlier) = self.watched.as_ref()?;
        let seconds = earlier
            .as_ref()
            .map(|earlier| time.saturating_sub(earlier.time));
        let seconds = seconds.unwrap_or_default().as_secs_f64().max(1.0);
        let lately = net - earlier_net.unwrap_or(net);
        Some((lately as f64 / seconds).round() as i128)
    }

    /// Finds entries of `shown` in `tree`, by their paths.
    fn find_in(&self, tree: &Tree, shown: &Tree, nodes: &[Node]) -> Vec<Option<Node>> {
        let mut addresses: Vec<_> = nodes.iter().map(|&node| shown.address(node)).collect();
        if self.is_of_one_dir {
            let root = tree.dir_entry(tree.root()).name;
            addresses
                .iter_mut()
                .for_each(|address| address.set_root(root));
        }
        tree.resolve_all(&addresses)
    }
}

fn net(grew: u64, shrank: u64) -> i128 {
    i128::from(grew) - i128::from(shrank)
}
