//! Sets of cells. Every shape of every layout meets a row in one piece at most, so a set is a
//! stack of rectangles.

use std::ops::Range;

use smallvec::SmallVec;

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

/// The same columns in consecutive rows. It is never empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slab {
    pub columns: Range<u16>,
    pub rows: Range<u16>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cells {
    /// From the top. A map tries thousands of shapes, and nearly all are rectangles or Ls.
    slabs: SmallVec<[Slab; 2]>,
}

impl Cells {
    pub fn rectangle(columns: Range<u16>, rows: Range<u16>) -> Cells {
        let mut cells = Cells::default();
        cells.add_below(columns, rows);
        cells
    }

    /// The cells whose centres lie in an outline.
    pub fn of_outline(outline: &[Point]) -> Cells {
        // Off centre by a hair, so that two neighbours agree on a centre that lies on their edge.
        let covered = |range: Range<f64>| {
            let nearest = |at: f64| (at + 0.5 + 1e-6) as u16;
            nearest(range.start)..nearest(range.end)
        };
        let [columns, rows] = extent(outline);
        if is_rectangle(outline) {
            return Cells::rectangle(covered(columns), covered(rows));
        }
        let mut cells = Cells::default();
        for y in covered(rows) {
            let columns = covered(span_at(outline, f64::from(y) + 0.5 - 1e-6));
            cells.add_below(columns, y..y + 1);
        }
        cells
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
    pub fn fill<T: Copy>(&self, grid: &mut [T], columns: usize, value: T) {
        for run in self.runs() {
            let start = usize::from(run.y) * columns + usize::from(run.x);
            grid[start..start + run.room()].fill(value);
        }
    }

    pub fn within(&self, other: &Cells) -> Cells {
        let mut both = Cells::default();
        for own in &self.slabs {
            let beside = other.slabs_from(own.rows.start).iter();
            for slab in beside.take_while(|slab| slab.rows.start < own.rows.end) {
                both.add_below(
                    overlap(&own.columns, &slab.columns),
                    overlap(&own.rows, &slab.rows),
                );
            }
        }
        both
    }

    /// The cells that have so many others of the set on each side.
    pub fn inset(&self, by: Margins) -> Cells {
        let moved = |rows_of: &dyn Fn(u16) -> u16| {
            let mut cells = Cells::default();
            for Slab { columns, rows } in &self.slabs {
                cells.add_below(
                    columns.start + by.left..columns.end.saturating_sub(by.right),
                    rows_of(rows.start)..rows_of(rows.end),
                );
            }
            cells
        };
        moved(&|y| y + by.top).within(&moved(&|y| y.saturating_sub(by.bottom)))
    }

    /// From the first row that holds a cell to the last.
    pub fn rows(&self) -> Range<u16> {
        match (self.slabs.first(), self.slabs.last()) {
            (Some(first), Some(last)) => first.rows.start..last.rows.end,
            _ => 0..0,
        }
    }

    pub fn row(&self, y: u16) -> Range<u16> {
        let slab = self.slabs_from(y).first();
        slab.filter(|slab| slab.rows.start <= y)
            .map_or(0..0, |slab| slab.columns.clone())
    }

    pub fn contains(&self, x: u16, y: u16) -> bool {
        self.row(y).contains(&x)
    }

    /// The rows that hold a cell, from the top.
    pub fn runs(&self) -> impl Iterator<Item = Run> {
        self.slabs.iter().flat_map(|Slab { columns, rows }| {
            rows.clone().map(|y| Run {
                x: columns.start,
                y,
                length: columns.end - columns.start,
            })
        })
    }

    pub fn positions(&self) -> impl Iterator<Item = (u16, u16)> {
        self.runs().flat_map(Run::positions)
    }

    pub fn count(&self) -> usize {
        let area = |slab: &Slab| slab.columns.len() * slab.rows.len();
        self.slabs.iter().map(area).sum()
    }

    /// The slab that has this row, if any, and those below.
    fn slabs_from(&self, y: u16) -> &[Slab] {
        &self.slabs[self.slabs.partition_point(|slab| slab.rows.end <= y)..]
    }

    fn add_below(&mut self, columns: Range<u16>, rows: Range<u16>) {
        match self.slabs.last_mut() {
            _ if columns.is_empty() || rows.is_empty() => {}
            Some(last) if last.columns == columns && last.rows.end == rows.start => {
                last.rows.end = rows.end;
            }
            _ => self.slabs.push(Slab { columns, rows }),
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Margins {
    pub left: u16,
    pub top: u16,
    pub right: u16,
    pub bottom: u16,
}

fn overlap(a: &Range<u16>, b: &Range<u16>) -> Range<u16> {
    a.start.max(b.start)..a.end.min(b.end)
}
