//! Finds out what the dialog has to say, and breaks it into lines.

use crate::{
    map::Subject,
    system::user_name,
    tree::Scope,
    ui::{
        pages::{self, GroupTotals, Text},
        state::{App, Focus, Page},
    },
};

pub fn fill(app: &mut App) {
    add_up_group(app);
    look_up_owner(app);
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

fn look_up_owner(app: &mut App) {
    let shown = app
        .highlighted_entry()
        .filter(|_| matches!(app.focus.page(), Some(Page::Details)));
    let task = &mut app.upkeep.tasks.owner_name;
    let Some(owner) = shown.and_then(|node| app.model.shown().stat(node).owner) else {
        app.scene.owner_name = None;
        return task.reset();
    };
    let start = || {
        app.scene.owner_name = None;
        app.jobs.start(1, move |_| user_name(owner))
    };
    if let Some(name) = task.ask(owner, start) {
        app.scene.owner_name = Some(name);
    }
}

fn add_up_group(app: &mut App) {
    let shows_details = matches!(app.focus.page(), Some(Page::Details));
    let Some(Subject::Group(group)) = app.highlighted().filter(|_| shows_details) else {
        app.scene.group_totals = None;
        return app.upkeep.tasks.group_totals.reset();
    };
    let measure = app.measure();
    let question = (app.model.shown_revision(), group.scope.clone());
    let start = || {
        let tree = app.model.shown().clone();
        // The job reads through the whole directory.
        let entries = app
            .model
            .rankings()
            .by_size(&tree, &Scope::whole(group.scope.dir), measure)
            .len();
        app.jobs.start(entries as u64, move |stop| {
            GroupTotals::new(group.entries(&tree, measure, stop))
        })
    };
    if let Some(totals) = app.upkeep.tasks.group_totals.ask(question, start) {
        app.scene.group_totals = Some(totals);
    }
}
