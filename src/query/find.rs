//! Finding the entries that match a query.

use hashbrown::HashSet;

use super::{Largest, Query};
use crate::{
    threads::Stop,
    tree::{DirId, Entry, Filter, Measure, Node, Tree},
};

pub struct Matches {
    query: Query,
    pub count: u64,
    /// A match inside another counts once.
    pub total: u64,
    /// The directories that have a match somewhere below.
    holders: HashSet<DirId>,
}

impl Matches {
    /// Searches the whole tree, and also returns the largest matches.
    pub fn new(
        tree: &Tree,
        query: Query,
        measure: Measure,
        limit: usize,
        stop: &Stop,
    ) -> (Matches, Vec<Node>) {
        let mut matches = Matches {
            query,
            count: 0,
            total: 0,
            holders: HashSet::new(),
        };
        let mut largest = Largest::new(tree, limit);
        // Each directory comes with whether it, or a directory above it, is a match.
        let mut stack = vec![(tree.root(), false)];
        while let Some((dir, is_inside_match)) = stack.pop().filter(|_| !stop.is_requested()) {
            let mask = matches.query.mask(tree, dir);
            let count_before = matches.count;
            for entry in tree.entries(dir) {
                let is_match = matches.query.matches_entry(tree, mask, &entry);
                if is_match {
                    matches.count += 1;
                    largest.offer(entry.size(measure), entry.node);
                }
                if is_match && !is_inside_match {
                    matches.total = matches.total.saturating_add(entry.size(measure));
                }
                if let Some(subdir) = entry.dir {
                    stack.push((subdir, is_inside_match || is_match));
                }
            }
            if matches.count > count_before {
                tree.add_with_ancestors(dir, &mut matches.holders);
            }
        }
        (matches, largest.finish())
    }

    pub fn contains(&self, tree: &Tree, entry: &Entry) -> bool {
        let mask = self.query.mask(tree, entry.node.parent);
        self.query.matches_entry(tree, mask, entry)
    }

    /// Whether an entry matches, or holds one that does.
    pub fn is_in(&self, tree: &Tree, entry: &Entry) -> bool {
        entry.dir.is_some_and(|dir| self.holders.contains(&dir)) || self.contains(tree, entry)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tree::fixture::tree;

    #[test]
    fn queries_are_parts_or_globs_and_capitals_matter() {
        let tree = tree("logs/a.log=1 logs/B.LOG=10 École=100 a[1=1000");
        let find = |query| {
            let query = Query::for_find(query, Measure::Disk).unwrap().unwrap();
            let (matches, _) = Matches::new(&tree, query, Measure::Disk, 9, &Stop::default());
            (matches.count, matches.total)
        };
        assert_eq!(
            ["log", "LOG", "*.log", "école", "a["].map(find),
            [(3, 11), (1, 10), (2, 11), (1, 100), (1, 1000)]
        );
        assert_eq!(
            ["logs/a", "root/logs/", "log/", "x/a"].map(find),
            [(1, 1), (1, 11), (0, 0), (0, 0)]
        );
        // A directory is found only by its name.
        assert_eq!(["size>5", "log size>10"].map(find), [(3, 1110), (1, 11)]);
    }
}
