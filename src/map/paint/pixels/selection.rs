//! The selection in pixels: an outline, and a bright label however small the tile is.

use ratatui::layout::Rect;

use super::{Inlay, raster::ground};
use crate::{
    graphics::Stroke,
    map::{
        Lines, Mosaic,
        cells::{Cells, Margins, Run},
        paint::{Highlight, Painting, surface::Surface},
    },
    style::{Role, Tint, rgb},
    text::{cut_name, width},
    tree::Node,
};

/// The outline goes around a tile that is less than so many thick lines across, not along its
/// inside.
const NARROWEST_OUTLINED: usize = 8;

/// A selected entry without a named tile.
pub struct Selected {
    node: Node,
    leaf: usize,
    /// Its own, or the one that holds it.
    tile: usize,
}

pub fn fine_tile(painting: &Painting, mosaic: &Mosaic) -> Option<Selected> {
    let Highlight::Within(leaf, node) = painting.highlight? else {
        return None;
    };
    let tile = mosaic.tile_of(painting.tree, leaf, node)?;
    Some(Selected { node, leaf, tile })
}

/// Brightens the tile's label, or else names the entry in the row above or below it.
pub fn name(painting: &Painting, inlay: &Inlay, selected: &Selected, surface: &mut Surface) {
    let tile = &inlay.mosaic.tiles[selected.tile];
    let style = painting.selected_inks(selected.leaf).name;
    let is_own = tile.node == selected.node && !tile.is_rest();
    let labels = inlay.labels.iter();
    let mut labels = labels
        .filter(|label| is_own && label.tile == selected.tile)
        .peekable();
    if labels.peek().is_some() {
        return labels.for_each(|label| label.write(surface, style));
    }
    let (request, cell) = (&painting.map.request, inlay.mosaic.cell);
    // The name goes above or else below the outline, or into the tile if the leaf has neither row.
    let ring = ring(&inlay.mosaic, &tile.region, painting);
    let face = &painting.map.tiles[selected.leaf].inside;
    let row_above = (ring.rows().start / cell.height).checked_sub(1);
    let row_below = ring.rows().end.div_ceil(cell.height);
    let top = tile.region.rows().start.div_ceil(cell.height);
    let is_in_leaf = |y: &u16| face.rows().contains(y);
    let y = row_above
        .filter(is_in_leaf)
        .or(Some(row_below).filter(is_in_leaf));
    let y = y.unwrap_or(top).min(request.height - 1);

    let text = painting.pointed_name(selected.node);
    let text = cut_name(&text, request.width.into(), painting.look.charset);
    let length = width(&text) as u16;
    let x = (tile.region.columns().start / cell.width).min(request.width.saturating_sub(length));
    surface.write_over(Run { x, y, length }, &text, style);
}

impl Inlay {
    /// The outline of the selection: a thick bright line, and a thin dark one inside it.
    pub fn strokes(&self, painting: &Painting) -> Vec<Stroke> {
        let mosaic = &self.mosaic;
        let lines = Lines::for_cell(mosaic.cell);
        let outer = match (fine_tile(painting, mosaic), painting.selected()) {
            (Some(selected), _) => ring(mosaic, &mosaic.tiles[selected.tile].region, painting),
            (None, Some(tile)) => mosaic.shapes[tile].region.clone(),
            (None, None) => return Vec::new(),
        };
        let middle = outer.inset(Margins::all(lines.thick));
        let inner = middle.inset(Margins::all(lines.thin));
        let bright = rgb(painting.look.swatch(Tint::Grey, Role::Selected).line);
        let stroke = |run: Run, color| Stroke {
            area: Rect::new(run.x, run.y, run.length, 1),
            color,
        };
        let dark = ground(&painting.look);
        let outline = outer.without(&middle).map(|run| stroke(run, bright));
        outline
            .chain(middle.without(&inner).map(|run| stroke(run, dark)))
            .collect()
    }
}

/// The shape whose edge is the outline of a fine tile.
fn ring(mosaic: &Mosaic, region: &Cells, painting: &Painting) -> Cells {
    let lines = Lines::for_cell(mosaic.cell);
    let (columns, rows) = (region.columns(), region.rows());
    if columns.len().min(rows.len()) >= NARROWEST_OUTLINED * usize::from(lines.thick) {
        return region.clone();
    }
    let by = lines.thick + lines.thin;
    let around = Cells::rectangle(
        columns.start.saturating_sub(by)..columns.end + by,
        rows.start.saturating_sub(by)..rows.end + by,
    );
    around.within(&painting.map.request.canvas().scaled(mosaic.cell))
}
