//! Compares the current tree with the baseline, and shows the facet that the user wants.

use crate::{
    cli::{Sorting, keys::Action},
    tree::{Changes, Facet, Measure},
    ui::{
        job::Task,
        model::{Replacement, Revision},
        shared::{Context, Display, Request, notify},
    },
};

#[derive(Default)]
pub struct Comparison {
    task: Task<(Revision, Measure), Changes>,
}

impl Comparison {
    /// Compares anew when the tree or the measure has changed. The first comparison switches to
    /// what grew, unless the user `is_busy` with something else.
    pub fn update(&mut self, cx: &Context, is_busy: bool) -> Vec<Request> {
        let measure = cx.display.sorting.measure.in_bytes();
        let is_due = cx.model.is_finished() && !cx.model.has_changes_in(measure);
        let Some(baseline) = cx.model.baseline().filter(|_| is_due) else {
            self.task.reset();
            return Vec::new();
        };
        let start = || {
            let (old, current) = (baseline.tree.clone(), cx.model.current().clone());
            let entries = current.recorded().entries + old.recorded().entries;
            cx.jobs.start(entries, move |stop| {
                Changes::new(old, &current, measure, stop)
            })
        };
        let Some(changes) = self.task.ask((cx.model.revision(), measure), start) else {
            return Vec::new();
        };
        let mut requests = vec![Request::replace(Replacement::Comparison(changes))];
        let is_first_comparison = cx.model.changes().is_none();
        if is_first_comparison && cx.model.removal().is_none() && !is_busy {
            requests.push(Request::Display(cx.display.with_facet(Facet::Grew)));
        }
        requests
    }

    pub fn is_running(&self) -> bool {
        self.task.is_running()
    }

    /// It stays stopped until the tree changes or another facet is asked for.
    pub fn stop(&mut self) {
        self.task.give_up();
    }

    pub fn next_facet(&mut self, cx: &Context) -> Vec<Request> {
        if !cx.compares() {
            let key = cx.key_of(Action::Watch);
            return notify(format!(
                "To see changes, start with --compare OLD, or watch with {key}"
            ));
        }
        if !cx.model.current().is_finished() || cx.model.removal().is_some() {
            return notify("Changes can be shown when this is done");
        }
        // Resetting the task lets the next update restart a comparison that the user has stopped.
        if !self.is_running() {
            self.task.reset();
        }
        let facet = match cx.display.facet {
            Facet::Grew => Facet::Shrank,
            Facet::Shrank => Facet::Current,
            Facet::Current => Facet::Grew,
        };
        vec![Request::Display(cx.display.with_facet(facet))]
    }
}

/// Puts the wanted facet into effect once there are changes for it, together with their measure.
pub fn follow_facet(cx: &Context) -> Vec<Request> {
    let Display { facet, sorting, .. } = cx.display;
    let mut requests = Vec::new();
    if facet != Facet::Current && !cx.model.has_changes_in(sorting.measure) {
        return requests;
    }
    if facet != cx.model.facet() {
        requests.push(Request::replace(Replacement::Facet(facet)));
    }
    if facet != Facet::Current {
        let measure = sorting.measure.in_bytes();
        let sorting = Sorting { measure, ..sorting };
        requests.push(Request::Display(Display {
            sorting,
            ..cx.display
        }));
        requests.push(Request::Sort(sorting, None));
    }
    requests
}

/// Switches to current sizes, for a key that marks or removes. A tree of changes shows only a part
/// of what would be removed with a directory.
pub fn leave_changes(cx: &Context, is_listing: bool) -> Vec<Request> {
    let node = cx.highlighted().map(|subject| subject.first());
    let changes = cx.changes_of(node.as_slice()).unwrap_or_default();
    if changes.iter().any(|change| change.new.is_none()) {
        return notify("That is gone already");
    }
    let mut requests = Vec::from_iter(cx.scene.selected.clone().map(Request::Select));
    requests.extend(node.filter(|_| is_listing).map(Request::Reveal));
    requests.extend([
        Request::CloseTab,
        Request::Display(cx.display.with_facet(Facet::Current)),
        Request::Notify("Switched to current sizes, where that key works".into()),
    ]);
    requests
}
