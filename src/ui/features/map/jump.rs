//! Selecting a tile by the letters that it shows.

use crate::{
    cli::keys::Key,
    map::Map,
    ui::shared::{Context, Hint, Request, notify},
};

pub const HINTS: [Hint; 2] = [
    Hint::fixed("Type", "the letters on a tile to select it"),
    Hint::fixed("Esc", "cancel"),
];

/// The letters that are tried first leave out those that remove, quit or run something, in case one
/// is typed too many.
const SAFE_LETTERS: &str = "asfjklghweuipcvnmxz";
const ALL_LETTERS: &str = "asfjklghweuipcvnmxzbdoqrty0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";

#[derive(Clone, Copy)]
enum Target {
    Tile(usize),
    /// The tile beside the map, for the space that was not found.
    Missing,
}

#[derive(Default)]
pub struct Jump {
    letters: Vec<(Target, String)>,
    typed: String,
}

/// What is left to type, for each tile that the typed letters may still lead to.
#[derive(Default)]
pub struct Letters<'a> {
    pub on_tiles: Vec<(usize, &'a str)>,
    pub on_missing: Option<&'a str>,
}

impl Jump {
    /// One letter each for as many as possible, and two for the others. No single letter starts a
    /// pair.
    pub fn deal_letters(&mut self, map: &Map, has_missing: bool) {
        let mut targets: Vec<Target> = map.targets().map(Target::Tile).collect();
        targets.extend(has_missing.then_some(Target::Missing));
        let count = targets.len();
        let alphabet = if count <= SAFE_LETTERS.len().pow(2) {
            SAFE_LETTERS
        } else {
            ALL_LETTERS
        };
        // A letter that starts pairs labels `alphabet.len()` targets in place of one.
        let pair_starters = count
            .saturating_sub(alphabet.len())
            .div_ceil(alphabet.len() - 1);
        let (singles, firsts) = alphabet.split_at(alphabet.len().saturating_sub(pair_starters));
        let pairs = firsts.chars().flat_map(|first| {
            alphabet
                .chars()
                .map(move |second| format!("{first}{second}"))
        });
        let letters = singles.chars().map(String::from).chain(pairs);
        self.letters = targets.into_iter().zip(letters).collect();
    }

    pub fn remaining(&self) -> Letters<'_> {
        let mut remaining = Letters::default();
        for (target, letters) in &self.letters {
            match (target, letters.strip_prefix(&self.typed)) {
                (Target::Tile(tile), Some(rest)) => remaining.on_tiles.push((*tile, rest)),
                (Target::Missing, rest) => remaining.on_missing = rest,
                (_, None) => {}
            }
        }
        remaining
    }

    /// Adds a character to what is typed, and selects the tile that shows it. A character that
    /// leads to no tile does not end the jump, or the next character would act as a command.
    pub fn take_key(&mut self, cx: &Context, map: &Map, key: Key) -> Option<Vec<Request>> {
        match key.in_latin() {
            Key::Backspace => return self.typed.pop().map(|_| Vec::new()),
            Key::Char(letter) if letter != ' ' => self.typed.push(letter),
            _ => return None,
        }
        let mut all = self.letters.iter();
        Some(
            match all.find(|(_, letters)| letters.starts_with(&self.typed)) {
                // Only the first letter of a pair is typed so far.
                Some((_, letters)) if *letters != self.typed => Vec::new(),
                Some((Target::Missing, _)) => vec![Request::SelectMissing(true)],
                Some((Target::Tile(tile), _)) => {
                    vec![Request::Select(map.tiles[*tile].subject.clone())]
                }
                None => {
                    let typed = std::mem::take(&mut self.typed);
                    let typed = cx.settings.look.charset.escape(typed.as_bytes());
                    notify(format!("No tile shows {typed}"))
                }
            },
        )
    }
}
