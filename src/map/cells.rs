//! Sets of cells. Every shape of every layout meets a row in one piece at most, so a set is one
//! range for each row.

use std::ops::Range;

use super::geometry::{extent, is_rectangle, span_at};
use crate::layout::Point;

/// Cells side by side.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Run {
    pub x: u16,
    pub y: u16,
    pub length: u16,
}

impl Run {
    pub fn end(self) -> u16 {
        self.x + self.length
    }

    pub fn room(self) -> usize {
        self.length.into()
    }

    /// Without so many cells at its start.
    pub fn after(self, cells: usize) -> Run {
        let cells = cells.min(self.room()) as u16;
        Run {
            x: self.x + cells,
            length: self.length - cells,
            ..self
        }
    }

    /// No more than so many cells.
    pub fn first(self, cells: usize) -> Run {
        Run {
            length: cells.min(self.room()) as u16,
            ..self
        }
    }

    /// Without so many cells at its end.
    pub fn shortened(self, cells: usize) -> Run {
        self.first(self.room().saturating_sub(cells))
    }

    pub fn positions(self) -> impl Iterator<Item = (u16, u16)> {
        (self.x..self.end()).map(move |x| (x, self.y))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Cells {
    top: u16,
    /// The columns of each row. Some may be empty.
    rows: Vec<Range<u16>>,
}

impl Cells {
    pub fn new(rows: Range<u16>, columns: impl FnMut(u16) -> Range<u16>) -> Cells {
        Cells {
            top: rows.start,
            rows: rows.map(columns).collect(),
        }
    }

    /// The cells whose centres lie in an outline.
    pub fn of_outline(outline: &[Point]) -> Cells {
        // Off centre by a hair, so that two neighbours agree on a centre that lies on their edge.
        let covered = |range: Range<f64>| {
            let nearest = |at: f64| (at + 0.5 + 1e-6) as u16;
            nearest(range.start)..nearest(range.end)
        };
        let [columns, rows] = extent(outline);
        // Most outlines are rectangles, and a map tries thousands.
        if is_rectangle(outline) {
            let columns = covered(columns);
            return Cells::new(covered(rows), |_| columns.clone());
        }
        Cells::new(covered(rows), |y| {
            covered(span_at(outline, f64::from(y) + 0.5 - 1e-6))
        })
    }

    /// The same on a grid with so many cells for each unit of x and of y.
    pub fn of_scaled_outline(outline: &[Point], scale: [f64; 2]) -> Cells {
        let scaled: Vec<Point> = outline
            .iter()
            .map(|[x, y]| [x * scale[0], y * scale[1]])
            .collect();
        Cells::of_outline(&scaled)
    }

    /// Sets these cells of a grid that is stored row by row.
    pub fn fill(&self, grid: &mut [usize], columns: usize, value: usize) {
        for run in self.runs() {
            let start = usize::from(run.y) * columns + usize::from(run.x);
            grid[start..start + run.room()].fill(value);
        }
    }

    pub fn within(mut self, other: &Cells) -> Cells {
        for (y, row) in self.rows().zip(&mut self.rows) {
            *row = overlap(row.clone(), other.row(y));
        }
        self
    }

    /// The rows that may hold a cell.
    pub fn rows(&self) -> Range<u16> {
        self.top..self.top + self.rows.len() as u16
    }

    pub fn row(&self, y: u16) -> Range<u16> {
        let row = self.rows.get(usize::from(y.wrapping_sub(self.top)));
        row.cloned().unwrap_or(0..0)
    }

    pub fn contains(&self, x: u16, y: u16) -> bool {
        self.row(y).contains(&x)
    }

    /// The rows that hold a cell, from the top.
    pub fn runs(&self) -> impl Iterator<Item = Run> {
        let rows = self
            .rows()
            .zip(&self.rows)
            .filter(|(_, row)| !row.is_empty());
        rows.map(|(y, row)| Run {
            x: row.start,
            y,
            length: row.end - row.start,
        })
    }

    pub fn positions(&self) -> impl Iterator<Item = (u16, u16)> {
        self.runs().flat_map(Run::positions)
    }

    pub fn count(&self) -> usize {
        self.rows.iter().map(Range::len).sum()
    }
}

pub fn overlap(a: Range<u16>, b: Range<u16>) -> Range<u16> {
    a.start.max(b.start)..a.end.min(b.end)
}
