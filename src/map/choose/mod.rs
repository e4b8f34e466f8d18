//! Chooses what to show from the area that each entry would get. Only what is shown is visited.

mod again;
mod groups;

use std::{collections::HashSet, ops::Range};

pub use again::{Content, Earlier};
use groups::{equal_parts, likeness, subject};

use super::{Depth, Form, Group, Request, SMALLEST_FINE_TILE, Subject, Tile, nesting};
use crate::{
    layout::Algorithm,
    text::{escape, width},
    tree::{DirId, Kind, Node, Ranking, Rankings, Scope, Tree},
};

/// The areas, in cells, from which things are shown.
pub struct Thresholds {
    /// What a tile needs for each character of its name and margins, within these limits.
    per_character: f64,
    tile: Range<f64>,
    /// What is left over is drawn no smaller than this, so that it can be labelled.
    least_rest: f64,
    /// From this area a directory shows its inside.
    open: f64,
    /// It does so only if the tiles of its entries would cover this share of it.
    least_covered: f64,
    /// How much wider than tall a frame can be expected to be, in cells. It tells which headings
    /// will fit.
    frame_aspect: f64,
}

const FOR_TEXT: Thresholds = Thresholds {
    per_character: 1.85,
    tile: 22.0..54.0,
    least_rest: 16.0,
    open: 105.0,
    least_covered: 0.5,
    frame_aspect: 4.5,
};
/// A closed directory needs a row for its whole label, and some more for its entries.
const FOR_PIXELS: Thresholds = Thresholds {
    per_character: 2.5,
    tile: 32.0..54.0,
    least_rest: 14.0,
    open: 140.0,
    least_covered: 0.5,
    frame_aspect: 4.5,
};
/// A label needs more of a triangle than of a rectangle.
const FOR_SLANTED_TEXT: Thresholds = Thresholds {
    per_character: 5.0,
    tile: 60.0..110.0,
    least_rest: 26.0,
    open: 300.0,
    least_covered: 0.5,
    frame_aspect: 1.5,
};
/// A picture chooses as fine tiles do, where a cell is four pixels. Nothing is drawn larger than it
/// is.
pub const FOR_PICTURE: Thresholds = Thresholds {
    per_character: 0.0,
    tile: SMALLEST_FINE_TILE / 4.0..SMALLEST_FINE_TILE / 4.0,
    least_rest: 0.0,
    open: SMALLEST_FINE_TILE / 4.0,
    least_covered: f64::MIN_POSITIVE,
    frame_aspect: 0.5,
};

impl Thresholds {
    pub fn on_grid(request: &Request) -> &'static Thresholds {
        if request.layout == Algorithm::Convex {
            &FOR_SLANTED_TEXT
        } else if request.in_pixels {
            &FOR_PIXELS
        } else {
            &FOR_TEXT
        }
    }
}

/// On the first level this share earns a tile, provided that it comes to a few cells.
const SIGNIFICANT_SHARE: f64 = 0.02;
const SIGNIFICANT_CELLS: f64 = 8.0;
/// Less than this share of a frame may go undrawn, if it would earn no tile.
const NEGLIGIBLE_SHARE: f64 = 0.05;
/// On a large canvas the smallest tiles are larger. Rounding would leave some among so many clearly
/// wrong.
const MOST_TILES: f64 = 210.0;
/// A directory with this share of the map opens, whatever is in it.
const LARGE_SHARE: f64 = 0.2;
/// A group is cut into parts with about this share of the map, and at least so many cells.
const GROUP_SHARE: f64 = 1.0 / 6.0;
const GROUP_CELLS: f64 = 130.0;
/// A heading has its rail, a space and a short size besides its names.
const HEADING_MARGIN: usize = 6;
/// A name that is longer than this may be cut in a heading, rather than keep its directory closed.
pub const LONGEST_HEADING: usize = 28;

/// A tile that has no place yet.
#[derive(Clone)]
pub struct Choice {
    pub tile: Tile,
    /// Its name, or all that its heading names. The layout must not depend on the terminal, so this
    /// is in Unicode.
    pub name: String,
    /// The area that its size is worth.
    pub cells: f64,
    /// The area that it gets even if it is due less.
    pub least_cells: f64,
    /// Its level in the tree, from 1.
    level: usize,
    /// In a folded chain of directories, its area as a share of the outermost one's. Otherwise 1.
    kept: f64,
}

impl Choice {
    /// Whether it is a directory or a group.
    pub fn has_entries(&self) -> bool {
        self.tile.is_group() || self.name.ends_with('/')
    }
}

pub struct Chooser<'a> {
    tree: &'a Tree,
    request: &'a Request,
    thresholds: &'a Thresholds,
    /// Multiplies the thresholds.
    strictness: f64,
    rankings: &'a mut Rankings,
    /// Directories that turned out not to fit as frames.
    closed: HashSet<Node>,
}

impl<'a> Chooser<'a> {
    pub fn new(
        tree: &'a Tree,
        request: &'a Request,
        thresholds: &'a Thresholds,
        rankings: &'a mut Rankings,
    ) -> Chooser<'a> {
        Chooser {
            tree,
            request,
            thresholds,
            strictness: 1.0,
            rankings,
            closed: HashSet::new(),
        }
    }

    pub fn keep_closed(&mut self, dir: Node) {
        self.closed.insert(dir);
    }

    /// The tiles in preorder. A strictness above 1 chooses fewer, and in the end a single one.
    pub fn choose(&mut self, strictness: f64) -> Vec<Choice> {
        self.strictness = strictness;
        let mut stack = self.first_level();
        stack.reverse();
        let mut choices: Vec<Choice> = Vec::new();
        while let Some(mut choice) = stack.pop() {
            let index = choices.len();
            let mut inside = Vec::new();
            if choice.tile.nesting < self.request.most_frames(self.is_large(&choice)) {
                inside = self.inside(&choice);
            }
            if !inside.is_empty() {
                let is_folded = self.fold(&choice, &mut inside);
                choice.tile.form = if is_folded { Form::Folded } else { Form::Frame };
            }
            for mut child in inside.into_iter().rev() {
                child.tile.parent = Some(index);
                child.tile.nesting =
                    choice.tile.nesting + usize::from(choice.tile.form == Form::Frame);
                stack.push(child);
            }
            choices.push(choice);
        }
        close_subtrees(&mut choices);
        choices
    }

    /// The largest entries in a leaf, unless they lie deeper than the user wants to see, or have
    /// fine tiles.
    pub fn members(&mut self, choice: &Choice, count: usize) -> Vec<Node> {
        let tree = self.tree;
        if !choice.tile.is_leaf() || count == 0 || self.request.in_pixels {
            return Vec::new();
        }
        match &choice.tile.subject {
            Subject::Entry(node) => {
                let is_on_last_level = self.request.depth == Depth::Levels(choice.level);
                let dir = tree.entry(*node).dir.filter(|_| !is_on_last_level);
                dir.map_or_else(Vec::new, |dir| self.ranking(dir).get(tree, 0..count))
            }
            Subject::Group(group) => {
                let ranks = self.ranks_of(group);
                let end = ranks.end.min(ranks.start + count);
                self.ranking(group.scope.dir).get(tree, ranks.start..end)
            }
        }
    }

    /// What a group is, if more can be said of it than its number.
    pub fn likeness(&mut self, choice: &Choice) -> Option<String> {
        let Subject::Group(group) = &choice.tile.subject else {
            return None;
        };
        let tree = self.tree;
        let ranks = self.ranks_of(group);
        let ranking = self.ranking(group.scope.dir);
        // A group from rank 0 has no named tiles before it, so it counts as one of several too.
        let is_one_of_several = ranks.start == 0 || ranks.end < ranking.len();
        likeness(tree, ranking, ranks, is_one_of_several)
    }

    /// A group's ranks, counted from the start of the map's scope for the group's directory.
    fn ranks_of(&self, group: &Group) -> Range<usize> {
        let start = group.scope.ranks.start - self.scope_of(group.scope.dir).ranks.start;
        start..start + group.count
    }

    /// Every entry of the first level is drawn, if only in a group.
    fn first_level(&mut self) -> Vec<Choice> {
        let dir = self.request.scope.dir;
        let cells = self.request.area();
        if self.total(dir) == 0.0 || cells == 0.0 {
            return Vec::new();
        }
        let mut choices = self.own_tiles(dir, cells, 1);
        choices.extend(self.groups(dir, choices.len(), cells, 1));
        choices
    }

    /// The tiles in a directory, or nothing if it had better stay closed.
    fn inside(&mut self, choice: &Choice) -> Vec<Choice> {
        let Some(dir) = self.dir_to_open(choice) else {
            return Vec::new();
        };
        let level = choice.level + 1;
        let mut inside = self.own_tiles(dir, choice.cells, level);
        let covered = inside.iter().map(|own| own.cells).sum::<f64>() / choice.cells;
        let is_too_bare = covered < self.thresholds.least_covered && !self.is_large(choice);
        if is_too_bare || self.total(dir) == 0.0 {
            return Vec::new();
        }
        let rest_cells = (1.0 - covered) * choice.cells;
        let is_rest_negligible = covered > 1.0 - NEGLIGIBLE_SHARE
            && rest_cells < self.thresholds.tile.start * self.strictness;
        if !is_rest_negligible {
            inside.extend(self.groups(dir, inside.len(), choice.cells, level));
        }
        inside
    }

    fn is_large(&self, choice: &Choice) -> bool {
        choice.cells >= LARGE_SHARE * self.request.area()
    }

    /// The entries of a directory from this rank on: one tile, or a few if that would be large.
    fn groups(&mut self, dir: DirId, first: usize, cells: f64, level: usize) -> Vec<Choice> {
        let tree = self.tree;
        let total = self.total(dir);
        let cells_per_part = (GROUP_SHARE * self.request.area()).max(GROUP_CELLS) * self.strictness;
        let ranking = self.ranking(dir);
        let ranks = first..ranking.len();
        let due = cells * ranking.exact_size_of(tree, ranks.clone()) as f64 / total;
        let part_count = (due / cells_per_part).round() as usize;
        let parts = equal_parts(tree, ranking, ranks, part_count);
        let group = |ranks| self.rest(dir, ranks, cells, level);
        parts.into_iter().map(group).collect()
    }

    /// The choice's directory, if it has room for a frame and is allowed to open.
    fn dir_to_open(&self, choice: &Choice) -> Option<DirId> {
        let Subject::Entry(node) = choice.tile.subject else {
            return None;
        };
        let name_width = width(&choice.name).min(LONGEST_HEADING);
        let may_open = choice.cells >= self.thresholds.open * self.strictness
            && choice.level < self.request.most_levels()
            && (self.holds_heading(choice.cells, name_width) || self.is_large(choice))
            && !self.closed.contains(&node);
        self.tree.entry(node).dir.filter(|_| may_open)
    }

    /// Puts an open directory's name before the name of its only tile, if that tile nearly fills
    /// it and opens too, and one heading can hold both names. Returns whether it did.
    fn fold(&mut self, above: &Choice, inside: &mut [Choice]) -> bool {
        let [only] = inside else {
            return false;
        };
        let folded = Choice {
            name: format!("{}{}", above.name, only.name),
            kept: above.kept * only.cells / above.cells,
            ..only.clone()
        };
        let folds = folded.kept > 1.0 - NEGLIGIBLE_SHARE
            && self.holds_heading(folded.cells, width(&folded.name))
            && !self.inside(&folded).is_empty();
        if folds {
            *only = folded;
        }
        folds
    }

    /// Whether a frame of this area is likely to be wide enough for a heading with these names.
    fn holds_heading(&self, cells: f64, names_width: usize) -> bool {
        let likely_width = (cells * self.thresholds.frame_aspect)
            .sqrt()
            .min(self.request.width.into());
        (names_width + HEADING_MARGIN) as f64 <= likely_width
    }

    /// The largest entries of a directory, for as long as each earns a tile.
    fn own_tiles(&mut self, dir: DirId, cells: f64, level: usize) -> Vec<Choice> {
        let tree = self.tree;
        // No more entries than this can earn a tile, by their area or by a significant share.
        let most = (cells / self.thresholds.tile.start).max(1.0 / SIGNIFICANT_SHARE) as usize;
        let total = self.total(dir);
        let largest = self.ranking(dir).get(tree, 0..most);
        let earns_tile = |choice: &Choice| {
            // The 1e-9 lets an entry with exactly the significant share pass despite rounding.
            let is_significant = level == 1
                && choice.cells >= SIGNIFICANT_SHARE * cells * (1.0 - 1e-9)
                && choice.cells >= SIGNIFICANT_CELLS * self.strictness;
            is_significant || choice.cells >= self.cells_for(&choice.name) * self.strictness
        };
        let candidates = largest.into_iter().map(|node| {
            let size = tree.entry(node).size(self.request.measure);
            self.choice(
                Subject::Entry(node),
                size,
                cells * size as f64 / total,
                level,
            )
        });
        candidates.take_while(earns_tile).collect()
    }

    /// One tile for the entries with these ranks, in a directory that has so many cells.
    fn rest(&mut self, dir: DirId, ranks: Range<usize>, cells: f64, level: usize) -> Choice {
        let tree = self.tree;
        let scope = self.scope_of(dir);
        let total = self.total(dir);
        let ranking = self.ranking(dir);
        let size = ranking.size_of(tree, ranks.clone());
        let due = cells * size as f64 / total;
        let subject = subject(tree, &scope, ranking, ranks);
        // The tile is enlarged for its label, but to no more than a quarter of the directory.
        let least_cells = self.thresholds.least_rest.min(cells / 4.0);
        Choice {
            least_cells,
            ..self.choice(subject, size, due, level)
        }
    }

    fn choice(&self, subject: Subject, size: u64, cells: f64, level: usize) -> Choice {
        let name = match &subject {
            Subject::Group(group) => group.short_name(),
            Subject::Entry(node) => {
                let entry = self.tree.entry(*node);
                escape(entry.name) + if entry.kind == Kind::Dir { "/" } else { "" }
            }
        };
        Choice {
            tile: Tile::new(subject, size),
            name,
            cells,
            least_cells: 0.0,
            level,
            kept: 1.0,
        }
    }

    /// The area from which a name is likely to fit.
    fn cells_for(&self, name: &str) -> f64 {
        let Thresholds {
            per_character,
            tile,
            ..
        } = self.thresholds;
        let least = tile
            .start
            .max(self.request.area() / MOST_TILES)
            .min(tile.end);
        let width_with_margins = width(name) + 2;
        (per_character * width_with_margins as f64).clamp(least, tile.end)
    }

    fn scope_of(&self, dir: DirId) -> Scope {
        if dir == self.request.scope.dir {
            self.request.scope.clone()
        } else {
            Scope::whole(dir)
        }
    }

    fn ranking(&mut self, dir: DirId) -> &mut Ranking {
        let scope = self.scope_of(dir);
        self.rankings
            .by_size(self.tree, &scope, self.request.measure)
    }

    /// The size of a directory's entries, without its own.
    fn total(&mut self, dir: DirId) -> f64 {
        let tree = self.tree;
        self.ranking(dir).exact_size_of(tree, 0..usize::MAX) as f64
    }
}

/// Sets the `end` of each tile. The choices must be in preorder.
pub fn close_subtrees(choices: &mut [Choice]) {
    let ends = nesting::ends_of(choices.len(), |tile| choices[tile].tile.parent);
    for (choice, end) in choices.iter_mut().zip(ends) {
        choice.tile.end = end;
    }
}
