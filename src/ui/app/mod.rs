//! The core, which alone knows all the features. It hands them keys, carries out their requests,
//! and lets each bring itself up to date and draw.

mod commands;
mod frame;
mod keys;
mod mouse;
mod pace;
mod permit;
mod requests;
mod state;
mod trees;
mod update;

use crossterm::event::{Event as Input, KeyEventKind};
pub use frame::draw;
pub use requests::return_from_shell;
pub use state::App;
pub use trees::{follow_model, time_until_due};
pub use update::update;

use super::{shared::Effect, terminal::Answer};
use crate::{
    cli::keys::Key,
    style::{Colors, Theme},
    text::Charset,
};

/// Handles one input. Gives the effect that it asks for, if any, for the event loop to carry out.
pub fn handle(app: &mut App, input: &Input) -> Option<Effect> {
    app.undo.note_key();
    match input {
        Input::Key(event) if event.kind != KeyEventKind::Release => {
            keys::press(app, Key::of(event)?)
        }
        Input::Mouse(event) => mouse::handle(app, event),
        // Even if the size is the same again, the terminal may have cut the screen meanwhile.
        Input::Resize(..) => return Some(Effect::Redraw),
        Input::Paste(text) => keys::paste(app, text),
        _ => {}
    }
    app.effect.take()
}

/// Changes the look to what the terminal has said of itself.
pub fn learn(app: &mut App, answer: Answer) {
    let settings = &mut app.cx.settings;
    let look = &mut settings.look;
    match answer {
        // An answer neither turns colours on nor takes true colour away.
        Answer::Colors(_) if matches!(look.colors, Colors::None | Colors::True) => {}
        Answer::Colors(colors) => look.colors = colors,
        Answer::LightBackground if !settings.is_theme_chosen => look.theme = Theme::Light,
        Answer::AmbiguousIsWide if look.charset == Charset::Unicode => look.charset = Charset::Wide,
        _ => {}
    }
}
