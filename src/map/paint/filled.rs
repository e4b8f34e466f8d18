//! The map in colour.
//!
//! Tiles of the first level are set apart by gaps, which they take from their left column and top row. A directory's
//! heading runs along its upper edge. Edges further in are block elements and underlines, as one cell can hold both.

use ratatui::style::{Color, Modifier};

use super::{
    Painting,
    labels::{Inks, Label, Written, for_each_label},
    surface::{Run, Surface},
};
use crate::{
    look::{Role, Swatch},
    text::{Charset, width},
};

/// A shorter piece of a heading looks like a tile.
const SHORTEST_BAND: u16 = 8;

/// A heading that has been painted.
#[derive(Clone)]
struct Heading {
    runs: Vec<Run>,
    /// What its text has left free.
    rest: Run,
    written: Written,
    inks: Inks,
    /// 1 for a title.
    rank: usize,
}

struct Gap {
    x: u16,
    y: u16,
    /// Else it is the upper half of the cell.
    whole: bool,
    /// Whether the upper and the lower half border on the selection.
    framed: [bool; 2],
}

pub fn paint(painting: &Painting, surface: &mut Surface) {
    let map = painting.map;
    let swatches = painting.leaf_swatches();
    let gaps = fill(painting, surface, &swatches);
    edges(painting, surface, &swatches);

    // For each directory, the last heading above its entries.
    let mut headings: Vec<Option<Heading>> = Vec::with_capacity(map.tiles.len());
    for_each_label(painting, |tile, label| {
        let above = map.tiles[tile]
            .parent
            .and_then(|parent| headings[parent].clone());
        let own = match &above {
            None => Some(title(painting, surface, tile, label)),
            Some(_) if map.is_leaf(tile) => None,
            Some(above) => band(painting, surface, tile, label, above),
        };
        let written = own.as_ref().map_or(Written::Nothing, |own| own.written);
        if map.is_leaf(tile) {
            let rows = text_rows(surface, tile, label);
            label.write_leaf(painting, surface, &rows, written, Inks::on(&swatches[tile]));
        }
        headings.push(own.or(above));
        written
    });

    gaps.into_iter()
        .for_each(|gap| paint_gap(painting, surface, &swatches, gap));
}

/// Colours the leaves, and returns the cells that are gaps.
fn fill(painting: &Painting, surface: &mut Surface, swatches: &[Swatch]) -> Vec<Gap> {
    let mut gaps = Vec::new();
    for (x, y) in surface.all_cells() {
        let (left, up) = (x.saturating_sub(1), y.saturating_sub(1));
        let tops = [(x, y), (left, y), (x, up), (left, up)]
            .map(|(x, y)| painting.map.tiles[surface.leaf(x, y)].top);
        let whole = tops[1] != tops[0];
        if whole || painting.look.charset == Charset::Unicode && tops != [tops[0]; 4] {
            surface.take(x, y);
            let framed = |tops: &[usize]| {
                painting
                    .selected
                    .is_some_and(|selected| tops.contains(&selected))
            };
            gaps.push(Gap {
                x,
                y,
                whole,
                framed: [framed(&tops), whole && framed(&tops[..2])],
            });
        } else {
            let fill = swatches[surface.leaf(x, y)].fill;
            surface.cell(x, y).set_bg(fill);
        }
    }
    gaps
}

/// The gaps around the selection make a frame. The others show the terminal's background.
fn paint_gap(
    painting: &Painting,
    surface: &mut Surface,
    swatches: &[Swatch],
    Gap {
        x,
        y,
        whole,
        framed,
    }: Gap,
) {
    let (map, leaf) = (painting.map, surface.leaf(x, y));
    let frame = painting.frame_color();
    let [upper, mut lower] = framed.map(|framed| if framed { frame } else { Color::Reset });
    if !whole {
        // It continues what lies below, which is mostly the title.
        let below = map
            .tile_at(x, y + 1)
            .filter(|&below| map.tiles[below].top == map.tiles[leaf].top);
        lower = below
            .map(|_| surface.cell(x, y + 1).bg)
            .filter(|&below| below != Color::Reset)
            .unwrap_or(swatches[leaf].fill);
    }
    let cell = surface.cell(x, y);
    match lower {
        _ if upper == lower || painting.look.charset == Charset::Ascii => cell.set_bg(lower),
        Color::Reset => cell.set_char('▀').set_fg(upper),
        _ => cell.set_char('▄').set_fg(lower).set_bg(upper),
    };
}

/// What an edge between two leaves divides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Divides {
    Siblings,
    Directories,
    /// Entries of the second level.
    Branches,
}

/// Draws the edges between leaves, stronger the higher in the tree they divide.
fn edges(painting: &Painting, surface: &mut Surface, swatches: &[Swatch]) {
    let map = painting.map;
    for (x, y) in surface
        .all_cells()
        .filter(|&(x, y)| surface.is_free(x, y))
        .collect::<Vec<_>>()
    {
        let leaf = surface.leaf(x, y);
        let strength = |other: Option<usize>| {
            let other = other
                .filter(|&other| other != leaf && map.tiles[other].top == map.tiles[leaf].top)?;
            Some(match () {
                _ if painting.tints.branch(other) != painting.tints.branch(leaf) => {
                    Divides::Branches
                }
                _ if map.tiles[other].parent != map.tiles[leaf].parent => Divides::Directories,
                _ => Divides::Siblings,
            })
        };
        let (left, below) = (
            strength(x.checked_sub(1).and_then(|x| map.tile_at(x, y))),
            strength(map.tile_at(x, y + 1)),
        );
        let Some(divides) = left.max(below) else {
            continue;
        };
        let strong = divides > Divides::Siblings;
        let cell = surface.cell(x, y).set_fg(if strong {
            swatches[leaf].strong_edge
        } else {
            swatches[leaf].edge
        });
        if let Some(strong) = left.map(|divides| divides == Divides::Branches) {
            cell.set_char(painting.look.charset.pick(
                if strong { '▎' } else { '▏' },
                if strong { '|' } else { ':' },
            ));
        }
        cell.modifier.set(Modifier::UNDERLINED, below.is_some());
    }
}

/// Labels a tile of the first level.
fn title(painting: &Painting, surface: &mut Surface, tile: usize, label: &Label) -> Heading {
    let runs = surface.upper_edge(tile);
    let heading = paint_heading(surface, runs, label, &painting.swatch(tile, Role::Title), 1);
    let (rest, written) = label.write_title(painting, surface, heading.rest, heading.inks);
    Heading {
        rest,
        written,
        ..heading
    }
}

/// Labels a directory further in: after the heading above, if it lies along all of that, or else in a row of its own.
/// `None` if there is no row to spare.
fn band(
    painting: &Painting,
    surface: &mut Surface,
    tile: usize,
    label: &Label,
    above: &Heading,
) -> Option<Heading> {
    let tiles = &painting.map.tiles;
    // A directory with one tile inside is named together with that.
    if painting.map.is_only_tile(tile + 1) {
        return None;
    }
    let runs = surface.upper_edge(tile);
    let joint = painting.look.charset.pick(" › ", " > ");
    let lies_along = runs.iter().copied().eq(above.runs.iter().map(|run| Run {
        y: run.y + 1,
        ..*run
    }));
    // Otherwise it would seem to head its siblings too.
    let dominates = tiles[tile]
        .parent
        .is_some_and(|parent| tiles[tile].size >= tiles[parent].size / 2);
    if lies_along && dominates && width(joint) + label.name_width() < above.rest.room() {
        let rest = surface.write(above.rest, joint, above.inks.faint);
        let (rest, written) = label.write_line(surface, rest, above.inks);
        return Some(Heading {
            rest,
            written,
            ..above.clone()
        });
    }
    // The band skips a leaf that has no other row.
    let has_more_rows = |&(x, y): &(u16, u16)| y + 1 < tiles[surface.leaf(x, y)].bounds()[1].end;
    let mut runs = Run::join(
        runs.iter()
            .flat_map(|run| run.cells())
            .filter(has_more_rows),
    );
    runs.retain(|run| run.length >= SHORTEST_BAND);
    if runs.iter().map(|run| run.room()).max()? <= label.name_width().min(10) {
        return None;
    }
    let heading = paint_heading(
        surface,
        runs,
        label,
        &painting.swatch(tile, Role::Band(above.rank)),
        above.rank + 1,
    );
    let (rest, written) = label.write_line(surface, heading.rest.after(1), heading.inks);
    Some(Heading {
        rest,
        written,
        ..heading
    })
}

/// Takes and colours the runs, and picks one for the text: the highest that holds it all, or else the longest.
fn paint_heading(
    surface: &mut Surface,
    runs: Vec<Run>,
    label: &Label,
    swatch: &Swatch,
    rank: usize,
) -> Heading {
    for run in &runs {
        for (x, y) in run.cells() {
            surface.take(x, y);
            let cell = surface.cell(x, y);
            // An edge at its start goes on through it.
            if x > run.x || rank == 1 {
                cell.set_char(' ');
            }
            cell.set_bg(swatch.fill).modifier = Modifier::empty();
        }
    }
    let best = runs
        .iter()
        .min_by_key(|run| ((label.full_width() + 1).saturating_sub(run.room()), run.y));
    let rest = best.copied().unwrap_or(Run {
        x: 0,
        y: 0,
        length: 0,
    });
    Heading {
        rest,
        written: Written::Nothing,
        runs,
        inks: Inks::on(swatch),
        rank,
    }
}

/// The rows of a leaf without their first cell, which holds the edge. Where there is no edge, a tight label has it.
fn text_rows(surface: &mut Surface, leaf: usize, label: &Label) -> Vec<Run> {
    let mut rows = surface.rows(leaf);
    let widest = rows.iter().map(|run| run.room()).max().unwrap_or(0);
    let is_top = surface.map().tiles[leaf].parent.is_none();
    let needed = if is_top {
        width(&label.size)
    } else {
        label.name_width().max(width(&label.size))
    };
    let has_edge = rows
        .iter()
        .any(|run| surface.cell(run.x, run.y).symbol() != " ");
    rows.iter_mut()
        .for_each(|run| *run = run.after(u16::from(has_edge || widest != needed)));
    rows
}
