//! A box of text in front of the map.

use ratatui::{
    buffer::Buffer,
    layout::{Margin, Rect},
    style::{Color, Modifier},
    symbols::border,
    widgets::{Block, Widget},
};

use super::{clear, scrollbar};
use crate::{
    style::{Look, Role, Tint, fade},
    text::{Charset, width},
    ui::pages::{DELETE_FOR_GOOD, Text},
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

pub fn draw(text: &Text, scroll: usize, look: &Look, buffer: &mut Buffer) {
    let charset = look.charset;
    let border = match charset {
        Charset::Unicode => border::ROUNDED,
        Charset::Console => border::PLAIN,
        Charset::Ascii | Charset::Wide => ASCII_BORDER,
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
        let mut pen = Pen::new(buffer, row);
        if line.is_warning {
            let text = format!(" {}{padding}{:2$}", line.term, line.text, pen.room());
            pen.write(&text, look.warning());
            continue;
        }
        pen.write(" ", PLAIN)
            .write(&line.term, STRONG)
            .write(&padding, PLAIN);
        match line
            .text
            .split_once(DELETE_FOR_GOOD)
            .filter(|_| line.term.is_empty())
        {
            Some((before, after)) => pen
                .write(before, PLAIN)
                .write(DELETE_FOR_GOOD, look.danger())
                .write(after, PLAIN),
            None => pen.write(&line.text, PLAIN),
        };
    }
}

/// Dims what lies behind a question.
pub fn dim(buffer: &mut Buffer, area: Rect, look: &Look) {
    let text = look.swatch(Tint::Grey, Role::Group).ink;
    for position in area.positions() {
        let cell = &mut buffer[position];
        let ink = if cell.fg == Color::Reset {
            text
        } else {
            cell.fg
        };
        cell.fg = fade(ink, look.theme);
        cell.bg = fade(cell.bg, look.theme);
        cell.modifier = match cell.fg {
            Color::Reset => Modifier::DIM,
            _ => Modifier::empty(),
        };
    }
}
