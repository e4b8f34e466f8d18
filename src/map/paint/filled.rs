//! The map in shades of colour.
//!
//! A frame has a bar along its top and a rail down its left. Its other sides, and the edges between
//! leaves, are thin lines at the edge of a leaf's own cells, so they take no area. Where a sibling
//! sits in a notch, a gap follows them.

use ratatui::style::{Color, Modifier, Style};

use super::{Highlight, Painting, surface::Surface};
use crate::text::Charset;

pub fn paint(painting: &Painting, surface: &mut Surface) {
    let map = painting.map;
    for leaf in map.leaves() {
        draw_face(painting, surface, leaf);
    }
    for frame in map.frames() {
        draw_border(painting, surface, frame);
    }
    // Where several frames end together the outermost shows, or else the selection.
    for frame in map.frames().rev() {
        draw_far_sides(painting, surface, frame, false);
    }
    if let Some(frame) = painting.selected_frame() {
        draw_far_sides(painting, surface, frame, true);
    }
    for leaf in map.leaves() {
        painting.write_leaf(surface, leaf, "", &painting.text_rows(leaf));
    }
    for frame in map.frames() {
        if let Some(run) = map.tiles[frame].heading {
            painting.write_heading(surface, frame, run);
            painting.point_at_selected(surface, frame, run);
        }
    }
}

/// Fills a leaf, with an edge towards each sibling to its left or below it.
fn draw_face(painting: &Painting, surface: &mut Surface, leaf: usize) {
    let map = painting.map;
    let tile = &map.tiles[leaf];
    let charset = painting.look.charset;
    let style = Style::new()
        .bg(painting.drawn_swatch(leaf).fill)
        .fg(painting.swatch(leaf).line);
    let is_sibling = |x: u16, y: u16| {
        let in_frame = tile
            .parent
            .is_none_or(|frame| map.tiles[frame].inside.contains(x, y));
        in_frame && map.tile_at(x, y).is_some_and(|other| other != leaf)
    };
    for run in tile.cells.runs() {
        surface.fill(run, style);
        if is_sibling(run.x.wrapping_sub(1), run.y) {
            surface.cell(run.x, run.y).set_char(charset.pick('▏', '|'));
        }
        let below = tile.cells.row(run.y + 1);
        for (x, y) in run
            .positions()
            .filter(|&(x, y)| !below.contains(&x) && is_sibling(x, y + 1))
        {
            surface.cell(x, y).modifier = Modifier::UNDERLINED;
        }
    }
}

/// Draws the cells that a frame keeps for itself: its bar, its rail, and the gaps along its
/// notches.
fn draw_border(painting: &Painting, surface: &mut Surface, frame: usize) {
    let tile = &painting.map.tiles[frame];
    let charset = painting.look.charset;
    let color = painting.drawn_swatch(frame).line;
    let Some(heading) = tile.heading else {
        return;
    };
    // The highlight of a link ends with its name.
    let is_selected = painting.highlight == Some(Highlight::Tile(frame));
    let bar = if is_selected {
        color
    } else {
        painting.swatch(frame).fill
    };
    surface.fill(heading, Style::new().bg(bar));
    for run in tile.cells.runs() {
        // Where a row starts further left than the one above, the rail takes a step.
        let rail_above = tile.cells.row(run.y.wrapping_sub(1)).start;
        let is_step = run.y > heading.y && run.x < rail_above;
        // The other half of the rail's cell is the gap to the neighbour.
        let rail = surface.cell(run.x, run.y);
        if charset == Charset::Unicode {
            let glyph = if is_step { '▗' } else { '▐' };
            rail.set_char(glyph).set_fg(color).set_bg(Color::Reset);
        } else {
            rail.set_bg(color);
        }
        let inside = tile.inside.row(run.y);
        for (x, y) in run
            .after(1)
            .positions()
            .filter(|&(x, y)| !inside.contains(&x) && y > heading.y)
        {
            let (glyph, color) = if is_step && x < rail_above {
                (charset.pick('▄', '_'), color)
            } else if is_step && x == rail_above {
                (charset.pick('▟', '|'), color)
            } else if !tile.cells.contains(x, y - 1) || tile.inside.contains(x, y + 1) {
                (charset.pick('▂', '_'), color)
            } else if tile.inside.contains(x + 1, y) {
                (charset.pick('▐', '|'), color)
            } else if let Some(leaf) = leaf_below(painting, frame, x, y) {
                // A whole row would be a wider gap than a column.
                (charset.pick('▄', ' '), painting.drawn_swatch(leaf).fill)
            } else {
                continue;
            };
            surface.cell(x, y).set_char(glyph).set_fg(color);
        }
    }
}

/// The sibling of a frame that lies just below one of its cells, if that is a leaf.
fn leaf_below(painting: &Painting, frame: usize, x: u16, y: u16) -> Option<usize> {
    let tiles = &painting.map.tiles;
    let parent = tiles[*painting.map.chain(frame).start()].parent;
    let below = painting.map.tile_at(x, y + 1);
    below.filter(|&tile| tiles[tile].is_leaf() && tiles[tile].parent == parent)
}

/// Closes a frame's outline along its right side and its bottom.
fn draw_far_sides(painting: &Painting, surface: &mut Surface, frame: usize, is_bold: bool) {
    let inside = &painting.map.tiles[frame].inside;
    let charset = painting.look.charset;
    let color = painting.drawn_swatch(frame).line;
    let right = charset.pick(if is_bold { '▐' } else { '▕' }, '|');
    let bottom = charset.pick(if is_bold { '▂' } else { '▁' }, '_');
    for run in inside.runs() {
        let below = inside.row(run.y + 1);
        for (x, y) in run.positions() {
            let is_right = x + 1 == run.end();
            let is_bottom = !below.contains(&x);
            let cell = surface.cell(x, y);
            // A gap may be half filled by a rail or by the leaf below.
            let is_taken = cell.bg == Color::Reset
                && (cell.symbol() == "▐" || cell.symbol() == "▄" && !is_bold);
            if !is_right && !is_bottom || is_taken {
                continue;
            }
            cell.set_fg(color).modifier = Modifier::empty();
            if !is_right {
                cell.set_char(bottom);
            } else if is_bottom && is_bold {
                cell.set_char(charset.pick('▟', '|'));
            } else {
                cell.set_char(right)
                    .modifier
                    .set(Modifier::UNDERLINED, is_bottom);
            }
        }
    }
}
