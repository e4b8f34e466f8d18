//! The list of the trash, and putting things back.

use super::{Effect, commands, removal};
use crate::{
    cli::keys::Action,
    text::cause,
    trash::Item,
    ui::state::{App, Chosen, Focus, TrashList},
};

pub fn open(app: &mut App) {
    app.close_list();
    app.trash = Some(TrashList::default());
    app.focus = Focus::Trash;
}

fn close(app: &mut App) {
    app.trash = None;
    app.reset_focus();
}

pub fn act(app: &mut App, action: Action) -> Option<Effect> {
    let page = app.scene.areas.trash_rows().height.into();
    let refusal = commands::refusal(app, action);
    let list = app.trash.as_mut()?;
    if let Some(row) = list.cursor.target(action, list.items().len(), page) {
        list.move_to(row);
        return None;
    }
    if let Some(refusal) = refusal {
        app.notify(refusal);
        return None;
    }
    match action {
        Action::Mark => list.toggle_mark(),
        Action::MarkAll => list.toggle_all_marks(),
        Action::Remove if !list.items().is_empty() => {
            let is_marked = list.marks() > 0;
            let chosen = Chosen::Trashed(list.chosen().into());
            removal::open_dialog(app, chosen, is_marked);
        }
        Action::PutBack if !list.items().is_empty() => {
            let items = list.chosen();
            put_back(app, items);
        }
        Action::Refresh => *list = TrashList::default(),
        Action::Back if app.model.removal().is_some() => _ = commands::stop_work(app),
        Action::Back | Action::Left | Action::Trash => close(app),
        Action::Help | Action::Quit => return commands::run(app, action),
        Action::Find | Action::Largest | Action::Rebuildable | Action::Duplicates => {
            close(app);
            return commands::run(app, action);
        }
        _ => {}
    }
    None
}

/// Puts back what was last moved to the trash.
pub fn undo(app: &mut App) {
    match app.trashed.pop() {
        Some(items) => put_back(app, items),
        None => app.notify(format!(
            "Nothing to undo. {} lists the trash",
            app.key_of(&[Action::Trash])
        )),
    }
}

fn put_back(app: &mut App, items: Vec<Item>) {
    let order = crate::ui::model::Order {
        method: crate::remove::Method::PutBack,
        nodes: Default::default(),
        items: None,
        work: Box::new(move |tally| crate::remove::put_back(&items, tally)),
    };
    if let Err(error) = app.model.start_removal(order, &app.jobs) {
        app.notify(format!("Nothing was put back: {}", cause(&error)));
    }
}
