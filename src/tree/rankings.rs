//! The rankings that a screen needs, kept from one frame to the next.

use std::{collections::HashMap, ops::Range};

use super::{DirId, Measure, Node, Order, Ranking, Tree};
use crate::threads::Stop;

/// A directory whose block is longer has tens of thousands of entries, and takes too long to rank
/// between two keys.
const HUGE_BLOCK: u32 = 1 << 19;

/// Some entries of a directory: all of them, or those with some ranks by size.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Scope {
    pub dir: DirId,
    pub ranks: Range<usize>,
}

impl Scope {
    pub fn whole(dir: DirId) -> Scope {
        Scope {
            dir,
            ranks: 0..usize::MAX,
        }
    }

    pub fn is_whole(&self) -> bool {
        *self == Scope::whole(self.dir)
    }

    /// The scope that lists `node`: this one if `node` lies directly in its directory, and else the
    /// whole of the node's own directory.
    pub fn around(&self, node: Node) -> Scope {
        if node.parent == self.dir {
            self.clone()
        } else {
            Scope::whole(node.parent)
        }
    }
}

/// The rankings made so far. They hold only for one tree, and only until it changes.
#[derive(Default)]
pub struct Rankings(HashMap<(Scope, Order), Ranking>);

impl Rankings {
    /// The huge directories of a tree, fully sorted in these orders, so that no later use has to
    /// wait.
    pub fn of_huge_dirs(tree: &Tree, orders: &[Order], stop: &Stop) -> Rankings {
        let mut rankings = Rankings::default();
        for dir in tree
            .live_dirs()
            .filter(|&dir| tree.block(dir).end() > HUGE_BLOCK)
        {
            for &order in orders.iter().take_while(|_| !stop.is_requested()) {
                let key = (Scope::whole(dir), order);
                rankings
                    .0
                    .entry(key)
                    .or_insert_with(|| Ranking::new(tree, dir, order))
                    .sort(tree);
            }
        }
        rankings
    }

    /// Only the rankings of huge directories are ever sorted in full, so that tells them apart.
    pub fn has_huge_dirs(&self) -> bool {
        self.0.values().any(Ranking::is_sorted)
    }

    /// Forgets all that is quick to make again.
    pub fn keep_huge_dirs(&mut self) {
        self.0
            .retain(|(scope, _), ranking| scope.is_whole() && ranking.is_sorted());
    }

    /// For a tree that has grown or been edited: keeps the huge directories that are as they were.
    pub fn keep_unchanged(&mut self, tree: &Tree) {
        self.keep_huge_dirs();
        self.0.retain(|_, ranking| ranking.is_still_right(tree));
    }

    pub fn by_size(&mut self, tree: &Tree, scope: &Scope, measure: Measure) -> &mut Ranking {
        self.in_order(tree, scope, measure, Order::Largest(measure))
    }

    /// A scope's entries, in no order.
    pub fn nodes(
        &mut self,
        tree: &Tree,
        scope: &Scope,
        measure: Measure,
    ) -> impl Iterator<Item = Node> + Clone + use<'_> {
        let whole = self.by_size(tree, &Scope::whole(scope.dir), measure);
        whole.nodes(tree, scope.ranks.clone())
    }

    /// A scope's ranking in this order, made on first use. The scope's ranks are by size in
    /// `measure`.
    pub fn in_order(
        &mut self,
        tree: &Tree,
        scope: &Scope,
        measure: Measure,
        order: Order,
    ) -> &mut Ranking {
        let key = (scope.clone(), order);
        let is_new_part = !scope.is_whole() && !self.0.contains_key(&key);
        let part = is_new_part.then(|| self.part(tree, scope, measure, order));
        let make = || part.unwrap_or_else(|| Ranking::new(tree, scope.dir, order));
        self.0.entry(key).or_insert_with(make)
    }

    /// Cuts some ranks out of the ranking by size of their whole directory.
    fn part(&mut self, tree: &Tree, scope: &Scope, measure: Measure, order: Order) -> Ranking {
        let whole = self.by_size(tree, &Scope::whole(scope.dir), measure);
        let mut part = whole.part(tree, scope.ranks.clone());
        if order != Order::Largest(measure) {
            part.reorder(tree, order);
        }
        part
    }
}
