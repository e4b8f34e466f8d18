//! The map in lines, for 16 colours or none.
//!
//! Each depth of frame has a kind of line of its own, with its name in the top. Where several
//! frames end together, the innermost is drawn, but around a notch it is the outermost, so that
//! what lies there is seen to be outside. Leaves are divided by dotted lines.

use ratatui::style::{Color, Style};

use super::{Highlight, Painting, surface::Surface};
use crate::{map::cells::Cells, text::Charset};

/// Horizontal, vertical, then the corners at the top left, top right, bottom left and bottom right.
type Border = [char; 6];

const HEAVY: Border = ['━', '┃', '┏', '┓', '┗', '┛'];
const DOUBLE: Border = ['═', '║', '╔', '╗', '╚', '╝'];
const LIGHT: Border = ['─', '│', '┌', '┐', '└', '┘'];
const BLOCKS: Border = ['▀', '▌', '█', '█', '█', '█'];

const ASCII: [Border; 3] = [
    ['#', '#', '#', '#', '#', '#'],
    ['=', '|', '+', '+', '+', '+'],
    ['-', '!', '+', '+', '+', '+'],
];

pub fn paint(painting: &Painting, surface: &mut Surface) {
    let map = painting.map;
    for leaf in map.leaves() {
        draw_face(painting, surface, leaf);
    }
    for frame in map.frames() {
        draw_border(painting, surface, frame, |_, _| true);
    }
    for frame in map.frames().rev() {
        let cells = &map.tiles[frame].cells;
        draw_border(painting, surface, frame, |x, y| touches_notch(cells, x, y));
    }
    for leaf in map.leaves() {
        let mut rows = painting.text_rows(surface, leaf);
        if has_top_edge(painting, leaf) {
            rows.remove(0);
        }
        // The outline of the selection takes the last row, unless the label needs it.
        let last = map.tiles[leaf].cells.rows().end.saturating_sub(1);
        if painting.selected() == Some(leaf) && rows.len() > 2 {
            rows.retain(|run| run.y != last);
        }
        painting.write_leaf(surface, leaf, "", &rows);
        draw_horizontal_edges(painting, surface, leaf);
    }
    for frame in map.frames() {
        write_heading(painting, surface, frame);
    }
    if let Some(tile) = painting.selected() {
        outline(painting, surface, tile);
    }
}

/// Nothing bounds a leaf at the top of the canvas, so it spares a row for a line if it is tall.
fn has_top_edge(painting: &Painting, leaf: usize) -> bool {
    let face = &painting.map.tiles[leaf].cells;
    !face.row(0).is_empty() && face.runs().count() >= 5
}

/// The horizontal and the upright line between leaves.
fn dots(charset: Charset) -> [char; 2] {
    match charset {
        Charset::Unicode => ['┈', '┊'],
        Charset::Console => ['·', ':'],
        Charset::Ascii | Charset::Wide => ['.', ':'],
    }
}

/// Whether a leaf needs a line towards this cell: if a sibling leaf lies there, or if the cell is
/// off the map and the leaf has no frame. Everywhere else a frame's line divides them.
fn needs_edge(painting: &Painting, leaf: usize, x: u16, y: u16) -> bool {
    let tiles = &painting.map.tiles;
    match painting.map.tile_at(x, y) {
        Some(other) => {
            other != leaf && tiles[other].is_leaf() && tiles[other].parent == tiles[leaf].parent
        }
        None => tiles[leaf].parent.is_none(),
    }
}

/// Fills a leaf, and draws its upright edges.
fn draw_face(painting: &Painting, surface: &mut Surface, leaf: usize) {
    let tile = &painting.map.tiles[leaf];
    let swatch = painting.swatch(leaf);
    let style = match swatch.fill {
        Color::Reset => Style::new().fg(swatch.line).dim(),
        fill => Style::new().fg(swatch.line).bg(fill),
    };
    let [_, upright] = dots(painting.look.charset);
    for run in tile.cells.runs() {
        surface.fill(run, style);
        if needs_edge(painting, leaf, run.x.wrapping_sub(1), run.y) {
            surface.cell(run.x, run.y).set_char(upright);
        }
        if run.end() == painting.map.request.width && tile.parent.is_none() {
            surface.cell(run.end() - 1, run.y).set_char(upright);
        }
    }
}

/// Draws a leaf's horizontal edges. A row that has text gets none, since the text would break it.
fn draw_horizontal_edges(painting: &Painting, surface: &mut Surface, leaf: usize) {
    let [horizontal, _] = dots(painting.look.charset);
    let has_top_edge = has_top_edge(painting, leaf);
    for run in painting.map.tiles[leaf].cells.runs() {
        if surface.has_text_in(run) {
            continue;
        }
        for (x, y) in run.positions() {
            let is_top_edge = y == 0 && has_top_edge;
            let is_edge = needs_edge(painting, leaf, x, y + 1) || is_top_edge;
            if is_edge && surface.cell(x, y).symbol() == " " {
                surface.cell(x, y).set_char(horizontal);
            }
        }
    }
}

/// Outlines the selection in blocks, which stand out from every kind of line, also without colour.
fn outline(painting: &Painting, surface: &mut Surface, selected: usize) {
    let glyphs = match painting.look.charset {
        Charset::Unicode | Charset::Console => BLOCKS,
        Charset::Ascii | Charset::Wide => ['*'; 6],
    };
    let cells = &painting.map.tiles[selected].cells;
    let [top_half, left_half, ..] = BLOCKS;
    for (x, y, mut glyph) in border(cells, glyphs) {
        // The outline takes the outer half of a cell, which differs at the bottom and the right.
        if glyph == top_half && cells.contains(x, y.wrapping_sub(1)) {
            glyph = '▄';
        } else if glyph == left_half && !cells.contains(x + 1, y) {
            glyph = '▐';
        }
        if !surface.is_text(x, y) {
            surface.cell(x, y).set_char(glyph).set_style(Style::reset());
        }
    }
}

/// Draws the wanted cells of a frame's border, in the kind of line for its depth.
fn draw_border(
    painting: &Painting,
    surface: &mut Surface,
    frame: usize,
    is_wanted: impl Fn(u16, u16) -> bool,
) {
    let tile = &painting.map.tiles[frame];
    let borders = match painting.look.charset {
        Charset::Unicode => [HEAVY, DOUBLE, LIGHT],
        Charset::Console => [DOUBLE, LIGHT, LIGHT],
        Charset::Ascii | Charset::Wide => ASCII,
    };
    let style = Style::reset().fg(painting.swatch(frame).line);
    for (x, y, glyph) in border(&tile.cells, borders[tile.nesting % borders.len()]) {
        if is_wanted(x, y) {
            surface.cell(x, y).set_char(glyph).set_style(style);
        }
    }
}

/// Whether a cell has a neighbour that is within the bounding box of `cells`, but not one of them.
fn touches_notch(cells: &Cells, x: u16, y: u16) -> bool {
    let is_in_notch = |x: u16, y: u16| {
        let is_in_column = || cells.runs().any(|run| (run.x..run.end()).contains(&x));
        !cells.contains(x, y) && cells.rows().contains(&y) && is_in_column()
    };
    let around = |at: u16| at.saturating_sub(1)..=at + 1;
    around(x).any(|x| around(y).any(|y| is_in_notch(x, y)))
}

fn border(cells: &Cells, glyphs: Border) -> impl Iterator<Item = (u16, u16, char)> {
    cells
        .positions()
        .filter_map(move |(x, y)| Some((x, y, border_glyph(cells, x, y, glyphs)?)))
}

/// The glyph of the border in a cell, or `None` if the border does not pass through that cell.
///
/// The cell is a corner of four squares of two by two cells. The border runs between each square
/// that lies wholly in `cells` and each that does not.
fn border_glyph(cells: &Cells, x: u16, y: u16, border: Border) -> Option<char> {
    let [
        horizontal,
        vertical,
        top_left,
        top_right,
        bottom_left,
        bottom_right,
    ] = border;
    let has_square = |other_x: u16, other_y: u16| {
        cells.contains(other_x, y) && cells.contains(x, other_y) && cells.contains(other_x, other_y)
    };
    let [left, up] = [x, y].map(|at| at.wrapping_sub(1));
    let [north_west, north_east] = [left, x + 1].map(|side| has_square(side, up));
    let [south_west, south_east] = [left, x + 1].map(|side| has_square(side, y + 1));
    let goes_up = north_west != north_east;
    let goes_down = south_west != south_east;
    let goes_left = north_west != south_west;
    let goes_right = north_east != south_east;
    match (goes_up, goes_down, goes_left, goes_right) {
        (true, true, ..) => Some(vertical),
        (.., true, true) => Some(horizontal),
        (_, true, _, true) => Some(top_left),
        (_, true, true, _) => Some(top_right),
        (true, .., true) => Some(bottom_left),
        (true, _, true, _) => Some(bottom_right),
        _ => {
            // The cell lies inside the frame, or else in an arm of it that is one cell thick.
            let is_upright = cells.contains(x, up) || cells.contains(x, y + 1);
            (!north_west).then_some(if is_upright { vertical } else { horizontal })
        }
    }
}

/// Writes a frame's heading over its top line, with a blank before and after the text.
fn write_heading(painting: &Painting, surface: &mut Surface, frame: usize) {
    let Some(heading) = painting.map.tiles[frame].heading else {
        return;
    };
    let is_itself_selected = painting.highlight == Some(Highlight::Tile(frame));
    // This holds too if a directory that is folded into the frame is selected.
    let is_highlighted = painting.selected() == Some(frame);
    let inks = if is_itself_selected {
        painting.selected_inks(frame)
    } else {
        painting.inks(frame)
    };
    let text = heading.after(1).shortened(1);
    // A frame that is selected or has a hue of its own has a bar in place of its top line.
    let shows_own_hue = || !is_highlighted && painting.swatch(frame).fill != Color::Reset;
    if is_itself_selected || shows_own_hue() {
        surface.fill(text, inks.name);
    }
    let leading_style = if is_highlighted {
        painting.selected_inks(frame).name
    } else {
        inks.name
    };
    // The text overwrites this blank unless it has room to be indented.
    surface.write(text, " ", leading_style);
    let rest = painting.write_heading(surface, frame, heading);
    surface.write(rest, " ", inks.name);
    painting.point_at_selected(surface, frame, heading);
}
