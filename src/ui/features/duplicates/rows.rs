//! The sets of duplicates as rows of a list.

use crate::{
    duplicates::{LocatedSet, Set},
    suggest::{JudgedSet, Verdict},
    tree::{Node, Tree},
    ui::shared::Marks,
};

/// The sets that waste less are folded into one row.
pub const SMALL_WASTE: u64 = 4096;

#[derive(Default)]
pub struct SetRows {
    /// For each row, its entry and its place in its set.
    pub entries: Vec<Node>,
    pub rows: Vec<SetRow>,
    /// The sets that have rows.
    listed: Vec<JudgedSet>,
    /// The number of all sets, the folded ones too.
    pub sets: u64,
    pub wasted: u64,
    /// What removing the safe copies would free.
    pub safe: u64,
    /// The small sets, which share the last row.
    pub folded_sets: u64,
    pub folded_waste: u64,
}

#[derive(Clone)]
pub struct SetRow {
    pub starts_set: bool,
    pub ends_set: bool,
    /// If not, it is another name of the file in the row above.
    pub starts_copy: bool,
    pub is_reflink: bool,
    pub verdict: Verdict,
    /// The number of copies in the whole set.
    pub copies: u64,
    pub wasted: u64,
}

impl SetRows {
    /// The small sets come last. Apart from that, the sets with a safe copy come first.
    pub fn new(mut sets: Vec<JudgedSet>, folds: bool) -> SetRows {
        let mut all = SetRows::default();
        sets.retain(|judged| judged.located.set.is_stored_twice());
        sets.sort_by_cached_key(|judged| (is_small(&judged.located.set), !judged.has_safe_copy()));
        for judged in sets {
            let wasted = judged.located.set.wasted();
            all.sets += 1;
            all.wasted = all.wasted.saturating_add(wasted);
            if folds && is_small(&judged.located.set) {
                all.folded_sets += 1;
                all.folded_waste = all.folded_waste.saturating_add(wasted);
            } else {
                all.safe = all.safe.saturating_add(judged.safe_waste());
                all.add_rows(&judged, wasted);
                all.entries.extend(judged.located.nodes.iter().flatten());
                all.listed.push(judged);
            }
        }
        all
    }

    /// Adds a row for each name of each copy. A copy has several names if it is hard-linked.
    fn add_rows(&mut self, judged: &JudgedSet, wasted: u64) {
        let LocatedSet { set, nodes } = &judged.located;
        let first = self.rows.len();
        let last = first + nodes.iter().map(Vec::len).sum::<usize>() - 1;
        let copies = nodes.iter().zip(&judged.verdicts);
        for ((names, verdict), is_reflink) in copies.zip(set.shares_with_earlier()) {
            for index in 0..names.len() {
                self.rows.push(SetRow {
                    starts_set: self.rows.len() == first,
                    ends_set: self.rows.len() == last,
                    starts_copy: index == 0,
                    is_reflink,
                    verdict: verdict.clone(),
                    copies: nodes.len() as u64,
                    wasted,
                });
            }
        }
    }

    /// The copies that are safe to mark, such that each set still keeps an unmarked copy.
    pub fn spare_copies(&self, tree: &Tree, marks: &Marks) -> Vec<Node> {
        let is_marked = |node| marks.nodes().covers(tree, node);
        let sets = self.listed.iter();
        sets.flat_map(|set| set.spare_entries(is_marked)).collect()
    }
}

fn is_small(set: &Set) -> bool {
    set.wasted().min(set.spare_length()) < SMALL_WASTE
}
