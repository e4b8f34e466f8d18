//! Hands each key to what has the focus: a modal, the letters of a jump, a tab, or the map.

use std::time::Instant;

use super::{commands, permit::refusal, requests::carry_out, state::App};
use crate::{
    cli::keys::{Action, Key},
    ui::{
        features::comparison::leave_changes,
        shared::{Effect, Request},
    },
};

/// What has the focus may take the key as text or as an answer. If not, the keymap decides.
pub fn press(app: &mut App, key: Key) {
    let taken = match &mut app.modal {
        Some(modal) => modal.take_key(&app.cx, key),
        None => app
            .map
            .take_key(&app.cx, key)
            .or_else(|| app.panel.take_key(key)),
    };
    if let Some(requests) = taken {
        app.notice = None;
        app.last_up_key = None;
        return follow(app, requests);
    }
    let Some(action) = app.cx.settings.keymap.action(key) else {
        return;
    };
    // Ctrl-C always quits, so a dialog or a jump ends before it could take the key as its own.
    if key == Key::Ctrl('C') && action == Action::Quit {
        app.modal = None;
        app.map.end_jump();
    }
    let is_up_key = action == Action::Parent;
    if is_up_key && has_something_to_end(app) {
        act(app, Action::Back);
    } else {
        act(app, action);
    }
    app.last_up_key = is_up_key.then(Instant::now);
}

/// The key for going up first closes and stops things, as the one for going back does.
fn has_something_to_end(app: &App) -> bool {
    app.modal.is_some() || app.is_listing() || app.is_working()
}

/// Pasted text goes to a line that is being typed, or nowhere.
pub fn paste(app: &mut App, text: &str) {
    match &mut app.modal {
        Some(modal) => modal.paste(text),
        None => app.panel.paste(text),
    }
}

pub fn act(app: &mut App, action: Action) {
    app.notice = None;
    match (action, &mut app.modal) {
        (Action::Suspend, _) => app.effect = Some(Effect::Suspend),
        (Action::Redraw, _) => app.effect = Some(Effect::Redraw),
        (_, Some(modal)) => {
            let requests = modal.act(action);
            follow(app, requests);
        }
        // Any other key ends a jump, and does no more than that.
        (_, None) if app.map.letters().is_some() => app.map.end_jump(),
        (_, None) => act_behind_modal(app, action),
    }
}

/// Carries out the requests, and then runs the action that they pass on, if any.
fn follow(app: &mut App, requests: Vec<Request>) {
    if let Some(action) = carry_out(app, requests) {
        act_behind_modal(app, action);
    }
}

/// Offers the action to the open tab, or else to the map. What they pass on is run as a command.
fn act_behind_modal(app: &mut App, action: Action) {
    if let Some(refusal) = refusal(app, action) {
        return app.notify(refusal);
    }
    // `Back` first stops a removal, then closes an open tab, and only then stops other work.
    let may_stop_work = !app.is_listing() || app.cx.model.removal().is_some();
    if action == Action::Back && may_stop_work && commands::stop_work(app) {
        return;
    }
    let needs_current_tree = matches!(action, Action::Remove | Action::Mark | Action::MarkAll);
    let mut requests = if needs_current_tree && app.cx.shows_changes() {
        leave_changes(&app.cx, app.is_listing())
    } else if app.is_listing() {
        app.panel.act(&app.cx, action)
    } else {
        commands::browse(app, action)
    };
    while let Some(action) = carry_out(app, requests) {
        requests = commands::run(app, action);
    }
}
