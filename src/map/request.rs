//! What a map is asked to show.

use std::ops::Range;

use crate::{
    layout::Algorithm,
    tree::{DirId, Measure, Order, Ranking, Tree},
};

/// All that a map depends on, besides the tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    pub scope: Scope,
    pub measure: Measure,
    pub layout: Algorithm,
    pub depth: Depth,
    pub width: u16,
    pub height: u16,
}

impl Request {
    /// The most levels of the tree that depth and layout allow.
    pub fn most_levels(&self) -> usize {
        match (self.layout, self.depth) {
            (Algorithm::SingleLevel, _) => 1,
            (_, Depth::Levels(levels)) => levels,
            (_, Depth::Frames(_)) => usize::MAX,
        }
    }

    /// The most frames that may lie inside each other.
    pub fn most_frames(&self) -> usize {
        match self.depth {
            Depth::Levels(_) => usize::MAX,
            Depth::Frames(frames) => frames,
        }
    }

    pub fn area(&self) -> f64 {
        f64::from(self.width) * f64::from(self.height)
    }
}

/// How far a map looks into the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// So many nested frames. A folded chain of directories is one frame.
    Frames(usize),
    /// So many levels of directories.
    Levels(usize),
}

impl Default for Depth {
    fn default() -> Depth {
        Depth::Frames(3)
    }
}

/// The entries that a map shows: all of a directory's, or those with some ranks by size.
#[derive(Clone, Debug, PartialEq, Eq)]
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

    /// Its entries, largest first.
    pub fn ranking(&self, tree: &Tree, measure: Measure) -> Ranking {
        let mut ranking = Ranking::new(tree, self.dir, Order::Largest(measure));
        ranking.narrow(tree, self.ranks.clone());
        ranking
    }
}
