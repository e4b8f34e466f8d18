//! A map in pixels: the shapes of its named tiles, and *fine tiles* for all that lies in its
//! closed directories and groups.

mod choose;
mod divide;
mod named;

use std::{iter::successors, ops::Range};

pub use named::{Lines, Shape};
use ratatui::layout::{Position, Size};

use super::{Map, Subject, cells::Cells, nesting};
use crate::{
    threads::{Stop, map_on_both},
    tree::{Entry, Node, Tree},
};

pub struct Mosaic {
    /// In pixels, as are all its regions.
    pub cell: Size,
    /// For each tile of the map.
    pub shapes: Vec<Shape>,
    /// In preorder, leaf after leaf of the map.
    pub tiles: Vec<FineTile>,
    /// For each tile of the map, its fine tiles.
    ranges: Vec<Range<usize>>,
}

pub struct FineTile {
    /// Its entry, or the largest of those in a [`FineForm::Rest`].
    pub node: Node,
    pub form: FineForm,
    pub size: u64,
    /// `None` if it lies directly in its leaf of the map.
    pub parent: Option<usize>,
    /// The tiles inside it are those after it, up to this one.
    pub end: usize,
    /// The regions of siblings partition their parent's.
    pub region: Cells,
    /// The pixels that its size is worth.
    due: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FineForm {
    /// A file, or an empty directory.
    Plain,
    /// A directory whose entries have tiles.
    Open,
    /// A directory whose entries are all too small for a tile.
    Closed,
    /// A *rest*: one tile for the `count` entries of a directory that are too small for a tile
    /// each. Their sizes are less than `below`.
    Rest { count: usize, below: u64 },
}

impl FineTile {
    pub fn is_rest(&self) -> bool {
        matches!(self.form, FineForm::Rest { .. })
    }
}

impl Mosaic {
    /// The map must have been laid out for pixels.
    pub fn new(tree: &Tree, map: &Map, cell: Size, stop: &Stop) -> Mosaic {
        let shapes = named::shapes(map, cell);
        let of_leaf = |&leaf: &usize| {
            let face = &shapes[leaf].inside;
            let mut tiles = choose::tiles_in(tree, map, leaf, face.count(), cell, stop);
            divide::lay_out(&mut tiles, face, map.request.layout);
            (leaf, tiles)
        };
        let by_leaf = map_on_both(&Vec::from_iter(map.leaves()), of_leaf);
        let mut tiles = Vec::with_capacity(by_leaf.iter().map(|(_, own)| own.len()).sum());
        let mut ranges = vec![0..0; map.tiles.len()];
        for (leaf, own) in by_leaf {
            // The indexes in a leaf's tiles count from 0, so they are shifted to the joint list.
            let first = tiles.len();
            tiles.extend(own.into_iter().map(|tile| FineTile {
                parent: tile.parent.map(|parent| first + parent),
                end: first + tile.end,
                ..tile
            }));
            ranges[leaf] = first..tiles.len();
        }
        Mosaic {
            cell,
            shapes,
            tiles,
            ranges,
        }
    }

    /// The fine tiles in a tile of the map, at any depth.
    pub fn inside(&self, leaf: usize) -> Range<usize> {
        self.ranges[leaf].clone()
    }

    /// A fine tile, and those around it from the inside out.
    pub fn ancestors(&self, tile: usize) -> impl Iterator<Item = usize> {
        successors(Some(tile), |&tile| self.tiles[tile].parent)
    }

    /// The innermost fine tile at a pixel.
    pub fn tile_at(&self, at: Position) -> Option<usize> {
        let is_hit = |tile: &FineTile| tile.region.contains(at.x, at.y);
        self.tiles.iter().rposition(is_hit)
    }

    /// The fine tile of an entry that lies in this leaf of the map, or else the deepest that holds
    /// it.
    pub fn tile_of(&self, tree: &Tree, leaf: usize, node: Node) -> Option<usize> {
        let mut range = self.inside(leaf);
        // The first fine tile lies directly in the leaf, so its entry's parent is the directory
        // whose entries the leaf shows.
        let leaf_dir = self.tiles[range.clone()].first()?.node.parent;
        let mut deepest = None;
        for on_path in tree.lineage_from(leaf_dir, node) {
            // The tile for the small entries comes last among its siblings, so it is found only if
            // the entry has no tile of its own.
            let holds = |&tile: &usize| {
                let tile = &self.tiles[tile];
                tile.node == on_path || tile.is_rest()
            };
            let Some(tile) = siblings(&self.tiles, range).find(holds) else {
                break;
            };
            deepest = Some(tile);
            range = tile + 1..self.tiles[tile].end;
        }
        deepest
    }

    /// What a fine tile in this leaf of the map stands for.
    pub fn entries<'a>(
        &self,
        tree: &'a Tree,
        map: &'a Map,
        [leaf, tile]: [usize; 2],
        stop: &'a Stop,
    ) -> Box<dyn Iterator<Item = Entry<'a>> + 'a> {
        let FineTile {
            node, form, parent, ..
        } = self.tiles[tile];
        let FineForm::Rest { below, .. } = form else {
            return Box::new(std::iter::once(tree.entry(node)));
        };
        let measure = map.request.measure;
        let is_small = move |entry: &Entry| entry.size(measure) < below;
        // Directly in a group's leaf, the tile stands only for small entries of that group.
        match &map.tiles[leaf].subject {
            Subject::Group(group) if parent.is_none() => {
                Box::new(group.entries(tree, measure, stop).filter(is_small))
            }
            _ => Box::new(tree.entries(node.parent).filter(is_small)),
        }
    }
}

/// The outermost tiles of a range.
fn siblings(tiles: &[FineTile], range: Range<usize>) -> impl Iterator<Item = usize> {
    nesting::outermost(range, |tile| tiles[tile].end)
}
