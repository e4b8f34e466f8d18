//! What a map is asked to show.

use super::cells::Cells;
use crate::{
    layout::Algorithm,
    tree::{Measure, Scope},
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

    pub(super) fn canvas(&self) -> Cells {
        Cells::new(0..self.height, |_| 0..self.width)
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
