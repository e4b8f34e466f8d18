//! Looks for the best layout of some chosen tiles.
//!
//! Headings and rails take their cells from the leaves beside them. So each leaf's weight is raised
//! by what it lost, and the map is laid out again, for several shapes of cell. Rounding still
//! leaves some faces too small or too large, and those are then mended by moving one edge at a
//! time.

use super::{
    edges::{Edge, length, outwards},
    score::{Attempt, Flaw, Judge},
};
use crate::{
    layout::{self, Algorithm, Grid},
    map::{CELL_ASPECT, geometry::area},
};

/// A layout that costs no more than this is taken at once.
pub const GOOD_ENOUGH: f64 = 0.03;
/// Pretending that cells are taller than they are gives wider tiles, which suit labels.
const CELL_ASPECTS: [f64; 4] = [3.4, 4.4, 2.6, 5.5];
/// How often the weights are corrected for each shape of cell.
const ROUNDS: usize = 2;
/// The most faces that are tried to be mended.
const MENDINGS: usize = 14;

/// How many more tiles may be judged, over all attempts. It bounds the time that a large canvas
/// takes.
pub struct Budget(usize);

impl Budget {
    /// A tile takes up to a microsecond, and a frame has 16 ms for everything.
    pub const FOR_ONE_MAP: Budget = Budget(12_000);

    pub fn is_spent(&self) -> bool {
        self.0 == 0
    }

    fn spend_on(&mut self, attempt: &Attempt) {
        self.0 = self.0.saturating_sub(attempt.outlines.len());
    }
}

/// The first layout that is good enough, or else the best. `None` if the grid has too few cells.
pub fn best_layout(judge: &Judge, budget: &mut Budget) -> Option<Attempt> {
    let weights = judge.targets(judge.request.area());
    if judge.request.layout == Algorithm::Convex {
        // Nothing is rounded, and nothing takes area.
        return lay_out(judge, &weights, CELL_ASPECT);
    }
    let best = correct_for_frames(judge, weights, budget)?;
    Some(mend_faces(judge, best, budget))
}

/// Lays the map out several times, and returns the best attempt. Each time a leaf's weight is its
/// target plus the cells that headings and rails took from it the time before.
fn correct_for_frames(
    judge: &Judge,
    mut weights: Vec<f64>,
    budget: &mut Budget,
) -> Option<Attempt> {
    let mut best: Option<Attempt> = None;
    let aspect_of_each_round = CELL_ASPECTS.map(|aspect| [aspect; ROUNDS]).concat();
    for cell_aspect in aspect_of_each_round {
        let Some(attempt) = lay_out(judge, &weights, cell_aspect) else {
            continue;
        };
        budget.spend_on(&attempt);
        let targets = judge.targets(attempt.faces);
        for leaf in judge.leaves() {
            let face = attempt.places[leaf].inside.count() as f64;
            weights[leaf] = targets[leaf] + area(&attempt.outlines[leaf]) - face;
        }
        if best.as_ref().is_none_or(|best| attempt.cost < best.cost) {
            best = Some(attempt);
        }
        if budget.is_spent() || best.as_ref().is_some_and(|best| best.cost <= GOOD_ENOUGH) {
            break;
        }
    }
    best
}

fn lay_out(judge: &Judge, weights: &[f64], cell_aspect: f64) -> Option<Attempt> {
    let request = judge.request;
    let tree = super::weighted_tree(judge.choices, weights);
    let canvas = [request.width, request.height];
    let treemap = layout::on_grid(&tree, request.layout, canvas, Grid { cell_aspect }).ok()?;
    // Node 0 is the root, which is no tile.
    let outlines = (1..=weights.len()).map(|node| treemap.region(node).into());
    Some(judge.judge(outlines.collect()))
}

/// Moves an edge where a face is worst, and keeps each change that helps.
pub fn mend_faces(judge: &Judge, mut best: Attempt, budget: &mut Budget) -> Attempt {
    let mut has_resisted = vec![false; judge.choices.len()];
    for _ in 0..MENDINGS {
        let flaws = best.flaws.iter().filter(|flaw| !has_resisted[flaw.leaf]);
        let Some(&worst) = flaws.max_by(|a, b| a.cost.total_cmp(&b.cost)) else {
            break;
        };
        if best.cost <= GOOD_ENOUGH || budget.is_spent() {
            break;
        }
        match mend(judge, &best, worst, budget) {
            Some(better) => best = better,
            None => has_resisted[worst.leaf] = true,
        }
    }
    best
}

/// The best attempt with one side of the leaf moved, if that is any better.
fn mend(judge: &Judge, attempt: &Attempt, flaw: Flaw, budget: &mut Budget) -> Option<Attempt> {
    let outline = &attempt.outlines[flaw.leaf];
    let canvas = judge.request.size();
    let mut best: Option<Attempt> = None;
    for corner in 0..outline.len() {
        let edge = Edge::along(&attempt.outlines, flaw.leaf, corner);
        let sign = outwards(outline, corner) * flaw.cells.signum();
        let distance = (flaw.cells.abs() / length(outline, corner))
            .round()
            .max(1.0);
        // The neighbours along the edge change too, so half the distance may be better.
        let mut steps = vec![distance, (distance / 2.0).ceil()];
        steps.dedup();
        for step in steps.into_iter().filter(|_| edge.is_inner(canvas)) {
            let Some(outlines) = edge.moved_to(&attempt.outlines, edge.at + sign * step) else {
                continue;
            };
            let moved = judge.judge(outlines);
            budget.spend_on(&moved);
            if moved.cost < best.as_ref().unwrap_or(attempt).cost {
                best = Some(moved);
            }
        }
    }
    best
}
