//! Finding entries by name.

use hashbrown::HashSet;
use regex::bytes::{Regex, RegexBuilder};

use super::Largest;
use crate::{
    stop::Stop,
    text::glob,
    tree::{DirId, Entry, Measure, Node, Tree},
};

/// A part of a name, or a glob for a whole name. Case matters only if the query has a capital.
struct Pattern {
    /// ASCII that any match contains, in some case. Looking for it is several times as fast as the regex.
    needle: Vec<u8>,
    regex: Option<Regex>,
}

impl Pattern {
    fn new(query: &str) -> Option<Pattern> {
        let ignore_case = !query.chars().any(char::is_uppercase);
        let glob = (query.contains(['*', '?']) || query.contains('[') && query.contains(']'))
            .then(|| glob(query, ignore_case).ok())
            .flatten();
        let source = glob.map_or_else(|| regex::escape(query), |glob| glob.regex().to_owned());
        let regex = RegexBuilder::new(&source)
            .case_insensitive(ignore_case)
            .dot_matches_new_line(true)
            .build();
        let literals = query
            .split(['[', '\\'])
            .next()?
            .split(|char: char| !char.is_ascii() || "*?".contains(char));
        let needle = literals
            .max_by_key(|literal| literal.len())?
            .to_ascii_lowercase();
        let regex = Some(regex.ok()?).filter(|_| needle != query);
        Some(Pattern {
            needle: needle.into(),
            regex,
        })
    }

    fn matches(&self, name: &[u8]) -> bool {
        let is_needle = |part: &[u8]| {
            part[0] | 0x20 == self.needle[0] | 0x20 && part.eq_ignore_ascii_case(&self.needle)
        };
        (self.needle.is_empty() || name.windows(self.needle.len()).any(is_needle))
            && self.regex.as_ref().is_none_or(|regex| regex.is_match(name))
    }
}

pub struct Finding {
    pattern: Pattern,
    /// If the query names directories, those that lie below them all.
    within: Option<HashSet<DirId>>,
    pub count: u64,
    /// A match inside another counts once.
    pub total: u64,
    /// The directories that have a match somewhere below.
    holders: HashSet<DirId>,
}

impl Finding {
    /// Searches the whole tree, and also returns the largest matches. `None` for an empty query.
    ///
    /// What stands before a slash must match a directory somewhere above the entry.
    pub fn new(
        tree: &Tree,
        query: &str,
        measure: Measure,
        limit: usize,
        stop: &Stop,
    ) -> Option<(Finding, Vec<Node>)> {
        let parts = query.split('/').filter(|part| !part.is_empty());
        let mut dirs: Vec<Pattern> = parts.map(Pattern::new).collect::<Option<_>>()?;
        let (pattern, within) = (dirs.pop()?, (!dirs.is_empty()).then(HashSet::new));
        let mut finding = Finding {
            pattern,
            within,
            count: 0,
            total: 0,
            holders: HashSet::new(),
        };
        // How many of the directories have been met on the way down.
        let advance = |met: usize, name: &[u8]| {
            let matches = |met: usize, part| dirs.get(met).is_some_and(|dir| dir.matches(part));
            name.split(|&byte| byte == b'/')
                .fold(met, |met, part| met + usize::from(matches(met, part)))
        };
        let root = (
            tree.root(),
            advance(0, tree.dir_entry(tree.root()).name),
            false,
        );
        let (mut largest, mut stack) = (Largest::new(tree, limit), vec![root]);
        while let Some((dir, met, is_inside_match)) = stack.pop().filter(|_| !stop.is_requested()) {
            if let Some(within) = finding.within.as_mut().filter(|_| met == dirs.len()) {
                within.insert(dir);
            }
            let before = finding.count;
            for entry in tree.entries(dir) {
                let matches = finding.matches(&entry);
                if matches {
                    finding.count += 1;
                    finding.total = finding.total.saturating_add(if is_inside_match {
                        0
                    } else {
                        entry.size(measure)
                    });
                    largest.offer(entry.size(measure), entry.node);
                }
                stack.extend(
                    entry
                        .dir
                        .map(|dir| (dir, advance(met, entry.name), is_inside_match || matches)),
                );
            }
            if finding.count > before {
                tree.ancestors(dir)
                    .all(|above| finding.holders.insert(above));
            }
        }
        Some((finding, largest.finish()))
    }

    pub fn matches(&self, entry: &Entry) -> bool {
        self.pattern.matches(entry.name)
            && self
                .within
                .as_ref()
                .is_none_or(|within| within.contains(&entry.node.parent))
    }

    pub fn is_in(&self, entry: &Entry) -> bool {
        self.matches(entry) || entry.dir.is_some_and(|dir| self.holders.contains(&dir))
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
            let finding = Finding::new(&tree, query, Measure::Disk, 9, &Stop::default())
                .unwrap()
                .0;
            (finding.count, finding.total)
        };
        assert_eq!(
            ["log", "LOG", "*.log", "école", "a["].map(find),
            [(3, 11), (1, 10), (2, 11), (1, 100), (1, 1000)]
        );
        assert_eq!(
            ["logs/a", "/root/log/", "x/a"].map(find),
            [(1, 1), (3, 11), (0, 0)]
        );
    }
}
