//! The keys that can be bound, and their names.

use std::{fmt, str::FromStr};

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::layouts::latin;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Char(char),
    /// Ctrl and a capital letter.
    Ctrl(char),
    F(u8),
    Left,
    Right,
    Up,
    Down,
    PageUp,
    PageDown,
    Home,
    End,
    Tab,
    ShiftTab,
    Enter,
    Esc,
    Backspace,
    Delete,
    Insert,
}

const NAMED: [(Key, KeyCode, &str); 16] = [
    (Key::Char(' '), KeyCode::Char(' '), "Space"),
    (Key::ShiftTab, KeyCode::BackTab, "Shift-Tab"),
    (Key::PageUp, KeyCode::PageUp, "PgUp"),
    (Key::PageDown, KeyCode::PageDown, "PgDn"),
    (Key::Left, KeyCode::Left, "Left"),
    (Key::Right, KeyCode::Right, "Right"),
    (Key::Up, KeyCode::Up, "Up"),
    (Key::Down, KeyCode::Down, "Down"),
    (Key::Tab, KeyCode::Tab, "Tab"),
    (Key::Home, KeyCode::Home, "Home"),
    (Key::End, KeyCode::End, "End"),
    (Key::Enter, KeyCode::Enter, "Enter"),
    (Key::Esc, KeyCode::Esc, "Esc"),
    (Key::Backspace, KeyCode::Backspace, "Backspace"),
    (Key::Delete, KeyCode::Delete, "Delete"),
    (Key::Insert, KeyCode::Insert, "Insert"),
];

impl Key {
    /// `None` for a key that cannot be bound.
    pub fn of(event: &KeyEvent) -> Option<Key> {
        if event.modifiers.contains(KeyModifiers::ALT) {
            return None;
        }
        let with_control = event.modifiers.contains(KeyModifiers::CONTROL);
        Some(match event.code {
            // Some terminals send 0x08 for Backspace, and a newline for Enter.
            KeyCode::Char('h') if with_control => Key::Backspace,
            KeyCode::Char('j') if with_control => Key::Enter,
            KeyCode::Char(char) if with_control => Key::Ctrl(char.to_ascii_uppercase()),
            KeyCode::Char(char) => Key::Char(char),
            KeyCode::F(number) => Key::F(number),
            code => NAMED.iter().find(|(_, known, _)| *known == code)?.0,
        })
    }

    /// The key in the same place of a Latin keyboard layout.
    pub fn in_latin(self) -> Key {
        match self {
            Key::Char(letter) => Key::Char(latin(letter).unwrap_or(letter)),
            other => other,
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Key::Char(char) if *char != ' ' => write!(out, "{char}"),
            Key::Ctrl(letter) => write!(out, "Ctrl-{letter}"),
            Key::F(number) => write!(out, "F{number}"),
            _ => {
                let named = NAMED.iter().find(|(key, ..)| key == self);
                out.write_str(named.map_or("", |(.., name)| name))
            }
        }
    }
}

impl FromStr for Key {
    type Err = String;

    fn from_str(name: &str) -> Result<Key, String> {
        if let Ok(char) = name.parse::<char>() {
            return Ok(Key::Char(char));
        }
        // Terminals send Ctrl-H, Ctrl-I, Ctrl-J and Ctrl-M for Backspace, Tab and Enter.
        let letters = ('A'..='Z').filter(|&letter| !"HIJM".contains(letter));
        let mut keys = (NAMED.iter().map(|(key, ..)| *key))
            .chain(letters.map(Key::Ctrl))
            .chain((1..=12).map(Key::F));
        keys.find(|key| key.to_string() == name).ok_or_else(|| {
            let named = NAMED.map(|(.., name)| name).join(", ");
            format!(
                "unknown key {name}; allowed are a character, Ctrl-A to Ctrl-Z without H, I, J \
                and M, F1 to F12, {named}"
            )
        })
    }
}
