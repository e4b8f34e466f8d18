//! Which key does what. Help and hints are drawn from the same table.

mod help;
mod key;
mod layouts;

pub use help::KeySection;
pub use key::Key;
use key::Key::{Char, Ctrl};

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
    Parent,
    PreviousTab,
    NextTab,
    View,
    Graphics,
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
    Physical,
    OpenOutside,
    Shell,
    CopyPath,
    Save,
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

    pub fn needs_linux(self) -> bool {
        matches!(
            self,
            Action::Missing | Action::Physical | Action::PutBack | Action::Trash
        )
    }

    pub fn scans(self) -> bool {
        matches!(self, Action::Refresh | Action::Physical | Action::Watch)
    }
}

/// Each action's keys. The first is the one that hints name.
const BINDINGS: &[(Action, &[Key])] = &[
    (Action::Left, &[Key::Left, Char('h')]),
    (Action::Down, &[Key::Down, Char('j')]),
    (Action::Up, &[Key::Up, Char('k')]),
    (Action::Right, &[Key::Right, Char('l')]),
    (Action::Next, &[Key::Tab]),
    (Action::Previous, &[Key::ShiftTab]),
    (Action::PageDown, &[Key::PageDown]),
    (Action::PageUp, &[Key::PageUp]),
    (Action::First, &[Key::Home]),
    (Action::Last, &[Key::End]),
    (Action::Jump, &[Char('f')]),
    (Action::Open, &[Key::Enter]),
    (Action::Back, &[Key::Esc]),
    (Action::Parent, &[Key::Backspace, Char('u')]),
    (Action::PreviousTab, &[Char('<')]),
    (Action::NextTab, &[Char('>')]),
    (Action::View, &[Char('v')]),
    (Action::Graphics, &[Char('G')]),
    (Action::Layout, &[Char('L')]),
    (Action::FewerLevels, &[Char('[')]),
    (Action::MoreLevels, &[Char(']')]),
    (Action::Measure, &[Char('a')]),
    (Action::Order, &[Char('s')]),
    (Action::OrderByName, &[Char('n')]),
    (Action::OrderByItems, &[Char('C')]),
    (Action::ColorBy, &[Char('c')]),
    (Action::Changes, &[Char('g')]),
    (Action::Watch, &[Char('w')]),
    (Action::Filter, &[Char('F')]),
    (Action::Missing, &[Char('m')]),
    (Action::Find, &[Char('/')]),
    (Action::Largest, &[Char('T')]),
    (Action::Rebuildable, &[Char('R')]),
    (Action::Duplicates, &[Char('D')]),
    (Action::Mark, &[Char(' ')]),
    (Action::MarkAll, &[Char('A')]),
    (Action::Marks, &[Char('M')]),
    (Action::Remove, &[Char('d'), Key::Delete]),
    (Action::PutBack, &[Char('U')]),
    (Action::Trash, &[Char('X')]),
    (Action::Refresh, &[Char('r')]),
    (Action::Physical, &[Char('P')]),
    (Action::OpenOutside, &[Char('o')]),
    (Action::Shell, &[Char('b')]),
    (Action::CopyPath, &[Char('y')]),
    (Action::Save, &[Char('S')]),
    (Action::Details, &[Char('i')]),
    (Action::Errors, &[Char('e')]),
    (Action::Help, &[Char('?')]),
    (Action::Redraw, &[Ctrl('L')]),
    (Action::Suspend, &[Ctrl('Z')]),
    (Action::Quit, &[Char('q'), Ctrl('C')]),
];

pub const ARROWS: &[Action] = &[Action::Left, Action::Down, Action::Up, Action::Right];

#[derive(Clone, Debug)]
pub struct Keymap {
    bindings: Vec<(Key, Action)>,
}

impl Default for Keymap {
    fn default() -> Keymap {
        let bindings = BINDINGS
            .iter()
            .flat_map(|&(action, keys)| keys.iter().map(move |&key| (key, action)));
        Keymap {
            bindings: bindings.collect(),
        }
    }
}

impl Keymap {
    /// Gives an action these keys in place of its own, and takes them from any other.
    pub fn bind(&mut self, action: Action, keys: Vec<Key>) {
        self.bindings
            .retain(|(key, bound)| *bound != action && !keys.contains(key));
        self.bindings
            .extend(keys.into_iter().map(|key| (key, action)));
    }

    /// A Cyrillic or Greek letter that is not bound acts as the Latin key in its place.
    pub fn action(&self, pressed: Key) -> Option<Action> {
        let bound_to = |wanted: Key| self.bindings.iter().find(|(key, _)| *key == wanted);
        let (_, action) = bound_to(pressed).or_else(|| bound_to(pressed.in_latin()))?;
        Some(*action)
    }

    /// One key of each action, side by side. `choice` is 0 for their first keys, 1 for their
    /// second, and so on.
    pub fn label(&self, actions: &[Action], choice: usize, charset: Charset) -> String {
        let chosen_binding = |&action: &Action| {
            self.bindings
                .iter()
                .filter(|(_, bound)| *bound == action)
                .nth(choice)
        };
        let keys = actions
            .iter()
            .filter_map(chosen_binding)
            .map(|(key, _)| key.to_string())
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
