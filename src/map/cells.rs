//! Sets of cells, or of pixels. Every shape of every layout meets a row in one piece at most, so a
//! set is a stack of rectangles.

use std::ops::Range;

use ratatui::layout::Size;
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

/// A rectangle of cells: consecutive rows with the same columns. It is never empty.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Slab {
    columns: Range<u16>,
    rows: Range<u16>,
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

    /// The cells whose centres lie in an outline, where a unit of x and of y has `scale` cells.
    pub fn of_scaled_outline(outline: &[Point], scale: [f64; 2]) -> Cells {
        let scaled: Vec<Point> = outline
            .iter()
            .map(|[x, y]| [x * scale[0], y * scale[1]])
            .collect();
        Cells::of_outline(&scaled)
    }

    /// Sets these cells of a grid that is stored row by row.
    pub fn fill<T: Copy>(&self, grid: &mut [T], grid_width: usize, value: T) {
        for run in self.runs() {
            let start = usize::from(run.y) * grid_width + usize::from(run.x);
            grid[start..start + run.room()].fill(value);
        }
    }

    /// The cells that are in both sets.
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

    /// What is left of the set when these margins are taken off its sides.
    pub fn inset(&self, by: Margins) -> Cells {
        let narrowed =
            |columns: &Range<u16>| columns.start + by.left..columns.end.saturating_sub(by.right);
        // The copy that is moved down lacks the top margin, and the one moved up the bottom margin.
        let lowered = self.map(narrowed, |y| y + by.top);
        let raised = self.map(narrowed, |y| y.saturating_sub(by.bottom));
        lowered.within(&raised)
    }

    /// The pixels of these cells.
    pub fn scaled(&self, cell: Size) -> Cells {
        let widened = |columns: &Range<u16>| columns.start * cell.width..columns.end * cell.width;
        self.map(widened, |y| y * cell.height)
    }

    pub fn moved_up_and_right(&self, by: u16) -> Cells {
        let columns = |columns: &Range<u16>| columns.start + by..columns.end + by;
        self.map(columns, |y| y.saturating_sub(by))
    }

    /// The cells that are not in the other set.
    pub fn without<'a>(&'a self, other: &'a Cells) -> impl Iterator<Item = Run> + 'a {
        let parts = self.runs().flat_map(|run| match other.row(run.y) {
            hole if hole.is_empty() => [run, Run::default()],
            hole => [
                run.first(hole.start.saturating_sub(run.x).into()),
                run.after(hole.end.saturating_sub(run.x).into()),
            ],
        });
        parts.filter(|run| run.length > 0)
    }

    /// Cuts across the longer side, so that the first part has about this share.
    pub fn cut(&self, share: f64) -> [Cells; 2] {
        let (columns, rows) = (self.columns(), self.rows());
        let is_wide = columns.len() >= rows.len();
        let part = |range: Range<u16>| {
            self.within(&if is_wide {
                Cells::rectangle(range, rows.clone())
            } else {
                Cells::rectangle(columns.clone(), range)
            })
        };
        let whole = if is_wide { &columns } else { &rows };
        let excess = |at: u16| part(whole.start..at).count() as f64 - share * self.count() as f64;
        // A binary search for the last cut that gives too little and the first that gives enough.
        let (mut low, mut high) = (whole.start, whole.end);
        while high - low > 1 {
            let middle = low.midpoint(high);
            if excess(middle) < 0.0 {
                low = middle;
            } else {
                high = middle;
            }
        }
        let is_low_nearer = -excess(low) <= excess(high);
        let at = if is_low_nearer { low } else { high };
        [part(whole.start..at), part(at..whole.end)]
    }

    pub fn is_rectangle(&self) -> bool {
        self.slabs.len() == 1
    }

    /// From the leftmost cell to the rightmost.
    pub fn columns(&self) -> Range<u16> {
        let all = self.slabs.iter().map(|slab| slab.columns.clone());
        all.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
            .unwrap_or(0..0)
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

    /// The set with the columns of each slab changed by `columns`, and its top and bottom by `row`.
    fn map(&self, columns: impl Fn(&Range<u16>) -> Range<u16>, row: impl Fn(u16) -> u16) -> Cells {
        let mut cells = Cells::default();
        for slab in &self.slabs {
            cells.add_below(
                columns(&slab.columns),
                row(slab.rows.start)..row(slab.rows.end),
            );
        }
        cells
    }

    /// The slab that has this row, if any, and those below.
    fn slabs_from(&self, y: u16) -> &[Slab] {
        &self.slabs[self.slabs.partition_point(|slab| slab.rows.end <= y)..]
    }

    /// Adds a rectangle below all others. It joins the last slab if it continues that slab.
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

impl Margins {
    pub fn left_and_bottom(width: u16) -> Margins {
        Margins {
            left: width,
            bottom: width,
            ..Margins::default()
        }
    }

    pub fn all(width: u16) -> Margins {
        Margins {
            left: width,
            top: width,
            right: width,
            bottom: width,
        }
    }
}

fn overlap(a: &Range<u16>, b: &Range<u16>) -> Range<u16> {
    a.start.max(b.start)..a.end.min(b.end)
}
