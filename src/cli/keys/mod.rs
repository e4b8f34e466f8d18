//! Which key does what. Help and hints are drawn from the same table.

mod help;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::text::Charset;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Action {
    Left,
    Down,
    Up,
    Right,
    Next,
    Previous,
    PageDown,
    PageUp,
    First,
    Last,
    Jump,
    Open,
    Back,
    View,
    Layout,
    FewerLevels,
    MoreLevels,
    Measure,
    Order,
    OrderByName,
    OrderByItems,
    ColorBy,
    Changes,
    Watch,
    Filter,
    Missing,
    Find,
    Largest,
    Rebuildable,
    Duplicates,
    Mark,
    MarkAll,
    Marks,
    Remove,
    PutBack,
    Trash,
    Refresh,
    OpenOutside,
    Shell,
    CopyPath,
    Details,
    Errors,
    Help,
    Redraw,
    Suspend,
    Quit,
}

impl Action {
    pub fn removes(self) -> bool {
        matches!(self, Action::Remove | Action::PutBack)
    }

    pub fn runs_program(self) -> bool {
        matches!(self, Action::OpenOutside | Action::Shell)
    }

    pub fn scans(self) -> bool {
        matches!(self, Action::Refresh | Action::Watch)
    }
}

/// Each action's keys. The first is the one that hints name.
const BINDINGS: &[(Action, &[&str])] = &[
    (Action::Left, &["Left", "h"]),
    (Action::Down, &["Down", "j"]),
    (Action::Up, &["Up", "k"]),
    (Action::Right, &["Right", "l"]),
    (Action::Next, &["Tab"]),
    (Action::Previous, &["Shift-Tab"]),
    (Action::PageDown, &["PgDn"]),
    (Action::PageUp, &["PgUp"]),
    (Action::First, &["Home"]),
    (Action::Last, &["End"]),
    (Action::Jump, &["f"]),
    (Action::Open, &["Enter"]),
    (Action::Back, &["Esc", "Backspace", "u"]),
    (Action::View, &["v"]),
    (Action::Layout, &["L"]),
    (Action::FewerLevels, &["["]),
    (Action::MoreLevels, &["]"]),
    (Action::Measure, &["a"]),
    (Action::Order, &["s"]),
    (Action::OrderByName, &["n"]),
    (Action::OrderByItems, &["C"]),
    (Action::ColorBy, &["c"]),
    (Action::Changes, &["g"]),
    (Action::Watch, &["w"]),
    (Action::Filter, &["F"]),
    (Action::Missing, &["m"]),
    (Action::Find, &["/"]),
    (Action::Largest, &["T"]),
    (Action::Rebuildable, &["R"]),
    (Action::Duplicates, &["D"]),
    (Action::Mark, &["Space"]),
    (Action::MarkAll, &["A"]),
    (Action::Marks, &["M"]),
    (Action::Remove, &["d", "Delete"]),
    (Action::PutBack, &["U"]),
    (Action::Trash, &["X"]),
    (Action::Refresh, &["r"]),
    (Action::OpenOutside, &["o"]),
    (Action::Shell, &["b"]),
    (Action::CopyPath, &["y"]),
    (Action::Details, &["i"]),
    (Action::Errors, &["e"]),
    (Action::Help, &["?"]),
    (Action::Redraw, &["Ctrl-L"]),
    (Action::Suspend, &["Ctrl-Z"]),
    (Action::Quit, &["q", "Ctrl-C"]),
];

const NAMED: [(KeyCode, &str); 16] = [
    (KeyCode::Char(' '), "Space"),
    (KeyCode::BackTab, "Shift-Tab"),
    (KeyCode::PageUp, "PgUp"),
    (KeyCode::PageDown, "PgDn"),
    (KeyCode::Left, "Left"),
    (KeyCode::Right, "Right"),
    (KeyCode::Up, "Up"),
    (KeyCode::Down, "Down"),
    (KeyCode::Tab, "Tab"),
    (KeyCode::Home, "Home"),
    (KeyCode::End, "End"),
    (KeyCode::Enter, "Enter"),
    (KeyCode::Esc, "Esc"),
    (KeyCode::Backspace, "Backspace"),
    (KeyCode::Delete, "Delete"),
    (KeyCode::Insert, "Insert"),
];

pub const ARROWS: &[Action] = &[Action::Left, Action::Down, Action::Up, Action::Right];

#[derive(Clone, Debug)]
pub struct Keymap {
    bindings: Vec<(String, Action)>,
}

impl Default for Keymap {
    fn default() -> Keymap {
        let bindings = BINDINGS
            .iter()
            .flat_map(|&(action, keys)| keys.iter().map(move |&key| (key.to_owned(), action)));
        Keymap {
            bindings: bindings.collect(),
        }
    }
}

impl Keymap {
    /// Gives an action these keys in place of its own, and takes them from any other.
    pub fn bind(&mut self, action: Action, keys: Vec<String>) -> Result<(), String> {
        if let Some(key) = keys.iter().find(|key| !is_key_name(key)) {
            let named = NAMED.map(|(_, name)| name).join(", ");
            return Err(format!(
                "unknown key {key}; allowed are a character, Ctrl-A to Ctrl-Z without H, I, J \
                and M, F1 to F12, {named}"
            ));
        }
        self.bindings
            .retain(|(key, bound)| *bound != action && !keys.contains(key));
        self.bindings
            .extend(keys.into_iter().map(|key| (key, action)));
        Ok(())
    }

    pub fn action(&self, key: &KeyEvent) -> Option<Action> {
        let name = name(key)?;
        self.bindings
            .iter()
            .find(|(key, _)| *key == name)
            .map(|&(_, action)| action)
    }

    /// One key of each action, side by side. `choice` is 0 for their first keys, 1 for their
    /// second, and so on.
    pub fn label(&self, actions: &[Action], choice: usize, charset: Charset) -> String {
        let key = |&action: &Action| {
            self.bindings
                .iter()
                .filter(|binding| binding.1 == action)
                .nth(choice)
        };
        let keys = actions
            .iter()
            .filter_map(key)
            .map(|(key, _)| key.as_str())
            .collect::<Vec<_>>()
            .join(" ");
        match keys.as_str() {
            "Left Down Up Right" => charset.pick("←↓↑→", "arrows").to_owned(),
            "Down Up" => charset.pick("↓↑", "Down Up").to_owned(),
            "Left" => charset.pick("←", "Left").to_owned(),
            _ => keys,
        }
    }

    /// All the keys of the actions.
    fn labels(&self, actions: &[Action], charset: Charset) -> String {
        let labels = (0..)
            .map(|choice| self.label(actions, choice, charset))
            .take_while(|label| !label.is_empty());
        labels.collect::<Vec<_>>().join("  ")
    }
}

fn is_key_name(name: &str) -> bool {
    // Terminals send Ctrl-H, Ctrl-I, Ctrl-J and Ctrl-M for Backspace, Tab and Enter.
    let mut letters = ('A'..='Z').filter(|&letter| !"HIJM".contains(letter));
    name.chars().count() == 1
        || NAMED.iter().any(|&(_, known)| known == name)
        || letters.any(|letter| name == format!("Ctrl-{letter}"))
        || (1..=12).any(|number| name == format!("F{number}"))
}

/// A key's name, as the bindings have it. `None` for one that cannot be bound.
pub fn name(key: &KeyEvent) -> Option<String> {
    if key.modifiers.contains(KeyModifiers::ALT) {
        return None;
    }
    let with_control = key.modifiers.contains(KeyModifiers::CONTROL);
    Some(match key.code {
        // Some terminals send 0x08 for Backspace, and a newline for Enter.
        KeyCode::Char('h') if with_control => "Backspace".to_owned(),
        KeyCode::Char('j') if with_control => "Enter".to_owned(),
        KeyCode::Char(char) if with_control => format!("Ctrl-{}", char.to_ascii_uppercase()),
        KeyCode::Char(char) if char != ' ' => char.to_string(),
        KeyCode::F(number) => format!("F{number}"),
        code => NAMED.iter().find(|(known, _)| *known == code)?.1.to_owned(),
    })
}
