//! The tab of what could not be read.

use crate::{
    cli::keys::Action,
    text::plural,
    tree::{DirId, Node},
    ui::{
        panel::Tab,
        shared::{Context, Lookup, Request},
    },
};

#[derive(Default)]
pub struct Errors {
    entries: Lookup<(), Vec<Node>>,
}

impl Tab for Errors {
    fn name(&self) -> &'static str {
        "Errors"
    }

    fn update(&mut self, cx: &Context) -> Vec<Request> {
        let start =
            || cx.read_tree(|tree, _| tree.errors().into_iter().map(|(node, _)| node).collect());
        self.entries.ask(cx.model.shown_revision(), (), start);
        Vec::new()
    }

    fn entries(&self) -> Option<&[Node]> {
        self.entries.answer().map(Vec::as_slice)
    }

    fn total(&self, _cx: &Context) -> Vec<String> {
        let total = self.entries().map(|entries| match entries.len() as u64 {
            0 => "Everything could be read".to_owned(),
            count => plural(count, "entry", "entries") + " could not be read",
        });
        Vec::from_iter(total)
    }

    fn close(&mut self) {
        self.entries.reset();
    }

    fn opener(&self) -> Option<Action> {
        Some(Action::Errors)
    }

    fn is_in_strip(&self, _cx: &Context) -> bool {
        false
    }

    fn base(&self, cx: &Context) -> DirId {
        cx.tree().root()
    }
}
