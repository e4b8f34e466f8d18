//! What the interface and the printed report both draw around the map, and how cells become bytes.

pub mod ansi;
pub mod change_columns;
pub mod legend;
pub mod row;

use ratatui::{buffer::Buffer, layout::Rect, style::Style};

use crate::text::width;

/// Text outside the map keeps the terminal's own colours, which suit its background.
pub const PLAIN: Style = Style::new();
pub const STRONG: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dim();

/// For the lesser parts of a row in this style. A selected row has one style throughout.
pub fn faint(style: Style) -> Style {
    if style == PLAIN { FAINT } else { style }
}

/// Writes along one row, and drops what does not fit.
pub struct Pen<'a> {
    buffer: &'a mut Buffer,
    rest: Rect,
}

impl<'a> Pen<'a> {
    pub fn new(buffer: &'a mut Buffer, row: Rect) -> Pen<'a> {
        Pen {
            rest: row.intersection(buffer.area),
            buffer,
        }
    }

    pub fn room(&self) -> usize {
        if self.rest.is_empty() {
            0
        } else {
            self.rest.width.into()
        }
    }

    pub fn write(&mut self, text: &str, style: Style) -> &mut Self {
        let cells = width(text).min(self.room());
        if cells > 0 {
            self.buffer
                .set_stringn(self.rest.x, self.rest.y, text, cells, style);
        }
        self.rest.x += cells as u16;
        self.rest.width -= cells as u16;
        self
    }

    /// Writes at the right end of what is left, if the text fits there.
    pub fn write_right(&mut self, text: &str, style: Style) -> &mut Self {
        if !text.is_empty() && width(text) <= self.room() {
            self.rest.width -= width(text) as u16;
            self.buffer
                .set_string(self.rest.right(), self.rest.y, text, style);
        }
        self
    }
}
