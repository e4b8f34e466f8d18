//! Changes the look to what the terminal has said of itself.

use crate::{
    style::{Colors, Theme},
    text::Charset,
    ui::{state::App, terminal::Answer},
};

pub fn learn(app: &mut App, answer: Answer) {
    let look = &mut app.settings.look;
    match answer {
        Answer::Colors(_) if matches!(look.colors, Colors::None | Colors::True) => return,
        Answer::Colors(colors) => look.colors = colors,
        Answer::LightBackground if !app.settings.is_theme_chosen => look.theme = Theme::Light,
        Answer::AmbiguousIsWide if look.charset == Charset::Unicode => look.charset = Charset::Wide,
        _ => return,
    }
    // Each palette has hues of its own.
    app.upkeep.hues = Default::default();
    app.upkeep.colored = None;
}
