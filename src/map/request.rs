//! What a map is asked to show.

use super::cells::Cells;
use crate::{
    layout::Algorithm,
    tree::{Measure, Scope},
};

const USUAL_FRAMES: usize = 3;

/// All that a map depends on, besides the tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    pub scope: Scope,
    pub measure: Measure,
    pub layout: Algorithm,
    pub depth: Depth,
    pub width: u16,
    pub height: u16,
    /// Rails then take no cells, and closed directories and groups have a bar for their label.
    pub in_pixels: bool,
}

impl Request {
    /// The most levels of the tree that depth and layout allow.
    pub fn most_levels(&self) -> usize {
        match (self.layout, self.depth) {
            (Algorithm::SingleLevel, _) => 1,
            (_, Depth::Levels(levels)) => levels,
            (_, Depth::Usual | Depth::Frames(_)) => usize::MAX,
        }
    }

    /// The most frames that may lie around the entries of a directory.
    pub fn most_frames(&self, is_large: bool) -> usize {
        match self.depth {
            Depth::Usual if is_large => 2 * USUAL_FRAMES,
            Depth::Usual => USUAL_FRAMES,
            Depth::Levels(_) => usize::MAX,
            Depth::Frames(frames) => frames,
        }
    }

    pub(super) fn canvas(&self) -> Cells {
        Cells::rectangle(0..self.width, 0..self.height)
    }

    pub fn size(&self) -> [f64; 2] {
        [self.width.into(), self.height.into()]
    }

    pub fn area(&self) -> f64 {
        f64::from(self.width) * f64::from(self.height)
    }
}

/// How far a map looks into the tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Depth {
    /// A few nested frames, and more where a large directory would else stay closed.
    #[default]
    Usual,
    /// So many nested frames. A folded chain of directories is one frame.
    Frames(usize),
    /// So many levels of directories.
    Levels(usize),
}
