//! Typing a filter. It takes effect on Enter, so that the map does not jump with every letter.

use super::Effect;
use crate::{
    cli::keys::{Action, Key},
    ui::state::{App, FilterLine, Focus, QueryLine},
};

pub fn start(app: &mut App) {
    let line = QueryLine::new(&app.display.filter);
    app.focus = Focus::Filter(FilterLine {
        line,
        problem: None,
    });
}

pub fn take_key(app: &mut App, key: Key) -> bool {
    let Focus::Filter(filter) = &mut app.focus else {
        return false;
    };
    match key {
        Key::Ctrl('C') | Key::Ctrl('Z') => return false,
        Key::Esc => app.reset_focus(),
        Key::Enter => {
            app.display.filter = filter.line.text().trim().to_owned();
            app.reset_focus();
        }
        Key::Up => filter.line = QueryLine::new(&app.last_query),
        _ => filter.line.press(key),
    }
    true
}

/// Only the mouse gets here, and a right click cancels.
pub fn act(app: &mut App, _action: Action) -> Option<Effect> {
    app.reset_focus();
    None
}
