//! The map of convex polygons.
//!
//! Each cell is sampled in four quarters, and drawn with the block element that tells them apart.
//! Where that cannot be done, for want of Unicode or of shades, an edge is a stroke that follows
//! its slope. Polygons have no room for frames, so the first level has titles and gaps, and a leaf
//! is labelled with its path from there.

use ratatui::{
    buffer::Cell,
    style::{Color, Style},
};

use super::{Painting, surface::Surface};
use crate::{
    layout::Point,
    map::{
        CELL_ASPECT,
        cells::{Cells, Run},
        geometry::edges,
    },
    text::Charset,
};

/// By the quarters that are drawn: top left is 1, top right 2, bottom left 4, bottom right 8.
const QUARTERS: [char; 16] = [
    ' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█',
];
/// A label is indented by a cell in a row that has so many blank cells.
const NARROWEST_INDENTED: usize = 10;

pub fn paint(painting: &Painting, surface: &mut Surface) {
    let map = painting.map;
    if painting.has_shades() && painting.look.charset == Charset::Unicode {
        draw_quarters(painting, surface);
    } else {
        draw_strokes(painting, surface);
    }
    for (frame, tile) in map.tiles.iter().enumerate() {
        if let Some(title) = tile.heading {
            let is_selected = painting.selected() == Some(frame);
            let inks = if is_selected {
                painting.selected_inks(frame)
            } else {
                painting.inks(frame)
            };
            surface.fill(title, inks.name);
            painting.write_heading(surface, frame, title);
        }
    }
    for leaf in map.leaves() {
        let path = painting.unnamed_path(leaf);
        let rows = free_rows(painting, surface, leaf);
        painting.write_leaf(surface, leaf, &path, &rows);
    }
}

/// The first blank run in each row of a leaf, below any title that lies on it.
fn free_rows(painting: &Painting, surface: &mut Surface, leaf: usize) -> Vec<Run> {
    let map = painting.map;
    let face = &map.tiles[leaf].cells;
    let covering = map.title_on(leaf);
    let mut rows = Vec::new();
    for run in face
        .runs()
        .filter(|run| covering.is_none_or(|title| run.y > title.y))
    {
        let blanks: Vec<bool> = run
            .positions()
            .map(|(x, y)| surface.cell(x, y).symbol() == " ")
            .collect();
        let start = blanks.iter().take_while(|&&is_blank| !is_blank).count();
        let length = blanks[start..]
            .iter()
            .take_while(|&&is_blank| is_blank)
            .count();
        let indent = usize::from(length >= NARROWEST_INDENTED);
        rows.push(run.after(start).first(length).after(indent));
    }
    rows
}

/// What lies between two leaves, from the least to the most important.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Divide {
    Nothing,
    Leaves,
    FirstLevel,
    Selection,
}

fn divide(painting: &Painting, one: usize, other: usize) -> Divide {
    if one == other {
        return Divide::Nothing;
    }
    let map = painting.map;
    let is_selected = |leaf| {
        painting
            .selected()
            .is_some_and(|tile| (tile..map.tiles[tile].end).contains(&leaf))
    };
    if is_selected(one) != is_selected(other) {
        Divide::Selection
    } else if map.ancestors(one).last() != map.ancestors(other).last() {
        Divide::FirstLevel
    } else {
        Divide::Leaves
    }
}

/// Fills the leaves with block elements, on a grid of two by two quarters for each cell.
fn draw_quarters(painting: &Painting, surface: &mut Surface) {
    let map = painting.map;
    let columns = 2 * usize::from(map.request.width);
    let mut leaves = vec![0; columns * 2 * usize::from(map.request.height)];
    for leaf in map.leaves() {
        let tile = &map.tiles[leaf];
        Cells::of_scaled_outline(&tile.outline, [2.0; 2]).fill(&mut leaves, columns, leaf);
    }
    let fills: Vec<Color> = (0..map.tiles.len())
        .map(|tile| painting.swatch(tile).fill)
        .collect();
    // A quarter at the left or top edge of its leaf shows what divides the leaf from its neighbour.
    let color_at = |x: usize, y: usize| {
        let leaf = leaves[y * columns + x];
        let left_and_above = [
            leaves[y * columns + x.saturating_sub(1)],
            leaves[y.saturating_sub(1) * columns + x],
        ];
        let [left, above] = left_and_above;
        match divide(painting, leaf, left).max(divide(painting, leaf, above)) {
            Divide::Selection => painting.selected_swatch(leaf).fill,
            Divide::FirstLevel => Color::Reset,
            // Leaves of one class have one colour, so only a line can divide them.
            Divide::Leaves
                if left_and_above
                    .iter()
                    .any(|&other| other != leaf && fills[other] == fills[leaf]) =>
            {
                painting.swatch(leaf).line
            }
            Divide::Leaves | Divide::Nothing => fills[leaf],
        }
    };
    for y in 0..map.request.height {
        for x in 0..map.request.width {
            let colors = [0, 1, 2, 3].map(|quarter| {
                color_at(
                    2 * usize::from(x) + quarter % 2,
                    2 * usize::from(y) + quarter / 2,
                )
            });
            set_quarters(surface.cell(x, y), colors);
        }
    }
}

/// Draws a cell whose quarters have these colours, in reading order.
fn set_quarters(cell: &mut Cell, colors: [Color; 4]) {
    // The terminal's own background colour cannot be used as ink.
    let ground = if colors.contains(&Color::Reset) {
        Color::Reset
    } else {
        colors[0]
    };
    // A cell has only two colours, so all quarters that differ from the ground share one ink.
    let ink = colors
        .into_iter()
        .rfind(|&color| color != ground)
        .unwrap_or(ground);
    let inked_bits = colors
        .iter()
        .rev()
        .fold(0, |bits, &color| 2 * bits + usize::from(color != ground));
    cell.set_char(QUARTERS[inked_bits])
        .set_fg(ink)
        .set_bg(ground);
}

/// Fills the leaves cell by cell, and draws their edges as strokes and dots.
fn draw_strokes(painting: &Painting, surface: &mut Surface) {
    let map = painting.map;
    let charset = painting.look.charset;
    for leaf in map.leaves() {
        let tile = &map.tiles[leaf];
        let swatch = painting.swatch(leaf);
        let style = Style::new().fg(swatch.line).bg(swatch.fill);
        for (x, y) in tile.cells.positions() {
            // A cell is on a flat edge if the tile above it is another, and on a steep one if the
            // tile to its left is. So each edge is drawn once. Off the map there is no tile.
            let stroke = stroke(&tile.outline, x, y, charset);
            let is_flat = matches!(stroke, '─' | '-');
            let neighbour = if is_flat {
                map.tile_at(x, y.wrapping_sub(1))
            } else {
                map.tile_at(x.wrapping_sub(1), y)
            };
            let cell = surface.cell(x, y).set_style(style);
            match divide(painting, leaf, neighbour.unwrap_or(leaf)) {
                Divide::Nothing => cell,
                Divide::Leaves => cell.set_char(charset.pick('·', '.')),
                Divide::FirstLevel => cell.set_char(stroke),
                Divide::Selection => cell
                    .set_char(stroke)
                    .set_style(painting.selected_inks(leaf).faint),
            };
        }
    }
}

/// The stroke that is most like the nearest edge.
fn stroke(outline: &[Point], x: u16, y: u16, charset: Charset) -> char {
    let distances_and_slopes = edges(outline).map(|(a, b)| {
        let along = [b[0] - a[0], (b[1] - a[1]) * CELL_ASPECT];
        let offset = [
            f64::from(x) + 0.5 - a[0],
            (f64::from(y) + 0.5 - a[1]) * CELL_ASPECT,
        ];
        // The cross product over the edge's length is how far the cell's centre is from its line.
        let cross = along[0] * offset[1] - along[1] * offset[0];
        let distance = cross.abs() / (along[0].powi(2) + along[1].powi(2)).sqrt();
        (distance, along[1] / along[0])
    });
    let nearest = distances_and_slopes.min_by(|a, b| a.0.total_cmp(&b.0));
    let slope = nearest.map_or(0.0, |(_, slope)| slope);
    if slope.abs() < 0.7 {
        charset.pick('─', '-')
    } else if slope.abs() > 6.0 {
        charset.pick('│', '|')
    } else if slope > 0.0 {
        charset.pick('╲', '\\')
    } else {
        charset.pick('╱', '/')
    }
}
