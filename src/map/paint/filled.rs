//! The map in shades of colour.
//!
//! A frame has a bar along its top and a rail down its left, and a thin rim around any notch that a
//! sibling sits in. Leaves differ in shade, and have a hairline at their left. Lines lie at the
//! edge of a leaf's own cells, so they take no area.

use ratatui::style::{Color, Modifier, Style};

use super::{Painting, surface::Surface};
use crate::{map::cells::Run, text::Charset};

pub fn paint(painting: &Painting, surface: &mut Surface) {
    let map = painting.map;
    for leaf in map.leaves() {
        draw_face(painting, surface, leaf);
    }
    for frame in map.frames() {
        draw_bar_and_rail(painting, surface, frame);
    }
    // Where several frames share a notch, the outermost shows.
    for frame in map.frames().rev() {
        draw_rim(painting, surface, frame);
    }
    for leaf in map.leaves() {
        let rows = painting.text_rows(surface, leaf);
        painting.write_leaf(surface, leaf, "", &rows);
        underline_if_alike(painting, surface, leaf);
    }
    for frame in map.frames() {
        if let Some(run) = map.tiles[frame].heading {
            painting.write_heading(surface, frame, run);
            painting.point_at_selected(surface, frame, run);
        }
    }
    if let Some(tile) = painting.selected() {
        outline(painting, surface, tile);
    }
}

/// Fills a leaf, with a hairline at its left in each row where another leaf lies there.
fn draw_face(painting: &Painting, surface: &mut Surface, leaf: usize) {
    let map = painting.map;
    let tile = &map.tiles[leaf];
    let swatch = painting.swatch(leaf);
    for run in tile.cells.runs() {
        surface.fill(run, Style::new().bg(swatch.fill).fg(swatch.line));
        let before = map.tile_at(run.x.wrapping_sub(1), run.y);
        if before.is_some_and(|other| map.tiles[other].is_leaf()) {
            let edge = painting.look.charset.pick('▏', '|');
            surface.cell(run.x, run.y).set_char(edge);
        }
    }
}

/// Where there are too few shades, a line divides a leaf from one of the same colour below it.
fn underline_if_alike(painting: &Painting, surface: &mut Surface, leaf: usize) {
    let map = painting.map;
    let Some(run) = map.tiles[leaf].cells.runs().last() else {
        return;
    };
    let fill = painting.swatch(leaf).fill;
    let mut below = Vec::from_iter(run.positions().filter_map(|(x, y)| map.tile_at(x, y + 1)));
    below.dedup();
    let is_alike = |&other: &usize| painting.swatch(other).fill == fill;
    if below.iter().any(is_alike) && !surface.has_text_in(run) {
        for (x, y) in run.positions() {
            surface.cell(x, y).modifier = Modifier::UNDERLINED;
        }
    }
}

/// Fills a frame's heading, and draws its rail down the first cell of each row.
fn draw_bar_and_rail(painting: &Painting, surface: &mut Surface, frame: usize) {
    let tile = &painting.map.tiles[frame];
    let charset = painting.look.charset;
    let Some(heading) = tile.heading else {
        return;
    };
    surface.fill(heading, Style::new().bg(painting.swatch(frame).fill));
    let color = painting.line_color(frame);
    for run in tile.cells.runs() {
        // Where a row starts further left than the one above, the rail takes a step.
        let rail_above = tile.cells.row(run.y.wrapping_sub(1)).start;
        let is_step = run.y > heading.y && run.x < rail_above;
        let rail = surface.cell(run.x, run.y);
        if charset == Charset::Unicode {
            // The rail takes the right half of its cell. The left half is the gap to the neighbour.
            let glyph = if is_step { '▗' } else { '▐' };
            rail.set_char(glyph).set_fg(color).set_bg(Color::Reset);
        } else {
            rail.set_bg(color);
        }
        // Below the heading, the frame's other own cells are the horizontal part of a step.
        let inside = tile.inside.row(run.y);
        let own = run.after(1).positions();
        for (x, y) in own.filter(|&(x, y)| !inside.contains(&x) && y > heading.y) {
            let glyph = if is_step && x == rail_above {
                charset.pick('▟', '|')
            } else {
                charset.pick('▄', '_')
            };
            surface.cell(x, y).set_char(glyph).set_fg(color);
        }
    }
}

/// Draws a frame's outline where it goes around a notch, so that what lies there is seen to be
/// outside.
fn draw_rim(painting: &Painting, surface: &mut Surface, frame: usize) {
    let inside = &painting.map.tiles[frame].inside;
    let charset = painting.look.charset;
    let color = painting.line_color(frame);
    let right = inside.runs().map(Run::end).max().unwrap_or(0);
    for run in inside.runs() {
        let below = inside.row(run.y + 1);
        let above_notch = run.positions().filter(|(x, _)| !below.contains(x));
        let is_last_row = below.is_empty();
        for (x, y) in above_notch.filter(|_| !is_last_row) {
            let glyph = charset.pick('▂', '_');
            surface.cell(x, y).set_char(glyph).set_fg(color);
        }
        let is_left_of_notch = run.end() < right;
        if is_left_of_notch {
            draw_line(surface, run.end() - 1, run.y, charset.pick('▐', '|'), color);
        }
    }
}

/// Outlines the selection. A frame's rail and bar are a part of its outline already, and so is a
/// leaf's label.
fn outline(painting: &Painting, surface: &mut Surface, selected: usize) {
    let tile = &painting.map.tiles[selected];
    let charset = painting.look.charset;
    let color = painting.line_color(selected);
    let cells = &tile.cells;
    for run in cells.runs() {
        for (x, y) in run.positions() {
            let is_top = !cells.contains(x, y.wrapping_sub(1));
            let is_bottom = !cells.contains(x, y + 1);
            let side = if x + 1 == run.end() {
                Some(charset.pick('▐', '|'))
            } else if x == run.x && tile.is_leaf() {
                Some(charset.pick('▌', '|'))
            } else if is_top && x != run.x {
                Some(charset.pick('▔', '-'))
            } else {
                None
            };
            if let Some(glyph) = side.filter(|_| !surface.is_text(x, y)) {
                draw_line(surface, x, y, glyph, color);
            }
            // The bottom is an underline, since only that can share a cell with text.
            let cell = surface.cell(x, y);
            let is_rail = cell.bg == color || cell.bg == Color::Reset;
            if is_bottom && !is_rail {
                let has_other_line =
                    cell.symbol() != " " && !surface.is_text(x, y) && side.is_none();
                if has_other_line {
                    surface.cell(x, y).set_char(' ');
                }
                surface.cell(x, y).set_fg(color).modifier = Modifier::UNDERLINED;
            }
        }
    }
}

/// Draws a glyph, except on a Unicode rail. Such a rail has the terminal's own background.
fn draw_line(surface: &mut Surface, x: u16, y: u16, glyph: char, color: Color) {
    let cell = surface.cell(x, y);
    if cell.bg != Color::Reset {
        cell.set_char(glyph).set_fg(color).modifier = Modifier::empty();
    }
}
