//! A box of text in front of the map.

use ratatui::{
    buffer::Buffer,
    layout::{Margin, Rect},
    symbols::border,
    widgets::{Block, Clear, Widget},
};

use super::list::scrollbar;
use crate::{
    screen::{FAINT, PLAIN, Pen, STRONG},
    text::{Charset, width, wrap},
};

const ASCII_BORDER: border::Set = border::Set {
    top_left: "+",
    top_right: "+",
    bottom_left: "+",
    bottom_right: "+",
    vertical_left: "|",
    vertical_right: "|",
    horizontal_top: "-",
    horizontal_bottom: "-",
};
const WIDEST_TEXT: usize = 72;

/// Rows of a term and its text. A row without a term takes the whole width.
pub struct Content {
    pub title: String,
    pub rows: Vec<(String, String)>,
}

pub fn draw(
    content: &Content,
    scroll: &mut usize,
    charset: Charset,
    buffer: &mut Buffer,
    within: Rect,
) {
    let room = usize::from(within.width.saturating_sub(4));
    let terms = content
        .rows
        .iter()
        .map(|(term, _)| width(term) + 2)
        .max()
        .unwrap_or(0)
        .min(room / 2);
    let mut lines: Vec<(&str, usize, &str)> = Vec::new();
    for (term, text) in &content.rows {
        let indent = if term.is_empty() { 0 } else { terms };
        let wrapped = wrap(text, (room - indent).min(WIDEST_TEXT + terms - indent));
        lines.extend(
            wrapped
                .into_iter()
                .enumerate()
                .map(|(index, line)| (if index == 0 { term.as_str() } else { "" }, indent, line)),
        );
    }
    let widest = lines
        .iter()
        .map(|&(_, indent, text)| indent + width(text))
        .max()
        .unwrap_or(0)
        .max(width(&content.title));
    let (width, height) = (
        (widest + 4).min(within.width.into()) as u16,
        (lines.len() + 2).min(within.height.into()) as u16,
    );
    // A thin margin of the map around it would only be noise.
    let (width, height) = if width + 8 > within.width && height + 4 > within.height {
        within.as_size().into()
    } else {
        (width, height)
    };
    let area = Rect::new(
        within.x + (within.width - width) / 2,
        within.y + (within.height - height) / 2,
        width,
        height,
    );

    clear(buffer, area);
    Block::bordered()
        .border_set(charset.pick(border::ROUNDED, ASCII_BORDER))
        .border_style(FAINT)
        .render(area, buffer);
    Pen::new(buffer, area.inner(Margin::new(1, 0)))
        .write(&format!(" {} ", content.title), STRONG.not_dim());
    let inner = area.inner(Margin::new(1, 1));
    let first = (*scroll).min(lines.len().saturating_sub(inner.height.into()));
    *scroll = first;
    let window = first..lines.len().min(first + usize::from(inner.height));
    for (&(term, indent, text), row) in lines[first..]
        .iter()
        .zip(scrollbar(buffer, inner, &window, lines.len(), charset).rows())
    {
        let padding = " ".repeat(indent.saturating_sub(crate::text::width(term)));
        Pen::new(buffer, row)
            .write(" ", PLAIN)
            .write(term, STRONG)
            .write(&padding, PLAIN)
            .write(text, PLAIN);
    }
}

fn clear(buffer: &mut Buffer, area: Rect) {
    Clear.render(area, buffer);
    // A wide character just before the box would reach into it.
    for y in area.top()..area.bottom() {
        let before = area.x.checked_sub(1).and_then(|x| buffer.cell_mut((x, y)));
        if let Some(cell) = before.filter(|cell| width(cell.symbol()) > 1) {
            cell.set_char(' ');
        }
    }
}
