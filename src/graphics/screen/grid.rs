//! A value for each cell of an area of the screen.

use std::ops::{Index, IndexMut};

use ratatui::layout::{Position, Rect};

pub struct Grid<T> {
    pub area: Rect,
    values: Vec<T>,
}

impl<T> Grid<T> {
    /// The values go row by row.
    pub fn new(area: Rect, values: Vec<T>) -> Grid<T> {
        Grid { area, values }
    }

    fn index_of(&self, at: Position) -> usize {
        let Rect { x, y, width, .. } = self.area;
        usize::from(at.y - y) * usize::from(width) + usize::from(at.x - x)
    }
}

impl<T: Clone> Grid<T> {
    pub fn filled(area: Rect, value: T) -> Grid<T> {
        Grid::new(area, vec![value; area.area() as usize])
    }
}

impl<T> Index<Position> for Grid<T> {
    type Output = T;

    fn index(&self, at: Position) -> &T {
        &self.values[self.index_of(at)]
    }
}

impl<T> IndexMut<Position> for Grid<T> {
    fn index_mut(&mut self, at: Position) -> &mut T {
        let index = self.index_of(at);
        &mut self.values[index]
    }
}
