//! What to tell a user whom a finished scan would mislead.

use crate::{
    missing::Gap,
    scan::Options,
    text::{escape, first_few},
    tree::{DirId, Measure, Tree},
};

/// A measure that would say more than the one in use, and why.
pub struct BetterMeasure {
    pub reason: &'static str,
    pub measure: Measure,
}

pub fn better_measure(tree: &Tree, measure: Measure, gap: Option<&Gap>) -> Option<BetterMeasure> {
    let top = tree.dir_entry(DirId::TOP);
    let has_no_blocks = top.size(Measure::Disk) == 0 && top.size(Measure::Apparent) > 0;
    if measure != Measure::Items && gap.is_some_and(|gap| gap.usage.is_out_of_inodes) {
        Some(BetterMeasure {
            reason: "The file system has run out of inodes",
            measure: Measure::Items,
        })
    } else if measure == Measure::Disk && has_no_blocks {
        Some(BetterMeasure {
            reason: "The file system reports no blocks here",
            measure: Measure::Apparent,
        })
    } else {
        None
    }
}

/// Names the patterns on the command line that left nothing out.
pub fn unmatched_patterns(options: &Options) -> Option<String> {
    let unmatched = options.exclude.unmatched();
    let names = unmatched.iter().map(|pattern| escape(pattern.as_bytes()));
    (!unmatched.is_empty()).then(|| format!("nothing to exclude matched {}", first_few(names)))
}
