//! The last line: the keys that matter most. They depend on the focus alone, so they stay in place.

use super::context::Context;
use crate::{
    cli::keys::Action,
    text::width,
    widgets::{FAINT, PLAIN, Pen, STRONG},
};

pub const UP_AND_DOWN: &[Action] = &[Action::Down, Action::Up];
pub const BACK: Hint = Hint::new(&[Action::Back], "back");
pub const MARK: Hint = Hint::new(&[Action::Mark], "mark");
pub const REMOVE: Hint = Hint::new(&[Action::Remove], "remove");
pub const TABS: Hint = Hint::new(&[Action::PreviousTab, Action::NextTab], "tabs").with_rank(2);
pub const HELP: Hint = Hint::new(&[Action::Help], "help");
pub const QUIT: Hint = Hint::new(&[Action::Quit], "quit").with_rank(3);

#[derive(Clone, Copy)]
pub struct Hint {
    keys: Keys,
    text: &'static str,
    rank: u8,
    is_danger: bool,
}

#[derive(Clone, Copy)]
enum Keys {
    Of(&'static [Action]),
    Fixed(&'static str),
}

impl Hint {
    pub const fn new(actions: &'static [Action], text: &'static str) -> Hint {
        Hint {
            keys: Keys::Of(actions),
            text,
            rank: 0,
            is_danger: false,
        }
    }

    /// For keys that are not in the keymap, since they mean something else everywhere else.
    pub const fn fixed(keys: &'static str, text: &'static str) -> Hint {
        Hint {
            keys: Keys::Fixed(keys),
            ..Hint::new(&[], text)
        }
    }

    /// On a narrow screen, a hint with a higher rank is left out sooner. The usual rank is 0.
    pub const fn with_rank(self, rank: u8) -> Hint {
        Hint { rank, ..self }
    }

    pub const fn as_danger(self) -> Hint {
        Hint {
            is_danger: true,
            ..self
        }
    }

    /// The names of its keys. `None` if its actions have no key, or if one of them is turned off.
    fn label(&self, cx: &Context) -> Option<String> {
        let actions = match self.keys {
            Keys::Fixed(keys) => return Some(keys.to_owned()),
            Keys::Of(actions) => actions,
        };
        let settings = &cx.settings;
        let is_allowed = |&action: &Action| match action {
            Action::Mark | Action::MarkAll => settings.allows.removing,
            _ => settings.allows.permit(action),
        };
        let label = settings.keymap.label(actions, 0, settings.look.charset);
        (!label.is_empty() && actions.iter().all(is_allowed)).then_some(label)
    }
}

/// Writes the hints in their order, leaving out the least important until the rest fit.
pub fn draw(cx: &Context, hints: &[Hint], mut pen: Pen) {
    let labelled = hints
        .iter()
        .filter_map(|hint| Some((hint.label(cx)?, hint)));
    let mut shown: Vec<(String, &Hint)> = labelled.collect();
    // Each hint takes three spaces, and the one after the last need not fit.
    let width_of = |(keys, hint): &(String, &Hint)| width(keys) + hint.text.len() + 3;
    while shown.iter().map(width_of).sum::<usize>() > pen.room() + 1 {
        // Help stays to the last, since it leads to all the others.
        let is_help = |hint: &Hint| hint.text == HELP.text;
        let unimportance = |&index: &usize| {
            let (_, hint) = shown[index];
            (hint.rank, !is_help(hint))
        };
        shown.remove((0..shown.len()).max_by_key(unimportance).unwrap_or(0));
    }
    for (keys, hint) in shown {
        if hint.is_danger {
            let text = format!(" {keys} {} ", hint.text);
            pen.write(&text, cx.settings.look.danger());
        } else {
            pen.write(" ", PLAIN)
                .write(&keys, STRONG)
                .write(&format!(" {} ", hint.text), FAINT);
        }
    }
}
