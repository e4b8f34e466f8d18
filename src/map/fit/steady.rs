//! Keeps a map's tiles where they are while the tree changes, so that the user keeps their
//! bearings.

use super::{
    edges::{close_hole, with_row_changed},
    finish,
    score::{Attempt, Judge},
    search::{Budget, mend_faces},
};
use crate::{
    layout::Algorithm,
    map::{
        Map, Request, Subject, Tile,
        choose::{Choice, Chooser, Content, Earlier, Thresholds, close_subtrees},
        geometry::{Outline, area},
    },
    tree::{Rankings, Tree},
};

/// No edge moves until so much of the map's area is in the wrong tile.
const MISPLACED_UNMENDED: f64 = 0.035;
/// The map is laid out anew if moving edges leaves more than this.
const MOST_MISPLACED: f64 = 0.09;
/// A legend takes so many rows of the canvas at most.
const MOST_ROWS: u16 = 2;

/// A map, apart from the tree that it was made of.
pub struct Steady {
    request: Request,
    dir: Vec<u8>,
    tiles: Vec<Earlier>,
    first_level: Vec<usize>,
    parents: Vec<Option<usize>>,
    outlines: Vec<Outline>,
}

impl Steady {
    pub fn new(tree: &Tree, map: &Map) -> Steady {
        let earlier = |(index, tile): (usize, &Tile)| Earlier {
            content: match &tile.subject {
                Subject::Entry(node) => Content::Named(tree.name(*node).to_vec()),
                Subject::Group(group) => Content::Group { count: group.count },
            },
            form: tile.form,
            nesting: tile.nesting,
            children: map.children(Some(index)).collect(),
            cells: area(&tile.outline),
        };
        Steady {
            request: map.request.clone(),
            dir: tree.dir_path(map.request.scope.dir),
            tiles: map.tiles.iter().enumerate().map(earlier).collect(),
            first_level: map.children(None).collect(),
            parents: map.tiles.iter().map(|tile| tile.parent).collect(),
            outlines: map
                .tiles
                .iter()
                .map(|tile| tile.outline[..].into())
                .collect(),
        }
    }

    /// The entries and sizes of this tree in the places of the earlier map. `None` if that would
    /// not be true enough, or if the request is for another view.
    pub fn carry_over(
        &self,
        tree: &Tree,
        request: &Request,
        rankings: &mut Rankings,
    ) -> Option<Map> {
        if !self.is_like(tree, request) {
            return None;
        }
        let mut chooser = Chooser::new(tree, request, Thresholds::on_grid(request), rankings);
        let choices = chooser.choose_again(&self.tiles, &self.first_level)?;
        let outlines = self.without_holes(&choices)?;
        let is_reshaped = outlines != self.outlines || request.height != self.request.height;
        let choices = self.linked(choices);

        let mut attempt = self.in_height(&choices, request, outlines)?;
        let can_move_edges = request.layout != Algorithm::Convex;
        let needs_mending = is_reshaped || attempt.misplaced > MISPLACED_UNMENDED;
        if can_move_edges && needs_mending {
            let mut budget = Budget::FOR_ONE_MAP;
            attempt = mend_faces(&Judge::new(&choices, request), attempt, &mut budget);
        }
        let is_true = attempt.misplaced <= MOST_MISPLACED && attempt.unusable.is_empty();
        is_true.then(|| Map::with_tiles(finish(&mut chooser, choices, attempt), request.clone()))
    }

    /// Whether the request is for the same view, apart from a small change of height.
    fn is_like(&self, tree: &Tree, request: &Request) -> bool {
        let mut old = self.request.clone();
        // An id holds only in one tree, so the directories are compared by their paths instead.
        old.scope.dir = request.scope.dir;
        // Slanted edges cannot be moved on the grid.
        if old.height.abs_diff(request.height) <= MOST_ROWS && old.layout != Algorithm::Convex {
            old.height = request.height;
        }
        old == *request && self.dir == tree.dir_path(request.scope.dir) && !self.tiles.is_empty()
    }

    /// The outlines of the tiles that are left, grown over those that are gone.
    fn without_holes(&self, choices: &[Option<Choice>]) -> Option<Vec<Outline>> {
        let is_gone = |tile: usize| choices[tile].is_none();
        let mut outlines = self.outlines.clone();
        let gone = (0..choices.len()).filter(|&tile| is_gone(tile));
        // A tile whose parent is gone too lies in the parent's hole, so it leaves none of its own.
        let (inner, holes): (Vec<_>, Vec<_>) =
            gone.partition(|&tile| self.parents[tile].is_some_and(is_gone));
        inner.into_iter().for_each(|tile| outlines[tile].clear());
        for hole in holes {
            if self.request.layout == Algorithm::Convex {
                return None;
            }
            close_hole(&mut outlines, hole, self.parents[hole], self.request.size())?;
        }
        outlines.retain(|outline| !outline.is_empty());
        Some(outlines)
    }

    /// The choices that are left, each with its parent.
    fn linked(&self, choices: Vec<Option<Choice>>) -> Vec<Choice> {
        let mut new_indexes = Vec::with_capacity(choices.len());
        let mut kept = Vec::new();
        for (choice, parent) in choices.into_iter().zip(&self.parents) {
            new_indexes.push(kept.len());
            if let Some(mut choice) = choice {
                choice.tile.parent = parent.map(|parent| new_indexes[parent]);
                kept.push(choice);
            }
        }
        close_subtrees(&mut kept);
        kept
    }

    /// Brings the outlines to the wanted height. Rows are added or taken out one at a time, each
    /// where that costs least.
    fn in_height(
        &self,
        choices: &[Choice],
        wanted: &Request,
        mut outlines: Vec<Outline>,
    ) -> Option<Attempt> {
        let mut request = wanted.clone();
        request.height = self.request.height;
        while request.height != wanted.height {
            let rows = 0..request.height;
            let by = if wanted.height > request.height {
                1
            } else {
                -1
            };
            request.height = request.height.checked_add_signed(by)?;
            let judge = Judge::new(choices, &request);
            let changed = rows.filter_map(|row| with_row_changed(&outlines, row.into(), by.into()));
            let attempts = changed.map(|outlines| judge.judge(outlines));
            outlines = attempts.min_by(|a, b| a.cost.total_cmp(&b.cost))?.outlines;
        }
        Some(Judge::new(choices, wanted).judge(outlines))
    }
}
