//! Chooses the tiles of an earlier map once more, in a tree that has changed.

use super::{Choice, Chooser, NEGLIGIBLE_SHARE};
use crate::{
    map::{Form, Subject},
    tree::DirId,
};

/// A tile whose area changes by more than this factor calls for a new choice, unless it is small
/// either way.
const MOST_GROWTH: f64 = 2.0;

/// A tile of the earlier map, apart from its tree.
pub struct Earlier {
    pub content: Content,
    pub form: Form,
    pub nesting: usize,
    /// The tiles directly inside it.
    pub children: Vec<usize>,
    /// The area of its region.
    pub cells: f64,
}

pub enum Content {
    Named(Vec<u8>),
    Group { count: usize },
}

impl Chooser<'_> {
    /// For each earlier tile a new choice without a parent, or `None` if its entries are gone.
    /// The whole result is `None` if the earlier tiles no longer suit the tree.
    pub fn choose_again(
        &mut self,
        earlier: &[Earlier],
        first_level: &[usize],
    ) -> Option<Vec<Option<Choice>>> {
        self.strictness = 1.0;
        let mut all = vec![None; earlier.len()];
        let (top, level) = (self.request.scope.dir, 1);
        let mut open = vec![(top, self.request.area(), level, first_level)];
        while let Some((dir, cells, level, tiles)) = open.pop() {
            for (index, mut choice) in self.refill(dir, cells, level, earlier, tiles)? {
                let old = &earlier[index];
                let most = MOST_GROWTH * old.cells.max(self.thresholds.tile.end);
                let least = old.cells / MOST_GROWTH - self.thresholds.tile.end;
                if !(least..=most).contains(&choice.cells) {
                    return None;
                }
                choice.tile.form = old.form;
                choice.tile.nesting = old.nesting;
                if old.form != Form::Leaf {
                    let inner = self.tree.entry(choice.tile.subject.first()).dir?;
                    open.push((inner, choice.cells, level + 1, &old.children));
                }
                all[index] = Some(choice);
            }
        }
        Some(all)
    }

    /// Pairs the earlier `tiles` of a directory that now has so many cells with their new choices.
    /// `None` if the named tiles are no longer its largest entries, or if too much has no tile.
    fn refill(
        &mut self,
        dir: DirId,
        cells: f64,
        level: usize,
        earlier: &[Earlier],
        tiles: &[usize],
    ) -> Option<Vec<(usize, Choice)>> {
        let tree = self.tree;
        let total = Some(self.total(dir)).filter(|&total| total > 0.0)?;
        let tile_named = |name: &[u8]| {
            let has_name = |&tile: &usize| match &earlier[tile].content {
                Content::Named(own) => own == name,
                Content::Group { .. } => false,
            };
            tiles.iter().copied().find(has_name)
        };
        let mut filled = Vec::new();
        let mut has_met_untiled = false;
        for node in self.ranking(dir).get(tree, 0..tiles.len() + 1) {
            let size = tree.entry(node).size(self.request.measure);
            let due = cells * size as f64 / total;
            let choice = self.choice(Subject::Entry(node), size, due, level);
            // An entry without a tile must be small, and must rank below all that have one.
            match tile_named(tree.name(node)) {
                Some(tile) if !has_met_untiled => filled.push((tile, choice)),
                None if due < MOST_GROWTH * self.cells_for(&choice.name) => has_met_untiled = true,
                _ => return None,
            }
        }

        // The entries after the named ones go to the earlier groups.
        let entry_count = self.ranking(dir).len();
        let mut start = filled.len();
        let groups = tiles
            .iter()
            .filter_map(|&tile| match earlier[tile].content {
                Content::Group { count } => Some((tile, count)),
                Content::Named(_) => None,
            });
        let mut groups = groups.peekable();
        while let Some((tile, members)) = groups.next().filter(|_| start < entry_count) {
            // Each group keeps its number of entries, but the last takes all that are left.
            let end = match groups.peek() {
                Some(_) => entry_count.min(start + members),
                None => entry_count,
            };
            filled.push((tile, self.rest(dir, start..end, cells, level)));
            start = end;
        }
        let undrawn = self.ranking(dir).exact_size_of(tree, start..entry_count) as f64 / total;
        // Every entry of the first level must be drawn.
        let is_negligible = level > 1 && undrawn < NEGLIGIBLE_SHARE;
        (start == entry_count || is_negligible).then_some(filled)
    }
}
