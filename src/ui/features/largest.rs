//! The tab of the largest files below the current directory.

use crate::{
    cli::keys::Action,
    query::largest_files,
    text::plural,
    tree::{DirId, Measure, Node},
    ui::{
        panel::{Row, Tab},
        shared::{Context, Lookup, Request},
    },
};

const MOST_LISTED: usize = 1000;

#[derive(Default)]
pub struct Largest {
    files: Lookup<(DirId, Measure), Vec<Node>>,
}

impl Tab for Largest {
    fn name(&self) -> &'static str {
        "Largest"
    }

    fn update(&mut self, cx: &Context) -> Vec<Request> {
        let (dir, measure) = (cx.dir(), measure(cx));
        let start =
            || cx.read_tree(move |tree, stop| largest_files(tree, dir, measure, MOST_LISTED, stop));
        self.files
            .ask(cx.model.shown_revision(), (dir, measure), start);
        Vec::new()
    }

    fn entries(&self) -> Option<&[Node]> {
        self.files.answer().map(Vec::as_slice)
    }

    fn total(&self, cx: &Context) -> Vec<String> {
        let Some(files) = self.entries() else {
            return Vec::new();
        };
        let sizes = files
            .iter()
            .map(|&file| cx.tree().entry(file).size(measure(cx)));
        let total = sizes.fold(0, u64::saturating_add);
        vec![
            plural(files.len() as u64, "file", "files"),
            cx.look().amount(total, measure(cx)),
        ]
    }

    fn close(&mut self) {
        self.files.reset();
    }

    fn opener(&self) -> Option<Action> {
        Some(Action::Largest)
    }

    fn works_on_changes(&self) -> bool {
        true
    }

    fn row(&self, cx: &Context, row: usize) -> Row {
        let of_file = |file| Row::of_entry(cx, file, cx.dir(), measure(cx));
        self.entry(row).map(of_file).unwrap_or_default()
    }
}

/// Every file is one item, so space on disk stands in for that measure.
fn measure(cx: &Context) -> Measure {
    cx.measure().in_bytes()
}
