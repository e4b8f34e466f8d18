//! A query as it is being typed.

use unicode_segmentation::UnicodeSegmentation;

use super::SELECTED;
use crate::{
    text::{Charset, cut_start},
    ui::state::QueryLine,
    widgets::{Pen, STRONG},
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
