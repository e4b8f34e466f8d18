//! Where a name goes in a face. Fitting asks this to judge a layout, and painting to write the
//! name.

use super::{
    Request,
    cells::{Cells, Run},
};
use crate::text::{break_at_punctuation, width};

/// The usual width of a size, as in `123M`. The layout must not depend on the units.
pub const SIZE_WIDTH: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameFit {
    OneRow,
    /// On two rows, with a break at punctuation before this byte.
    Wrapped(usize),
    Cut,
}

/// The rows of a leaf, without the cells that hold its edges: the first of a row unless a rail
/// stands before it, and the last where the frame around it ends. `frame` is the inside of that
/// frame.
pub fn text_rows(
    cells: &Cells,
    frame: Option<&Cells>,
    request: &Request,
) -> impl Iterator<Item = Run> {
    // In pixels the last row holds an edge too, so it is left out unless it is the only row.
    let row_count = cells.rows().len().saturating_sub(request.in_pixels.into());
    cells.runs().take(row_count.max(1)).map(move |run| {
        let around = frame.map_or(0..request.width, |frame| frame.row(run.y));
        let follows_rail = frame.is_some() && run.x == around.start && !request.in_pixels;
        let ends_with_frame = run.end() == around.end;
        run.after(usize::from(!follows_rail))
            .shortened(usize::from(ends_with_frame))
    })
}

/// The row in which a name starts, and how it fits.
pub fn fit_name(name: &str, rows: &[Run]) -> (usize, NameFit) {
    let cells = width(name);
    let room = |row: usize| rows.get(row).map_or(0, |run| run.room());
    // A face may be narrow at the top, so a name may also start in a row where the face widens.
    let starts = || (0..rows.len()).filter(|&row| row == 0 || room(row) > room(row - 1));
    for row in starts() {
        if cells <= room(row) {
            return (row, NameFit::OneRow);
        }
        if let Some(at) = break_at_punctuation(name, room(row), room(row + 1)) {
            return (row, NameFit::Wrapped(at));
        }
    }
    let widest = starts().max_by_key(|&row| room(row));
    (widest.unwrap_or(0), NameFit::Cut)
}
