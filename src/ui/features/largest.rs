//! The tab of the largest files below the current directory. In a comparison, and while watching,
//! those are the files that have changed most.

use crate::{
    cli::keys::Action,
    describe::change::rate,
    query::largest_files,
    text::plural,
    tree::{Change, DirId, Measure, Node},
    ui::{
        panel::{Row, Tab},
        shared::{Context, Lookup, Request},
    },
};

const MOST_LISTED: usize = 1000;

#[derive(Default)]
pub struct Largest {
    files: Lookup<(DirId, Measure), Files>,
}

struct Files {
    nodes: Vec<Node>,
    /// While watching, how each has changed.
    changes: Vec<Change>,
}

impl Tab for Largest {
    fn name(&self) -> &'static str {
        "Largest"
    }

    fn update(&mut self, cx: &Context) -> Vec<Request> {
        let (dir, measure) = (cx.dir(), measure(cx));
        let start = || {
            let shows_rates = cx.model.is_watching() && cx.shows_changes();
            let changes = cx.model.changes().cloned().filter(|_| shows_rates);
            let current = cx.model.current().clone();
            cx.read_tree(move |tree, stop| {
                let nodes = largest_files(tree, dir, measure, MOST_LISTED, stop);
                let changes = changes.map(|changes| changes.of(&current, tree, &nodes));
                Files {
                    changes: changes.unwrap_or_default(),
                    nodes,
                }
            })
        };
        self.files
            .ask(cx.model.shown_revision(), (dir, measure), start);
        Vec::new()
    }

    fn entries(&self) -> Option<&[Node]> {
        Some(&self.files.answer()?.nodes)
    }

    fn total(&self, cx: &Context) -> Vec<String> {
        let Some(files) = self.entries() else {
            return Vec::new();
        };
        if files.is_empty() {
            let verb = cx.model.facet().verb().unwrap_or("lies");
            return vec![format!("No file {verb} here")];
        }
        let sizes = files
            .iter()
            .map(|&file| cx.tree().entry(file).size(measure(cx)));
        let total = sizes.fold(0, u64::saturating_add);
        let verb = cx.model.facet().verb().map(|verb| format!(" {verb}"));
        vec![
            plural(files.len() as u64, "file", "files") + &verb.unwrap_or_default(),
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

    fn row(&self, cx: &Context, index: usize) -> Row {
        let Some(files) = self.files.answer() else {
            return Row::default();
        };
        let mut row = Row::of_entry(cx, files.nodes[index], cx.dir(), measure(cx));
        let rate = files
            .changes
            .get(index)
            .and_then(|change| rate(&cx.look(), change));
        row.remark = rate.or(row.remark);
        row
    }
}

/// Every file is one item, so space on disk stands in for that measure.
fn measure(cx: &Context) -> Measure {
    cx.measure().in_bytes()
}
