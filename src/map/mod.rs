//! A directory on a canvas of cells: which entries get a tile, where each lies, and how it is painted.

mod choose;
mod fit;
mod neighbours;
pub mod paint;
pub mod palette;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub use neighbours::Direction;

use crate::{
    layout::Point,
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
        Scope { dir, ranks: 0..usize::MAX }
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
    /// The most levels to show.
    pub depth: usize,
    pub width: u16,
    pub height: u16,
}

/// Entries that are too small for a tile each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    pub scope: Scope,
    pub count: usize,
    pub largest: Node,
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
        [0, 1].map(|axis| {
            let values = || self.outline.iter().map(|point| point[axis]);
            values().fold(f64::MAX, f64::min) as u16..values().fold(0.0, f64::max).ceil() as u16
        })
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
        let tiles = fit::tiles(tree, &request);
        let mut map = Map { cells: Vec::new(), request, tiles };
        map.cells = map.sample();
        map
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
        self.cells.get(index).copied().filter(|_| x < self.request.width)
    }

    /// The tile of the first level that shows an entry of the scope: its own, or its group's.
    pub fn top_of(&self, tree: &Tree, node: Node) -> Option<usize> {
        let key = |node| (!tree.entry(node).size(self.request.measure), tree.name(node));
        let own = self.tops().find(|&top| self.tiles[top].subject == Subject::Entry(node));
        let holds =
            |&top: &usize| matches!(&self.tiles[top].subject, Subject::Group(group) if key(group.largest) <= key(node));
        own.or_else(|| self.tops().filter(holds).last())
    }

    /// Gives each cell to the leaf that holds its centre.
    fn sample(&self) -> Vec<usize> {
        let width = usize::from(self.request.width);
        let mut cells = vec![0; if self.tiles.is_empty() { 0 } else { width * usize::from(self.request.height) }];
        for (index, tile) in self.tiles.iter().enumerate().filter(|&(index, _)| self.is_leaf(index)) {
            for y in tile.bounds()[1].clone() {
                let span = span_at(&tile.outline, f64::from(y) + 0.5);
                cells[usize::from(y) * width..][span.start.round() as usize..span.end.round() as usize].fill(index);
            }
        }
        cells
    }
}

fn edges(outline: &[Point]) -> impl Iterator<Item = (&Point, &Point)> {
    outline.iter().zip(outline.iter().cycle().skip(1))
}

/// Where a horizontal line runs inside an outline. Every shape of every layout gives one piece at most.
fn span_at(outline: &[Point], y: f64) -> Range<f64> {
    let crossings = edges(outline).filter(|(a, b)| (a[1] <= y) != (b[1] <= y));
    let xs = crossings.map(|(a, b)| a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1]));
    xs.map(|x| x..x).reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0.0..0.0)
}

fn area(outline: &[Point]) -> f64 {
    edges(outline).map(|(a, b)| a[0] * b[1] - b[0] * a[1]).sum::<f64>().abs() / 2.0
}
