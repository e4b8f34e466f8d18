//! Tiles lie in a list, each before the tiles inside it. This holds for fine tiles too.

use std::{iter::successors, ops::Range};

/// For each tile, the index at which the tiles inside it end.
pub fn ends_of(count: usize, parent_of: impl Fn(usize) -> Option<usize>) -> Vec<usize> {
    let mut ends = Vec::from_iter(1..=count);
    // Going backwards, each tile's end is complete before it is passed on to its parent.
    for tile in (0..count).rev() {
        if let Some(parent) = parent_of(tile) {
            ends[parent] = ends[parent].max(ends[tile]);
        }
    }
    ends
}

/// The tiles of a range that lie inside no other tile of that range.
pub fn outermost(
    range: Range<usize>,
    end_of: impl Fn(usize) -> usize,
) -> impl Iterator<Item = usize> {
    let within = move |tile: usize| (tile < range.end).then_some(tile);
    successors(within(range.start), move |&tile| within(end_of(tile)))
}
