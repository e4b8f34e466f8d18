//! Cells as text with escape sequences.
//!
//! crossterm writes the 16 colours in the form of the 256, and empty colour codes under `NO_COLOR`, so styles go
//! through anstyle.

use std::fmt::Write;

use anstyle::{Ansi256Color, Effects, RgbColor};
use ratatui::{
    buffer::{Buffer, Cell},
    style::{Color, Modifier},
};

use crate::text::width;

#[derive(Default)]
struct Writer {
    text: String,
    style: (Color, Color, Modifier),
}

impl Writer {
    fn cell(&mut self, cell: &Cell) {
        self.restyle(cell);
        self.text.push_str(cell.symbol());
    }

    fn restyle(&mut self, cell: &Cell) {
        let (fg, bg, modifier) =
            std::mem::replace(&mut self.style, (cell.fg, cell.bg, cell.modifier));
        let drops = |old, new| old != new && new == Color::Reset;
        let anew = !cell.modifier.contains(modifier) || drops(fg, cell.fg) || drops(bg, cell.bg);
        if anew {
            self.text.push_str("\x1b[0m");
        }
        let changed = |old, new| color(new).filter(|_| anew || old != new);
        let added = effects(if anew {
            cell.modifier
        } else {
            cell.modifier - modifier
        });
        let change = anstyle::Style::new()
            .fg_color(changed(fg, cell.fg))
            .bg_color(changed(bg, cell.bg))
            .effects(added);
        if !change.is_plain() {
            _ = write!(self.text, "{change}");
        }
    }
}

/// What turns a screen that shows `old` into `new`.
pub fn changes(old: &Buffer, new: &Buffer) -> String {
    let (mut writer, mut cursor) = (Writer::default(), None);
    for (x, y, cell) in old.diff_iter(new) {
        if cursor != Some((x, y)) {
            _ = write!(writer.text, "\x1b[{};{}H", y + 1, x + 1);
        }
        writer.cell(cell);
        // Terminals disagree on the width of some graphemes, so after one of those the cursor is placed anew.
        cursor =
            (cell.symbol().chars().count() == 1 && width(cell.symbol()) == 1).then_some((x + 1, y));
    }
    writer.restyle(&Cell::EMPTY);
    writer.text
}

/// The rows as lines, without blanks at their ends.
pub fn lines(buffer: &Buffer, styled: bool) -> String {
    let mut writer = Writer::default();
    for row in buffer.content.chunks(buffer.area.width.max(1).into()) {
        let is_blank = |cell: &&Cell| cell.symbol() == " " && (!styled || cell.bg == Color::Reset);
        let (end, mut x) = (row.len() - row.iter().rev().take_while(is_blank).count(), 0);
        while x < end {
            if styled {
                writer.cell(&row[x])
            } else {
                writer.text.push_str(row[x].symbol())
            }
            x += width(row[x].symbol()).max(1);
        }
        writer.restyle(&Cell::EMPTY);
        writer.text.push('\n');
    }
    writer.text
}

fn color(color: Color) -> Option<anstyle::Color> {
    match color {
        Color::Rgb(red, green, blue) => Some(RgbColor(red, green, blue).into()),
        Color::Indexed(index) => Some(
            Ansi256Color(index)
                .into_ansi()
                .map_or(Ansi256Color(index).into(), Into::into),
        ),
        _ => None,
    }
}

fn effects(modifier: Modifier) -> Effects {
    Effects::new()
        .set(Effects::BOLD, modifier.contains(Modifier::BOLD))
        .set(Effects::DIMMED, modifier.contains(Modifier::DIM))
        .set(Effects::UNDERLINE, modifier.contains(Modifier::UNDERLINED))
        .set(Effects::INVERT, modifier.contains(Modifier::REVERSED))
}
