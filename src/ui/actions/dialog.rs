//! Answering, scrolling and closing a dialog.

use super::{Effect, commands, removal};
use crate::{
    cli::keys::{Action, Key},
    remove::Method,
    ui::state::{App, Cursor, Focus, Page, Quitting},
};

pub fn asks_to_quit(app: &App) -> bool {
    matches!(app.focus.page(), Some(Page::Quit))
}

/// Takes the answers to a question. They are fixed, so that no binding can turn another key into a
/// yes.
pub fn take_key(app: &mut App, key: Key) -> bool {
    let Focus::Dialog(dialog) = &app.focus else {
        return false;
    };
    match (&dialog.page, key) {
        (Page::Remove(_), Key::Char('y')) => removal::answer(app, Method::Delete),
        (Page::Remove(_), Key::Char('t')) => removal::answer(app, Method::Trash),
        (Page::Quit, Key::Char('y') | Key::Ctrl('C')) => {
            commands::stop_work(app);
            app.quitting = Quitting::AfterRemoval;
            app.reset_focus();
        }
        (Page::Remove(_) | Page::Quit, Key::Char('n')) => app.reset_focus(),
        // As in a pager.
        (Page::Help, Key::Char(' ')) => _ = act(app, Action::PageDown),
        _ => return false,
    }
    true
}

pub fn act(app: &mut App, action: Action) -> Option<Effect> {
    let Focus::Dialog(dialog) = &mut app.focus else {
        return None;
    };
    let page = app.scene.text.visible_lines();
    match (&dialog.page, action) {
        (_, Action::Back | Action::Open | Action::Quit)
        | (Page::Help, Action::Help)
        | (Page::Details, Action::Details)
        | (Page::Missing, Action::Missing) => {
            app.reset_focus();
        }
        // The tree's selection is hidden behind the trash.
        (_, Action::Details) if app.trash.is_some() => {}
        (Page::Help | Page::Details | Page::Failures(..), Action::Help | Action::Details)
        | (
            Page::Details,
            Action::Mark | Action::Remove | Action::OpenOutside | Action::Shell | Action::CopyPath,
        ) => {
            app.reset_focus();
            return commands::run(app, action);
        }
        _ => {
            let positions = app.scene.text.hidden_lines() + 1;
            dialog.scroll = Cursor::at(dialog.scroll)
                .target(action, positions, page)
                .unwrap_or(dialog.scroll);
        }
    }
    None
}
