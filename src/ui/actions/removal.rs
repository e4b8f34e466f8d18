//! Marking, and the way from the remove key to the work in the background.

use std::{borrow::Cow, sync::Arc};

use super::browser;
use crate::{
    cli::keys::Action,
    map::Subject,
    remove::Method,
    text::{cut_start, escape_path},
    tree::{DirId, Node, NodeSet, Scope},
    ui::state::{App, Chosen, Page, Plan, Topic},
};

/// A path in a notice leaves room for what is said of it.
const LONGEST_PATH: usize = 24;

pub fn mark(app: &mut App) {
    match app.highlighted() {
        Some(Subject::Entry(node)) if node.parent == DirId::TOP => refuse_path(app),
        Some(Subject::Entry(node)) => app.marks.toggle(app.model.current(), [node].into_iter()),
        Some(Subject::Group(group)) => mark_scope(app, &group.scope),
        None => {}
    }
    after_marking(app);
}

/// Marks all that the list holds, or else the selection and its siblings.
pub fn mark_all(app: &mut App) {
    if app.list.is_some() {
        mark_list(app);
    } else if let Some(selected) = &app.scene.selected {
        mark_scope(app, &app.scene.scope().around(selected.first()));
    }
    after_marking(app);
}

/// It spares one of each set of duplicates, and the rebuildable directories that have a warning.
fn mark_list(app: &mut App) {
    let Some(list) = &app.list else {
        return;
    };
    let tree = app.model.current();
    let answer = &list.answer;
    let nodes: Cow<[Node]> = match list.topic {
        Topic::Duplicates => answer
            .duplicates
            .spare_copies(&answer.nodes, tree, &app.marks)
            .into(),
        Topic::Rebuildable => answer.without_warnings().into(),
        _ => answer.nodes[..].into(),
    };
    if nodes.iter().any(|node| node.parent == DirId::TOP) {
        return refuse_path(app);
    }
    let has_spared = list.topic == Topic::Rebuildable && nodes.len() < answer.nodes.len();
    app.marks.toggle(tree, nodes.iter().copied());
    if has_spared {
        let key = app.key_of(&[Action::Mark]);
        app.notify(format!(
            "What cannot be rebuilt, such as a trash, is marked only with {key}"
        ));
    }
}

fn after_marking(app: &mut App) {
    if app.is_listing(Topic::Duplicates) {
        app.duplicates.note_marks();
    }
    browser::stay(app);
}

fn mark_scope(app: &mut App, scope: &Scope) {
    if scope.dir == DirId::TOP {
        return refuse_path(app);
    }
    let tree = app.model.current();
    let measure = app.measure();
    let nodes = app.upkeep.rankings.nodes(tree, scope, measure);
    app.marks.toggle(tree, nodes);
}

fn refuse_path(app: &mut App) {
    app.notify("A PATH of the scan cannot be marked");
}

/// Opens the dialog for what is marked, or else for what is highlighted.
pub fn ask(app: &mut App) {
    browser::stay(app);
    if app.marks.released() > 0 {
        return app.notify("The marks come back when the scan has finished");
    }
    let is_marked = !app.marks.nodes().is_empty();
    let tree = app.model.current();
    if is_marked && !app.marks.nodes().iter().any(|node| tree.shows(node)) {
        return app.notify("The filter hides all that is marked, so nothing would be removed");
    }
    let chosen = if is_marked {
        app.marks.nodes().clone()
    } else {
        Arc::new(highlighted_nodes(app))
    };
    if let Some(path) = app.model.path_within(&chosen) {
        let path = cut_start(&escape_path(path), LONGEST_PATH, app.settings.look.charset);
        app.notify(format!(
            "{path} is a PATH of the scan, and cannot be removed from here"
        ));
    } else if !chosen.is_empty() {
        app.open_dialog(Page::Remove(Plan::new(Chosen::Entries(chosen), is_marked)));
    }
}

fn highlighted_nodes(app: &mut App) -> NodeSet {
    match app.highlighted() {
        Some(Subject::Entry(node)) => NodeSet::from_iter([node]),
        Some(Subject::Group(group)) => {
            let tree = app.model.current();
            let measure = app.measure();
            let nodes = app.upkeep.rankings.nodes(tree, &group.scope, measure);
            nodes.collect()
        }
        None => NodeSet::default(),
    }
}

/// Takes the answer to the dialog. Nothing goes that the user has had no chance to see.
pub fn answer(app: &mut App, method: Method) {
    app.notice = None;
    let body = app.scene.areas.body;
    let Some(plan) = app.focus.plan_mut() else {
        return;
    };
    if plan.nodes.is_none() {
        app.notify("Still listing what would go");
    } else if body.height < 3 || body.width < 20 {
        app.reset_focus();
        app.notify("Too small to show what would go");
    } else {
        plan.answer = Some(method);
    }
}
