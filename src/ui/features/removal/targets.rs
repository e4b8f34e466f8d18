//! Works out what a removal would take, and all that speaks against it. Every removal comes this
//! way.

use std::{cmp::Reverse, sync::Arc};

use hashbrown::HashMap;

use super::conditions::Conditions;
use crate::{
    cli::Settings,
    duplicates::DuplicateSets,
    query::Query,
    remove::{Choice, Scanned, Target},
    suggest::{self, Doubt, Doubted},
    threads::Stop,
    trash::{Item, Trashes},
    tree::{DirId, Node, NodeSet, Tree},
    ui::job::drop_elsewhere,
};

/// Freeing more targets than this would hold up a key.
const QUICK_TO_DROP: usize = 10_000;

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

impl Drop for Targets {
    fn drop(&mut self) {
        if self.list.len() > QUICK_TO_DROP {
            drop_elsewhere(std::mem::take(&mut self.list));
        }
    }
}

/// All that the interface knows of a choice of entries.
pub struct Question {
    pub tree: Arc<Tree>,
    pub choice: Choice,
    /// The entries that go for that choice.
    pub nodes: Arc<Vec<Node>>,
    pub filter: Option<Arc<Query>>,
    pub filter_of_marks: Option<String>,
    /// The searches for duplicates that the removal has to agree with.
    pub duplicates: Vec<Arc<DuplicateSets>>,
    pub settings: Settings,
}

/// Works out all that the tree and the searches for duplicates tell about a removal. `look_at` adds
/// what is on the disk now.
pub fn of_entries(question: Question, stop: &Stop) -> Targets {
    let Question { tree, nodes, .. } = &question;
    let host = &question.settings.host();
    let going: NodeSet = nodes.iter().copied().collect();
    let mut conditions = Conditions::new(&question.duplicates, tree, &going, host, stop);
    let mut doubts = suggest::judge_dirs(tree, nodes, host, stop);
    // A trash gets a warning of its own, so it is taken out of the doubts.
    let holds_trash = doubts.iter().any(|(_, doubt)| *doubt == Doubt::Trash);
    doubts.retain(|(_, doubt)| *doubt != Doubt::Trash);
    doubts.append(&mut conditions.doubts);
    let on_dirs_and_duplicates = doubts.into_iter().map(|(example, doubt)| Doubted {
        doubt,
        example,
        count: 1,
    });
    // The files are checked for any that something else needs, such as a database's journal. The
    // user has seen a single file that was chosen by hand, and a duplicate has a verdict already.
    let is_one_of_many = nodes.len() > 1 || question.filter.is_some();
    let needs_check = |node: &Node| {
        is_one_of_many && tree.entry(*node).dir.is_none() && !conditions.by_node.contains_key(node)
    };
    let files = nodes.iter().copied().filter(needs_check);
    let mut doubted = suggest::judge_parts(tree, files, question.filter.is_some(), host, stop);
    doubted.extend(on_dirs_and_duplicates);

    let mut targets = Targets::default();
    targets.list = Target::of_nodes(tree, nodes, &question.choice.nodes);
    for (target, node) in targets.list.iter_mut().zip(nodes.iter()) {
        target.compared = conditions.by_node.remove(node);
    }
    targets.scanned = Scanned::new(tree, nodes, stop);
    targets.last_copies = conditions.last_copies;
    targets.takes_from_trash = holds_trash;
    targets.doubts = doubted;
    if question.filter.is_some() {
        targets.spread = spread(tree, nodes);
    }
    let filter = question.filter.as_ref();
    targets.false_exception = filter.and_then(|query| query.false_exception(tree));
    // A filter that is gone matters only for a directory that was not chosen whole.
    let choice = &question.choice;
    let is_filtered_dir = |node| tree.entry(node).dir.is_some() && !choice.whole.contains(node);
    let filter_of_marks = question.filter_of_marks.clone();
    targets.filter_of_marks = filter_of_marks.filter(|_| choice.nodes.iter().any(is_filtered_dir));
    targets
}

/// The directories in the root that hold these entries, with how many each has, the most first.
fn spread(tree: &Tree, nodes: &[Node]) -> Vec<(DirId, u64)> {
    let root = tree.root();
    let mut counts = HashMap::<DirId, u64>::new();
    for node in nodes {
        let below_root = tree.ancestors(node.parent).take_while(|&dir| dir != root);
        *counts.entry(below_root.last().unwrap_or(root)).or_default() += 1;
    }
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|&(dir, count)| (Reverse(count), tree.dir_name(dir)));
    counts
}

/// Looks at the targets on the disk, and finds out which lie in a trash. This needs no tree.
pub fn look_at(targets: &mut Targets, trashes: &Trashes, stop: &Stop) {
    Target::look_at(&mut targets.list, stop);
    let is_in_trash = |target: &Target| trashes.holding(&target.real_path()).is_some();
    targets.are_all_in_trash = targets.list.iter().all(is_in_trash);
    // Two cases need no warning about the trash. A duplicate in a trash was compared with its
    // copies, and a user who chooses only entries in a trash knows that they lie there.
    let mut not_duplicates = targets
        .list
        .iter()
        .filter(|target| target.compared.is_none());
    targets.takes_from_trash |= !targets.are_all_in_trash && not_duplicates.any(is_in_trash);
}

pub fn of_trashed<'a>(items: impl Iterator<Item = &'a Item>) -> Targets {
    let mut targets = Targets::default();
    targets.list = items.map(Target::of_trashed).collect();
    targets.are_all_in_trash = true;
    targets
}
