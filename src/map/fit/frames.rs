//! Takes the cells of headings, rails and rims out of a layout's regions, which leaves the faces of
//! the leaves.
//!
//! ```text
//! HHHHHHHHHHHHHHHH   H  heading: the top row
//! R...............   R  rail: the first cell of each other row
//! R.......oooooooo   o  rim: the cells along a notch that a sibling sits in
//! R.......o
//! ```

use crate::{
    layout::Treemap,
    map::{
        Form,
        cells::{Cells, Run, overlap},
        choose::Choice,
    },
};

/// Where a tile is drawn. The fields are those of [`Tile`](crate::map::Tile).
pub struct Placement {
    pub cells: Cells,
    pub inside: Cells,
    pub heading: Option<Run>,
}

/// A place for each choice. Node `n + 1` of the treemap is choice `n`.
pub fn place(choices: &[Choice], treemap: &Treemap, canvas: &Cells) -> Vec<Placement> {
    let mut places: Vec<Placement> = Vec::with_capacity(choices.len());
    // For each choice, the link or frame that its siblings lie in.
    let mut surroundings: Vec<Option<usize>> = Vec::with_capacity(choices.len());
    for (index, Choice { tile, .. }) in choices.iter().enumerate() {
        let inside_of =
            |parent: Option<usize>| parent.map_or(canvas, |parent| &places[parent].inside);
        let surrounding = match tile.parent {
            Some(parent) if choices[parent].tile.form == Form::Link => surroundings[parent],
            parent => parent,
        };
        let cells = Cells::of_outline(treemap.region(index + 1)).within(inside_of(tile.parent));
        let place = if tile.form == Form::Frame {
            let heading = cells.runs().next();
            Placement {
                inside: inside(&cells, inside_of(surrounding)),
                heading,
                cells,
            }
        } else {
            Placement {
                inside: cells.clone(),
                heading: None,
                cells,
            }
        };
        places.push(place);
        surroundings.push(surrounding);
    }
    places
}

/// What is left of a frame for its entries. A notch needs no rim where it is that of a frame
/// further out, so `around` is what the frame shares with its siblings.
fn inside(frame: &Cells, around: &Cells) -> Cells {
    let right = frame.runs().map(Run::end).max().unwrap_or(0);
    let between_sides = |y: u16| {
        let row = frame.row(y);
        let has_rim = !row.is_empty() && row.end < right && around.contains(row.end, y);
        row.start + 1..row.end - u16::from(has_rim)
    };
    let has_notch_below = |y: u16| {
        let below = frame.row(y + 1);
        let shared = overlap(frame.row(y), around.row(y + 1));
        !below.is_empty() && (shared.start < below.start || shared.end > below.end)
    };
    Cells::new(frame.rows(), |y| {
        let row = overlap(between_sides(y), between_sides(y.wrapping_sub(1)));
        if has_notch_below(y) {
            overlap(row, between_sides(y + 1))
        } else {
            row
        }
    })
}

/// The same as [`place`] for the convex layout, whose slanted edges leave no room for borders. Only
/// a frame of the first level has a heading, in the highest row that is wide enough for it.
pub fn place_slanted(
    choices: &[Choice],
    treemap: &Treemap,
    title_width: impl Fn(&Choice) -> usize,
) -> Vec<Placement> {
    let place = |(index, choice): (usize, &Choice)| {
        let cells = Cells::of_outline(treemap.region(index + 1));
        let mut heading = None;
        if choice.tile.form == Form::Frame && choice.tile.nesting == 0 {
            let rows = || cells.runs().map(|run| run.after(1).shortened(1));
            let wanted = title_width(choice).min(rows().map(Run::room).max().unwrap_or(0));
            heading = rows()
                .find(|run| run.room() >= wanted)
                .map(|run| run.first(wanted))
                .filter(|run| run.room() > 0);
        }
        Placement {
            inside: cells.clone(),
            heading,
            cells,
        }
    };
    choices.iter().enumerate().map(place).collect()
}
