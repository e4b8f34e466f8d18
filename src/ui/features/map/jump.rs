//! Who gets the keys.

use super::{Plan, QueryLine};
use crate::{
    map::Map,
    remove::{Error, Method},
};

pub enum Focus {
    /// The map and the outline, or the flat list.
    Browser,
    Jump(Jump),
    /// The query of find.
    Query,
    Filter(FilterLine),
    /// The list that is open.
    List,
    /// The list of the trash.
    Trash,
    Dialog(Dialog),
}

impl Focus {
    /// What the dialog shows, if one is open.
    pub fn page(&self) -> Option<&Page> {
        match self {
            Focus::Dialog(dialog) => Some(&dialog.page),
            _ => None,
        }
    }

    /// What the remove dialog asks about, if it is open.
    pub fn plan(&self) -> Option<&Plan> {
        match self.page()? {
            Page::Remove(plan) => Some(plan),
            _ => None,
        }
    }

    pub fn plan_mut(&mut self) -> Option<&mut Plan> {
        match self {
            Focus::Dialog(Dialog {
                page: Page::Remove(plan),
                ..
            }) => Some(plan),
            _ => None,
        }
    }
}

/// A filter that is being typed.
pub struct FilterLine {
    pub line: QueryLine,
    /// Why it could not be applied.
    pub problem: Option<String>,
}

/// A box of text, in front of everything else.
pub struct Dialog {
    pub page: Page,
    /// In lines.
    pub scroll: usize,
}

pub enum Page {
    Help,
    Details,
    /// The used space that the scan did not find.
    Missing,
    Remove(Box<Plan>),
    /// What could not be removed or put back.
    Failures(Method, Vec<Error>),
    /// Whether to quit while a removal is running.
    Quit,
}

/// The letters that are tried first leave out those that remove, quit or run something, in case one
/// is typed too many.
const SAFE_LETTERS: &str = "asfjklghweuipcvnmxz";
const ALL_LETTERS: &str = "asfjklghweuipcvnmxzbdoqrty0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum JumpTarget {
    Tile(usize),
    /// The tile beside the map, for the space that was not found.
    Missing,
}

/// Letters for each tile and heading, and those that have been typed so far.
pub struct Jump {
    letters: Vec<(JumpTarget, String)>,
    pub typed: String,
}

impl Jump {
    /// One letter each for as many as possible, and two for the others. No single letter starts a
    /// pair.
    pub fn new(map: &Map, has_missing: bool) -> Jump {
        let mut targets: Vec<JumpTarget> = map.targets().map(JumpTarget::Tile).collect();
        if has_missing {
            targets.push(JumpTarget::Missing);
        }
        let count = targets.len();
        let alphabet = if count <= SAFE_LETTERS.len().pow(2) {
            SAFE_LETTERS
        } else {
            ALL_LETTERS
        };
        let first_letters = count
            .saturating_sub(alphabet.len())
            .div_ceil(alphabet.len() - 1);
        let (singles, firsts) = alphabet.split_at(alphabet.len().saturating_sub(first_letters));
        let pairs = firsts.chars().flat_map(|first| {
            alphabet
                .chars()
                .map(move |second| format!("{first}{second}"))
        });
        let letters = singles.chars().map(String::from).chain(pairs);
        Jump {
            letters: targets.into_iter().zip(letters).collect(),
            typed: String::new(),
        }
    }

    /// The tiles that what has been typed may still lead to, each with the letters that are left to
    /// type.
    pub fn remaining(&self) -> impl Iterator<Item = (JumpTarget, &str)> {
        let letters = self.letters.iter();
        letters.filter_map(|(target, letters)| Some((*target, letters.strip_prefix(&self.typed)?)))
    }

    pub fn remaining_for_tiles(&self) -> impl Iterator<Item = (usize, &str)> {
        self.remaining()
            .filter_map(|(target, letters)| match target {
                JumpTarget::Tile(tile) => Some((tile, letters)),
                JumpTarget::Missing => None,
            })
    }

    pub fn remaining_for_missing(&self) -> Option<&str> {
        let (_, letters) = self
            .remaining()
            .find(|&(target, _)| target == JumpTarget::Missing)?;
        Some(letters)
    }
}
