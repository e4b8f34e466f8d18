//! Cells as text with escape sequences.
//!
//! crossterm writes the 16 colours in the form of the 256, and empty colour codes under `NO_COLOR`,
//! so styles go through anstyle.

use std::fmt::Write;

use anstyle::{Ansi256Color, Effects, RgbColor};
use ratatui::{
    buffer::{Buffer, Cell},
    layout::Position,
    style::{Color, Modifier},
};

use crate::{graphics::SHOWS_PICTURE, text::width};

const RESET: &str = "\x1b[0m";

/// Knows the style that the terminal is in, and writes only what changes.
#[derive(Default)]
struct AnsiWriter {
    text: String,
    fg: Color,
    bg: Color,
    modifier: Modifier,
}

impl AnsiWriter {
    fn cell(&mut self, cell: &Cell) {
        self.take_style_of(cell);
        self.text.push_str(cell.symbol());
    }

    fn take_style_of(&mut self, cell: &Cell) {
        // `SHOWS_PICTURE` is the program's own mark on a cell, and no effect for the terminal.
        let modifier = cell.modifier - SHOWS_PICTURE;
        let loses = |old: Color, new: Color| old != new && new == Color::Reset;
        let loses_color = loses(self.fg, cell.fg) || loses(self.bg, cell.bg);
        let loses_effect = !modifier.contains(self.modifier);
        // An effect or a colour is taken away by resetting everything.
        if loses_effect || loses_color {
            self.text.push_str(RESET);
            self.fg = Color::Reset;
            self.bg = Color::Reset;
            self.modifier = Modifier::empty();
        }
        let change = anstyle::Style::new()
            .fg_color(color(cell.fg).filter(|_| cell.fg != self.fg))
            .bg_color(color(cell.bg).filter(|_| cell.bg != self.bg))
            .effects(effects(modifier - self.modifier));
        if !change.is_plain() {
            _ = write!(self.text, "{change}");
        }
        self.fg = cell.fg;
        self.bg = cell.bg;
        self.modifier = modifier;
    }
}

/// What turns a screen that shows `old` into `new`.
pub fn changes(old: &Buffer, new: &Buffer) -> String {
    write_cells(old.diff_iter(new))
}

/// Writes some cells again.
pub fn cells_at(buffer: &Buffer, positions: &[Position]) -> String {
    // The second half of a wide character is written with the first.
    let start_of = |&at: &Position| {
        let wide_before =
            at.x.checked_sub(1)
                .filter(|&x| width(buffer[(x, at.y)].symbol()) > 1);
        (wide_before.unwrap_or(at.x), at.y)
    };
    let mut starts = Vec::from_iter(positions.iter().map(start_of));
    starts.dedup();
    write_cells(starts.into_iter().map(|(x, y)| (x, y, &buffer[(x, y)])))
}

/// The text that draws each cell at its column and row, and then resets the style.
fn write_cells<'a>(cells: impl Iterator<Item = (u16, u16, &'a Cell)>) -> String {
    let mut writer = AnsiWriter::default();
    let mut cursor = None;
    for (x, y, cell) in cells {
        if cursor != Some((x, y)) {
            _ = write!(writer.text, "\x1b[{};{}H", y + 1, x + 1);
        }
        writer.cell(cell);
        // Terminals disagree on the width of some graphemes, so after one of those the cursor is
        // placed anew.
        let is_simple = cell.symbol().chars().count() == 1 && width(cell.symbol()) == 1;
        cursor = is_simple.then_some((x + 1, y));
    }
    writer.take_style_of(&Cell::EMPTY);
    writer.text
}

/// The rows as lines, without blanks at their ends.
pub fn lines(buffer: &Buffer, styled: bool) -> String {
    let is_visible = |cell: &Cell| cell.symbol() != " " || (styled && cell.bg != Color::Reset);
    let mut writer = AnsiWriter::default();
    for row in buffer.content.chunks(buffer.area.width.max(1).into()) {
        let end = row.iter().rposition(is_visible).map_or(0, |last| last + 1);
        let mut x = 0;
        while x < end {
            if styled {
                writer.cell(&row[x]);
            } else {
                writer.text.push_str(row[x].symbol());
            }
            // A wide character also covers the next cell.
            x += width(row[x].symbol()).max(1);
        }
        writer.take_style_of(&Cell::EMPTY);
        writer.text.push('\n');
    }
    writer.text
}

/// `None` for the terminal's own colour.
fn color(color: Color) -> Option<anstyle::Color> {
    match color {
        Color::Rgb(red, green, blue) => Some(RgbColor(red, green, blue).into()),
        Color::Indexed(index) => match Ansi256Color(index).into_ansi() {
            Some(one_of_16) => Some(one_of_16.into()),
            None => Some(Ansi256Color(index).into()),
        },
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
