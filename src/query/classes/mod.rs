//! Sorting entries into classes: by owner, by file type or by age.
//!
//! A directory's own blocks belong to its owner, have its own time and fit no type, so the classes
//! add up to the total.

mod totals;
mod types;

use std::cmp::Reverse;

use hashbrown::HashMap;
pub use totals::{ByClass, ClassTotals, add_all};
pub use types::{AUDIO, VIDEO, type_named, type_names, type_of};

use crate::{
    system::user_name,
    text,
    threads::Stop,
    tree::{DirId, Entry, Kind, Leaf, Measure, Tree},
};

const DAY: i64 = text::DAY as i64;
const YEAR: i64 = text::YEAR as i64;
/// From the oldest to the youngest.
const AGES: [&str; 5] = [
    "over 3 years",
    "1-3 years",
    "1-12 months",
    "1-4 weeks",
    "under 1 week",
];
/// The ages, in seconds, that divide each of [`AGES`] from the next.
const AGE_LIMITS: [i64; 4] = [3 * YEAR, YEAR, 30 * DAY, 7 * DAY];

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum By {
    Owner,
    Type,
    Age,
}

/// What a snapshot may not have recorded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fact {
    #[error("the snapshot has no owners")]
    Owner,
    #[error("the snapshot has no times")]
    Time,
}

impl Fact {
    pub fn is_lacking_in(self, tree: &Tree) -> bool {
        let is_recorded = match self {
            Fact::Owner => tree.recorded().owners,
            Fact::Time => tree.recorded().times,
        };
        tree.is_finished() && !is_recorded
    }
}

impl By {
    /// The fact that these classes go by, if a finished tree does not record it.
    pub fn lacking_in(self, tree: &Tree) -> Option<Fact> {
        let fact = match self {
            By::Owner => Fact::Owner,
            By::Age => Fact::Time,
            By::Type => return None,
        };
        fact.is_lacking_in(tree).then_some(fact)
    }
}

/// The number of a type or an age, or a user's id. `None` for what fits no class.
type Class = Option<u32>;

#[derive(Clone, Copy)]
struct Classifier {
    by: By,
    measure: Measure,
    now: i64,
}

impl Classifier {
    fn new(by: By, measure: Measure) -> Classifier {
        let now = jiff::Timestamp::now().as_second();
        Classifier { by, measure, now }
    }

    /// An entry's class, and its size without the entries in it.
    fn classify(&self, tree: &Tree, entry: &Entry) -> (Class, u64) {
        // A directory is classed as if it were a file with the directory's own owner and time.
        let own = entry.as_leaf().unwrap_or_else(|| Leaf {
            kind: Kind::Dir,
            stat: tree.stat(entry.node),
            ..Leaf::default()
        });
        let class = match self.by {
            By::Owner => own.stat.owner,
            By::Type => type_of(entry.name, &own),
            By::Age => own.stat.mtime.map(|time| self.age_class(time)),
        };
        let size = match entry.dir {
            Some(dir) => tree.bare_size(dir, self.measure),
            None => entry.size(self.measure),
        };
        (class, size)
    }

    /// The index into [`AGES`] for a modification time.
    fn age_class(&self, time: i64) -> u32 {
        let age = self.now.saturating_sub(time);
        AGE_LIMITS.iter().filter(|&&limit| age < limit).count() as u32
    }

    fn name(&self, class: Class) -> String {
        match (self.by, class) {
            (By::Owner, Some(owner)) => user_name(owner),
            (By::Type, Some(number)) => types::name(number).to_owned(),
            (By::Age, Some(number)) => AGES[number as usize].to_owned(),
            (By::Type, None) => types::OTHER.to_owned(),
            (By::Owner | By::Age, None) => "unknown".to_owned(),
        }
    }

    /// The classes that have any size in the whole tree, the largest first.
    fn totals(&self, tree: &Tree, stop: &Stop) -> Vec<(Class, u64)> {
        let mut totals: HashMap<Class, u64> = HashMap::new();
        tree.walk_until(DirId::TOP, stop, |entry| {
            let (class, size) = self.classify(tree, entry);
            let total = totals.entry(class).or_default();
            *total = total.saturating_add(size);
            true
        });
        let mut totals: Vec<_> = totals.into_iter().filter(|&(_, total)| total > 0).collect();
        totals.sort_by_key(|&(class, total)| (Reverse(total), class));
        totals
    }
}

/// The name and the total of each class in a whole tree, the largest first.
pub fn breakdown(tree: &Tree, by: By, measure: Measure) -> Vec<(String, u64)> {
    let classifier = Classifier::new(by, measure);
    let totals = classifier.totals(tree, &Stop::default()).into_iter();
    totals
        .map(|(class, total)| (classifier.name(class), total))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tree::fixture::{dated_tree, tree};

    fn listed(tree: &Tree, by: By) -> String {
        let lines = breakdown(tree, by, Measure::Disk).into_iter();
        lines
            .map(|(name, total)| format!("{total} {name};"))
            .collect()
    }

    #[test]
    fn classes_have_their_totals() {
        let typed =
            tree("d/a.MKV=100 d/libz.so.1.3=10 libLLVM.so.21.1-rust-1.95.0-stable=20 d/mkv=1");
        assert_eq!(listed(&typed, By::Type), "100 video;30 binaries;1 other;");
        let days_ago = |days| jiff::Timestamp::now().as_second() - days as i64 * DAY;
        let dated = dated_tree("a=40 b=41 c=2000 d=1", days_ago);
        assert_eq!(
            listed(&dated, By::Age),
            "2000 over 3 years;81 1-12 months;1 under 1 week;"
        );
    }
}
