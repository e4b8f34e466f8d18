//! Deleting, trashing or putting back, in the background.

use std::{
    io,
    sync::{Arc, mpsc::Sender},
    thread,
};

use crate::{
    remove::{EntryResult, Method, Outcome, Tally},
    tree::Node,
    ui::events::{Event, Message},
};

/// A removal that the user has confirmed.
pub struct Confirmed {
    pub method: Method,
    /// There are none for work on the items of a trash.
    pub nodes: Arc<Vec<Node>>,
    /// How many items they hold, if that had been counted.
    pub items: Option<u64>,
    /// Its results are for the nodes, in their order.
    pub work: Box<dyn FnOnce(&Tally) -> Outcome + Send>,
}

pub struct Removal {
    pub method: Method,
    pub items: Option<u64>,
    pub tally: Arc<Tally>,
    nodes: Arc<Vec<Node>>,
    /// Once it has ended.
    outcome: Option<Outcome>,
    gone: Arc<Vec<Node>>,
}

/// A removal that has ended, and that the tree has followed.
pub struct Removed {
    pub method: Method,
    pub tally: Arc<Tally>,
    pub outcome: Outcome,
    /// The entries of which a part is left.
    pub damaged: Vec<Node>,
}

impl Removal {
    pub(super) fn start(
        confirmed: Confirmed,
        tally: Tally,
        events: Sender<Event>,
    ) -> io::Result<Removal> {
        let tally = Arc::new(tally);
        let shared_tally = tally.clone();
        thread::Builder::new().spawn(move || {
            let outcome = (confirmed.work)(&shared_tally);
            _ = events.send(Event::Model(Message::Removed(outcome)));
        })?;
        Ok(Removal {
            method: confirmed.method,
            items: confirmed.items,
            tally,
            nodes: confirmed.nodes,
            outcome: None,
            gone: Arc::default(),
        })
    }

    pub(super) fn end(&mut self, outcome: Outcome) {
        self.outcome = Some(outcome);
        self.gone = Arc::new(self.with_result(&[EntryResult::Done, EntryResult::Missing]));
    }

    /// `None` while it runs.
    pub(super) fn gone(&self) -> Option<&Arc<Vec<Node>>> {
        self.outcome.as_ref().map(|_| &self.gone)
    }

    pub(super) fn finish(self) -> Removed {
        Removed {
            damaged: self.with_result(&[EntryResult::Partly]),
            method: self.method,
            tally: self.tally,
            outcome: self.outcome.unwrap_or_default(),
        }
    }

    fn with_result(&self, wanted: &[EntryResult]) -> Vec<Node> {
        let results = self.outcome.iter().flat_map(|outcome| &outcome.results);
        let pairs = self.nodes.iter().zip(results);
        let matching = pairs.filter(|(_, (_, result))| wanted.contains(result));
        matching.map(|(&node, _)| node).collect()
    }
}
