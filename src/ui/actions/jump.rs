//! Selecting a tile by the letters that it shows.

use super::{Effect, browser};
use crate::{
    cli::keys::{Action, Key},
    ui::state::{App, Focus, Jump, JumpTarget},
};

pub fn start(app: &mut App) {
    if app.scene.areas.is_flat() {
        return app.notify("There is no map to jump in");
    }
    app.close_list();
    app.focus = Focus::Jump(Jump::new(
        &app.scene.map,
        !app.scene.areas.missing.is_empty(),
    ));
}

/// Takes every character. One that leads nowhere does not end the jump, or the next would act as a
/// command.
pub fn take_key(app: &mut App, key: Key) -> bool {
    let Focus::Jump(jump) = &mut app.focus else {
        return false;
    };
    if key == Key::Backspace && jump.typed.pop().is_some() {
        return true;
    }
    let Key::Char(letter @ '!'..) = key else {
        return false;
    };
    jump.typed.push(letter);
    let next = jump
        .remaining()
        .next()
        .map(|(tile, left)| (tile, left.is_empty()));
    app.notice = None;
    match next {
        Some((JumpTarget::Missing, true)) => {
            app.focus = Focus::Browser;
            app.browser.selects_missing = true;
        }
        Some((JumpTarget::Tile(tile), true)) => {
            app.focus = Focus::Browser;
            browser::select(app, &app.scene.map.tiles[tile].subject.clone());
        }
        Some((_, false)) => {}
        None => {
            let typed = std::mem::take(&mut jump.typed);
            app.notify(format!(
                "No tile shows {}",
                app.settings.look.charset.escape(typed.as_bytes())
            ));
        }
    }
    true
}

/// Any other key ends the jump, and does no more than that.
pub fn act(app: &mut App, _action: Action) -> Option<Effect> {
    app.focus = Focus::Browser;
    None
}
