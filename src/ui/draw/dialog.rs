//! A box of text in front of the map.

use ratatui::{
    buffer::Buffer,
    layout::Margin,
    symbols::border,
    widgets::{Block, Widget},
};

use super::{clear, scrollbar};
use crate::{
    text::{Charset, width},
    ui::pages::Text,
    widgets::{FAINT, PLAIN, Pen, STRONG},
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

pub fn draw(text: &Text, scroll: usize, charset: Charset, buffer: &mut Buffer) {
    let border = match charset {
        Charset::Unicode => border::ROUNDED,
        Charset::Console => border::PLAIN,
        Charset::Ascii => ASCII_BORDER,
    };
    clear(buffer, text.area);
    Block::bordered()
        .border_set(border)
        .border_style(FAINT)
        .render(text.area, buffer);
    Pen::new(buffer, text.area.inner(Margin::new(1, 0)))
        .write(&format!(" {} ", text.title), STRONG.not_dim());
    let window = scroll..text.lines.len().min(scroll + text.visible_lines());
    let inner = text.area.inner(Margin::new(1, 1));
    let rows = scrollbar::draw(buffer, inner, &window, text.lines.len(), charset);
    for (line, row) in text.lines[window].iter().zip(rows.rows()) {
        let padding = " ".repeat(line.indent.saturating_sub(width(&line.term)));
        Pen::new(buffer, row)
            .write(" ", PLAIN)
            .write(&line.term, STRONG)
            .write(&padding, PLAIN)
            .write(&line.text, PLAIN);
    }
}
