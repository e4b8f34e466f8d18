//! The map in lines, for 16 colours or none.
//!
//! Each depth of frame has a kind of line of its own, with its name in the top. Where several
//! frames end together, the innermost is drawn, so that the outline of an L goes visibly around its
//! notch. Leaves are divided by dotted lines.

use ratatui::style::{Color, Style};

use super::{Highlight, Painting, surface::Surface};
use crate::{map::cells::Cells, text::Charset};

/// Horizontal, vertical, then the corners at the top left, top right, bottom left and bottom right.
type Border = [char; 6];

const HEAVY: Border = ['━', '┃', '┏', '┓', '┗', '┛'];
const DOUBLE: Border = ['═', '║', '╔', '╗', '╚', '╝'];
const LIGHT: Border = ['─', '│', '┌', '┐', '└', '┘'];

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
        draw_border(painting, surface, frame);
    }
    if let Some(frame) = painting.selected_frame() {
        // The lines stay as they are, since some are those of frames inside.
        for (x, y, _) in border(&map.tiles[frame].cells, LIGHT) {
            surface.cell(x, y).set_style(Style::reset().reversed());
        }
    }
    for leaf in map.leaves() {
        let mut rows = painting.text_rows(leaf);
        if has_top_edge(painting, leaf) {
            rows.remove(0);
        }
        painting.write_leaf(surface, leaf, "", &rows);
    }
    for frame in map.frames() {
        write_heading(painting, surface, frame);
    }
}

/// Nothing bounds a leaf at the top of the canvas, so it spares a row for a line if it is tall.
fn has_top_edge(painting: &Painting, leaf: usize) -> bool {
    let face = &painting.map.tiles[leaf].cells;
    !face.row(0).is_empty() && face.runs().count() >= 5
}

fn draw_face(painting: &Painting, surface: &mut Surface, leaf: usize) {
    let map = painting.map;
    let tile = &map.tiles[leaf];
    let swatch = painting.swatch(leaf);
    let style = if painting.selected() == Some(leaf) {
        painting.selected_inks(leaf).faint
    } else if swatch.fill == Color::Reset {
        Style::new().fg(swatch.line).dim()
    } else {
        Style::new().fg(swatch.line).bg(swatch.fill)
    };
    let [horizontal, vertical] = match painting.look.charset {
        Charset::Unicode => ['┈', '┊'],
        Charset::Console => ['·', ':'],
        Charset::Ascii => ['.', ':'],
    };
    // A frame beside it has a line of its own.
    let needs_edge = |x: u16, y: u16| match map.tile_at(x, y) {
        Some(other) => {
            other != leaf && map.tiles[other].is_leaf() && map.tiles[other].parent == tile.parent
        }
        None => tile.parent.is_none(),
    };
    let has_top_edge = has_top_edge(painting, leaf);
    for run in tile.cells.runs() {
        surface.fill(run, style);
        for (x, y) in run.positions() {
            let is_side = needs_edge(x.wrapping_sub(1), y)
                || x + 1 == map.request.width && tile.parent.is_none();
            if is_side {
                surface.cell(x, y).set_char(vertical);
            } else if needs_edge(x, y + 1) || y == 0 && has_top_edge {
                surface.cell(x, y).set_char(horizontal);
            }
        }
    }
}

fn draw_border(painting: &Painting, surface: &mut Surface, frame: usize) {
    let tile = &painting.map.tiles[frame];
    let borders = match painting.look.charset {
        Charset::Unicode => [HEAVY, DOUBLE, LIGHT],
        Charset::Console => [DOUBLE, LIGHT, LIGHT],
        Charset::Ascii => ASCII,
    };
    let style = Style::reset().fg(painting.swatch(frame).line);
    for (x, y, glyph) in border(&tile.cells, borders[tile.nesting % borders.len()]) {
        surface.cell(x, y).set_char(glyph).set_style(style);
    }
}

fn border(cells: &Cells, glyphs: Border) -> impl Iterator<Item = (u16, u16, char)> {
    cells
        .positions()
        .filter_map(move |(x, y)| Some((x, y, border_glyph(cells, x, y, glyphs)?)))
}

/// The line runs through the middle of the outermost cells. It follows from the four squares of
/// cells around one.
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

/// A frame that has a hue of its own has a bar in place of its top line.
fn write_heading(painting: &Painting, surface: &mut Surface, frame: usize) {
    let Some(heading) = painting.map.tiles[frame].heading else {
        return;
    };
    let is_selected = painting.highlight == Some(Highlight::Tile(frame));
    let inks = if is_selected {
        painting.selected_inks(frame)
    } else {
        painting.inks(frame)
    };
    let text = heading.after(1).shortened(1);
    if is_selected
        || painting.selected() != Some(frame) && painting.swatch(frame).fill != Color::Reset
    {
        surface.fill(text, inks.name);
    }
    // Where the text leaves a cell before it, that is blank too.
    let is_highlighted = painting.selected() == Some(frame);
    surface.write(
        text,
        " ",
        if is_highlighted {
            painting.selected_inks(frame).name
        } else {
            inks.name
        },
    );
    let rest = painting.write_heading(surface, frame, heading);
    surface.write(rest, " ", inks.name);
    painting.point_at_selected(surface, frame, heading);
}
