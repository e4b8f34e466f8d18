//! What each key does to the state. The focus decides who gets it, and each focus has one handler.

mod browser;
mod commands;
mod dialog;
mod display;
mod filter;
mod jump;
mod list;
mod mouse;
mod outside;
mod removal;
mod trash;

use std::{path::PathBuf, process::Command};

use crossterm::event::{Event as Input, KeyEvent, KeyEventKind};
pub use outside::return_from_shell;

use super::state::{App, Focus};
use crate::{
    cli::keys::{Action, Key},
    tree::DirId,
};

/// What an action needs the terminal or the process for.
pub enum Effect {
    Redraw,
    Suspend,
    /// With the directory that it starts in.
    Shell(Box<Command>, DirId),
    Copy(PathBuf),
}

pub fn handle(app: &mut App, input: &Input) -> Option<Effect> {
    match input {
        Input::Key(key) if key.kind != KeyEventKind::Release => return handle_key(app, key),
        Input::Mouse(event) => return mouse::handle(app, event),
        // The terminal may have cut the screen on its way to the same size.
        Input::Resize(..) => return Some(Effect::Redraw),
        Input::Paste(text) => paste(app, text),
        _ => {}
    }
    None
}

/// Pasted text goes to a query that is being typed, or nowhere.
fn paste(app: &mut App, text: &str) {
    match (&mut app.focus, &mut app.list) {
        (Focus::Filter(filter), _) => filter.line.insert(text),
        (Focus::Query, Some(list)) => list.edit_query(|query| query.insert(text)),
        _ => {}
    }
}

/// Some foci take keys as text or as answers. What they leave is looked up in the keymap.
fn handle_key(app: &mut App, key: &KeyEvent) -> Option<Effect> {
    let key = Key::of(key)?;
    let is_taken = match app.focus {
        Focus::Browser | Focus::List | Focus::Trash => false,
        Focus::Jump(_) => jump::take_key(app, key),
        Focus::Filter(_) => filter::take_key(app, key),
        Focus::Query => list::take_key(app, key),
        Focus::Dialog(_) => dialog::take_key(app, key),
    };
    if is_taken {
        return None;
    }
    let action = app.settings.keymap.action(key)?;
    // Ctrl-C is no way to merely close a dialog.
    if key == Key::Ctrl('C') && action == Action::Quit && !dialog::asks_to_quit(app) {
        app.reset_focus();
    }
    act(app, action)
}

fn act(app: &mut App, action: Action) -> Option<Effect> {
    app.notice = None;
    match (action, &app.focus) {
        (Action::Suspend, _) => Some(Effect::Suspend),
        (Action::Redraw, _) => Some(Effect::Redraw),
        (_, Focus::Dialog(_)) => dialog::act(app, action),
        (_, Focus::Jump(_)) => jump::act(app, action),
        (_, Focus::Query | Focus::List) => list::act(app, action),
        (_, Focus::Filter(_)) => filter::act(app, action),
        (_, Focus::Trash) => trash::act(app, action),
        (_, Focus::Browser) => browser::act(app, action),
    }
}
