//! Puts a new measure, order or facet into effect, once the work that it needs is done.

use super::{all_entries, coloring::forget_classes, tree::replace};
use crate::{
    tree::{Changes, Facet, Measure, Rankings},
    ui::{
        model::Replacement,
        state::{App, Focus, Sorting},
    },
};

/// Compares the current tree with the baseline whenever it is finished, and shows the facet that is
/// wanted.
pub fn compare(app: &mut App) {
    let Some(old) = app.model.baseline().map(|baseline| baseline.tree.clone()) else {
        return;
    };
    let revision = app.model.revision();
    let current = app.model.current().clone();
    let measure = app.display.sorting.measure.in_bytes();
    let is_changing = !current.is_finished() || app.model.is_ahead();
    if is_changing || has_changes_for(app, measure) {
        app.upkeep.tasks.compare.reset();
    } else {
        let entries = current.recorded().entries + old.recorded().entries;
        let start = || {
            app.jobs.start(entries, move |stop| {
                Changes::new(old, &current, measure, stop)
            })
        };
        if let Some(changes) = app.upkeep.tasks.compare.ask((revision, measure), start) {
            take_changes(app, changes);
        }
    }
    let is_ready =
        app.display.facet == Facet::Current || has_changes_for(app, app.display.sorting.measure);
    if app.display.facet != app.model.facet() && is_ready {
        replace(app, Replacement::Facet(app.display.facet));
    }
    if app.shows_changes() && needs_current_tree(app) {
        app.close_list();
    }
    if app.shows_changes() && is_ready {
        app.display.sorting.measure = app.display.sorting.measure.in_bytes();
        apply(app);
    }
}

/// Whether the model's changes are of the tree as it is, and in this measure.
pub fn has_changes_for(app: &App, measure: Measure) -> bool {
    app.model.has_changes_in(measure)
}

fn needs_current_tree(app: &App) -> bool {
    let list = app.list.as_ref();
    list.is_some_and(|list| !list.topic.works_on_changes())
}

fn take_changes(app: &mut App, changes: Changes) {
    let is_busy = app.model.removal().is_some()
        || needs_current_tree(app)
        || matches!(app.focus, Focus::Dialog(_) | Focus::Jump(_));
    if app.model.changes().is_none() && !is_busy {
        app.display.facet = Facet::Grew;
    }
    replace(app, Replacement::Comparison(changes));
}

/// Sorts the huge directories of a finished tree ahead of their use. A new order waits for that, if
/// there are any.
pub fn sort(app: &mut App) {
    let wanted = app.display.sorting;
    if app.shows_changes() && wanted.measure != app.scene.sorting.measure {
        return;
    }
    let unsorted = Sorting {
        is_reversed: false,
        ..wanted
    };
    let needs_sorting = unsorted
        != Sorting {
            is_reversed: false,
            ..app.scene.sorting
        };
    let tree = app.model.shown().clone();
    let may_sort = tree.is_finished() && !app.model.is_ahead();
    if !needs_sorting || !may_sort || !app.model.rankings().has_huge_dirs() {
        apply(app);
    }
    if !may_sort {
        return app.upkeep.tasks.sort.reset();
    }
    let orders = wanted.orders();
    let entries = all_entries(&app.model);
    let start = || {
        app.jobs.start(entries, move |stop| {
            Rankings::of_huge_dirs(&tree, &orders, stop)
        })
    };
    if let Some(rankings) = app
        .upkeep
        .tasks
        .sort
        .ask((app.model.shown_revision(), unsorted), start)
    {
        apply(app);
        *app.model.rankings() = rankings;
    }
}

fn apply(app: &mut App) {
    if app.display.sorting.measure != app.scene.sorting.measure {
        app.browser.leave_groups();
        app.browser.selects_group = false;
        *app.model.rankings() = Rankings::default();
        forget_classes(app);
    }
    app.scene.sorting = app.display.sorting;
}
