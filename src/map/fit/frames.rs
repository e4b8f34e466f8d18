//! Takes the cells of headings and rails out of a layout's regions, which leaves the faces of the
//! leaves.
//!
//! ```text
//! HHHHHHHHHHHHHHHH   H  heading: the top row
//! R...............   R  rail: the first cell of each other row
//! R........
//! ```
//!
//! In pixels there are no rails, and a leaf that has entries gives its first row to a bar.

use crate::map::{
    Form, Request,
    cells::{Cells, Margins, Run},
    choose::Choice,
    geometry::Outline,
};

const HEADING_AND_RAIL: Margins = Margins {
    left: 1,
    top: 1,
    right: 0,
    bottom: 0,
};

/// Where a tile is drawn. The fields are those of [`Tile`](crate::map::Tile).
pub struct Placement {
    pub cells: Cells,
    pub inside: Cells,
    pub heading: Option<Run>,
}

/// A place for each choice.
pub fn place(choices: &[Choice], outlines: &[Outline], request: &Request) -> Vec<Placement> {
    let canvas = request.canvas();
    let mut places: Vec<Placement> = Vec::with_capacity(choices.len());
    for (choice, outline) in choices.iter().zip(outlines) {
        let parent = choice.tile.parent;
        let around = parent.map_or(&canvas, |parent| &places[parent].inside);
        let cells = Cells::of_outline(outline).within(around);
        let rows = cells.rows();
        let below_first_row = || {
            cells.within(&Cells::rectangle(
                0..request.width,
                rows.start + 1..rows.end,
            ))
        };
        let has_bar = || request.in_pixels && choice.has_entries() && rows.len() > 1;
        let inside = match choice.tile.form {
            Form::Frame if request.in_pixels => below_first_row(),
            Form::Frame => cells.inset(HEADING_AND_RAIL),
            Form::Leaf if has_bar() => below_first_row(),
            Form::Folded | Form::Leaf => cells.clone(),
        };
        let heading = cells
            .runs()
            .next()
            .filter(|_| choice.tile.form == Form::Frame);
        places.push(Placement {
            cells,
            inside,
            heading,
        });
    }
    places
}

/// A place for each choice in the convex layout, whose slanted edges leave no room for borders.
/// Only a frame of the first level has a heading, in the highest row that is wide enough for it.
pub fn place_slanted(
    choices: &[Choice],
    outlines: &[Outline],
    title_width: impl Fn(&Choice) -> usize,
) -> Vec<Placement> {
    let place = |(choice, outline): (&Choice, &Outline)| {
        let cells = Cells::of_outline(outline);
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
    choices.iter().zip(outlines).map(place).collect()
}
