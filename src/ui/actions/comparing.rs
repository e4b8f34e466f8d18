//! Switching between what grew, what shrank and current sizes.

use crate::{
    tree::{Comparison, DirId, Facet, Measure, Tree},
    ui::state::App,
};

impl App {
    pub(super) fn next_facet(&mut self) {
        match self.look.facet {
            _ if self.comparison.is_none() => {
                self.notify("Start with --compare OLD to see what changed")
            }
            _ if !self.tree.is_finished() || self.removal.is_some() => {
                self.notify("Changes can be shown when this is done")
            }
            Facet::Grew => self.show(Facet::Shrank),
            Facet::Shrank => self.show(Facet::Current),
            Facet::Current => self.show(Facet::Grew),
        }
    }

    /// For a key that needs whole entries: a directory's changes are not all that would go with it.
    pub(super) fn leave_changes_with_choice(&mut self) {
        let changes = self
            .comparison
            .iter()
            .flat_map(|comparison| comparison.changes(&self.tree, &self.chosen()));
        if changes.into_iter().any(|change| change.new.is_none()) {
            return self.notify("That is gone already");
        }
        if let Some(node) = self.panel.take().and_then(|panel| panel.current()) {
            self.browser.reveal(&self.tree, node);
        }
        self.leave_changes();
        self.notify("Switched to current sizes, where that key works");
    }

    pub(super) fn leave_changes(&mut self) {
        self.browser.stay();
        self.show(Facet::Current);
    }

    /// Compares again, if the current tree is finished. The first time, it turns to what grew.
    pub(super) fn compare(&mut self) {
        let Some(comparison) = self.comparison.as_mut().filter(|_| self.tree.is_finished()) else {
            return;
        };
        let may_turn =
            comparison.measure.is_none() && self.removal.is_none() && self.dialog.is_none();
        match if may_turn {
            Facet::Grew
        } else {
            self.look.facet
        } {
            Facet::Current => comparison.update(&self.tree, self.browser.measure),
            changes => self.show_after(changes, |comparison, tree, measure| {
                comparison.show(Facet::Current, tree);
                comparison.update(tree, measure);
            }),
        }
    }

    fn show(&mut self, facet: Facet) {
        self.show_after(facet, |_, _, _| ());
    }

    /// Exchanges the shown tree. `prepare` runs while nothing refers to its entries.
    fn show_after(
        &mut self,
        facet: Facet,
        prepare: impl FnOnce(&mut Comparison, &mut Tree, Measure),
    ) {
        self.put_aside(DirId::TOP);
        let App {
            tree,
            browser,
            comparison: Some(comparison),
            ..
        } = self
        else {
            return;
        };
        if facet != Facet::Current && browser.measure == Measure::Items {
            browser.measure = Measure::Disk;
        }
        prepare(comparison, tree, browser.measure);
        comparison.show(facet, tree);
        (browser.scope.dir, self.look.facet) = (tree.root(), facet);
        self.catch_up();
    }
}
