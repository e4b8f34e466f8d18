//! Puts a new measure, order or facet into effect, once the work that it needs is done.

use super::{
    all_entries,
    coloring::forget_classes,
    tree::{follow_shown, release_shown},
};
use crate::{
    tree::{Changes, DirId, Facet, Measure, Order, Rankings},
    ui::{
        job::Job,
        state::{App, Focus, Sorting},
    },
};

/// Compares the current tree with the baseline whenever it is finished, and shows the facet that is
/// wanted.
pub fn compare(app: &mut App) {
    let Some(old) = app.model.baseline().map(|baseline| baseline.tree.clone()) else {
        return;
    };
    let revision = app.upkeep.revisions.current_tree;
    let current = app.model.current().clone();
    let measure = app.display.sorting.measure.in_bytes();
    let is_changing =
        !current.is_finished() || app.upkeep.is_editing || app.upkeep.pace.is_behind();
    if is_changing || has_changes_for(app, measure) {
        app.upkeep.tasks.compare.reset();
    } else {
        let entries = current.recorded().entries + old.recorded().entries;
        let start = || {
            Job::start(&app.events, entries, move |stop| {
                Changes::new(old, &current, measure, stop)
            })
        };
        if let Some(changes) = app.upkeep.tasks.compare.ask((revision, measure), start) {
            take_changes(app, changes);
            app.upkeep.compared = Some(revision);
        }
    }
    let is_ready =
        app.display.facet == Facet::Current || has_changes_for(app, app.display.sorting.measure);
    if app.display.facet != app.model.facet() && is_ready {
        release_shown(app, DirId::TOP);
        app.model.show(app.display.facet);
        follow_shown(app);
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
    let is_current = app.upkeep.compared == Some(app.upkeep.revisions.current_tree);
    is_current
        && app
            .model
            .changes()
            .is_some_and(|changes| changes.measure == measure.in_bytes())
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
    if app.shows_changes() {
        release_shown(app, DirId::TOP);
        app.model.set_changes(changes);
        follow_shown(app);
    } else {
        app.model.set_changes(changes);
    }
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
    let may_sort = tree.is_finished() && !app.upkeep.is_editing && !app.upkeep.pace.is_behind();
    if !needs_sorting || !may_sort || !app.upkeep.rankings.has_huge_dirs() {
        apply(app);
    }
    if !may_sort {
        return app.upkeep.tasks.sort.reset();
    }
    let orders = [Order::Largest(wanted.measure), wanted.order()];
    let entries = all_entries(&app.model);
    let start = || {
        Job::start(&app.events, entries, move |stop| {
            Rankings::of_huge_dirs(&tree, &orders, stop)
        })
    };
    if let Some(rankings) = app
        .upkeep
        .tasks
        .sort
        .ask((app.upkeep.revisions.shown_tree, unsorted), start)
    {
        apply(app);
        app.upkeep.rankings = rankings;
    }
}

fn apply(app: &mut App) {
    if app.display.sorting.measure != app.scene.sorting.measure {
        app.browser.leave_groups();
        app.browser.selects_group = false;
        app.upkeep.rankings = Rankings::default();
        forget_classes(app);
    }
    app.scene.sorting = app.display.sorting;
}
