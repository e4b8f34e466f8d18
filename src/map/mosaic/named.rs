//! Where the named tiles lie in pixels.
//!
//! Text takes the place of the pixels in its cell. So gaps lie at the left and at the bottom of a
//! tile, where its label seldom is.

use ratatui::layout::Size;

use crate::{
    layout::Algorithm,
    map::{
        Form, Map,
        cells::{Cells, Margins},
    },
};

/// Lines grow by a pixel for each so many pixels that a cell is high.
const HEIGHT_FOR_LINE: u16 = 20;

pub struct Shape {
    pub region: Cells,
    /// The cells that its heading and outline leave.
    pub inside: Cells,
}

/// The widths of lines, in pixels.
#[derive(Clone, Copy)]
pub struct Lines {
    pub thin: u16,
    pub thick: u16,
}

impl Lines {
    pub fn for_cell(cell: Size) -> Lines {
        let thin = ((cell.height + HEIGHT_FOR_LINE / 3) / HEIGHT_FOR_LINE).max(1);
        Lines {
            thin,
            thick: 2 * thin,
        }
    }
}

/// The shape of each tile of the map, where a cell has this size in pixels.
pub fn shapes(map: &Map, cell: Size) -> Vec<Shape> {
    let lines = Lines::for_cell(cell);
    let is_slanted = map.request.layout == Algorithm::Convex;
    let gap = Margins::left_and_bottom(lines.thick);
    let mut shapes: Vec<Shape> = Vec::with_capacity(map.tiles.len());
    for tile in &map.tiles {
        let (whole, below_heading) = if is_slanted {
            let scale = [cell.width, cell.height].map(f64::from);
            let whole = Cells::of_scaled_outline(&tile.outline, scale);
            (whole.clone(), whole)
        } else {
            (tile.cells.scaled(cell), tile.inside.scaled(cell))
        };
        let mut region = whole.inset(gap);
        if let Some(parent) = tile.parent {
            region = region.within(&shapes[parent].inside);
        }
        let line_width = match tile.form {
            Form::Frame if tile.nesting < 2 => lines.thick,
            Form::Frame => lines.thin,
            Form::Leaf | Form::Folded => 0,
        };
        let inside = region
            .inset(Margins::all(line_width))
            .within(&below_heading);
        shapes.push(Shape { region, inside });
    }
    shapes
}
