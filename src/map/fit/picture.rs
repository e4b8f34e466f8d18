//! Fits the chosen tiles to a picture. Nothing is rounded there, and only headings take area.

use super::weighted_tree;
use crate::{
    layout::{self, Algorithm, Point},
    map::{
        Form, Request, Tile,
        cells::Run,
        choose::{Choice, Chooser, FOR_PICTURE},
        geometry::{area, extent, span_at},
    },
    text::width,
    tree::{Rankings, Tree},
};

/// In the picture's units. The entries of a frame that has a heading start so far below its top.
pub const HEADING_HEIGHT: f64 = 20.0;
/// What a heading needs for each character, and for its margins.
const CHARACTER_WIDTH: f64 = 8.0;
const MARGIN_WIDTH: f64 = 14.0;
/// A picture has room for tiles deep in the tree, but more headings than this above a tile would
/// bury it.
const MOST_HEADINGS: usize = 3;
/// How often the weights are corrected for what the headings take.
const ROUNDS: usize = 4;

struct Layout {
    outlines: Vec<Vec<Point>>,
    has_heading: Vec<bool>,
}

/// The tiles of a picture of this size, from the round that misplaces the least area.
pub fn in_plane(tree: &Tree, request: &Request, size: [f64; 2]) -> Vec<Tile> {
    let choices = Chooser::new(tree, request, &FOR_PICTURE, &mut Rankings::default()).choose(1.0);
    let mut weights: Vec<f64> = choices.iter().map(|choice| choice.cells).collect();
    let mut best: Option<(f64, Layout)> = None;
    for _ in 0..ROUNDS {
        let Some(layout) = lay_out(&choices, &weights, request.layout, size) else {
            break;
        };
        let misplaced = correct(&mut weights, &choices, &layout);
        if best.as_ref().is_none_or(|(least, _)| misplaced < *least) {
            best = Some((misplaced, layout));
        }
    }
    let Some((_, layout)) = best else {
        return Vec::new();
    };

    let tile = |((choice, outline), has_heading): ((Choice, Vec<Point>), bool)| {
        // A picture has no cells, so the run only says that there is a heading.
        let heading = has_heading.then_some(Run::default());
        Tile {
            outline,
            heading,
            ..choice.tile
        }
    };
    choices
        .into_iter()
        .zip(layout.outlines)
        .zip(layout.has_heading)
        .map(tile)
        .collect()
}

/// Lays the choices out by these weights, and makes room for a heading in each frame that gets one.
fn lay_out(
    choices: &[Choice],
    weights: &[f64],
    algorithm: Algorithm,
    size: [f64; 2],
) -> Option<Layout> {
    let treemap = layout::lay_out(
        &weighted_tree(choices, weights),
        algorithm,
        size[0],
        size[1],
    )
    .ok()?;
    let mut outlines: Vec<Vec<Point>> = (1..=choices.len())
        .map(|node| treemap.region(node).to_vec())
        .collect();
    let mut has_heading = vec![false; choices.len()];
    // A heading names only its own chain, so a frame may have one only if the frame around it has.
    let mut may_have_heading = Vec::with_capacity(choices.len());
    for (index, Choice { tile, name, .. }) in choices.iter().enumerate() {
        let is_named_above = tile
            .parent
            .is_none_or(|parent| match choices[parent].tile.form {
                Form::Folded => may_have_heading[parent],
                _ => has_heading[parent],
            });
        may_have_heading
            .push(is_named_above && tile.nesting < MOST_HEADINGS && algorithm != Algorithm::Convex);
        if tile.form == Form::Frame && may_have_heading[index] {
            let wanted = CHARACTER_WIDTH * width(name) as f64 + MARGIN_WIDTH;
            has_heading[index] = make_room_for_heading(&mut outlines[index..tile.end], wanted);
        }
    }
    Some(Layout {
        outlines,
        has_heading,
    })
}

/// Squeezes a frame's entries down, within the rectangle at its top. The frame is the first of the
/// outlines. False if that rectangle is too small for a heading.
fn make_room_for_heading(outlines: &mut [Vec<Point>], wanted_width: f64) -> bool {
    let Some((frame, entries)) = outlines.split_first_mut() else {
        return false;
    };
    let top = extent(frame)[1].start;
    // The rectangle ends at the highest corner below the top.
    let below = frame.iter().map(|corner| corner[1]).filter(|&y| y > top);
    let bottom = below.fold(f64::INFINITY, f64::min);
    let span = span_at(frame, top);
    if bottom - top < 3.0 * HEADING_HEIGHT || span.end - span.start < wanted_width {
        return false;
    }
    // A corner at the top moves down by the heading's height, and one at the bottom stays.
    for [_, y] in entries.iter_mut().flatten().filter(|[_, y]| *y < bottom) {
        *y += HEADING_HEIGHT * (bottom - *y) / (bottom - top);
    }
    true
}

/// Scales each leaf's weight by how far its area is off. Returns the share of the area that was
/// misplaced.
fn correct(weights: &mut [f64], choices: &[Choice], layout: &Layout) -> f64 {
    let leaves = || (0..choices.len()).filter(|&index| choices[index].tile.is_leaf());
    let all_due: f64 = leaves().map(|leaf| choices[leaf].cells).sum();
    let all_drawn: f64 = leaves().map(|leaf| area(&layout.outlines[leaf])).sum();
    let mut misplaced = 0.0;
    for leaf in leaves() {
        let due = choices[leaf].cells / all_due;
        let drawn = area(&layout.outlines[leaf]) / all_drawn;
        misplaced += (drawn - due).abs() / 2.0;
        if drawn > 0.0 {
            weights[leaf] *= due / drawn;
        }
    }
    misplaced
}
