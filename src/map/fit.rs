//! Fits the chosen tiles to the grid.
//!
//! Rounding to cells keeps the paper's shapes but not its bounds. So a layout is judged, and where it has slivers, or a
//! tile got no cells, something is given up and the map is laid out again.

use super::{
    CELL_ASPECT, Request, Subject, Tile,
    choose::{Choice, Chooser, FOR_PICTURE, FOR_SLANTED_TEXT, FOR_TEXT},
    geometry::{area, extent},
};
use crate::{
    layout::{self, Algorithm, Crowded, Point},
    tree::Tree,
};

/// Cell shapes to lay out for. Pretending that cells are taller than they are gives wider tiles, which suit labels.
const PRETENDED_ASPECTS: [f64; 4] = [2.5, 2.2, 2.8, 2.0];
/// A tile with a worse aspect ratio than this is a sliver.
const SLIVER: f64 = 4.2;
/// The part of the canvas that may go to the wrong tiles before another layout is tried.
const MISPLACED: f64 = 0.035;
/// How often slivers are mended before the best layout so far is taken.
const ROUNDS: usize = 4;
/// An entry of the first level keeps its tile from this share, even as a sliver.
const SIGNIFICANT: f64 = 0.015;

struct Attempt {
    outlines: Vec<Vec<Point>>,
    slivers: Vec<usize>,
    /// 0 if it is good enough.
    fault: f64,
}

/// In the plane nothing is rounded, so the first layout stands.
pub fn in_plane(tree: &Tree, request: &Request, [width, height]: [f64; 2]) -> Vec<Tile> {
    let choices = Chooser::new(tree, request, &FOR_PICTURE).choose();
    let Ok(treemap) = layout::lay_out(&weights(&choices), request.layout, width, height) else {
        return Vec::new();
    };
    let scaled = |&[x, y]: &Point| {
        [
            x / width * f64::from(request.width),
            y / height * f64::from(request.height),
        ]
    };
    let outline = |node| treemap.region(node).iter().map(scaled).collect();
    choices
        .into_iter()
        .zip(1..)
        .map(|(choice, node)| Tile {
            outline: outline(node),
            ..choice.tile
        })
        .collect()
}

pub fn on_grid(tree: &Tree, request: &Request) -> Vec<Tile> {
    let mut chooser = Chooser::new(
        tree,
        request,
        if request.layout == Algorithm::Convex {
            &FOR_SLANTED_TEXT
        } else {
            &FOR_TEXT
        },
    );
    let mut best: Option<(Vec<Choice>, Attempt)> = None;
    let mut rounds = 0;
    while rounds < ROUNDS && best.as_ref().is_none_or(|(_, best)| best.fault > 0.0) {
        let choices = chooser.choose();
        match best_attempt(&choices, request) {
            // This ends, since each time a tile goes, and a single tile fits any canvas.
            Err(tile) => show_less(&mut chooser, &choices, tile),
            Ok(attempt) => {
                rounds += if attempt.slivers.is_empty() {
                    ROUNDS
                } else {
                    1
                };
                attempt
                    .slivers
                    .iter()
                    .for_each(|&tile| mend(tree, &mut chooser, &choices, tile, request));
                if best
                    .as_ref()
                    .is_none_or(|(_, best)| attempt.fault < best.fault)
                {
                    best = Some((choices, attempt));
                }
            }
        }
    }
    let placed = best
        .into_iter()
        .flat_map(|(choices, attempt)| choices.into_iter().zip(attempt.outlines));
    placed
        .map(|(choice, outline)| Tile {
            outline,
            ..choice.tile
        })
        .collect()
}

/// The first layout that is good enough, or else the best, or else a tile that there was no room for.
fn best_attempt(choices: &[Choice], request: &Request) -> Result<Attempt, usize> {
    // Convex polygons are not rounded, and mending the baseline's slivers would hide what it is there to show.
    let as_it_comes = matches!(request.layout, Algorithm::Convex | Algorithm::Squarified);
    let (weights, mut best) = (weights(choices), Err(0));
    for &aspect in if as_it_comes {
        &[CELL_ASPECT][..]
    } else {
        &PRETENDED_ASPECTS
    } {
        let attempt = layout::on_grid(
            &weights,
            request.layout,
            [request.width, request.height],
            aspect,
        )
        .map(|treemap| {
            judge(
                choices,
                (1..=choices.len())
                    .map(|node| treemap.region(node).to_vec())
                    .collect(),
            )
        })
        .map(|attempt| {
            if as_it_comes {
                Attempt {
                    slivers: Vec::new(),
                    ..attempt
                }
            } else {
                attempt
            }
        })
        .map_err(|Crowded(node)| node - 1);
        let fault = |attempt: &Result<Attempt, _>| {
            attempt
                .as_ref()
                .map_or(f64::INFINITY, |attempt| attempt.fault)
        };
        if best.is_err() || fault(&attempt) < fault(&best) {
            best = attempt;
        }
        if fault(&best) == 0.0 {
            break;
        }
    }
    best
}

/// Node `n + 1` is tile `n`.
fn weights(choices: &[Choice]) -> layout::Tree {
    let mut weights = layout::Tree::new();
    for Choice { tile, cells, .. } in choices {
        weights.add(
            tile.parent.map_or(layout::Tree::ROOT, |parent| parent + 1),
            (cells * 1e6).ceil() as u64,
        );
    }
    weights
}

fn judge(choices: &[Choice], outlines: Vec<Vec<Point>>) -> Attempt {
    let (mut slivers, mut worst, mut misplaced, mut canvas) = (Vec::new(), SLIVER, 0.0, 0.0);
    for (index, (choice, outline)) in choices.iter().zip(&outlines).enumerate() {
        let (cells, aspect) = (area(outline), aspect(outline));
        if aspect > SLIVER {
            slivers.push(index);
            worst = worst.max(aspect);
        }
        if choice.tile.end == index + 1 {
            misplaced += (cells - choice.cells).abs() / 2.0;
            canvas += cells;
        }
    }
    let fault = (worst / SLIVER - 1.0) + 0.2 * (misplaced / canvas / MISPLACED - 1.0).max(0.0);
    Attempt {
        outlines,
        slivers,
        fault,
    }
}

/// The enclosing square over the area, as seen.
fn aspect(outline: &[Point]) -> f64 {
    let [width, height] = extent(outline).map(|range| range.end - range.start);
    width.max(height * CELL_ASPECT).powi(2) / (area(outline) * CELL_ASPECT)
}

fn mend(tree: &Tree, chooser: &mut Chooser, choices: &[Choice], sliver: usize, request: &Request) {
    let Choice {
        tile,
        cells,
        is_rest,
    } = &choices[sliver];
    let canvas = f64::from(request.width) * f64::from(request.height);
    let opened = match tile.subject {
        Subject::Entry(node) if tile.end > sliver + 1 => tree.entry(node).dir,
        _ => None,
    };
    if opened.is_some() {
        // Its shape follows from the tiles inside, so take away the last of those.
        show_less(chooser, choices, sliver + 1);
    } else if *is_rest && *cells < SIGNIFICANT * canvas {
        if let Some(concession) = chooser.concession(tile.subject.first().parent) {
            concession.least_rest = cells * 1.4;
        }
    } else if tile.parent.is_some()
        || smallest_own_tile(choices, tile).is_some_and(|cells| cells < SIGNIFICANT * canvas)
    {
        show_less(chooser, choices, sliver);
    }
}

/// Moves the smallest sibling of a tile into their group. A directory that is left with no tile closes.
fn show_less(chooser: &mut Chooser, choices: &[Choice], tile: usize) {
    let tile = &choices[tile].tile;
    let shown = siblings(choices, tile).count();
    if let Some(concession) = chooser.concession(tile.subject.first().parent) {
        let own = siblings(choices, tile)
            .filter(|choice| !choice.is_rest)
            .count();
        concession.most_tiles = if own > 0 { own } else { shown } - 1;
    }
}

fn smallest_own_tile(choices: &[Choice], tile: &Tile) -> Option<f64> {
    siblings(choices, tile)
        .filter(|choice| !choice.is_rest)
        .last()
        .map(|choice| choice.cells)
}

fn siblings<'a>(choices: &'a [Choice], tile: &Tile) -> impl Iterator<Item = &'a Choice> {
    choices
        .iter()
        .filter(|choice| choice.tile.parent == tile.parent)
}
