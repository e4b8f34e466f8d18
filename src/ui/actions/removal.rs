//! Marking, and the way from the remove key to the work in the background.

use std::sync::Arc;

use super::browser;
use crate::{
    cli::keys::Action,
    describe::facts,
    map::Subject,
    remove::{Choice, Method},
    text::{cut_start, escape_path, plural},
    tree::{DirId, Node, NodeSet, Scope},
    ui::{
        pages::READ_FIRST,
        state::{App, Chosen, List, Page, Plan, Topic},
    },
};

/// A path in a notice leaves room for what is said of it.
const LONGEST_PATH: usize = 24;

pub fn mark(app: &mut App) {
    match app.highlighted() {
        Some(Subject::Entry(node)) if node.parent == DirId::TOP => refuse_path(app),
        Some(Subject::Entry(node)) => toggle(app, &[node]),
        Some(Subject::Group(group)) => mark_scope(app, &group.scope),
        None => {}
    }
    after_marking(app);
}

fn toggle(app: &mut App, nodes: &[Node]) {
    let tree = app.model.current();
    if app.is_listing(Topic::Rebuildable) {
        app.marks.toggle_whole(tree, nodes.iter().copied());
    } else {
        app.marks.toggle(tree, nodes.iter().copied());
    }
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

/// In a list of suggestions it marks the safe rows only.
fn mark_list(app: &mut App) {
    let Some(list) = &app.list else {
        return;
    };
    let answer = &list.answer;
    let mut nodes = match list.topic {
        Topic::Duplicates => answer
            .duplicates
            .spare_copies(app.model.current(), &app.marks),
        Topic::Rebuildable => {
            let safe = answer
                .rebuildable
                .iter()
                .filter(|row| row.verdict.is_safe());
            safe.map(|row| row.node).collect()
        }
        _ => answer.nodes.clone(),
    };
    let spared = answer.doubtful_rows() as u64;
    let has_path = nodes.iter().any(|node| node.parent == DirId::TOP);
    nodes.retain(|node| node.parent != DirId::TOP);
    toggle(app, &nodes);
    if has_path {
        refuse_path(app);
    } else if spared > 0 {
        let rows = plural(spared, "row", "rows");
        let key = app.key_of(&[Action::Mark]);
        app.notify(format!(
            "Spared {rows} to look at first. {key} marks such a row"
        ));
    }
}

fn after_marking(app: &mut App) {
    if app.is_listing(Topic::Duplicates) {
        app.duplicates.note_marks();
    } else if let Some(query) = app.model.filter() {
        app.marks.note_filter(&query.text);
    }
    browser::stay(app);
}

fn mark_scope(app: &mut App, scope: &Scope) {
    if scope.dir == DirId::TOP {
        return refuse_path(app);
    }
    let tree = app.model.current();
    let measure = app.measure();
    app.marks
        .toggle(tree, app.model.rankings().nodes(tree, scope, measure));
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
    if !app.marks.nodes().is_empty() {
        return open_dialog(app, Chosen::Entries(app.marks.choice()), true);
    }
    // Where `A` finds nothing safe, the keys that follow it must not take the first row instead.
    if let Some(doubt) = app.list.as_ref().and_then(List::current_doubt) {
        let doubt = facts::doubt(&app.settings.look, doubt);
        let key = app.key_of(&[Action::Mark]);
        return app.notify(format!(
            "Look first: {doubt}. To remove it, mark it with {key}"
        ));
    }
    let mut choice = Choice {
        nodes: Arc::new(highlighted_nodes(app)),
        ..Choice::default()
    };
    if app.is_listing(Topic::Rebuildable) {
        choice.whole = choice.nodes.clone();
    }
    if !choice.nodes.is_empty() {
        open_dialog(app, Chosen::Entries(choice), false);
    }
}

/// Every removal starts here.
pub fn open_dialog(app: &mut App, chosen: Chosen, is_marked: bool) {
    let path = match &chosen {
        Chosen::Entries(choice) if is_marked && choice.is_hidden(app.model.current()) => {
            return app.notify("The filter hides all that is marked, so nothing would be removed");
        }
        Chosen::Entries(choice) => app.model.paths.within(app.model.current(), &choice.nodes),
        Chosen::Trashed(items) => items
            .iter()
            .find_map(|item| app.model.paths.below(&item.place())),
    };
    if let Some(path) = path {
        let path = cut_start(&escape_path(path), LONGEST_PATH, app.settings.look.charset);
        return app.notify(format!(
            "{path} is a PATH of the scan, and cannot be removed from here"
        ));
    }
    app.open_dialog(Page::Remove(Plan::new(chosen, is_marked).into()));
}

fn highlighted_nodes(app: &mut App) -> NodeSet {
    match app.highlighted() {
        Some(Subject::Entry(node)) => NodeSet::from_iter([node]),
        Some(Subject::Group(group)) => {
            let tree = app.model.current();
            let measure = app.measure();
            app.model
                .rankings()
                .nodes(tree, &group.scope, measure)
                .collect()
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
    } else if !plan.take_answer(method) {
        app.notify(READ_FIRST);
    }
}
