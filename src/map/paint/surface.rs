//! The cells being painted, and which of them are still free for text.

use ratatui::{
    buffer::{Buffer, Cell},
    layout::Position,
    style::{Modifier, Style},
};

use crate::{map::Map, text::width};

/// Cells side by side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    pub x: u16,
    pub y: u16,
    pub length: u16,
}

impl Run {
    pub fn after(self, cells: u16) -> Run {
        let cells = cells.min(self.length);
        Run {
            x: self.x + cells,
            length: self.length - cells,
            ..self
        }
    }

    pub fn room(self) -> usize {
        self.length.into()
    }

    pub fn cells(self) -> impl Iterator<Item = (u16, u16)> {
        (self.x..self.x + self.length).map(move |x| (x, self.y))
    }

    /// Joins cells, given from left to right, into runs.
    pub fn join(cells: impl Iterator<Item = (u16, u16)>) -> Vec<Run> {
        let mut runs: Vec<Run> = Vec::new();
        for (x, y) in cells {
            match runs.last_mut() {
                Some(run) if run.y == y && run.x + run.length == x => run.length += 1,
                _ => runs.push(Run { x, y, length: 1 }),
            }
        }
        runs
    }
}

pub struct Surface<'a> {
    map: &'a Map,
    buffer: &'a mut Buffer,
    origin: Position,
    taken: Vec<bool>,
}

impl<'a> Surface<'a> {
    pub fn new(map: &'a Map, buffer: &'a mut Buffer, origin: Position) -> Surface<'a> {
        Surface {
            map,
            buffer,
            origin,
            taken: vec![false; map.cells.len()],
        }
    }

    pub fn map(&self) -> &Map {
        self.map
    }

    pub fn all_cells(&self) -> impl Iterator<Item = (u16, u16)> + use<> {
        let (width, height) = (self.map.request.width, self.map.request.height);
        (0..height).flat_map(move |y| (0..width).map(move |x| (x, y)))
    }

    fn index(&self, x: u16, y: u16) -> usize {
        usize::from(y) * usize::from(self.map.request.width) + usize::from(x)
    }

    pub fn leaf(&self, x: u16, y: u16) -> usize {
        self.map.cells[self.index(x, y)]
    }

    pub fn cell(&mut self, x: u16, y: u16) -> &mut Cell {
        &mut self.buffer[(self.origin.x + x, self.origin.y + y)]
    }

    pub fn take(&mut self, x: u16, y: u16) {
        let index = self.index(x, y);
        self.taken[index] = true;
    }

    pub fn is_free(&self, x: u16, y: u16) -> bool {
        !self.taken[self.index(x, y)]
    }

    fn is_free_in(&self, tile: usize, x: u16, y: u16) -> bool {
        self.is_free(x, y) && (tile..self.map.tiles[tile].end).contains(&self.leaf(x, y))
    }

    /// The longest free run in each row of a tile that has one.
    pub fn rows(&self, tile: usize) -> Vec<Run> {
        let [columns, rows] = self.map.tiles[tile].bounds();
        let free = |y| {
            columns
                .clone()
                .filter(move |&x| self.is_free_in(tile, x, y))
                .map(move |x| (x, y))
        };
        rows.filter_map(|y| Run::join(free(y)).into_iter().max_by_key(|run| run.length))
            .collect()
    }

    /// The highest free cell in each column of a tile.
    pub fn upper_edge(&self, tile: usize) -> Vec<Run> {
        let [columns, rows] = self.map.tiles[tile].bounds();
        Run::join(columns.filter_map(|x| {
            rows.clone()
                .find(|&y| self.is_free_in(tile, x, y))
                .map(|y| (x, y))
        }))
    }

    /// Writes as much as fits, and returns the rest of the run.
    pub fn write(&mut self, run: Run, text: &str, style: Style) -> Run {
        let (x, y) = (self.origin.x + run.x, self.origin.y + run.y);
        let fill = run
            .cells()
            .next()
            .map_or_else(Style::new, |(x, y)| Style::new().bg(self.cell(x, y).bg));
        // An underline would take the colour of the text.
        let style = fill.remove_modifier(Modifier::UNDERLINED).patch(style);
        self.buffer.set_stringn(x, y, text, run.room(), style);
        run.after(width(text).try_into().unwrap_or(u16::MAX))
    }
}
