//! Which tiles touch.

use std::{cmp::Reverse, collections::BTreeMap};

use super::Map;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Left,
    Right,
    Up,
    Down,
}

impl Map {
    /// The tile of the first level that shares the longest edge with `top` on that side. The larger wins a tie.
    pub fn neighbour(&self, top: usize, direction: Direction) -> Option<usize> {
        let mut shared = BTreeMap::<usize, u32>::new();
        for [before, after] in self.contacts(matches!(direction, Direction::Up | Direction::Down)) {
            let [from, to] = match direction {
                Direction::Right | Direction::Down => [before, after],
                Direction::Left | Direction::Up => [after, before],
            }
            .map(|tile| self.tiles[tile].top);
            if from == top && to != top {
                *shared.entry(to).or_default() += 1;
            }
        }
        shared
            .into_iter()
            .max_by_key(|&(tile, length)| (length, Reverse(tile)))
            .map(|(tile, _)| tile)
    }

    /// Two different leaves for each pair of cells in which they meet: one above the other, or one left of the other.
    pub(super) fn contacts(&self, vertical: bool) -> impl Iterator<Item = [usize; 2]> {
        let width = usize::from(self.request.width);
        let pairs = self
            .cells
            .iter()
            .zip(self.cells.iter().skip(if vertical { width } else { 1 }))
            .enumerate();
        pairs
            .filter(move |(index, (a, b))| a != b && (vertical || (index + 1) % width != 0))
            .map(|(_, (&a, &b))| [a, b])
    }
}
