//! Small things that several parts of the screen draw.

use std::ops::Range;

use ratatui::{buffer::Buffer, layout::Rect, style::Style};

use super::context::Context;
use crate::{
    style::Mark,
    text::{Charset, width},
    tree::Entry,
    widgets::{FAINT, PLAIN, Pen, STRONG},
};

pub const SELECTED: Style = Style::new().reversed().bold();
/// The cells that a column of sizes takes.
pub const SIZE_WIDTH: usize = 8;

/// Shows which part of a long list is in view. It takes the last column of an area, and returns the
/// others.
pub fn scrollbar(
    buffer: &mut Buffer,
    area: Rect,
    window: &Range<usize>,
    rows: usize,
    charset: Charset,
) -> Rect {
    if window.len() < rows && !area.is_empty() {
        let height = usize::from(area.height);
        let thumb_height = (height * window.len() / rows).max(1);
        let hidden_rows = rows - window.len();
        let thumb_top = ((height - thumb_height) * window.start).div_ceil(hidden_rows);
        for y in (area.y..).skip(thumb_top).take(thumb_height) {
            buffer[(area.right() - 1, y)]
                .set_char(charset.pick('▐', '|'))
                .set_style(FAINT);
        }
    }
    Rect {
        width: area.width.saturating_sub(1),
        ..area
    }
}

/// Whether an entry is marked or holds a mark. Marks are on the current tree only.
pub fn mark_of(cx: &Context, entry: &Entry) -> Option<Mark> {
    cx.marks.of(entry).filter(|_| !cx.shows_changes())
}

/// Puts the reason why a typed line was refused in the place of the hints.
pub fn problem_over_hints(cx: &Context, problem: &str, buffer: &mut Buffer) {
    let hints = cx.scene.areas.hints;
    clear(buffer, hints);
    Pen::new(buffer, hints)
        .write(" ", PLAIN)
        .write(problem, STRONG);
}

/// Blanks an area. A wide character just before it would reach into it, and goes too.
pub fn clear(buffer: &mut Buffer, area: Rect) {
    for y in area.top()..area.bottom() {
        for x in area.left()..area.right() {
            buffer[(x, y)].reset();
        }
        let before = area.x.checked_sub(1).and_then(|x| buffer.cell_mut((x, y)));
        if let Some(cell) = before.filter(|cell| width(cell.symbol()) > 1) {
            cell.set_char(' ');
        }
    }
}
