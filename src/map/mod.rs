//! A directory on a canvas of cells: which entries get a tile, where each lies, and how it is
//! painted.
//!
//! [`choose`] picks the tiles, [`fit`] lays them out so that their painted areas are true,
//! [`coloring`] gives them hues, and [`paint`] draws them. For pixels, [`mosaic`] adds a tile for
//! each file.

mod arrows;
mod cells;
mod choose;
mod coloring;
mod fit;
pub mod geometry;
mod label;
mod mosaic;
mod neighbours;
mod nesting;
pub mod paint;
mod request;
#[cfg(test)]
mod tests;
mod tile;

use std::iter::successors;

pub use arrows::{Arrows, Direction};
use cells::Run;
pub use coloring::{Coloring, HueMemory, LegendEntry};
pub use fit::{Steady, picture::HEADING_HEIGHT};
pub use mosaic::Mosaic;
use mosaic::{FineForm, Lines};
pub use request::{Depth, Request};
pub use tile::{Form, Group, Subject, Tile};

use crate::{
    layout::Algorithm,
    tree::{Node, Rankings, Tree},
};

/// A cell is about twice as tall as it is wide.
pub const CELL_ASPECT: f64 = 2.0;

/// In pixels, where a thin line is one pixel wide.
const SMALLEST_FINE_TILE: f64 = 20.0;

pub struct Map {
    pub request: Request,
    /// In preorder. Empty if nothing has a size.
    pub tiles: Vec<Tile>,
    /// Row by row, the leaf whose face holds each cell, or the frame whose heading or rail does.
    owners: Vec<usize>,
}

impl Map {
    pub fn new(tree: &Tree, request: Request, rankings: &mut Rankings) -> Map {
        Map::with_tiles(fit::on_grid(tree, &request, rankings), request)
    }

    pub fn empty(request: Request) -> Map {
        Map::with_tiles(Vec::new(), request)
    }

    /// A map with fine tiles for a picture of this size, to which its outlines refer. The request's
    /// canvas is replaced by one on which a cell is four pixels.
    pub fn for_picture(tree: &Tree, request: Request, size: [f64; 2]) -> Map {
        let request = Request {
            width: 800,
            height: 450,
            ..request
        };
        Map::with_tiles(fit::picture::in_plane(tree, &request, size), request)
    }

    fn with_tiles(tiles: Vec<Tile>, request: Request) -> Map {
        let width = usize::from(request.width);
        let mut owners = Vec::new();
        if !tiles.is_empty() {
            owners.resize(width * usize::from(request.height), 0);
        }
        // Each tile covers its parent, which keeps only its border.
        for (index, tile) in tiles.iter().enumerate() {
            tile.cells.fill(&mut owners, width, index);
        }
        // A title among convex polygons lies on top of them.
        for (index, tile) in tiles.iter().enumerate() {
            for (x, y) in tile.heading.into_iter().flat_map(Run::positions) {
                owners[usize::from(y) * width + usize::from(x)] = index;
            }
        }
        Map {
            request,
            tiles,
            owners,
        }
    }

    pub fn leaves(&self) -> impl Iterator<Item = usize> {
        (0..self.tiles.len()).filter(|&tile| self.tiles[tile].is_leaf())
    }

    /// Whether a leaf has fine tiles when the map is in pixels. A convex leaf has its label on top
    /// of them.
    fn shows_fine_tiles(&self, leaf: usize) -> bool {
        self.tiles[leaf].has_bar() || self.request.layout == Algorithm::Convex
    }

    /// Each comes before those inside it.
    pub fn frames(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.tiles.len()).filter(|&tile| self.tiles[tile].form == Form::Frame)
    }

    /// The tiles directly inside one, or those of the first level.
    pub fn children(&self, parent: Option<usize>) -> impl Iterator<Item = usize> {
        let first = parent.map_or(0, |parent| parent + 1);
        let end = parent.map_or(self.tiles.len(), |parent| self.tiles[parent].end);
        nesting::outermost(first..end, |tile| self.tiles[tile].end)
    }

    /// A tile, and those around it from the inside out.
    pub fn ancestors(&self, tile: usize) -> impl Iterator<Item = usize> {
        successors(Some(tile), |&tile| self.tiles[tile].parent)
    }

    /// The tiles that a frame's heading names, from the outermost one to the frame itself.
    pub fn chain(&self, frame: usize) -> std::ops::RangeInclusive<usize> {
        // A folded tile is directly followed by the only tile inside it, so a chain has no gaps.
        let around = self.ancestors(frame).skip(1);
        let folded = around.take_while(|&tile| self.tiles[tile].form == Form::Folded);
        folded.last().unwrap_or(frame)..=frame
    }

    /// The frame whose heading a folded tile shares. Any other tile is drawn as itself.
    pub fn drawn_as(&self, tile: usize) -> usize {
        let folded = self.tiles[tile..]
            .iter()
            .take_while(|tile| tile.form == Form::Folded);
        tile + folded.count()
    }

    /// The directories around a leaf that no heading names, from the outside in.
    pub fn unnamed_above(&self, leaf: usize) -> Vec<usize> {
        let is_unnamed = |&tile: &usize| self.tiles[self.drawn_as(tile)].heading.is_none();
        let mut above: Vec<usize> = self
            .ancestors(leaf)
            .skip(1)
            .take_while(is_unnamed)
            .collect();
        above.reverse();
        above
    }

    /// The title that lies on top of a convex leaf, if any does.
    fn title_on(&self, leaf: usize) -> Option<Run> {
        let face = &self.tiles[leaf].cells;
        let title = self
            .ancestors(leaf)
            .find_map(|tile| self.tiles[tile].heading);
        title.filter(|title| title.positions().any(|(x, y)| face.contains(x, y)))
    }

    /// The most frames that lie inside each other.
    pub fn nesting(&self) -> usize {
        self.tiles
            .iter()
            .map(|tile| tile.nesting)
            .max()
            .unwrap_or(0)
    }

    /// The leaf or frame that is drawn in a cell.
    pub fn tile_at(&self, x: u16, y: u16) -> Option<usize> {
        if x >= self.request.width {
            return None;
        }
        let index = usize::from(y) * usize::from(self.request.width) + usize::from(x);
        self.owners.get(index).copied()
    }

    /// The leaves, and the frames that have a heading: what arrows and jumps lead to.
    pub fn targets(&self) -> impl Iterator<Item = usize> {
        (0..self.tiles.len())
            .filter(|&tile| self.tiles[tile].is_leaf() || self.tiles[tile].heading.is_some())
    }

    /// The leaf or heading that is drawn in a cell. Rails and gaps are neither.
    fn target_at(&self, x: u16, y: u16) -> Option<usize> {
        let tile = self.tile_at(x, y)?;
        let is_heading = self.tiles[tile]
            .heading
            .is_some_and(|heading| heading.y == y);
        (self.tiles[tile].is_leaf() || is_heading).then_some(tile)
    }

    /// An entry's own tile, or else the deepest that holds it: its group, or a directory above it.
    pub fn tile_of(&self, tree: &Tree, node: Node) -> Option<usize> {
        let mut deepest = None;
        for on_path in tree.lineage_from(self.request.scope.dir, node) {
            let shows = |&tile: &usize| match &self.tiles[tile].subject {
                Subject::Entry(own) => *own == on_path,
                Subject::Group(group) => group.holds(tree, self.request.measure, on_path),
            };
            match self.children(deepest).find(shows) {
                Some(tile) => deepest = Some(tile),
                None => break,
            }
        }
        deepest
    }
}
