//! Gives the fine tiles their regions.
//!
//! The layouts start from a rectangle. Any other face is cut in two, again and again, until its
//! parts are rectangles or hold one tile each.

use std::ops::Range;

use super::{FineTile, siblings};
use crate::{
    layout::{self, Algorithm, Point},
    map::cells::Cells,
};

/// Weights are whole numbers, so they count parts of a pixel.
const PARTS_OF_PIXEL: f64 = 1024.0;

/// Divides a leaf's face among its fine tiles, which must be in preorder.
pub fn lay_out(tiles: &mut [FineTile], face: &Cells, algorithm: Algorithm) {
    let mut parts = vec![(0..tiles.len(), face.clone())];
    while let Some((range, region)) = parts.pop() {
        if range.is_empty() || region.count() == 0 {
            continue;
        }
        let first_holds_all = tiles[range.start].end == range.end;
        if first_holds_all {
            tiles[range.start].region = region.clone();
            parts.push((range.start + 1..range.end, region));
        } else if region.is_rectangle() {
            lay_out_in_rectangle(tiles, range, &region, algorithm);
        } else {
            let (middle, share) = halve(tiles, range.clone());
            let [near, far] = region.cut(share);
            parts.extend([(range.start..middle, near), (middle..range.end, far)]);
        }
    }
}

/// Where the second half of two or more siblings starts, and the first half's share.
fn halve(tiles: &[FineTile], range: Range<usize>) -> (usize, f64) {
    let total: f64 = siblings(tiles, range.clone())
        .map(|tile| tiles[tile].due)
        .sum();
    let mut middle = tiles[range.start].end;
    let mut before = tiles[range.start].due;
    // A tile joins the first half if its centre lies in it. The last one is left to the second.
    while tiles[middle].end < range.end && 2.0 * before + tiles[middle].due < total {
        before += tiles[middle].due;
        middle = tiles[middle].end;
    }
    (middle, before / total)
}

/// The layout is made in the plane, and each pixel goes to the tile that has its centre.
fn lay_out_in_rectangle(
    tiles: &mut [FineTile],
    range: Range<usize>,
    rectangle: &Cells,
    algorithm: Algorithm,
) {
    let node_of = |tile: usize| tile - range.start + 1;
    let mut tree = layout::Tree::new();
    for tile in &tiles[range.clone()] {
        let parent = tile.parent.filter(|parent| range.contains(parent));
        let weight = (tile.due * PARTS_OF_PIXEL) as u64;
        tree.add(parent.map_or(layout::Tree::ROOT, node_of), weight.max(1));
    }
    let (columns, rows) = (rectangle.columns(), rectangle.rows());
    let Ok(treemap) = layout::lay_out(&tree, algorithm, columns.len() as f64, rows.len() as f64)
    else {
        return;
    };
    let moved = |[x, y]: &Point| [x + f64::from(columns.start), y + f64::from(rows.start)];
    let mut outline = Vec::new();
    for tile in range.clone() {
        outline.clear();
        outline.extend(treemap.region(node_of(tile)).iter().map(moved));
        tiles[tile].region = Cells::of_outline(&outline);
    }
}
