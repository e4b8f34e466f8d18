//! Finds out what the dialog has to say, and breaks it into lines.

use std::sync::Arc;

use crate::{
    map::Subject,
    remove::{Estimate, entries_to_remove},
    tree::Scope,
    ui::{
        job::Job,
        pages::{self, GroupTotals, Text},
        state::{App, Dialog, Focus, Page},
    },
};

pub fn fill(app: &mut App) {
    plan(app);
    add_up_group(app);
    let Focus::Dialog(dialog) = &app.focus else {
        app.scene.text = Text::default();
        return;
    };
    let text = Text::new(pages::content(app, &dialog.page), app.scene.areas.body);
    if let Focus::Dialog(dialog) = &mut app.focus {
        dialog.scroll = dialog.scroll.min(text.hidden_lines());
    }
    app.scene.text = text;
}

/// First what would go, and then what that would free.
fn plan(app: &mut App) {
    let tasks = &mut app.upkeep.tasks;
    let plan = match &mut app.focus {
        Focus::Dialog(Dialog {
            page: Page::Remove(plan),
            ..
        }) if !app.upkeep.is_editing => plan,
        _ => {
            tasks.plan.reset();
            return tasks.estimate.reset();
        }
    };
    let tree = app.model.current();
    if plan.nodes.is_none() {
        let start = || {
            let tree = tree.clone();
            let chosen = plan.chosen.clone();
            Job::start(&app.events, chosen.len() as u64, move |_| {
                entries_to_remove(&tree, &chosen)
            })
        };
        plan.nodes = tasks.plan.ask((), start).map(Arc::new);
    }
    let Some(nodes) = &plan.nodes else {
        return;
    };
    let start = || {
        // The largest come first, so a few tell whether it will take long.
        let items: u64 = nodes
            .iter()
            .take(100)
            .map(|&node| tree.entry(node).items())
            .sum();
        let tree = tree.clone();
        let nodes = nodes.clone();
        Job::start(&app.events, items + nodes.len() as u64, move |stop| {
            Estimate::new(&tree, &nodes, stop)
        })
    };
    if let Some(estimate) = tasks.estimate.ask(app.upkeep.revisions.current_tree, start) {
        plan.estimate = Some(estimate);
    }
}

fn add_up_group(app: &mut App) {
    let shows_details = matches!(app.focus.page(), Some(Page::Details));
    let Some(Subject::Group(group)) = app
        .highlighted()
        .filter(|_| shows_details && !app.upkeep.is_editing)
    else {
        app.scene.group_totals = None;
        return app.upkeep.tasks.group_totals.reset();
    };
    let measure = app.measure();
    let question = (app.upkeep.revisions.shown_tree, group.scope.clone());
    let start = || {
        let tree = app.model.shown().clone();
        // The job ranks the whole directory for itself.
        let entries = app
            .upkeep
            .rankings
            .by_size(&tree, &Scope::whole(group.scope.dir), measure)
            .len();
        Job::start(&app.events, entries as u64, move |_| {
            GroupTotals::new(&tree, &group, measure)
        })
    };
    if let Some(totals) = app.upkeep.tasks.group_totals.ask(question, start) {
        app.scene.group_totals = Some(totals);
    }
}
