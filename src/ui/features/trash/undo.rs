//! Puts back what was last moved to the trash.

use std::{path::PathBuf, sync::Arc};

use crate::{
    map::Subject,
    remove::{self, EntryResult, Method, Outcome, Tally},
    text::as_path,
    trash::Item,
    tree::Node,
    ui::{
        model::{Confirmed, Removed},
        shared::{Context, Request},
    },
};

#[derive(Default)]
pub struct Undo {
    /// What each `t` has moved, the latest last. Only the disk knows what of it is still there.
    moves: Vec<Arc<[Item]>>,
    /// What came back, until the tree has it and it can be selected.
    returned: Option<PathBuf>,
}

impl Undo {
    /// Remembers what a removal has moved to the trash, or the first entry that it has put back.
    pub fn note(&mut self, removed: &Removed) {
        if !removed.outcome.trashed.is_empty() {
            self.moves.push(removed.outcome.trashed.as_slice().into());
        }
        let first = removed.outcome.paths_with(EntryResult::Done).next();
        let returned = first.filter(|_| removed.method == Method::PutBack);
        self.returned = returned.map(|path| as_path(path).to_owned());
    }

    /// Once the user has pressed another key, the selection is theirs again.
    pub fn note_key(&mut self) {
        self.returned = None;
    }

    /// Selects what came back, if it lies below the current directory.
    pub fn update(&mut self, cx: &Context) -> Vec<Request> {
        let Some(path) = self.returned.take_if(|_| cx.model.is_settled()) else {
            return Vec::new();
        };
        let tree = cx.model.current();
        // `entries_towards` ends at a directory above, if the path itself is not in the tree.
        let has_same_name =
            |node: &Node| Some(as_path(tree.name(*node)).as_os_str()) == path.file_name();
        let node = cx
            .model
            .paths
            .entries_towards(tree, &path)
            .find(has_same_name);
        let is_here = |node: &Node| {
            !cx.shows_changes() && tree.shows(*node) && tree.is_below(*node, cx.dir())
        };
        Vec::from_iter(
            node.filter(is_here)
                .map(|node| Request::Select(Subject::Entry(node))),
        )
    }

    /// Puts back the latest move of which anything is left in the trash. So an item that could not
    /// be put back is tried again by the next undo.
    pub fn undo(&self) -> Request {
        let moves = self.moves.clone();
        request(move |tally| {
            let still_in_trash = |items: &Arc<[Item]>| -> Vec<Item> {
                items
                    .iter()
                    .filter(|item| item.is_there())
                    .cloned()
                    .collect()
            };
            let latest = moves
                .iter()
                .rev()
                .map(still_in_trash)
                .find(|remaining| !remaining.is_empty());
            remove::put_back(&latest.unwrap_or_default(), tally)
        })
    }
}

pub fn put_back(items: Vec<Item>) -> Request {
    request(move |tally| remove::put_back(&items, tally))
}

fn request(work: impl FnOnce(&Tally) -> Outcome + Send + 'static) -> Request {
    Request::Remove(Confirmed {
        method: Method::PutBack,
        nodes: Arc::default(),
        items: None,
        work: Box::new(work),
    })
}
