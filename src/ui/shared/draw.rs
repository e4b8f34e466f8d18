//! Shows which part of a long list is in view.

use std::ops::Range;

use ratatui::{buffer::Buffer, layout::Rect};

use crate::{text::Charset, widgets::FAINT};

/// Draws in the last column of an area, and returns the other columns.
pub fn draw(
    buffer: &mut Buffer,
    area: Rect,
    window: &Range<usize>,
    rows: usize,
    charset: Charset,
) -> Rect {
    if window.len() < rows && !area.is_empty() {
        let height = usize::from(area.height);
        let length = (height * window.len() / rows).max(1);
        let start = ((height - length) * window.start).div_ceil(rows - window.len());
        for y in (area.y..).skip(start).take(length) {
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
