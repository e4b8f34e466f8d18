//! Which tiles touch.

use std::collections::BTreeSet;

use super::{Map, cells::Cells, geometry::extent};
use crate::layout::Point;

#[derive(PartialEq)]
enum Contact {
    OneAboveOther,
    SideBySide,
}

impl Map {
    /// For each tile, those that touch it from outside, at any depth.
    pub(super) fn neighbours(&self) -> Vec<BTreeSet<usize>> {
        let regions = self.regions();
        let one_above_other = self.contacts(&regions, Contact::OneAboveOther);
        let side_by_side = self.contacts(&regions, Contact::SideBySide);
        let mut pairs: Vec<_> = one_above_other.chain(side_by_side).collect();
        // A pair repeats all along an edge, so dropping repeats first leaves less to sort.
        pairs.dedup();
        pairs.sort_unstable();
        pairs.dedup();
        let holds = |outer: usize, inner: usize| (outer..self.tiles[outer].end).contains(&inner);
        let mut neighbours = vec![BTreeSet::new(); self.tiles.len()];
        // Where two tiles touch, so do the tiles around each, short of those that hold both.
        for [first, second] in pairs {
            for one in self
                .ancestors(first)
                .take_while(|&tile| !holds(tile, second))
            {
                for other in self
                    .ancestors(second)
                    .take_while(|&tile| !holds(tile, first))
                {
                    neighbours[one].insert(other);
                    neighbours[other].insert(one);
                }
            }
        }
        neighbours
    }

    /// Row by row, the deepest tile whose region holds each cell. Tiles that only a rim divides
    /// touch here.
    fn regions(&self) -> Vec<usize> {
        // The outlines of a picture are not measured in cells, so all are scaled to the canvas.
        let corners: Vec<Point> = self
            .tiles
            .iter()
            .flat_map(|tile| &tile.outline)
            .copied()
            .collect();
        let [columns, rows] = extent(&corners);
        let scale = [
            f64::from(self.request.width) / columns.end,
            f64::from(self.request.height) / rows.end,
        ];
        let mut regions = vec![0; self.owners.len()];
        for (index, tile) in self.tiles.iter().enumerate() {
            Cells::of_scaled_outline(&tile.outline, scale).fill(
                &mut regions,
                self.request.width.into(),
                index,
            );
        }
        regions
    }

    /// The two tiles of each pair of cells that touch in this way and belong to different tiles.
    fn contacts(&self, grid: &[usize], contact: Contact) -> impl Iterator<Item = [usize; 2]> {
        let is_vertical = contact == Contact::OneAboveOther;
        let width = usize::from(self.request.width);
        let beyond = grid.iter().skip(if is_vertical { width } else { 1 });
        let pairs = grid.iter().zip(beyond).enumerate();
        // The last cell of a row does not touch the first of the next.
        pairs
            .filter(move |(index, (a, b))| a != b && (is_vertical || (index + 1) % width != 0))
            .map(|(_, (&a, &b))| [a, b])
    }
}
