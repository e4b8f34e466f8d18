//! What the remove dialog asks about. Jobs fill it in, one field after the other.

use std::sync::{Arc, atomic::AtomicU64};

use crate::{
    remove::{Method, Survey, Target},
    trash::Item,
    tree::{Node, NodeSet},
    ui::job::drop_elsewhere,
};

/// Freeing more targets than this would hold up a key.
const QUICK_TO_DROP: usize = 10_000;

pub struct Plan {
    pub chosen: Chosen,
    pub is_marked: bool,
    /// The entries of the tree that the dialog lists, and that go.
    pub nodes: Option<Arc<Vec<Node>>>,
    pub targets: Option<Arc<Targets>>,
    pub survey: Option<Survey>,
    /// How many items the survey has met so far.
    pub counted: Arc<AtomicU64>,
    /// What the user has said, while the targets are still being looked at.
    pub answer: Option<Method>,
}

#[derive(Clone)]
pub enum Chosen {
    Entries(Arc<NodeSet>),
    Trashed(Arc<Vec<Item>>),
}

/// What was chosen, as it was found on the disk when the dialog opened.
#[derive(Default)]
pub struct Targets {
    pub list: Vec<Target>,
    pub are_all_in_trash: bool,
    /// One of them is a trash itself.
    pub has_trash: bool,
    /// How many sets of duplicates would be left without any copy.
    pub last_copies: u64,
}

impl Plan {
    pub fn new(chosen: Chosen, is_marked: bool) -> Plan {
        let nodes = match chosen {
            Chosen::Entries(_) => None,
            Chosen::Trashed(_) => Some(Arc::default()),
        };
        Plan {
            chosen,
            is_marked,
            nodes,
            targets: None,
            survey: None,
            counted: Arc::default(),
            answer: None,
        }
    }

    /// An entry that was trashed twice would lose its origin.
    pub fn offers_trash(&self) -> bool {
        let is_in_trash = self
            .targets
            .as_ref()
            .is_some_and(|targets| targets.are_all_in_trash);
        matches!(self.chosen, Chosen::Entries(_)) && !is_in_trash
    }
}

impl Drop for Targets {
    fn drop(&mut self) {
        if self.list.len() > QUICK_TO_DROP {
            drop_elsewhere(std::mem::take(&mut self.list));
        }
    }
}
