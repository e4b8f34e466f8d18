//! Chooses the fine tiles in a leaf of the map. Only the directories that open are read.

use std::cmp::Reverse;

use ratatui::layout::Size;

use super::{FineForm, FineTile, Lines};
use crate::{
    layout::Algorithm,
    map::{Map, SMALLEST_FINE_TILE, Subject, cells::Cells, nesting},
    threads::Stop,
    tree::{DirId, Entry, Measure, Tree},
};

/// While the tree grows, the smallest tile is so many times as large. That leaves the cores to the
/// scan.
const COARSENESS_IN_SCAN: f64 = 12.0;
/// A directory with more entries than this is read only if it has room for so many tiles.
const FEW_TILES: u64 = 4;

struct Chooser {
    measure: Measure,
    /// In pixels.
    smallest: f64,
}

/// The fine tiles in a leaf, in preorder and without their regions. They share `face` pixels.
pub fn tiles_in(
    tree: &Tree,
    map: &Map,
    leaf: usize,
    face: usize,
    cell: Size,
    stop: &Stop,
) -> Vec<FineTile> {
    let coarseness = if tree.is_finished() {
        1.0
    } else {
        COARSENESS_IN_SCAN
    };
    let chooser = Chooser {
        measure: map.request.measure,
        smallest: coarseness * SMALLEST_FINE_TILE * f64::from(Lines::for_cell(cell).thin.pow(2)),
    };
    let (tile, face) = (&map.tiles[leaf], face as f64);
    if !map.shows_fine_tiles(leaf) || stop.is_requested() {
        return Vec::new();
    }
    let levels = most_levels(map, leaf);
    // With no level to show, no pixels are offered, so all entries share one tile as too small.
    let pixels = if levels == 0 { 0.0 } else { face };
    let first_level = match &tile.subject {
        Subject::Group(group) => chooser.tiles_for(
            group.entries(tree, chooser.measure, stop),
            tile.size,
            pixels,
        ),
        Subject::Entry(node) => match tree.entry(*node).dir {
            Some(dir) => chooser.tiles_for(tree.entries(dir), tile.size, pixels),
            None => return Vec::new(),
        },
    };
    let mut tiles = Vec::new();
    let mut stack = Vec::from_iter(first_level.into_iter().rev().map(|tile| (tile, 1)));
    while let Some((mut tile, level)) = stack.pop() {
        let may_open = tile.form == FineForm::Closed && level < levels;
        if may_open && let Some(dir) = chooser.dir_worth_reading(tree, &tile) {
            let inside = chooser.tiles_for(tree.entries(dir), tile.size, tile.due);
            let has_large_entry = inside.first().is_some_and(|first| !first.is_rest());
            if has_large_entry {
                tile.form = FineForm::Open;
                let parent = Some(tiles.len());
                let inside = inside.into_iter().rev();
                stack.extend(inside.map(|inner| (FineTile { parent, ..inner }, level + 1)));
            }
        }
        tiles.push(tile);
    }
    close_subtrees(&mut tiles);
    tiles
}

/// Sets the `end` of each tile.
fn close_subtrees(tiles: &mut [FineTile]) {
    let ends = nesting::ends_of(tiles.len(), |tile| tiles[tile].parent);
    for (tile, end) in tiles.iter_mut().zip(ends) {
        tile.end = end;
    }
}

/// How many levels of fine tiles the depth and the layout allow.
fn most_levels(map: &Map, leaf: usize) -> usize {
    if map.request.layout == Algorithm::SingleLevel {
        return 1;
    }
    // The entries of a group are on its own level.
    let above = map.ancestors(leaf).count() - usize::from(map.tiles[leaf].is_group());
    map.request.most_levels().saturating_sub(above)
}

impl Chooser {
    fn dir_worth_reading(&self, tree: &Tree, tile: &FineTile) -> Option<DirId> {
        let entry = tree.entry(tile.node);
        let has_room = tile.due >= FEW_TILES as f64 * self.smallest;
        entry
            .dir
            .filter(|_| has_room || entry.items_inside() <= FEW_TILES)
    }

    /// The tiles for the entries of a directory or group that has this size and so many pixels:
    /// one for each large entry, the largest first, and then one for all small entries.
    fn tiles_for<'a>(
        &self,
        entries: impl Iterator<Item = Entry<'a>>,
        size: u64,
        pixels: f64,
    ) -> Vec<FineTile> {
        // An entry below this size would get fewer pixels than the smallest tile.
        let below = ((size as f64 * self.smallest / pixels).ceil() as u64).max(1);
        let order = |entry: &Entry<'a>| (Reverse(entry.size(self.measure)), entry.name);
        let mut large = Vec::new();
        let mut largest_small: Option<Entry> = None;
        let (mut count, mut rest_size) = (0, 0_u64);
        for entry in entries {
            let size = entry.size(self.measure);
            if size >= below {
                large.push(entry);
                continue;
            }
            count += 1;
            rest_size = rest_size.saturating_add(size);
            if largest_small
                .as_ref()
                .is_none_or(|largest| order(&entry) < order(largest))
            {
                largest_small = Some(entry);
            }
        }
        large.sort_unstable_by_key(order);
        let mut tiles = Vec::from_iter(large.iter().map(|entry| self.tile(entry)));
        // Less than half a tile would be a speck, unless there is no other tile.
        let shows_rest = rest_size > below / 2 || large.is_empty();
        if shows_rest && let Some(largest) = largest_small {
            tiles.push(FineTile {
                form: FineForm::Rest { count, below },
                size: rest_size,
                ..self.tile(&largest)
            });
        }
        let total: f64 = tiles.iter().map(|tile| tile.size as f64).sum();
        for tile in &mut tiles {
            tile.due = pixels * tile.size as f64 / total.max(1.0);
        }
        tiles
    }

    fn tile(&self, entry: &Entry) -> FineTile {
        FineTile {
            node: entry.node,
            form: if entry.has_entries() {
                FineForm::Closed
            } else {
                FineForm::Plain
            },
            size: entry.size(self.measure),
            parent: None,
            end: 0,
            region: Cells::default(),
            due: 0.0,
        }
    }
}
