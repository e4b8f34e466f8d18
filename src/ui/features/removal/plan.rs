//! What the remove dialog asks about. Jobs fill it in, one field after the other.

use std::{
    sync::{Arc, atomic::AtomicU64},
    time::{Duration, Instant},
};

use crate::{
    remove::{Choice, Method, Scanned, Survey, Target},
    suggest::Doubted,
    trash::Item,
    tree::{DirId, Node},
    ui::job::drop_elsewhere,
};

/// Freeing more targets than this would hold up a key.
const QUICK_TO_DROP: usize = 10_000;
/// A key that comes sooner after a warning was pressed before anyone could have seen it.
const REACTION_TIME: Duration = Duration::from_millis(250);

pub struct Plan {
    pub chosen: Chosen,
    pub is_marked: bool,
    /// The entries of the tree that the dialog lists, and that go.
    pub nodes: Option<Arc<Vec<Node>>>,
    /// The paths of the mount points beyond which matching files stay.
    pub mount_points: Vec<Vec<u8>>,
    pub targets: Option<Arc<Targets>>,
    pub survey: Option<Survey>,
    /// How many items the survey has met so far.
    pub counted: Arc<AtomicU64>,
    pub warnings: Vec<String>,
    /// When the last of them came up, until the user has had the time to see it.
    unseen_since: Option<Instant>,
    /// What the user has said, while the targets are still being looked at.
    pub answer: Option<Method>,
}

#[derive(Clone)]
pub enum Chosen {
    Entries(Choice),
    Trashed(Arc<Vec<Item>>),
}

/// What was chosen, as it was found on the disk when the dialog opened.
#[derive(Default)]
pub struct Targets {
    pub list: Vec<Target>,
    pub scanned: Scanned,
    pub are_all_in_trash: bool,
    /// They hold a trash, or some of them lie in one.
    pub takes_from_trash: bool,
    pub doubts: Vec<Doubted>,
    /// Under a filter, the directories in the root that hold them, with how many each has.
    pub spread: Vec<(DirId, u64)>,
    /// How the filter fails to spare what it seems to.
    pub false_exception: Option<String>,
    /// A filter that a directory was marked under, and that is no longer in effect.
    pub filter_of_marks: Option<String>,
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
            mount_points: Vec::new(),
            targets: None,
            survey: None,
            counted: Arc::default(),
            warnings: Vec::new(),
            unseen_since: None,
            answer: None,
        }
    }

    /// Tells whether there is a new one among them, which voids any answer.
    pub fn set_warnings(&mut self, warnings: Vec<String>) -> bool {
        let has_new = warnings.len() > self.warnings.len();
        self.warnings = warnings;
        if has_new {
            self.answer = None;
            self.unseen_since = Some(Instant::now());
        }
        self.unseen_since
            .take_if(|since| since.elapsed() >= REACTION_TIME);
        has_new
    }

    pub fn has_unseen_warning(&self) -> bool {
        self.unseen_since.is_some()
    }

    /// False if the answer comes too soon after a warning. The time then starts anew, so that a key
    /// that is held down never counts.
    pub fn take_answer(&mut self, method: Method) -> bool {
        if self
            .unseen_since
            .is_some_and(|since| since.elapsed() < REACTION_TIME)
        {
            self.unseen_since = Some(Instant::now());
            return false;
        }
        self.answer = Some(method);
        true
    }

    /// Stands in for a user who takes the time to read.
    #[cfg(test)]
    pub fn see_warnings(&mut self) {
        self.unseen_since = None;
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
