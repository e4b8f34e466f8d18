//! A query as it is being typed.

use ratatui::{buffer::Buffer, layout::Rect};
use unicode_segmentation::UnicodeSegmentation;

use super::{SELECTED, clear};
use crate::{
    text::{Charset, cut_start, wrap},
    ui::state::{App, Focus, QueryLine},
    widgets::{PLAIN, Pen, STRONG},
};

/// The cursor always stays in view.
pub fn write(pen: &mut Pen, line: &QueryLine, has_cursor: bool, charset: Charset) {
    let (before, rest) = line.split();
    let under = rest.graphemes(true).next().unwrap_or_default();
    let show = |text: &str| charset.escape(text.as_bytes());
    pen.write(
        &cut_start(&show(before), pen.room().saturating_sub(1), charset),
        STRONG,
    );
    let cursor = if under.is_empty() {
        " ".to_owned()
    } else {
        show(under)
    };
    pen.write(&cursor, if has_cursor { SELECTED } else { STRONG });
    pen.write(&show(&rest[under.len()..]), STRONG);
}

/// Says how a filter is understood, on the rows above it. Find has the status line for that.
pub fn draw_words(app: &App, buffer: &mut Buffer) {
    let (Focus::Filter(_), Some(words)) = (&app.focus, &app.scene.understood) else {
        return;
    };
    let body = app.scene.areas.body;
    let words = app.settings.look.charset.escape(words.as_bytes());
    let lines = wrap(&words, usize::from(body.width).saturating_sub(2));
    let height = (lines.len() as u16).min(body.height);
    let area = Rect {
        y: body.bottom() - height,
        height,
        ..body
    };
    clear(buffer, area);
    for (line, row) in lines.iter().zip(area.rows()) {
        Pen::new(buffer, row).write(" ", PLAIN).write(line, PLAIN);
    }
}
