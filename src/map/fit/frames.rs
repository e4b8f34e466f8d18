//! Takes the cells of headings and rails out of a layout's regions, which leaves the faces of the
//! leaves.
//!
//! ```text
//! HHHHHHHHHHHHHHHH   H  heading: the top row
//! R...............   R  rail: the first cell of each other row
//! R........
//! ```

use crate::{
    layout::Point,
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

/// A place for each choice.
pub fn place(choices: &[Choice], outlines: &[Vec<Point>], canvas: &Cells) -> Vec<Placement> {
    let mut places: Vec<Placement> = Vec::with_capacity(choices.len());
    for (Choice { tile, .. }, outline) in choices.iter().zip(outlines) {
        let around = tile.parent.map_or(canvas, |parent| &places[parent].inside);
        let cells = Cells::of_outline(outline).within(around);
        let place = match tile.form {
            Form::Frame => {
                let heading = cells.runs().next();
                Placement {
                    inside: inside(&cells),
                    heading,
                    cells,
                }
            }
            Form::Link | Form::Leaf => Placement {
                inside: cells.clone(),
                heading: None,
                cells,
            },
        };
        places.push(place);
    }
    places
}

/// What is left of a frame for its entries: the cells that have one of its own above and to the
/// left.
fn inside(frame: &Cells) -> Cells {
    let after_rail = |y: u16| {
        let row = frame.row(y);
        row.start + 1..row.end
    };
    Cells::new(frame.rows(), |y| {
        overlap(after_rail(y), after_rail(y.wrapping_sub(1)))
    })
}

/// The same as [`place`] for the convex layout, whose slanted edges leave no room for borders. Only
/// a frame of the first level has a heading, in the highest row that is wide enough for it.
pub fn place_slanted(
    choices: &[Choice],
    outlines: &[Vec<Point>],
    title_width: impl Fn(&Choice) -> usize,
) -> Vec<Placement> {
    let place = |(choice, outline): (&Choice, &Vec<Point>)| {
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
