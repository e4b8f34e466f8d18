//! Sorts the huge directories of a finished tree ahead of their use. A new measure or order waits
//! for that, if there are any.

use crate::{
    cli::Sorting,
    tree::{Order, Rankings},
    ui::{
        job::Task,
        model::Revision,
        shared::{Context, Request},
    },
};

#[derive(Default)]
pub struct Sorter {
    task: Task<(Revision, [Order; 2]), Rankings>,
}

impl Sorter {
    pub fn update(&mut self, cx: &Context) -> Vec<Request> {
        let wanted: Sorting = cx.display.sorting;
        // Another measure replaces a tree of changes, so the old tree is not worth sorting.
        if cx.shows_changes() && wanted.measure != cx.measure() {
            self.task.reset();
            return Vec::new();
        }
        let is_still_growing = !cx.tree().is_finished() || cx.model.is_ahead();
        if is_still_growing {
            self.task.reset();
            return vec![Request::Sort(wanted, None)];
        }
        let orders = wanted.orders();
        let is_new_order = orders != cx.scene.sorting.orders();
        let start = || {
            let job = cx.read_tree(move |tree, stop| Rankings::of_huge_dirs(tree, &orders, stop));
            if is_new_order { job } else { job.unawaited() }
        };
        let rankings = self.task.ask((cx.model.shown_revision(), orders), start);
        let must_wait = rankings.is_none() && is_new_order && cx.model.rankings().has_huge_dirs();
        if must_wait {
            return Vec::new();
        }
        vec![Request::Sort(wanted, rankings)]
    }
}
