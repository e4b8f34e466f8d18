//! Puts back what was last moved to the trash.

use std::sync::Arc;

use crate::{
    remove::{self, Method, Outcome, Tally},
    trash::Item,
    ui::{
        model::{Order, Removed},
        shared::Request,
    },
};

#[derive(Default)]
pub struct Undo {
    /// What each `t` has moved, the latest last. Only the disk knows what of it is still there.
    moves: Vec<Arc<[Item]>>,
}

impl Undo {
    pub fn note(&mut self, removed: &Removed) {
        if !removed.outcome.trashed.is_empty() {
            self.moves.push(removed.outcome.trashed.as_slice().into());
        }
    }

    /// Takes the latest move of which anything is left in the trash. One that was refused is
    /// therefore tried again.
    pub fn undo(&self) -> Request {
        let moves = self.moves.clone();
        order(move |tally| {
            let what_is_left = |items: &Arc<[Item]>| -> Vec<Item> {
                items
                    .iter()
                    .filter(|item| item.is_there())
                    .cloned()
                    .collect()
            };
            let latest = moves
                .iter()
                .rev()
                .map(what_is_left)
                .find(|left| !left.is_empty());
            remove::put_back(&latest.unwrap_or_default(), tally)
        })
    }
}

pub fn put_back(items: Vec<Item>) -> Request {
    order(move |tally| remove::put_back(&items, tally))
}

fn order(work: impl FnOnce(&Tally) -> Outcome + Send + 'static) -> Request {
    Request::Remove(Order {
        method: Method::PutBack,
        nodes: Arc::default(),
        items: None,
        work: Box::new(work),
    })
}
