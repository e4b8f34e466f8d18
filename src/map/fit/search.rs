//! Looks for the weights that give the best layout of some chosen tiles.
//!
//! Headings, rails and rims take their cells from the leaves beside them. So each leaf's weight is
//! raised by what it lost, and the map is laid out again, for several shapes of cell. Rounding
//! still leaves some faces too small or too large, and those are then mended one at a time.

use super::{
    frames::{self, Placement},
    score::{Flaw, Judge, Score},
};
use crate::{
    layout::{self, Algorithm, Grid, Treemap},
    map::{CELL_ASPECT, Request, cells::Cells, choose::Choice, geometry::area, label::SIZE_WIDTH},
    text::width,
};

/// A layout that costs no more than this is taken at once.
pub const GOOD_ENOUGH: f64 = 0.035;
/// The cell aspects and split penalties to try. Pretending that cells are taller than they are
/// gives wider tiles, which suit labels. A high penalty keeps frames rectangular, and a low one
/// avoids the slivers which that can cost.
const GRIDS: [(f64, f64); 4] = [(2.6, 2.5), (3.1, 2.5), (2.2, 2.0), (2.8, 1.4)];
/// How often the weights are corrected for each of those, and by how much of what they lack.
const ROUNDS: usize = 4;
const STEP: f64 = 0.7;
/// The most layouts that are tried to mend single faces.
const MENDINGS: usize = 56;

/// How many more tiles may be laid out, over all attempts. It bounds the time that a large canvas
/// takes.
pub struct Budget(usize);

impl Budget {
    /// A tile takes about a microsecond and a half.
    pub const FOR_ONE_MAP: Budget = Budget(6000);

    pub fn is_spent(&self) -> bool {
        self.0 == 0
    }
}

pub struct Attempt {
    /// For each choice. Only those of leaves count.
    weights: Vec<f64>,
    grid: Grid,
    pub treemap: Treemap,
    pub places: Vec<Placement>,
    pub score: Score,
}

struct Search<'a> {
    choices: &'a [Choice],
    request: &'a Request,
    canvas: &'a Cells,
    judge: Judge<'a>,
    budget: &'a mut Budget,
}

/// The first layout that is good enough, or else the best. `None` if the grid has too few cells.
pub fn best_layout(choices: &[Choice], request: &Request, budget: &mut Budget) -> Option<Attempt> {
    let canvas = &request.canvas();
    let mut search = Search {
        choices,
        request,
        canvas,
        judge: Judge::new(choices, request, canvas),
        budget,
    };
    let weights = search.judge.targets(request.area());
    if request.layout == Algorithm::Convex {
        // Nothing is rounded, and nothing takes area.
        return search.attempt(
            weights,
            Grid {
                cell_aspect: CELL_ASPECT,
                split_penalty: 1.0,
            },
        );
    }
    let best = search.correct_for_frames(weights)?;
    Some(search.mend_faces(best))
}

impl Search<'_> {
    fn correct_for_frames(&mut self, mut weights: Vec<f64>) -> Option<Attempt> {
        let mut best: Option<Attempt> = None;
        let grids = GRIDS.map(|(cell_aspect, split_penalty)| {
            [Grid {
                cell_aspect,
                split_penalty,
            }; ROUNDS]
        });
        for (round, &grid) in grids.as_flattened().iter().enumerate() {
            if round >= ROUNDS && self.budget.is_spent() {
                break;
            }
            let Some(attempt) = self.attempt(weights.clone(), grid) else {
                continue;
            };
            let targets = self.judge.targets(attempt.score.faces);
            for leaf in self.judge.leaves() {
                let face = attempt.places[leaf].cells.count() as f64;
                let lost = area(attempt.treemap.region(leaf + 1)) - face;
                weights[leaf] += STEP * (targets[leaf] + lost - weights[leaf]);
            }
            if attempt.score.cost <= GOOD_ENOUGH {
                return Some(attempt);
            }
            if best
                .as_ref()
                .is_none_or(|best| attempt.score.cost < best.score.cost)
            {
                best = Some(attempt);
            }
        }
        best
    }

    /// Gives or takes weight where a face is worst, and keeps each change that helps.
    fn mend_faces(&mut self, mut best: Attempt) -> Attempt {
        let mut failures = vec![0.0; self.choices.len()];
        for _ in 0..MENDINGS {
            if best.score.cost <= GOOD_ENOUGH || self.budget.is_spent() {
                break;
            }
            // A leaf that resists is tried less often, and then with a larger change.
            let promise = |flaw: &Flaw| flaw.cost / (1.0 + 3.0 * failures[flaw.leaf]);
            let worst = best
                .score
                .flaws
                .iter()
                .max_by(|a, b| promise(a).total_cmp(&promise(b)));
            let Some(&Flaw { leaf, cells, .. }) = worst else {
                break;
            };
            let mut weights = best.weights.clone();
            weights[leaf] = (weights[leaf] + cells * (1.0 + failures[leaf] / 2.0)).max(1.0);
            match self.attempt(weights, best.grid) {
                Some(attempt) if attempt.score.cost < best.score.cost => best = attempt,
                _ => failures[leaf] += 1.0,
            }
        }
        best
    }

    fn attempt(&mut self, weights: Vec<f64>, grid: Grid) -> Option<Attempt> {
        let Search {
            choices, request, ..
        } = *self;
        self.budget.0 = self.budget.0.saturating_sub(choices.len());
        let tree = super::weighted_tree(choices, &weights);
        let treemap =
            layout::on_grid(&tree, request.layout, [request.width, request.height], grid).ok()?;
        let places = if request.layout == Algorithm::Convex {
            frames::place_slanted(choices, &treemap, |choice| {
                width(&choice.name) + SIZE_WIDTH + 3
            })
        } else {
            frames::place(choices, &treemap, self.canvas)
        };
        let score = self.judge.score(&treemap, &places);
        Some(Attempt {
            weights,
            grid,
            treemap,
            places,
            score,
        })
    }
}
