//! Fits the chosen tiles to the grid, so that what is painted tells the truth.
//!
//! [`search`] tries layouts of one choice of tiles, [`frames`] finds what would be painted of each,
//! and [`score`] judges that. Where no layout is good enough, fewer tiles are chosen.
//! [`steady`] fits the tiles of an earlier map instead.

mod edges;
mod frames;
pub mod picture;
mod score;
mod search;
mod steady;

use score::{Attempt, Judge};
use search::{Budget, GOOD_ENOUGH, best_layout};
pub use steady::Steady;

use super::{
    Request, Tile,
    choose::{Choice, Chooser, Thresholds},
};
use crate::{
    layout::{self, Algorithm},
    tree::{Rankings, Tree},
};

/// Stricter choices are tried in these steps, and count as so much worse for each.
const STRICTER: f64 = 1.13;
const STRICTNESS_COST: f64 = 0.015;
const STRICTNESS_STEPS: i32 = 3;

/// A leaf lists no more entries than would fit with the shortest of names, and than anyone reads.
const NARROWEST_MEMBER: usize = 10;
const MOST_MEMBERS: usize = 60;

/// Lays out ever stricter choices of tiles, and returns the tiles of the one that costs least.
pub fn on_grid(tree: &Tree, request: &Request, rankings: &mut Rankings) -> Vec<Tile> {
    let is_slanted = request.layout == Algorithm::Convex;
    let mut chooser = Chooser::new(tree, request, Thresholds::on_grid(request), rankings);
    let mut best: Option<(f64, Vec<Choice>, Attempt)> = None;
    let mut budget = Budget::FOR_ONE_MAP;
    // This ends, since a choice that is strict enough is a single tile, which fits any canvas.
    for step in 0.. {
        let handicap = STRICTNESS_COST * f64::from(step);
        let takes_any_cost = is_slanted || step >= STRICTNESS_STEPS || budget.is_spent();
        if let Some((least, ..)) = &best
            && (takes_any_cost || *least <= GOOD_ENOUGH + handicap)
        {
            break;
        }
        let choices = chooser.choose(STRICTER.powi(step));
        let Some(attempt) = best_layout(&Judge::new(&choices, request), &mut budget) else {
            continue;
        };
        let cost = attempt.cost + handicap;
        if !attempt.unusable.is_empty() {
            for &tile in &attempt.unusable {
                close_around(&mut chooser, &choices, tile);
            }
        } else if best.as_ref().is_none_or(|(least, ..)| cost < *least) {
            best = Some((cost, choices, attempt));
        }
    }
    let Some((_, choices, attempt)) = best else {
        return Vec::new();
    };
    finish(&mut chooser, choices, attempt)
}

/// Closes a frame whose heading has no room, or the frame around a leaf that has no face.
fn close_around(chooser: &mut Chooser, choices: &[Choice], tile: usize) {
    let tile = &choices[tile].tile;
    if !tile.is_leaf() {
        chooser.keep_closed(tile.subject.first());
    } else if let Some(parent) = tile.parent {
        chooser.keep_closed(choices[parent].tile.subject.first());
    }
}

/// Turns the choices into tiles, with their places in the attempt and the entries that they list.
fn finish(chooser: &mut Chooser, choices: Vec<Choice>, attempt: Attempt) -> Vec<Tile> {
    let mut tiles = Vec::with_capacity(choices.len());
    let placed = attempt.outlines.into_iter().zip(attempt.places);
    for (choice, (outline, place)) in choices.into_iter().zip(placed) {
        // The first row is the label's.
        let spare_rows = place.cells.runs().skip(1);
        let room: usize = spare_rows.map(|run| run.room() / NARROWEST_MEMBER).sum();
        let members = chooser.members(&choice, room.min(MOST_MEMBERS));
        tiles.push(Tile {
            outline: outline.into_vec(),
            likeness: chooser.likeness(&choice),
            cells: place.cells,
            inside: place.inside,
            heading: place.heading,
            members,
            ..choice.tile
        });
    }
    tiles
}

/// The tree for the layout, in which node `n + 1` is choice `n`. Only the weights of leaves count.
fn weighted_tree(choices: &[Choice], weights: &[f64]) -> layout::Tree {
    let mut tree = layout::Tree::new();
    for (choice, weight) in choices.iter().zip(weights) {
        let parent = choice
            .tile
            .parent
            .map_or(layout::Tree::ROOT, |parent| parent + 1);
        // The layout takes whole numbers, so weights are counted in millionths.
        tree.add(parent, ((weight * 1e6) as u64).max(1));
    }
    tree
}
