//! The language of find and of filters: terms with spaces between them, all of which must hold.

mod hint;
mod name;
mod parse;
mod pattern;
#[cfg(test)]
mod tests;
mod words;

use std::{fmt, ops::RangeInclusive, sync::Arc};

use parse::ParseError;
use pattern::{Pattern, Purpose};

use super::classes::{self, Fact};
use crate::{
    threads::Stop,
    tree::{DirId, DirMask, Entry, Filter, Kind, Leaf, Measure, Stat, Tree},
};

/// Examples of each kind of term, for the help screen and the manual.
pub const TERMS: &[(&str, &str)] = &[
    ("log  *.log", "A part of a name, or a glob for a whole one"),
    ("*.{jpg,png}", "One name or another"),
    (
        "lib/*.so",
        "The same below a directory; lib/ filters all its files",
    ),
    ("size>10M", "Also size<4K; K, M, G and T"),
    ("age>1y", "Also age<3d; min, h, d, w, mo and y"),
    ("owner:root", "A user's name or number"),
    ("type:video", "A class of the colouring by file type"),
    ("!term", "The opposite"),
    ("!\"My Photos/\"", "Quotes keep spaces together"),
];

pub struct Query {
    /// As it was typed.
    pub text: String,
    /// The measure of the sizes in its terms.
    pub measure: Measure,
    /// Ages count from here.
    now: i64,
    terms: Vec<Term>,
}

struct Term {
    test: Test,
    is_negated: bool,
    /// What the test asks, such as "of over 10 MiB".
    words: String,
    /// It is a size with a unit such as `GB`, which may have been meant as a power of 1000.
    has_ambiguous_unit: bool,
    /// For a name after `!`, what it would be if quotes held it together with the next words.
    with_next_words: Vec<String>,
}

enum Test {
    Name(Pattern),
    Size(RangeInclusive<i128>),
    /// In seconds.
    Age(RangeInclusive<i128>),
    Owner(u32),
    /// `None` is the type "other".
    Type(Option<u32>),
}

impl Query {
    /// A query of find. `None` if it asks nothing. This may look up a user, which can take long.
    pub fn for_find(text: &str, measure: Measure) -> Result<Option<Query>, ParseError> {
        Query::new(text, measure, parse::terms(text, Purpose::Find)?)
    }

    /// The query of a filter, which matches no directories: there `logs/` stands for the files in
    /// one.
    pub fn for_filter(text: &str, measure: Measure) -> Result<Option<Arc<Query>>, ParseError> {
        let text = text.trim();
        let query = Query::new(text, measure, parse::terms(text, Purpose::Filter)?)?;
        Ok(query.map(Arc::new))
    }

    fn new(text: &str, measure: Measure, terms: Vec<Term>) -> Result<Option<Query>, ParseError> {
        if terms.len() > DirMask::BITS as usize {
            return Err(ParseError::too_many_terms(DirMask::BITS));
        }
        let query = Query {
            text: text.to_owned(),
            measure: measure.in_bytes(),
            now: jiff::Timestamp::now().as_second(),
            terms,
        };
        Ok((!query.terms.is_empty()).then_some(query))
    }

    /// How it was understood, to follow a word such as "files".
    pub fn in_words(&self) -> String {
        let mut terms: Vec<&Term> = self.terms.iter().collect();
        // Exceptions come last, and within each half the names come first.
        terms.sort_by_key(|term| (term.is_negated, !matches!(term.test, Test::Name(_))));
        let words = |term: &&Term| {
            if term.is_negated {
                format!("except those {}", term.words)
            } else {
                term.words.clone()
            }
        };
        terms.iter().map(words).collect::<Vec<_>>().join(", ")
    }

    pub fn asks_for_size(&self) -> bool {
        self.terms
            .iter()
            .any(|term| matches!(term.test, Test::Size(_)))
    }

    /// What it asks about that a finished tree does not record.
    pub fn lacking_in(&self, tree: &Tree) -> Option<Fact> {
        let fact = |term: &Term| match term.test {
            Test::Age(_) => Some(Fact::Time),
            Test::Owner(_) => Some(Fact::Owner),
            _ => None,
        };
        self.terms
            .iter()
            .filter_map(fact)
            .find(|fact| fact.is_lacking_in(tree))
    }

    /// Whether a file or a directory matches. `mask` is that of the entry's parent.
    pub fn matches_entry(&self, tree: &Tree, mask: DirMask, entry: &Entry) -> bool {
        if let Some(file) = entry.as_leaf() {
            return self.matches(mask, entry.name, &file);
        }
        let has_this_name = |term: &Term| match &term.test {
            Test::Name(pattern) => !term.is_negated && pattern.matches(entry.name, entry.kind),
            _ => false,
        };
        // A directory matches only if a term asks for its name.
        if !self.terms.iter().any(has_this_name) {
            return false;
        }
        // It is then tested like a file, with the size of all in it and the age of its newest file.
        let stat = Stat {
            disk: entry.size(Measure::Disk),
            length: entry.size(Measure::Apparent),
            mtime: entry.newest(),
            owner: tree.stat(entry.node).owner,
        };
        let dir = Leaf {
            kind: Kind::Dir,
            stat,
            ..Leaf::default()
        };
        self.matches(mask, entry.name, &dir)
    }

    /// Whether a directory matches as a whole. `shown` has the size and the time to test it by.
    /// The tree must have no filter.
    pub fn matches_whole(&self, tree: &Tree, dir: DirId, shown: Stat, stop: &Stop) -> bool {
        let entry = tree.dir_entry(dir);
        let as_file = Leaf {
            kind: Kind::Dir,
            stat: shown,
            ..Leaf::default()
        };
        let mask = self.mask(tree, entry.node.parent);
        self.terms.iter().enumerate().all(|(bit, term)| {
            let applies_here = mask & (1 << bit) != 0;
            let passes = self.passes(&term.test, applies_here, entry.name, &as_file);
            match term.test {
                Test::Size(_) | Test::Age(_) => term.holds_if(passes),
                // If the directory itself has the name, the names of its files do not matter.
                Test::Name(_) if passes == Some(true) => !term.is_negated,
                _ => self.holds_for_all_files(term, tree, dir, stop),
            }
        })
    }

    fn holds_for_all_files(&self, term: &Term, tree: &Tree, dir: DirId, stop: &Stop) -> bool {
        let mut dirs = vec![dir];
        while let Some(dir) = dirs.pop().filter(|_| !stop.is_requested()) {
            let applies_here = term.applies_in(tree, dir);
            for entry in tree.entries(dir) {
                dirs.extend(entry.dir);
                let fails_term = |file: Leaf| {
                    !term.holds_if(self.passes(&term.test, applies_here, entry.name, &file))
                };
                if entry.as_leaf().is_some_and(fails_term) {
                    return false;
                }
            }
        }
        true
    }

    /// `None` if the file lacks what the test asks about. Then neither the test nor its opposite
    /// holds.
    fn passes(&self, test: &Test, applies_here: bool, name: &[u8], file: &Leaf) -> Option<bool> {
        Some(match test {
            Test::Name(pattern) => applies_here && pattern.matches(name, file.kind),
            Test::Size(sizes) => sizes.contains(&file.stat.size(self.measure).into()),
            Test::Age(ages) => {
                ages.contains(&(i128::from(self.now) - i128::from(file.stat.mtime?)))
            }
            Test::Owner(owner) => file.stat.owner? == *owner,
            Test::Type(wanted) => classes::type_of(name, file) == *wanted,
        })
    }
}

impl Term {
    /// `passes` is the result of the term's test. If that is unknown, neither the term nor its
    /// negation holds.
    fn holds_if(&self, passes: Option<bool>) -> bool {
        passes == Some(!self.is_negated)
    }

    /// False if the term names directories that do not lie on the way to `dir`.
    fn applies_in(&self, tree: &Tree, dir: DirId) -> bool {
        match &self.test {
            Test::Name(pattern) => pattern.applies_in(tree, dir),
            _ => true,
        }
    }
}

/// A directory's mask has one bit for each term, which is set if the term applies there.
impl Filter for Query {
    fn mask(&self, tree: &Tree, dir: DirId) -> DirMask {
        let mut mask = DirMask::MAX;
        for (bit, term) in self.terms.iter().enumerate() {
            if !term.applies_in(tree, dir) {
                mask &= !(1 << bit);
            }
        }
        mask
    }

    fn matches(&self, mask: DirMask, name: &[u8], file: &Leaf) -> bool {
        self.terms.iter().enumerate().all(|(bit, term)| {
            let applies_here = mask & (1 << bit) != 0;
            term.holds_if(self.passes(&term.test, applies_here, name, file))
        })
    }
}

impl fmt::Debug for Query {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.text.fmt(f)
    }
}

/// A query as a tree takes it.
pub fn as_filter(query: Option<&Arc<Query>>) -> Option<Arc<dyn Filter>> {
    query.map(|query| query.clone() as Arc<dyn Filter>)
}
