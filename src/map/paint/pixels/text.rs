//! The cells of the named tiles: their labels, and flat colours that stand in for the picture.

use ratatui::style::Style;

use crate::{
    graphics::SHOWS_PICTURE,
    layout::Algorithm,
    map::{
        cells::{Margins, Run},
        label::text_rows,
        paint::{Painting, surface::Surface},
    },
};

pub fn paint(painting: &Painting, surface: &mut Surface) {
    fill_tiles(painting, surface);
    write_labels(painting, surface);
}

/// Fills the headings and the leaves with flat colours, and lets the picture show in those cells.
pub fn fill_tiles(painting: &Painting, surface: &mut Surface) {
    let flat = |color| Style::new().bg(color).add_modifier(SHOWS_PICTURE);
    for (index, tile) in painting.map.tiles.iter().enumerate() {
        let own = flat(painting.swatch(index).fill);
        if !tile.is_leaf() {
            tile.heading
                .into_iter()
                .for_each(|run| surface.fill(run, own));
            continue;
        }
        let inside = flat(painting.face_swatch(index).fill);
        for run in tile.cells.runs() {
            let is_bar = !tile.inside.contains(run.x, run.y);
            surface.fill(run, if is_bar { own } else { inside });
        }
    }
}

/// Writes the labels of the leaves, and then the headings of the frames.
pub fn write_labels(painting: &Painting, surface: &mut Surface) {
    let map = painting.map;
    let is_slanted = map.request.layout == Algorithm::Convex;
    for leaf in map.leaves() {
        if is_slanted {
            let path = painting.unnamed_path(leaf);
            painting.write_leaf(surface, leaf, &path, &slanted_rows(painting, leaf));
        } else {
            let tile = &map.tiles[leaf];
            let frame = tile.parent.map(|frame| &map.tiles[frame].inside);
            let mut rows = Vec::from_iter(text_rows(&tile.cells, frame, &map.request));
            if tile.has_bar() {
                rows.truncate(1);
            }
            painting.write_leaf(surface, leaf, "", &rows);
            if let Some(first) = tile.cells.runs().next() {
                painting.point_at_selected(surface, leaf, first);
            }
        }
    }
    for frame in map.frames() {
        if let Some(run) = map.tiles[frame].heading {
            if is_slanted {
                surface.fill(run, painting.inks(frame).name);
            }
            painting.write_heading(surface, frame, run);
            painting.point_at_selected(surface, frame, run);
        }
    }
}

/// The cells of a convex leaf that no edge runs through, below any title that lies on it.
fn slanted_rows(painting: &Painting, leaf: usize) -> Vec<Run> {
    let map = painting.map;
    let face = &map.tiles[leaf].cells;
    let covering = map.title_on(leaf);
    let clear = face.inset(Margins::all(1));
    // A leaf that is too thin to have clear cells uses all of its face.
    let rows = if clear.count() > 0 { &clear } else { face }.runs();
    rows.filter(|run| covering.is_none_or(|title| run.y > title.y))
        .collect()
}
