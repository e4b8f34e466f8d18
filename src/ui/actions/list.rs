//! Opening a list, typing the query of find, and moving in the list.

use super::{Effect, commands};
use crate::{
    cli::keys::{Action, Key},
    tree::{DirId, Facet},
    ui::state::{Answer, App, Focus, List, QueryLine, Topic},
};

/// Opens a list, or closes it if it is open. Find goes back to its query instead.
pub fn toggle(app: &mut App, topic: Topic) {
    let is_open = app.is_listing(topic);
    if is_open && topic == Topic::Find {
        app.focus = Focus::Query;
    } else if is_open {
        app.close_list();
    } else if topic == Topic::Errors && !app.model.current().dir_entry(DirId::TOP).incomplete {
        app.notify("Everything could be read");
    } else if topic == Topic::Marks && app.marks.nodes().is_empty() {
        app.notify("Nothing is marked");
    } else {
        app.close_list();
        app.list = Some(List::new(topic));
        app.focus = if topic == Topic::Find {
            Focus::Query
        } else {
            Focus::List
        };
        if !topic.works_on_changes() {
            app.display.facet = Facet::Current;
        }
    }
}

/// Takes a key for the query.
pub fn take_key(app: &mut App, key: Key) -> bool {
    let Some(list) = &mut app.list else {
        return false;
    };
    match key {
        Key::Enter if list.is_waiting => list.opens_first = true,
        Key::Enter | Key::Esc | Key::Ctrl('C') | Key::Ctrl('Z') => return false,
        Key::Up => list.edit_query(|query| *query = QueryLine::new(&app.last_query)),
        Key::Down | Key::Tab => leave_query(app),
        _ => list.edit_query(|query| query.press(key)),
    }
    true
}

/// No key may act on the matches of an earlier query.
pub fn leave_query(app: &mut App) {
    if let Some(list) = app.list.as_mut().filter(|list| list.is_waiting) {
        list.answer = Answer::default();
    }
    app.focus = Focus::List;
}

pub fn act(app: &mut App, action: Action) -> Option<Effect> {
    let list = app.list.as_mut()?;
    let entries = list.answer.rows();
    if let Some(row) = list
        .cursor
        .target(action, entries, app.scene.areas.list_page(entries))
    {
        list.move_to(row);
        return None;
    }
    match action {
        Action::Open | Action::Right if list.is_on_folded_row() => list.is_unfolded = true,
        Action::Open | Action::Right => {
            app.browser.reveal(app.model.shown(), list.current()?);
            app.close_list();
        }
        Action::Back if app.model.removal().is_some() => _ = commands::stop_work(app),
        Action::Back | Action::Left => app.close_list(),
        _ => return commands::run(app, action),
    }
    None
}
