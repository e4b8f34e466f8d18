//! Questions about a whole subtree.

pub mod classes;
mod find;
mod language;

pub use find::Matches;
pub use language::{Query, TERMS, as_filter};

use crate::{
    threads::Stop,
    tree::{DirId, Entry, Measure, Node, Tree},
};

/// Keeps the largest of the entries that it is offered. Ties go by path.
struct Largest<'a> {
    tree: &'a Tree,
    limit: usize,
    kept: Vec<(u64, Node)>,
    /// The largest entry that has been dropped. Only one that sorts before it is worth keeping.
    cutoff: Option<(u64, Node)>,
}

impl<'a> Largest<'a> {
    fn new(tree: &'a Tree, limit: usize) -> Largest<'a> {
        Largest {
            tree,
            limit,
            kept: Vec::new(),
            cutoff: None,
        }
    }

    fn may_take(&self, size: u64) -> bool {
        self.cutoff.is_none_or(|(cutoff, _)| size >= cutoff)
    }

    fn offer(&mut self, size: u64, node: Node) {
        let offered = (size, node);
        let beats_cutoff = self
            .cutoff
            .is_none_or(|cutoff| order(self.tree, &offered, &cutoff).is_lt());
        if beats_cutoff {
            self.kept.push(offered);
        }
        // Thinning out only at twice the limit makes each offer cheap on average.
        if self.kept.len() / 2 > self.limit {
            self.kept
                .select_nth_unstable_by(self.limit, |a, b| order(self.tree, a, b));
            self.cutoff = Some(self.kept[self.limit]);
            self.kept.truncate(self.limit);
        }
    }

    fn finish(mut self) -> Vec<Node> {
        self.kept.sort_unstable_by(|a, b| order(self.tree, a, b));
        self.kept
            .into_iter()
            .take(self.limit)
            .map(|(_, node)| node)
            .collect()
    }
}

/// The larger first, and then by path.
fn order(tree: &Tree, a: &(u64, Node), b: &(u64, Node)) -> std::cmp::Ordering {
    b.0.cmp(&a.0).then_with(|| tree.path_order(a.1, b.1))
}

/// The largest entries below a directory that are no directories themselves.
pub fn largest_files(
    tree: &Tree,
    dir: DirId,
    measure: Measure,
    limit: usize,
    stop: &Stop,
) -> Vec<Node> {
    let mut largest = Largest::new(tree, limit);
    tree.walk_until(dir, stop, |entry: &Entry| {
        // A hard link whose size another link carries, for one, counts as no item.
        let is_counted_file = entry.dir.is_none() && entry.items() > 0;
        if is_counted_file {
            largest.offer(entry.size(measure), entry.node);
        }
        // No file is larger than its directory, so a directory that is too small is not entered.
        largest.may_take(entry.size(measure))
    });
    largest.finish()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::{
        seeded::seeded,
        tree::fixture::{random_text, tree},
    };

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn the_largest_files_are_those_of_a_full_sort(text in random_text(), limit in 1..20usize) {
            let tree = tree(&text);
            let mut files = Vec::new();
            tree.walk(DirId::TOP, |entry| {
                if entry.dir.is_none() {
                    files.push((
                        !entry.size(Measure::Disk),
                        tree.path(entry.node),
                        entry.node,
                    ));
                }
                true
            });
            files.sort();
            let expected: Vec<_> = files
                .into_iter()
                .take(limit)
                .map(|(_, _, node)| node)
                .collect();
            prop_assert_eq!(
                largest_files(&tree, DirId::TOP, Measure::Disk, limit, &Stop::default()),
                expected
            );
        }
    }
}
