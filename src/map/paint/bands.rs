//! Shows the lesser classes of a leaf as bands at its right, over a map that has been painted.

use ratatui::{buffer::Cell, style::Modifier};

use super::{Painting, surface::Surface};
use crate::{
    map::{cells::Cells, coloring::Band},
    style::Swatch,
};

pub fn paint(painting: &Painting, surface: &mut Surface) {
    for (&leaf, bands) in &painting.coloring.bands {
        if !painting.is_marked(leaf) {
            paint_leaf(painting, surface, leaf, bands);
        }
    }
}

/// Recolours the leaf column by column. A column belongs to the band that covers its middle.
fn paint_leaf(painting: &Painting, surface: &mut Surface, leaf: usize, bands: &[Band]) {
    let face = &painting.map.tiles[leaf].cells;
    let mut cells_done = 0;
    for column in columns_from_right(face) {
        let middle = (cells_done as f64 + column.len() as f64 / 2.0) / face.count() as f64;
        cells_done += column.len();
        let Some(band) = band_at(bands, middle) else {
            return;
        };
        let swatch = painting
            .look
            .swatch(band.tint, painting.coloring.tiles[leaf].role);
        for (x, y) in column {
            recolor(surface.cell(x, y), painting.swatch(leaf), swatch);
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

fn recolor(cell: &mut Cell, old: Swatch, new: Swatch) {
    let is_highlight_or_heading = cell.bg != old.fill || cell.modifier.contains(Modifier::REVERSED);
    if is_highlight_or_heading {
        return;
    }
    cell.bg = new.fill;
    if cell.fg == old.ink {
        cell.fg = new.ink;
    } else if cell.fg == old.faint {
        cell.fg = new.faint;
    }
}
