//! Judges a layout by what would be painted. All costs are in shares of misplaced area.

use std::cmp::Reverse;

use super::frames::{Placement, place, place_slanted};
use crate::{
    layout::{Algorithm, Point},
    map::{
        CELL_ASPECT, Form, Request,
        cells::{Cells, Run},
        choose::{Choice, LONGEST_HEADING},
        geometry::{Outline, area, extent},
        label::{NameFit, SIZE_WIDTH, fit_name, text_rows},
    },
    text::width,
};

/// For a map in which every name is cut.
const CUT_COST: f64 = 0.4;
/// The names share that cost as if their number lay between these two. So one cut name neither
/// decides a map of few tiles, nor is lost in a map of many.
const FEWEST_NAMES: usize = 8;
const MOST_NAMES: usize = 36;
/// What a wrapped name and a label without a size count for, beside a name that is cut.
const WRAPPED: f64 = 0.12;
const NO_SIZE: f64 = 0.5;
/// For each leaf with a larger face than one that is clearly larger.
const INVERSION_COST: f64 = 0.2;
const CLEARLY_LARGER: f64 = 1.24;
/// Leaves that are due fewer cells may be drawn larger than they are.
const LEAST_DUE: f64 = 23.0;
/// For the logarithm of the factor by which the worst face is off.
const WORST_FACE_COST: f64 = 0.1;
/// For each tile with a notch, since a sibling in one may be taken for a child.
const NOTCH_COST: f64 = 0.025;
/// For each unit by which an aspect ratio passes that of a sliver.
const SLIVER_COST: f64 = 0.08;
const SLIVER: f64 = 7.0;
const UNUSABLE_COST: f64 = 1.0;

/// A layout, and how good it is.
pub struct Attempt {
    /// Both have one for each choice.
    pub outlines: Vec<Outline>,
    pub places: Vec<Placement>,
    pub cost: f64,
    /// The share of the area that is in the wrong face.
    pub misplaced: f64,
    /// The cells of all faces together.
    pub faces: f64,
    /// Leaves without a face, and frames without room for their names or for entries below them.
    pub unusable: Vec<usize>,
    pub flaws: Vec<Flaw>,
}

/// A leaf that would be better with more or fewer cells.
#[derive(Clone, Copy)]
pub struct Flaw {
    pub leaf: usize,
    pub cost: f64,
    /// How many more cells it should have. Negative if it should have fewer.
    pub cells: f64,
}

pub struct Judge<'a> {
    pub choices: &'a [Choice],
    pub request: &'a Request,
    /// Each leaf with its share of all leaves' sizes, largest first.
    leaves: Vec<(usize, f64)>,
}

impl<'a> Judge<'a> {
    pub fn new(choices: &'a [Choice], request: &'a Request) -> Judge<'a> {
        let mut leaves: Vec<usize> = (0..choices.len())
            .filter(|&index| choices[index].tile.is_leaf())
            .collect();
        leaves.sort_by_key(|&leaf| Reverse(choices[leaf].tile.size));
        let size = |leaf: usize| choices[leaf].tile.size as f64;
        let total: f64 = leaves.iter().map(|&leaf| size(leaf)).sum();
        let leaves = leaves
            .into_iter()
            .map(|leaf| (leaf, size(leaf) / total))
            .collect();
        Judge {
            choices,
            request,
            leaves,
        }
    }

    /// For each choice, the face that it should have if all faces come to so many cells.
    pub fn targets(&self, faces: f64) -> Vec<f64> {
        let mut targets = vec![0.0; self.choices.len()];
        for &(leaf, share) in &self.leaves {
            targets[leaf] = (share * faces).max(self.choices[leaf].least_cells);
        }
        targets
    }

    pub fn leaves(&self) -> impl Iterator<Item = usize> {
        self.leaves.iter().map(|&(leaf, _)| leaf)
    }

    /// Finds what would be painted of these outlines, and adds up the costs of its flaws.
    pub fn judge(&self, outlines: Vec<Outline>) -> Attempt {
        let places = if self.request.layout == Algorithm::Convex {
            // A title has a cell at each end, and a space between its name and its size.
            place_slanted(self.choices, &outlines, |choice| {
                width(&choice.name) + SIZE_WIDTH + 3
            })
        } else {
            place(self.choices, &outlines, self.request)
        };
        let faces: Vec<f64> = self
            .leaves()
            .map(|leaf| places[leaf].inside.count() as f64)
            .collect();
        let unusable: Vec<usize> = (0..places.len())
            .filter(|&tile| self.is_unusable(tile, &places[tile]))
            .collect();
        let mut attempt = Attempt {
            cost: UNUSABLE_COST * unusable.len() as f64,
            misplaced: 0.0,
            faces: faces.iter().sum(),
            unusable,
            flaws: Vec::with_capacity(2 * places.len()),
            outlines,
            places,
        };
        self.judge_areas(&mut attempt, &faces);
        self.judge_labels(&mut attempt);
        self.judge_shapes(&mut attempt);
        attempt
    }

    fn is_unusable(&self, tile: usize, place: &Placement) -> bool {
        let choice = &self.choices[tile];
        let is_convex = self.request.layout == Algorithm::Convex;
        match choice.tile.form {
            // The title of a convex frame lies on its leaves, and could hide a leaf of one row.
            Form::Leaf if is_convex && choice.tile.parent.is_some() => {
                place.cells.runs().count() < 2
            }
            Form::Leaf => place.cells.count() == 0,
            Form::Frame if !is_convex => {
                let is_chain = choice
                    .tile
                    .parent
                    .is_some_and(|parent| self.choices[parent].tile.form == Form::Folded);
                // A single long name may be cut, but the names of a chain must fit in full.
                let most_needed = if is_chain {
                    usize::MAX
                } else {
                    LONGEST_HEADING
                };
                let has_entries_below = place
                    .heading
                    .is_some_and(|run| place.inside.contains(run.x + 1, run.y + 1));
                !has_entries_below || heading_room(place) < width(&choice.name).min(most_needed)
            }
            Form::Frame | Form::Folded => false,
        }
    }

    /// Adds the costs of faces that have the wrong area, or are larger than the face of a clearly
    /// larger leaf. `faces` are the areas, in the order of the leaves.
    fn judge_areas(&self, attempt: &mut Attempt, faces: &[f64]) {
        let total = attempt.faces.max(1.0);
        let mut worst: f64 = 0.0;
        // The leaves go from large to small, so the first `larger` of them are clearly larger than
        // the one in hand. Among those, the one at index `smallest` has the smallest face.
        let mut larger = 0;
        let mut smallest = 0;
        let share_at = |index: usize| self.leaves[index].1;
        for (&(leaf, share), &face) in self.leaves.iter().zip(faces) {
            let due = share * total;
            let target = due.max(self.choices[leaf].least_cells);
            // A misplaced cell is lacking in one face and extra in another, so each counts half.
            let misplaced = (face - target).abs() / total / 2.0;
            let log_factor = (face.max(1.0) / target.max(1.0)).ln().abs();
            attempt.misplaced += misplaced;
            attempt.flaws.push(Flaw {
                leaf,
                cost: misplaced + WORST_FACE_COST * log_factor,
                cells: target - face,
            });
            if due < LEAST_DUE {
                continue;
            }
            worst = worst.max(log_factor);
            while share_at(larger) >= CLEARLY_LARGER * share {
                if faces[larger] < faces[smallest] {
                    smallest = larger;
                }
                larger += 1;
            }
            let is_inversion = larger > 0 && face > faces[smallest];
            if is_inversion {
                // Two cells beyond the difference reverse the order, where less might only tie it.
                let cells = face - faces[smallest] + 2.0;
                attempt.cost += INVERSION_COST;
                attempt.flaws.push(Flaw {
                    leaf,
                    cost: INVERSION_COST,
                    cells: -cells,
                });
                attempt.flaws.push(Flaw {
                    leaf: self.leaves[smallest].0,
                    cost: INVERSION_COST,
                    cells,
                });
            }
        }
        attempt.cost += attempt.misplaced + WORST_FACE_COST * worst;
    }

    /// Adds the costs of names that are cut or wrapped, and of labels without room for a size.
    fn judge_labels(&self, attempt: &mut Attempt) {
        let names = self.choices.len().clamp(FEWEST_NAMES, MOST_NAMES);
        let cut_cost = CUT_COST / names as f64;
        let places = &attempt.places;
        let mut rows = Vec::new();
        for (index, (choice, place)) in self.choices.iter().zip(places).enumerate() {
            match choice.tile.form {
                Form::Leaf => {
                    let around = choice.tile.parent.map(|parent| &places[parent].inside);
                    rows.clear();
                    rows.extend(text_rows(&place.cells, around, self.request));
                    let height = rows.len();
                    let has_bar = place.inside != place.cells;
                    if has_bar {
                        rows.truncate(1);
                    }
                    let (mut flaw, lacking_columns) = leaf_flaw(choice, &rows);
                    // A label without a row counts as much as a name that is cut.
                    if around.is_some_and(|frame| is_only_on_border(&place.cells, frame)) {
                        flaw = flaw.max(1.0);
                    }
                    attempt.cost += cut_cost * flaw;
                    attempt.flaws.push(Flaw {
                        leaf: index,
                        cost: cut_cost * flaw,
                        cells: (lacking_columns * height) as f64,
                    });
                }
                Form::Frame => {
                    attempt.cost +=
                        cut_cost * heading_flaw(width(&choice.name), heading_room(place))
                }
                Form::Folded => {}
            }
        }
    }

    fn judge_shapes(&self, attempt: &mut Attempt) {
        // The squarified layout is a baseline for comparison, so its slivers are left to be seen.
        if self.request.layout == Algorithm::Squarified {
            return;
        }
        for outline in &attempt.outlines {
            attempt.cost += SLIVER_COST * (aspect(outline) - SLIVER).max(0.0);
            let has_notch = outline.len() > 4;
            if has_notch && self.request.layout == Algorithm::Orthoconvex {
                attempt.cost += NOTCH_COST;
            }
        }
    }
}

/// Whether a face starts in the lowest row of its frame. In a map that is drawn in lines, that row
/// is the frame's border and has no room for a label.
fn is_only_on_border(face: &Cells, frame: &Cells) -> bool {
    let first = face.runs().next();
    first.is_some_and(|run| !frame.contains(run.x, run.y + 1))
}

/// The first cell of a heading is its rail's, and the last its right edge's.
fn heading_room(place: &Placement) -> usize {
    place.heading.map_or(0, |run| run.room().saturating_sub(2))
}

/// From 0 for a whole label to 1 for a name that is cut.
fn heading_flaw(name_width: usize, room: usize) -> f64 {
    if name_width > room {
        1.0
    } else if name_width + 1 + SIZE_WIDTH > room {
        NO_SIZE
    } else {
        0.0
    }
}

/// How flawed the label of a leaf is, from 0 to 1, and how many more columns would mend it.
fn leaf_flaw(choice: &Choice, rows: &[Run]) -> (f64, usize) {
    let name = &choice.name;
    let (first, fit) = fit_name(name, rows);
    let room = |row: usize| rows.get(row).map_or(0, |run| run.room());
    let (flaw, last, last_width) = match fit {
        NameFit::OneRow => (0.0, first, width(name)),
        NameFit::Wrapped(at) => (WRAPPED, first + 1, width(&name[at..])),
        NameFit::Cut => (1.0, first, room(first)),
    };
    let size_fits_beside = last_width + 1 + SIZE_WIDTH <= room(last);
    let has_size = size_fits_beside || SIZE_WIDTH <= room(last + 1);
    let lacking = width(name).saturating_sub(room(first)).max(1);
    (flaw + if has_size { 0.0 } else { NO_SIZE }, lacking)
}

/// The aspect ratio on the screen: the area of the enclosing square divided by the outline's own.
fn aspect(outline: &[Point]) -> f64 {
    let [width, height] = extent(outline).map(|range| range.end - range.start);
    width.max(height * CELL_ASPECT).powi(2) / (area(outline) * CELL_ASPECT)
}
