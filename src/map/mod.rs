//! A directory on a canvas of cells: which entries get a tile, where each lies, and how it is painted.

mod choose;
mod coloring;
mod fit;
pub mod geometry;
mod neighbours;
pub mod paint;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub use coloring::Class;
use geometry::{extent, span_at};
pub use neighbours::Direction;

use crate::{
    layout::{Algorithm, Point},
    text,
    tree::{DirId, Measure, Node, Order, Ranking, Tree},
};

/// A cell is about twice as tall as it is wide.
pub const CELL_ASPECT: f64 = 2.0;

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

/// All that a map depends on, besides the tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    pub scope: Scope,
    pub measure: Measure,
    pub layout: Algorithm,
    /// The most levels to show.
    pub depth: usize,
    pub width: u16,
    pub height: u16,
}

impl Request {
    /// The most levels that depth and layout allow.
    pub fn levels(&self) -> usize {
        if self.layout == Algorithm::SingleLevel {
            1
        } else {
            self.depth
        }
    }
}

/// Entries that are too small for a tile each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    pub scope: Scope,
    pub count: usize,
    pub largest: Node,
    /// `None` if it takes in all the rest of the directory.
    smallest: Option<Node>,
}

impl Group {
    pub fn name(&self) -> String {
        format!("{} more", self.short_name())
    }

    pub fn short_name(&self) -> String {
        format!("+{}", text::count(self.count as u64))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subject {
    Entry(Node),
    Group(Group),
}

impl Subject {
    /// The entry, or the group's largest.
    pub fn first(&self) -> Node {
        match self {
            Subject::Entry(node) => *node,
            Subject::Group(group) => group.largest,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Tile {
    pub subject: Subject,
    pub size: u64,
    /// `None` for a tile of the first level.
    pub parent: Option<usize>,
    /// From 1.
    pub level: usize,
    /// The tile of the first level that it lies in.
    pub top: usize,
    /// The tiles inside it are those after it, up to this one.
    pub end: usize,
    pub outline: Vec<Point>,
    /// The largest entries in it, if all are too small for a tile.
    pub members: Vec<Node>,
}

impl Tile {
    /// The columns and rows that it reaches.
    pub fn bounds(&self) -> [Range<u16>; 2] {
        extent(&self.outline).map(|range| range.start as u16..range.end.ceil() as u16)
    }
}

pub struct Map {
    pub request: Request,
    /// In preorder. Empty if nothing has a size.
    pub tiles: Vec<Tile>,
    /// The deepest tile in each cell, row by row.
    cells: Vec<usize>,
}

impl Map {
    pub fn new(tree: &Tree, request: Request) -> Map {
        Map::with_tiles(fit::on_grid(tree, &request), request)
    }

    /// A map with exact areas and fine tiles, laid out for a picture of this size. The request's canvas is replaced by
    /// one on which a cell is a few pixels, and the outlines are scaled to that.
    pub fn for_picture(tree: &Tree, request: Request, size: [f64; 2]) -> Map {
        let request = Request {
            width: 480,
            height: 270,
            ..request
        };
        Map::with_tiles(fit::in_plane(tree, &request, size), request)
    }

    fn with_tiles(tiles: Vec<Tile>, request: Request) -> Map {
        let map = Map {
            cells: Vec::new(),
            request,
            tiles,
        };
        Map {
            cells: map.sample(1),
            ..map
        }
    }

    /// Whether a tile fills the directory that it lies in.
    pub fn is_only_tile(&self, tile: usize) -> bool {
        self.tiles[tile].parent.is_some_and(|parent| {
            parent + 1 == tile && self.tiles[parent].end == self.tiles[tile].end
        })
    }

    pub fn is_leaf(&self, tile: usize) -> bool {
        self.tiles[tile].end == tile + 1
    }

    pub fn tops(&self) -> impl Iterator<Item = usize> {
        (0..self.tiles.len()).filter(|&tile| self.tiles[tile].parent.is_none())
    }

    pub fn levels(&self) -> usize {
        self.tiles.iter().map(|tile| tile.level).max().unwrap_or(0)
    }

    /// The deepest tile in a cell.
    pub fn tile_at(&self, x: u16, y: u16) -> Option<usize> {
        let index = usize::from(y) * usize::from(self.request.width) + usize::from(x);
        self.cells
            .get(index)
            .copied()
            .filter(|_| x < self.request.width)
    }

    /// The tile of the first level that shows an entry of the scope: its own, or its group's.
    pub fn top_of(&self, tree: &Tree, node: Node) -> Option<usize> {
        let key = |node| self.order_key(tree, node);
        let own = self
            .tops()
            .find(|&top| self.tiles[top].subject == Subject::Entry(node));
        let holds = |&top: &usize| matches!(&self.tiles[top].subject, Subject::Group(group) if key(group.largest) <= key(node));
        own.or_else(|| self.tops().filter(holds).last())
    }

    pub fn is_in_group(&self, tree: &Tree, node: Node, group: &Group) -> bool {
        let key = |node| self.order_key(tree, node);
        node.parent == group.scope.dir
            && key(group.largest) <= key(node)
            && group
                .smallest
                .is_none_or(|smallest| key(node) <= key(smallest))
    }

    /// Puts siblings in the order of their ranking.
    fn order_key<'a>(&self, tree: &'a Tree, node: Node) -> (u64, &'a [u8]) {
        (
            !tree.entry(node).size(self.request.measure),
            tree.name(node),
        )
    }

    /// Divides each cell into `fineness` squared parts, and gives each to the leaf that holds its centre.
    fn sample(&self, fineness: u8) -> Vec<usize> {
        let [width, height] = [self.request.width, self.request.height]
            .map(|side| usize::from(side) * usize::from(fineness));
        let (mut samples, fineness) = (
            vec![
                0;
                if self.tiles.is_empty() {
                    0
                } else {
                    width * height
                }
            ],
            f64::from(fineness),
        );
        for (index, tile) in self
            .tiles
            .iter()
            .enumerate()
            .filter(|&(index, _)| self.is_leaf(index))
        {
            // Off centre by a hair, so that two neighbours agree on a centre that lies on their edge.
            let covered = |range: Range<f64>, end: usize| {
                let sample = |at: f64| ((at * fineness + 1e-6).round() as usize).min(end);
                sample(range.start)..sample(range.end)
            };
            for y in covered(extent(&tile.outline)[1].clone(), height) {
                let span = span_at(&tile.outline, (y as f64 + 0.5 - 1e-6) / fineness);
                samples[y * width..][covered(span, width)].fill(index);
            }
        }
        samples
    }
}
