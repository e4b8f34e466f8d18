//! Hatches what is marked, over a map that has been painted.

use ratatui::style::{Color, Modifier};

use super::{Painting, surface::Surface};
use crate::text::Charset;

pub fn paint(painting: &Painting, surface: &mut Surface) {
    let map = painting.map;
    let glyph = match painting.look.charset {
        Charset::Unicode => '╱',
        Charset::Console => '░',
        Charset::Ascii | Charset::Wide => '\\',
    };
    for leaf in map.leaves().filter(|&leaf| painting.is_marked(leaf)) {
        let color = painting.swatch(leaf).line;
        for (x, y) in map.tiles[leaf].cells.positions() {
            let is_near_text = (x.saturating_sub(1)..=x + 1).any(|x| surface.is_text(x, y));
            let cell = surface.cell(x, y);
            // An underlined blank is a part of a line, so it stays as it is.
            if cell.symbol() == " " && cell.modifier != Modifier::UNDERLINED && !is_near_text {
                cell.set_char(glyph).set_fg(color);
                cell.modifier.set(Modifier::DIM, color == Color::Reset);
            }
        }
    }
}
