//! The letters that select a tile, written over a map that has been painted.

use ratatui::{
    buffer::Buffer,
    layout::Position,
    style::{Color, Style},
};

use super::{Painting, surface::Surface};
use crate::{map::cells::Run, text::width};

/// In the palette of 256 colours.
const BLACK: Color = Color::Indexed(16);
const YELLOW: Color = Color::Indexed(226);

impl Painting<'_> {
    /// Writes each tile's letters after its label, or in the first free cells below, so that its
    /// name can still be read.
    pub fn paint_letters<'l>(
        &self,
        buffer: &mut Buffer,
        origin: Position,
        letters: impl Iterator<Item = (usize, &'l str)>,
    ) {
        let mut surface = Surface::new(buffer, origin);
        let style = if self.has_shades() {
            Style::reset().fg(BLACK).bg(YELLOW).bold()
        } else {
            Style::reset().reversed().bold()
        };
        for (tile, letters) in letters {
            let rows: Vec<Run> = match self.map.tiles[tile].heading {
                Some(heading) => vec![heading],
                None => self.map.tiles[tile]
                    .cells
                    .runs()
                    .filter_map(|run| self.uncovered(tile, run))
                    .collect(),
            };
            let cells = width(letters);
            let free = rows
                .iter()
                .map(|&run| after_text(&mut surface, run))
                .find(|run| run.room() >= cells);
            let last_cells = || {
                rows.last()
                    .map(|run| run.after(run.room().saturating_sub(cells)))
            };
            let place = free
                .or_else(|| self.erase_size(&mut surface, tile, &rows))
                .or_else(last_cells);
            let Some(run) = place else {
                continue;
            };
            // The letters may run out of a narrow tile, but not off the map.
            let x = run
                .x
                .min(self.map.request.width.saturating_sub(cells as u16));
            surface.write(
                Run {
                    x,
                    length: self.map.request.width - x,
                    ..run
                },
                letters,
                style,
            );
        }
    }

    /// Erases a tile's size to make room for the letters, and returns its cells. All of the size
    /// goes, since a part of it would read as another number.
    fn erase_size(&self, surface: &mut Surface, tile: usize, rows: &[Run]) -> Option<Run> {
        let sizes = self.sizes(tile);
        let run = rows
            .iter()
            .rev()
            .find_map(|&run| sizes.iter().find_map(|size| find_text(surface, run, size)))?;
        for (x, y) in run.positions() {
            surface.cell(x, y).set_char(' ');
        }
        Some(run)
    }

    /// The last part of a leaf's row that no title lies on.
    fn uncovered(&self, leaf: usize, run: Run) -> Option<Run> {
        let is_own = |&x: &u16| self.map.tile_at(x, run.y) == Some(leaf);
        let last = (run.x..run.end()).rfind(is_own)?;
        let length = (run.x..=last).rev().take_while(is_own).count() as u16;
        Some(Run {
            x: last + 1 - length,
            length,
            ..run
        })
    }
}

/// The cells of a row that follow its text and one space.
fn after_text(surface: &mut Surface, run: Run) -> Run {
    let mut end = 0;
    let mut follows_letter = false;
    for (index, (x, y)) in run.positions().enumerate() {
        let symbol = surface.cell(x, y).symbol();
        let is_letter = symbol.chars().any(char::is_alphanumeric);
        // A wrapped name may end in one of these signs. After no letter, they may be ASCII lines.
        let ends_word = follows_letter && ["-", "_", ")"].contains(&symbol);
        if is_letter || ends_word || symbol == "/" {
            end = index + width(symbol);
        }
        follows_letter = is_letter;
    }
    run.after(end + 1)
}

/// The last cells of a row that hold this text, which has no wide characters.
fn find_text(surface: &mut Surface, run: Run, text: &str) -> Option<Run> {
    let wanted: Vec<String> = text.chars().map(String::from).collect();
    let symbols: Vec<String> = run
        .positions()
        .map(|(x, y)| surface.cell(x, y).symbol().to_owned())
        .collect();
    let start = symbols
        .windows(wanted.len())
        .rposition(|cells| cells == wanted)?;
    Some(run.after(start).first(wanted.len()))
}
