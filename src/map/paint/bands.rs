//! Shows the lesser classes of a leaf as bands at its right, over a map that has been painted.

use ratatui::{buffer::Cell, style::Modifier};

use super::{Painting, surface::Surface};
use crate::{
    map::{cells::Cells, coloring::Band},
    style::{Role, Swatch},
};

pub fn paint(painting: &Painting, surface: &mut Surface) {
    for (&leaf, bands) in &painting.coloring.bands {
        if painting.selected() != Some(leaf) {
            paint_leaf(painting, surface, leaf, bands);
        }
    }
}

fn paint_leaf(painting: &Painting, surface: &mut Surface, leaf: usize, bands: &[Band]) {
    let face = &painting.map.tiles[leaf].cells;
    let mut done = 0;
    for column in columns_from_right(face) {
        let middle = (done as f64 + column.len() as f64 / 2.0) / face.count() as f64;
        done += column.len();
        let Some(band) = band_at(bands, middle) else {
            return;
        };
        let swatch = painting.look.swatch(band.tint, Role::Class);
        for (x, y) in column {
            let is_free = is_free(surface, face, x, y);
            let cell = surface.cell(x, y);
            let is_recolored = recolor(cell, painting.swatch(leaf), swatch);
            // Dots tell a band from a tile of its own.
            if is_recolored && is_free && painting.has_shades() && (x + y) % 2 == 0 {
                cell.set_char(painting.look.charset.pick('·', '.'));
                cell.set_fg(swatch.faint);
            }
        }
    }
}

/// Bands are upright, since one along a row would be taken for the colour of the entry that is
/// listed there.
fn columns_from_right(face: &Cells) -> Vec<Vec<(u16, u16)>> {
    let mut cells: Vec<(u16, u16)> = face.positions().collect();
    cells.sort_unstable();
    let columns = cells.chunk_by(|a, b| a.0 == b.0);
    columns.rev().map(<[_]>::to_vec).collect()
}

/// The band that covers the point after this share of the face.
fn band_at(bands: &[Band], share: f64) -> Option<&Band> {
    let mut end = 0.0;
    bands.iter().find(|band| {
        end += band.share;
        share < end
    })
}

/// Whether a cell holds no edge, and has no text in it or beside it.
fn is_free(surface: &mut Surface, face: &Cells, x: u16, y: u16) -> bool {
    if surface.cell(x, y).modifier.contains(Modifier::UNDERLINED) {
        return false;
    }
    let mut around = (x.saturating_sub(1)..=x + 1).filter(|&x| face.contains(x, y));
    around.all(|x| surface.cell(x, y).symbol() == " ")
}

/// Tells whether the cell is one of the leaf's own, and so has been changed.
fn recolor(cell: &mut Cell, old: Swatch, new: Swatch) -> bool {
    // Any other background is that of a highlight, or of a heading on top of the leaf.
    if cell.bg != old.fill || cell.modifier.contains(Modifier::REVERSED) {
        return false;
    }
    cell.bg = new.fill;
    if cell.fg == old.ink {
        cell.fg = new.ink;
    } else if cell.fg == old.faint {
        cell.fg = new.faint;
    }
    true
}
