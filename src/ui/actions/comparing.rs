//! Switching between what grew, what shrank and current sizes.

use crate::{
    tree::{DirId, Facet, Measure},
    ui::state::App,
};

impl App {
    pub(super) fn next_facet(&mut self) {
        match self.comparison.as_ref().map(|comparison| comparison.facet) {
            None => self.notify("Start with --compare OLD to see what changed"),
            Some(_) if !self.tree.is_finished() || self.removal.is_some() => {
                self.notify("Changes can be shown when this is done")
            }
            Some(Facet::Grew) => self.show(Facet::Shrank),
            Some(Facet::Shrank) => self.show(Facet::Current),
            Some(Facet::Current) => self.show(Facet::Grew),
        }
    }

    /// Compares again whenever the current tree is finished. The first time, it turns to what grew.
    pub(super) fn compare(&mut self) {
        if self.tree.is_finished()
            && !self.shows_changes()
            && let Some(comparison) = &mut self.comparison
        {
            let is_first = !comparison.is_known;
            comparison.update(&self.tree);
            if is_first && self.removal.is_none() && self.dialog.is_none() {
                self.show(Facet::Grew);
            }
        }
    }

    fn show(&mut self, facet: Facet) {
        self.marks.put_aside(&self.tree, DirId::TOP);
        self.browser.put_aside(&self.tree, DirId::TOP);
        let Some(comparison) = &mut self.comparison else { return };
        comparison.show(facet, &mut self.tree);
        (self.browser.scope.dir, self.look.facet) = (self.tree.root(), facet);
        if self.shows_changes() && self.browser.measure == Measure::Items {
            self.browser.measure = Measure::Disk;
        }
        self.catch_up();
    }
}
