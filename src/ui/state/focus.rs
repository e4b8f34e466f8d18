//! Who gets the keys.

use std::sync::Arc;

use crate::{
    map::Map,
    remove::Estimate,
    tree::{Node, NodeSet},
};

pub enum Focus {
    /// The map and the outline, or the flat list.
    Browser,
    Jump(Jump),
    /// The query of find.
    Query,
    /// The list that is open.
    List,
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
    Remove(Plan),
    /// Paths that could not be removed, each with the cause.
    Failures(Vec<(Vec<u8>, String)>),
    /// Whether to quit while a removal is running.
    Quit,
}

/// What the remove dialog asks about. Jobs fill it in.
pub struct Plan {
    pub chosen: Arc<NodeSet>,
    pub is_marked: bool,
    /// What the dialog lists, and what goes.
    pub nodes: Option<Arc<Vec<Node>>>,
    pub estimate: Option<Estimate>,
}

/// The letters that are tried first leave out those that remove, quit or run something, in case one is typed too many.
const SAFE_LETTERS: &str = "asfjklghweuipcvnmxz";
const ALL_LETTERS: &str = "asfjklghweuipcvnmxzbdoqrty0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";

/// Letters for each tile and heading, and those that have been typed so far.
pub struct Jump {
    letters: Vec<(usize, String)>,
    pub typed: String,
}

impl Jump {
    /// One letter each for as many as possible, and two for the others. No single letter starts a pair.
    pub fn new(map: &Map) -> Jump {
        let count = map.targets().count();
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
            letters: map.targets().zip(letters).collect(),
            typed: String::new(),
        }
    }

    /// The tiles that what has been typed may still lead to, each with the letters that are left to type.
    pub fn remaining(&self) -> impl Iterator<Item = (usize, &str)> {
        self.letters
            .iter()
            .filter_map(|(tile, letters)| Some((*tile, letters.strip_prefix(&self.typed)?)))
    }
}
