//! Judges a layout by what would be painted. All costs are in shares of misplaced area.

use std::cmp::Reverse;

use super::frames::Placement;
use crate::{
    layout::{Algorithm, Point, Treemap},
    map::{
        CELL_ASPECT, Form, Request,
        cells::{Cells, Run},
        choose::{Choice, LONGEST_HEADING},
        geometry::{area, extent},
        label::{NameFit, SHORT_SIZE_WIDTH, SIZE_WIDTH, fit_name, text_rows},
    },
    text::width,
};

/// For a map in which every name is cut.
const CUT_COST: f64 = 0.7;
/// For each leaf with a larger face than one that is clearly larger.
const INVERSION_COST: f64 = 0.09;
const CLEARLY_LARGER: f64 = 1.24;
/// Leaves that are due fewer cells may be drawn larger than they are.
const LEAST_DUE: f64 = 23.0;
/// For the logarithm of the factor by which the worst face is off.
const WORST_FACE_COST: f64 = 0.1;
/// For each notch in a frame. One at the top or left also breaks the heading or the rail.
const NOTCH_COST: f64 = 0.012;
const STEP_COST: f64 = 0.04;
/// For each unit by which the worst aspect ratio passes that of a sliver.
const SLIVER_COST: f64 = 0.08;
const SLIVER: f64 = 4.0;
const UNUSABLE_COST: f64 = 1.0;

pub struct Score {
    pub cost: f64,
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
    pub cells: f64,
}

pub struct Judge<'a> {
    choices: &'a [Choice],
    layout: Algorithm,
    canvas: &'a Cells,
    /// Each leaf with its share of all leaves' sizes, largest first.
    leaves: Vec<(usize, f64)>,
}

impl<'a> Judge<'a> {
    pub fn new(choices: &'a [Choice], request: &Request, canvas: &'a Cells) -> Judge<'a> {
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
            layout: request.layout,
            canvas,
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

    pub fn score(&self, treemap: &Treemap, places: &[Placement]) -> Score {
        let faces: Vec<f64> = self
            .leaves()
            .map(|leaf| places[leaf].cells.count() as f64)
            .collect();
        let unusable: Vec<usize> = (0..places.len())
            .filter(|&tile| self.is_unusable(tile, &places[tile]))
            .collect();
        let mut score = Score {
            cost: UNUSABLE_COST * unusable.len() as f64,
            faces: faces.iter().sum(),
            unusable,
            flaws: Vec::with_capacity(2 * places.len()),
        };
        self.judge_areas(&mut score, &faces);
        self.judge_labels(&mut score, places);
        self.judge_shapes(&mut score, treemap);
        score
    }

    fn is_unusable(&self, tile: usize, place: &Placement) -> bool {
        let choice = &self.choices[tile];
        match choice.tile.form {
            // A title among convex polygons could cover a small one.
            Form::Leaf if self.layout == Algorithm::Convex && choice.tile.parent.is_some() => {
                place.cells.runs().count() < 2
            }
            Form::Leaf => place.cells.count() == 0,
            Form::Frame if self.layout != Algorithm::Convex => {
                let is_chain = choice
                    .tile
                    .parent
                    .is_some_and(|parent| self.choices[parent].tile.form == Form::Link);
                let longest = if is_chain {
                    usize::MAX
                } else {
                    LONGEST_HEADING
                };
                let has_entries_below = place
                    .heading
                    .is_some_and(|run| place.inside.contains(run.x + 1, run.y + 1));
                !has_entries_below || heading_room(place) < width(&choice.name).min(longest)
            }
            Form::Frame | Form::Link => false,
        }
    }

    /// `faces` are in the order of the leaves.
    fn judge_areas(&self, score: &mut Score, faces: &[f64]) {
        let total = score.faces.max(1.0);
        let mut worst: f64 = 0.0;
        // How many leaves are clearly larger than the one in hand, and which of them has the
        // smallest face.
        let mut larger = 0;
        let mut smallest = 0;
        for (&(leaf, share), &face) in self.leaves.iter().zip(faces) {
            let due = share * total;
            let target = due.max(self.choices[leaf].least_cells);
            let misplaced = (face - target).abs() / total / 2.0;
            let factor = (face.max(1.0) / target.max(1.0)).ln().abs();
            score.cost += misplaced;
            score.flaws.push(Flaw {
                leaf,
                cost: misplaced + WORST_FACE_COST * factor,
                cells: target - face,
            });
            if due < LEAST_DUE {
                continue;
            }
            worst = worst.max(factor);
            while self.leaves[larger].1 >= CLEARLY_LARGER * share {
                if faces[larger] < faces[smallest] {
                    smallest = larger;
                }
                larger += 1;
            }
            if larger > 0 && face > faces[smallest] {
                let cells = face - faces[smallest] + 2.0;
                score.cost += INVERSION_COST;
                score.flaws.push(Flaw {
                    leaf,
                    cost: INVERSION_COST,
                    cells: -cells,
                });
                score.flaws.push(Flaw {
                    leaf: self.leaves[smallest].0,
                    cost: INVERSION_COST,
                    cells,
                });
            }
        }
        score.cost += WORST_FACE_COST * worst;
    }

    fn judge_labels(&self, score: &mut Score, places: &[Placement]) {
        let cut_cost = CUT_COST / self.choices.len().clamp(8, 36) as f64;
        for (index, (choice, place)) in self.choices.iter().zip(places).enumerate() {
            match choice.tile.form {
                Form::Leaf => {
                    let around = choice.tile.parent.map(|parent| &places[parent].inside);
                    let rows = text_rows(&place.cells, around, self.canvas);
                    let cost = cut_cost * leaf_flaw(choice, &rows);
                    score.cost += cost;
                    // One more column.
                    score.flaws.push(Flaw {
                        leaf: index,
                        cost,
                        cells: rows.len() as f64,
                    });
                }
                Form::Frame => {
                    score.cost += cut_cost * heading_flaw(width(&choice.name), heading_room(place))
                }
                Form::Link => {}
            }
        }
    }

    fn judge_shapes(&self, score: &mut Score, treemap: &Treemap) {
        for (index, choice) in self.choices.iter().enumerate() {
            let outline = treemap.region(index + 1);
            if choice.tile.form == Form::Frame && outline.len() > 4 {
                score.cost += notch_cost(outline);
            }
            // Mending the baseline's slivers would hide what it is there to show.
            let cost = SLIVER_COST * (aspect(outline) - SLIVER);
            if cost > 0.0 && self.layout != Algorithm::Squarified && choice.tile.form != Form::Link
            {
                score.cost += cost;
                if choice.tile.is_leaf() {
                    score.flaws.push(Flaw {
                        leaf: index,
                        cost,
                        cells: area(outline) / 5.0,
                    });
                }
            }
        }
    }
}

/// The first cell of a heading is its rail's, and the last its right edge's.
fn heading_room(place: &Placement) -> usize {
    place.heading.map_or(0, |run| run.room().saturating_sub(2))
}

/// From 0 for a whole label to 1 for a name that is cut.
fn heading_flaw(name: usize, room: usize) -> f64 {
    if name > room {
        1.0
    } else if name + 1 + SHORT_SIZE_WIDTH > room {
        0.8
    } else if name + 1 + SIZE_WIDTH > room {
        0.1
    } else {
        0.0
    }
}

/// From 0 for a whole label to a little over 1 for a name that is cut and has no size.
fn leaf_flaw(choice: &Choice, rows: &[Run]) -> f64 {
    let (first, fit) = fit_name(&choice.name, rows);
    let name_flaw = match fit {
        NameFit::OneRow => 0.0,
        NameFit::Wrapped(_) => 0.05,
        NameFit::Broken(_) => 0.45,
        NameFit::Cut => 1.0,
    };
    let room = |row: usize| rows.get(row).map_or(0, |run| run.room());
    let size_room = match fit {
        NameFit::OneRow => room(first + 1).max(room(first).saturating_sub(width(&choice.name) + 1)),
        NameFit::Wrapped(at) | NameFit::Broken(at) => {
            room(first + 2).max(room(first + 1).saturating_sub(width(&choice.name[at..]) + 1))
        }
        NameFit::Cut => room(first + 1),
    };
    let size_flaw = match size_room {
        0..SHORT_SIZE_WIDTH => 0.4,
        SHORT_SIZE_WIDTH..SIZE_WIDTH => 0.05,
        _ => 0.0,
    };
    name_flaw + size_flaw
}

/// A notch at the bottom right leaves the top and the left side whole.
fn notch_cost(outline: &[Point]) -> f64 {
    let [columns, rows] = extent(outline);
    let corners = [
        [columns.start, rows.start],
        [columns.end, rows.start],
        [columns.start, rows.end],
    ];
    let steps = corners
        .iter()
        .filter(|corner| !outline.contains(corner))
        .count();
    let notches = (outline.len() - 4) / 2;
    NOTCH_COST * notches as f64 + STEP_COST * steps as f64
}

/// The enclosing square over the area, as seen.
fn aspect(outline: &[Point]) -> f64 {
    let [width, height] = extent(outline).map(|range| range.end - range.start);
    width.max(height * CELL_ASPECT).powi(2) / (area(outline) * CELL_ASPECT)
}
