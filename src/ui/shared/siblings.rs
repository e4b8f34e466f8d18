//! The entries of a directory in the order in which the user wants them listed.

use std::{cell::RefMut, ops::Range};

use crate::{
    cli::Sorting,
    tree::{Node, Ranking, Rankings, Scope, Tree},
};

pub struct Siblings<'a> {
    tree: &'a Tree,
    ranking: RefMut<'a, Ranking>,
    is_reversed: bool,
}

impl<'a> Siblings<'a> {
    pub fn new(
        tree: &'a Tree,
        rankings: RefMut<'a, Rankings>,
        scope: &Scope,
        sorting: Sorting,
    ) -> Siblings<'a> {
        let ranking = RefMut::map(rankings, |all| {
            all.in_order(tree, scope, sorting.measure, sorting.order())
        });
        Siblings {
            tree,
            ranking,
            is_reversed: sorting.is_reversed,
        }
    }

    pub fn len(&self) -> usize {
        self.ranking.len()
    }

    pub fn get(&mut self, rows: Range<usize>) -> Vec<Node> {
        if !self.is_reversed {
            return self.ranking.get(self.tree, rows);
        }
        let ranks = self.len().saturating_sub(rows.end)..self.len().saturating_sub(rows.start);
        let mut nodes = self.ranking.get(self.tree, ranks);
        nodes.reverse();
        nodes
    }

    pub fn nth(&mut self, row: usize) -> Option<Node> {
        self.get(row..row + 1).pop()
    }

    pub fn row_of(&self, node: Node) -> Option<usize> {
        let rank = self.ranking.rank_of(self.tree, node)?;
        Some(if self.is_reversed {
            self.len() - 1 - rank
        } else {
            rank
        })
    }
}
