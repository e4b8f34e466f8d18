//! How much of each directory is in each of a few classes. One pass over the tree serves every map
//! of it.

use super::{AGES, By, Classifier, types};
use crate::{
    threads::Stop,
    tree::{DirId, Entry, Measure, PerDir, Tree},
};

/// A figure for each class, and then one for the rest. Any further ones are 0.
pub type ByClass = [u64; types::COUNT as usize + 1];

/// Each owner needs a hue of its own, and every palette has so many.
const MOST_OWNERS: usize = 6;

pub struct ClassTotals {
    pub by: By,
    /// The name of each class, and then that of the rest.
    pub names: Vec<String>,
    classifier: Classifier,
    classes: Vec<u32>,
    dirs: PerDir<ByClass>,
}

impl ClassTotals {
    pub fn new(tree: &Tree, by: By, measure: Measure, stop: &Stop) -> ClassTotals {
        let classifier = Classifier::new(by, measure);
        let mut rest_name = classifier.name(None);
        let mut classes: Vec<u32> = match by {
            By::Type => (0..types::COUNT).collect(),
            By::Age => (0..AGES.len() as u32).collect(),
            By::Owner => classifier
                .totals(tree, stop)
                .iter()
                .filter_map(|&(owner, _)| owner)
                .collect(),
        };
        if by == By::Owner && classes.len() > MOST_OWNERS {
            classes.truncate(MOST_OWNERS);
            rest_name = "others".to_owned();
        }
        if let Some(fact) = by.lacking_in(tree) {
            rest_name = format!("{fact}:");
        }
        let names = classes.iter().map(|&class| classifier.name(Some(class)));
        let mut totals = ClassTotals {
            by,
            names: names.chain([rest_name]).collect(),
            classifier,
            classes,
            dirs: PerDir::new(tree, ByClass::default()),
        };
        totals.add_up(tree, stop);
        totals
    }

    /// The totals of these entries together, each directory with all that is in it.
    pub fn of<'a>(&self, tree: &Tree, entries: impl Iterator<Item = Entry<'a>>) -> ByClass {
        let mut totals = ByClass::default();
        for entry in entries {
            match entry.dir {
                // A directory that a scan has found since has no totals here, and counts as empty.
                Some(dir) => add_all(&mut totals, self.dirs.get(dir).copied().unwrap_or_default()),
                None => {
                    let (index, size) = self.classify(tree, &entry);
                    totals[index] = totals[index].saturating_add(size);
                }
            }
        }
        totals
    }

    /// Fills `dirs`: first with each directory's own size and files, and then, from the deepest
    /// directories up, with the totals of its subdirectories.
    fn add_up(&mut self, tree: &Tree, stop: &Stop) {
        let mut parents_first = Vec::new();
        tree.walk_until(DirId::TOP, stop, |entry| {
            let (index, size) = self.classify(tree, entry);
            let counted_in = entry.dir.unwrap_or(entry.node.parent);
            let total = &mut self.dirs[counted_in][index];
            *total = total.saturating_add(size);
            if let Some(dir) = entry.dir {
                parents_first.push((dir, entry.node.parent));
            }
            true
        });
        for (dir, parent) in parents_first.into_iter().rev() {
            let inside = self.dirs[dir];
            add_all(&mut self.dirs[parent], inside);
        }
    }

    /// The index of the total that an entry belongs to, and what it adds to that total.
    fn classify(&self, tree: &Tree, entry: &Entry) -> (usize, u64) {
        let (class, size) = self.classifier.classify(tree, entry);
        let index = self.classes.iter().position(|&known| Some(known) == class);
        (index.unwrap_or(self.classes.len()), size)
    }
}

pub fn add_all(totals: &mut ByClass, more: ByClass) {
    for (total, size) in totals.iter_mut().zip(more) {
        *total = total.saturating_add(size);
    }
}
