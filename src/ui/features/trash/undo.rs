//! Puts back what was last moved to the trash.

use std::sync::Arc;

use crate::{
    cli::keys::Action,
    remove::{self, Method},
    trash::Item,
    ui::{
        model::{Order, Removed},
        shared::{Context, Request},
    },
};

#[derive(Default)]
pub struct Undo {
    /// What each `t` has moved, the latest last.
    moves: Vec<Vec<Item>>,
}

impl Undo {
    pub fn note(&mut self, removed: &Removed) {
        if !removed.outcome.trashed.is_empty() {
            self.moves.push(removed.outcome.trashed.clone());
        }
    }

    pub fn undo(&mut self, cx: &Context) -> Request {
        match self.moves.pop() {
            Some(items) => put_back(items),
            None => {
                let key = cx.key_of(Action::Trash);
                Request::Notify(format!("Nothing to undo. {key} lists the trash"))
            }
        }
    }
}

pub fn put_back(items: Vec<Item>) -> Request {
    Request::Remove(Order {
        method: Method::PutBack,
        nodes: Arc::default(),
        items: None,
        work: Box::new(move |tally| remove::put_back(&items, tally)),
    })
}
