//! Takes removed entries out of the tree, and empties directories that are to be scanned again.
//!
//! A job prepares each edit. One that would hold up a key is made there too, on a copy of the tree.

use std::sync::Arc;

use hashbrown::HashSet;

use crate::{
    scan::{self, Context},
    threads::Stop,
    tree::{Anchor, Claimed, DirId, Inode, Node, Note, Order, Rankings, Tree},
};

/// Where more directories may hold the other name of a new hard link, all is scanned again.
const MOST_FOLLOW_UPS: usize = 8;

/// An edit that waits for its turn.
#[derive(Clone)]
pub enum Edit {
    Remove(Arc<Vec<Node>>),
    Refresh {
        /// `None` for all the PATHs.
        dir: Option<Anchor>,
        /// It mends what an earlier edit has left out of date, and looks for no further links.
        is_follow_up: bool,
    },
    /// Looks for what else must be scanned again, so that the tree counts as a fresh scan would.
    /// It holds the refresh that has ended, or `None` after a removal.
    FollowUp(Option<Refreshed>),
    /// Settles which file each shared block counts at.
    Apportion,
}

/// A directory that is being scanned again, or has just been.
#[derive(Clone)]
pub struct Refreshed {
    pub dir: DirId,
    /// `None` if there is no need to look for new links and shared blocks.
    pub known: Option<Arc<KnownBefore>>,
}

/// What a directory had in common with others before it was scanned again.
pub struct KnownBefore {
    links: HashSet<Inode>,
    /// The shared blocks of the whole tree.
    shared_blocks: Claimed,
}

/// What a job must know of the model to prepare an edit.
pub struct ModelState {
    pub tree: Arc<Tree>,
    pub options: scan::Options,
    /// The orders that the screen is about to need.
    pub orders: [Order; 2],
    /// A running scan still holds the ids of directories that went.
    pub is_scanning: bool,
    pub is_last_edit: bool,
}

pub struct Prepared {
    /// Holding the tree keeps listings out of it until the edit is in effect.
    pub original: Arc<Tree>,
    /// A copy of the tree with the edit made. `None` if the edit is quick to make in place.
    pub copy: Option<(Tree, Rankings)>,
    pub step: Step,
}

pub enum Step {
    Remove(Arc<Vec<Node>>),
    Renew {
        dir: DirId,
        context: Context,
        known: Option<Arc<KnownBefore>>,
    },
    RenewPaths,
    Apportion,
    /// The tree stays as it is, and these directories are to be scanned again.
    Queue(Vec<DirId>),
}

impl Edit {
    pub fn prepare(self, state: ModelState, stop: &Stop) -> Prepared {
        let step = match self {
            Edit::Remove(nodes) => Step::Remove(nodes),
            Edit::Refresh { dir, is_follow_up } => renewal(&state, dir, is_follow_up, stop),
            Edit::FollowUp(refreshed) => Step::Queue(outdated_dirs(&state, refreshed, stop)),
            Edit::Apportion => Step::Apportion,
        };
        let ranked = |copy: Tree| {
            let rankings = Rankings::of_huge_dirs(&copy, &state.orders, stop);
            (copy, rankings)
        };
        Prepared {
            copy: step.made_on_copy(&state, stop).map(ranked),
            original: state.tree,
            step,
        }
    }
}

impl Step {
    pub fn make(&self, tree: &mut Tree) {
        match self {
            Step::Remove(nodes) => tree.remove(nodes),
            Step::Renew { dir, .. } => _ = tree.renew(*dir),
            Step::RenewPaths | Step::Apportion | Step::Queue(_) => {}
        }
    }

    /// A new tree with this step made. `None` if the step is quick enough to make in place.
    fn made_on_copy(&self, state: &ModelState, stop: &Stop) -> Option<Tree> {
        let tree = &state.tree;
        let is_quick = match self {
            Step::Queue(_) => true,
            Step::Apportion => false,
            Step::RenewPaths => return Some(tree.emptied()),
            Step::Renew { dir, .. } if *dir == tree.root() => {
                return Some(tree.with_only_unlisted(tree.dir_name(*dir)));
            }
            Step::Renew { dir, .. } => tree.is_quick_to_edit(&[tree.dir_entry(*dir).node]),
            // Shared blocks must be apportioned anew among the files that stay.
            Step::Remove(nodes) => tree.is_quick_to_edit(nodes) && !tree.recorded().sharing,
        };
        if is_quick {
            return None;
        }
        let mut copy = Tree::clone(tree);
        self.make(&mut copy);
        if copy.is_finished() {
            copy.apportion(stop);
        }
        copy.compact();
        // The ids of directories that went can be reused only if nothing holds them. A running scan
        // does, and so does the interface after a removal, to ask which entries are gone.
        if matches!(self, Step::Renew { .. }) && !state.is_scanning {
            copy.recycle();
        }
        Some(copy)
    }
}

/// The step that empties a directory for a new scan. If the directory has gone meanwhile, the
/// nearest above it is emptied.
fn renewal(state: &ModelState, anchor: Option<Anchor>, is_follow_up: bool, stop: &Stop) -> Step {
    let tree = &state.tree;
    let dir = anchor.map_or(tree.root(), |mut anchor| {
        anchor.attach(tree);
        let own = anchor.node().and_then(|node| tree.entry(node).dir);
        own.unwrap_or_else(|| anchor.nearest_dir(tree))
    });
    if dir == DirId::TOP {
        return Step::RenewPaths;
    }
    let looks_for_links = dir != tree.root() && !is_follow_up;
    let known = || KnownBefore {
        links: tree.linked_inodes(dir),
        shared_blocks: tree.shared_blocks(DirId::TOP, stop),
    };
    Step::Renew {
        dir,
        context: Context::new(tree, dir, &state.options),
        known: looks_for_links.then(|| known().into()),
    }
}

/// The directories that must be scanned again after a refresh or a removal.
fn outdated_dirs(state: &ModelState, refreshed: Option<Refreshed>, stop: &Stop) -> Vec<DirId> {
    let tree = &state.tree;
    let mut dirs = refreshed.map_or_else(Vec::new, |refreshed| outdated_by(tree, refreshed, stop));
    let is_all_else_done = dirs.is_empty() && state.is_last_edit && !state.is_scanning;
    if is_all_else_done {
        // A directory that was left out as counted elsewhere must count once that place is gone.
        dirs.extend(tree.uncounted_repeat());
    }
    if dirs.len() > MOST_FOLLOW_UPS {
        dirs = vec![tree.root()];
    }
    dirs
}

/// The directories that the new scan of `dir` has shown to be out of date.
fn outdated_by(tree: &Tree, Refreshed { dir, known }: Refreshed, stop: &Stop) -> Vec<DirId> {
    if tree.note(dir) == Some(Note::Vanished) {
        // The directory is gone or has become something else. A scan of its parent will tell.
        return Vec::from_iter(tree.parent(dir).filter(|&parent| tree.dir_exists(parent)));
    }
    match known.filter(|_| tree.dir_exists(dir)) {
        // Any file in the tree may still count the newly shared blocks as its own.
        Some(known) if tree.shares_more_than(dir, &known.shared_blocks, stop) => vec![tree.root()],
        Some(known) => tree.dirs_with_unknown_links(dir, &known.links),
        None => Vec::new(),
    }
}
